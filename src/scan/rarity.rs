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

/// Three indices among the first 256 bytes of a needle of primitives, in one register.
#[derive(Clone, Copy, Default)]
pub(super) struct FirstProbes(u32);

impl FirstProbes {
    #[inline(always)] // Part of each one-call search, where a debug build should pay no call.
    fn new(first: usize, second: usize, third: usize) -> Self {
        Self((first | second << 8 | third << 16) as u32)
    }

    #[inline(always)] // Part of a kernel.
    pub(super) fn indices(self) -> [usize; 3] {
        [self.0 as u8 as usize, (self.0 >> 8) as u8 as usize, (self.0 >> 16) as usize]
    }

    /// Probes that take no time to choose: the needle's start, end and middle.
    #[inline(always)] // So that `width` is a constant.
    pub(super) fn spread(needle: &[u8], width: usize) -> Self {
        let last = if needle.len() < 256 { needle.len() } else { 256 } / width - 1;
        // The lead bytes of UTF-8 say little. Those of two-byte characters are at even indices.
        let first = (width == 1 && (needle[0] >= 0xc0) & (last > 0)) as usize;
        let middle = if last > 0 { (last / 2) | 1 } else { 0 };
        Self::new(low_byte(first, width), low_byte(last, width), low_byte(middle, width))
    }

    /// The rarest byte of each half, the rarer first, and a third. The two differ unless the needle
    /// has only one symbol. Neighbours tend to occur together, as t and h do, and so say less.
    #[inline]
    pub(super) fn rare(needle: &[u8], width: usize) -> Self {
        let needle = &needle[..needle.len().min(256)];
        let (len, rank) = (needle.len() / width, |index: usize| commonness(needle, index, width));
        let among = |from: usize, to: usize| {
            rarest(needle, width, (from..to).map(|at| low_byte(at, width)))
        };
        let Some(mut second) = among(len / 2, len) else { return Self::default() };
        let mut first = among(0, len / 2).unwrap_or(second);
        if rank(second) < rank(first) {
            (first, second) = (second, first);
        }
        let in_step = in_step_with(needle, width, first).filter(|&index| index != first);
        let paired = rarest(needle, width, in_step).unwrap_or(second);
        let [start, end, middle] = Self::spread(needle, width).indices();
        let third = [second, end, start].into_iter().find(|&at| at != first && at != paired);
        Self::new(first, paired, third.unwrap_or(middle))
    }

    /// With a probe in the first symbol, which is all that the last window of a chunk has.
    #[inline(always)] // So that `width` is a constant.
    pub(super) fn with_first_symbol(self, width: usize) -> Self {
        Self(self.0 & 0xffff | Self::new(0, 0, low_byte(0, width)).0)
    }
}

/// The index of the byte that tells most about a symbol, if it is a character or a small number.
#[inline(always)] // So that `width` is a constant.
fn low_byte(symbol: usize, width: usize) -> usize {
    symbol * width + if cfg!(target_endian = "big") { width - 1 } else { 0 }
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
fn commonness(needle: &[u8], index: usize, width: usize) -> u8 {
    let byte = usize::from(needle[index]);
    if width == 1 {
        return COMMONNESS[byte];
    } else if index & (width - 1) != low_byte(0, width) {
        // All the letters of a script share their higher bytes.
        return u8::MAX;
    }
    match usize::from(needle[index ^ 1]) << 8 | byte {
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
