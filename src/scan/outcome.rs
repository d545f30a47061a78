//! What a scan is after, and what it comes to.

/// What a scan came to. It has ruled out each window before the one that it names.
#[derive(Clone, Copy)]
pub(crate) enum Found {
    Match(usize),
    /// A window that is not ruled out.
    Candidate(usize),
    Nothing,
}

/// Which matches a search is after.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Goal {
    pub(crate) is_first: bool,
    pub(crate) overlapping: bool,
    /// Whether the scan may add matches to its [`tally`](Scan::tally), and not name them.
    pub(crate) counting: bool,
}

impl Goal {
    /// The least distance between two matches of a needle of `len` symbols.
    #[inline(always)] // So that it costs no call in a debug build.
    pub(crate) fn stride(self, len: usize) -> usize {
        if self.overlapping || len == 0 { 1 } else { len }
    }
}

/// A glance gives up after this many candidates fail. They take about as long as starting a batch.
pub(super) const MOST_FAILURES: usize = 16;
