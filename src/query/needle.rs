//! A needle that is borrowed or owned.

// Shared ownership lets a finder be `Clone` when its symbols are not.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// `N` is a slice or a `str`.
pub(crate) enum Needle<'n, N: ?Sized> {
    Borrowed(&'n N),
    Owned(Shared<N>),
}

impl<N: ?Sized> Needle<'_, N> {
    #[inline(always)] // Part of each search, where a debug build should pay no call.
    pub(crate) fn symbols(&self) -> &N {
        match self {
            Self::Borrowed(symbols) => symbols,
            Self::Owned(symbols) => symbols,
        }
    }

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

impl<N: ?Sized> Clone for Needle<'_, N> {
    fn clone(&self) -> Self {
        match self {
            Self::Borrowed(symbols) => Self::Borrowed(symbols),
            Self::Owned(symbols) => Self::Owned(Shared::clone(symbols)),
        }
    }
}
