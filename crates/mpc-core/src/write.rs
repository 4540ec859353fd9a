//! Results as text that other programs read.

mod graphml;
mod newick;
mod nexus;
pub(crate) mod number;
mod outline;
pub(crate) mod xml;

pub use nexus::nexus_trees;
