//! Finds a slice inside a slice in linear time, for any type that has `==`.
//!
//! ```
//! #[derive(PartialEq)] // No Eq, Ord, Hash or Clone.
//! enum Step { Forward(f32), Turn }
//! use Step::{Forward, Turn};
//!
//! let path = [Forward(1.0), Turn, Forward(0.5), Turn];
//! assert_eq!(eqfind::find(&path, &[Turn, Forward(0.5)]), Some(1));
//! ```
//!
//! The crate also searches text ignoring case, and for many needles at once.
//!
//! ```
//! use eqfind::{FinderSet, TextFinder};
//!
//! let finder = TextFinder::ignore_case("глава");
//! assert!(finder.find_iter("ГЛАВА 1, глава 2").eq([0..10, 14..24]));
//!
//! let line_ends = FinderSet::new(["\n", "\r\n"]);
//! assert!(line_ends.split(b"a\r\nb\nc").eq([b"a", b"b", b"c"]));
//! ```
//!
//! # Two factorizations, with `==` alone
//!
//! `windows(needle.len()).position(..)` compares the needle again at each position, so it takes
//! quadratic time on repetitive input. The two-way search of Crochemore and Perrin takes linear
//! time. It cuts the needle at a *critical point* and starts comparing there, so it can skip ahead
//! after a mismatch without a table.
//!
//! ```text
//! needle           a   b   b | a   a   b   b   a     It repeats every 4 symbols: its period is 4.
//! local period   1   3   1   4   1   4   1   3
//!                            ^ A cut is critical if its local period is also 4.
//! ```
//!
//! The *local period* of a cut is the length of the shortest sequence that appears both just before
//! and just after the cut. The sequence may extend past the needle's ends, as in `(a)abb|aabb`.
//!
//! The usual way to find a critical point picks the suffix that sorts last, which needs `Ord`.
//! eqfind has two ways that need only `==`, and both take linear time.
//!
//! - [`factorize`] is Algorithm 2 of D. Kosolobov's [*Finding the Leftmost Critical Factorization
//!   on Unordered Alphabet*](https://arxiv.org/abs/1509.01018). It finds the leftmost critical
//!   point with few comparisons, and takes memory in proportion to the needle. A [`Finder`] uses it
//!   to prepare a needle once.
//! - [`any_critical_point`] takes constant space, which that paper leaves as an open question. It
//!   marks where the needle has one well-chosen symbol. Marks have an order, so the usual way works
//!   on them, and the cut that it finds is critical for the needle too. This is why [`find`] needs
//!   no heap on primitives and small symbols. The proof, in `docs/algorithm.md`, is not peer
//!   reviewed, and Galil and Seiferas already search in constant space by another algorithm.
//!
//! ```
//! let factorization = eqfind::factorize(b"abbaabba");
//! assert_eq!((factorization.critical_point(), factorization.period()), (3, 4)); // abb|aabba
//! assert_eq!((eqfind::any_critical_point(b"abbaabba"), eqfind::period(b"abbaabba")), (3, 4));
//! ```
//!
//! # Symbols and primitives
//!
//! A search looks for a *needle* in a *haystack*. Both are slices, and their items are *symbols*:
//! bytes, token ids, words or values of your own type. `n` is the haystack's length and `m` the
//! needle's. Offsets start at 0 and count symbols, or bytes in a `str`. Where [`str`] defines an
//! answer, this crate gives the same answer. So the empty needle matches at every offset in
//! `0..=n`, or at every character boundary of a `str`. In a set, the empty needle never matches.
//!
//! A search for one needle needs only `T: PartialEq`, and its answers are those of `==` on slices:
//! 0.0 matches -0.0, and a symbol that is not equal to itself, such as NaN, matches nothing. Only a
//! zero-sized symbol is always taken to equal itself. Sets need `T: Eq`.
//!
//! The *primitives* are the symbol types whose `==` the crate knows to compare their bytes: the
//! integers, `char`, `bool`, `NonZero` of `u8` to `u64` and `usize`, and byte arrays of length 2,
//! 4, 8 and 16. The crate scans primitives with vector instructions, even when it is called from
//! generic code, and a set can hash them. Without the feature `simd`, no type is a primitive.
//!
//! # What to use
//!
//! | to | use |
//! | --- | --- |
//! | find a sequence's critical point and its periods | [`factorize`], [`factorize_by`], [`local_period`] |
//! | the same in constant space | [`any_critical_point`], [`period`] |
//! | join slices that overlap, or match as much of a needle as there is | [`overlap`], [`find_longest_prefix`], [`rfind_longest_suffix`] |
//! | search once | [`find`], [`rfind`], [`contains`], or the methods of [`SliceSearch`] |
//! | visit the matches | [`find_iter`], [`rfind_iter`], [`find_overlapping_iter`] |
//! | search a haystack of another type than the needle | [`find_by_key`], [`rfind_by_key`], [`find_iter_by_key`] |
//! | search many haystacks, split or replace | [`Finder`], and [`FinderRev`] from the right |
//! | decide what is equal | [`Finder::by`], [`Finder::by_key`], [`Finder::ignore_ascii_case`] |
//! | search a `str`, also ignoring case in every script | [`TextFinder`] |
//! | match only whole words | `TextFinder::whole_words`, `TextSet::whole_words` (feature `words`), or [`TextSet::whole_words_by`] |
//! | search for several needles | [`FinderSet`], or [`TextSet`] in a `str` |
//! | ask which needle matches at one offset, as a lexer does | [`FinderSet::match_at`], [`TextSet::match_at`] |
//! | give needles priorities, stop at the match that ends first, or mask secrets that overlap | a set with a [`MatchKind`] |
//! | search input that arrives in chunks | [`StreamFinder`] for offsets, [`Splitter`] or [`TextSplitter`] for the text too |
//! | read up to a needle, or rewrite from a reader to a writer | `Finder::read_until`, `FinderSet::replace_stream` (feature `std`) |
//!
//! # Guarantees
//!
//! - Every operation on one needle takes O(n + m) time. That includes a whole iteration and a whole
//!   stream.
//! - For a set of k needles with M symbols in total, building and searching take O((n + M) log k)
//!   time on primitives, even if an adversary chose the needles. On other symbols they take at most
//!   k times as long. Listing overlapping matches also takes one step for each match.
//! - The free functions that search allocate nothing for a needle of primitives, or of other
//!   symbols of up to 8 bytes. Larger symbols cost more to compare, so past 64 of them a search may
//!   run [`factorize`].
//! - Preparing a [`Finder`] or its stream takes O(m) memory, none of it on the heap for up to 64
//!   symbols. The searches of a `Finder` or a [`TextFinder`] allocate nothing except the result of
//!   `replace`.
//! - If `==`, or a function given in its place, is not symmetric and transitive, the offsets are
//!   unspecified. They are still in range, and the call returns without a panic.
//! - If a function of yours panics and you catch the panic, no false match follows. Matches may be
//!   lost: an iterator over a slice or a `str` skips the rest of it, and a stream or a splitter
//!   forgets its pending input. A splitter then hands out the rest of a lost match as text.
//!
//! # Features
//!
//! `simd` is on by default. With it, the crate recognizes primitives and scans them with the
//! processor's best vector instructions, or else one `u64` at a time. Without `simd`, the
//! crate forbids unsafe code.
//!
//! `std` is on by default, and adds `read_until` and `replace_stream`. Without `std`, the crate is
//! `no_std` and uses `alloc`.
//!
//! `words` is on by default, and adds `whole_words`, which takes Unicode's word characters from the
//! crate unicode-ident. With neither `simd` nor `words`, the crate has no dependencies.
//!
//! # With no allocator
//!
//! Built without `std` and with `--cfg eqfind_without_alloc`, the crate does not link `alloc`. It
//! then has the free functions, [`Finder`], [`FinderRev`], [`StreamFinder`] and [`SliceSearch`],
//! for needles of any length. It lacks sets, text, `local_period`, `into_owned`, `replace` and
//! `replace_slice`. With `std`, the `cfg` has no effect. It is not a feature, because programs that
//! turn the default features off rely on `alloc`.
//!
//! Past 64 symbols, a [`Factorization`] there has the exact period, but its critical point need not
//! be the leftmost. A stream is still linear, but a partial match of more than 64 symbols is slow
//! to fail.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]
#![warn(missing_docs)]
#![cfg_attr(
    all(eqfind_without_alloc, not(feature = "std")),
    allow(dead_code, unused_imports, reason = "sets and text leave their helpers behind")
)]

