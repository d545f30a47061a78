//! Lets the unit tests count work and choose the vector level. Outside them it does nothing.

#[cfg(test)]
thread_local! {
    pub(crate) static WORK: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
    #[cfg(feature = "simd")]
    pub(crate) static LEVEL: core::cell::Cell<Option<fearless_simd::Level>> =
        const { core::cell::Cell::new(None) };
}

/// Notes that `_symbols` symbols were compared, one by one or in vectors.
#[inline]
pub(crate) fn work(_symbols: usize) {
    #[cfg(test)]
    WORK.set(WORK.get().saturating_add(_symbols));
}

/// The best vector level of this machine.
#[cfg(feature = "simd")]
#[inline]
pub(crate) fn level() -> fearless_simd::Level {
    #[cfg(test)]
    if let Some(level) = LEVEL.get() {
        return level;
    }
    fearless_simd::Level::new()
}
