//! Searches for one needle in input that arrives in chunks.
//!
//! A match may cross the edge between two chunks, yet a stream keeps no input. The input that may
//! still become a match is always a prefix of the needle, so the stream remembers only its length,
//! `pending`. Here the needle is `STOP`:
//!
//! ```text
//! offset in the stream    0 1 2 3   4 5   6 7 8 9
//! chunks                | g o . S | T O | P , . S |
//! partial matches               S   T O   P     S
//! pending after a chunk           1     3         1
//! ```
//!
//! The third chunk starts with `pending` at 3, so its first symbol is compared with `needle[3]`.
//! That completes the match, which ends at offset 7 and is reported as 7 - 4 = 3. Had the symbol
//! differed, the needle's [borders](crate::engine::BorderTable) would have given the next shorter
//! partial match.
//!
//! | file | job |
//! | --- | --- |
//! | [`finder`] | the public [`StreamFinder`] |
//! | [`progress`] | the state of a stream |
//! | [`chunk`] | the search of one chunk |
//! | [`borders`] | the next partial match to try, at the edges of a chunk |
//! | [`matches`](mod@matches) | the iterator that `push` returns, which drives that search |
//! | [`symbols`] | the iterator that `push_iter` returns, which needs only the borders |
//! | `first_match` | the search of a chunk up to its first match, for `read_until` |

mod borders;
mod chunk;
mod finder;
#[cfg(feature = "std")]
mod first_match;
mod matches;
mod progress;
mod symbols;

pub use finder::StreamFinder;
pub use matches::StreamMatches;
#[cfg(feature = "std")]
pub(crate) use progress::Progress;
pub use symbols::IterMatches;
