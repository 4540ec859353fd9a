//! The distinct splits, found by fingerprint.

use std::ops::Range;

use hashbrown::HashTable;

use super::length_sum::LengthSum;
use crate::taxa::Fingerprint;
use crate::weight::Weight;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) key: Fingerprint,
    pub(super) weight: Weight,
    pub(super) lengths: LengthSum,
    /// Where the side is in the store of sides, and its size.
    pub(super) start: usize,
    pub(super) size: usize,
}

impl Entry {
    pub(super) fn side(&self) -> Range<usize> {
        self.start..self.start + self.size
    }
}

#[derive(Clone, Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    index: HashTable<u32>,
}

/// The low bits of a fingerprint are random already.
#[inline]
fn hash(key: Fingerprint) -> u64 {
    key as u64
}

impl Table {
    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline]
    pub(super) fn entry_mut(&mut self, index: usize) -> &mut Entry {
        &mut self.entries[index]
    }

    #[inline]
    pub(super) fn find(&self, key: Fingerprint) -> Option<usize> {
        self.index.find(hash(key), |&index| self.entries[index as usize].key == key).map(|&index| index as usize)
    }

    /// Adds a split that is not there yet, with no weight and no side.
    #[cold]
    pub(super) fn insert(&mut self, key: Fingerprint) -> usize {
        let index = self.entries.len();
        self.entries.push(Entry { key, weight: Weight::ZERO, lengths: LengthSum::default(), start: 0, size: 0 });
        self.index.insert_unique(hash(key), index as u32, |&index| hash(self.entries[index as usize].key));
        index
    }
}
