//! Reads text as if each character were the *plain* one of its class: the shortest, and in lower
//! case if that is no longer. Most text has few others, so the trie reads its bytes as they are.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use crate::instrument;
use crate::set::trie::{Path, Trie};
use crate::symbol::CASE_BIT;
use crate::text::case::{self, Class};

/// The longest prefix. Past its first half, a needle with many spellings gets no more of them.
const LONGEST_PREFIX: usize = 16;
const MANY_SPELLINGS: usize = 12;
/// The most bytes that are folded ahead of a path. Few words in capitals are longer.
const LONGEST_RUN: usize = 16;
/// Up to this many bytes of a match are quicker to decode again than to remember.
const DECODED: usize = 64;

/// The start of one spelling of a needle, with the bit of ASCII case set in each byte, and its length.
pub(super) type Prefix = ([u8; LONGEST_PREFIX + 3], usize);

/// The characters that a set's needles have, each with its class.
pub(super) struct CaseClasses(Vec<(char, Class)>);

#[inline]
fn plain(class: &Class) -> char {
    let key = |character: &char| (character.len_utf8(), !character.is_lowercase());
    case::variants(class).min_by_key(key).unwrap_or(class[0])
}

impl CaseClasses {
    #[inline]
    pub(super) fn of(text: &str) -> Self {
        let mut characters: Vec<char> = text.chars().collect();
        characters.sort_unstable();
        characters.dedup();
        Self(characters.into_iter().map(|character| (character, case::class(character))).collect())
    }

    #[inline]
    fn each(&self, needle: &str) -> impl Iterator<Item = &Class> {
        needle
            .chars()
            .map(|character| &self.0[self.0.partition_point(|&(other, _)| other < character)].1)
    }

    /// The length of the longest spelling of `needle`.
    #[inline]
    pub(super) fn longest(&self, needle: &str) -> usize {
        self.each(needle).map(|class| class[3].len_utf8()).sum()
    }

    /// Adds a prefix for each way in which a match of `needle` can start.
    #[inline]
    pub(super) fn add_prefixes(&self, needle: &str, prefixes: &mut Vec<Prefix>) {
        let mut unfinished: Vec<Prefix> = Vec::from([([0; LONGEST_PREFIX + 3], 0)]);
        for class in self.each(needle).take(LONGEST_PREFIX) {
            let (count, is_many) = (unfinished.len(), unfinished.len() > MANY_SPELLINGS);
            for at in 0..count {
                let ((bytes, len), first) = (unfinished[at], unfinished.len());
                if len >= LONGEST_PREFIX || is_many && len >= LONGEST_PREFIX / 2 {
                    prefixes.push((bytes, len));
                    continue;
                }
                for variant in case::variants(class) {
                    let mut longer: Prefix = (bytes, len + variant.len_utf8());
                    variant.encode_utf8(&mut longer.0[len..]);
                    longer.0 = longer.0.map(|byte| byte | CASE_BIT);
                    if !unfinished[first..].contains(&longer) {
                        unfinished.push(longer);
                    }
                }
            }
            unfinished.drain(..count);
        }
        prefixes.extend(unfinished.into_iter().filter(|&(_, len)| len > 0));
    }

    #[inline]
    pub(super) fn folding(&self) -> Folding {
        let pairs = |(_, class): &(char, Class)| class.map(|variant| (variant, plain(class)));
        let mut pairs: Vec<(char, char)> = self.0.iter().flat_map(pairs).collect();
        pairs.retain(|&(variant, plain)| variant != plain && !variant.is_ascii());
        pairs.sort_unstable();
        pairs.dedup();
        Folding::new(pairs)
    }
}

pub(super) struct Folding {
    /// Each variant of the needles' characters that is not plain or ASCII, with the plain one, in order.
    variants: Vec<(char, char)>,
    /// The same for the characters of two bytes from `first_tabled` on, as a table of plain UTF-8. An
    /// entry is `None` if the plain character has one byte. Characters outside the table are plain.
    two_bytes: Vec<Option<[u8; 2]>>,
    first_tabled: usize,
}

impl Folding {
    #[inline]
    fn new(variants: Vec<(char, char)>) -> Self {
        let tabled = || variants.iter().map(|&(variant, _)| variant).filter(|c| c.len_utf8() == 2);
        let (first, last) =
            (tabled().next().unwrap_or('\u{80}'), tabled().next_back().unwrap_or('\0'));
        let mut folding = Self { variants, two_bytes: Vec::new(), first_tabled: first as usize };
        let plain_bytes = |character: char| {
            folding.fold(character).encode_utf8(&mut [0; 4]).as_bytes().try_into().ok()
        };
        folding.two_bytes = (first..=last).map(plain_bytes).collect();
        folding
    }

    #[inline]
    fn fold(&self, character: char) -> char {
        instrument::work(1);
        if character.is_ascii() {
            return character.to_ascii_lowercase();
        }
        let place = self.variants.binary_search_by_key(&character, |&(variant, _)| variant);
        place.map_or(character, |place| self.variants[place].1)
    }

    #[inline]
    pub(super) fn folded(&self, text: &str) -> String {
        text.chars().map(|character| self.fold(character)).collect()
    }

    /// The bytes that `text` has when it is folded.
    #[inline]
    pub(super) fn measure(&self, text: &str) -> usize {
        text.chars().map(|character| self.fold(character).len_utf8()).sum()
    }

