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
//! | [`verifier`] | compares a candidate with the needle, and factorizes the needle once that pays |
//! | [`two_way`] | compares a candidate with a factorized needle, and says how far to shift |
//! | [`prepared`] | holds a needle with all that is worked out from it in advance |
//! | [`borders`] | follows partial matches, for streams and for text in any case |

mod borders;
mod cursor;
mod first;
mod long_search;
mod prepared;
mod two_way;
mod verifier;

pub(crate) use borders::{Borders, Partial};
pub(crate) use cursor::Cursor;
pub(crate) use first::first;
pub(crate) use prepared::Prepared;
