//! Guesses from a type's layout how expensive its `==` is. A wrong guess costs only time.
//!
//! Generic code cannot see how `==` is implemented, but it can see sizes. A type's *spare values*
//! are the bit patterns that it never uses. `Option<T>` stores `None` in a spare value if `T` has
//! one, so the sizes of `Option<T>` and `Option<Option<T>>` tell whether `T` has none, one or
//! several.
//!
//! | type, on a 64-bit target | clue | cost |
//! | --- | --- | --- |
//! | `struct Id(u32)` | small, with no spare value | `Flat` |
//! | `enum Base { A, C, G, T }` | a single byte | `Flat` |
//! | `struct Letter(char)`, `enum Token { Word(u32), End }` | several bytes, with spare values | `Branching` |
//! | `&u8` | exactly one spare value, and aligned like a pointer | `High` |
//! | `[u64; 3]`, `String` | large, or needs to be dropped | `High` |

/// The size in bytes above which comparing a symbol is assumed to take several branches.
const MAX_CHEAP_SIZE: usize = 8;

/// How expensive it is to compare two symbols, which decides how a haystack of them is scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// A few instructions with no branch, which the compiler can vectorize.
    Flat,
    /// A few instructions that may branch, as for a struct with a `char`, or a small enum with
    /// fields.
    Branching,
    /// Several branches, a call or a cache miss, as for a struct of several words or a `&str`.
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

        if size > MAX_CHEAP_SIZE || may_be_pointer || core::mem::needs_drop::<T>() {
            Self::High
        } else if has_spare_value && size > 1 {
            Self::Branching
        } else {
            Self::Flat
        }
    }
}
