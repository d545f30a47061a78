//! The relation that ignores the case of ASCII letters.
//!
//! The two cases of a letter differ in just one bit, [`CASE_BIT`]. Other pairs of symbols differ in that
//! bit too, so the relation may ignore the bit only in a letter:
//!
//! ```text
//! A   0100 0001        @   0100 0000
//! a   0110 0001        `   0110 0000
//!     the same             not the same
//! ```

use super::cost::Cost;
use super::relation::{Kind, Relation};

/// The bit by which an ASCII letter differs from its other case. It is set in lower case.
pub(crate) const CASE_BIT: u8 = 0x20;

/// Returns [`CASE_BIT`] for an ASCII letter, and 0 for any other symbol.
#[inline]
pub(crate) fn case_bit(symbol: impl TryInto<u8>) -> u8 {
    if symbol.try_into().is_ok_and(|byte: u8| byte.is_ascii_alphabetic()) { CASE_BIT } else { 0 }
}

/// Treats A-Z as equal to a-z, and compares all other symbols exactly. This is the `E` of
/// [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IgnoreAsciiCase;

/// The symbol types that [`IgnoreAsciiCase`] applies to: `u8`, `u16` and `char`. The trait is sealed.
pub trait TextUnit: Code {}

/// A symbol that converts to its character code. The crate does not export this trait, which seals
/// [`TextUnit`].
pub trait Code: Copy + Into<u32> {}

impl Code for u8 {}
impl Code for u16 {}
impl Code for char {}
impl TextUnit for u8 {}
impl TextUnit for u16 {}
impl TextUnit for char {}

impl<T: TextUnit> Relation<T> for IgnoreAsciiCase {
    const KIND: Kind = Kind::AsciiCase;
    const COST: Cost = Cost::Flat;

    #[inline]
    fn same(&self, &a: &T, &b: &T) -> bool {
        let a: u32 = a.into();
        let b: u32 = b.into();
        // Testing `b` alone is enough: a symbol that differs from a letter only in case is a letter too.
        let significant_bits: u32 = !u32::from(case_bit(b));
        (a ^ b) & significant_bits == 0
    }

    #[inline]
    fn has_values() -> bool {
        true
    }

    /// Returns the symbol's code, with a letter in lower case.
    #[inline]
    fn value(&self, &symbol: &T) -> u128 {
        let code: u32 = symbol.into();
        (code | u32::from(case_bit(code))).into()
    }
}
