//! Decides which stages a long search runs, by what each stage has cost and saved so far.
//!
//! Each stage has an [`Account`]. After each batch, the account is charged the time that the stage
//! took. It is credited the time that the next stage would have spent on the starts that were ruled
//! out. A stage whose account is overdrawn *rests*: the search leaves it out for a while, and then
//! tries it again.
//!
//! Here a gate costs 3 cycles for each block, the next stage costs 7, and a batch has 64 blocks:
//!
//! ```text
//! batch   blocks ruled out   cost   saving   credit afterwards
//! 1       60                 192    420      228
//! 2       10                 192     70      106
//! 3        0                 192      0      0, as 106 does not cover 192
//! ```
//!
//! After the third batch, the gate rests until the [`Clock`] has advanced by 64 * 192 cycles.
//!
//! Nothing is actually timed. Each cost is a count times a constant, so the same search always
//! takes the same steps. A wrong constant makes a search slower, but never changes its matches.

/// An estimate of time, in the cycles of a processor with AVX2.
pub(crate) type Cycles = u32;

/// A stage rests for this many times its cost in the batch that overdrew its account.
///
/// So retrying a useless stage takes about 1.5% of a search's time. With a larger value, a stage
/// would resume later once the text suits it again. A fuzzer's haystacks are short, so a stage
/// resumes sooner in a build for fuzzing.
const REST_FACTOR: u64 = if cfg!(fuzzing) { 1 } else { 64 };

/// The maximum credit that a stage can build up. With more, a search would be slow to notice that
/// the text has changed. With less, one unlucky batch would put a useful stage to rest.
const MAX_CREDIT: Cycles = 1000;

/// The estimated time that a search has taken.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct Clock {
    /// The sum of all costs so far.
    cycles: u64,
}

impl Clock {
    /// Adds `cost` to the time.
    #[inline]
    pub(crate) fn advance(&mut self, cost: Cycles) {
        self.cycles += u64::from(cost);
    }
}

/// The balance of one stage's costs and savings. A new account is active and has no credit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Account {
    /// How much more the stage has saved than it has cost, up to [`MAX_CREDIT`].
    credit: Cycles,
    /// The time from which the stage is active.
    rests_until: Clock,
}

impl Account {
    /// Returns whether the stage should run at the time `now`.
    #[inline]
    pub(crate) fn is_active(&self, now: Clock) -> bool {
        now >= self.rests_until
    }

    /// Records the stage's `cost` and `saving` in one batch, and advances `clock` by the cost. Puts
    /// the stage to rest if its credit and the saving together do not cover the cost.
    #[inline]
    pub(crate) fn record(&mut self, clock: &mut Clock, cost: Cycles, saving: Cycles) {
        clock.advance(cost);
        let balance: Option<Cycles> = (self.credit + saving).checked_sub(cost);
        self.credit = balance.unwrap_or(0).min(MAX_CREDIT);
        if balance.is_none() {
            self.rests_until = Clock { cycles: clock.cycles + REST_FACTOR * u64::from(cost) };
        }
    }
}
