//! The search for one needle in a slice.
//!
//! A *window* is a part of the haystack that is as long as the needle. The [`prefilter`] rules out
//! most windows with cheap tests, and the [two-way matcher](crate::two_way) compares the others
//! with the needle, in linear time. This is the way of `Finder::new("that").find_iter(haystack)`:
//!
//! ```text
//! next ─► Searcher ─► quick scan ─────────────────────────────► a match, or none
//!                         │ cannot decide, or matches are many
//!                         ▼
//!                       batch ─► queue ─► short needle ───────► a match
//!                         ▲        │ long needle
//!                         │        ▼
//!                better probes ◄─ two-way matcher ────────────► a match
//! ```
//!
//! | module | job |
//! | --- | --- |
//! | [`prepared`] | [`Finder`] and [`FinderRev`], which factorize their needle in advance |
//! | [`one_call`] | the free functions, which do not |
//! | [`by_key`] | the free functions for a haystack of another type |
//! | [`iter`] | the iterators over matches |
//! | [`split`], [`gaps`] | the parts between matches |
//! | [`input`] | what a search sees of its haystack and its needle |
//! | [`search`] | goes from match to match, and verifies candidates |
//! | [`prefilter`] | chooses the strategy, and finds the candidates |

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