    /// Follows the bytes, and where they fail in a character that is not plain, the plain one.
    #[inline(always)] // The inner loop of a set.
    pub(super) fn follow(&self, trie: &Trie, text: &str, mut path: Path) -> Path {
        loop {
            path = trie.follow_bytes::<true>(text.as_bytes(), path);
            if text.as_bytes().get(path.end).is_none_or(u8::is_ascii) {
                return path;
            }
            match self.take_variant(trie, text, path) {
                Ok(longer) => path = longer,
                Err(whole) => return whole,
            }
        }
    }

    /// Takes a path that has stopped at or in a character. If that is a variant, it returns the path with
    /// that character and perhaps the next few. It returns `Err` once the path can go no further.
    #[inline]
    fn take_variant(&self, trie: &Trie, text: &str, path: Path) -> Result<Path, Path> {
        let start: usize = (0..=path.end).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let rest: &[u8] = &text.as_bytes()[start..];
        let mut buffer: [u8; LONGEST_RUN] = [0; LONGEST_RUN];
        let (folded, text_len): (&[u8], usize) = match self.fold_two_bytes(rest) {
            Some(plain) if rest.starts_with(&plain) => return Err(path),
            Some(_) => {
                // No path is longer than the longest needle.
                let room: usize = (trie.longest + 1 - path.depth).clamp(2, LONGEST_RUN);
                let len: usize = self.fold_run(rest, &mut buffer[..room]);
                (&buffer[..len], len)
            }
            None => {
                let character: char = text[start..].chars().next().ok_or(path)?;
                let plain =
                    Some(self.fold(character)).filter(|&plain| plain != character).ok_or(path)?;
                (plain.encode_utf8(&mut buffer).as_bytes(), character.len_utf8())
            }
        };
        let before: Path = trie.shorten(path, path.end - start);
        let after: Path = trie.follow_bytes::<false>(folded, before.ending_at(0));
        if after.end == folded.len() {
            return Ok(after.ending_at(start + text_len));
        }
        // The path must not end inside a character whose bytes in the text may be others.
        let whole: usize =
            if folded.len() == text_len && rest[0] < 0xe0 { after.end & !1 } else { 0 };
        Err(after.cut_to(before.depth + whole).ending_at(start + whole))
    }

    /// Returns the plain form of the first character of `text`, if both have two bytes.
    #[inline(always)] // Part of the loop in `fold_run`.
    fn fold_two_bytes(&self, text: &[u8]) -> Option<[u8; 2]> {
        let &[lead @ 0xc2..0xe0, second] = text.first_chunk()? else { return None };
        instrument::work(1);
        let code: usize = usize::from(lead & 0x1f) << 6 | usize::from(second & 0x3f);
        *self.two_bytes.get(code.wrapping_sub(self.first_tabled)).unwrap_or(&Some([lead, second]))
    }

    /// Folds the characters of two bytes at the front of `text` into `buffer`, and returns their length.
    /// A word in capitals thus takes one call to the trie, and not one for each letter.
    #[inline]
    fn fold_run(&self, text: &[u8], buffer: &mut [u8]) -> usize {
        let mut len: usize = 0;
        for room in buffer.as_chunks_mut().0 {
            let Some(plain) = self.fold_two_bytes(&text[len..]) else { break };
            *room = plain;
            len += 2;
        }
        len
    }

    /// Converts a match length of `len` case-folded bytes, counted from `start`, into the match's end in
    /// the original text.
    #[inline]
    pub(super) fn advance(
        &self,
        offset_map: &mut OffsetMap,
        text: &str,
        start: usize,
        len: usize,
    ) -> usize {
        let lens = |from: usize| {
            text[from..]
                .chars()
                .map(|character| (character.len_utf8(), self.fold(character).len_utf8()))
        };
        if len <= DECODED {
            let (mut end, mut folded, mut lens) = (start, 0, lens(start));
            while let Some((own, plain)) = lens.next().filter(|_| folded < len) {
                (end, folded) = (end + own, folded + plain);
            }
            return end;
        }
        offset_map.pass(start);
        let mut end = offset_map.ends.back().map_or(start, |end| end.wrapping_sub(offset_map.base));
        let mut lens = lens(end);
        while let Some((own, plain)) = lens.next().filter(|_| offset_map.ends.len() < len) {
            end += own;
            offset_map.ends.extend(core::iter::repeat_n(end.wrapping_add(offset_map.base), plain));
        }
        offset_map.ends[len - 1].wrapping_sub(offset_map.base)
    }
}

/// For each folded byte from some start on, where its character ends. With it, long matches that
/// overlap are not decoded again and again.
#[derive(Clone, Default)]
pub(crate) struct OffsetMap {
    ends: VecDeque<usize>,
    /// Subtracting this from one of `ends` gives an index into the current text.
    base: usize,
}

impl OffsetMap {
    #[inline]
    fn pass(&mut self, start: usize) {
        while self.ends.front().is_some_and(|end| end.wrapping_sub(self.base) <= start) {
            self.ends.pop_front();
        }
    }
}

impl crate::set::reader::OffsetMap for OffsetMap {
    #[inline]
    fn rebase(&mut self, from: usize) {
        self.pass(from);
        self.base = self.base.wrapping_add(from);
    }
}
