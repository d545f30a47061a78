//! Finds the first candidate in a short haystack of primitives, with no state and no set-up.

use bytemuck::must_cast_slice;
use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64};

use super::batch::{CACHE_LINE, steps_past_cache_line};
use super::dispatch::run_kernel;
use super::lane::{Lane, Probe, Splat};
use crate::compare::ends_equal;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::query::Query;
use crate::{instrument, primitive};

/// The steps to the first candidate, or `Err` if `T` is no primitive. `rare` is the pair of probes
/// of a prepared needle. Unless case is ignored, the candidate has passed [`ends_equal`].
#[inline(always)]
pub(super) fn first_candidate<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    rare: Option<[u8; 2]>,
) -> Result<Option<usize>, ()> {
    // Two kernels, so that the shortest haystacks do not pay to save the other's registers.
    if size_of_val(query.haystack) <= CACHE_LINE {
        let pair = rare.unwrap_or_else(|| {
            let [first, last, _] = spread_probes(query.needle);
            [first as u8, last as u8]
        });
        run_kernel!(within_a_line::<D, T, E>(query, pair: [u8; 2]) -> Option<usize>).map_err(drop)
    } else {
        run_kernel!(past_a_line::<D, T, E>(query, rare: Option<[u8; 2]>) -> Option<usize>)
            .map_err(drop)
    }
}

/// Probes that take no time to choose: the needle's start, end and middle.
#[inline(always)]
fn spread_probes<T>(needle: &[T]) -> [usize; 3] {
    let last = needle.len().saturating_sub(1);
    // The lead bytes of UTF-8 say little. Those of two-byte characters are at even indices.
    let is_lead_byte =
        size_of::<T>() == 1 && matches!(primitive::bytes(needle), Some([0xc0..=0xff, _, ..]));
    [usize::from(is_lead_byte), last, ((last / 2) | 1).min(last)]
}

/// For a haystack of at most a cache line. With wide symbols, or under four bytes, there are so
/// few windows that all are taken as candidates.
#[inline(always)]
fn within_a_line<D: Direction, S: Simd, L: Lane, const FOLD: bool>(
    simd: S,
    haystack: &[L],
    needle: &[L],
    pair: [u8; 2],
) -> Option<usize> {
    let windows = haystack.len().checked_sub(needle.len())? + 1;
    // Never so, but knowing it spares the code below its overflow cases.
    if needle.is_empty() {
        return None;
    }
    let (text, bytes) = (must_cast_slice(haystack), must_cast_slice(needle));
    let mask = match (size_of::<L>(), haystack.len()) {
        (1, 16..) => gathered::<S, u8x64<S>, FOLD, 16>(simd, text, bytes, pair)?,
        // Pieces of 2 would cover more lengths, but took a sixth longer on words.
        (1, 4..) => gathered::<S, u8x16<S>, FOLD, 4>(simd, text, bytes, pair)?,
        _ => u64::MAX,
    };
    confirm::<D, L, FOLD>(haystack, needle, 0, first_bits::<D>(mask, windows))
}

/// For a haystack of more than a cache line. A rare pair does the work of three other probes.
#[inline(always)]
fn past_a_line<D: Direction, S: Simd, L: Lane, const FOLD: bool>(
    simd: S,
    haystack: &[L],
    needle: &[L],
    rare: Option<[u8; 2]>,
) -> Option<usize> {
    let (windows, lanes) =
        (haystack.len().checked_sub(needle.len())? + 1, CACHE_LINE / size_of::<L>());
    if windows > lanes {
        return match rare {
            Some([first, second]) => {
                by_lines::<D, S, L, FOLD, 2>(simd, haystack, needle, [first.into(), second.into()])
            }
            None => by_lines::<D, S, L, FOLD, 3>(simd, haystack, needle, spread_probes(needle)),
        };
    }
    let mut mask = u64::MAX;
    for probe in spread_probes(needle) {
        // Loaded from further left where it would pass the end, and shifted back.
        let start = probe.min(haystack.len().checked_sub(lanes)?);
        let symbol = Splat::<L::Line<S>, FOLD>::new(simd, needle[probe]);
        mask &= symbol.hits(&haystack[start..][..lanes]).to_bitmask() >> (probe - start);
    }
    confirm::<D, L, FOLD>(haystack, needle, 0, first_bits::<D>(mask, windows))
}

