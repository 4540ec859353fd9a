//! Summaries of collections of phylogenetic trees.
//!
//! A single consensus tree hides the runner-up signal. The [`Multipolar`] consensus shows every split
//! above a threshold in as few trees as possible, and proves that number minimal.
//!
//! ```
//! use mpc_core::{Multipolar, Profile};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("bootstraps.nwk");
//! # std::fs::write(&path, "((A,B),C,(D,E)); ((A,C),B,(D,E));")?;
//! let profile = Profile::from_path(path)?;
//! let consensus = Multipolar::above("10%".parse()?).solve(&profile)?;
//! for pole in consensus.poles() {
//!     println!("{}", pole.to_newick());
//! }
//! # assert_eq!(consensus.poles().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Start from |
//! | --- | --- |
//! | Read trees | [`Input`], which gives a [`Profile`] of split counts or a [`Collection`] of whole trees |
//! | Find the poles, or only count them | [`Multipolar`], [`ConflictGraph`] |
//! | Build one consensus tree | [`Consensus`], [`Method`] |
//! | Build a consensus network | [`ConsensusNetwork`] |
//! | Find rogue taxa, and put support on a tree | [`RogueFinder`], [`Support`] |
//! | Write and draw | [`SummaryTree::to_newick`], [`nexus_trees`], [`TreePlot`], [`Network::draw`] |
//!
//! The library prints nothing, and works on the current [rayon](https://docs.rs/rayon) pool. Its results
//! do not depend on the number of threads or the speed of the machine.

// Each group of modules uses only those above it.

// Values.
mod collection;
mod effort;
mod error;
mod geometry;
mod hierarchy;
mod named;
mod proportion;
mod split;
mod taxa;
mod tree;
mod weight;
mod words;

// Graphs.
mod coloring;
mod graph;
mod seriation;

// Input, and counting.
mod profile;
mod read;

// What the methods share.
mod conflict;
mod summary;

// Methods.
mod consensus;
mod multipolar;
mod network;
mod rogue;
mod support;

// Output.
mod draw;
mod write;

pub use collection::Collection;
pub use coloring::Coloring;
pub use conflict::{ConflictGraph, PoleCount};
pub use consensus::{Consensus, ConsensusTree, Lengths, Method};
pub use draw::{Picture, TreePlot};
pub use effort::Effort;
pub use error::Error;
pub use multipolar::{Arrangement, Group, Multipolar, Pole, Poles, Question, Resolution};
pub use network::{ConsensusNetwork, EdgeLengths, Network, NetworkEdge, NetworkNode, SplitSystem};
pub use profile::{Profile, Runs};
pub use proportion::{ParseError, Proportion};
pub use read::{Burnin, Coverage, Input, Note, Place, ReadError, ReadErrorKind, Rooting, Source, looks_like_trees};
pub use rogue::{Criterion, RogueFinder, RogueSearch, RogueStep, Rogues};
pub use split::Split;
pub use summary::SummaryTree;
pub use support::Support;
pub use taxa::{Taxa, TaxonId, UnknownTaxon};
pub use write::nexus_trees;
