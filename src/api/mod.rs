//! The public functions and types that search a slice for one needle, and the methods that search
//! readers.
//!
//! This layer has no search logic of its own. A search puts the haystack, the needle and the
//! relation into a [`Query`](crate::query::Query), and passes that query to the
//! [engine](crate::engine). There are two ways to make a query:
//!
//! - [`finder`] and [`finder_rev`] prepare the needle once, and reuse the result in each search.
//! - [`one_call`] and [`slice_search`] leave the needle unprepared. The engine then factorizes the
//!   needle only if the search needs the factorization.
//!
//! Both ways return the iterators of [`iter`] and [`split`]. With the feature `std`, `read_until`
//! and `replace_stream` add the methods of the same names to the finders, streams and sets of bytes.

pub(crate) mod finder;
pub(crate) mod finder_rev;
pub(crate) mod iter;
pub(crate) mod one_call;
#[cfg(feature = "std")]
mod read_until;
pub(crate) mod slice_search;
pub(crate) mod split;
