//! Builds the prefilter's buckets so that they allow every spelling of a needle.
//!
//! A bucket tests bytes at fixed offsets, but a variant that is longer than the shortest of its class
//! moves all later characters. Allowing each byte that any spelling has at an offset would rule out
//! fewer starts. So the spellings are sorted into buckets by their first longer variant.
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
//! spelling has bytes there. A bucket that has no uneven character of its own is a copy of bucket
//! 0.
//!
//! The small steps are `#[inline(always)]`, because they run for each variant of each character.

use alloc::vec::Vec;

use crate::set::prefilter::{BUCKETS, Buckets, PROBES};
use crate::symbol::rarity;
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::text::case::{self, Class};
use crate::vector;

/// The probes are chosen among this many of the needle's first bytes. More offsets may offer rarer
/// bytes, but preparing a needle takes longer. The buckets need offsets of less than a block.
const MAX_OFFSETS: usize = 32;

/// A set of buckets, in which bit `b` stands for bucket `b`.
type BucketSet = u8;

/// The set of all buckets.
const ALL_BUCKETS: BucketSet = !0;

/// The bucket that all uneven characters share once the others are taken.
const LAST_BUCKET: usize = BUCKETS - 1;

/// For each offset, the buckets that have a spelling in which a given character starts at that
/// offset.
type Starts = [BucketSet; MAX_OFFSETS];

/// An offset in the shortest spelling, with an estimate of how good a probe it would make.
#[derive(Clone, Copy)]
struct RatedOffset {
    /// How common the byte at the offset is, in its most common case. A rarer byte is a better
    /// probe.
    commonness: u32,
    /// The offset in bytes.
    offset: u8,
}

/// Returns buckets that allow each spelling of the needle whose characters have `classes`.
///
/// The caller must pass at least one class.
#[inline]
pub(super) fn buckets(classes: &[Class]) -> Buckets {
    let symbol_width: usize = 1;
    let mut buckets: Buckets = Buckets::new(choose_probes(classes), symbol_width);
    // The first character starts at offset 0 in every spelling.
    let mut starts: Starts = [0; MAX_OFFSETS];
    starts[0] = ALL_BUCKETS;
    // The bucket of the latest uneven character.
    let mut bucket: usize = 0;
    for class in classes.iter().take(MAX_OFFSETS) {
        let min_len: usize = case::min_len(class);
        let is_uneven: bool = case::max_len(class) > min_len;
        bucket = (bucket + usize::from(is_uneven)).min(LAST_BUCKET);

        // A bucket that belongs to this character alone has only its longer variants.
        let has_own_bucket: bool = is_uneven && bucket < LAST_BUCKET;
        let with_shortest: BucketSet = if has_own_bucket { !(1 << bucket) } else { ALL_BUCKETS };
        let with_longer: BucketSet = buckets_from_one_through(bucket);

        let mut next_starts: Starts = [0; MAX_OFFSETS];
        for variant in case::variants(class) {
            let mut buffer: [u8; MAX_CHAR_LEN] = [0; MAX_CHAR_LEN];
            let bytes: &[u8] = variant.encode_utf8(&mut buffer).as_bytes();
            let with_variant: BucketSet =
                if bytes.len() == min_len { with_shortest } else { with_longer };
            allow_variant(&mut buckets, bytes, &starts, with_variant);
            // The next character starts where this variant ends.
            for (next, &here) in next_starts[bytes.len()..].iter_mut().zip(&starts) {
                *next |= here & with_variant;
            }
        }
        starts = next_starts;
    }
    if !vector::looks_up() {
        buckets.note_common_bits();
    }
    buckets
}

/// Returns the set of the buckets `1..=last`.
#[inline(always)]
fn buckets_from_one_through(last: usize) -> BucketSet {
    (ALL_BUCKETS >> (LAST_BUCKET - last)) & !1
}

/// Makes each probe allow the bytes of a variant that can lie at its offset. The variant starts at
/// `starts`, and occurs only in the buckets `with_variant`.
#[inline(always)]
fn allow_variant(buckets: &mut Buckets, bytes: &[u8], starts: &Starts, with_variant: BucketSet) {
    for (&offset, allowed) in buckets.offsets.iter().zip(&mut buckets.classes) {
        // The probe sees `bytes[i]` in the spellings in which the variant starts at `offset - i`.
        let starts_backwards = starts[..=usize::from(offset)].iter().rev();
        for (&byte, &with_start) in bytes.iter().zip(starts_backwards) {
            allowed.add(byte, with_start & with_variant);
        }
    }
}

/// Returns the offsets of the rarest bytes, the rarest first. A needle with too few bytes repeats
/// them.
#[inline(always)]
fn choose_probes(classes: &[Class]) -> [u8; PROBES] {
    let mut rated: Vec<RatedOffset> = rate_offsets(classes);
    rated.sort_unstable_by_key(|rating: &RatedOffset| (rating.commonness, rating.offset));
    core::array::from_fn(|probe: usize| rated[probe % rated.len()].offset)
}

/// Rates the offsets of the shortest spelling, up to [`MAX_OFFSETS`] of them.
#[inline]
fn rate_offsets(classes: &[Class]) -> Vec<RatedOffset> {
    let mut rated: Vec<RatedOffset> = Vec::with_capacity(MAX_OFFSETS);
    for class in classes.iter().take(MAX_OFFSETS) {
        let len: usize = case::min_len(class);
        let commonness: [u8; MAX_CHAR_LEN] = commonness_of_bytes(class, len);
        let offsets = (rated.len()..MAX_OFFSETS).zip(&commonness[..len]);
        rated.extend(offsets.map(|(offset, &commonness): (usize, &u8)| RatedOffset {
            commonness: commonness.into(),
            offset: offset as u8,
        }));
    }
    rated
}

/// Returns the greatest commonness at each byte of the variants in `class` that have `len` bytes.
#[inline(always)]
fn commonness_of_bytes(class: &Class, len: usize) -> [u8; MAX_CHAR_LEN] {
    let symbol_width: usize = 1;
    let mut greatest: [u8; MAX_CHAR_LEN] = [0; MAX_CHAR_LEN];
    for variant in case::variants(class).filter(|variant: &char| variant.len_utf8() == len) {
        let mut bytes: [u8; MAX_CHAR_LEN] = [0; MAX_CHAR_LEN];
        variant.encode_utf8(&mut bytes);
        greatest = core::array::from_fn(|index: usize| {
            greatest[index].max(rarity::commonness(&bytes, index, symbol_width))
        });
    }
    greatest
}
