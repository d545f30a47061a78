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
/// Up to this many bytes of a match are quicker to decode again than to remember.
const DECODED: usize = 64;

/// The start of one spelling of a needle, without the bit of ASCII case, and its length.
pub(super) type Prefix = ([u8; LONGEST_PREFIX + 3], usize);

/// The characters that a set's needles have, each with its class.
pub(super) struct Classes(Vec<(char, Class)>);

#[inline]
fn plain(class: &Class) -> char {
    let key = |character: &char| (character.len_utf8(), !character.is_lowercase());
    case::variants(class).min_by_key(key).unwrap_or(class[0])
}

impl Classes {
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
        let mut open: Vec<Prefix> = Vec::from([([0; LONGEST_PREFIX + 3], 0)]);
        for class in self.each(needle).take(LONGEST_PREFIX) {
            let (count, is_many) = (open.len(), open.len() > MANY_SPELLINGS);
            for at in 0..count {
                let ((bytes, len), first) = (open[at], open.len());
                if len >= LONGEST_PREFIX || is_many && len >= LONGEST_PREFIX / 2 {
                    prefixes.push((bytes, len));
                    continue;
                }
                for variant in case::variants(class) {
                    let mut longer: Prefix = (bytes, len + variant.len_utf8());
                    variant.encode_utf8(&mut longer.0[len..]);
                    longer.0 = longer.0.map(|byte| byte | CASE_BIT);
                    if !open[first..].contains(&longer) {
                        open.push(longer);
                    }
                }
            }
            open.drain(..count);
        }
        prefixes.extend(open.into_iter().filter(|&(_, len)| len > 0));
    }

    #[inline]
    pub(super) fn folding(&self) -> Folding {
        let pairs = |(_, class): &(char, Class)| class.map(|variant| (variant, plain(class)));
        let mut pairs: Vec<(char, char)> = self.0.iter().flat_map(pairs).collect();
        pairs.retain(|&(variant, plain)| variant != plain && !variant.is_ascii());
        pairs.sort_unstable();
        pairs.dedup();
        Folding(pairs)
    }
}

/// Each variant of the needles' characters that is not plain or ASCII, with the plain one.
pub(super) struct Folding(Vec<(char, char)>);

impl Folding {
    #[inline]
    fn fold(&self, character: char) -> char {
        instrument::work(1);
        if character.is_ascii() {
            return character.to_ascii_lowercase();
        }
        let place = self.0.binary_search_by_key(&character, |&(variant, _)| variant);
        place.map_or(character, |place| self.0[place].1)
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

    /// `path` with the character that it stopped at or in, or else as far as it truly goes.
    #[inline]
    fn take_variant(&self, trie: &Trie, text: &str, path: Path) -> Result<Path, Path> {
        let start = (0..=path.end).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let character = text[start..].chars().next().ok_or(path)?;
        let plain = Some(self.fold(character)).filter(|&plain| plain != character).ok_or(path)?;
        let (before, mut bytes) = (trie.shorten(path, path.end - start), [0; 4]);
        let bytes = plain.encode_utf8(&mut bytes).as_bytes();
        match trie.follow_bytes::<false>(bytes, before.ending_at(0)) {
            after if after.end == bytes.len() => Ok(after.ending_at(start + character.len_utf8())),
            _ => Err(before),
        }
    }

    /// Where the text from `start` on ends that folds to `len` bytes.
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
    /// What each is greater by than an index into the text.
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
