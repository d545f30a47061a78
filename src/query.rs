//! The inputs of one search.

/// A needle, a haystack, and how their symbols compare.
///
/// A *window* is a stretch of the haystack as long as the needle. Windows are numbered by the
/// steps that lead to them in the direction of reading.
#[derive(Debug)]
pub(crate) struct Query<'h, 'n, T, E> {
    pub(crate) haystack: &'h [T],
    pub(crate) needle: &'n [T],
    pub(crate) relation: &'n E,
}

impl<T, E> Query<'_, '_, T, E> {
    /// The number of the last window, if the needle fits at all.
    #[inline]
    pub(crate) fn last_window(&self) -> Option<usize> {
        self.haystack.len().checked_sub(self.needle.len())
    }
}

impl<T, E> Copy for Query<'_, '_, T, E> {}

impl<T, E> Clone for Query<'_, '_, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}
