//! A direction for each split and each tip.
//!
//! The taxa stand on a circle, and a split points at the middle of its arc. That never crosses the splits
//! that fit the circle (Dress and Huson 2004), but with many taxa it squeezes boxes flat and tips together.
//! So splits, and whole subtrees, are then turned to open boxes and give tips room, as long as the outline
//! of the network does not cross itself.

use std::f64::consts::TAU;

use super::SplitSystem;
use crate::geometry::{Bounds, Point, Segment, cross, reach};

/// The turns that are tried, in radians; each twice.
const TURNS: [f64; 7] = [0.3, 0.2, 0.14, 0.1, 0.07, 0.05, 0.03];

/// Past this many splits and tips, turning takes too long and the picture is too fine to gain from it.
const MAX_TURNED: usize = 4_000;

/// The directions of the splits, towards their named sides, and those of the tips.
pub(super) fn directions(system: &SplitSystem) -> (Vec<Point>, Vec<Point>) {
    let mut layout = Layout::new(system);
    if layout.directions.len() <= MAX_TURNED {
        for turn in TURNS.into_iter().flat_map(|turn| [turn; 2]) {
            for item in 0..layout.directions.len() {
                for whole in [true, false] {
                    let _ = layout.try_turn(item, turn, whole) || layout.try_turn(item, -turn, whole);
                }
            }
        }
    }
    let mut directions: Vec<Point> = layout
        .directions
        .iter()
        .zip(layout.flipped)
        .map(|(&direction, flipped)| direction * if flipped { -1.0 } else { 1.0 })
        .collect();
    let tips = directions.split_off(system.splits().len());
    (directions, tips)
}

/// The items are the splits, then the tips.
struct Layout<'a> {
    system: &'a SplitSystem,
    directions: Vec<Point>,
    lengths: Vec<f64>,
    /// Whether the item's arc is the complement of its named side.
    flipped: Vec<bool>,
    /// The walk around the network: the item whose edge each step follows, and +1 going in or −1 coming out.
    walk: Vec<(usize, f64)>,
    /// For each item that fits the circle, its two steps.
    steps: Vec<Option<[usize; 2]>>,
    /// The point before each step, and the last.
    outline: Vec<Point>,
    /// The gap that a tip would like around it.
    room: f64,
}

impl<'a> Layout<'a> {
    fn new(system: &'a SplitSystem) -> Self {
        let (taxa, splits) = (system.taxa.len(), system.splits());
        // The circle is cut where the fewest sides run across, so that arcs are mostly the small sides.
        let mut place = vec![0; taxa];
        system.cycle.iter().enumerate().for_each(|(index, taxon)| place[taxon.index()] = index);
        let arcs: Vec<Option<(usize, usize)>> = splits
            .iter()
            .zip(&system.circular)
            .map(|(split, &fits)| fits.then(|| arc(split.members().iter().map(|taxon| place[taxon.index()]))))
            .collect();
        let mut across = vec![0; taxa];
        arcs.iter()
            .flatten()
            .for_each(|&(start, size)| (start + 1..start + size).for_each(|gap| across[gap % taxa] += 1));
        let cut = (0..taxa).min_by_key(|&gap| across[gap]).unwrap_or(0);
        let shifted = |place: usize| (place + taxa - cut) % taxa;
        let toward = |place: f64| Point::toward(TAU * (place + 0.5) / taxa as f64);

        let arcs = arcs.into_iter().chain(place.iter().map(|&place| Some((place, 1))));
        let (mut directions, mut flipped, mut events) = (Vec::new(), Vec::new(), Vec::new());
        for (item, arc) in arcs.enumerate() {
            let arc = arc.map(|(start, size)| (shifted(start), size));
            let wraps = arc.is_some_and(|(start, size)| start + size > taxa);
            flipped.push(wraps);
            directions.push(
                match arc.map(|(start, size)| if wraps { (start + size - taxa, taxa - size) } else { (start, size) }) {
                    Some((start, size)) => {
                        // In each gap, short arcs end first and long ones start first.
                        events.extend([((start, 1, taxa - size), item, 1.0), ((start + size, 0, size), item, -1.0)]);
                        toward(start as f64 + (size - 1) as f64 / 2.0)
                    }
                    None => {
                        let pull = splits[item]
                            .side()
                            .iter()
                            .fold(Point::default(), |sum, taxon| sum + toward(shifted(place[taxon.index()]) as f64));
                        Point::toward(pull.angle())
                    }
                },
            );
        }
        events.sort_by_key(|&(order, ..)| order);
        let mut steps = vec![None; directions.len()];
        for (step, &(_, item, _)) in events.iter().enumerate() {
            steps[item].get_or_insert([step; 2])[1] = step;
        }
        let lengths = [&system.lengths[..], &system.tip_lengths].concat();
        let walk: Vec<_> = events.into_iter().map(|(_, item, sign)| (item, sign)).collect();
        let mut outline = vec![Point::default()];
        walk.iter().for_each(|&(item, sign)| {
            outline.push(outline[outline.len() - 1] + directions[item] * (sign * lengths[item]))
        });
        let Bounds { low, high } = Bounds::of(outline.iter().copied());
        let room = 2.0 * (high - low).length() / (taxa as f64 + 20.0);
        Self { system, directions, lengths, flipped, walk, steps, outline, room }
    }

