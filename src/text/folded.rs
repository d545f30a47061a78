//! A needle whose characters match in any case.
//!
//! The variants of a character may differ in length, so windows have no fixed size. The filter finds
//! where a spelling of the needle may start, and borders follow it from there, by characters.

use alloc::vec::Vec;
use core::ops::Range;

use super::case::{self, Class};
use crate::engine::Borders;
use crate::scan;
use crate::set::filter::{BUCKETS, Buckets, Lookahead, PROBES};
use crate::symbol::Exact;

/// The probes are chosen from this many offsets.
const OFFSETS: usize = 32;

#[derive(Clone)]
pub(super) struct Folded {
    classes: Vec<Class>,
    borders: Borders,
    filter: Buckets,
}

impl Folded {
    /// `None` if no character of `needle` has another case.
    #[inline]
    pub(super) fn new(needle: &str) -> Option<Self> {
        let mut classes: Vec<Class> = Vec::with_capacity(needle.chars().count());
        classes.extend(needle.chars().map(case::class));
        classes.iter().any(|class| class[0] != class[1]).then(|| {
            let (borders, filter) = (Borders::new(&classes, &Exact), filter(&classes));
            Self { classes, borders, filter }
        })
    }

    /// The first match from byte `from` on, which is past any that was given with this `lookahead`.
    #[inline]
    pub(super) fn next(
        &self,
        haystack: &str,
        mut from: usize,
        lookahead: &mut Lookahead,
    ) -> Option<Range<usize>> {
        let (bytes, len) = (haystack.as_bytes(), self.classes.len());
        loop {
            let start = lookahead
                .next(from, bytes.len(), |from, _| self.filter.sift(&bytes[from..], false))?;
            let Some(text) = haystack.get(start..) else {
                from = start + 1;
                continue;
            };
            let (mut characters, mut held, mut taken) = (text.chars(), 0, 0);
            while (taken == 0 || held > 0) && held < len {
                let Some(character) = characters.next() else { break };
                held = self
                    .borders
                    .step(&self.classes, held, |class: &Class| class.contains(&character));
                taken += 1;
            }
            from = bytes.len() - characters.as_str().len();
            if held == len {
                // The match is the last of the characters that were taken.
                let skipped: usize = text.chars().take(taken - len).map(char::len_utf8).sum();
                return Some(start + skipped..from);
            }
        }
    }
}

/// Sorts the spellings by their first character that is longer than it could be, as all after it
/// lies further on. Bucket `b` has those in which that is the `b`-th with such a variant, the last
/// bucket also has the later ones, and bucket 0 has those with none, as nearly all are.
#[inline]
fn filter(classes: &[Class]) -> Buckets {
    let mut rated = rate_offsets(classes);
    rated.sort_unstable();
    let offsets: [u8; PROBES] = core::array::from_fn(|place| rated[place % rated.len()].1);
    let mut filter = Buckets::new(offsets, 1);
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
            for (&offset, allowed) in filter.offsets.iter().zip(&mut filter.classes) {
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
    filter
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
                commonness[index].max(scan::commonness(&bytes, index, 1))
            });
        }
        let rated = (offsets.len()..OFFSETS).zip(&commonness[..len]);
        offsets.extend(rated.map(|(offset, &commonness)| (commonness.into(), offset as u8)));
    }
    offsets
}

#[inline]
fn variants(class: &Class) -> impl Iterator<Item = char> {
    class.chunk_by(char::eq).map(|repeats| repeats[0])
}
