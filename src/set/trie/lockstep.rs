//! Verifies many candidates at once, by taking them down the trie in lockstep.
//!
//! One path at a time is slow for two reasons. The branch that ends it is mispredicted, and each step
//! waits for the load of the step before. Here a pass takes one step for every path that goes on, and
//! no branch depends on the text. So the steps of different paths overlap, and so do their cache misses.
//!
//! ```text
//! needles  he, hers, it      candidates  hers  hot  item
//! pass 1   the paths go on               h     h    i       i is a leaf
//! pass 2                                 he
//! pass 3                                 her                r is a leaf
//! then each is compared with its edge    hers  none it
//! ```

use core::hint::select_unpredictable;

use super::follow::{MOST_COMPARED, fold, fold_word};
use super::verdict::{Tally, Verdict, Verdicts};
use super::{EDGE, NONE, Node, Trie};
use crate::instrument;
use crate::prefilter::MOST_LISTED;
use crate::vector::{WORD, word_at};

/// A path that goes on for this many nodes is left undecided.
const MOST_STEPS: u8 = 20;

/// Where the path of each candidate has come to, by the candidate's place in the list.
struct Paths {
    nodes: [u32; MOST_LISTED],
    depths: [u8; MOST_LISTED],
}

/// These methods are `#[inline(always)]`, so that the caller's instruction set applies.
impl Trie {
    /// Does the job of [`verify_all`](Self::verify_all).
    #[inline(always)]
    pub(super) fn verify_in_lockstep<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        verdicts: &mut Verdicts,
    ) -> Tally {
        let mut paths = Paths { nodes: [0; MOST_LISTED], depths: [0; MOST_LISTED] };
        let mut tally =
            Tally { verdicts: 0, steps: self.follow_all::<FOLDS>(text, offsets, &mut paths) };
        for ((&offset, &node), &depth) in offsets.iter().zip(&paths.nodes).zip(&paths.depths) {
            let end: usize = usize::from(offset) + usize::from(depth);
            let rest: &[u8] = &text[end..end + MOST_COMPARED];
            let (needle, is_undecided) =
                self.judge::<FOLDS>(&self.nodes[node as usize], depth, rest);
            // Any member will do for `NONE`, since that verdict is not kept or has no length.
            let len: usize = self.members[(needle as usize).min(self.members.len() - 1)].len;
            let len: u16 = select_unpredictable(is_undecided, 0, len as u16);
            tally.keep_if(
                is_undecided | (needle != NONE),
                Verdict { needle, offset, len },
                verdicts,
            );
        }
        tally
    }

    /// Follows each path as far as nodes go, and returns the number of steps.
    #[inline(always)]
    fn follow_all<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        paths: &mut Paths,
    ) -> usize {
        let nodes: &[Node] = &self.nodes;
        // The places of the paths that go on are the first `walking` of these.
        let mut places: [u8; MOST_LISTED] = const { count_up() };
        let (mut walking, mut steps): (usize, usize) = (offsets.len().min(MOST_LISTED), 0);
        for depth in 0..=MOST_STEPS {
            let (text, mut going_on): (&[u8], usize) = (&text[depth.into()..], 0);
            for index in 0..walking {
                let place: usize = usize::from(places[index % MOST_LISTED]) % MOST_LISTED;
                let (parent, byte) = (paths.nodes[place], text[usize::from(offsets[place])]);
                let child: u32 =
                    nodes[parent as usize].children.wrapping_add(fold::<FOLDS>(byte).into());
                // The root is no node's child, so it stands in for an index that is out of range.
                let child: u32 = select_unpredictable((child as usize) < nodes.len(), child, 0);
                let exists: bool = nodes[child as usize].check == parent;
                paths.nodes[place] = select_unpredictable(exists, child, parent);
                paths.depths[place] = depth;
                places[going_on % MOST_LISTED] = place as u8;
                going_on += usize::from(exists);
            }
            steps += core::mem::replace(&mut walking, going_on);
            if walking == 0 {
                break;
            }
        }
        instrument::work(steps);
        steps
    }

    /// Compares the `rest` of the text with the edge of the node at which a path has stopped. Returns the
    /// longest needle that matches or [`NONE`], and whether a longer one still may.
    #[inline(always)]
    fn judge<const FOLDS: bool>(&self, node: &Node, depth: u8, rest: &[u8]) -> (u32, bool) {
        let member = &self.members[node.representative as usize];
        let from: usize = member.bytes as usize + usize::from(depth);
        let edge: &[u8] = &self.bytes[from..from + MOST_COMPARED];
        let difference =
            |at: usize| u128::from(fold_word::<FOLDS>(word_at(rest, at)) ^ word_at(edge, at));
        let agreed: u32 = (difference(0) | difference(WORD) << u64::BITS).trailing_zeros() / 8;
        let reached: u32 = u32::from(depth) + agreed;
        // The representative is the shortest needle through the node. If it does not match, the longest
        // match is the longest of its prefixes that is a needle.
        let is_match: bool = reached as usize >= member.len;
        let needle: u32 = select_unpredictable(is_match, node.representative, member.shorter);
        // An edge that has a node at its end is at least a word long.
        let is_inner_edge: bool = (node.extent >= EDGE) & (node.children != NONE);
        let may_go_on: bool = select_unpredictable(
            is_inner_edge,
            agreed as usize >= WORD,
            (agreed as usize == MOST_COMPARED) & !is_match,
        );
        (needle, may_go_on | (depth == MOST_STEPS))
    }
}

const fn count_up() -> [u8; MOST_LISTED] {
    let (mut numbers, mut number) = ([0; MOST_LISTED], 0);
    while number < MOST_LISTED {
        numbers[number] = number as u8;
        number += 1;
    }
    numbers
}
