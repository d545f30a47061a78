//! Goes down the trie for as long as a text allows.

use super::{Path, Trie};
use crate::engine::Needle;
use crate::instrument;
use crate::scan::agreement;
use crate::symbol::{Equivalence, Forward};

/// The padding of [`Trie::bytes`].
pub(super) const WORD: usize = 8;

impl Trie {
    /// For a trie of bytes. If it `FOLDS`, it has no A-Z, and those of the text count as a-z.
    #[inline(always)] // The inner loop of a set.
    pub(crate) fn follow_bytes<const FOLDS: bool>(&self, text: &[u8], from: Path) -> Path {
        let fold = |byte: u8| if FOLDS { byte.to_ascii_lowercase() } else { byte };
        let (mut index, mut node, mut end) = (from.node, &self.nodes[from.node as usize], from.end);
        while let Some(&byte) = text.get(end)
            && let Some(child) = self.child_by_byte(index, node, fold(byte))
        {
            ((index, node), end) = (child, end + 1);
        }

        // Where the node has children, the first byte of this differs. Not asking saves a branch.
        let (member, depth) = (&self.members[node.owner as usize], from.depth + end - from.end);
        let (rest, tail) = (&text[end..], &self.bytes[member.bytes as usize + depth..]);
        let (room, mut agreed) = (member.len - depth, 0);
        loop {
            let (Some(word), Some(other)) =
                (rest[agreed..].first_chunk(), tail[agreed..].first_chunk())
            else {
                let pairs = rest[agreed..].iter().zip(&tail[agreed..room]);
                agreed += pairs.take_while(|&(&byte, &other)| fold(byte) == other).count();
                break;
            };
            let word = u64::from_le_bytes(*word);
            let difference = if FOLDS { lower(word) } else { word } ^ u64::from_le_bytes(*other);
            let equal = difference.trailing_zeros() as usize / 8;
            agreed = room.min(agreed + equal);
            if (equal < WORD) | (agreed == room) {
                break;
            }
        }
        instrument::work(end + agreed - from.end + 1);
        Path { node: index, needle: node.owner, depth: depth + agreed, end: end + agreed }
    }

    /// For a trie of any other symbols, which was built from `needles`.
    #[inline]
    pub(crate) fn follow_symbols<T, E: Equivalence<T>>(
        &self,
        (needles, relation): (&[Needle<'_, [T]>], &E),
        text: &[T],
        mut path: Path,
    ) -> Path {
        loop {
            instrument::work(1);
            let (node, rest) = (&self.nodes[path.node as usize], &text[path.end..]);
            path.needle = node.owner;
            if node.slots == 0 {
                let tail = &needles[node.owner as usize].symbols()[path.depth..];
                let agreed =
                    agreement::<Forward, T, E>(relation, rest, &tail[..tail.len().min(rest.len())]);
                return Path { depth: path.depth + agreed, end: path.end + agreed, ..path };
            }
            let Some(symbol) = rest.first() else { return path };
            let is_same = |owner: usize| {
                instrument::work(1);
                relation.same(symbol, &needles[owner].symbols()[path.depth])
            };
            match self.child_by_digest(node, relation.digest(symbol).unwrap_or(0), is_same) {
                Some(node) => {
                    path = Path { node, depth: path.depth + 1, end: path.end + 1, ..path }
                }
                None => return path,
            }
        }
    }
}

/// Turns each A-Z among eight bytes into a-z.
#[inline]
fn lower(word: u64) -> u64 {
    let each = |byte: u8| u64::from_ne_bytes([byte; WORD]);
    let at_least = |byte: u8| (word & each(0x7f)) + each(0x80 - byte);
    word | (at_least(b'A') & !at_least(b'Z' + 1) & !word & each(0x80)) >> 2
}
