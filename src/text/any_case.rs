//! Searches for one needle in any case.
//!
//! The [variants](case) of a character may differ in length, so windows have no fixed size, and
//! two-way search cannot be used. Instead a [`Teddy`] finds the starts at which a spelling of the
//! needle may begin. From each such candidate [`ByChars`] reads characters, and follows partial
//! matches by the needle's [borders](BorderTable). As in a stream, the characters of the current
//! partial match are *pending*.
//!
//! The search counts the needle in characters and the haystack in bytes. Here the needle is `oka`:
//!
//! ```text
//! offset in the haystack   0    1    2    3    4    5    6
//! haystack                 | >  | O  | Kelvin sign  | A  |
//! characters matched            0    1              2    3
//! ```
//!
//! The candidate is 1, and the match is `1..6`. The prefilter goes on after the last character that
//! was read, so the search never moves back.
//!
//! # Teddy's buckets
//!
//! A bucket tests bytes at fixed offsets, but a variant that is longer than the shortest of its
//! class moves all later characters. Allowing each byte that any spelling has at an offset would
//! rule out fewer starts. So the spellings are sorted into buckets by their first longer variant.
//!
//! A character is *uneven* if its variants differ in length. Bucket 0 has the spellings in which
//! each character is as short as possible, as in nearly all real text. Bucket `b` has the spellings
//! whose first longer variant is that of the `b`-th uneven character. The last bucket also serves
//! all later uneven characters. In the needle `ask`, `s` can be `ſ` (`C5 BF`), and `k` can be the
//! Kelvin sign (`E2 84 AA`):
//!
//! ```text
//! offset      0     1     2     3     4     5
//! bucket 0    aA    sS    kK
//! bucket 1    aA    C5    BF    kK
//!             aA    C5    BF    E2    84    AA
//! bucket 2    aA    sS    E2    84    AA
//! ```
//!
//! The probes are chosen among the offsets of the shortest spelling, here 0 to 2, since each
//! spelling has bytes there. They must suit every bucket: after a longer variant, a probe that was
//! meant for a Cyrillic letter's second byte sees the lead byte that all those letters have.
//!
//! The steps of the search are `#[inline(always)]`, so that their state stays in registers. So are
//! the small steps that fill the buckets, because they run for each variant of each character.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::case::{self, Class};
use crate::finder::gaps::Haystack;
use crate::set::prefilter::{BUCKETS, CandidateBlock, Encoding, Teddy, choose_probes};
use crate::stream::BorderTable;
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::symbol::{COMPLETE, Exact};
use crate::vector::{self, LANES};

/// A needle that is prepared to match in any case, character by character. It is never empty.
#[derive(Clone)]
pub(super) struct ByChars {
    /// The class of each of the needle's characters, so that a search needs no table of cases.
    classes: Vec<Class>,
    /// The border table of `classes`.
    borders: BorderTable,
    /// The prefilter, which allows each spelling of the needle.
    teddy: Teddy,
    /// The length in bytes of the shortest spelling.
    min_len: usize,
}

/// A match whose start may still have to be computed.
struct MatchEnd {
    /// The offset at which the match starts. It is `None` if the match grew from a border, since
    /// borders count characters and not bytes.
    start: Option<usize>,
    /// The offset at which the match ends.
    end: usize,
}

/// The outcome of following partial matches through the front of a text.
struct Followed {
    /// The number of the needle's characters that are matched at the end: all of them, or none.
    pending: usize,
    /// The number of characters that were read.
    characters_read: usize,
    /// The number of bytes of the text that were not read.
    bytes_left: usize,
}

impl ByChars {
    /// Prepares `needle`. Returns `None` if none of its characters has another case, because a
    /// search for its bytes then gives the same matches.
    #[inline]
    pub(super) fn new(needle: &str) -> Option<Self> {
        let mut classes = Vec::with_capacity(needle.chars().count());
        classes.extend(needle.chars().map(case::class));
        if !classes.iter().any(case::has_other_case) {
            return None;
        }
        let borders = BorderTable::new(&classes, &Exact);
        let teddy = teddy_of_spellings(&classes);
        let min_len = classes.iter().map(case::min_len).sum();
        Some(Self { classes, borders, teddy, min_len })
    }

