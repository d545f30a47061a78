//! The number of comparisons that a caller can observe is linear. Each count must also reach the
//! least that any right search needs, so that no test passes because nothing was counted.

use std::cell::Cell;

use crate::support::check::Relation;
use crate::support::{lawless, words};
use eqfind::{Finder, FinderRev, FinderSet, Piece};

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

const SAME: Relation<'static, u8> = &|a: &u8, b: &u8| {
    CALLS.set(CALLS.get() + 1);
    a == b
};

/// The lengths of one search, from which its bounds follow.
#[derive(Clone, Copy, Debug)]
struct Bounds {
    haystack_len: usize,
    /// For a set, that of its shortest needle.
    needle_len: usize,
    most_calls: usize,
}

impl Bounds {
    /// Checks the calls of a `search` that returns the number of its matches, which do not overlap.
    #[track_caller]
    fn check_disjoint(self, search: impl FnOnce() -> usize) {
        self.check(self.haystack_len, |count| count * self.needle_len, search);
    }

    /// The same for matches that may overlap, of which each brings a symbol of its own.
    #[track_caller]
    fn check_overlapping(self, search: impl FnOnce() -> usize) {
        let matched = |count| if count > 0 { count + self.needle_len - 1 } else { 0 };
        self.check(self.haystack_len, matched, search);
    }

    /// The same for a search that ends at its first match, and so need not read the haystack if it
    /// has one.
    #[track_caller]
    fn check_first(self, search: impl Fn() -> Option<usize>) {
        let searched = if search().is_some() { 0 } else { self.haystack_len };
        self.check(searched, |count| count * self.needle_len, || search().iter().count());
    }

    /// A right search compares each symbol that it has `matched`, and one in each needle's length
    /// of the symbols that it has `searched`.
    #[track_caller]
    fn check(
        self,
        searched: usize,
        matched: impl Fn(usize) -> usize,
        search: impl FnOnce() -> usize,
    ) {
        CALLS.set(0);
        let count = search();
        let least =
            searched.checked_div(self.needle_len).map_or(0, |read| read.max(matched(count)));
        let calls = CALLS.get();
        assert!(
            (least..=self.most_calls).contains(&calls),
            "{calls} calls, at least {least}, {self:?}"
        );
    }
}

fn bounds<T>(haystack: &[T], needle: &[T], most_calls: usize) -> Bounds {
    Bounds { haystack_len: haystack.len(), needle_len: needle.len(), most_calls }
}

#[test]
fn a_prepared_by_finder_makes_at_most_2n_calls() {
    let short = words::every_word(2, 9)
        .flat_map(|haystack| words::every_word(2, 5).map(move |needle| (haystack.clone(), needle)));
    let long = [6, 30, 1000].into_iter().flat_map(|m| words::hard_cases(10_000, m));
    for (haystack, needle) in short.chain(long).chain(words::near_miss_cases(1, 600)) {
        let (forward, backward) = (Finder::by(&needle, SAME), FinderRev::by(&needle, SAME));
        let bounds = bounds(&haystack, &needle, 2 * haystack.len());
        bounds.check_first(|| forward.find(&haystack));
        bounds.check_disjoint(|| forward.find_iter(&haystack).count());
        bounds.check_overlapping(|| forward.find_overlapping_iter(&haystack).count());
        bounds.check_disjoint(|| backward.rfind_iter(&haystack).count());
    }
}

#[test]
fn a_stream_is_linear_for_any_size_of_chunk() {
    for (haystack, needle) in words::hard_cases(20_000, 1000) {
        for chunk_len in [1, 2, 999, 1000, 1001, 2500] {
            let mut stream = Finder::by(&needle, SAME).into_stream();
            bounds(&haystack, &needle, 6 * haystack.len()).check_disjoint(|| {
                haystack.chunks(chunk_len).map(|chunk| stream.push(chunk).count()).sum()
            });
        }
    }
}

fn check_one_call_searches<const PADDING: usize>(per_symbol: usize) {
    lawless::set_rule(|a, b| SAME(&a, &b));
    let spell = lawless::spell_ruled::<PADDING>;
    for (n, m) in [(400, 200), (2000, 1000), (20_000, 30), (20_000, 3000)] {
        for (haystack, needle) in words::hard_cases(n, m) {
            let (haystack, needle) = (spell(&haystack), spell(&needle));
            let bounds = bounds(&haystack, &needle, per_symbol * (n + m));
            bounds.check_first(|| eqfind::find(&haystack, &needle));
            bounds.check_first(|| eqfind::rfind(&haystack, &needle));
            bounds.check_disjoint(|| eqfind::find_iter(&haystack, &needle).count());
            bounds.check_disjoint(|| eqfind::rfind_iter(&haystack, &needle).count());
            bounds.check_overlapping(|| eqfind::find_overlapping_iter(&haystack, &needle).count());
        }
    }
}

#[test]
fn one_call_searches_are_linear_with_their_preparation() {
    check_one_call_searches::<0>(12);
    check_one_call_searches::<15>(4);
}

#[test]
fn a_set_is_linear_when_a_short_needle_pre_empts_a_long_one() {
    let n = 10_000;
    for (haystack, long) in words::hard_cases(n, 1000) {
        // The long needle could start inside each match of the short one.
        for short in [&haystack[..1], &haystack[..3], &[9]] {
            let set = FinderSet::by([&long[1..], short, &long], SAME);
            let bounds = bounds(&haystack, short, 4 * 3 * n);
            bounds.check_disjoint(|| set.find_iter(&haystack).count());
            bounds.check_overlapping(|| {
                set.find_overlapping_iter(&haystack).filter(|found| found.needle() == 1).count()
            });
            for chunk_len in [1, 1001] {
                let mut splitter = set.clone().into_splitter();
                let is_match = |piece: &Piece<u8>| matches!(piece, Piece::Match { .. });
                let push = |chunk: &[u8]| splitter.push(chunk).filter(is_match).count();
                bounds.check_disjoint(|| haystack.chunks(chunk_len).map(push).sum());
            }
        }
    }
}

#[test]
fn a_loop_of_find_does_not_pay_for_an_absent_needle() {
    let (haystack, absent) = (words::periodic(5, 10_000), [9; 100]);
    let (set, mut rest) = (FinderSet::by([&absent[..], &[3, 4]], SAME), &haystack[..]);
    bounds(&haystack, &[3, 4], 2 * 2 * haystack.len()).check_disjoint(|| {
        std::iter::from_fn(|| set.find(rest).map(|found| rest = &rest[found.end()..])).count()
    });
    assert!(rest.is_empty());
}

#[cfg(feature = "std")]
#[test]
fn reads_of_one_byte_are_linear() {
    use std::io::{BufReader, Read};

    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    for (haystack, needle) in words::hard_cases(10_000, 1000) {
        let (finder, set) = (Finder::by(&needle, SAME), FinderSet::by([&needle], SAME));
        let (mut reader, mut buffer) = (BufReader::new(Trickle(&haystack)), Vec::new());
        let records =
            std::iter::repeat_with(|| finder.read_until(&mut reader, &mut buffer).unwrap());
        let bounds = bounds(&haystack, &needle, 5 * haystack.len());
        // Each record but the last ends in a match.
        bounds.check_disjoint(|| records.take_while(|&len| len > 0).count() - 1);
        bounds.check_disjoint(|| {
            set.replace_stream(Trickle(&haystack), std::io::sink(), &[""]).unwrap() as usize
        });
    }
}
