//! Goes down the trie for as long as a text allows.

use super::{EDGE, LEAF, Node, Path, Trie};
use crate::instrument;
use crate::query::{Needle, agreement};
use crate::symbol::{Equivalence, Forward};
use crate::vector::WORD;

/// The bytes that are compared at once to verify a candidate, and so the padding of [`Trie::bytes`].
pub(super) const MOST_COMPARED: usize = 2 * WORD;

impl Trie {
    /// For a trie of bytes. If it `FOLDS`, it has no A-Z, and those of the text count as a-z.
    #[inline(always)] // The inner loop of a set.
    pub(crate) fn follow_bytes<const FOLDS: bool>(&self, text: &[u8], from: Path) -> Path {
        let (mut index, mut end, start) = (from.node, from.end, from.end.wrapping_sub(from.depth));
        loop {
            let mut node = &self.nodes[index as usize];
            while let Some(&byte) = text.get(end)
                && let Some(child) = self.child_by_byte(index, node, fold(FOLDS, byte))
            {
                ((index, node), end) = (child, end + 1);
            }
            // A node with children has a compressed edge of no length. Not asking saves a branch.
            let (edge, room) = self.edge(node, end.wrapping_sub(start));
            let agreed = equal_bytes::<FOLDS>(&text[end..], edge, room);
            end += agreed;
            if (agreed < room) | (room == 0) | (node.children >= LEAF) {
                instrument::work(end - from.end + 1);
                return Path {
                    node: index,
                    needle: node.representative,
                    depth: end.wrapping_sub(start),
                    end,
                };
            }
            index = node.children;
        }
    }

    /// The bytes of the representative of `node` from `depth` on, and how many of them are in its edge.
    #[inline(always)] // As above.
    fn edge(&self, node: &Node, depth: usize) -> (&[u8], usize) {
        let room = node.extent.saturating_sub(EDGE + depth as u32) as usize;
        (&self.bytes[self.members[node.representative as usize].bytes as usize + depth..], room)
    }

    /// For a trie of any other symbols, which was built from `needles`.
    #[inline(never)] // Building and each kind of cursor would get a copy.
    pub(crate) fn follow_symbols<T, E: Equivalence<T>>(
        &self,
        (needles, relation): (&[Needle<'_, [T]>], &E),
        text: &[T],
        from: Path,
    ) -> Path {
        let Path { node: mut index, mut depth, mut end, .. } = from;
        loop {
            instrument::work(1);
            let node = &self.nodes[index as usize];
            let (agreed, next) = if node.extent >= EDGE {
                let (representative, rest) =
                    (needles[node.representative as usize].symbols(), &text[end..]);
                let next = Some(node.children).filter(|&next| next < LEAF);
                let edge = &representative
                    [depth..next.map_or(representative.len(), |_| (node.extent - EDGE) as usize)];
                let agreed =
                    agreement::<Forward, T, E>(relation, rest, &edge[..edge.len().min(rest.len())]);
                (agreed, next.filter(|_| agreed == edge.len()))
            } else {
                let symbol_of =
                    move |representative: usize| &needles[representative].symbols()[depth];
                let child = text
                    .get(end)
                    .and_then(|symbol| self.child_by_symbol(node, symbol, relation, symbol_of));
                (child.is_some().into(), child)
            };
            (depth, end) = (depth + agreed, end + agreed);
            let Some(next) = next else {
                return Path { node: index, needle: node.representative, depth, end };
            };
            index = next;
        }
    }
}

#[inline(always)] // Part of a step.
pub(super) fn fold(folds: bool, byte: u8) -> u8 {
    if folds { byte.to_ascii_lowercase() } else { byte }
}

/// For how long, up to `room`, `text` is the same as `padded`.
#[inline(always)] // Most often it is one turn.
fn equal_bytes<const FOLDS: bool>(text: &[u8], padded: &[u8], room: usize) -> usize {
    let mut agreed = 0;
    while let (Some(word), Some(other)) =
        (text[agreed..].first_chunk(), padded[agreed..].first_chunk())
    {
        let difference = fold_word(FOLDS, u64::from_le_bytes(*word)) ^ u64::from_le_bytes(*other);
        let equal = difference.trailing_zeros() as usize / 8;
        agreed = room.min(agreed + equal);
        if (equal < WORD) | (agreed == room) {
            return agreed;
        }
    }
    let pairs = text[agreed..].iter().zip(&padded[agreed..room]);
    agreed + pairs.take_while(|&(&byte, &other)| fold(FOLDS, byte) == other).count()
}

/// If it `folds`, turns each A-Z among eight bytes into a-z.
#[inline(always)] // So that `folds` is a constant.
pub(super) fn fold_word(folds: bool, word: u64) -> u64 {
    if !folds {
        return word;
    }
    let each = |byte: u8| u64::from_ne_bytes([byte; WORD]);
    let at_least = |byte: u8| (word & each(0x7f)) + each(0x80 - byte);
    word | (at_least(b'A') & !at_least(b'Z' + 1) & !word & each(0x80)) >> 2
}
