//! Decides which stages a long search runs, by what each has cost and saved so far.
//!
//! Each stage has an account. A round charges it the time that it took, and credits it the time that
//! later stages would have spent on what it ruled out. A stage whose account is overdrawn *rests*, and
//! is tried again later. Nothing is timed: costs are counts times constants, so a search takes the same
//! steps on each run. A wrong constant costs only time.

/// An estimate of time, in the cycles of a processor with AVX2.
pub(crate) type Cycles = u32;

/// A stage rests until the search has taken this many times as long as the round that overdrew its
/// account. So trying it again takes about 1.5% of the time. A fuzzer's haystacks are short, so in
/// its build a stage resumes sooner.
const REST: u64 = if cfg!(fuzzing) { 1 } else { 64 };

/// The credit that a stage can build up. With more, it would be slow to notice a change in the text.
/// With less, one unlucky round would put it to rest.
const MOST_CREDIT: Cycles = 1000;

/// The estimated time that a search has taken.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct Clock(u64);

impl Clock {
    #[inline]
    pub(crate) fn advance(&mut self, cost: Cycles) {
        self.0 += u64::from(cost);
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Account {
    credit: Cycles,
    rests_until: Clock,
}

impl Account {
    /// Whether the stage should run.
    #[inline]
    pub(crate) fn is_active(&self, now: Clock) -> bool {
        now >= self.rests_until
    }

    /// Books a round of the stage, and puts it to rest if it has not paid for itself.
    #[inline]
    pub(crate) fn book(&mut self, clock: &mut Clock, cost: Cycles, saving: Cycles) {
        clock.advance(cost);
        let balance: Option<Cycles> = (self.credit + saving).checked_sub(cost);
        self.credit = balance.unwrap_or(0).min(MOST_CREDIT);
        if balance.is_none() {
            self.rests_until = Clock(clock.0 + REST * u64::from(cost));
        }
    }
}
