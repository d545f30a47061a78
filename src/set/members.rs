//! The needles of a set, in the order in which they are tried, and the filter for all of them.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::engine::{Borders, Needle};
use crate::scan::{self, BUCKETS, Filter};
use crate::symbol::{Equivalence, Kind, case_bit};
use crate::vector::{Classes, LANES};

/// The longest needle of symbols that are not primitives to be compared anew at each place.
const SHORT_SYMBOLS: usize = 4;
/// The probes are chosen from this many offsets.
const OFFSETS: usize = 12;
/// An offset past a needle's end says less than its commonest byte would.
const PAST_END: u32 = 400;

/// A needle that is not empty.
pub(super) struct Member<'n, T> {
    pub(super) needle: Needle<'n, [T]>,
    /// Its place in the caller's list.
    pub(super) place: usize,
    /// `None` if it is short enough to be compared whole in constant time.
    pub(super) borders: Option<Borders>,
}

/// The longest first, and then as they were listed. A member's index here is its *rank*, and each
/// bucket has a range of ranks.
pub(super) fn ranked<'n, T, E: Equivalence<T>>(
    needles: impl Iterator<Item = &'n [T]>,
    relation: &E,
) -> Vec<Member<'n, T>> {
    let member = |(place, needle): (usize, &'n [T])| {
        let is_short = match scan::bytes::<T, E>(needle) {
            Some(bytes) => bytes.len() <= LANES,
            None => needle.len() <= SHORT_SYMBOLS || size_of::<T>() == 0,
        };
        let borders = (!is_short).then(|| Borders::new(needle, relation));
        Member { needle: Needle::Borrowed(needle), place, borders }
    };
    let mut members: Vec<Member<'n, T>> = needles.enumerate().map(member).collect();
    members.sort_unstable_by_key(|member| (Reverse(member.needle.symbols().len()), member.place));
    members
}

/// The first rank in `bucket`, of `count` ranks in all.
#[inline]
pub(super) fn first_rank(bucket: usize, count: usize) -> usize {
    bucket * count / BUCKETS
}

/// `None` unless the symbols are primitives.
pub(super) fn filter<T, E: Equivalence<T>>(members: &[Member<'_, T>]) -> Option<Filter> {
    let width = size_of::<T>();
    let bytes = |rank: usize| scan::bytes::<T, E>(members[rank].needle.symbols());
    let longest = members.first().and_then(|_| bytes(0))?.len();
    let bytes = |rank: usize| bytes(rank).unwrap_or_default();

    // Only the two low bytes of a wide symbol tell much.
    let offset = |i: usize| if width == 1 { i } else { i / 2 * width + i % 2 };
    let commonness = |offset: usize| {
        let of_rank = |rank: usize| match bytes(rank) {
            needle if offset < needle.len() => scan::commonness(needle, offset, width).into(),
            _ => PAST_END,
        };
        (0..members.len()).map(of_rank).fold(0, u32::saturating_add)
    };
    let usable = (0..OFFSETS).take_while(|&i| offset(i) < longest).count();
    let mut offsets: [(u32, u8); OFFSETS] =
        core::array::from_fn(|i| (commonness(offset(i)), offset(i) as u8));
    let mut filter = Filter::new(&mut offsets[..usable], width);

    let bucket_of = |rank: usize| 1 << (((rank + 1) * BUCKETS - 1) / members.len());
    for (&offset, classes) in filter.offsets.iter().zip(&mut filter.classes) {
        let byte = |rank: usize| bytes(rank).get(usize::from(offset)).copied();
        let ended = (0..members.len()).filter(|&rank| byte(rank).is_none());
        *classes = Classes::all(ended.fold(0, |buckets, rank| buckets | bucket_of(rank)));
        for (rank, byte) in (0..members.len()).map_while(|rank| Some((rank, byte(rank)?))) {
            classes.add(byte, bucket_of(rank));
            if E::KIND == Kind::AsciiCase {
                classes.add(byte ^ case_bit(byte), bucket_of(rank));
            }
        }
    }
    Some(filter)
}

impl<T> Member<'_, T> {
    pub(super) fn into_owned<'any>(self) -> Member<'any, T>
    where
        T: Clone,
    {
        Member { needle: self.needle.into_owned(), place: self.place, borders: self.borders }
    }
}

impl<T> Clone for Member<'_, T> {
    fn clone(&self) -> Self {
        Self { needle: self.needle.clone(), place: self.place, borders: self.borders.clone() }
    }
}
