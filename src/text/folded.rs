//! A needle whose characters match in any case.
//!
//! The variants of a character may differ in length, so windows have no fixed size. The buckets find
//! where a spelling of the needle may start, and borders follow it from there, by characters.

use alloc::vec::Vec;
use core::ops::Range;

use super::case::{self, Class, variants};
use crate::engine::Borders;
use crate::prefilter::{BUCKETS, Block, Buckets, PROBES};
use crate::query::gaps::Haystack;
use crate::query::rarity;
use crate::symbol::Exact;
use crate::vector::{self, LANES};

/// The probes are chosen from this many offsets.
const OFFSETS: usize = 32;

/// The start of a match if that is at hand, and its end.
type End = (Option<usize>, usize);

#[derive(Clone)]
pub(super) struct Folded {
    classes: Vec<Class>,
    borders: Borders,
    buckets: Buckets,
    /// The bytes of the shortest spelling.
    shortest: usize,
}

impl Folded {
    /// `None` if no character of `needle` has another case.
    #[inline]
    pub(super) fn new(needle: &str) -> Option<Self> {
        let mut classes: Vec<Class> = Vec::with_capacity(needle.chars().count());
        classes.extend(needle.chars().map(case::class));
        classes.iter().any(|class| class[0] != class[1]).then(|| {
            let (borders, buckets) = (Borders::new(&classes, &Exact), buckets(&classes));
            let shortest = classes.iter().map(|class| class[0].len_utf8()).sum();
            Self { classes, borders, buckets, shortest }
        })
    }

    /// The first match from byte `from` on, which is past any that was given with this `block`.
    #[inline]
    pub(super) fn next(
        &self,
        haystack: &str,
        from: usize,
        block: &mut Block,
    ) -> Option<Range<usize>> {
        Some(self.range(haystack, self.next_end(haystack, from, 0, block)?))
    }

    /// The match that starts last. Stretches that double in length are searched from the right.
    #[inline]
    pub(super) fn last(&self, haystack: &str) -> Option<Range<usize>> {
        let longest = 4 * self.classes.len();
        let (mut stop, mut reach) = (haystack.len(), LANES + longest);
        while stop > 0 {
            let (from, block) = (stop.saturating_sub(reach), &mut Block::default());
            let text = &haystack[..haystack.boundary_from(haystack.len().min(stop + longest))];
            let first = self.next_end(text, from, 0, block);
            let after = |&(_, end): &End| self.next_end(text, end, self.borders.of_whole(), block);
            if let Some(last) = core::iter::successors(first, after).last() {
                return Some(self.range(haystack, last));
            }
            (stop, reach) = (from, reach.saturating_mul(2));
        }
        None
    }

    /// The next end of a match, where the text before `from` ends in `pending` of the needle's characters.
    #[inline]
    fn next_end(
        &self,
        haystack: &str,
        mut from: usize,
        mut pending: usize,
        block: &mut Block,
    ) -> Option<End> {
        let (bytes, len) = (haystack.as_bytes(), self.classes.len());
        loop {
            if pending == 0 {
                let stop = (bytes.len() + 1).checked_sub(self.shortest)?;
                from = block.next_candidate(from, stop, |from: usize| {
                    self.buckets.first_block(&bytes[from..], stop - from, false).offset_by(from)
                })?;
            }
            let Some(text) = haystack.get(from..) else {
                from += 1;
                continue;
            };
            let (mut characters, mut taken) = (text.chars(), 0);
            while (taken == 0 || pending > 0) && pending < len {
                let character = characters.next()?;
                pending = self
                    .borders
                    .step(&self.classes, pending, |class: &Class| class.contains(&character));
                taken += 1;
            }
            let start = core::mem::replace(&mut from, bytes.len() - characters.as_str().len());
            if pending == len {
                return Some(((taken == len).then_some(start), from));
            }
        }
    }

    #[inline]
    fn range(&self, haystack: &str, (start, end): End) -> Range<usize> {
        let counted_back = || {
            haystack[..end]
                .char_indices()
                .nth_back(self.classes.len() - 1)
                .map_or(0, |(start, _)| start)
        };
        start.unwrap_or_else(counted_back)..end
    }
}

/// Sorts the spellings by their first character that is longer than it could be, as all after it
/// lies further on. Bucket `b` has those in which that is the `b`-th with such a variant, the last
/// bucket also has the later ones, and bucket 0 has those with none, as nearly all are.
#[inline]
fn buckets(classes: &[Class]) -> Buckets {
    let mut rated = rate_offsets(classes);
    rated.sort_unstable();
    let offsets: [u8; PROBES] = core::array::from_fn(|place| rated[place % rated.len()].1);
    let mut buckets = Buckets::new(offsets, 1);
    // For each offset, the buckets that have a spelling in which this character starts there.
    let (mut starts, mut bucket) = ([0_u8; OFFSETS], 0);
    starts[0] = !0;
    for class in classes.iter().take(OFFSETS) {
        let (shortest, mut next) = (class[0].len_utf8(), [0; OFFSETS]);
        let is_uneven = class[3].len_utf8() > shortest;
        bucket = (bucket + usize::from(is_uneven)).min(BUCKETS - 1);
        let if_shortest = if is_uneven && bucket < BUCKETS - 1 { !(1 << bucket) } else { !0 };
        let if_longer = u8::MAX >> (BUCKETS - 1 - bucket) & !1;
        for variant in variants(class) {
            let mut buffer = [0; 4];
            let bytes = variant.encode_utf8(&mut buffer).as_bytes();
            let kept = if bytes.len() == shortest { if_shortest } else { if_longer };
            for (&offset, allowed) in buckets.offsets.iter().zip(&mut buckets.classes) {
                let starts_before = starts[..=usize::from(offset)].iter().rev();
                for (&byte, &buckets) in bytes.iter().zip(starts_before) {
                    allowed.add(byte, buckets & kept);
                }
            }
            for (next, &buckets) in next[bytes.len()..].iter_mut().zip(&starts) {
                *next |= buckets & kept;
            }
        }
        starts = next;
    }
    if !vector::looks_up() {
        buckets.note_common_bits();
    }
    buckets
}

/// How common the byte at each offset of the shortest spelling is, in its commonest case.
#[inline]
fn rate_offsets(classes: &[Class]) -> Vec<(u32, u8)> {
    let mut offsets = Vec::with_capacity(OFFSETS);
    for class in classes.iter().take(OFFSETS) {
        let (len, mut commonness) = (class[0].len_utf8(), [0; 4]);
        for variant in variants(class).filter(|variant| variant.len_utf8() == len) {
            let mut bytes = [0; 4];
            variant.encode_utf8(&mut bytes);
            commonness = core::array::from_fn(|index| {
                commonness[index].max(rarity::commonness(&bytes, index, 1))
            });
        }
        let rated = (offsets.len()..OFFSETS).zip(&commonness[..len]);
        offsets.extend(rated.map(|(offset, &commonness)| (commonness.into(), offset as u8)));
    }
    offsets
}
