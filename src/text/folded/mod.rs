//! Searches for one needle in any case.
//!
//! The [variants](super::case) of a character may differ in length, so windows have no fixed size,
//! and two-way search cannot be used. Instead a [Teddy](spellings) finds the starts at
//! which a spelling of the needle may begin. From each such candidate the [search] reads
//! characters, and follows partial matches by the needle's [borders](crate::stream::BorderTable).
//!
//! The search counts the needle in characters and the haystack in bytes. Here the needle is `oka`:
//!
//! ```text
//! offset in the haystack   0    1    2    3    4    5    6
//! haystack                 | >  | O  | Kelvin sign  | A  |
//! characters matched            0    1              2    3
//! ```
//!
//! The candidate is 1, and the match is `1..6`. The prefilter goes on after the last character that
//! was read, so the search never moves back.

mod search;
mod spellings;

pub(super) use search::Folded;
