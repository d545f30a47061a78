//! Divides the needles that pass through a node among its children: one child for each next symbol.
//!
//! Sorting the needles by the key of that symbol does most of the work. A byte is its own key, so
//! bytes need nothing more. For other symbols the key is the digest, which several may share.

use super::Trie;
use super::needles::Needles;

/// A key in the high half, and a needle in the low half. Entries thus sort by key, and then as listed.
///
/// The build stores a symbol's key plus one, and 0 for a needle that ends at the node, so those come first.
pub(super) type Entry = u64;

#[inline]
pub(super) fn entry_of(key: u32, needle: usize) -> Entry {
    Entry::from(key) << u32::BITS | needle as Entry
}

#[inline]
pub(super) fn key_of(entry: Entry) -> u32 {
    (entry >> u32::BITS) as u32
}

#[inline]
pub(super) fn needle_of(entry: Entry) -> usize {
    entry as u32 as usize
}

/// Cuts off the start of the sorted `entries` that has one key, and returns it unless none are left.
#[inline]
pub(super) fn take_first_key<'a>(entries: &mut &'a mut [Entry]) -> Option<&'a mut [Entry]> {
    let (&first, rest) = entries.split_first()?;
    let more = rest.iter().take_while(|&&entry| key_of(entry) == key_of(first)).count();
    entries.split_off_mut(..1 + more)
}

impl Trie {
    /// Reorders `entries`, which all have one key, so that needles with the same symbol at `depth` are
    /// neighbours. Calls `add_child` with the number of needles for each symbol, from left to right.
    ///
    /// Symbols that have values come out in the order of those, which a lookup needs in order to bisect.
    /// The entries' keys may be overwritten.
    #[inline]
    pub(super) fn group_by_symbol<N: Needles>(
        &self,
        needles: &N,
        depth: usize,
        mut entries: &mut [Entry],
        mut add_child: impl FnMut(usize),
    ) {
        if N::ARE_BYTES || entries.len() == 1 {
            return add_child(entries.len());
        }
        while let Some(&first) = entries.first() {
            let mut agreeing = 1;
            for at in 1..entries.len() {
                if needles.agree(self, [entries[at], first].map(needle_of), depth) {
                    entries.swap(at, agreeing);
                    agreeing += 1;
                }
            }
            // A pass for each symbol is quadratic, so it is only for symbols that cannot be sorted.
            if agreeing < entries.len() && N::have_values() {
                return group_by_value(needles, depth, entries, u128::BITS, &mut add_child);
            }
            add_child(agreeing);
            entries = &mut entries[agreeing..];
        }
    }
}

/// Does the job of [`Trie::group_by_symbol`] by sorting, and gives the children in the order of their
/// values. The caller must pass entries whose values differ only in their lowest `unsorted_bits`.
///
/// An entry has room for a key of 32 bits, so each round sorts by the next 32 bits of the value.
#[cold]
fn group_by_value(
    needles: &impl Needles,
    depth: usize,
    mut entries: &mut [Entry],
    unsorted_bits: u32,
    add_child: &mut dyn FnMut(usize),
) {
    if unsorted_bits == 0 || entries.len() == 1 {
        return add_child(entries.len());
    }
    let lower_bits = unsorted_bits - u32::BITS;
    for entry in &mut *entries {
        let needle = needle_of(*entry);
        let key = (needles.value(needle, depth) >> lower_bits) as u32;
        *entry = entry_of(key, needle);
    }
    entries.sort_unstable();
    while let Some(part) = take_first_key(&mut entries) {
        group_by_value(needles, depth, part, lower_bits, add_child);
    }
}
