//! One thread's count of the splits.

use std::sync::Arc;

use super::holdings::Holdings;
use super::length_sum::LengthSum;
use super::table::Table;
use super::{ByFile, Profile};
use crate::read::{Origin, Sink};
use crate::split::is_named_side;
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
    /// Each taxon's key as a split, after a zero for the inner nodes.
    keys: Vec<Fingerprint>,
    scan: Scan,
    /// The present tree's splits, and those that are new, each with its first leaf and its size.
    held: Vec<u32>,
    fresh: Vec<(usize, usize, usize)>,
}

/// One pass over a tree, without a branch: which of the next nodes are leaves cannot be predicted.
#[derive(Default)]
struct Scan {
    /// Before each node: the XOR of the keys of the leaves so far, and their number.
    sums: Vec<Fingerprint>,
    counts: Vec<u32>,
    /// The leaves and the inner nodes, in order and without the root.
    leaves: Vec<u32>,
    inner: Vec<u32>,
}

impl Scan {
    fn fill(&mut self, tree: &Tree, keys: &[Fingerprint]) {
        let nodes = &tree.nodes()[..tree.root()];
        self.sums.resize(nodes.len(), 0);
        [&mut self.counts, &mut self.leaves, &mut self.inner].into_iter().for_each(|list| list.resize(nodes.len(), 0));
        let (leaves, inner, mut sum, mut count) = (&mut self.leaves[..], &mut self.inner[..], 0, 0);
        for (index, ((node, sum_before), count_before)) in
            nodes.iter().zip(&mut self.sums).zip(&mut self.counts).enumerate()
        {
            (*sum_before, *count_before) = (sum, count as u32);
            (leaves[count], inner[index - count]) = (index as u32, index as u32);
            sum ^= keys[node.slot()];
            count += usize::from(node.slot() != 0);
        }
        self.leaves.truncate(count);
        self.inner.truncate(nodes.len() - count);
    }
}

impl Sink for Tally {
    fn accept(&mut self, tree: &Tree, origin: Origin) {
        let (weight, scale) = (origin.weight, self.weigh(origin.weight));
        // Unrooted, the two branches at a root are one: the inner node's is counted with its sister's.
        let pair = tree.root_pair().filter(|_| !self.rooted && self.taxa.len() > 2);
        let [kept, skipped] =
            pair.map_or([usize::MAX; 2], |[a, b]| if tree.taxon(b).is_some() { [b, a] } else { [a, b] });
        let nodes = tree.nodes();
        let length = |node: usize| {
            if node == kept {
                join_lengths(nodes[node].length(), nodes[skipped].length())
            } else {
                nodes[node].length()
            }
        };

        self.scan.fill(tree, &self.keys);
        let Scan { sums, counts, leaves, inner } = &self.scan;
        for leaf in leaves.iter().map(|&leaf| leaf as usize) {
            self.tips[nodes[leaf].slot() - 1].add(length(leaf), weight, scale);
        }
        // Finding all the splits before changing any lets the processor overlap the lookups.
        self.held.clear();
        let splits = || inner.iter().map(|&node| node as usize).filter(|&node| node != skipped);
        self.held.extend(splits().map(|node| {
            let first = node + 1 - nodes[node].span();
            let key = sums[node] ^ sums[first];
            self.table.find(key).unwrap_or_else(|| {
                self.fresh.push((
                    self.table.entries().len(),
                    counts[first] as usize,
                    (counts[node] - counts[first]) as usize,
                ));
                self.table.insert(key)
            }) as u32
        }));
        for (node, &index) in splits().zip(&self.held) {
            let entry = self.table.entry_mut(index as usize);
            entry.weight += weight;
            entry.lengths.add(length(node), weight, scale);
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
            keys: std::iter::once(0).chain(taxa.keys().iter().map(|&key| taxa.split_key(key, rooted))).collect(),
            scan: Scan::default(),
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
    /// by one, or if that is more, the circle is kept once for them all, and as far beyond as an arc runs.
    fn store_sides(&mut self, tree: &Tree) {
        let taxa = self.taxa.len();
        let leaf = |&node: &u32| TaxonId::new(tree.nodes()[node as usize].slot() - 1);
        let arc = |first: usize, size: usize| {
            let leaves = &self.scan.leaves;
            let (head, tail) = (&leaves[first..taxa.min(first + size)], &leaves[..(first + size).saturating_sub(taxa)]);
            head.iter().chain(tail).map(leaf)
        };
        for (_, first, size) in &mut self.fresh {
            if !self.rooted && !is_named_side(*size, taxa, || arc(*first, *size).any(|taxon| taxon.index() == 0)) {
                (*first, *size) = (*first + *size, taxa - *size);
            }
        }
        let shared =
            (self.fresh.iter().map(|&(.., size)| size).sum::<usize>() > taxa * 3 / 2).then_some(self.sides.len());
        if shared.is_some() {
            self.sides.extend(arc(0, self.fresh.iter().map(|&(_, first, size)| first + size).max().unwrap_or(0)));
        }
        for (index, first, size) in self.fresh.drain(..) {
            let entry = self.table.entry_mut(index);
            (entry.start, entry.size) = (shared.map_or(self.sides.len(), |start| start + first), size);
            if shared.is_none() {
                self.sides.extend(arc(first, size));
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
