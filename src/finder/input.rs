//! What a search sees of its haystack and its needle.
//!
//! A search tests symbols of the haystack against symbols of the needle, and compares the needle
//! with itself to factorize it. The trait [`Input`] offers no more than that, so one search serves
//! two [`Slices`] of the same type as well as a [haystack of another type](super::by_key).
//!
//! A window has two numbers. Its *start* is the index of its first symbol. The search itself counts
//! *steps*, which are symbols in the [direction](Direction) of reading. It numbers a window by the
//! steps that lead to it, and a variable named `window` holds such a number. For a needle of three
//! symbols in `abcde`:
//!
//! ```text
//!              start   window, forward   window, backward
//! a b c . .    0       0                 2
//! . b c d .    1       1                 1
//! . . c d e    2       2                 0
//! ```
//!
//! The small methods are `#[inline(always)]`, so that the input stays in registers and a debug
//! build does not pay for a call.

use core::fmt;
use core::mem::discriminant;
use core::ops::Range;

use crate::factorization::Factorization;
use crate::symbol::rarity::RareBytes;
use crate::symbol::{self, Cost, Direction, Equivalence, Exact};

/// A haystack that lives for `'h`, a needle, and the tests by which their symbols compare.
pub(crate) trait Input<'h>: Copy {
    /// The type of the haystack's symbols.
    type HaystackSymbol: 'h;
    /// The type of the needle's symbols.
    type NeedleSymbol;
    /// The relation by which the needle's symbols compare with each other.
    type Relation: Equivalence<Self::NeedleSymbol>;

    /// How expensive it is to test one symbol of the haystack.
    const COST: Cost;

    /// Whether [`bytes`](Self::bytes) may return `Some`. Testing this constant first keeps the
    /// compiler from instantiating kernels for an input that cannot use them.
    const MAY_HAVE_BYTES: bool;

    fn haystack(&self) -> &'h [Self::HaystackSymbol];

    fn needle(&self) -> &[Self::NeedleSymbol];

    fn relation(&self) -> &Self::Relation;

    /// Returns what a finder has computed from the needle, or `None` if the needle was not
    /// prepared.
    fn plan(&self) -> Option<&Plan>;

    /// Returns the bytes of the haystack and the bytes of the needle, if kernels can search them.
    fn bytes(&self) -> Option<(&[u8], &[u8])>;

    /// Returns whether every window is known to match, with no comparison.
    fn is_trivial(&self) -> bool;

    /// Returns a test of whether a symbol of the haystack equals the needle's symbol at `index`.
    fn test_for(&self, index: usize) -> impl Fn(&'h Self::HaystackSymbol) -> bool;

    /// Returns a test of whether a symbol of the haystack may be of the same enum variant as the
    /// needle's symbol at `index`. The answer decides only the order of comparisons, so an input
    /// that cannot tell says yes.
    #[inline(always)]
    fn variant_test_for(&self, _index: usize) -> impl Fn(&'h Self::HaystackSymbol) -> bool {
        |_| true
    }

    /// Returns the number of steps for which `text`, a part of the haystack, agrees with
    /// `expected`, a part of the needle.
    ///
    /// The caller must pass parts of the same length.
    fn agreement<D: Direction>(
        &self,
        text: &'h [Self::HaystackSymbol],
        expected: &[Self::NeedleSymbol],
    ) -> usize;

    /// Returns the first of `steps` at which `window` differs from the needle, or else the end of
    /// `steps`.
    #[inline]
    fn first_mismatch<D: Direction>(&self, window: usize, steps: Range<usize>) -> usize {
        let len = steps.end - steps.start;
        let text = D::span(self.haystack(), window + steps.start, len);
        steps.start + self.agreement::<D>(text, D::span(self.needle(), steps.start, len))
    }

    /// Returns the number of windows.
    ///
    /// The caller must guarantee that the needle fits in the haystack, and is not empty.
    #[inline(always)]
    fn windows(&self) -> usize {
        self.haystack().len() - self.needle().len() + 1
    }

    /// Returns the number of windows that follow `window`, or `None` if that window does not fit in
    /// the haystack.
    #[inline(always)]
    fn windows_after(&self, window: usize) -> Option<usize> {
        self.haystack().len().checked_sub(self.needle().len())?.checked_sub(window)
    }

    /// Returns the start of `window`, which must fit in the haystack.
    #[inline(always)]
    fn start<D: Direction>(&self, window: usize) -> usize {
        D::index(self.haystack().len(), window, self.needle().len())
    }
}

