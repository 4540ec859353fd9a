//! One thread's count of the splits.

use std::sync::Arc;

use super::holdings::Holdings;
use super::length_sum::LengthSum;
use super::table::Table;
use super::{ByFile, Profile};
use crate::read::{Origin, Sink};
use crate::split::{is_named_side, is_trivial};
use crate::taxa::{Fingerprint, Taxa, TaxonId};
use crate::tree::{Tree, join_lengths};
use crate::weight::Weight;

pub(super) struct Tally {
    taxa: Taxa,
    rooted: bool,
    trees: u64,
    total: Weight,
    /// The weight of the last tree, also as a float.
    last_weight: Option<(Weight, f64)>,
    equal_weights: bool,
    whole_weights: bool,
    table: Table,
    sides: Vec<TaxonId>,
    tips: Vec<LengthSum>,
    holdings: Option<Holdings>,
    by_file: Option<ByFile>,
    /// Before each node of the present tree: the XOR of the leaves so far, and their number.
    prefixes: Vec<(Fingerprint, usize)>,
    /// The present tree's splits, and those that are new, each with its first leaf and its size.
    held: Vec<u32>,
    fresh: Vec<(usize, usize, usize)>,
}

impl Sink for Tally {
    fn accept(&mut self, tree: &Tree, origin: Origin) {
        let (weight, scale) = (origin.weight, self.weigh(origin.weight));
        let (taxa, keys, rooted) = (self.taxa.len(), self.taxa.keys(), self.rooted);
        // Unrooted, the two branches at a root are one: the inner node's is counted with its sister's.
        let pair = tree.root_pair().filter(|_| !rooted && taxa > 2);
        let [kept, skipped] =
            pair.map_or([usize::MAX; 2], |[a, b]| if tree.taxon(b).is_some() { [b, a] } else { [a, b] });

        self.prefixes.resize(tree.len(), (0, 0));
        self.held.clear();
        let (mut sum, mut leaves) = (0, 0);
        for (index, node) in tree.nodes()[..tree.root()].iter().enumerate() {
            self.prefixes[index] = (sum, leaves);
            let length = if index == kept { join_lengths(node.length(), tree.length(skipped)) } else { node.length() };
            if let Some(taxon) = node.taxon() {
                (sum, leaves) = (sum ^ keys[taxon.index()], leaves + 1);
                self.tips[taxon.index()].add(length, weight, scale);
            } else if index != skipped {
                let (before, first) = self.prefixes[index + 1 - node.span()];
                debug_assert!(!is_trivial(leaves - first, taxa, rooted));
                let key = self.taxa.split_key(sum ^ before, rooted);
                let found = self.table.find(key).unwrap_or_else(|| {
                    self.fresh.push((self.table.entries().len(), first, leaves - first));
                    self.table.insert(key)
                });
                let entry = self.table.entry_mut(found);
                entry.weight += weight;
                entry.lengths.add(length, weight, scale);
                self.held.push(found as u32);
            }
        }
        if !self.fresh.is_empty() {
            self.store_sides(tree);
        }
        if let Some(holdings) = &mut self.holdings {
            holdings.push(weight, self.held.iter().copied());
        }
        if let Some(by_file) = &mut self.by_file {
            *by_file.totals.entry(origin.file).or_default() += weight;
            for &index in &self.held {
                *by_file.splits.entry((self.table.entries()[index as usize].key, origin.file)).or_default() += weight;
            }
        }
    }
}

impl Tally {
    pub(super) fn new(taxa: &Taxa, rooted: bool, track_cooccurrence: bool, track_files: bool) -> Self {
        Self {
            taxa: taxa.clone(),
            rooted,
            trees: 0,
            total: Weight::ZERO,
            last_weight: None,
            equal_weights: true,
            whole_weights: true,
            table: Table::default(),
            sides: Vec::new(),
            tips: vec![LengthSum::default(); taxa.len()],
            holdings: track_cooccurrence.then(Holdings::default),
            by_file: track_files.then(ByFile::default),
            prefixes: Vec::new(),
            held: Vec::new(),
            fresh: Vec::new(),
        }
    }