    /// Returns the first occurrence that starts at offset `from` or later. `block` keeps the
    /// prefilter's candidates from call to call.
    ///
    /// With one `block`, the caller must pass the same haystack, and must not let `from` decrease.
    #[inline(always)] // Inlining into `find` saves about a tenth of the time on a line.
    pub(super) fn next(
        &self,
        haystack: &str,
        from: usize,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let MatchEnd { start, end } = self.next_end(haystack, from, 0, block)?;
        Some(start.unwrap_or_else(|| self.start_by_counting(haystack, end))..end)
    }

    /// Returns the occurrence `first` and all later occurrences, including those that overlap. An
    /// occurrence is not searched for until it is asked for. `block` is as for
    /// [`next`](Self::next).
    #[inline(always)]
    pub(super) fn all_from(
        &self,
        haystack: &str,
        first: Range<usize>,
        block: &mut CandidateBlock,
    ) -> impl Iterator<Item = Range<usize>> {
        let mut previous = first.clone();
        iter::once(first).chain(iter::from_fn(move || {
            previous = self.after(haystack, &previous, block)?;
            Some(previous.clone())
        }))
    }

    /// Returns the wanted occurrence that starts last.
    ///
    /// The search only runs forwards. So it takes parts of the haystack from the right, each twice
    /// as long as the one before, and the time is in proportion to the match's distance from the
    /// end, plus the needle's length.
    ///
    /// ```text
    ///                            from          stop
    /// haystack   |  third part   | second part | first |
    /// searched                   |<--------------->|      a match may reach past `stop`
    /// ```
    #[inline]
    pub(super) fn last(
        &self,
        haystack: &str,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> Option<Range<usize>> {
        let max_match_len = MAX_CHAR_LEN * self.classes.len();
        // No match starts at `stop` or later.
        let mut stop = haystack.len();
        let mut part_len = LANES + max_match_len;
        while stop > 0 {
            let from = stop.saturating_sub(part_len);
            let text_end = haystack.boundary_from(haystack.len().min(stop + max_match_len));
            let text = &haystack[..text_end];
            let block = &mut CandidateBlock::default();
            if let Some(first) = self.next(text, from, block)
                && let Some(found) = self.all_from(text, first, block).filter(&is_wanted).last()
            {
                return Some(found);
            }
            stop = from;
            part_len = part_len.saturating_mul(2);
        }
        None
    }

    /// Returns the occurrence that follows the occurrence `previous`, and may overlap it.
    #[inline]
    fn after(
        &self,
        haystack: &str,
        previous: &Range<usize>,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let pending = self.borders.longest(self.classes.len());
        let MatchEnd { start, end } = self.next_end(haystack, previous.end, pending, block)?;
        // Counting back from each end would take quadratic time where occurrences overlap densely.
        // But each occurrence has the same number of characters, so the start moves by as many as
        // the end does. The quicker of the two ways is taken, which costs in proportion to how far
        // the end has moved.
        let start_by_sliding = || {
            let moved_by = haystack[previous.end..end].chars().count();
            let passed = haystack[previous.start..].chars().take(moved_by);
            previous.start + passed.map(char::len_utf8).sum::<usize>()
        };
        let is_near = end - previous.end < self.classes.len();
        let start = match start {
            Some(start) => start,
            None if is_near => start_by_sliding(),
            None => self.start_by_counting(haystack, end),
        };
        Some(start..end)
    }

    /// Returns the first match that ends after offset `from`, given that the text before `from`
    /// ends in a partial match of `pending` characters.
    ///
    /// This is the search loop. It takes the next candidate from Teddy, and from there it follows
    /// partial matches until one is complete or none is left.
    ///
    /// The caller must pass a `from` on a character boundary, unless `pending` is 0.
    #[inline(always)]
    fn next_end(
        &self,
        haystack: &str,
        mut from: usize,
        mut pending: usize,
        block: &mut CandidateBlock,
    ) -> Option<MatchEnd> {
        let needle_len = self.classes.len();
        loop {
            if pending == 0 {
                from = self.next_candidate(haystack.as_bytes(), from, block)?;
            }
            let Some(text) = haystack.get(from..) else {
                // The prefilter sees only bytes, and this candidate lies inside a character.
                from += 1;
                continue;
            };
            let followed = self.follow(text, pending)?;
            let end = haystack.len() - followed.bytes_left;
            if followed.pending == needle_len {
                let starts_at_from = followed.characters_read == needle_len;
                return Some(MatchEnd { start: starts_at_from.then_some(from), end });
            }
            from = end;
            pending = followed.pending;
        }
    }

    /// Returns the first offset from `from` on that the prefilter does not rule out, and at which
    /// the shortest spelling still fits.
    #[inline(always)]
    fn next_candidate(
        &self,
        haystack: &[u8],
        from: usize,
        block: &mut CandidateBlock,
    ) -> Option<usize> {
        let stop = (haystack.len() + 1).checked_sub(self.min_len)?;
        block.next_candidate(from, stop, |start| {
            self.teddy.first_block(&haystack[start..], stop - start, COMPLETE).offset_by(start)
        })
    }

    /// Continues a partial match of `pending` characters through `text`. It reads at least one
    /// character, and stops once the needle is complete or nothing is pending. Returns `None` if
    /// the text ends first.
    #[inline(always)]
    fn follow(&self, text: &str, mut pending: usize) -> Option<Followed> {
        let mut characters = text.chars();
        let mut characters_read = 0;
        while (characters_read == 0 || pending > 0) && pending < self.classes.len() {
            let character = characters.next()?;
            let is_in_class = |class: &Class| class.contains(&character);
            pending = self.borders.step(&self.classes, pending, is_in_class);
            characters_read += 1;
        }
        Some(Followed { pending, characters_read, bytes_left: characters.as_str().len() })
    }

    /// Returns the start of the occurrence that ends at `end`, by counting back the needle's
    /// characters.
    #[inline]
    fn start_by_counting(&self, haystack: &str, end: usize) -> usize {
        let first_character = haystack[..end].char_indices().nth_back(self.classes.len() - 1);
        first_character.map_or(0, |(start, _)| start)
    }
}

/// The probes lie in the front of the needle whose spellings differ in length by less than this.
/// Further on, a bucket would allow too many bytes, and filling it would take too long.
const MAX_DRIFT: usize = 32;

/// A set of buckets, in which bit `b` stands for bucket `b`.
type BucketSet = u8;

/// The set of all buckets.
const ALL_BUCKETS: BucketSet = !0;

/// The bucket that all uneven characters share once the others are taken.
const LAST_BUCKET: usize = BUCKETS - 1;

/// Entry `d` is the buckets that have a spelling in which a given character starts `d` bytes later
/// than in the shortest spelling.
type Drifts = [BucketSet; MAX_DRIFT];

/// Returns a Teddy that allows each spelling of the needle whose characters have `classes`.
///
/// The caller must pass at least one class.
#[inline]
fn teddy_of_spellings(classes: &[Class]) -> Teddy {
    let mut total_drift = 0;
    let is_probed = |class: &&Class| {
        total_drift += case::max_len(class) - case::min_len(class);
        total_drift < MAX_DRIFT
    };
    let classes = &classes[..classes.iter().take_while(is_probed).count()];
    let mut teddy = empty_teddy_with_probes(classes);

    // The first character starts at offset 0 in every spelling.
    let mut drifts = [0; MAX_DRIFT];
    drifts[0] = ALL_BUCKETS;
    // The character's offset in the shortest spelling, and the bucket of the latest uneven one.
    let (mut offset, mut bucket) = (0, 0);
    for class in classes {
        let min_len = case::min_len(class);
        bucket = (bucket + usize::from(is_uneven(class))).min(LAST_BUCKET);

        // A bucket that belongs to this character alone has only its longer variants.
        let has_own_bucket = is_uneven(class) && bucket < LAST_BUCKET;
        let with_shortest = if has_own_bucket { !(1 << bucket) } else { ALL_BUCKETS };
        let with_longer = buckets_from_one_through(bucket);

        let mut next_drifts = [0; MAX_DRIFT];
        for variant in case::variants(class) {
            let buffer = &mut [0; MAX_CHAR_LEN];
            let bytes = variant.encode_utf8(buffer).as_bytes();
            let with_variant = if bytes.len() == min_len { with_shortest } else { with_longer };
            allow_variant(&mut teddy, bytes, offset, &drifts, with_variant);
            for (next, &here) in next_drifts[bytes.len() - min_len..].iter_mut().zip(&drifts) {
                *next |= here & with_variant;
            }
        }
        drifts = next_drifts;
        offset += min_len;
    }
    if !vector::looks_up() {
        teddy.note_common_bits();
    }
    teddy
}

/// Returns whether the variants in `class` differ in length.
#[inline(always)]
fn is_uneven(class: &Class) -> bool {
    case::max_len(class) > case::min_len(class)
}

/// Returns the set of the buckets `1..=last`.
#[inline(always)]
fn buckets_from_one_through(last: usize) -> BucketSet {
    (ALL_BUCKETS >> (LAST_BUCKET - last)) & !1
}

/// Makes each probe allow the bytes of a variant that can lie at its offset. The variant starts at
/// `offset` plus any of the `drifts`, and occurs only in the buckets `with_variant`.
#[inline(always)]
fn allow_variant(
    teddy: &mut Teddy,
    bytes: &[u8],
    offset: usize,
    drifts: &Drifts,
    with_variant: BucketSet,
) {
    for (&probe, allowed) in teddy.offsets.iter().zip(&mut teddy.classes) {
        for (index, &byte) in bytes.iter().enumerate() {
            // The probe sees this byte in the spellings that have drifted just so far.
            if let Some(&with_drift) = drifts.get(probe.wrapping_sub(offset + index)) {
                allowed.add(byte, with_drift & with_variant);
            }
        }
    }
}

/// Returns a Teddy that allows nothing yet. Its probes are chosen for one spelling of each bucket:
/// the one that has no longer variant but the bucket's own.
#[inline]
fn empty_teddy_with_probes(classes: &[Class]) -> Teddy {
    let len = classes.iter().map(case::min_len).sum();
    let count = (1 + classes.iter().filter(|class| is_uneven(class)).count()).min(BUCKETS);
    let mut joined = Vec::with_capacity(count * len + MAX_CHAR_LEN);
    let push = |joined: &mut Vec<u8>, variant: char| {
        joined.extend_from_slice(variant.encode_utf8(&mut [0; MAX_CHAR_LEN]).as_bytes());
    };
    classes.iter().for_each(|class| push(&mut joined, class[0]));

    let mut offset = 0;
    for class in classes {
        let end = offset + case::min_len(class);
        if is_uneven(class) && joined.len() < count * len {
            let spelling_end = joined.len() + len;
            joined.extend_from_within(..offset);
            push(&mut joined, class[class.len() - 1]);
            joined.extend_from_within(end..len);
            joined.truncate(spelling_end);
        }
        offset = end;
    }
    let spellings: [_; BUCKETS] =
        core::array::from_fn(|bucket| &joined[bucket % count * len..][..len]);
    let encoding = Encoding { width: 1, folds: true };
    let buckets: [u8; BUCKETS] = core::array::from_fn(|bucket| bucket as u8);
    let probes = choose_probes(&spellings[..count], &buckets, encoding);
    Teddy::allowing_nothing(probes, len, encoding.width)
}

#[cfg(test)]
mod tests {
    use super::{case, teddy_of_spellings};
    use crate::set::prefilter::CandidateBlock;
    use crate::symbol::COMPLETE;

