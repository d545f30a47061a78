//! Searches for one needle by its bytes, exactly or in any ASCII case.
//!
//! The [search for one needle](crate::finder) does the work. In UTF-8, the bytes of a needle that is not empty can match
//! only on character boundaries. Ignoring ASCII case does not change that, as it touches no other bytes.

use core::iter;
use core::ops::Range;

use crate::factorization::STACK_SYMBOLS;
use crate::finder::{Plan, Searcher, Slices, Wanted, first_match};
use crate::symbol::{Backward, Direction, Equivalence, Forward};

/// What is prepared for a needle whose bytes are compared by the relation `E`.
///
/// The value does not hold the needle, so each method must be given the needle that it was built from.
#[derive(Clone)]
pub(super) struct ByBytes<E> {
    /// How bytes are compared.
    relation: E,
    /// The plan for searching from the left.
    forward: Plan,
    /// The plan for searching from the right, which must not allocate. It is `None` if the needle is
    /// short enough to be factorized on the stack, as a search can then do that itself when it has to.
    backward: Option<Plan>,
}

impl<E: Equivalence<u8>> ByBytes<E> {
    /// Prepares `needle` for both directions, in O(m) time.
    #[inline]
    pub(super) fn new(needle: &str, relation: E) -> Self {
        let bytes: &[u8] = needle.as_bytes();
        let backward: Option<Plan> =
            (bytes.len() > STACK_SYMBOLS).then(|| Plan::new::<Backward, u8, E>(bytes, &relation));
        Self { forward: Plan::new::<Forward, u8, E>(bytes, &relation), backward, relation }
    }

    /// Returns the first occurrence in direction `D`.
    #[inline(always)] // Inlining keeps the input in registers.
    pub(super) fn first<D: Direction>(&self, needle: &str, haystack: &str) -> Option<Range<usize>> {
        let start: usize = first_match::<D, _>(self.input::<D>(needle, haystack))?;
        Some(start..start + needle.len())
    }

    /// Advances `searcher` in direction `D`, and returns the next occurrence on character boundaries.
    #[inline(always)] // It is the whole of an iterator's `next`.
    pub(super) fn next<D: Direction>(
        &self,
        needle: &str,
        haystack: &str,
        searcher: &mut Searcher,
    ) -> Option<Range<usize>> {
        loop {
            let start: usize = searcher.next::<D, _>(&self.input::<D>(needle, haystack))?;
            // Only the empty needle can occur inside a character.
            if !needle.is_empty() || haystack.is_char_boundary(start) {
                return Some(start..start + needle.len());
            }
        }
    }

    /// Returns all the occurrences that come after the occurrence `found` in direction `D`, including those
    /// that overlap.
    #[inline]
    pub(super) fn all_after<D: Direction>(
        &self,
        needle: &str,
        haystack: &str,
        found: &Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> {
        let window: usize = D::index(haystack.len(), found.start, needle.len());
        let mut searcher: Searcher = Searcher::new(Wanted::Overlapping);
        searcher.restart(&self.input::<D>(needle, haystack), window + 1);
        iter::from_fn(move || self.next::<D>(needle, haystack, &mut searcher))
    }

    /// Returns the input for a search in direction `D`.
    #[inline(always)] // Inlining keeps the input in registers.
    fn input<'h, 'n, D: Direction>(
        &'n self,
        needle: &'n str,
        haystack: &'h str,
    ) -> Slices<'h, 'n, u8, E> {
        let plan: Option<&Plan> =
            if D::BACKWARD { self.backward.as_ref() } else { Some(&self.forward) };
        Slices {
            haystack: haystack.as_bytes(),
            needle: needle.as_bytes(),
            relation: &self.relation,
            plan,
        }
    }
}
