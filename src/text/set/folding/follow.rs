//! Follows a text that is not folded down a trie of folded needles.
//!
//! The trie reads the text's own bytes, and folds only ASCII. Where the path stops at a character
//! that folding would change, it is taken back to the start of that character, and goes on through
//! a buffer of folded bytes. It then returns to the text. Here the needle is `дом!`, and the text
//! is `дОМ!`:
//!
//! ```text
//!           д       О       М       !
//! text      D0 B4   D0 9E   D0 9C   21
//! 1         D0 B4   D0                     the text's bytes fail at 9E, inside a character
//! 2         D0 B4                          the path goes back to the start of that character
//! 3                 D0 BE   D0 BC          it goes on through `ом`, in the buffer
//! 4                                 21     and then through the text again
//! ```
//!
//! The small steps are `#[inline(always)]`, because they run for each word in capitals.

use core::ops::ControlFlow;

use super::table::{Folding, MIN_THREE_BYTE_LEAD};
use crate::finder::gaps::boundary_up_to;
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Path, Trie};

/// The maximum number of bytes that are folded ahead of a path. A larger buffer wastes more work on
/// a path that fails early, and a smaller one needs more calls to the trie. Few words in capitals
/// are longer.
const MAX_FOLDED_AHEAD: usize = 16;

/// One or more characters of the text, in their folded form.
struct FoldedChars<'b> {
    /// The folded characters, in UTF-8.
    bytes: &'b [u8],
    /// The number of bytes that the characters have in the original text.
    original_len: usize,
}

/// Makes `path` as long as the folded form of `text` allows. Without a `folding`, only ASCII is folded.
/// The depth of a path counts folded bytes, and its end is an offset in `text`.
#[inline(always)] // It is the inner loop of a set that ignores case.
pub(crate) fn follow_in_any_case(
    folding: Option<&Folding>,
    trie: &Trie,
    text: &str,
    mut path: Path,
) -> Path {
    loop {
        path = trie.follow_bytes::<FOLD_ASCII>(text.as_bytes(), path);
        // A path is complete at the end of the text, or at an ASCII byte, which the trie has folded.
        if text.as_bytes().get(path.end).is_none_or(u8::is_ascii) {
            return path;
        }
        let Some(folding) = folding else { return path };
        match folding.follow_variant(trie, text, path) {
            ControlFlow::Continue(longer) => path = longer,
            ControlFlow::Break(complete) => return complete,
        }
    }
}

impl Folding {
    /// Folds the character at or in which `path` has stopped, and perhaps the next few, and follows
    /// them. Returns `Continue` if the trie takes them all, and `Break` if the path can go no
    /// further.
    #[inline]
    fn follow_variant(&self, trie: &Trie, text: &str, path: Path) -> ControlFlow<Path, Path> {
        let start = boundary_up_to(text, path.end);
        let mut buffer: [u8; MAX_FOLDED_AHEAD] = [0; MAX_FOLDED_AHEAD];
        let Some(folded) = self.fold_variant(trie, text, start, path.depth, &mut buffer) else {
            return ControlFlow::Break(path);
        };
        let before: Path = trie.shorten(path, path.end - start);
        // `after.end` is an index into the buffer, until it is converted below.
        let after: Path = trie.follow_bytes::<KEEP_CASE>(folded.bytes, before.ending_at(0));
        if after.end == folded.bytes.len() {
            return ControlFlow::Continue(after.ending_at(start + folded.original_len));
        }
        // The path must not end inside a folded character, since the text has other bytes there.
        // The buffer holds either characters that have two bytes in both forms, or a single
        // character.
        let has_two_byte_chars: bool = folded.bytes.len() == folded.original_len
            && text.as_bytes()[start] < MIN_THREE_BYTE_LEAD;
        let whole_chars_len: usize = if has_two_byte_chars { after.end & !1 } else { 0 };
        let complete: Path = after.truncated(before.depth + whole_chars_len);
        ControlFlow::Break(complete.ending_at(start + whole_chars_len))
    }

    /// Folds the character at offset `start` into `buffer`, and perhaps the next few, for a path of
    /// `depth`. Returns `None` if that character is folded already, since the trie has then tried
    /// its bytes.
    #[inline(always)]
    fn fold_variant<'b>(
        &self,
        trie: &Trie,
        text: &str,
        start: usize,
        depth: usize,
        buffer: &'b mut [u8; MAX_FOLDED_AHEAD],
    ) -> Option<FoldedChars<'b>> {
        let rest: &[u8] = &text.as_bytes()[start..];
        match self.fold_two_bytes(rest) {
            Some(folded) if rest.starts_with(&folded) => None,
            Some(_) => {
                // No path is longer than the longest needle. The 1 is added because `depth` may
                // already count the character's first byte.
                let max_len: usize = (trie.longest + 1 - depth).clamp(2, MAX_FOLDED_AHEAD);
                let len: usize = self.fold_two_byte_chars(rest, &mut buffer[..max_len]);
                Some(FoldedChars { bytes: &buffer[..len], original_len: len })
            }
            None => {
                let character: char = text[start..].chars().next()?;
                let folded: char = self.fold(character);
                if folded == character {
                    return None;
                }
                let bytes: &[u8] = folded.encode_utf8(buffer).as_bytes();
                Some(FoldedChars { bytes, original_len: character.len_utf8() })
            }
        }
    }

    /// Folds characters from the front of `text` into `buffer`, for as long as they have two bytes
    /// in both forms and fit. Returns the number of bytes written. A word in capitals thus takes
    /// one call to the trie, and not one for each letter.
    #[inline]
    fn fold_two_byte_chars(&self, text: &[u8], buffer: &mut [u8]) -> usize {
        let (slots, _odd_byte): (&mut [[u8; 2]], &mut [u8]) = buffer.as_chunks_mut();
        let mut len: usize = 0;
        for slot in slots {
            let Some(folded) = self.fold_two_bytes(&text[len..]) else { break };
            *slot = folded;
            len += 2;
        }
        len
    }
}
