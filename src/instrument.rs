//! Lets the unit tests count *work*, which is the number of symbols that a search compares.
//!
//! The tests check the time bounds with this count, because a clock would make them unreliable. The
//! search code reports its comparisons to [`work`], which does nothing outside the unit tests.

#[cfg(test)]
thread_local! {
    /// The work that this thread has done since `work_of` last reset the count.
    static WORK: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Records that `_symbols` symbols were compared, one by one or in vectors. A kernel sees only
/// bytes, so it reports a number of bytes.
#[inline(always)] // Inlining removes the empty call from a debug build too.
pub(crate) fn work(_symbols: usize) {
    #[cfg(test)]
    WORK.with(|work| work.set(work.get().saturating_add(_symbols)));
}

/// Runs `operation`, and returns its result and the work that it did. Calls must not be nested,
/// because each call resets the count.
#[cfg(test)]
pub(crate) fn work_of<R>(operation: impl FnOnce() -> R) -> (R, usize) {
    WORK.set(0);
    let result = operation();
    (result, WORK.get())
}
