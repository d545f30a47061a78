//! Guesses which bytes of a needle make good probes. A wrong guess costs only time.

/// The rank of zero bytes in an executable, spaces, lead bytes.
const VERY_COMMON: u8 = 250;

/// Three good probes among the first 256 bytes of a needle of primitives.
#[derive(Clone, Copy, Default)]
pub(crate) struct RareBytes {
    pub(crate) indices: [u8; 3],
    /// Copies of the needle's bytes, which a kernel reads with no bounds check.
    pub(crate) bytes: [u8; 3],
}

impl RareBytes {
    /// The rarest byte of each half, the rarer first, and a third. The two differ unless the needle
    /// has only one symbol. Neighbours tend to occur together, as t and h do, and so say less.
    #[inline(always)] // So that `width` is a constant.
    pub(crate) fn new(needle: &[u8], width: usize) -> Self {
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
        let is_free = |index: &usize| *index != first && *index != second;
        let indices =
            [first, second, [last, 0].into_iter().find(is_free).unwrap_or(len / 2 * width)];
        Self { indices: indices.map(|at| at as u8), bytes: indices.map(|at| needle[at]) }
    }
}

/// Probes that take no time to choose, for a needle of `len` bytes: its end, start and middle.
///
/// Each is a symbol's first byte, which is its lowest on most targets. Odd places are
/// preferred, as the two-byte characters of UTF-8 have their lead bytes at even ones.
#[inline(always)] // Part of a kernel.
pub(crate) fn spread(len: usize, width: usize) -> [usize; 3] {
    let last = (len - 1) & width.wrapping_neg();
    let middle = (last / 2) & width.wrapping_neg() | width;
    let first = if last > 4 * width { width } else { 0 };
    [last, if first < last { first } else { last }, if middle < last { middle } else { last }]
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
pub(crate) static COMMONNESS: [u8; 256] = {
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
    rank(&mut ranks, 180, 1, b"YGF!?j*3456789zqUKV[]{}<>J&#+%$\\|@XZQ`~^");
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
