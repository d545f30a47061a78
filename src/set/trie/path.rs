//! Follows a text down the trie from one start, for as long as it agrees with some needle.
//!
//! A path spells a prefix of some needle, so that needle and a depth describe it. With the needles
//! `he`, `her` and `his`, this path has the needle `his`, the depth 2 and the end 4:
//!
//! ```text
//! index   0 1 2 3 4
//! text    a _ h i t
//! path        h i
//! ```
//!
//! At a fork, the next symbol of the text picks a child. At a compressed edge, the text is compared
//! with the node's representative. The path ends where a symbol differs, where the text ends, or at
//! the end of a leaf. A path that has the whole of an inner edge always moves on to the next node.
//!
//! The time is proportional to the symbols that are added to the path. A search stays linear
//! because the [Z-box](super::z_box) supplies the part of each path that has been read before.
//!
//! Bytes are compared eight at a time. To *fold* is to turn A-Z into a-z. A trie that ignores case
//! has folded needles, so only the text is folded here. The functions that compare and fold are
//! `#[inline(always)]`, because they are part of the inner loop of a set. That also makes each
//! `folds` argument a constant.

use super::{NONE, Node, ROOT, Trie};
use crate::finder::Needle;
use crate::instrument;
use crate::symbol::{CASE_BIT, Equivalence, Forward, agreement};
use crate::vector::U64_BYTES;

/// The value of `folds` that reads A-Z as a-z.
pub(crate) const FOLD_ASCII: bool = true;

/// The value of `folds` that reads each byte as it is.
pub(crate) const KEEP_CASE: bool = false;

/// The number of bits in a byte.
pub(super) const BYTE_BITS: usize = u8::BITS as usize;

/// The longest prefix of a needle that has been found at some start in a text.
///
/// Some paths do not know their node: the results of [`of_match`](Self::of_match) and
/// [`truncated`](Self::truncated), and a path that the [Z-box](super::ZBox::path) finds without
/// reading. Such a path tells which needles match, but it must not be followed further.
#[derive(Clone, Copy)]
pub(crate) struct Path {
    /// The last node on the path. The path may end anywhere within that node's compressed edge.
    pub(super) node: u32,
    /// A needle that begins with the symbols of the path. After the trie has been followed, this is
    /// the representative of the last node.
    pub(crate) needle: u32,
    /// The number of the trie's symbols on the path.
    pub(crate) depth: usize,
    /// The index in the text at which the path ends. That is the start plus `depth`, unless folding
    /// the case of a `str` has changed the length of a character. A path that the Z-box finds
    /// without reading does not know its end, and has its start here.
    pub(crate) end: usize,
}

impl Path {
    /// Returns the empty path at index `start` of a text, from which the trie can be followed.
    #[inline]
    pub(crate) fn root(start: usize) -> Self {
        Self { node: ROOT, needle: NONE, depth: 0, end: start }
    }

    /// Returns the path of a match of `needle`, which has `len` symbols, at `start`. The result
    /// does not know its node, so it must not be followed further.
    #[inline]
    pub(crate) fn of_match(start: usize, needle: usize, len: usize) -> Self {
        Self { node: NONE, needle: needle as u32, depth: len, end: start + len }
    }

    /// Returns the first `depth` symbols of the path, and leaves its `end` for the caller to set.
    /// The result does not know its node, so it must not be followed further.
    #[inline]
    pub(crate) fn truncated(self, depth: usize) -> Self {
        Self { node: NONE, depth, ..self }
    }

    /// Returns the same path for another text, in which it ends at index `end`.
    #[inline]
    pub(crate) fn ending_at(self, end: usize) -> Self {
        Self { end, ..self }
    }
}

