//! Inputs at the limits of size.

use std::cell::Cell;

use eqfind::{
    Finder, FinderRev, FinderSet, Piece, factorize, find, find_iter, find_overlapping_iter,
    local_period, rfind, rfind_iter,
};

use crate::support::check;

const MAX: usize = usize::MAX;
const ENDLESS: &[()] = &[(); MAX];

#[test]
fn zero_sized_symbols_up_to_the_largest_length() {
    for m in [0, 1, 2, 65, MAX / 2, MAX / 2 + 1, MAX - 1, MAX] {
        let (needle, last) = (&ENDLESS[..m], MAX - m);
        let first_three = |gap: usize| {
            (0..3).filter_map(move |i| gap.checked_mul(i)).filter(move |&at| at <= last)
        };
        assert_eq!((find(ENDLESS, needle), rfind(ENDLESS, needle)), (Some(0), Some(last)));
        assert!(find_iter(ENDLESS, needle).take(3).eq(first_three(m.max(1))));
        assert!(rfind_iter(ENDLESS, needle).take(3).eq(first_three(m.max(1)).map(|at| last - at)));
        assert!(find_overlapping_iter(ENDLESS, needle).take(3).eq(first_three(1)));
        assert_eq!(find_overlapping_iter(ENDLESS, needle).size_hint().1, last.checked_add(1));
        assert_eq!(
            (factorize(needle).period(), local_period(needle, m / 2)),
            (m.min(1), (m > 0).then_some(1))
        );

        let (finder, reverse) = (Finder::new(needle), FinderRev::by(needle, |_, _| true));
        assert_eq!(
            (finder.find_at(ENDLESS, last), finder.find_at(ENDLESS, MAX)),
            (Some(last), (m == 0).then_some(MAX))
        );
        assert_eq!(finder.split_once(ENDLESS).map(|(_, rest)| rest.len()), Some(last));
        assert_eq!(reverse.rsplit_once(ENDLESS).map(|(rest, _)| rest.len()), Some(last));
        assert!(finder.splitn(ENDLESS, 2).map(<[()]>::len).eq([0, last]));
        assert!(finder.split(ENDLESS).size_hint().0 >= 1);

        let mut stream = finder.into_stream();
        assert_eq!(stream.push(ENDLESS).next(), Some(0));
        assert_eq!(
            (stream.position(), stream.pending()),
            (MAX as u64, MAX.checked_rem(m).unwrap_or(0))
        );
        stream.push(ENDLESS);
        assert_eq!(stream.position(), (MAX as u64).saturating_mul(2));
        assert_eq!(stream.pending() as u128, (2 * MAX as u128).checked_rem(m as u128).unwrap_or(0));
    }
}

#[test]
fn a_lawless_relation_on_zero_sized_symbols_does_not_hang() {
    let finder = Finder::by(&ENDLESS[..MAX / 2], |_, _| false);
    assert!(finder.find_iter(ENDLESS).all(|start| start <= MAX - MAX / 2));
}

/// Such a stream has no border table, so it must never act on a difference.
#[test]
fn a_lawless_relation_on_zero_sized_symbols_does_not_make_a_stream_panic() {
    let answer = Cell::new(true);
    let mut stream = Finder::by(&[(); 3], |_, _| answer.replace(!answer.get())).into_stream();
    assert!(stream.push(&[(); 2]).next().is_none());
    assert!(stream.push_iter([(); 2]).all(|start| start <= 1));
    assert_eq!(stream.position(), 4);
}

#[test]
#[ignore = "needs 2 GB of memory"]
fn a_needle_of_100_million_symbols() {
    let m = 100_000_000;
    let needle = crate::support::words::fibonacci(m);
    // The near miss at each end makes even a one-call search factorize.
    let mut near_miss = needle.clone();
    near_miss[m / 2] = 2;
    let haystack = [&near_miss[..], &[2], &needle, &[2], &needle, &[2], &near_miss].concat();
    let starts = [m + 1, 2 * m + 2];
    check::yields(find_iter(&haystack, &needle), &starts);
    check::yields(rfind_iter(&haystack, &needle), &[starts[1], starts[0]]);
    assert_eq!(FinderRev::new(&needle).rfind(&haystack), Some(starts[1]));

    let finder = Finder::new(&needle);
    let (cut, period) = (finder.factorization().critical_point(), finder.factorization().period());
    assert!(needle[period..] == needle[..m - period] && local_period(&needle, cut) == Some(period));
    check::yields(finder.find_overlapping_iter(&haystack), &starts);
}

#[test]
#[ignore = "needs 5 GB of address space"]
#[cfg(target_pointer_width = "64")]
fn a_haystack_past_4_gib() {
    let mut haystack = vec![0_u8; (1 << 32) + 100_000];
    // From either end, some matches are more than 2^32 steps away.
    let mut starts = [7, 50_000, (1 << 32) - 3, (1 << 32) + 99_994];
    for start in starts {
        haystack[start..start + 6].copy_from_slice(b"needle");
    }
    let finder = Finder::new("needle");
    check::yields(finder.find_iter(&haystack), &starts);
    assert_eq!(finder.find_at(&haystack, 1 << 32), Some(starts[3]));
    check::yields(finder.into_stream().push(&haystack), &starts.map(|start| start as u64));
    assert_eq!(rfind(&haystack, b"needle"), Some(starts[3]));
    starts.reverse();
    check::yields(FinderRev::ignore_ascii_case("NEEDLE").rfind_iter(&haystack), &starts);
    check::yields(rfind_iter(&haystack, b"needle"), &starts);
}

#[test]
fn a_splitter_takes_any_number_of_zero_sized_symbols() {
    for m in [1, 2, 3, MAX / 2, MAX / 2 + 2, MAX - 1, MAX] {
        let (mut splitter, mut pushed) = (FinderSet::new([&ENDLESS[..m]]).into_splitter(), 0);
        for len in [1, MAX, MAX, 1, MAX - 1, MAX / 2, 0, MAX] {
            let (held, m) = (splitter.pending().len() as u128, m as u128);
            let lens = splitter.push(&ENDLESS[..len]).take(2).map(|piece| match piece {
                Piece::Match { symbols, .. } => symbols.len() as u128,
                Piece::Text(_) => 0,
            });
            assert!(lens.eq(vec![m; ((held + len as u128) / m).min(2) as usize]));
            pushed += len as u128;
            assert_eq!(splitter.pending().len() as u128, pushed % m);
        }
        assert_eq!(splitter.finish().count(), usize::from(pushed % m as u128 > 0));
    }
}
