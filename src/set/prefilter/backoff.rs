//! Leaves out a step of a long search for a while, if that step does not pay.
//!
//! The search counts what a step was given and what it achieved, and weighs the two counts into a
//! *cost* and a *gain*. A step whose gains fall behind its costs *rests*, and is then tried again.
//! In this example a block costs 1, and a block that is ruled out gains 2:
//!
//! ```text
//! batch   blocks   ruled out   cost   gain   credit afterwards
//! 1       64       60          64     120    56
//! 2       64       10          64     20     12
//! 3       64       0           64     0      0, and the filter rests for 32 * 64 blocks
//! ```
//!
//! Nothing is timed, so the same search always takes the same steps. A wrong weight makes a search
//! slower, but never changes its matches.

/// A step rests for this many times the turn in which it did not pay, so retrying a useless step
/// takes about 3% of what always running it would. A fuzzer's haystacks are short, so a step
/// resumes sooner in a build for fuzzing.
const REST_FACTOR: usize = if cfg!(fuzzing) { 1 } else { 32 };

/// The maximum credit, which covers a few full batches of a block filter. With more, a search would
/// be slow to notice that the text has changed. With less, one unlucky batch would put a useful
/// step to rest.
const MAX_CREDIT: usize = 512;

/// How well one step has paid. A new step is active and has no credit.
///
/// The caller chooses the unit in which turns and rests are measured, such as blocks.
#[derive(Clone, Copy, Default)]
pub(crate) struct Backoff {
    /// How much more the step has gained than it has cost, up to [`MAX_CREDIT`].
    credit: usize,
    /// The length of the rest that is left.
    rest: usize,
}

impl Backoff {
    #[inline]
    pub(crate) fn is_active(&self) -> bool {
        self.rest == 0
    }

    /// Notes that the search has moved on by `len`, which shortens a rest.
    #[inline]
    pub(crate) fn wait(&mut self, len: usize) {
        self.rest = self.rest.saturating_sub(len);
    }

    /// Notes a turn of length `len`. Puts the step to rest if its credit and its `gain` together do
    /// not cover its `cost`.
    #[inline]
    pub(crate) fn note_turn(&mut self, len: usize, cost: usize, gain: usize) {
        *self = match (self.credit + gain).checked_sub(cost) {
            Some(credit) => Self { credit: credit.min(MAX_CREDIT), rest: 0 },
            None => Self { credit: 0, rest: REST_FACTOR * len },
        };
    }
}
