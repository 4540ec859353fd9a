//! Any bytes, under any options, give trees or an error; and both ways of reading agree.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mpc_core::{Burnin, Input, Proportion, Rooting, Source};

fuzz_target!(init: { rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap() }, |data: &[u8]| {
    // The options follow from the length, so that a plain tree file is a valid input.
    let on = |bit: usize| data.len().is_multiple_of(7) && data.len() >> bit & 1 == 1;
    let mut input = Input::new([Source::memory("fuzz", data)]).common_taxa(on(0)).skip_incomplete(on(1));
    if on(2) {
        input = input.burnin(Burnin::Share(Proportion::percent(25))).thin(2);
    }
    if on(3) {
        input = input.rooting(Rooting::AsWritten).root_by(on(4).then_some("Hazel"));
    }
    mpc_core::looks_like_trees(data);
    match (input.profile(), input.collection()) {
        (Ok((profile, _)), Ok((trees, _))) => {
            assert_eq!(profile.above(Proportion::ZERO), trees.profile().above(Proportion::ZERO));
        }
        (profile, trees) => assert_eq!(profile.err().map(|e| e.to_string()), trees.err().map(|e| e.to_string())),
    }
});
