//! Separates needles whose next symbols differ but have the same key.
//!
//! A fork has one child for each next symbol, and [sorting](super::split) its needles by the
//! [key](Needles::key) of that symbol does most of the work. A byte is its own key, so bytes need
//! nothing more. For other symbols the key is a hash, which several symbols may share. Symbols that
//! have only `==` all share the hash 0.

use super::Trie;
use super::entry::{Entry, sort_entries, take_first_key};
use super::needles::Needles;

impl Trie {
    /// Reorders `entries` so that needles with the same symbol at `depth` are neighbours. Then
    /// calls `add_child` with the number of needles for each symbol, from left to right.
    ///
    /// Symbols that have [values](Needles::value) come out in the order of their values, which a
    /// lookup needs in order to bisect. The entries' sort keys may be overwritten.
    ///
    /// The caller must pass at least one entry, and the symbols at `depth` must all have one key.
    #[inline]
    pub(super) fn group_by_symbol<N: Needles>(
        &self,
        needles: &N,
        depth: usize,
        mut entries: &mut [Entry],
        mut add_child: impl FnMut(usize),
    ) {
        if N::ARE_BYTES || entries.len() == 1 {
            add_child(entries.len());
            return;
        }
        // Each pass moves the needles that have the first needle's symbol to the front.
        while let Some(&first) = entries.first() {
            let mut agreeing: usize = 1;
            for index in 1..entries.len() {
                if needles.agree(self, [entries[index].needle(), first.needle()], depth) {
                    entries.swap(index, agreeing);
                    agreeing += 1;
                }
            }
            // A pass for each symbol takes quadratic time. So if the first pass finds a second
            // symbol, and the symbols can be sorted, they are sorted instead.
            if agreeing < entries.len() && N::have_values() {
                group_by_value(needles, depth, entries, u128::BITS, &mut add_child);
                return;
            }
            add_child(agreeing);
            entries = &mut entries[agreeing..];
        }
    }
}

/// Groups `entries` by sorting the values of their symbols at `depth`, and calls `add_child` with
/// the size of each group, in the order of the values.
///
/// A value has 128 bits and a sort key has only 32. So each call sorts by the highest 32 bits that
/// are still unsorted, and recurses on the entries that tie.
///
/// The caller must pass entries whose values differ only in their lowest `unsorted_bits`.
#[cold]
fn group_by_value(
    needles: &impl Needles,
    depth: usize,
    mut entries: &mut [Entry],
    unsorted_bits: u32,
    add_child: &mut dyn FnMut(usize),
) {
    if unsorted_bits == 0 || entries.len() == 1 {
        add_child(entries.len());
        return;
    }
    let lower_bits: u32 = unsorted_bits - u32::BITS;
    for entry in &mut *entries {
        let needle: usize = entry.needle();
        let sort_key: u32 = (needles.value(needle, depth) >> lower_bits) as u32;
        *entry = Entry::new(sort_key, needle);
    }
    sort_entries(entries);
    while let Some(tied) = take_first_key(&mut entries) {
        group_by_value(needles, depth, tied, lower_bits, add_child);
    }
}