impl Trie {
    /// Returns the longest path that extends `from` with the bytes of `text` from `from.end` on.
    /// With `FOLDS`, A-Z in the text count as a-z, and the trie must have no A-Z.
    ///
    /// The trie must be a trie of bytes, and `from` must know its node.
    #[inline(always)] // The function is the inner loop of a set.
    pub(crate) fn follow_bytes<const FOLDS: bool>(&self, text: &[u8], from: Path) -> Path {
        let mut index = from.node;
        let mut end = from.end;
        // The depth is always `end - start`, so the loop has only one counter. A path that began in
        // another text can have its start before index 0, so the subtractions wrap around.
        let start = from.end.wrapping_sub(from.depth);
        loop {
            let mut node = &self.nodes[index as usize];
            while let Some(&byte) = text.get(end)
                && let Some(child) = self.child_by_byte(index, node, fold(FOLDS, byte))
            {
                index = child.index;
                node = child.node;
                end += 1;
            }

            // The node is a compressed edge, or a fork with no child for the text. Treating such a
            // fork as an edge of no length saves a branch.
            let edge_depth = end.wrapping_sub(start);
            let edge_len = node.edge_len_from(edge_depth);
            let edge = self.padded_bytes_from(node.representative, edge_depth);
            let agreed = equal_bytes::<FOLDS>(&text[end..], edge, edge_len);
            end += agreed;

            // Only the whole of an inner edge lets the path go on. With `|` in place of `||`, the
            // three tests share one branch.
            if (agreed < edge_len) | (edge_len == 0) | node.is_leaf() {
                instrument::work(end - from.end + 1);
                let depth = end.wrapping_sub(start);
                return Path { node: index, needle: node.representative, depth, end };
            }
            index = node.children;
        }
    }

    /// Returns the bytes of `needle` from `depth` on, followed by the later needles and the
    /// padding.
    #[inline(always)] // The function is part of the inner loop of a set.
    fn padded_bytes_from(&self, needle: u32, depth: usize) -> &[u8] {
        &self.bytes[self.members[needle as usize].bytes_start as usize + depth..]
    }

