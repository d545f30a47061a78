//! The search for one needle in a slice.
//!
//! A *window* is a part of the haystack that is as long as the needle. The [`prefilter`] rules out
//! most windows with cheap tests, and the [two-way matcher](crate::two_way) compares the others
//! with the needle, in linear time. A *short* needle, of up to 64 bytes of primitives or 8 other
//! symbols, is mostly compared by the prefilter itself. A search starts with a quick scan, and goes
//! on as a *long search* if that is not enough, whatever the needle's length. This is the way of
//! `Finder::find_iter`:
//!
//! ```text
//! next ─► Searcher ─► quick scan ─────────────► no match, or a match of a short needle
//!                         │ cannot decide, or matches are many
//!                         ▼
//! long search           batch ─► queue ─┬─► short needle: matches
//!                         ▲             └─► other needles: candidates ─► two-way matcher
//!                         └───────────── failed candidates give later batches better probes
//! ```
//!
//! For a long needle of primitives, the *q-gram filter* fills the queue in place of batches, and
//! skips most of the haystack. Where the haystack is periodic, a long search also follows *runs* of
//! matches. [`vector`](crate::vector) defines the terms *primitive*, *kernel*, *lane* and *block*.
//!
//! A comment that names a *row* or a *case* means a benchmark of the scoreboard, in
//! `benches/scoreboard`. It says what the code would lose there without the path that it explains.
//!
//! | module | job |
//! | --- | --- |
//! | [`prepared`] | [`Finder`] and [`FinderRev`], which factorize their needle in advance |
//! | [`one_call`] | the free functions, which do not |
//! | [`by_key`] | the free functions for a haystack of another type |
//! | [`iter`] | the iterators over matches |
//! | [`split`], [`gaps`] | the parts between matches |
//! | [`input`] | what a search sees of its haystack and its needle |
//! | [`search`] | goes from match to match: first by quick scans, then by a long search |
//! | [`prefilter`] | chooses the strategy for the symbols, and finds the candidates |

mod by_key;
pub(crate) mod gaps;
mod input;
mod iter;
mod one_call;
pub(crate) mod prefilter;
mod prepared;
mod search;
mod split;

pub use by_key::{FindIterByKey, find_by_key, find_iter_by_key, rfind_by_key};
pub use iter::{FindIter, FindOverlappingIter, IntoFindIter, RFindIter};
pub use one_call::{
    SliceSearch, contains, find, find_iter, find_overlapping_iter, rfind, rfind_iter,
};
pub use prepared::{Finder, FinderRev};
pub use split::{Split, SplitN};

pub(crate) use input::{Input, Plan, Slices};
pub(crate) use prefilter::Wanted;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub(crate) use prepared::Shared;
pub(crate) use prepared::{Needle, Prepared};
pub(crate) use search::{Searcher, first_match};
