//! Finds the starts at which a needle may match, and never misses one.
//!
//! A filter is made from *heads*: the bytes that a match can start with. A few go into
//! [`Buckets`], which vectors test. Many go into [`Grams`], which hashes; the few shortest of them
//! are still left to buckets, so that they do not spoil it for the others.
//!
//! To *sift* is to find the next block of starts that has a candidate.
//!
//! What is not generic here is `#[inline]`, to be compiled only for a program that has a set.

mod buckets;
mod choice;
mod grams;
mod lookahead;

use core::ops::Range;

pub(crate) use buckets::{BUCKETS, Buckets, PROBES};
pub(crate) use lookahead::{Candidates, Lookahead};

use crate::instrument;
use crate::symbol::{Cost, Equivalence};
use crate::vector::{self, LANES, mask_of, symbol_starts};
use grams::Grams;

/// Up to this many starts are quicker to test by their first two bytes (chunks of 4 bytes).
const FEW_STARTS: usize = 12;
/// Grams give way where matches take this much of a block, as few starts are then tried anyway.
const DENSE: usize = 40;
/// More heads than this fill the buckets, however alike they are.
const MOST_IN_BUCKETS: usize = 300;
/// The short heads that may be kept out of the grams.
const MOST_SHORT: usize = 16;

pub(crate) struct Filter {
    buckets: Option<Buckets>,
    grams: Option<Grams>,
    /// For each first byte of a head, a bit for the low five of each that may follow.
    pairs: [u32; 256],
    symbol_starts: u64,
}

impl Filter {
    /// No head is empty. If it `folds`, bytes that differ only by the bit of ASCII case are equal.
    #[inline]
    pub(crate) fn new(heads: &mut [&[u8]], width: usize, folds: bool) -> Self {
        let symbol_starts = symbol_starts(width, 0, 1);
        let mut filter = Self { buckets: None, grams: None, pairs: [0; 256], symbol_starts };
        for head in &*heads {
            let seconds = head.get(1).map_or(u32::MAX, |second| 1 << (second % 32));
            filter.pairs[usize::from(head[0])] |= seconds;
            filter.pairs[usize::from(head[0] ^ (u8::from(folds) << 5))] |= seconds;
        }
        // Where bytes are looked up one by one, grams take fewer steps than buckets.
        let short = match (vector::looks_up(), heads.len()) {
            (_, 0) => return filter,
            (false, _) => 0,
            (true, ..=BUCKETS) => heads.len(),
            (true, _) => move_short_to_front(heads),
        };
        if short < heads.len() {
            let shape = grams::Shape::new(&heads[short..], width, folds);
            if vector::looks_up() && heads.len() <= MOST_IN_BUCKETS {
                let buckets = choice::buckets(heads, width, folds);
                if choice::is_better(&buckets, heads, width, shape.stride) {
                    return Self { buckets: Some(buckets), ..filter };
                }
                move_short_to_front(heads);
            }
            filter.grams = Some(Grams::new(&heads[short..], shape));
        }
        filter.buckets = (short > 0).then(|| choice::buckets(&mut heads[..short], width, folds));
        filter
    }

    /// A block of `text` before which there is no candidate. Only its first `starts` matter, and
    /// `matched` bytes of the last block did. If `is_open`, more text may follow.
    #[inline(always)] // So that a short text goes straight to a kernel.
    pub(crate) fn sift(
        &self,
        text: &[u8],
        starts: usize,
        matched: usize,
        is_open: bool,
    ) -> Candidates {
        match (&self.buckets, &self.grams) {
            _ if is_open && starts <= FEW_STARTS => self.sift_pairs(text, starts),
            (Some(buckets), None) => buckets.sift(text, starts, is_open),
            _ if is_open => self.sift_grams::<true>(text, starts, matched),
            _ => self.sift_grams::<false>(text, starts, matched),
        }
    }

    #[inline]
    fn sift_pairs(&self, text: &[u8], starts: usize) -> Candidates {
        let is_wide = self.symbol_starts != u64::MAX;
        let mask =
            if is_wide { self.symbol_starts } else { self.by_pairs(text, 0..starts.min(LANES)) };
        Candidates { start: 0, mask }
    }

    #[inline(never)] // So that the way to the buckets stays short.
    fn sift_grams<const IS_OPEN: bool>(
        &self,
        text: &[u8],
        starts: usize,
        matched: usize,
    ) -> Candidates {
        let (Some(grams), ..DENSE) = (&self.grams, matched) else {
            return self.sift_pairs(text, starts);
        };
        let mut start = 0;
        loop {
            // Buckets keep in step with the grams, so that neither looks far past the other's candidate.
            let block =
                grams.sift(&text[start..], if self.buckets.is_some() { 1 } else { starts - start });
            start += block.start;
            let (rest, mut mask) = (&text[start..], block.mask);
            if let Some(buckets) = &self.buckets {
                mask |= buckets.sift(rest, LANES.min(starts - start), IS_OPEN).mask;
            }
            if IS_OPEN && rest.len() < LANES + grams.span {
                mask |= self
                    .by_pairs(rest, rest.len().saturating_sub(grams.span)..rest.len().min(LANES));
            }
            if mask & self.symbol_starts != 0 || start + LANES >= starts {
                return Candidates { start, mask: mask & self.symbol_starts };
            }
            start += LANES;
        }
    }

    /// Those of `starts` that have the first two bytes of a head, as far as the text goes.
    #[inline]
    fn by_pairs(&self, text: &[u8], starts: Range<usize>) -> u64 {
        instrument::work(starts.len());
        let mut next = text.get(starts.end).map_or(u32::MAX, |byte| 1 << (byte % 32));
        let add = |mask: u64, &byte: &u8| {
            let passes = self.pairs[usize::from(byte)] & next != 0;
            next = 1 << (byte % 32);
            2 * mask + u64::from(passes)
        };
        text[starts.clone()].iter().rev().fold(0, add) << starts.start
    }
}

/// Gives the number of those that would make grams much shorter than they could be.
#[inline]
fn move_short_to_front(heads: &mut [&[u8]]) -> usize {
    const LONG: usize = 8;
    let mut counts = [0; LONG + 1];
    heads.iter().for_each(|head| counts[head.len().min(LONG)] += 1);
    let (mut least, mut short) = (1, 0);
    while least < LONG && short + counts[least] <= MOST_SHORT.min(heads.len() / 2) {
        (least, short) = (least + 1, short + counts[least]);
    }
    let mut moved = 0;
    for at in 0..heads.len() {
        if heads[at].len() < least {
            heads.swap(at, moved);
            moved += 1;
        }
    }
    moved
}

/// The filter for symbols that have only `==`: the starts in a block that have one of `firsts`.
#[inline]
pub(crate) fn first_symbols<'n, T: 'n, E: Equivalence<T>>(
    text: &[T],
    firsts: impl Iterator<Item = &'n T>,
    relation: &E,
) -> Candidates {
    let (Some(block), Cost::Flat) = (text.first_chunk::<LANES>(), E::COST) else {
        return Candidates::ALL;
    };
    let mut hits = [0; LANES];
    for first in firsts {
        instrument::work(LANES);
        let is_first = relation.same_as(first);
        for (hit, symbol) in hits.iter_mut().zip(block) {
            *hit |= u8::from(is_first(symbol));
        }
    }
    Candidates { start: 0, mask: mask_of(&hits) }
}
