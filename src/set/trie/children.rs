//! Places the children of a fork in the array of nodes, and finds the child for a symbol.
//!
//! # Bytes: a double array
//!
//! A fork's `children` field is its *base*: the child for a byte is at the index `base + byte`, and
//! that child's `check` is the index of the fork. A lookup is thus one addition and one comparison.
//! The children of different forks interleave, so the gaps between one fork's children are not all
//! wasted. This is the double array of J. Aoe, *An Efficient Digital Search Algorithm by Using a
//! Double-Array Structure*.
//!
//! These are the nodes for `he`, `her` and `his`. A dot is a free node.
//!
//! ```text
//! index   0     1    2    3    4    5    6
//! byte    root  h    e    r    .    .    i
//! check         0    1    2    .    .    1
//! ```
//!
//! Node 1 has the base `2 - b'e'`, so its children for `e` and `i` are at 2 and 6. The byte `f`
//! would lead from node 1 to node 3, but the `check` there says that node 3 is a child of node 2.
//! A base may be negative, as here, so all sums with a base wrap around.
//!
//! # Other symbols: a hash table for each fork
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

use alloc::vec::Vec;

use super::build::Branch;
use super::{Node, ROOT, Trie, within_limit};
use crate::instrument;
use crate::symbol::{Equivalence, HASH_BITS, hash_of};

/// The number of nodes that one mask of [`TakenNodes`] stands for.
const NODES_PER_MASK: usize = u64::BITS as usize;

/// The search for a base starts at most this many masks before the end of the bitmap, so it takes
/// constant time. A larger value fills more gaps in the array, but makes the build slower.
const MAX_SEARCHED_MASKS: usize = 8;

/// A child that a lookup has found.
pub(super) struct Child<'t> {
    /// The index of the child in `Trie::nodes`.
    pub(super) index: u32,
    /// The node at that index, which spares the caller a second bounds check.
    pub(super) node: &'t Node,
}

/// A bitmap of the nodes that are in use, which lets the build test 64 bases at once.
pub(super) struct TakenNodes {
    /// Bit `i % 64` of mask `i / 64` is set if node `i` is in use. All nodes past the end are free.
    masks: Vec<u64>,
    /// The mask at which the search for a base starts. Earlier masks are full, or were given up.
    first_searched: usize,
}

impl TakenNodes {
    /// Returns a bitmap in which only the root is taken, with room for `expected_nodes`.
    #[inline]
    pub(super) fn new(expected_nodes: usize) -> Self {
        let masks = Vec::with_capacity(expected_nodes.div_ceil(NODES_PER_MASK));
        let mut taken = Self { masks, first_searched: 0 };
        taken.take(ROOT as usize);
        taken
    }

    /// Marks `node` as being in use.
    #[inline]
    pub(super) fn take(&mut self, node: usize) {
        while self.masks.len() <= node / NODES_PER_MASK {
            self.masks.push(0);
        }
        self.masks[node / NODES_PER_MASK] |= 1 << (node % NODES_PER_MASK);
    }

    /// Returns a mask whose bit `i` is set if node `from + i` is in use.
    #[inline]
    fn bits_from(&self, from: usize) -> u64 {
        let mask = |index| self.masks.get(index).copied().unwrap_or(0);
        let index = from / NODES_PER_MASK;
        let shift = from % NODES_PER_MASK;
        let low = mask(index) >> shift;
        // This is a shift by `64 - shift`. It takes two steps, as a single shift by 64 overflows.
        let high = (mask(index + 1) << 1) << (NODES_PER_MASK - 1 - shift);
        low | high
    }

