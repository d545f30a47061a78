//! Checks that no operation reads outside a slice, on any instruction set.
//!
//! A vector load that went past the end of a slice would usually go unnoticed. So these tests put
//! the haystack and the needle right beside an unreadable page, where such a load crashes the test.
//! Each case runs in both placements, and its answers are checked too.
//!
//! ```text
//! | unreadable | slice ............ | unreadable |    catches a read before the start
//! | unreadable | ............ slice | unreadable |    catches a read past the end
//! ```

use super::on_each_instruction_set;
use super::support::occurrences::Occurrences;
use super::support::sets::{self, Case, KINDS};
use super::support::symbols::{Symbol, spell};
use super::support::text::{self, Spelled};
use super::support::{check, oracle, words};
use crate::vector::guarded::Guarded;
use crate::{Equivalence, Finder, FinderSet, MatchKind, TextFinder, TextSet, TextUnit};

/// The needle lengths that are tried.
#[derive(Clone, Copy, PartialEq)]
enum Lengths {
    /// For each haystack, every length up to a little more than a block, and then the long needles.
    /// The kernels for one needle need them all, because their loads depend on both lengths.
    All,
    /// For each haystack, two of those lengths, and then the long needles. Slower checks use only
    /// these.
    Two,
    /// As `Two`, but without the long needles, for checks whose oracles take quadratic time or
    /// more.
    TwoShort,
}

/// The long cases, as pairs of a haystack's length and a needle's. Each needle's length comes once
/// for each way in which [`needle_for`] makes a needle.
const LONG_CASES: [(usize, usize); 12] = [
    (130, 128),
    (131, 128),
    (132, 128),
    (1000, 257),
    (1001, 257),
    (1002, 257),
    (1025, 1025),
    (1026, 1025),
    (1027, 1025),
    (9000, 4099),
    (9001, 4099),
    (9002, 4099),
];

/// A haystack and a needle that each touch an unreadable page.
struct Edge<'a, T> {
    /// The haystack, in its guarded page.
    haystack: &'a [T],
    /// The needle, in a guarded page of its own.
    needle: &'a [T],
    /// The sequence that `haystack` spells. The oracles read letters faster than they read symbols.
    haystack_letters: &'a [u8],
    /// The sequence that `needle` spells.
    needle_letters: &'a [u8],
}

impl<T> Edge<'_, T> {
    /// Returns the start of every match, as the oracle finds them.
    fn starts(&self) -> Vec<usize> {
        oracle::matches(self.haystack_letters, self.needle_letters)
    }

    /// Returns a number that changes from case to case, so that a few choices can take turns.
    fn turn(&self) -> usize {
        self.haystack_letters.len() + self.needle_letters.len() / 4
    }

    /// Returns the match kind whose turn it is.
    fn kind(&self) -> MatchKind {
        KINDS[self.turn() % KINDS.len()]
    }
}

