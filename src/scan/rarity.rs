//! Guesses which symbols of a needle make good probes. A wrong guess costs only time.

use super::Failure;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::primitive;
use crate::query::Query;

/// The ranks that a second probe may lose to stand apart from the first. Set by Latin prose.
const NEIGHBOUR_PENALTY: u32 = 12;
/// How far from a mismatch a better probe is sought: a word or two.
const NEAR: usize = 12;

/// Probes this many bytes apart load a third faster than others. On needles of 64 and more that
/// outweighs their rarity.
const ALIGNMENT: usize = 32;
/// The rank from which alignment is not worth it: zero bytes in an executable, spaces, lead bytes.
const VERY_COMMON: u8 = 250;

/// Two probes among the first 256 symbols, which differ unless the needle has only one.
///
/// For primitives they are the rarest symbol, and the rarest of those that add something to it.
#[inline]
pub(crate) fn first_probes<T>(needle: &[T]) -> [u8; 2] {
    let needle = &needle[..needle.len().min(256)];
    if needle.len() < 3 || primitive::bytes(needle).is_none() {
        return [0, needle.len().saturating_sub(1) as u8];
    }
    // The index rides in the low byte of a score, so that no branch depends on the needle.
    let mut best = [u32::MAX; 3];
    for (index, symbol) in needle.iter().enumerate() {
        let score = u32::from(commonness(symbol)) << 8 | index as u32;
        best =
            [best[0].min(score), best[1].min(score.max(best[0])), best[2].min(score.max(best[1]))];
    }
    let [first, second, third] = best.map(|score| score as u8);
    let is_rarest =
        |symbol: &T| primitive::value(symbol) == primitive::value(&needle[usize::from(first)]);
    let [second_repeats, third_repeats] =
        [second, third].map(|index| is_rarest(&needle[usize::from(index)]));
    // Neighbours tend to occur together, as t and h do.
    let third_is_as_good =
        first.abs_diff(second) == 1 && best[2] - best[1] < NEIGHBOUR_PENALTY << 8;
    let other = match (second_repeats, third_repeats) {
        (true, true) => {
            needle.iter().rposition(|symbol| !is_rarest(symbol)).map_or(third, |index| index as u8)
        }
        (true, false) => third,
        (false, false) if third_is_as_good => third,
        (false, _) => second,
    };
    let in_step = rarest(
        needle,
        in_step_with(needle, first.into()).filter(|&index| !is_rarest(&needle[index])),
    );
    [first, in_step.map_or(other, |index| index as u8)]
}

/// A probe that would have ruled out a failed window: the rarest such near the mismatch, which
/// itself is often a mere space or lead byte (Cyrillic needles of 8).
#[inline(never)]
pub(super) fn probe_against<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    lead: usize,
    Failure { window, index }: Failure,
) -> usize {
    let Query { haystack, needle, relation } = query;
    if primitive::bytes(needle).is_none() {
        return index;
    }
    let text = D::span(haystack, window, needle.len());
    let differs = |&index: &usize| !relation.same(&text[index], &needle[index]);
    let near = (index.saturating_sub(NEAR)..needle.len().min(index + NEAR)).filter(differs);
    let in_step = rarest(needle, in_step_with(needle, lead).filter(differs));
    in_step.or_else(|| rarest(needle, near)).unwrap_or(index)
}

/// The first few indices whose loads are aligned as those of probe `lead` are.
#[inline(always)]
fn in_step_with<T>(needle: &[T], lead: usize) -> impl Iterator<Item = usize> {
    let step = ALIGNMENT / size_of::<T>();
    (lead % step..needle.len())
        .step_by(step)
        .take(8)
        .filter(|&index| commonness(&needle[index]) < VERY_COMMON)
}

#[inline(always)]
fn rarest<T>(needle: &[T], indices: impl Iterator<Item = usize>) -> Option<usize> {
    indices.min_by_key(|&index| commonness(&needle[index]))
}

/// Wide symbols are ranked as characters. That also suits token ids, whose large values are rare.
#[inline(always)]
fn commonness<T>(symbol: &T) -> u8 {
    match primitive::value(symbol) {
        Some(byte) if size_of::<T>() == 1 || byte < 0x80 => COMMONNESS[byte as usize],
        // As the last of its two bytes in UTF-8.
        Some(code @ ..0x800) => COMMONNESS[0x80 + code as usize % 0x40],
        _ => 0,
    }
}

/// A rough rank of how often each byte occurs in prose, code and binaries.
static COMMONNESS: [u8; 256] = {
    let mut ranks = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        ranks[byte] = match byte {
            // In UTF-8 a lead byte recurs in each character of its script.
            0xc2..=0xef => VERY_COMMON,
            0x80..=0xbf => 200,
            0x20..=0x7e => 100,
            _ => 50,
        };
        byte += 1;
    }
    rank(
        &mut ranks,
        255,
        1,
        b" \0etaoinsrhl\nducm.fpgwy,b\xff_v\rk\t-'\"I0T1()SAE=/:;2xCRNOPMWHDLB",
    );
    rank(&mut ranks, 240, 2, "оеаинтсрвлкмдпуяыьгзбчй".as_bytes());
    ranks
};

/// Gives ranks that fall from `top` to the last byte of each character of `width` bytes.
const fn rank(ranks: &mut [u8; 256], top: u8, width: usize, commonest_first: &[u8]) {
    let mut place = 0;
    while place < commonest_first.len() / width {
        ranks[commonest_first[place * width + width - 1] as usize] = top - place as u8;
        place += 1;
    }
}
