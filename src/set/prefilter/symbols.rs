//! The prefilter for symbols that can only be compared with each other.
//!
//! The stages need bytes, so none of them applies to such symbols. Instead, a start is a candidate
//! if its symbol equals the first symbol of some needle.

use super::block::CandidateBlock;
use crate::instrument;
use crate::symbol::{Cost, Equivalence};
use crate::vector::{LANES, mask_of};

/// Returns the first block of `text`, whose candidates are the starts that have one of `firsts`.
///
/// Every start of the block is a candidate if the symbols may be slow to compare, or if the text is
/// shorter than a block.
#[inline]
pub(super) fn first_block<'n, T: 'n, E: Equivalence<T>>(
    text: &[T],
    firsts: impl Iterator<Item = &'n T>,
    relation: &E,
) -> CandidateBlock {
    let (Some(block), Cost::Flat) = (text.first_chunk::<LANES>(), E::COST) else {
        return CandidateBlock::new(0, u64::MAX);
    };
    // The inner loop writes a byte for each start and has no branch, so it can be vectorized.
    let mut hits: [u8; LANES] = [0; LANES];
    for first in firsts {
        instrument::work(LANES);
        let equals_first = relation.same_as(first);
        for (hit, symbol) in hits.iter_mut().zip(block) {
            *hit |= u8::from(equals_first(symbol));
        }
    }
    CandidateBlock::new(0, mask_of(&hits))
}