    /// Returns a free node for the first of `children`, such that each other child also falls on a
    /// free node. The children's keys must be bytes in rising order.
    #[inline]
    fn find_room(&mut self, children: &[Branch]) -> usize {
        let earliest_mask = self.masks.len().saturating_sub(MAX_SEARCHED_MASKS);
        self.first_searched = self.first_searched.max(earliest_mask);
        while self.masks.get(self.first_searched) == Some(&u64::MAX) {
            self.first_searched += 1;
        }
        let mut from = NODES_PER_MASK * self.first_searched;
        loop {
            // Bit `i` is set if, with the first child at `from + i`, some child is on a taken node.
            let blocked = children.iter().fold(0, |blocked, child| {
                let distance = (child.key - children[0].key) as usize;
                blocked | self.bits_from(from + distance)
            });
            if blocked != u64::MAX {
                return from + blocked.trailing_ones() as usize;
            }
            from += NODES_PER_MASK;
        }
    }
}

/// These methods serve a trie of bytes.
impl Trie {
    /// Gives a node to each of `children`, and makes `parent` their fork.
    ///
    /// There must be at least one child, and the children's keys must be bytes in rising order.
    #[inline]
    pub(super) fn place_in_double_array(
        &mut self,
        parent: u32,
        children: &mut [Branch],
        taken: &mut TakenNodes,
    ) {
        let first_node = taken.find_room(children);
        let first_byte = children[0].key;
        let last_byte = children[children.len() - 1].key;
        let last_node = first_node + (last_byte - first_byte) as usize;
        pad(&mut self.nodes, within_limit(last_node + 1) as usize);

        // The longest needle above any child ends at the parent or above it. `get` fails on `NONE`.
        let longest_match = self.members.get(children[0].shorter as usize);
        let longest_match_len = longest_match.map_or(0, |member| member.len);

        let base = (first_node as u32).wrapping_sub(first_byte);
        for child in children {
            child.node = base.wrapping_add(child.key);
            self.nodes[child.node as usize].check = parent;
            taken.take(child.node as usize);
        }
        let fork = &mut self.nodes[parent as usize];
        fork.children = base;
        fork.extent = longest_match_len as u32;
    }

    /// Returns the child for `byte` of `node`, which must be the node at `index`.
    ///
    /// The node need not be a fork. No `check` names a compressed edge, so an edge has no child.
    #[inline(always)] // This lookup is the whole of a step in the inner loop of a set.
    pub(super) fn child_by_byte(&self, index: u32, node: &Node, byte: u8) -> Option<Child<'_>> {
        let child_index = node.children.wrapping_add(byte.into());
        let child = self.nodes.get(child_index as usize).filter(|child| child.check == index);
        child.map(|child| Child { index: child_index, node: child })
    }
}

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
    let children = slots.div_ceil(2);
    slots as usize + children as usize
}

