//! Goes from one match of a single needle to the next, in linear time.
//!
//! The [scan](crate::scan) proposes candidates, and this module verifies them and decides where the
//! search goes on. Positions count *steps* from where reading starts, and a
//! [`Direction`](crate::symbol::Direction) turns steps into indices.
//!
//! | file | job |
//! | --- | --- |
//! | [`first`](mod@first) | finds the first match, with no state unless the search turns out long |
//! | [`cursor`] | keeps the place of an iterator, and picks the quick scan or a long search for each step |
//! | [`long_search`] | alternates between the stateful scan and the verifier |
//! | [`verifier`] | compares a candidate with the needle: naively at first, and by [two-way](crate::two_way) search once that pays |
//! | [`prepared`] | holds a needle with all that is worked out from it in advance |
//! | [`borders`] | follows partial matches, for streams and for text in any case |

mod borders;
mod cursor;
mod first;
mod long_search;
mod prepared;
mod verifier;

pub(crate) use borders::{BorderTable, step_by_borders};
pub(crate) use cursor::Cursor;
pub(crate) use first::first;
pub(crate) use prepared::Prepared;
pub(crate) use verifier::first_mismatch;
