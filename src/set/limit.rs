//! The limit on the size of a set, which lets the trie keep its indices in 32 bits.

/// The most needles that a set may have, the most symbols in all, and the most nodes in its trie. The
/// free nodes that lie between the others count too.
const LIMIT: usize = (1 << 31) - 1;

/// Returns `count`, or panics if it is past the limit.
#[inline]
pub(super) fn within_limit(count: usize) -> u32 {
    assert!(count <= LIMIT, "a set is limited to 2^31 - 1 needles, symbols and trie nodes");
    count as u32
}

/// Passes `needles` on, and panics as soon as their number or their symbols are known to be past the
/// limit. `symbols_of` gives the symbols of a needle, of which zero-sized ones do not count.
///
/// A constructor takes all the needles from here before it copies any. A list that is too large is thus
/// refused before the copies and the trie are allocated. Only the list itself, a few words for each
/// needle, has to be kept until then, since an iterator can be read just once.
#[expect(clippy::manual_inspect, reason = "after `map`, `collect` still allocates just once")]
pub(crate) fn checked_against_limit<N, T>(
    needles: impl IntoIterator<Item = N>,
    symbols_of: impl Fn(&N) -> &[T],
) -> impl Iterator<Item = N> {
    let needles = needles.into_iter();
    within_limit(needles.size_hint().0);
    let (mut count, mut symbols): (usize, usize) = (0, 0);
    needles.map(move |needle: N| {
        count += 1;
        if size_of::<T>() > 0 {
            symbols += symbols_of(&needle).len();
        }
        within_limit(count.max(symbols));
        needle
    })
}
