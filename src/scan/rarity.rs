//! Guesses which bytes of a needle make good probes. A wrong guess costs only time.

use super::{Query, agreement};
use crate::symbol::{Direction, Equivalence, Forward, Kind};

/// How far from a mismatch a better probe is sought, in symbols: a word or two.
const NEAR: usize = 12;

/// Probes this many bytes apart load a third faster than others. On needles of 64 and more that
/// outweighs their rarity.
const ALIGNMENT: usize = 32;
/// The rank from which alignment is not worth it: zero bytes in an executable, spaces, lead bytes.
const VERY_COMMON: u8 = 250;

/// Three good probes among the first 256 bytes of a needle of primitives.
#[derive(Clone, Copy, Default)]
pub(super) struct RareBytes {
    pub(super) indices: [u8; 3],
    /// Copies of the needle's bytes, which a kernel reads with no bounds check.
    pub(super) bytes: [u8; 3],
}

impl RareBytes {
    /// The rarest byte of each half, the rarer first, and a third. The two differ unless the needle
    /// has only one symbol. Neighbours tend to occur together, as t and h do, and so say less.
    #[inline(always)] // So that `width` is a constant.
    pub(super) fn new(needle: &[u8], width: usize) -> Self {
        let needle = &needle[..needle.len().min(256)];
        let Some(last) = needle.len().checked_sub(width) else { return Self::default() };
        // The least of these has the index of the rarest in its low byte.
        let key = |index: usize| u16::from(commonness(needle, index, width)) << 8 | index as u16;
        let least = |from: usize, to: usize| {
            (from..to).fold(u16::MAX, |least, symbol| least.min(key(symbol * width)))
        };
        let len = needle.len() / width;
        let (left, right) = (least(0, (len / 2).max(1)), least(len / 2, len));
        let [first, second] = [left.min(right), left.max(right)].map(|key| usize::from(key as u8));
        let mut paired = second;
        if needle.len() > ALIGNMENT {
            let in_step = in_step_with(needle, width, first).filter(|&index| index != first);
            paired = rarest(needle, width, in_step).unwrap_or(second);
        }
        let is_free = |index: &usize| *index != first && *index != paired;
        let third = [second, last, 0].into_iter().find(is_free).unwrap_or(len / 2 * width);
        let indices = [first, paired, third];
        Self { indices: indices.map(|at| at as u8), bytes: indices.map(|at| needle[at]) }
    }
}

/// Probes that take no time to choose, for a needle of `len` bytes: its end, start and middle.
///
/// Each is a symbol's first byte, which is its lowest wherever there are kernels. Odd places are
/// preferred, as the two-byte characters of UTF-8 have their lead bytes at even ones.
#[inline(always)] // Part of a kernel.
pub(super) fn spread(len: usize, width: usize) -> [usize; 3] {
    let last = (len - 1) & width.wrapping_neg();
    let middle = (last / 2) & width.wrapping_neg() | width;
    let first = if last > 4 * width { width } else { 0 };
    [last, if first < last { first } else { last }, if middle < last { middle } else { last }]
}

/// A probe that would have ruled out `window`, which differs at `index` or soon after. It is the
/// rarest such, as the mismatch itself is often a mere space or lead byte (Cyrillic needles of 8).
#[inline(never)] // Rare.
pub(super) fn probe_against<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    lead: usize,
    window: usize,
    index: usize,
) -> usize {
    let (start, len, width) = (query.start::<D>(window), query.needle.len(), size_of::<T>());
    let (text, needle) =
        (&query.haystack[start + index..], &query.needle[index..len.min(index + 64)]);
    let index = (index + agreement::<Forward, T, E>(query.relation, text, needle)).min(len - 1);
    let Some((haystack, needle)) = query.bytes() else { return index };
    let folds = E::KIND == Kind::AsciiCase;
    rarest_difference(&haystack[start * width..], needle, (width, folds), lead, index)
}

fn rarest_difference(
    text: &[u8],
    needle: &[u8],
    (width, folds): (usize, bool),
    lead: usize,
    symbol: usize,
) -> usize {
    let differs = |&at: &usize| {
        text[at] != needle[at] && !(folds && text[at].eq_ignore_ascii_case(&needle[at]))
    };
    let near = symbol.saturating_sub(NEAR) * width..needle.len().min((symbol + NEAR) * width);
    rarest(needle, width, in_step_with(needle, width, lead).filter(differs))
        .or_else(|| rarest(needle, width, near.filter(differs)))
        .unwrap_or(lead)
}

/// The first few indices whose loads are aligned as those of probe `lead` are.
#[inline]
fn in_step_with(needle: &[u8], width: usize, lead: usize) -> impl Iterator<Item = usize> {
    (lead % ALIGNMENT..needle.len())
        .step_by(ALIGNMENT)
        .take(8)
        .filter(move |&index| commonness(needle, index, width) < VERY_COMMON)
}

#[inline]
fn rarest(needle: &[u8], width: usize, indices: impl Iterator<Item = usize>) -> Option<usize> {
    indices.min_by_key(|&index| commonness(needle, index, width))
}

/// Wide symbols are ranked as characters. That also suits token ids, whose large values are rare.
#[inline]
pub(crate) fn commonness(needle: &[u8], index: usize, width: usize) -> u8 {
    let byte = usize::from(needle[index]);
    if width == 1 {
        return COMMONNESS[byte];
    } else if index & (width - 1) != 0 {
        // All the letters of a script share their higher bytes.
        return u8::MAX;
    }
    match usize::from(needle[index + 1]) << 8 | byte {
        // The commonest tokens have the least ids, and many others share their low bytes.
        _ if byte < 0x20 => VERY_COMMON - byte as u8,
        ..0x80 => COMMONNESS[byte],
        // As the last of its two bytes in UTF-8.
        0x80..0x800 => COMMONNESS[0x80 + byte % 0x40],
        // A rare symbol, but a common one may have the same low byte.
        _ => COMMONNESS[byte] / 2,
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
