//! Writing results.

mod destination;
pub(crate) mod json;
pub(crate) mod tsv;

pub(crate) use destination::{Destination, check_paths};