/// Calls `check` with haystacks of every length up to a little more than two blocks, and of a few
/// lengths around one round of the scan and beyond. The [`LONG_CASES`] follow.
///
/// Each haystack and its needle are placed first just after an unreadable page, and then just
/// before an unreadable page.
fn at_page_edges<T: Copy>(
    lengths: Lengths,
    spell: fn(&[u8]) -> Vec<T>,
    check: &dyn Fn(&Edge<'_, T>),
) {
    let symbols = |bytes: usize| bytes.div_ceil(size_of::<T>());
    let mut rng = words::seeded(8);
    let mut haystack_page = Guarded::new();
    let mut needle_page = Guarded::new();
    let mut check_needles = |haystack_letters: &[u8], needle_lengths: &[usize]| {
        let haystack = spell(haystack_letters);
        for &m in needle_lengths {
            let needle_letters = &needle_for(haystack_letters, m);
            let needle = spell(needle_letters);
            for at_end in [false, true] {
                let haystack = haystack_page.place(&haystack, at_end);
                let needle = needle_page.place(&needle, at_end);
                check(&Edge { haystack, needle, haystack_letters, needle_letters });
            }
        }
    };
    let long = [255, 256, 257, 330, 600, 1100, 4500].map(symbols);
    for n in (0..=symbols(132)).chain(long) {
        let longest = symbols(67).min(n + 1);
        let needle_lengths = match lengths {
            Lengths::All => (0..=longest).collect(),
            Lengths::Two | Lengths::TwoShort => vec![longest.min(n % 5), longest - n * 7 % longest],
        };
        check_needles(&words::random(&mut rng, 3, n), &needle_lengths);
    }
    if lengths != Lengths::TwoShort {
        for (n, m) in LONG_CASES {
            check_needles(&words::random(&mut rng, 3, n), &[m]);
            // Here most windows agree with the needle for long, so the search compares up to the
            // edges.
            check_needles(&words::flawed(2, n, n / 2), &[m]);
        }
    }
}

/// Returns a needle of `m` letters that leads a search to an end of `haystack`. By turns, the
/// needle matches at the end, matches at the start, or has all but its last letter at the end.
fn needle_for(haystack: &[u8], m: usize) -> Vec<u8> {
    let n = haystack.len();
    match (n + m) % 3 {
        0 if m <= n => haystack[n - m..].to_vec(),
        1 if m <= n => haystack[..m].to_vec(),
        _ => [&haystack[n - m.saturating_sub(1)..], &[0]].concat()[..m].to_vec(),
    }
}

/// Returns three needles for a set: all of `needle`, a suffix and a prefix. They borrow from
/// `needle`, so each end of `needle` is also an end of two of them.
fn parts<T>(needle: &[T]) -> [&[T]; 3] {
    [needle, &needle[needle.len() / 2..], &needle[..needle.len() / 3]]
}

/// Spells two letters in alternating case, and the third as a symbol that has no case.
fn in_mixed_case<T: From<u8>>(sequence: &[u8]) -> Vec<T> {
    let spell = |(i, &letter): (usize, &u8)| [b"az@", b"AZ@"][i % 2][usize::from(letter)];
    sequence.iter().enumerate().map(spell).map(T::from).collect()
}

/// Checks every operation on one needle of `T` that compares with `==`.
fn check_one_needle<T: Symbol + Copy + 'static>() {
    at_page_edges(Lengths::All, spell::<T>, &|edge| {
        let starts = edge.starts();
        on_each_instruction_set(&|| check::exact_at(edge.haystack, edge.needle, &starts));
    });
    at_page_edges(Lengths::Two, spell::<T>, &|edge| {
        let disjoint = oracle::disjoint(edge.starts(), edge.needle.len());
        on_each_instruction_set(&|| {
            check::replace(edge.haystack, edge.needle);
            let owning = Finder::new(edge.needle).into_owned().into_find_iter(edge.haystack);
            check::yields(owning, &disjoint);
        });
    });
}

/// Searches for one needle stay inside slices of bytes.
#[test]
fn one_needle_of_bytes() {
    check_one_needle::<u8>();
}

/// Searches for one needle stay inside slices of each wider primitive, which kernels read as bytes.
#[test]
fn one_needle_of_wide_symbols() {
    check_one_needle::<u16>();
    check_one_needle::<u32>();
    check_one_needle::<u64>();
    check_one_needle::<u128>();
}

/// Ignoring ASCII case has kernels of its own, so each type that supports it is checked.
#[test]
fn one_needle_ignoring_case() {
    fn check<T: TextUnit + From<u8> + Copy + Into<u32>>() {
        at_page_edges(Lengths::All, in_mixed_case::<T>, &|edge| {
            let starts = edge.starts();
            on_each_instruction_set(&|| {
                check::ignoring_case_at(edge.haystack, edge.needle, &starts)
            });
        });
    }
    check::<u8>();
    check::<u16>();
    check::<char>();
}

/// `by`, `by_key`, `factorize` and `local_period` stay inside their slices too.
#[test]
fn relations_keys_and_the_factorization() {
    at_page_edges(Lengths::Two, spell::<u8>, &|edge| {
        on_each_instruction_set(&|| check::by_key(edge.haystack, edge.needle, |&byte| byte));
    });
    at_page_edges(Lengths::TwoShort, spell::<u8>, &|edge| check::factorization(edge.needle));
}

