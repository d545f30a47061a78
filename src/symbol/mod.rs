//! What searches know about symbols: how they compare, which way they are read, which bytes are
//! rare, and where words end.
//!
//! A *symbol* is an item of a slice. The code above this folder is generic over its type `T`, a
//! relation `E: Equivalence<T>` and often a direction `D: Direction`. All that it asks about those
//! types is known at compile time, so each search is compiled with only the code that its types
//! need.
//!
//! | module | contents |
//! | --- | --- |
//! | [`equivalence`] | the relations by which symbols compare |
//! | [`cost`] | a guess at how expensive a type's `==` is |
//! | [`direction`] | reading forward or backward with the same code |
//! | [`compare`] | how far two slices agree |
//! | [`rarity`] | which bytes of a needle make good probes |
//! | [`hash`] | symbols as numbers, and their hashes, for the lookups of a set |
//! | [`utf8`] | the lengths and the bits of characters |
//! | [`word_chars`] | where a whole word may start and end |

mod compare;
mod cost;
mod direction;
mod equivalence;
mod hash;
pub(crate) mod rarity;
pub(crate) mod utf8;
mod word_chars;

pub use equivalence::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};

pub(crate) use compare::{FLAT_GROUP, agreement};
pub(crate) use cost::Cost;
pub(crate) use direction::{Backward, Direction, Forward};
pub(crate) use equivalence::{
    CASE_BIT, Kind, Relation, byte_match_is_exact, bytes, case_bit, may_be_primitive,
};
pub(crate) use hash::{HASH_BITS, MIXERS, hash_of};
#[cfg(feature = "words")]
pub(crate) use word_chars::is_unicode_word_char;
pub(crate) use word_chars::{COMPLETE, PARTIAL, WordChars};
