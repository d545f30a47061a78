//! The start of a scan: fixed probes, no state and no set-up. It settles most searches that end soon.
//!
//! A glance gives up after a fixed number of windows or of failures, so it takes constant time.
//! The kernels are `#[inline(always)]` as all are, and the functions before them so that a caller
//! goes straight to a kernel.

use core::marker::PhantomData;

use super::query::{bytes_decide, may_be_primitive};
use super::rarity::FirstProbes;
use super::sieve::{Probe, is_match, symbol_starts};
use super::{Found, Query, plain};
use crate::symbol::{Direction, Equivalence, Forward, Kind};
use crate::vector::{self, Kernel, LANES, Level, first_lanes};

/// From here on a batch, with its aligned loads and fewer probes, wins back its set-up.
const REACH_BYTES: usize = 4096;
/// This many failures take about as long as starting a batch.
pub(super) const PATIENCE: usize = 16;

/// The first match or candidate from `window` on, which exists.
#[inline(always)]
pub(crate) fn glance<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    if query.is_trivial() {
        Found::Match(window)
    } else if const { matches!(E::KIND, Kind::Opaque) } {
        // The two-way loop alone keeps the bound of 2n calls.
        Found::Candidate(window)
    } else if let Some(found) = at_bytes::<D, T, E, false>(query, window) {
        found
    } else {
        plain::glance::<D, T, E>(query.haystack, query.needle, query.relation, window)
    }
}

/// Like [`glance`] forwards, but windows go on to the haystack's last symbol, and what they have
/// past its end counts as equal. The query is not trivial.
#[inline(always)]
pub(crate) fn glance_past_end<T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    at_bytes::<Forward, T, E, true>(query, window).unwrap_or_else(|| {
        let start = Query { needle: &query.needle[..1], ..query };
        let skipped = plain::skip::<Forward, T, E>(&start, 0, window..query.haystack.len());
        skipped.map_or(Found::Nothing, Found::Candidate)
    })
}

/// Glances with a kernel, or gives `None` if the symbols are no primitives.
#[inline(always)]
fn at_bytes<D: Direction, T, E: Equivalence<T>, const PAST_END: bool>(
    query: Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    if const { !may_be_primitive::<T, E>() } {
        return None;
    }
    let ((haystack, needle), width) = (query.bytes()?, size_of::<T>());
    let rest = D::rest(haystack, window * width);
    let probes = match query.plan {
        Some(plan) if PAST_END => plan.probes.with_first_symbol(width),
        Some(plan) => plan.probes,
        None => FirstProbes::spread(needle, width),
    };
    let starts = const { symbol_starts::<T>() };
    let found = if const { matches!(E::KIND, Kind::AsciiCase) } {
        Glance::<D, true, PAST_END>(probes, starts, PhantomData).at(rest, needle)
    } else {
        Glance::<D, false, PAST_END>(probes, starts, PhantomData).at(rest, needle)
    };
    Some(match found {
        Found::Match(steps) if const { bytes_decide::<T, E>() } => {
            Found::Match(window + steps / width)
        }
        Found::Match(steps) | Found::Candidate(steps) => Found::Candidate(window + steps / width),
        Found::Nothing => Found::Nothing,
    })
}

/// The probes, and the lanes at which symbols start.
struct Glance<D, const FOLD: bool, const PAST_END: bool>(FirstProbes, u64, PhantomData<D>);

/// Two kernels, so that the shortest haystacks do not pay to save the other's registers.
struct InOneVector<G>(G);
struct InSeveralVectors<G>(G);

impl<D: Direction, const FOLD: bool, const PAST_END: bool> Glance<D, FOLD, PAST_END> {
    #[inline(always)]
    fn at(self, haystack: &[u8], needle: &[u8]) -> Found {
        if haystack.len() <= LANES {
            vector::run(InOneVector(self), haystack, needle)
        } else {
            vector::run(InSeveralVectors(self), haystack, needle)
        }
    }

    #[inline(always)]
    fn probes<L: Level>(&self, level: L, needle: &[u8]) -> [Probe<L, FOLD>; 3] {
        let [a, b, c] = self.0.indices();
        [Probe::new(level, needle, a), Probe::new(level, needle, b), Probe::new(level, needle, c)]
    }

    /// Compares the candidates of `mask`, whose first lane is at index `start`. Each failure uses
    /// up some `patience`.
    #[inline(always)]
    fn confirm<L: Level>(
        level: L,
        (haystack, needle): (&[u8], &[u8]),
        (start, mut mask): (usize, u64),
        patience: &mut usize,
    ) -> Option<Found> {
        while mask != 0 {
            let lane = D::first_lane(mask);
            let (index, mut len) = (start + lane, needle.len());
            let steps = D::index(haystack.len(), index, len);
            if PAST_END {
                len = len.min(haystack.len() - index);
            }
            let head = if len > LANES { &needle[..LANES] } else { &needle[..len] };
            if is_match::<L, FOLD>(level, haystack, index, head) {
                return Some(if len > LANES {
                    Found::Candidate(steps)
                } else {
                    Found::Match(steps)
                });
            } else if *patience == 0 {
                return Some(Found::Candidate(steps));
            }
            *patience -= 1;
            mask ^= 1 << lane;
        }
        None
    }
}

