//! The prefilter for symbols that have only `==`.

use super::block::Block;
use crate::instrument;
use crate::symbol::{Cost, Equivalence};
use crate::vector::{LANES, mask_of};

/// Returns the first block of `text`, whose candidates are the starts that have one of `firsts`. If
/// symbols are slow to compare, or the block is not whole, all its starts are candidates.
#[inline]
pub(super) fn first_block<'n, T: 'n, E: Equivalence<T>>(
    text: &[T],
    firsts: impl Iterator<Item = &'n T>,
    relation: &E,
) -> Block {
    let (Some(block), Cost::Flat) = (text.first_chunk::<LANES>(), E::COST) else {
        return Block::new(0, u64::MAX);
    };
    let mut hits: [u8; LANES] = [0; LANES];
    for first in firsts {
        instrument::work(LANES);
        let is_first = relation.same_as(first);
        for (hit, symbol) in hits.iter_mut().zip(block) {
            *hit |= u8::from(is_first(symbol));
        }
    }
    Block::new(0, mask_of(&hits))
}
