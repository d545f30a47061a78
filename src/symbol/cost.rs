//! Guesses from a type's layout what its `==` costs. A wrong guess costs only time.

use core::mem::Discriminant;

/// What comparing two symbols takes, and so how a haystack of them is best scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// A few instructions with no branch, which the compiler can vectorize.
    Flat,
    /// A few instructions that may branch, as for a struct with a `char` or a `bool`.
    Branching,
    /// A branch on the variant, as for an enum with fields.
    Tagged,
    /// Several branches, a call or a cache miss, as for a struct of several words or a `&str`.
    High,
}

impl Cost {
    pub(crate) const fn of<T>() -> Self {
        // An enum's tag has spare values for `Option` to use, and a reference has exactly one.
        let size = size_of::<T>();
        let has_spare_value = size_of::<Option<T>>() == size;
        let has_just_one = has_spare_value && size_of::<Option<Option<T>>>() > size;
        let may_point = has_just_one && align_of::<T>() == align_of::<&u8>();
        let is_enum = size_of::<Discriminant<T>>() > 1;
        if is_enum && size > align_of::<T>() && !has_just_one {
            Self::Tagged
        } else if size > 8 || may_point || core::mem::needs_drop::<T>() {
            Self::High
        } else if has_spare_value && size > 1 {
            Self::Branching
        } else {
            Self::Flat
        }
    }
}
