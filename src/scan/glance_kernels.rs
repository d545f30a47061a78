//! A glance at primitives. Each result names the index of a window's first byte.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use super::glance::PATIENCE;
use super::rarity::{self, RareBytes};
use super::sieve::{Form, Probe, is_match, symbol_starts};
use super::{Found, unlikely};
use crate::symbol::Direction;
use crate::vector::{self, Kernel, LANES, Level};

/// From this many windows on, aligned loads make up for the windows that they test twice.
const ALIGNED_FROM: usize = 5 * LANES;
/// Over this many a batch wins back its set-up. A glance goes as far, if that leaves as many.
const REACH: usize = 4096;

/// Where a glance gets its three probes.
pub(super) trait Choice: Copy {
    fn probes<L: Level, F: Form>(self, level: L, needle: &[u8], width: usize) -> [Probe<L, F>; 3];
}

impl Choice for &RareBytes {
    #[inline(always)]
    fn probes<L: Level, F: Form>(self, level: L, _: &[u8], _: usize) -> [Probe<L, F>; 3] {
        [Probe::rare(level, self, 0), Probe::rare(level, self, 1), Probe::rare(level, self, 2)]
    }
}

/// For a needle that was not prepared.
#[derive(Clone, Copy)]
pub(super) struct Spread;

impl Choice for Spread {
    #[inline(always)]
    fn probes<L: Level, F: Form>(self, level: L, needle: &[u8], width: usize) -> [Probe<L, F>; 3] {
        let [a, b, c] = rarity::spread(needle.len(), width);
        [Probe::new(level, needle, a), Probe::new(level, needle, b), Probe::new(level, needle, c)]
    }
}

pub(super) struct Glance<D, F, C, const PAST_END: bool> {
    choice: C,
    width: usize,
    form: PhantomData<(D, F)>,
}

/// Kernels of their own, so that short haystacks do not pay to save the others' registers.
struct InOneVector<G>(G);
struct InSeveralVectors<G>(G);

impl<D: Direction, F: Form, C: Choice, const PAST_END: bool> Glance<D, F, C, PAST_END> {
    #[inline(always)]
    pub(super) fn at(haystack: &[u8], needle: &[u8], choice: C, width: usize) -> Found {
        let glance = Self { choice, width, form: PhantomData };
        if haystack.len() <= LANES {
            vector::run(InOneVector(glance), haystack, needle)
        } else {
            vector::run(InSeveralVectors(glance), haystack, needle)
        }
    }

    #[inline(always)]
    fn probes<L: Level>(&self, level: L, needle: &[u8]) -> [Probe<L, F>; 3] {
        self.choice.probes(level, needle, self.width())
    }

    /// Windows that pass the haystack's end have only the needle's start to be told by.
    #[inline(always)]
    fn probes_at_end<L: Level>(&self, level: L, needle: &[u8]) -> [Probe<L, F>; 3] {
        let [a, b, c] = self.probes(level, needle);
        if !PAST_END {
            return [a, b, c];
        }
        let third_symbol = if needle.len() > 2 * self.width() { 2 * self.width() } else { b.index };
        [a, Probe::new(level, needle, third_symbol), Probe::new(level, needle, 0)]
    }

    #[inline(always)]
    fn width(&self) -> usize {
        if F::MAY_BE_WIDE { self.width } else { 1 }
    }

    /// Compares the candidates of `mask`, whose first lane is at index `start`. Each failure uses
    /// up some `patience`.
    #[inline(always)]
    fn confirm<L: Level, const PROBES: usize>(
        &self,
        level: L,
        (haystack, needle): (&[u8], &[u8]),
        (start, mut mask): (usize, u64),
        patience: &mut usize,
    ) -> Option<Found> {
        if F::MAY_BE_WIDE {
            mask &= symbol_starts(self.width, start);
        }
        while mask != 0 {
            let lane = D::first_lane(mask);
            let (index, len) = (start + lane, needle.len());
            let len = if PAST_END { len.min(haystack.len() - index) } else { len };
            let head = if len > LANES { &needle[..LANES] } else { &needle[..len] };
            let is_covered = len <= PROBES && !F::MAY_BE_WIDE && !PAST_END;
            if is_covered || is_match::<L, F>(level, haystack, index, head) {
                return Some(if len > LANES {
                    Found::Candidate(index)
                } else {
                    Found::Match(index)
                });
            }
            unlikely();
            if *patience == 0 {
                return Some(Found::Candidate(index));
            }
            *patience -= 1;
            mask ^= 1 << lane;
        }
        None
    }

