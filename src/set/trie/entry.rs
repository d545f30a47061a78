//! The items that the build sorts: one for each needle that is not empty.
//!
//! An entry packs two numbers into one word, so that sorting compares and moves plain integers:
//!
//! ```text
//! bit  63            32 31             0
//!     |    sort key    |     needle     |
//! ```
//!
//! Entries thus sort by their sort key, and equal sort keys keep the order of the caller's list.
//! The needle of an entry never changes, but each sort sets the sort keys anew.

/// A needle, and the number by which it is to be sorted.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The sort key in the high half, and the needle in the low half.
    bits: u64,
}

impl Entry {
    /// Returns an entry for `needle`, whose index must fit in 32 bits.
    #[inline]
    pub(super) fn new(sort_key: u32, needle: usize) -> Self {
        Self { bits: (u64::from(sort_key) << u32::BITS) | needle as u64 }
    }

    /// Returns the number by which the entry is sorted first.
    #[inline]
    pub(super) fn sort_key(self) -> u32 {
        (self.bits >> u32::BITS) as u32
    }

    /// Returns the index of the needle in the caller's list.
    #[inline]
    pub(super) fn needle(self) -> usize {
        self.bits as u32 as usize
    }
}

/// Sorts `entries` by their sort keys, and then by their needles.
#[inline]
pub(super) fn sort_entries(entries: &mut [Entry]) {
    entries.sort_unstable_by_key(|entry: &Entry| entry.bits);
}

/// Splits off the leading entries that share one sort key, and returns them. Returns `None` if
/// `entries` is empty. The entries must be sorted.
#[inline]
pub(super) fn take_first_key<'a>(entries: &mut &'a mut [Entry]) -> Option<&'a mut [Entry]> {
    let (&first, rest): (&Entry, &[Entry]) = entries.split_first()?;
    let others: usize =
        rest.iter().take_while(|entry: &&Entry| entry.sort_key() == first.sort_key()).count();
    entries.split_off_mut(..1 + others)
}
