//! Builds a Teddy whose buckets allow every spelling of a needle.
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
//! The small steps are `#[inline(always)]`, because they run for each variant of each character.

use alloc::vec::Vec;

use crate::set::prefilter::{BUCKETS, Encoding, Teddy, choose_probes};
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::text::case::{self, Class};
use crate::vector;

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
pub(super) fn teddy(classes: &[Class]) -> Teddy {
    let mut total_drift = 0;
    let is_probed = |class: &&Class| {
        total_drift += case::max_len(class) - case::min_len(class);
        total_drift < MAX_DRIFT
    };
    let classes = &classes[..classes.iter().take_while(is_probed).count()];
    let mut teddy = with_probes_for(classes);

    // The first character starts at offset 0 in every spelling.
    let mut drifts: Drifts = [0; MAX_DRIFT];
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

        let mut next_drifts: Drifts = [0; MAX_DRIFT];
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
fn with_probes_for(classes: &[Class]) -> Teddy {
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
    let spellings: [&[u8]; BUCKETS] =
        core::array::from_fn(|bucket| &joined[bucket % count * len..][..len]);
    let encoding = Encoding { width: 1, folds: true };
    let buckets: [u8; BUCKETS] = core::array::from_fn(|bucket| bucket as u8);
    let probes = choose_probes(&spellings[..count], &buckets, encoding);
    Teddy::allowing_nothing(probes, len, encoding.width)
}

#[cfg(test)]
mod tests {
    use super::{case, teddy};
    use crate::set::prefilter::CandidateBlock;
    use crate::symbol::CLOSED;

    /// Returns the number of starts in `text` that pass for `needle`, which must be its own
    /// shortest spelling.
    fn count_candidates(needle: &str, text: &str) -> usize {
        let teddy = teddy(&Vec::from_iter(needle.chars().map(case::class)));
        let (text, stop) = (text.as_bytes(), text.len() + 1 - needle.len());
        let block_from =
            |from| teddy.first_block(&text[from..], stop - from, CLOSED).offset_by(from);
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
