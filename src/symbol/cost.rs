//! Guesses from a type's layout how expensive its `==` is. A wrong guess costs only time.
//!
//! Generic code cannot see how `==` is implemented, but it can see sizes. A type's *spare values*
//! are the bit patterns that it never uses. `Option<T>` stores `None` in a spare value if `T` has
//! one, so the sizes of `Option<T>` and `Option<Option<T>>` tell whether `T` has none, one or
//! several.
//!
//! Rust does not promise these layouts, so a test shows when a new compiler changes a guess.
//!
//! | type, on a 64-bit target | clue | cost |
//! | --- | --- | --- |
//! | `struct Id(u32)` | small, with no spare value | `Flat` |
//! | `enum Base { A, C, G, T }` | a single byte | `Flat` |
//! | `struct Letter(char)` | several bytes, with spare values | `Branching` |
//! | `enum Token { Word(u32), End }` | an enum that is larger than its alignment | `Tagged` |
//! | `&u8` | exactly one spare value, and aligned like a pointer | `High` |
//! | `[u64; 3]`, `String` | large, or needs to be dropped | `High` |

use core::mem::{Discriminant, needs_drop};

/// The size in bytes above which comparing a symbol is assumed to take several branches.
const MAX_CHEAP_SIZE: usize = 8;

/// How expensive it is to compare two symbols, which decides how a haystack of them is scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// A few instructions with no branch, which the compiler can vectorize.
    Flat,
    /// A few instructions that may branch, as for a struct with a `char` or a `bool`.
    Branching,
    /// A branch on the variant, as for an enum with fields.
    Tagged,
    /// Several branches, a call or a cache miss, as for a struct of several
    /// fields or a `&str`.
    High,
}

impl Cost {
    /// Returns the guess for the `==` of `T`.
    pub(crate) const fn of<T>() -> Self {
        let size = size_of::<T>();
        let has_spare_value = size_of::<Option<T>>() == size;
        let has_just_one_spare_value = has_spare_value && size_of::<Option<Option<T>>>() > size;
        // A reference has one spare value, which is null. An enum's tag usually has many.
        let may_be_pointer = has_just_one_spare_value && align_of::<T>() == align_of::<&u8>();
        // The discriminant is an `isize` for an enum with no `repr`, and one byte for other kinds
        // of type.
        let is_enum = size_of::<Discriminant<T>>() > 1;
        // An enum without fields is only its tag, whose size equals its alignment.
        let is_enum_with_fields = is_enum && size > align_of::<T>();

        if is_enum_with_fields && !has_just_one_spare_value {
            Self::Tagged
        } else if size > MAX_CHEAP_SIZE || may_be_pointer || needs_drop::<T>() {
            Self::High
        } else if has_spare_value && size > 1 {
            Self::Branching
        } else {
            Self::Flat
        }
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
#[allow(dead_code, reason = "only the layouts of the types matter")]
mod tests {
    use super::Cost;

    struct Id(u32);
    struct Letter(char);
    enum Base {
        A,
        C,
    }
    enum Token {
        Word(u32),
        End,
    }

    #[test]
    fn the_guesses_are_those_of_the_table() {
        assert_eq!([Cost::of::<Id>(), Cost::of::<Base>(), Cost::of::<f64>()], [Cost::Flat; 3]);
        assert_eq!([Cost::of::<Letter>(), Cost::of::<Option<char>>()], [Cost::Branching; 2]);
        assert_eq!(Cost::of::<Token>(), Cost::Tagged);
        assert_eq!(
            [Cost::of::<&u8>(), Cost::of::<[u64; 3]>(), Cost::of::<String>()],
            [Cost::High; 3]
        );
    }
}
