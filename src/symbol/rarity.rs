//! Guesses which bytes of a needle make good probes. A wrong guess costs only time.
//!
//! A *probe* is an offset in the needle at which many windows are tested at once. The rarer its
//! byte is in the haystack, the more windows it rules out. The haystack is not known in advance, so
//! each byte has a fixed *rank* in [`COMMONNESS`], from 255 for the most common down.
//!
//! [`RareBytes::new`] chooses two probes by rank, and a third by position. [`spread`] chooses three
//! by position alone, for a search that cannot afford to rank the needle. For the needle
//! `the quick`:
//!
//! ```text
//! index             0  1  2  3  4  5  6  7  8
//! byte              t  h  e     q  u  i  c  k
//! half              └── left ─┘ └── right ──┘
//! RareBytes::new       2nd      1st         3rd
//! spread               2nd         3rd      1st
//! ```
//!
//! Both give a needle of up to three one-byte symbols a probe at every byte. The quick scan relies
//! on that, and does not compare such a needle again.
//!
//! Here a needle is always the bytes of primitives, and `width` is the number of bytes in each
//! symbol.

use super::{Exact, Forward, agreement};

/// The rank of the bytes that are nearly as common as a space, such as the lead bytes of UTF-8.
const VERY_COMMON: u8 = 250;

/// The number of bytes at the start of a needle that are ranked. An index below it fits in a `u8`.
const MAX_RANKED_BYTES: usize = 256;

/// The number of symbols among which a probe that has to move finds its new place. Looking through
/// the whole needle would cost the row "Finder::new" a tenth.
const NEARBY_SYMBOLS: usize = 16;

/// A byte counts as frequent in a needle if it occurs once in this many symbols, as the separator
/// of a table's fields does.
const MAX_FIELD_LEN: usize = 64;

/// Three good probes for a needle of primitives.
#[derive(Clone, Copy, Default)]
pub(crate) struct RareBytes {
    /// The index of each probe in the needle's bytes.
    pub(crate) indices: [u16; 3],
    /// The needle's byte at each of the `indices`. A kernel reads these copies with no bounds
    /// check.
    pub(crate) bytes: [u8; 3],
}

impl RareBytes {
    /// Chooses probes by ranking the first [`MAX_RANKED_BYTES`] of a needle.
    ///
    /// The first two probes are the rarest byte of each half, with the rarer of them first. Their
    /// indices differ unless the needle has only one symbol. Taking one from each half tends to
    /// keep them apart, which helps because neighbours such as `t` and `h` often occur together,
    /// and so rule out fewer windows.
    ///
    /// The third probe is the last symbol, or if that is taken the first, or if both are taken the
    /// middle.
    ///
    /// Probes that land on a byte which recurs are then moved: to [other bytes](avoid_repeats), or
    /// if too few of those are near, [to where the needle's first run ends](around_end_of_run).
    #[inline(always)] // Inlining makes `width` a constant.
    pub(crate) fn new(whole_needle: &[u8], width: usize) -> Self {
        let needle = &whole_needle[..whole_needle.len().min(MAX_RANKED_BYTES)];
        let Some(last) = needle.len().checked_sub(width) else { return Self::default() };
        let symbols = needle.len() / width;

        let min_key_of_symbols = |from: usize, to| {
            (from..to).fold(u16::MAX, |min, symbol| min.min(key_at(needle, symbol * width, width)))
        };
        // A needle of one symbol has that symbol in both halves.
        let left_key = min_key_of_symbols(0, (symbols / 2).max(1));
        let right_key = min_key_of_symbols(symbols / 2, symbols);
        let first = usize::from(left_key.min(right_key) as u8);
        let second = usize::from(left_key.max(right_key) as u8);

        let is_free = |index: &usize| *index != first && *index != second;
        let third = [last, 0].into_iter().find(is_free).unwrap_or(symbols / 2 * width);

        let mut indices = [first, second, third];
        if symbols >= indices.len() {
            indices = avoid_repeats(needle, width, indices)
                .or_else(|| around_end_of_run(whole_needle, width))
                .unwrap_or(indices);
        }
        Self {
            indices: indices.map(|index| index as u16),
            bytes: indices.map(|index| whole_needle[index]),
        }
    }
}