/// Both kinds of `read_until` stop at the end of each match, and `replace_stream` copies its input
/// unchanged when it replaces a needle by itself.
#[cfg(feature = "std")]
#[test]
fn readers_and_writers() {
    at_page_edges(Lengths::Two, spell::<u8>, &|edge| {
        let Edge { haystack, needle, .. } = *edge;
        if needle.is_empty() {
            return;
        }
        let starts = oracle::disjoint(edge.starts(), needle.len());
        on_each_instruction_set(&|| {
            let finder = Finder::new(needle);
            let mut stream = Finder::new(needle).into_stream();
            // A slice is its own buffer as a `BufRead`, so `read_until` searches the guarded page.
            let mut reader = haystack;
            let mut stream_reader = haystack;
            let mut read = Vec::new();
            let mut streamed = Vec::new();
            for end in starts.iter().map(|start| start + needle.len()).chain([haystack.len()]) {
                finder.read_until(&mut reader, &mut read).unwrap();
                stream.read_until(&mut stream_reader, &mut streamed).unwrap();
                assert_eq!((read.len(), streamed.len()), (end, end));
            }

            let mut copy = Vec::new();
            let count = FinderSet::new([needle]).replace_stream(haystack, &mut copy, &[needle]);
            assert_eq!((count.unwrap(), &copy[..]), (starts.len() as u64, haystack));
        });
    });
}

/// Checks each operation of the sets that `prepare` makes, with the match kinds taking turns.
fn check_sets<T: Copy + PartialEq + 'static, E: Equivalence<T>>(
    spell: fn(&[u8]) -> Vec<T>,
    same: fn(&T, &T) -> bool,
    prepare: for<'n> fn([&'n [T]; 3]) -> FinderSet<'n, T, E>,
) {
    at_page_edges(Lengths::TwoShort, spell, &|edge| {
        let needles = parts(edge.needle);
        let case = Case { haystack: edge.haystack, needles: &needles.map(<[T]>::to_vec), same };
        let expected = case.expect(edge.kind());
        on_each_instruction_set(&|| case.check_expected(prepare(needles), &expected));
    });
}

/// Sets stay inside slices of each width of primitive.
#[test]
fn sets_of_each_width() {
    check_sets(spell::<u8>, u8::eq, |needles| FinderSet::new(needles));
    check_sets(spell::<u16>, u16::eq, |needles| FinderSet::new(needles));
    check_sets(spell::<u32>, u32::eq, |needles| FinderSet::new(needles));
    check_sets(spell::<u64>, u64::eq, |needles| FinderSet::new(needles));
    check_sets(spell::<u128>, u128::eq, |needles| FinderSet::new(needles));
}

/// Sets stay inside their slices with the three relations other than `==`.
#[test]
fn sets_with_each_relation() {
    let in_any_case = u8::eq_ignore_ascii_case;
    check_sets(in_mixed_case, in_any_case, |needles| FinderSet::ignore_ascii_case(needles));
    check_sets(spell::<u8>, u8::eq, |needles| FinderSet::by(needles, u8::eq));
    const KEY: fn(&u64) -> u64 = |&value| value;
    check_sets(spell::<u64>, u64::eq, |needles| FinderSet::by_key(needles, KEY));
}

/// The probes of a set depend on its needles, so `find_iter` and a splitter are checked with every
/// needle length.
#[test]
fn sets_with_each_length_of_needle() {
    fn check<T: Symbol + Copy + 'static>() {
        at_page_edges(Lengths::All, spell::<T>, &|edge| {
            let needles = &parts(edge.needle)[..2];
            let owned: Vec<Vec<T>> = needles.iter().map(|needle| needle.to_vec()).collect();
            let case = Case { haystack: edge.haystack, needles: &owned, same: T::eq };
            let letters = parts(edge.needle_letters).map(<[u8]>::to_vec);
            let occurrences = Occurrences::of_letters(edge.haystack_letters, &letters[..2]);
            let pushes =
                case.pushes_among(MatchKind::Longest, &occurrences, &[edge.haystack.len()]);
            on_each_instruction_set(&|| {
                let set = FinderSet::new(needles);
                let matches = pushes.iter().flat_map(|(matches, _)| matches).cloned();
                assert!(set.find_iter(edge.haystack).map(sets::found).eq(matches));
                let ends = [edge.haystack.len()];
                case.check_pushes(&mut set.into_splitter(), &ends, &pushes, &mut || false);
            });
        });
    }
    check::<u8>();
    check::<u32>();
}

