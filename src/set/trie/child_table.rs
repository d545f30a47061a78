//! Places and finds the children of a fork in a trie of symbols.
//!
//! Each fork has a hash table of its own within the array of nodes, with `2c - 1` slots for `c`
//! children. A child's `check` is the hash of its symbol. The *home* of a hash is the slot at which
//! a lookup starts, and a larger hash never has an earlier home. Each child lies at its home or at
//! the first free node after it, so the children are in the order of their hashes. Children that
//! share a hash are in the order of their [values](super::Needles::value).
//!
//! Here are four children, with toy hashes whose home is their first digit. A dot is a free node,
//! and one more free node ends the table.
//!
//! ```text
//! slot     0    1    2    3    4    5    6
//! check    .    17   19   19   .    .    64   .
//! ```
//!
//! A lookup steps on from its home until it meets a larger `check`. The `check` of a free node is
//! larger than any hash. Needles that were chosen against the hash function can put all the
//! children in one row. So after a few steps the lookup bisects the rest of the table, and it never
//! takes more than O(log c) steps in all.
//!
//! Symbols that have only `==` have no order to bisect by. They all have the hash 0, so their
//! children form one row from the first slot on, and a lookup tries them in turn.

use core::cmp::Ordering;

use super::Trie;
use super::branch::Branch;
use super::node::{Node, ROOT};
use crate::instrument;
use crate::set::limit::within_limit;
use crate::symbol::{Equivalence, HASH_BITS, hash_of};

/// A lookup bisects once it is more than this many nodes past its home. A table is *crowded* if a
/// child lies that far from its own home.
///
/// A larger value makes the slowest lookups slower, and a smaller value bisects where stepping
/// would be quicker. Stepping this far takes about as long as starting to bisect, and a random
/// child lies further from its home with a chance of about one in a billion.
const MAX_STEPS: usize = 16;

/// Returns the home of `hash` in a table of `slots` slots, counted from the table's start. Scaling
/// the hash, unlike taking a remainder, keeps the homes in the order of the hashes.
#[inline]
fn home_slot(hash: u32, slots: u32) -> usize {
    ((u64::from(hash) * u64::from(slots)) >> HASH_BITS) as usize
}

/// Returns the number of nodes that a crowded table of `slots` slots takes. They are enough for all
/// the children and a final free node, even if the last slot is the home of every child.
#[inline]
fn crowded_len(slots: u32) -> usize {
    let children: u32 = slots.div_ceil(2);
    slots as usize + children as usize
}

impl Trie {
    /// Appends a table with a node for each of `children`, and makes `parent` their fork.
    ///
    /// There must be at least one child, and the children's keys must be hashes in rising order. If
    /// the symbols `have_values`, children that share a hash must be in the order of their values.
    #[inline]
    pub(super) fn place_in_table(
        &mut self,
        parent: u32,
        children: &mut [Branch],
        have_values: bool,
    ) {
        let table_start: usize = self.nodes.len();
        let slots: u32 = within_limit(2 * children.len() - 1);
        let mut is_crowded: bool = false;
        for child in children {
            let home: usize = table_start + home_slot(child.key, slots);
            self.pad_to(home);
            is_crowded |= self.nodes.len() - home > MAX_STEPS;
            child.node = within_limit(self.nodes.len());
            self.nodes.push(Node { check: child.key, ..Node::FREE });
        }
        // A free node after all slots and all children stops any lookup that gets so far.
        self.pad_to(table_start + slots as usize);
        self.nodes.push(Node::FREE);
        // Bisecting must know where the table ends, and the fork has no field for that. So a table
        // that may be bisected gets a length that follows from its number of slots.
        if is_crowded && have_values {
            self.pad_to(table_start + crowded_len(slots));
        }
        let fork: &mut Node = &mut self.nodes[parent as usize];
        fork.children = table_start as u32;
        fork.extent = slots;
    }

    /// Returns the index of the child of `fork` for `symbol`.
    ///
    /// Given the representative of a child, `symbol_of` must return the symbol that leads to that
    /// child.
    #[inline]
    pub(super) fn child_by_symbol<'n, T: 'n, E: Equivalence<T>>(
        &self,
        fork: &Node,
        symbol: &T,
        relation: &E,
        symbol_of: impl Fn(usize) -> &'n T,
    ) -> Option<u32> {
        let hash: u32 = hash_of(relation.value(symbol));
        let home: usize = fork.children as usize + home_slot(hash, fork.slots());
        // A child is nearly always at its home or at the next node, so the lookup chooses between
        // those two without a branch.
        let mut index: usize = home + usize::from(self.nodes[home].check < hash);
        while self.nodes[index].check <= hash {
            instrument::work(1);
            let child: &Node = &self.nodes[index];
            if child.check == hash
                && relation.same(symbol, symbol_of(child.representative as usize))
            {
                return Some(index as u32);
            }
            // The child's own home is no later than `home`. So if the child is far from `home`, the
            // table is crowded, and has the length that `bisect` relies on.
            if E::has_values() && index - home > MAX_STEPS {
                let value_of =
                    move |representative: usize| relation.value(symbol_of(representative));
                return self.bisect(fork, index + 1, relation.value(symbol), value_of);
            }
            index += 1;
        }
        None
    }

    /// Returns the index of the child of `fork` whose symbol has `value`, by a binary search of the
    /// table from the index `from` on.
    ///
    /// The gaps in the table do no harm. A free node compares as too large. So does each child
    /// after it, because that child's home is after the gap, and the home of `value` is before it.
    ///
    /// The table must be crowded, and the lookup must have stepped from its home to `from`. Given
    /// the representative of a child, `value_of` must return the value of that child's symbol.
    #[cold]
    #[inline(never)] // A separate function lets an ordinary lookup keep its registers.
    fn bisect(
        &self,
        fork: &Node,
        from: usize,
        value: u128,
        value_of: impl Fn(usize) -> u128,
    ) -> Option<u32> {
        let table_end: usize = fork.children as usize + crowded_len(fork.slots());
        debug_assert!(self.nodes[table_end - 1].is_free(), "a crowded table ends in a free node");
        let hash: u32 = hash_of(value);
        let compare = |child: &Node| -> Ordering {
            instrument::work(1);
            let by_hash: Ordering = child.check.cmp(&hash);
            by_hash.then_with(|| value_of(child.representative as usize).cmp(&value))
        };
        let offset: usize = self.nodes[from..table_end].binary_search_by(compare).ok()?;
        Some((from + offset) as u32)
    }

    /// Returns one needle for each distinct symbol with which a needle begins.
    ///
    /// The trie must have a root, and its symbols must have only `==`, since only the tables of
    /// such symbols have no gaps.
    #[inline]
    pub(crate) fn first_needles(&self) -> impl Iterator<Item = usize> {
        let root: &Node = &self.nodes[ROOT as usize];
        // If the root is a compressed edge, all needles begin like its representative.
        let row: &[Node] =
            if root.is_fork() { &self.nodes[root.children as usize..] } else { &self.nodes[..1] };
        row.iter()
            .take_while(|node: &&Node| !node.is_free())
            .map(|node: &Node| node.representative as usize)
    }
}
