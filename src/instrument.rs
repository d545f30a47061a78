//! Lets the unit tests count work. Outside them it does nothing.

#[cfg(test)]
thread_local! {
    static WORK: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Notes that `_symbols` symbols were compared, one by one or in vectors. A kernel counts bytes.
#[inline(always)] // So that it costs nothing in a debug build either.
pub(crate) fn work(_symbols: usize) {
    #[cfg(test)]
    WORK.set(WORK.get().saturating_add(_symbols));
}

/// Runs `operation`, and returns its result with the work that it took.
#[cfg(test)]
pub(crate) fn work_of<R>(operation: impl FnOnce() -> R) -> (R, usize) {
    WORK.set(0);
    let result = operation();
    (result, WORK.get())
}