/// These methods serve a trie of symbols.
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
        let table_start = self.nodes.len();
        let slots = within_limit(2 * children.len() - 1);
        let mut is_crowded = false;
        for child in children {
            let home = table_start + home_slot(child.key, slots);
            pad(&mut self.nodes, home);
            is_crowded |= self.nodes.len() - home > MAX_STEPS;
            child.node = within_limit(self.nodes.len());
            self.nodes.push(Node { check: child.key, ..Node::FREE });
        }
        // A free node after all slots and all children stops any lookup that gets so far.
        pad(&mut self.nodes, table_start + slots as usize);
        self.nodes.push(Node::FREE);
        // Bisecting must know where the table ends, and the fork has no field for that. So a table
        // that may be bisected gets a length that follows from its number of slots.
        if is_crowded && have_values {
            pad(&mut self.nodes, table_start + crowded_len(slots));
        }
        let fork = &mut self.nodes[parent as usize];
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
        let hash = hash_of(relation.value(symbol));
        let home = fork.children as usize + home_slot(hash, fork.slots());
        // A child is nearly always at its home or at the next node, so the lookup chooses between
        // those two without a branch.
        let mut index = home + usize::from(self.nodes[home].check < hash);
        while self.nodes[index].check <= hash {
            instrument::work(1);
            let child = &self.nodes[index];
            if child.check == hash
                && relation.same(symbol, symbol_of(child.representative as usize))
            {
                return Some(index as u32);
            }
            // The child's own home is no later than `home`. So if the child is far from `home`, the
            // table is crowded, and has the length that `bisect` relies on.
            if E::has_values() && index - home > MAX_STEPS {
                let value_of = move |representative| relation.value(symbol_of(representative));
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
        let table_end = fork.children as usize + crowded_len(fork.slots());
        debug_assert!(self.nodes[table_end - 1].is_free(), "a crowded table ends in a free node");
        let hash = hash_of(value);
        let compare = |child: &Node| {
            instrument::work(1);
            let by_hash = child.check.cmp(&hash);
            by_hash.then_with(|| value_of(child.representative as usize).cmp(&value))
        };
        let offset = self.nodes[from..table_end].binary_search_by(compare).ok()?;
        Some((from + offset) as u32)
    }

    /// Returns one needle for each distinct symbol with which a needle begins.
    ///
    /// The trie must have a root, and its symbols must have only `==`, since only the tables of
    /// such symbols have no gaps.
    #[inline]
    pub(crate) fn first_needles(&self) -> impl Iterator<Item = usize> {
        let root = &self.nodes[ROOT as usize];
        // If the root is a compressed edge, all needles begin like its representative.
        let row =
            if root.is_fork() { &self.nodes[root.children as usize..] } else { &self.nodes[..1] };
        row.iter().take_while(|node| !node.is_free()).map(|node| node.representative as usize)
    }
}

/// Adds free nodes until there are at least `len` nodes.
#[inline]
fn pad(nodes: &mut Vec<Node>, len: usize) {
    if nodes.len() < len {
        nodes.resize(len, Node::FREE);
    }
}

/// Checks that needles which were chosen to collide slow a set down by at most a factor of log k.
///
/// The hash function is fixed, so anyone can choose symbols whose hashes are equal or close. Their
/// children then fill one long *row* of adjacent slots, and the table is *crowded*. A lookup must
/// bisect such a row instead of trying each slot. These tests build crowded tables in several ways,
/// and count the work.
///
/// The bound is promised only for primitives, and without `simd` no type is a primitive.
#[cfg(all(test, feature = "simd"))]
mod tests {

    use std::cell::Cell;
    use std::sync::LazyLock;

    use rand::seq::SliceRandom;

    use crate::instrument::work_of;
    use crate::symbol::{HASH_BITS, MIXERS, hash_of};
    use crate::tests::support::{sets, words};
    use crate::{ByKey, Equivalence, FinderSet, MatchKind};

    /// The numbers of distinct needles to test. The first four lie on both sides of the row length
    /// at which a lookup starts to bisect.
    const COUNTS: [usize; 6] = [17, 18, 19, 20, 250, 16_000];

    /// The number of symbols that [`check_logarithmic`] needs: for the largest count, the symbols
    /// of the needles, as many symbols that are in no needle, and one symbol to serve as a prefix.
    const SYMBOLS: usize = 2 * COUNTS[COUNTS.len() - 1] + 1;