#[cfg(target_pointer_width = "16")]
compile_error!("eqfind needs pointers of 32 bits or more");

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
extern crate alloc;
// The unit tests share `tests/support` with the integration tests, which call this crate `eqfind`.
#[cfg(test)]
extern crate self as eqfind;
#[cfg(any(feature = "std", fuzzing))]
extern crate std;

// The modules are listed from the bottom up, and each uses only those before it. The blank lines
// stop rustfmt from sorting the list. Rustdoc lists a type's methods in this order too.
mod instrument;
mod two_way;
mod vector;

mod symbol;

mod factorization;

mod finder;

mod partial;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
mod set;
mod stream;

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
mod text;

#[cfg(test)]
mod tests;

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub use factorization::local_period;
pub use factorization::{Factorization, any_critical_point, factorize, factorize_by};
pub use finder::{
    FindIter, FindIterByKey, FindOverlappingIter, Finder, FinderRev, IntoFindIter, RFindIter,
    SliceSearch, Split, SplitN, contains, find, find_by_key, find_iter, find_iter_by_key,
    find_overlapping_iter, rfind, rfind_by_key, rfind_iter,
};
pub use partial::{find_longest_prefix, overlap, period, rfind_longest_suffix};
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub use set::{
    FinderSet, Match, MatchKind, Piece, Pieces, SetMatches, SetMatchesAt, SetSplit, Splitter,
};
pub use stream::{IterMatches, StreamFinder, StreamMatches};
pub use symbol::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub use text::{
    TextFinder, TextMatches, TextPiece, TextPieces, TextSet, TextSetMatches, TextSetMatchesAt,
    TextSetSplit, TextSplit, TextSplitter,
};

/// Whether the crate links `alloc`. The `cfg` attributes that mention `eqfind_without_alloc` ask
/// the same.
const HAS_ALLOCATOR: bool = cfg!(any(feature = "std", not(eqfind_without_alloc)));

/// Lets a fuzz target choose the instruction set. This function exists only in a fuzzer's build,
/// and is not part of the public interface.
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn choose_instruction_set(choice: u8) {
    vector::choose_instruction_set(choice);
}

/// Makes the code blocks of the README and of the guide run as doctests.
#[cfg(all(doctest, feature = "std", feature = "words"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/guide.md")]
struct Manual;