    /// Turns an item, or with `whole` all that lies within its arc, if that gains and crosses nothing.
    fn try_turn(&mut self, item: usize, turn: f64, whole: bool) -> bool {
        let (by, splits) = (Point::toward(turn), self.system.splits().len());
        let Some([first, last]) = self.steps[item] else {
            let turned = self.directions[item].turned(by);
            let gains = !whole
                && self.openness(item, turned, |_| false) > self.openness(item, self.directions[item], |_| false);
            self.directions[item] = if gains { turned } else { self.directions[item] };
            return gains;
        };
        if whole && item >= splits {
            return false;
        }
        let within = |other: usize| self.steps[other].is_some_and(|[start, end]| first <= start && end <= last);
        let turns = |other: usize| other == item || (whole && within(other));
        let turning: Vec<usize> = self.walk[first..last]
            .iter()
            .filter(|&&(other, sign)| sign > 0.0 && turns(other))
            .map(|&(other, _)| other)
            .collect();
        let opened = |&split: &usize| {
            self.openness(split, self.directions[split].turned(by), turns)
                - self.openness(split, self.directions[split], turns)
        };
        let opened: f64 = turning.iter().filter(|&&other| other < splits).map(opened).sum();
        if opened == f64::NEG_INFINITY || opened.is_nan() {
            return false;
        }
        let mut moved = vec![self.outline[first]];
        for &(other, sign) in &self.walk[first..=last] {
            let direction = if turns(other) { self.directions[other].turned(by) } else { self.directions[other] };
            moved.push(moved[moved.len() - 1] + direction * (sign * self.lengths[other]));
        }
        let bounds = Bounds::of(moved.iter().chain(&self.outline[first..=last + 1]).copied());
        let others: Vec<usize> = (0..first)
            .chain(last + 1..self.walk.len())
            .filter(|&step| bounds.near(&Bounds::of(self.segment(step)), self.room))
            .collect();
        let crowded =
            self.crowding(first, &moved, &others) - self.crowding(first, &self.outline[first..=last + 1], &others);
        if opened - crowded <= 1e-6 || self.crosses(&moved, &others, whole) {
            return false;
        }
        turning.into_iter().for_each(|other| self.directions[other] = self.directions[other].turned(by));
        self.outline[first..=last].copy_from_slice(&moved[..moved.len() - 1]);
        true
    }

    fn segment(&self, step: usize) -> Segment {
        [self.outline[step], self.outline[step + 1]]
    }

    /// How open a split's boxes would be, leaving out rivals that turn with it. A box of two splits that
    /// fit the circle must not fold over.
    fn openness(&self, split: usize, direction: Point, turns: impl Fn(usize) -> bool) -> f64 {
        let open = |rival: usize| {
            let sine = direction.cross(self.directions[rival]);
            match (self.steps[split], self.steps[rival]) {
                (Some(mine), Some(theirs)) if (sine > 0.0) != (mine < theirs) => f64::NEG_INFINITY,
                (Some(_), Some(_)) => sine.abs().sqrt(),
                _ => sine.abs().sqrt() / 2.0,
            }
        };
        let rivals = self.system.conflicts.graph.neighbors(split);
        2.0 * rivals.filter(|&rival| !turns(rival)).map(open).sum::<f64>()
            / (self.system.conflicts.graph.degree(split).max(1) as f64).sqrt()
    }

    /// How much the tips on a stretch of the outline, and the rest of it, are in each other's way. A tip
    /// counts with the start of its label.
    fn crowding(&self, first: usize, stretch: &[Point], others: &[usize]) -> f64 {
        let tip = |step: usize, [from, to]: Segment| {
            let (item, sign) = self.walk[step];
            (item >= self.system.splits().len() && sign > 0.0)
                .then(|| [to, to + (to - from) * (2.0 * self.room / self.lengths[item].max(f64::MIN_POSITIVE))])
        };
        let press = |ends: Option<Segment>, segment: Segment| {
            ends.into_iter().flatten().map(|end| (1.0 - reach(end, segment) / self.room).max(0.0).powi(2)).sum::<f64>()
        };
        let mut sum = 0.0;
        let theirs: Vec<_> = others
            .iter()
            .map(|&step| (self.segment(step), tip(step, self.segment(step))))
            .map(|(segment, label)| {
                (segment, label, Bounds::of(segment.into_iter().chain(label.into_iter().flatten())))
            })
            .collect();
        for (step, pair) in (first..).zip(stretch.windows(2)) {
            let (mine, label) = ([pair[0], pair[1]], tip(step, [pair[0], pair[1]]));
            let bounds = Bounds::of(mine.into_iter().chain(label.into_iter().flatten()));
            for &(segment, other_label, _) in theirs.iter().filter(|(.., other)| bounds.near(other, self.room)) {
                sum += press(label, segment)
                    + press(other_label, mine)
                    + other_label.map_or(0.0, |other| 2.0 * press(label, other));
            }
        }
        sum
    }

    /// Whether a moved stretch crosses the rest of the outline, or itself.
    fn crosses(&self, stretch: &[Point], others: &[usize], whole: bool) -> bool {
        let mine: Vec<Segment> = stretch.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let meet = |a: Segment, b: Segment| Bounds::of(a).near(&Bounds::of(b), 0.0) && cross(a, b);
        let bent = if whole { mine.len() } else { 1 };
        mine.iter().any(|&a| others.iter().any(|&step| meet(a, self.segment(step))))
            || mine[..bent].iter().chain(mine.last()).any(|&a| mine.iter().any(|&b| meet(a, b)))
    }
}

/// The start and size of the run that some places make on a circle.
fn arc(places: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut places: Vec<usize> = places.collect();
    places.sort_unstable();
    let after_gap = places.windows(2).find(|pair| pair[1] > pair[0] + 1).map(|pair| pair[1]);
    (after_gap.unwrap_or(places[0]), places.len())
}
