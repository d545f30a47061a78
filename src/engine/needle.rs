//! A needle that is borrowed or owned.

// Shared ownership lets a finder be `Clone` when its symbols are not.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

pub(crate) enum Needle<'n, T> {
    Borrowed(&'n [T]),
    Owned(Shared<[T]>),
}

impl<T> Needle<'_, T> {
    #[inline(always)] // Part of each search, where a debug build should pay no call.
    pub(crate) fn symbols(&self) -> &[T] {
        match self {
            Self::Borrowed(symbols) => symbols,
            Self::Owned(symbols) => symbols,
        }
    }

    pub(crate) fn into_owned<'any>(self) -> Needle<'any, T>
    where
        T: Clone,
    {
        Needle::Owned(match self {
            Self::Borrowed(symbols) => symbols.into(),
            Self::Owned(symbols) => symbols,
        })
    }
}

impl<T> Clone for Needle<'_, T> {
    fn clone(&self) -> Self {
        match self {
            Self::Borrowed(symbols) => Self::Borrowed(symbols),
            Self::Owned(symbols) => Self::Owned(Shared::clone(symbols)),
        }
    }
}