/// Moves each later probe that has the byte of an earlier one, or that starts a run of three equal
/// bytes, to a byte that the earlier probes lack. The second probe may share the first one's byte
/// if the needle seldom has it. If the second moves, so does the third, which was placed by
/// position alone. Returns `None` if no byte to move to is near.
///
/// A byte that recurs in the needle is likely to fill the haystack too, whatever its rank. In a
/// table of padded numbers, probes on the padding and the separator pass nearly every field. The
/// row "a needle that is mostly one byte" is six times as fast with the probes moved.
#[inline(always)] // Inlining makes `width` a constant.
fn avoid_repeats(needle: &[u8], width: usize, probes: [usize; 3]) -> Option<[usize; 3]> {
    let [first, mut second, mut third] = probes;
    let is_same = |a: usize, b: usize| needle.get(b) == Some(&needle[a]);
    let starts_a_run = |probe| is_same(probe, probe + width) && is_same(probe, probe + 2 * width);
    // A byte that a long needle has only a few times is rare enough to be probed twice.
    let is_frequent = |probe: usize| {
        let count = needle.iter().filter(|&&byte| byte == needle[probe]).count();
        count * MAX_FIELD_LEN * width >= needle.len()
    };
    let moves_second = starts_a_run(second) || is_same(first, second) && is_frequent(second);
    if moves_second {
        second = rarest_unlike(needle, width, [first, first])?;
    }
    if moves_second || starts_a_run(third) || is_same(first, third) || is_same(second, third) {
        third = rarest_unlike(needle, width, [first, second])?;
    }
    Some([first, second, third])
}

/// Returns the index of the rarest byte in which a symbol differs from the symbols at both
/// `probes`. It looks only at the [`NEARBY_SYMBOLS`] around the first of them.
#[inline(always)] // Inlining makes `width` a constant.
fn rarest_unlike(needle: &[u8], width: usize, probes: [usize; 2]) -> Option<usize> {
    let [a, b] = probes.map(|probe| &needle[probe - probe % width..][..width]);
    let from = probes[0].saturating_sub(NEARBY_SYMBOLS / 2 * width);
    let mut min_key = u16::MAX;
    for index in from..needle.len().min(from + NEARBY_SYMBOLS * width) {
        if needle[index] != a[index % width] && needle[index] != b[index % width] {
            min_key = min_key.min(key_at(needle, index, width));
        }
    }
    (min_key < u16::MAX).then_some(usize::from(min_key as u8))
}

/// Returns a probe on each side of where the needle's first run ends, and a third that is far from
/// there. Returns `None` if that run goes on for as long as a `u16` can index it.
///
/// ```text
/// 0 0 0 0 0 0 ,        0 , 0 0 0 0 0
/// ^         ^ ^        ^ ^         ^
/// ```
///
/// The caller must pass a needle of at least three symbols.
#[inline]
fn around_end_of_run(needle: &[u8], width: usize) -> Option<[usize; 3]> {
    // A run ends where the needle first differs from itself one symbol further on.
    let reach = &needle[..needle.len().min(usize::from(u16::MAX))];
    let in_run = agreement::<Forward, u8, _>(&Exact, reach, &reach[width..]);
    let (past_run, last) = (in_run + width, needle.len().min(MAX_RANKED_BYTES) - width);
    let far = if in_run < last / 2 { last } else { 0 };
    (past_run < reach.len()).then_some([past_run, in_run, far])
}

/// Returns a key that has the rank of the byte at `index` in its high byte, and that index in its
/// low byte. So the minimum of some keys gives both the lowest rank and where it is.
#[inline(always)] // Inlining makes `width` a constant.
fn key_at(needle: &[u8], index: usize, width: usize) -> u16 {
    u16::from(commonness(needle, index, width)) << 8 | index as u16
}

/// Returns three probes that take no time to choose, for a needle of `len` bytes: one at its end,
/// one near its start, and one near its middle.
///
/// Each probe is the first byte of a symbol, which is the lowest byte on most targets. The second
/// and third prefer symbols at odd positions. In a needle of two-byte UTF-8 characters, the even
/// positions hold the lead bytes, which are very common.
///
/// The caller must pass a `len` that is not 0.
#[inline(always)] // The function is part of a kernel.
pub(crate) fn spread(len: usize, width: usize) -> [usize; 3] {
    // `width` is a power of two, so `&` with this mask rounds an index down to the start of a
    // symbol.
    let symbol_start_mask = width.wrapping_neg();
    let last = (len - 1) & symbol_start_mask;
    // `| width` moves a symbol at an even position on to the next symbol.
    let middle = (last / 2) & symbol_start_mask | width;
    // A needle of six symbols or more is probed at its second symbol, and a shorter needle at its
    // first.
    let first = if last > 4 * width { width } else { 0 };
    // Capping both at `last` keeps them inside the needle in a way that the compiler can see.
    [last, if first < last { first } else { last }, if middle < last { middle } else { last }]
}

