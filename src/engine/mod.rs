//! Goes from match to match in linear time: the scan proposes windows, and these files judge them.

mod borders;
mod cursor;
mod prepared;
mod two_way;
mod verifier;

pub(crate) use borders::{Borders, Partial};
pub(crate) use cursor::{Cursor, first};
pub(crate) use prepared::Prepared;
