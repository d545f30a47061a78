//! The race that the rows run: against the peers, or else against another commit.

#[path = "../../race.rs"]
mod timing;

pub use timing::{Contender, Outcome, Sample, Timer, contender, digest, race_timers};

use crate::baseline;

/// Races `contenders`, of which the first is eqfind. Panics unless all give the same answer.
///
/// In a race against another commit, the referee times only that first contender and keeps the times. The
/// outcome here then has none.
pub fn race(case: impl Into<String>, contenders: &[Contender]) -> Outcome {
    let case = case.into();
    if baseline::serve_referee(&case, &contenders[0]) {
        return Outcome { case, times: Vec::new() };
    }
    timing::race(case, contenders)
}
