//! One tree, with its root on the left and its tips in a column.

use foldhash::HashSet;

use super::canvas::{Canvas, Font, INK, QUIET, polyline};
use crate::geometry::Point;
use crate::split::Split;
use crate::summary::SummaryTree;
use crate::taxa::Fingerprint;
use crate::words::clipped;
use crate::write::number::whole_percent;

const ROW: f64 = 15.0;
const NAME: Font = Font::new(11.0, INK);
const SUPPORT: Font = Font::new(8.0, INK).with(r#" text-anchor="end""#);
const TRIANGLE: f64 = 14.0;
const MAX_WIDTH: f64 = 6_000.0;
const MAX_NAME_CHARACTERS: usize = 80;

/// How a branch is drawn.
pub(super) struct Stroke<'a> {
    pub(super) color: &'a str,
    pub(super) bold: bool,
    pub(super) numbers: Vec<usize>,
}

/// A node that is shown: none is inside a folded clade.
struct Shown {
    node: usize,
    /// Places among the shown nodes. The root is its own parent.
    parent: usize,
    children: Option<[usize; 2]>,
    /// The most branches from here to a row.
    height: usize,
    /// The length of the path from the root.
    depth: f64,
    split: Option<usize>,
    support: String,
    /// Of a tip or a folded clade.
    name: String,
    at: Point,
}

pub(super) struct Panel<'a> {
    summary: &'a SummaryTree,
    /// Parents come first.
    shown: Vec<Shown>,
    rows: usize,
    /// The length of a cladogram's shortest branches: enough for their labels.
    step: f64,
}

impl<'a> Panel<'a> {
    pub(super) fn new(summary: &'a SummaryTree, folded: &HashSet<Fingerprint>) -> Self {
        let (tree, splits, keys) = (&summary.tree, summary.node_splits(), summary.tree.split_keys(&summary.taxa, true));
        let (mut shown, mut pending, mut rows) = (Vec::<Shown>::new(), vec![(tree.root(), 0)], 0);
        let mut labelled = HashSet::default();
        while let Some((node, parent)) = pending.pop() {
            let depth =
                shown.get(parent).map_or(0.0, |parent| parent.depth + tree.length(node).unwrap_or(0.0).max(0.0));
            // The two branches at a root are one split, which is labelled once.
            let support = splits[node]
                .filter(|&split| labelled.insert(split))
                .map(|split| summary.support_label(split, whole_percent));
            let mut entry = Shown {
                node,
                parent,
                children: None,
                height: 0,
                depth,
                split: splits[node],
                support: support.unwrap_or_default(),
                name: String::new(),
                at: Point::default(),
            };
            if tree.taxon(node).is_some() || folded.contains(&keys[node]) {
                let first = tree
                    .leaves_below(node)
                    .min()
                    .map(|taxon| clipped(summary.taxa.name(taxon), MAX_NAME_CHARACTERS))
                    .unwrap_or_default();
                let others = tree.leaves_below(node).count() - 1;
                entry.name = if others == 0 { first } else { format!("{first} +{others}") };
                entry.at.y = (rows as f64 + 0.5) * ROW;
                rows += 1;
            } else {
                pending.extend(tree.children_reversed(node).map(|child| (child, shown.len())));
            }
            shown.push(entry);
        }
        for index in (0..shown.len()).rev() {
            if let Some([first, last]) = shown[index].children {
                shown[index].at.y = (shown[first].at.y + shown[last].at.y) / 2.0;
            }
            let (parent, height) =
                (shown[index].parent, shown[index].height + usize::from(Self::is_folded(summary, &shown[index])));
            if index > 0 {
                shown[parent].children.get_or_insert([index; 2])[0] = index;
                shown[parent].height = shown[parent].height.max(height + 1);
            }
        }
        let widest = shown.iter().map(|entry| SUPPORT.width(&entry.support)).fold(15.0, f64::max);
        let step =
            (widest + 5.0).max(100.0 / shown[0].height.max(3) as f64).min(MAX_WIDTH / shown[0].height.max(1) as f64);
        Self { summary, shown, rows, step }
    }

    fn is_folded(summary: &SummaryTree, entry: &Shown) -> bool {
        entry.children.is_none() && summary.tree.taxon(entry.node).is_none()
    }

