//! The values that the engine and the scan pass to each other.

/// The result of a scan. No window between the scan's start and the window that it names is a match,
/// apart from matches that were only [counted](Goal::is_counting).
#[derive(Clone, Copy)]
pub(crate) enum Found {
    /// The scan has verified that this window matches.
    Match(usize),
    /// This window is not ruled out, so the caller must verify it. A quick scan that gives up also
    /// returns this variant, with the window at which it stopped, whether or not it tested that window.
    Candidate(usize),
    /// The scan has reached the end of the haystack.
    Nothing,
}

/// Which matches the caller wants.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Only the first match, so scanning far past it is wasted.
    First,
    /// Each match that starts at or after the end of the previous one.
    Disjoint,
    /// Every match.
    Overlapping,
}

/// What the caller will do with the matches, which lets the scan skip work.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) wanted: Wanted,
    /// Whether the caller needs only the number of matches, so that the scan need not list them.
    pub(crate) is_counting: bool,
}

impl Goal {
    /// Returns the minimum distance between two wanted matches of a needle of `len` symbols.
    #[inline(always)] // A debug build should not pay a call for this.
    pub(crate) fn stride(self, len: usize) -> usize {
        if matches!(self.wanted, Wanted::Overlapping) || len == 0 { 1 } else { len }
    }
}

/// A candidate that turned out not to match. The scan learns new probes from failures.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) window: usize,
    /// The index of the needle's symbol at which to start looking for the difference.
    pub(crate) index: usize,
}
