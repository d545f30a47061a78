//! The loop of a long search: the scan proposes a candidate, and the verifier compares it.
//!
//! A candidate that fails tells the scan where it differed, so that the scan can find better probes.
//! The verifier also says how many windows after the failure cannot match, and the scan goes on past them.

use super::verifier::Verifier;
use crate::query::Query;
use crate::scan::{Failure, Found, Goal, Scan, Wanted};
use crate::symbol::{Direction, Equivalence};
use crate::two_way::Mismatch;

/// The state of a search that the quick scan has not been enough for.
#[derive(Clone)]
pub(super) struct LongSearch {
    pub(super) scan: Scan,
    verifier: Verifier,
}

/// What to do first with the window at which a search goes on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FirstStep {
    /// Scan from the window on.
    Scan,
    /// Verify the window, because the quick scan stopped there.
    Verify,
}

/// A match, and where the search goes on after it.
pub(super) struct NextMatch {
    pub(super) window: usize,
    /// The first window that may match after this match and all the matches that are queued.
    pub(super) resume_at: usize,
}

impl LongSearch {
    #[inline]
    pub(super) fn new<T, E>(query: &Query<'_, '_, T, E>) -> Self {
        Self { scan: Scan::default(), verifier: Verifier::new(query) }
    }

    /// Turns to the haystack of `query`, and keeps the scan's probes.
    #[inline]
    pub(super) fn restart<T, E>(&mut self, query: &Query<'_, '_, T, E>) {
        self.scan.restart();
        self.verifier = Verifier::new(query);
    }

    /// Returns the first match from `window` on. The scan may queue further matches.
    ///
    /// The caller must have taken all the matches that were queued before, and must pass a needle that
    /// is not empty and fits in the haystack.
    #[inline(always)] // The only caller is out of line itself.
    pub(super) fn next_match<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut window: usize,
        mut step: FirstStep,
        goal: Goal,
    ) -> Option<NextMatch> {
        debug_assert!(self.scan.queued_matches() == 0, "queued matches would be lost");
        let len: usize = query.needle.len();
        let last_window: usize = query.last_window()?;
        let mut found: Option<usize> = self.scan.follow_run::<D, T, E>(query);
        while found.is_none() && window <= last_window {
            if step == FirstStep::Scan && !self.verifier.has_memory() {
                window = match self.scan.next::<D, T, E>(query, window, goal) {
                    Found::Candidate(window) => window,
                    // The verifier has not seen this match, and so has no shift to offer.
                    Found::Match(window) => {
                        let resume_at: usize = self.scan.latest_match()? + goal.stride(len);
                        return Some(NextMatch { window, resume_at });
                    }
                    Found::Nothing => return None,
                };
            }
            step = FirstStep::Scan;
            match self.verifier.verify::<D, T, E>(query, window) {
                Ok(()) => {
                    self.scan.note_match(window);
                    found = Some(window);
                }
                Err(Mismatch { steps, compared, shift }) => {
                    debug_assert!(shift > 0, "a failure must move the search forward");
                    let failure = Failure { window, index: D::index(len, steps, 1) };
                    self.scan.note_failure(query.needle, failure, compared);
                    window += shift;
                }
            }
        }
        let window: usize = found?;
        let latest_match: usize = self.scan.latest_match()?;
        let shift: usize = match goal.wanted {
            Wanted::Overlapping => self.verifier.shift_after_match(len),
            Wanted::First | Wanted::Disjoint => len,
        };
        Some(NextMatch { window, resume_at: latest_match + shift })
    }
}
