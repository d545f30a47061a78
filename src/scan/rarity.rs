//! Guesses which symbols of a needle make good probes. A wrong guess costs only time.

use super::Failure;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::primitive;
use crate::query::Query;

/// How far from a mismatch a better probe is sought: a word or two.
const NEAR: usize = 12;

/// Probes this many bytes apart load a third faster than others. On needles of 64 and more that
/// outweighs their rarity.
const ALIGNMENT: usize = 32;
/// The rank from which alignment is not worth it: zero bytes in an executable, spaces, lead bytes.
const VERY_COMMON: u8 = 250;

/// Two probes among the first 256 symbols, which differ unless the needle has only one.
///
/// For primitives they are the rarest symbol of each half: neighbours tend to occur together, as t
/// and h do, and so say less than two symbols that stand apart.
#[inline]
pub(crate) fn first_probes<T>(needle: &[T]) -> [u8; 2] {
    let needle = &needle[..needle.len().min(256)];
    if primitive::bytes(needle).is_none() {
        return [0, needle.len().saturating_sub(1) as u8];
    }
    let middle = needle.len() / 2;
    let halves = [rarest(needle, 0..middle), rarest(needle, middle..needle.len())];
    let [Some(mut first), Some(mut second)] = halves else { return [0, 0] };
    if commonness(&needle[second]) < commonness(&needle[first]) {
        (first, second) = (second, first);
    }
    let in_step = rarest(needle, in_step_with(needle, first).filter(|&index| index != first));
    [first as u8, in_step.unwrap_or(second) as u8]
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
#[inline]
fn in_step_with<T>(needle: &[T], lead: usize) -> impl Iterator<Item = usize> {
    let step = ALIGNMENT / size_of::<T>();
    (lead % step..needle.len())
        .step_by(step)
        .take(8)
        .filter(|&index| commonness(&needle[index]) < VERY_COMMON)
}

#[inline]
fn rarest<T>(needle: &[T], indices: impl Iterator<Item = usize>) -> Option<usize> {
    indices.min_by_key(|&index| commonness(&needle[index]))
}

/// Wide symbols are ranked as characters. That also suits token ids, whose large values are rare.
#[inline]
fn commonness<T>(symbol: &T) -> u8 {
    match primitive::value(symbol) {
        Some(byte) if size_of::<T>() == 1 || byte < 0x80 => COMMONNESS[byte as usize],
        // As the last of its two bytes in UTF-8.
        Some(code @ ..0x800) => COMMONNESS[0x80 + code as usize % 0x40],
        _ => 0,
    }
}

/// A rough rank of how often each byte occurs in prose, code and binaries. It is an estimate from
/// the usual letter orders of English and Russian, and was not counted from any text.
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
    let english_and_code = b" \0etaoinsrhl\nducm.fpgwy,b\xff_v\rk\t-'\"I0T1()SAE=/:;2xCRNOPMWHDLB";
    rank(&mut ranks, 255, 1, english_and_code);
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