/// Adds 301 needles that never match, which makes the set so large that its prefilter hashes the
/// haystack. Their length changes from case to case, to vary the distance between the sampled
/// grams.
#[test]
fn large_sets() {
    let absent: Vec<u8> = (0..5000_u32).map(|place| (place.pow(2) % 101 + 3) as u8).collect();
    let absent = spell(&absent);
    at_page_edges(Lengths::TwoShort, spell::<u8>, &|edge| {
        let needles = parts(edge.needle);
        let copies = needles.map(<[u8]>::to_vec);
        let case = Case { haystack: edge.haystack, needles: &copies, same: u8::eq };
        let overlapping = case.overlapping();
        let ends = [edge.haystack.len()];
        let pushes = case.pushes(MatchKind::Longest, &ends);
        let others = absent.chunks([2, 4, 7, 12][edge.turn() % 4]).take(301);
        on_each_instruction_set(&|| {
            let set = FinderSet::new(needles.into_iter().chain(others.clone()));
            check::yields(set.find_overlapping_iter(edge.haystack).map(sets::found), &overlapping);
            case.check_pushes(&mut set.into_splitter(), &ends, &pushes, &mut || false);
        });
    });
}

/// A `TextFinder` that ignores case stays inside ASCII text. The letters `k` and `s` also have
/// variants of several bytes, so a match could be longer than the needle.
#[test]
fn ascii_text_with_each_length_of_needle() {
    let letters =
        |sequence: &[u8]| sequence.iter().map(|&letter| b"ksa"[usize::from(letter)]).collect();
    at_page_edges(Lengths::All, letters, &|edge| {
        let [haystack, needle] =
            [edge.haystack, edge.needle].map(|text| str::from_utf8(text).unwrap());
        let starts = oracle::disjoint(edge.starts(), needle.len());
        let finder = TextFinder::ignore_case(needle);
        on_each_instruction_set(&|| {
            check::yields(finder.find_iter(haystack).map(|found| found.start), &starts)
        });
    });
}

/// Checks each operation of a text finder and of a text set, on the UTF-8 that `spell` writes.
fn check_text(
    spell: fn(&[u8]) -> Vec<u8>,
    prepare_finder: fn(&str) -> TextFinder<'_>,
    prepare_set: fn([&str; 2]) -> TextSet,
) {
    at_page_edges(Lengths::Two, spell, &|edge| {
        let [haystack, needle] =
            [edge.haystack, edge.needle].map(|text| str::from_utf8(text).unwrap());
        let half = edge.needle_letters.len() / 2;
        let letters = [edge.needle_letters, &edge.needle_letters[half..]].map(<[u8]>::to_vec);
        let second_half = &needle[needle.char_indices().nth(half).map_or(0, |(at, _)| at)..];
        let case = Spelled::new(edge.haystack_letters, &letters, haystack);
        let ends = [edge.haystack_letters.len() / 2, edge.haystack_letters.len()];
        on_each_instruction_set(&|| {
            case.check_finder(&prepare_finder(needle));
            let set = prepare_set([needle, second_half]).with_match_kind(edge.kind());
            case.check_matches(&set, edge.kind());
            case.check_overlapping(&set);
            case.check_starts(&set, edge.kind());
            case.check_cuts(&mut set.into_splitter(), edge.kind(), &ends);
        });
    });
}

/// Exact text searches stay inside text whose letters each have one spelling.
#[test]
fn exact_text() {
    let spell = |sequence: &[u8]| text::spell(sequence, 0, |_| 0).into_bytes();
    check_text(spell, |needle| TextFinder::new(needle), |needles| TextSet::new(needles));
}

/// Text searches that ignore case stay inside text whose letters have variants of different
/// lengths.
#[test]
fn text_in_any_case() {
    let spell = |sequence: &[u8]| {
        let mut variants = sequence.len()..;
        text::spell(sequence, 0, |count| variants.next().unwrap() / 2 % count).into_bytes()
    };
    check_text(
        spell,
        |needle| TextFinder::ignore_case(needle),
        |needles| TextSet::ignore_case(needles),
    );
}
