//! How much was read, which every summary and every JSON result starts with.

use std::fmt;

use mpc_core::{Collection, Profile};

use crate::console::counted;

#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) trees: u64,
    pub(crate) total_weight: f64,
    pub(crate) rooted: bool,
    taxa: usize,
}

impl Extent {
    /// `3 splits`, or `3 clades` if the trees are rooted.
    pub(crate) fn splits(self, count: usize) -> String {
        counted(count, if self.rooted { "clade" } else { "split" })
    }
}

impl From<&Profile> for Extent {
    fn from(profile: &Profile) -> Self {
        Self {
            trees: profile.tree_count(),
            total_weight: profile.total_weight(),
            rooted: profile.is_rooted(),
            taxa: profile.taxa().len(),
        }
    }
}

impl From<&Collection> for Extent {
    fn from(trees: &Collection) -> Self {
        Self {
            trees: trees.tree_count(),
            total_weight: trees.total_weight(),
            rooted: trees.is_rooted(),
            taxa: trees.taxa().len(),
        }
    }
}

/// `100 trees on 38 taxa`.
impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&counted(self.trees, if self.rooted { "rooted tree" } else { "tree" }))?;
        if self.total_weight != self.trees as f64 {
            let rounded = format!("{:.6e}", self.total_weight).parse().unwrap_or(self.total_weight);
            write!(f, " of total weight {rounded}")?;
        }
        write!(f, " on {}", counted(self.taxa, "taxon"))
    }
}
