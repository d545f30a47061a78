//! Stores a list of strings in two allocations, however many strings there are.
//!
//! ```text
//! strings   "he", "", "his"
//! joined    "hehis"
//! ends      [2, 2, 5]
//! ```

use alloc::string::String;
use alloc::vec::Vec;

use crate::set::limit::checked_against_limit;

/// A list of strings that are stored end to end.
pub(super) struct StringList {
    /// All the strings, with nothing between them.
    joined: String,
    /// For each string, the offset in `joined` at which it ends.
    ends: Vec<usize>,
}

impl StringList {
    /// Copies a caller's needles. If they are too many or too long, it panics before it copies any.
    pub(super) fn of_needles<N: AsRef<str>>(needles: impl IntoIterator<Item = N>) -> Self {
        let needles: Vec<N> =
            checked_against_limit(needles, |needle: &N| needle.as_ref().as_bytes()).collect();
        let total_len: usize = needles.iter().map(|needle: &N| needle.as_ref().len()).sum();
        Self::join(needles, total_len)
    }

    /// Copies `strings`. If they have at most `capacity` bytes in all, their buffer never has to
    /// grow.
    pub(super) fn join<S: AsRef<str>>(
        strings: impl IntoIterator<Item = S>,
        capacity: usize,
    ) -> Self {
        let mut joined: String = String::with_capacity(capacity);
        let append = |string: S| {
            joined.push_str(string.as_ref());
            joined.len()
        };
        let ends: Vec<usize> = strings.into_iter().map(append).collect();
        Self { joined, ends }
    }

    /// Returns all the strings as one.
    #[inline]
    pub(super) fn joined(&self) -> &str {
        &self.joined
    }

    /// Returns the string at `index`, or `None` if the list is shorter.
    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&str> {
        (index < self.ends.len()).then(|| self.at(index))
    }

    /// Returns the strings, in order.
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|index: usize| self.at(index))
    }

    /// Returns the string at `index`, which must be in the list.
    #[inline]
    fn at(&self, index: usize) -> &str {
        let start: usize = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.joined[start..self.ends[index]]
    }
}