    /// Returns the odd number whose product with `odd` wraps round to 1, by Newton's method.
    fn inverse(odd: u64) -> u64 {
        (0..5).fold(odd, |guess, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))))
    }

    /// Returns `count` distinct values that share one hash, by running the hash backwards.
    fn with_one_hash(count: usize) -> Vec<u64> {
        let undo_round = |value: u64, mixer: u64| {
            let folded = value.wrapping_mul(inverse(mixer));
            folded ^ folded >> 32
        };
        let undo_hash = |dropped_bits: u64| {
            let mixed = 12_345 << (64 - HASH_BITS) | dropped_bits;
            undo_round(undo_round(mixed, MIXERS[1]), MIXERS[0])
        };
        let values: Vec<u64> = (0..count as u64).map(undo_hash).collect();
        assert!(
            values.iter().all(|&value| hash_of(value.into()) == 12_345),
            "the hash has changed"
        );
        values
    }

    /// Returns the `count` symbols that have the smallest hashes, in the order of their hashes.
    fn with_smallest_hashes<T: Copy + Into<u128>>(
        symbols: impl Iterator<Item = T>,
        count: usize,
    ) -> Vec<T> {
        let mut symbols: Vec<T> = symbols.collect();
        symbols.sort_by_cached_key(|&symbol| hash_of(symbol.into()));
        symbols[..count].to_vec()
    }

    /// The work that a set has done for each symbol, rounded up.
    #[derive(Debug)]
    struct Work {
        /// The work of building the set, for each symbol of the needles.
        building: usize,
        /// The work of finding all matches, for each symbol of the haystack.
        searching: usize,
    }

    /// Builds a set with `prepare`, checks its matches in a haystack, and returns the work of both.
    ///
    /// The haystack has the first `2 * count` of `symbols`, shuffled, and half of them are needles.
    /// So half of the lookups succeed and half fail. Each symbol is preceded by `prefix`, and a
    /// prefix that is not empty puts the crowded table below the root of the trie.
    fn measure<T: Copy, E: Equivalence<T>>(
        prefix: &[T],
        symbols: &[T],
        count: usize,
        prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
    ) -> Work {
        let mut all: Vec<Vec<T>> =
            symbols[..2 * count].iter().map(|&symbol| [prefix, &[symbol]].concat()).collect();
        all.shuffle(&mut words::seeded(1));
        // Repeating the needles and the haystack hides the fixed costs of a small set, and also
        // tests needles that are equal.
        let copies = 2.max(2000 / count);
        let len = prefix.len() + 1;
        let needles: Vec<Vec<T>> =
            all[..count].iter().cycle().take(copies * count).cloned().collect();
        let haystack = all.concat().repeat(copies);

        let (set, building) = work_of(|| prepare(&needles).with_match_kind(MatchKind::Earliest));
        let (found, searching) =
            work_of(|| Vec::from_iter(set.find_iter(&haystack).map(sets::found)));
        let expected = (0..needles.len()).map(|place| {
            let copy = place / count;
            let needle = place % count;
            let start = (2 * count * copy + needle) * len;
            (needle, start..start + len)
        });
        assert!(found.into_iter().eq(expected));
        assert!(building >= needles.len() && searching >= needles.len(), "the work is not counted");
        Work {
            building: building.div_ceil(needles.len() * len),
            searching: searching.div_ceil(haystack.len()),
        }
    }

    /// The type of all keys in this file. Each closure type would compile another copy of the set.
    type Key = fn(&u64) -> u64;

    /// Builds a set that compares by a primitive key, which is the symbol itself.
    fn by_key(needles: &[Vec<u64>]) -> FinderSet<'_, u64, ByKey<Key>> {
        FinderSet::by_key(needles, |&value: &u64| value)
    }

    /// Checks that the work for each symbol is constant while building, and logarithmic while
    /// searching. Each of [`COUNTS`] is tried without a prefix, and with the last of `symbols` as
    /// the prefix.
    fn check_logarithmic<T: Copy, E: Equivalence<T>>(
        symbols: &[T],
        prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
    ) {
        for count in COUNTS {
            for prefix in [&[], &symbols[symbols.len() - 1..]] {
                let work = measure(prefix, symbols, count, prepare);
                // The prefilter counts each byte at up to six probes, and a lookup counts each
                // step.
                let max_work = 6 * size_of::<T>() + 22 + count.ilog2() as usize;
                assert!(
                    work.building <= 10 && work.searching <= max_work,
                    "{work:?} for {count} needles"
                );
            }
        }
    }

    /// The smallest hashes all have their slots at the start of the table, so they form one long
    /// row.
    #[test]
    fn ids_with_the_smallest_hashes() {
        check_logarithmic(&with_smallest_hashes(0..128_000_u32, SYMBOLS), |ids| {
            FinderSet::new(ids)
        });
    }

    /// The largest hashes have their slots at the end of the table, so the row extends past the
    /// last slot.
    #[test]
    fn ids_with_the_largest_hashes() {
        let mut ids = with_smallest_hashes(0..128_000_u32, 128_000);
        ids.reverse();
        check_logarithmic(&ids, |ids| FinderSet::new(ids));
    }

    /// A lookup bisects all the rest of the table, so it must cope with free slots and with other
    /// rows.
    #[test]
    fn crowded_rows_among_ordinary_ids() {
        let is_crowded = |id: u32| hash_of(id.into()) >> (HASH_BITS - 8) & 31 == 0;
        let ids: Vec<u32> = (0..700_000).filter(|&id| is_crowded(id) || id % 50 == 0).collect();
        check_logarithmic(&ids, |ids| FinderSet::new(ids));
    }

    /// Bisecting by hash alone cannot tell these symbols apart, so a lookup must also compare their
    /// values. That applies to primitive keys as well as to primitive symbols.
    #[test]
    fn values_that_share_a_hash() {
        let values = with_one_hash(SYMBOLS);
        check_logarithmic(&values, |values| FinderSet::new(values));
        check_logarithmic(&values, by_key);
    }

    /// These `u128` values agree in their hash and in their highest bits, so a lookup must order
    /// them by the whole value.
    #[test]
    fn wide_values_that_share_a_hash_and_their_highest_bits() {
        // The hash first mixes the high half into the low one, so the low half can cancel it.
        let cancelled = |high: u64| {
            let low = high.wrapping_mul(MIXERS[1]).rotate_left(32) ^ 7;
            u128::from(high) << 64 | u128::from(low)
        };
        let values: Vec<u128> = (0..SYMBOLS as u64).map(cancelled).collect();
        assert!(values.iter().all(|&value| hash_of(value) == hash_of(7)), "the hash has changed");
        check_logarithmic(&values, |values| FinderSet::new(values));
    }

    /// The bound must also hold for a set that ignores ASCII case.
    #[test]
    fn characters_with_the_smallest_hashes_ignoring_case() {
        let characters = with_smallest_hashes('\u{80}'..'\u{20000}', SYMBOLS);
        check_logarithmic(&characters, |characters| FinderSet::ignore_ascii_case(characters));
    }

    /// Ids that are evenly spaced must not crowd a table, whatever their spacing. A set with a key
    /// has no prefilter, so all the counted work is the trie's.
    #[test]
    fn ordinary_ids_take_a_few_steps() {
        for gap in [1, 3, 1000, 1 << 16, 1 << 31, 1 << 32, 125 << 37] {
            let ids: Vec<u64> = (0..SYMBOLS as u64).map(|id| id * gap).collect();
            let work = measure(&[], &ids, 16_000, by_key);
            assert!(work.building <= 2 && work.searching <= 3, "{work:?} for ids {gap} apart");
        }
    }

    /// A key that answers differently on each call breaks the order that bisecting relies on. The
    /// matches are then unspecified, but they must stay in range and nothing may panic.
    #[test]
    fn a_key_that_changes_its_answer_causes_no_panic() {
        thread_local! {
            static CALLS: Cell<usize> = const { Cell::new(0) };
        }
        static KEYS: LazyLock<Vec<u64>> = LazyLock::new(|| with_one_hash(301));

        let changing_key: Key =
            |_| KEYS[(CALLS.replace(CALLS.get() + 1) % 1000).pow(2) % KEYS.len()];
        let needles = vec![vec![0; 3]; 500];
        let haystack = [0; 2000];
        let set = FinderSet::by_key(&needles[..], changing_key);
        let ends: Vec<usize> =
            set.find_overlapping_iter(&haystack).map(|found| found.end()).collect();
        assert!(CALLS.get() > haystack.len() && ends.iter().all(|&end| end <= haystack.len()));
    }
}