    /// Counts one more tree, and gives its weight as a float.
    fn weigh(&mut self, weight: Weight) -> f64 {
        self.trees += 1;
        self.total += weight;
        if self.last_weight.is_some_and(|(last, _)| last != weight) {
            (self.equal_weights, self.last_weight) = (false, None);
        }
        let convert = || {
            self.whole_weights &= weight.is_whole();
            (weight, weight.to_f64())
        };
        self.last_weight.get_or_insert_with(convert).1
    }

    /// Both sides of a split are arcs of the tree's leaves, read as a circle. New sides are copied one
    /// by one, or the circle is kept twice round for them all, whichever is less.
    fn store_sides(&mut self, tree: &Tree) {
        let taxa = self.taxa.len();
        let circle: Vec<TaxonId> = tree.leaves().chain(tree.leaves()).collect();
        for (_, first, size) in &mut self.fresh {
            if !self.rooted && !is_named_side(*size, taxa, || circle[*first..*first + *size].contains(&TaxonId(0))) {
                (*first, *size) = (*first + *size, taxa - *size);
            }
        }
        let shared =
            (self.fresh.iter().map(|&(.., size)| size).sum::<usize>() > circle.len()).then_some(self.sides.len());
        self.sides.extend(shared.map_or(&[][..], |_| &circle));
        for (index, first, size) in self.fresh.drain(..) {
            let entry = self.table.entry_mut(index);
            (entry.start, entry.size) = (shared.map_or(self.sides.len(), |start| start + first), size);
            if shared.is_none() {
                self.sides.extend(&circle[first..first + size]);
            }
        }
    }

    pub(super) fn merge(mut self, mut other: Self) -> Self {
        let offset = self.sides.len();
        self.sides.append(&mut other.sides);
        let mut places = Vec::with_capacity(other.table.entries().len());
        for theirs in other.table.entries() {
            let index = self.table.find(theirs.key).unwrap_or_else(|| self.table.insert(theirs.key));
            let entry = self.table.entry_mut(index);
            if entry.size == 0 {
                (entry.start, entry.size) = (offset + theirs.start, theirs.size);
            }
            entry.weight += theirs.weight;
            entry.lengths.merge(theirs.lengths);
            places.push(index as u32);
        }
        self.tips.iter_mut().zip(other.tips).for_each(|(mine, theirs)| mine.merge(theirs));
        if let (Some(mine), Some(theirs)) = (&mut self.holdings, other.holdings) {
            theirs
                .trees()
                .for_each(|(weight, held)| mine.push(weight, held.iter().map(|&index| places[index as usize])));
        }
        if let (Some(mine), Some(theirs)) = (&mut self.by_file, other.by_file) {
            theirs.totals.into_iter().for_each(|(file, weight)| *mine.totals.entry(file).or_default() += weight);
            theirs.splits.into_iter().for_each(|(split, weight)| *mine.splits.entry(split).or_default() += weight);
        }
        self.trees += other.trees;
        self.total += other.total;
        self.equal_weights &=
            other.equal_weights && self.last_weight.zip(other.last_weight).is_none_or(|(a, b)| a.0 == b.0);
        self.whole_weights &= other.whole_weights;
        self.last_weight = self.last_weight.or(other.last_weight);
        self
    }

    pub(super) fn finish(self) -> Profile {
        let Self {
            taxa,
            rooted,
            trees,
            total,
            equal_weights,
            whole_weights,
            table,
            sides,
            tips,
            holdings,
            by_file,
            ..
        } = self;
        Profile {
            taxa,
            rooted,
            trees,
            total,
            equal_weights,
            whole_weights,
            table,
            sides: Arc::new(sides),
            tips,
            holdings,
            by_file,
        }
    }
}