/// Moves the lanes of `mask` down by `count`, which is less than [`LANES`] unless `PAST_END`.
#[inline(always)]
fn lower<const PAST_END: bool>(mask: u64, count: usize) -> u64 {
    if PAST_END && count >= LANES { 0 } else { mask >> (count % LANES) }
}

impl<D: Direction, const FOLD: bool, const PAST_END: bool> Kernel
    for InOneVector<Glance<D, FOLD, PAST_END>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) -> Found {
        let (len, Self(glance)) = (haystack.len(), self);
        // Never so, but knowing it spares the code below its other cases.
        if len > LANES || !PAST_END && needle.len().wrapping_sub(1) >= len {
            return Found::Candidate(0);
        }
        let (text, [a, b, c]) = (level.load_clipped(haystack, 0), glance.probes(level, needle));
        let inside = if PAST_END { first_lanes(len) } else { u64::MAX };
        let ruled_out = lower::<PAST_END>(!level.zeros(a.difference(text)) & inside, a.index)
            | lower::<PAST_END>(!level.zeros(b.difference(text)) & inside, b.index)
            | lower::<PAST_END>(!level.zeros(c.difference(text)) & inside, c.index);
        let windows =
            if PAST_END { inside } else { u64::MAX >> (LANES - 1 - (len - needle.len())) };
        let candidates = (0, !ruled_out & windows & glance.1);
        Glance::<D, FOLD, PAST_END>::confirm(level, (haystack, needle), candidates, &mut { LANES })
            .unwrap_or(Found::Nothing)
    }
}

impl<D: Direction, const FOLD: bool, const PAST_END: bool> Kernel
    for InSeveralVectors<Glance<D, FOLD, PAST_END>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) -> Found {
        let (len, Self(glance)) = (haystack.len(), self);
        let whole = (len + 1).saturating_sub(needle.len());
        let ([a, b, c], starts) = (glance.probes(level, needle), glance.1);
        let (mut steps, mut patience) = (0, PATIENCE);
        if whole > LANES {
            let (first, second, third) = (
                &haystack[a.index..a.index + whole],
                &haystack[b.index..b.index + whole],
                &haystack[c.index..c.index + whole],
            );
            // Backwards, the last lane is a window's start.
            let starts = starts.rotate_right(D::BACKWARD as u32);
            let stop = (whole - LANES).min(REACH_BYTES);
            while steps < stop {
                let start = D::index(whole, steps, LANES);
                let two = level.or(
                    a.difference(level.load(first, start)),
                    b.difference(level.load(second, start)),
                );
                let mask = level.zeros(level.or(two, c.difference(level.load(third, start))));
                if mask != 0
                    && let Some(found) = Glance::<D, FOLD, PAST_END>::confirm(
                        level,
                        (haystack, needle),
                        (start, mask & starts),
                        &mut patience,
                    )
                {
                    return found;
                }
                steps += LANES;
            }
            if steps >= REACH_BYTES {
                return Found::Candidate(steps);
            }
        }
        let windows = if PAST_END { len } else { whole };
        loop {
            let start = if D::BACKWARD { 0 } else { steps };
            let ruled_out = at_edge::<L, FOLD, PAST_END>(level, &a, haystack, start)
                | at_edge::<L, FOLD, PAST_END>(level, &b, haystack, start)
                | at_edge::<L, FOLD, PAST_END>(level, &c, haystack, start);
            let mask = !ruled_out & first_lanes(windows - steps) & starts;
            if let Some(found) = Glance::<D, FOLD, PAST_END>::confirm(
                level,
                (haystack, needle),
                (start, mask),
                &mut patience,
            ) {
                return found;
            }
            steps += LANES;
            if !PAST_END || steps >= windows {
                return Found::Nothing;
            }
        }
    }
}

/// The windows from index `start` on that `probe` rules out. A vector that would pass the
/// haystack's end is loaded from further left, and its mask is moved back.
#[inline(always)]
fn at_edge<L: Level, const FOLD: bool, const PAST_END: bool>(
    level: L,
    probe: &Probe<L, FOLD>,
    haystack: &[u8],
    start: usize,
) -> u64 {
    let (index, last) = (start + probe.index, haystack.len() - LANES);
    let from = if index < last { index } else { last };
    lower::<PAST_END>(!level.zeros(probe.difference(level.load(haystack, from))), index - from)
}
