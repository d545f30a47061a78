//! A needle that is borrowed or owned.
//!
//! An owned needle is reference-counted, so that a finder can be `Clone` even if its symbols are not.
//! [`Shared`] is `Arc`, or `Rc` on a target that has no atomics.

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// The needle of a finder or of a set. `N` is a slice or a `str`.
pub(crate) enum Needle<'n, N: ?Sized> {
    /// The caller's own symbols.
    Borrowed(&'n N),
    /// Symbols on the heap, which all clones of this needle share.
    Owned(Shared<N>),
}

impl<N: ?Sized> Needle<'_, N> {
    /// Returns the needle's symbols.
    #[inline(always)] // Each search calls it, and a debug build should not pay for the call.
    pub(crate) fn symbols(&self) -> &N {
        match self {
            Self::Borrowed(symbols) => symbols,
            Self::Owned(symbols) => symbols,
        }
    }

    /// Returns a needle that borrows nothing. It copies the symbols only if they were borrowed.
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
            Self::Owned(symbols) => Self::Owned(Shared::clone(symbols)),
        }
    }
}