    /// Returns the number of starts in `text` that pass for `needle`, which must be its own
    /// shortest spelling.
    fn count_candidates(needle: &str, text: &str) -> usize {
        let teddy = teddy_of_spellings(&Vec::from_iter(needle.chars().map(case::class)));
        let (text, stop) = (text.as_bytes(), text.len() + 1 - needle.len());
        let block_from =
            |from| teddy.first_block(&text[from..], stop - from, COMPLETE).offset_by(from);
        let mut block = CandidateBlock::default();
        let mut next_from = |from| block.next_candidate(from, stop, block_from);
        core::iter::successors(next_from(0), |start| next_from(start + 1)).count()
    }

    #[test]
    fn a_keyword_after_many_spaces_is_probed() {
        let indented = |keyword| " ".repeat(130) + keyword;
        let text = indented("let\n").repeat(50) + &indented("RETURN");
        assert_eq!(count_candidates(&indented("return"), &text), 1);
    }

    /// The buckets of the longer variants must not pass every run of Cyrillic letters.
    #[test]
    fn a_long_russian_word_has_few_candidates() {
        let prose = "Сегодня мы рассматриваем предложения, которые поступили из министерства. ";
        for needle in ["официальное", "взглянуть"] {
            let text = prose.repeat(20) + &needle.to_uppercase();
            assert_eq!(count_candidates(needle, &text), 1, "{needle}");
        }
    }
}
