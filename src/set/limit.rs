//! The limit on the size of a set, which lets the trie keep its indices in 32 bits.

/// The maximum number of needles in a set, of symbols in all its needles, and of nodes in its trie.
/// The free nodes that lie between the others count too. The trie uses the top bit of an index to
/// mark the kind of a node, which leaves 31 bits.
const MAX_COUNT: usize = (1 << 31) - 1;

/// Returns `count` as a `u32`, or panics if it is past the limit.
#[inline]
pub(super) fn within_limit(count: usize) -> u32 {
    assert!(count <= MAX_COUNT, "a set is limited to 2^31 - 1 needles, symbols and trie nodes");
    count as u32
}

/// Returns an iterator over `needles` that panics as soon as their number or their symbols are
/// known to be past the limit. `symbols_of` returns the symbols of a needle. Zero-sized symbols do
/// not count.
///
/// A constructor takes all the needles from this iterator before it copies any. A list that is too
/// large is thus refused before the copies and the trie are allocated. Only the list itself, a few
/// pointers for each needle, has to be kept until then, since an iterator can be read just once.
#[expect(clippy::manual_inspect, reason = "after `map`, `collect` still allocates just once")]
pub(crate) fn checked_against_limit<N, T>(
    needles: impl IntoIterator<Item = N>,
    symbols_of: impl Fn(&N) -> &[T],
) -> impl Iterator<Item = N> {
    let needles = needles.into_iter();
    let (min_needle_count, _) = needles.size_hint();
    within_limit(min_needle_count);

    let mut needle_count = 0;
    let mut symbol_count = 0;
    needles.map(move |needle| {
        needle_count += 1;
        if size_of::<T>() > 0 {
            symbol_count += symbols_of(&needle).len();
        }
        within_limit(needle_count.max(symbol_count));
        needle
    })
}