/// What a finder computes from its needle in advance, for one relation and one direction.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// The cut and the period that two-way search needs, counted in the direction of reading.
    pub(crate) factorization: Factorization,
    /// The probes with which the prefilter starts. They are all 0, and unused, unless kernels can
    /// search for the needle.
    pub(crate) rare: RareBytes,
}

impl Plan {
    /// Prepares `needle` for searches in direction `D`.
    #[inline]
    pub(crate) fn new<D: Direction, T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let rare = match symbol::bytes::<T, E>(needle) {
            Some(bytes) => RareBytes::new(bytes, size_of::<T>()),
            None => RareBytes::default(),
        };
        Self { factorization: Factorization::of::<D, T>(needle, |a, b| relation.same(a, b)), rare }
    }
}

/// The usual [`Input`]: a haystack and a needle of the same type, and their relation.
pub(crate) struct Slices<'h, 'n, T, E> {
    pub(crate) haystack: &'h [T],
    pub(crate) needle: &'n [T],
    pub(crate) relation: &'n E,
    pub(crate) plan: Option<&'n Plan>,
}

impl<'h, 'n, T> Slices<'h, 'n, T, Exact> {
    /// Returns an input that compares symbols with `==`, and that has no plan for its needle.
    #[inline(always)]
    pub(crate) fn unprepared(haystack: &'h [T], needle: &'n [T]) -> Self {
        Self { haystack, needle, relation: &Exact, plan: None }
    }
}

impl<'h, T, E: Equivalence<T>> Input<'h> for Slices<'h, '_, T, E> {
    type HaystackSymbol = T;
    type NeedleSymbol = T;
    type Relation = E;

    const COST: Cost = E::COST;
    const MAY_HAVE_BYTES: bool = symbol::may_be_primitive::<T, E>();

    #[inline(always)]
    fn haystack(&self) -> &'h [T] {
        self.haystack
    }

    #[inline(always)]
    fn needle(&self) -> &[T] {
        self.needle
    }

    #[inline(always)]
    fn relation(&self) -> &E {
        self.relation
    }

    #[inline(always)]
    fn plan(&self) -> Option<&Plan> {
        self.plan
    }

    #[inline(always)]
    fn bytes(&self) -> Option<(&[u8], &[u8])> {
        match (symbol::bytes::<T, E>(self.haystack), symbol::bytes::<T, E>(self.needle)) {
            (Some(haystack), Some(needle)) => Some((haystack, needle)),
            _ => None,
        }
    }

    /// A zero-sized type has only one value, and its slices can be too long to loop over.
    #[inline(always)]
    fn is_trivial(&self) -> bool {
        size_of::<T>() == 0 || self.needle.is_empty()
    }

    #[inline(always)]
    fn test_for(&self, index: usize) -> impl Fn(&'h T) -> bool {
        let is_same = self.relation.same_as(&self.needle[index]);
        #[inline(always)]
        move |symbol| is_same(symbol)
    }

    #[inline(always)]
    fn variant_test_for(&self, index: usize) -> impl Fn(&'h T) -> bool {
        let variant = discriminant(&self.needle[index]);
        move |symbol| discriminant(symbol) == variant
    }

    #[inline(always)]
    fn agreement<D: Direction>(&self, text: &[T], expected: &[T]) -> usize {
        symbol::agreement::<D, T, E>(self.relation, text, expected)
    }
}

impl<T: fmt::Debug, E: fmt::Debug> Slices<'_, '_, T, E> {
    /// Starts the `Debug` output of the public type `name`, with the needle and the relation as its
    /// first fields. The caller may add more fields, and must finish the output.
    pub(crate) fn describe<'a, 'f>(
        self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needle", &self.needle).field("equivalence", self.relation);
        output
    }
}

// Deriving `Copy` and `Clone` would require them of `T` and `E`, to which the input only refers.
impl<T, E> Copy for Slices<'_, '_, T, E> {}

impl<T, E> Clone for Slices<'_, '_, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}