/// The bits of `mask` that stand for the haystack's `windows`, 1 to 64 of them.
#[inline(always)]
fn first_bits<D: Direction>(mask: u64, windows: usize) -> u64 {
    instrument::work(windows);
    D::align_bits(mask & u64::MAX >> (64 - windows), windows)
}

/// The first candidate of `mask`, whose windows begin at `start`, that passes [`ends_equal`].
#[inline(always)]
fn confirm<D: Direction, L: Lane, const FOLD: bool>(
    haystack: &[L],
    needle: &[L],
    start: usize,
    mut mask: u64,
) -> Option<usize> {
    while mask != 0 {
        let window = start + D::first_bit(mask);
        let text =
            haystack.get(D::index(haystack.len(), window, needle.len())..)?.get(..needle.len())?;
        if FOLD || ends_equal(must_cast_slice(text), must_cast_slice(needle)) {
            return Some(window);
        }
        mask = D::without_first_bit(mask);
    }
    None
}

/// The candidates in a haystack that is at least a `PIECE` and at most a `V` long.
///
/// Safe code has no masked load, so the vector is put together from pieces. The last piece ends
/// with the haystack, and its bits are moved to where they belong. Nothing branches on the length.
#[inline(always)]
fn gathered<S: Simd, V: SimdInt<S, Element = u8>, const FOLD: bool, const PIECE: usize>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    probes: [u8; 2],
) -> Option<u64> {
    let (last_piece, last_slot) = (haystack.len() - PIECE, V::LEN - PIECE);
    let mut text = V::splat(simd, 0);
    for (i, piece) in text.as_mut_slice().as_chunks_mut::<PIECE>().0.iter_mut().enumerate() {
        let start = if i * PIECE == last_slot { last_piece } else { last_piece.min(i * PIECE) };
        piece.copy_from_slice(&haystack[start..][..PIECE]);
    }
    let in_place = (1_u64 << ((haystack.len() - 1) / PIECE * PIECE)) - 1;
    let mut mask = u64::MAX;
    for probe in probes {
        let bits = Splat::<V, FOLD>::new(simd, *needle.get(usize::from(probe))?)
            .hits(text.as_slice())
            .to_bitmask();
        mask &= (bits & in_place | bits >> last_slot << last_piece) >> probe;
    }
    Some(mask)
}

/// Tests a cache line of windows at a time. The haystack has more windows than that.
#[inline(always)]
fn by_lines<D: Direction, S: Simd, L: Lane, const FOLD: bool, const N: usize>(
    simd: S,
    haystack: &[L],
    needle: &[L],
    indices: [usize; N],
) -> Option<usize> {
    let (windows, lanes) = (haystack.len() - needle.len() + 1, CACHE_LINE / size_of::<L>());
    let mut probes = [Probe::<L, L::Line<S>, FOLD>::new(simd, haystack, needle, indices[0])?; N];
    for i in 1..N {
        probes[i] = Probe::new(simd, haystack, needle, indices[i])?;
    }
    // Aligning costs one more line, which a haystack of a few lines does not win back.
    let past_line =
        if windows > 4 * lanes { steps_past_cache_line::<D, L>(probes[0].column, 0) } else { 0 };
    let (mut start, mut next, last) = (0, lanes - past_line, windows - lanes);
    loop {
        let mask =
            D::align_bits(line::<D, S, L, FOLD>(&probes, start.min(last)).to_bitmask(), lanes);
        if let Some(window) = confirm::<D, L, FOLD>(haystack, needle, start.min(last), mask) {
            return Some(window);
        }
        if start >= last {
            return None;
        }
        start = next;
        while start < last && !line::<D, S, L, FOLD>(&probes, start).any_true() {
            start += lanes;
        }
        next = start + lanes;
    }
}

/// The candidates in the cache line of windows from `start` on.
#[inline(always)]
fn line<D: Direction, S: Simd, L: Lane, const FOLD: bool>(
    probes: &[Probe<'_, L, L::Line<S>, FOLD>],
    start: usize,
) -> <L::Line<S> as SimdBase<S>>::Mask {
    let lanes = CACHE_LINE / size_of::<L>();
    let mut hits = probes[0].symbol.hits(D::span(probes[0].column, start, lanes));
    for probe in &probes[1..] {
        hits &= probe.symbol.hits(D::span(probe.column, start, lanes));
    }
    instrument::work(probes.len() * lanes);
    hits
}