    /// Tests the whole windows, which are more than a vector, against the first `N` probes.
    #[inline(always)]
    fn by_vectors<L: Level, const N: usize>(
        &self,
        level: L,
        [a, b, c]: [&Probe<L, F>; 3],
        (haystack, needle): (&[u8], &[u8]),
    ) -> Found {
        let windows = haystack.len() - needle.len() + 1;
        let columns = [
            &haystack[a.index..a.index + windows],
            &haystack[b.index..b.index + windows],
            &haystack[c.index..c.index + windows],
        ];
        let (last, mut patience) = (windows - LANES, PATIENCE);
        let mut test = {
            #[inline(always)]
            |steps: usize| {
                let start = D::index(windows, steps, LANES);
                let mut sum = a.difference(level.load(columns[0], start));
                if N > 1 {
                    sum = level.or(sum, b.difference(level.load(columns[1], start)));
                    sum = level.or(sum, c.difference(level.load(columns[2], start)));
                }
                match level.zeros(sum) {
                    0 => None,
                    mask => self.confirm::<L, N>(
                        level,
                        (haystack, needle),
                        (start, mask),
                        &mut patience,
                    ),
                }
            }
        };
        if let Some(found) = test(0) {
            return found;
        }
        let mut steps = LANES;
        if steps < last {
            if windows >= ALIGNED_FROM {
                steps -= D::past_alignment(columns[0], 0, LANES);
            }
            let stop = if last < 2 * REACH { last } else { REACH };
            while steps < stop {
                if let Some(found) = test(steps) {
                    return found;
                }
                steps += LANES;
            }
            if steps < last {
                return Found::Candidate(D::index(windows, steps, 1));
            }
        }
        test(last).unwrap_or(Found::Nothing)
    }

    /// Tests the windows from index `start` on, for which a vector may pass the haystack's end.
    #[inline(always)]
    fn at_end<L: Level>(
        &self,
        level: L,
        [a, b, c]: &[Probe<L, F>; 3],
        (haystack, needle): (&[u8], &[u8]),
        mut start: usize,
    ) -> Found {
        let windows = if PAST_END { haystack.len() } else { haystack.len() - needle.len() + 1 };
        let mut patience = PATIENCE;
        loop {
            let ruled_out = Self::ruled_out(level, a, haystack, start)
                | Self::ruled_out(level, b, haystack, start)
                | Self::ruled_out(level, c, haystack, start);
            let mask = !ruled_out & level.first_lanes(windows - start);
            if let Some(found) =
                self.confirm::<L, 3>(level, (haystack, needle), (start, mask), &mut patience)
            {
                return found;
            }
            start += LANES;
            if !PAST_END || start >= windows {
                return Found::Nothing;
            }
        }
    }

    /// The windows from index `start` on that `probe` rules out. A vector that would pass the
    /// haystack's end is loaded from further left, and its mask is moved back.
    #[inline(always)]
    fn ruled_out<L: Level>(level: L, probe: &Probe<L, F>, haystack: &[u8], start: usize) -> u64 {
        let (index, last) = (start + probe.index, haystack.len() - LANES);
        let from = if index < last { index } else { last };
        lower::<PAST_END>(!level.zeros(probe.difference(level.load(haystack, from))), index - from)
    }
}

/// Moves the lanes of `mask` down by `count`, which is less than [`LANES`] unless `PAST_END`.
#[inline(always)]
fn lower<const PAST_END: bool>(mask: u64, count: usize) -> u64 {
    if PAST_END && count >= LANES { 0 } else { mask >> (count % LANES) }
}

impl<D: Direction, F: Form, C: Choice, const PAST_END: bool> Kernel
    for InOneVector<Glance<D, F, C, PAST_END>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) -> Found {
        let (len, Self(glance)) = (haystack.len(), self);
        // Knowing these spares the code below its other cases.
        assert!(len <= LANES);
        assert!(PAST_END || needle.len().wrapping_sub(1) < len);
        let (text, [a, b, c]) =
            (level.load_clipped(haystack, 0), glance.probes_at_end(level, needle));
        let inside = if PAST_END { level.first_lanes(len) } else { u64::MAX };
        let ruled_out = lower::<PAST_END>(!level.zeros(a.difference(text)) & inside, a.index)
            | lower::<PAST_END>(!level.zeros(b.difference(text)) & inside, b.index)
            | lower::<PAST_END>(!level.zeros(c.difference(text)) & inside, c.index);
        let windows = if PAST_END { inside } else { level.first_lanes(len) >> (needle.len() - 1) };
        let candidates = (0, !ruled_out & windows);
        let found =
            glance.confirm::<L, 3>(level, (haystack, needle), candidates, &mut { usize::MAX });
        found.unwrap_or(Found::Nothing)
    }
}

impl<D: Direction, F: Form, C: Choice, const PAST_END: bool> Kernel
    for InSeveralVectors<Glance<D, F, C, PAST_END>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) -> Found {
        let (Self(glance), slices) = (self, (haystack, needle));
        assert!(haystack.len() > LANES && !needle.is_empty());
        let mut start = 0;
        if haystack.len() >= needle.len() + LANES {
            let found = if const { !F::MAY_BE_WIDE && !PAST_END } && needle.len() == 1 {
                let probe = &Probe::new(level, needle, 0);
                glance.by_vectors::<L, 1>(level, [probe; 3], slices)
            } else {
                glance.by_vectors::<L, 3>(level, glance.probes(level, needle).each_ref(), slices)
            };
            if !PAST_END || !matches!(found, Found::Nothing) {
                return found;
            }
            start = haystack.len() - needle.len() + 1;
        }
        glance.at_end(level, &glance.probes_at_end(level, needle), slices, start)
    }
}