    pub(super) fn depth(&self) -> f64 {
        self.shown.iter().map(|entry| entry.depth).fold(0.0, f64::max)
    }

    pub(super) fn cladogram_width(&self) -> f64 {
        self.step * self.shown[0].height as f64
    }

    /// Places the nodes from left to right: by their depth times `scale`, or else with the tips in line.
    pub(super) fn place(&mut self, scale: Option<f64>) {
        let width = self.cladogram_width();
        for entry in &mut self.shown {
            let tip = if Self::is_folded(self.summary, entry) { TRIANGLE } else { 0.0 };
            entry.at.x = scale.map_or(width - self.step * entry.height as f64 - tip, |scale| scale * entry.depth);
        }
    }

    fn name_start(&self, entry: &Shown) -> f64 {
        entry.at.x + 4.0 + if Self::is_folded(self.summary, entry) { TRIANGLE } else { 0.0 }
    }

    pub(super) fn size(&self) -> Point {
        let width = self.shown.iter().map(|entry| self.name_start(entry) + NAME.width(&entry.name)).fold(0.0, f64::max);
        Point::new(width, self.rows as f64 * ROW)
    }

    pub(super) fn draw<'c>(&self, canvas: &mut Canvas, stroke: impl Fn(Option<&Split>) -> Stroke<'c>) {
        let split = |entry: &Shown| entry.split.map(|split| &self.summary.splits[split]);
        let mut branches: Vec<(&Shown, Stroke)> =
            self.shown.iter().map(|entry| (entry, stroke(split(entry)))).collect();
        branches.sort_by_key(|(entry, stroke)| (stroke.bold, entry.split.is_some()));
        for (entry, Stroke { color, bold, numbers }) in branches {
            let start = Point::new(self.shown[entry.parent].at.x + if bold { 0.0 } else { 0.5 }, entry.at.y);
            let mut data =
                if entry.node == self.summary.tree.root() { String::new() } else { polyline(&[start, entry.at]) };
            data.extend(
                entry.children.map(|ends| polyline(&ends.map(|child| Point::new(entry.at.x, self.shown[child].at.y)))),
            );
            let width = if bold { 2.2 } else { 1.1 };
            if entry.split.is_none() {
                canvas.path(&data, color, width, "");
                continue;
            }
            let numbers: Vec<String> = numbers.iter().map(usize::to_string).collect();
            let attributes =
                if numbers.is_empty() { String::new() } else { format!(r#" data-split="{}""#, numbers.join(" ")) };
            canvas.group(&format!(r#"class="split"{attributes}"#), |canvas| {
                canvas.path(&data, color, width, "");
                // The label of a short branch runs back over the fork before it.
                let fits = SUPPORT.width(&entry.support) + 3.0 <= entry.at.x - start.x || entry.children.is_none();
                let (offset, font) =
                    if fits { (Point::new(-2.5, -3.0), SUPPORT) } else { (Point::new(-1.5, -2.5), SUPPORT.with(HALO)) };
                canvas.text(
                    entry.at + offset,
                    &entry.support,
                    Font { color: if color == QUIET { "#666666" } else { color }, ..font },
                );
            });
        }
        self.shown.iter().filter(|entry| entry.children.is_none()).for_each(|entry| self.draw_name(canvas, entry));
    }

    fn draw_name(&self, canvas: &mut Canvas, entry: &Shown) {
        canvas.group(r#"class="taxon""#, |canvas| {
            let names: Vec<&str> =
                self.summary.tree.leaves_below(entry.node).map(|taxon| self.summary.taxa.name(taxon)).collect();
            if names != [&entry.name] {
                canvas.tooltip(&names.join("\n"));
            }
            if names.len() > 1 {
                let corners = [(0.0, 0.0), (TRIANGLE, -5.0), (TRIANGLE, 5.0), (0.0, 0.0)]
                    .map(|(x, y)| entry.at + Point::new(x, y));
                canvas.path(&polyline(&corners), QUIET, 1.0, r##" fill="#dddddd""##);
            }
            canvas.text(Point::new(self.name_start(entry), entry.at.y + 3.8), &entry.name, NAME);
        });
    }
}

/// Keeps a label legible where it runs over a line.
const HALO: &str = r##" text-anchor="end" stroke="#ffffff" stroke-width="2.5" paint-order="stroke""##;