    /// Returns the longest path that extends `from` with the symbols of `text` from `from.end` on.
    ///
    /// The trie must be a trie of symbols that was built from `needles` and `relation`, and `from`
    /// must know its node.
    #[inline(never)] // Otherwise the build and each kind of cursor would get a copy.
    pub(crate) fn follow_symbols<T, E: Equivalence<T>>(
        &self,
        needles: &[Needle<'_, [T]>],
        relation: &E,
        text: &[T],
        from: Path,
    ) -> Path {
        let mut index = from.node;
        let mut depth = from.depth;
        let mut end = from.end;
        loop {
            instrument::work(1);
            let node = &self.nodes[index as usize];
            let step = if !node.is_fork() {
                let representative = needles[node.representative as usize].symbols();
                step_along_edge(node, representative, depth, &text[end..], relation)
            } else {
                let symbol_of =
                    move |representative: usize| &needles[representative].symbols()[depth];
                let child = text
                    .get(end)
                    .and_then(|symbol| self.child_by_symbol(node, symbol, relation, symbol_of));
                Step { agreed: usize::from(child.is_some()), next: child }
            };
            depth += step.agreed;
            end += step.agreed;
            let Some(next) = step.next else {
                return Path { node: index, needle: node.representative, depth, end };
            };
            index = next;
        }
    }

    /// Returns the longest needle that ends along `path`, which is the longest match at its start.
    #[inline]
    pub(crate) fn longest_on(&self, path: Path) -> Option<usize> {
        let mut needle = path.needle as usize;
        // A representative is the shortest needle through its node, so its proper prefixes end
        // above that node, and the loop takes at most one step. Only a trie of zero-sized symbols
        // can take more. When the links run out, `get` fails on `NONE`.
        while self.members.get(needle)?.len > path.depth {
            needle = self.members[needle].shorter as usize;
        }
        Some(needle)
    }

    /// Returns whether `path` is a proper prefix of a needle, so that more text could extend it.
    /// The path must know its node.
    #[inline]
    pub(crate) fn is_proper_prefix(&self, path: Path) -> bool {
        path.depth < self.len_of(path.needle as usize) || self.nodes[path.node as usize].is_fork()
    }

    /// Returns `path` without its last `count` bytes, in a form that can be followed further.
    ///
    /// The trie must be a trie of bytes, and those bytes must take `count` bytes of the text too.
    #[inline]
    pub(crate) fn shorten(&self, path: Path, count: usize) -> Path {
        if count == 0 {
            return path;
        }
        let depth = path.depth - count;
        let end = path.end - count;
        if depth > self.max_reread {
            let node = self.node_at(path.needle, depth);
            let needle = self.nodes[node as usize].representative;
            return Path { node, needle, depth, end };
        }
        // No node is recorded for so short a path, so it is read again. The trie's own bytes need
        // no folding.
        let prefix = &self.bytes_of(path.needle as usize)[..depth];
        self.follow_bytes::<KEEP_CASE>(prefix, Path::root(0)).ending_at(end)
    }
}

/// The result of matching the text against one node of a trie of symbols.
struct Step {
    /// The number of symbols that the node adds to the path.
    agreed: usize,
    /// The node at which the path goes on, or `None` if the path ends.
    next: Option<u32>,
}

/// Compares the start of `text` with the compressed edge of `node` from `depth` on. The caller must
/// pass the symbols of the node's `representative`.
#[inline(always)] // The function is part of the loop in `follow_symbols`.
fn step_along_edge<T, E: Equivalence<T>>(
    node: &Node,
    representative: &[T],
    depth: usize,
    text: &[T],
    relation: &E,
) -> Step {
    let next = if node.is_leaf() { None } else { Some(node.children) };
    // A leaf ends with its representative. The node's own field is not used for that, because a
    // needle of zero-sized symbols can be too long for it.
    let edge_end = if node.is_leaf() { representative.len() } else { node.edge_end() };
    let edge = &representative[depth..edge_end];
    let comparable = &edge[..edge.len().min(text.len())];
    let agreed = agreement::<Forward, T, E>(relation, text, comparable);
    Step { agreed, next: next.filter(|_| agreed == edge.len()) }
}

/// Returns `byte`, folded if `folds` is true.
#[inline(always)]
pub(super) fn fold(folds: bool, byte: u8) -> u8 {
    if folds { byte.to_ascii_lowercase() } else { byte }
}

/// Returns the eight bytes in `packed`, each of them folded if `folds` is true.
#[inline(always)]
pub(super) fn fold_u64(folds: bool, packed: u64) -> u64 {
    /// The bit of each byte that holds the result of a test on that byte.
    const TOP_BIT: u8 = 0x80;

    if !folds {
        return packed;
    }
    let in_each_byte = |byte| u64::from_ne_bytes([byte; U64_BYTES]);
    // Adding `TOP_BIT - bound` to the low seven bits of a byte sets its top bit exactly if those
    // bits are at least `bound`. The sum never carries into the next byte.
    let at_least = |bound| (packed & in_each_byte(!TOP_BIT)) + in_each_byte(TOP_BIT - bound);
    let in_range = at_least(b'A') & !at_least(b'Z' + 1);
    // A byte whose own top bit is set is not ASCII, whatever its other bits are.
    let capitals = in_range & !packed & in_each_byte(TOP_BIT);
    let case_bits = capitals >> const { TOP_BIT.ilog2() - CASE_BIT.ilog2() };
    packed | case_bits
}

/// Returns how many leading bytes of `text` equal those of `edge`, up to `max_len`.
///
/// A `u64` holds its first byte in its lowest bits. So the trailing zeros of the XOR of two,
/// divided by eight, count the leading bytes that are equal.
///
/// `edge` must have at least `max_len` bytes. Any further bytes only allow eight to be read at
/// once.
#[inline(always)]
fn equal_bytes<const FOLDS: bool>(text: &[u8], edge: &[u8], max_len: usize) -> usize {
    let mut agreed = 0;
    // Most often this loop returns in its first turn.
    while let (Some(text_chunk), Some(edge_chunk)) =
        (text[agreed..].first_chunk::<U64_BYTES>(), edge[agreed..].first_chunk::<U64_BYTES>())
    {
        let text_bytes = fold_u64(FOLDS, u64::from_le_bytes(*text_chunk));
        let difference = text_bytes ^ u64::from_le_bytes(*edge_chunk);
        let equal = difference.trailing_zeros() as usize / BYTE_BITS;
        agreed = max_len.min(agreed + equal);
        // With `|` in place of `||`, the two tests share one branch.
        if (equal < U64_BYTES) | (agreed == max_len) {
            return agreed;
        }
    }
    // Fewer than eight bytes are left, so the rest is compared byte by byte.
    let pairs = text[agreed..].iter().zip(&edge[agreed..max_len]);
    let is_equal = |&(&text_byte, &edge_byte): &(&u8, &u8)| fold(FOLDS, text_byte) == edge_byte;
    agreed + pairs.take_while(is_equal).count()
}