/// Returns the rank of the byte at `index` of `needle`. A higher rank means a more common byte.
///
/// A wide symbol is ranked as a character, by its first two bytes read as a little-endian number.
/// That also suits token ids, whose large values are rare.
#[inline]
pub(crate) fn commonness(needle: &[u8], index: usize, width: usize) -> u8 {
    let byte = usize::from(needle[index]);
    if width == 1 {
        return COMMONNESS[byte];
    }
    let starts_a_symbol = index & (width - 1) == 0;
    if !starts_a_symbol {
        // All the letters of a script share their higher bytes.
        return u8::MAX;
    }
    let code = usize::from(needle[index + 1]) << 8 | byte;
    match code {
        // The most common tokens have the lowest ids, and many other tokens share their low bytes.
        _ if byte < 0x20 => VERY_COMMON - byte as u8,
        // The symbol is ASCII.
        ..0x80 => COMMONNESS[byte],
        // The character has two bytes in UTF-8, and gets the rank of the second.
        0x80..0x800 => COMMONNESS[0x80 + byte % 0x40],
        // The symbol is rare, but a common symbol may have the same low byte.
        _ => COMMONNESS[byte] / 2,
    }
}

/// A rough rank of how often each byte occurs in prose, code and binaries. A higher rank means a
/// more common byte.
///
/// The ranks are an estimate from the usual letter orders of English and Russian, and were not
/// counted from any text.
pub(crate) static COMMONNESS: [u8; 256] = {
    // Each byte first gets a rank by its kind.
    let mut ranks = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        ranks[byte] = match byte {
            // A lead byte of UTF-8 recurs in each character of its script.
            0xc2..=0xef => VERY_COMMON,
            // These are the continuation bytes of UTF-8.
            0x80..=0xbf => 200,
            // These are the printable characters of ASCII.
            0x20..=0x7e => 100,
            _ => 50,
        };
        byte += 1;
    }
    // The bytes whose order is roughly known then get ranks of their own.
    let english_and_code = b" \0etaoinsrhl\nducm.fpgwy,b\xff_v\rk\t-'\"I0T1()SAE=/:;2xCRNOPMWHDLB";
    let rarer_ascii = b"YGF!?j*3456789zqUKV[]{}<>J&#+%$\\|@XZQ`~^";
    let russian = "оеаинтсрвлкмдпуяыьгзбчй".as_bytes();
    assign_ranks(&mut ranks, 255, 1, english_and_code);
    assign_ranks(&mut ranks, 180, 1, rarer_ascii);
    assign_ranks(&mut ranks, 240, 2, russian);
    ranks
};

/// Gives the ranks `top`, `top - 1` and so on to `characters`, which are listed from the most
/// common down.
///
/// Each character has `width` bytes, and only its last byte gets the rank.
const fn assign_ranks(ranks: &mut [u8; 256], top: u8, width: usize, characters: &[u8]) {
    let mut place = 0;
    while place < characters.len() / width {
        let last_byte = characters[place * width + width - 1];
        ranks[last_byte as usize] = top - place as u8;
        place += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::RareBytes;

    /// A batch starts with the first two probes, so one of those must rule out a run of the common
    /// symbol.
    #[test]
    fn a_needle_that_is_mostly_one_symbol_is_probed_at_the_other() {
        let pairs = [(b'0', b','), (b',', b'0'), (b'z', b'e'), (0, b' ')];
        for (width, (common, other)) in
            [1, 2, 4].into_iter().flat_map(|width| pairs.map(|pair| (width, pair)))
        {
            for len in (3..40).chain([300, 700]).map(|symbols| symbols * width) {
                for place in 0..len {
                    let mut needle = vec![common; len];
                    needle[place] = other;
                    let RareBytes { indices, bytes } = RareBytes::new(&needle, width);
                    assert!(indices[..2].contains(&(place as u16)), "{indices:?} in {needle:?}");
                    assert_eq!(bytes, indices.map(|index| needle[usize::from(index)]));
                }
            }
        }
    }

    /// Probes on only the padding and the separators would pass nearly every field of a table.
    #[test]
    fn a_row_of_padded_numbers_is_probed_at_a_digit_and_at_no_byte_twice() {
        for needle in [&b"00\n====="[..], b"     42|", b"-692|-----232|--", b"|   545|   163|"] {
            let [a, b, c] = RareBytes::new(needle, 1).bytes;
            assert!(a != b && b != c && a != c, "{:?}", [a, b, c].escape_ascii());
            assert!(a.is_ascii_digit() || b.is_ascii_digit(), "{:?}", [a, b].escape_ascii());
        }
    }

    /// The quick scan does not compare such a needle again.
    #[test]
    fn a_needle_of_up_to_three_bytes_is_probed_at_each() {
        for len in 1..=3 {
            for digits in 0..27 {
                let needle = [digits % 3, digits / 3 % 3, digits / 9].map(|digit| b"e0z"[digit]);
                let RareBytes { indices, .. } = RareBytes::new(&needle[..len], 1);
                assert!((0..len as u16).all(|index| indices.contains(&index)), "{needle:?}");
            }
        }
    }
}
