//! A needle that is borrowed or owned.
//!
//! An owned needle is reference-counted, so that a finder can be `Clone` even if its symbols are not.
//! [`Shared`] is `Arc`, or `Rc` on a target that has no atomics. With no allocator, a needle is always borrowed.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// The needle of a finder or of a set. `N` is a slice or a `str`.
pub(crate) enum Needle<'n, N: ?Sized> {
    /// The caller's own symbols.
    Borrowed(&'n N),
    /// Symbols on the heap, which all clones of this needle share.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    Owned(Shared<N>),
}

impl<N: ?Sized> Needle<'_, N> {
    /// Returns the needle's symbols.
    #[inline(always)] // Each search calls it, and a debug build should not pay for the call.
    pub(crate) fn symbols(&self) -> &N {
        match self {
            Self::Borrowed(symbols) => symbols,
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            Self::Owned(symbols) => symbols,
        }
    }

    /// Returns a needle that borrows nothing. It copies the symbols only if they were borrowed.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    pub(crate) fn into_owned<'any>(self) -> Needle<'any, N>
    where
        Shared<N>: for<'a> From<&'a N>,
    {
        Needle::Owned(match self {
            Self::Borrowed(symbols) => symbols.into(),
            Self::Owned(symbols) => symbols,
        })
    }
}

// Deriving `Clone` would require it of `N`.
impl<N: ?Sized> Clone for Needle<'_, N> {
    fn clone(&self) -> Self {
        match self {
            Self::Borrowed(symbols) => Self::Borrowed(symbols),
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            Self::Owned(symbols) => Self::Owned(Shared::clone(symbols)),
        }
    }
}
