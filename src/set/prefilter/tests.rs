//! Tests that a set's prefilter passes the same candidates on each instruction set, and that it
//! adapts to the haystack. The tests of speed count work, and time nothing.

use std::cell::RefCell;

use super::{Candidates, Encoding, Prefilter};
use crate::FinderSet;
use crate::instrument::work_of;
use crate::symbol::COMPLETE;
use crate::tests::support::long_sets::{self, LongCase};
use crate::tests::support::words;
use crate::vector::{self, LANES, on_each_instruction_set};

/// Returns the candidates that the prefilter for `needles` finds in the complete text `haystack`.
///
/// Only the starts before [`end_of_whole_probes`] are tried.
fn candidates(needles: &[Vec<u8>], haystack: &[u8]) -> Vec<usize> {
    const FAILURE_COST: usize = 3;

    let prefixes = needles.iter().map(Vec::as_slice).collect();
    let encoding = Encoding { width: 1, folds: false };
    let prefilter = Prefilter::new(prefixes, encoding, FAILURE_COST).expect("there are needles");
    let mut state = Candidates::default();
    let stop = end_of_whole_probes(needles, haystack);
    let mut next_from = |from| state.next::<u8>(&prefilter, haystack, from..stop, COMPLETE);
    std::iter::successors(next_from(0), |&start| next_from(start + 1)).collect()
}

/// Returns the first start whose probes may lie past the end of the haystack, where each
/// instruction set may see different bytes.
fn end_of_whole_probes(needles: &[Vec<u8>], haystack: &[u8]) -> usize {
    haystack.len() - needles.iter().map(Vec::len).fold(LANES, usize::max)
}

/// Returns `len` random letters from `a` to `z`.
fn letters(seed: u64, len: usize) -> Vec<u8> {
    words::random(&mut words::seeded(seed), 26, len).iter().map(|letter| b'a' + letter).collect()
}

/// Returns the work that it takes to see that `set` has no match in `haystack`.
fn work_of_search(set: &FinderSet<u8>, haystack: &[u8]) -> usize {
    let (count, work) = work_of(|| set.find_iter(haystack).count());
    assert_eq!(count, 0);
    work
}

/// Checks that no instruction set misses a match, and that all instruction sets with fast lookups
/// agree on the false candidates too.
#[test]
fn each_instruction_set_that_looks_bytes_up_passes_the_same_candidates() {
    for LongCase { haystack, needles } in long_sets::cases(4, 60, 9000) {
        let is_match =
            |&start: &usize| needles.iter().any(|needle| haystack[start..].starts_with(needle));
        let matches: Vec<_> =
            (0..end_of_whole_probes(&needles, &haystack)).filter(is_match).collect();
        // The candidates of the first instruction set that has fast lookups.
        let reference = RefCell::new(None::<Vec<usize>>);
        on_each_instruction_set(&|| {
            let passed = candidates(&needles, &haystack);
            assert!(matches.iter().all(|start| passed.binary_search(start).is_ok()));
            if vector::looks_up() {
                assert!(*reference.borrow_mut().get_or_insert_with(|| passed.clone()) == passed);
            }
        });
    }
}

/// Checks that these targets do not fall back to the stages for processors with slow lookups.
#[cfg(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
#[test]
fn neon_and_simd128_run_the_vector_stages() {
    assert!(vector::looks_up());
}

/// Checks that the prefilter is exact for needles of one byte, if they lie in up to eight rows of
/// sixteen bytes or if the other rows repeat those. With more rows, it must still miss no match.
///
/// The last two sets would catch a table that is indexed by only the low six bits of a byte. A
/// backtick shares those bits with a space, and `<` shares them with a byte of Cyrillic text.
#[test]
fn single_bytes_pass_no_other() {
    let mut rng = words::seeded(2);
    let haystack: Vec<_> = (0..=255).cycle().take(5000).collect();
    let random_sets =
        [(255, 1), (255, 2), (255, 3), (255, 4), (255, 8), (127, 40), (127, 128), (255, 40)]
            .map(|(letters, count)| words::random(&mut rng, letters, count));
    let controls_and_not_ascii = (0..32).chain(*b"\"\\").chain(128..=255).collect();
    let chosen_sets = [controls_and_not_ascii, b"`$".to_vec(), b"<>&\"'".to_vec()];
    for (place, bytes) in random_sets.into_iter().chain(chosen_sets).enumerate() {
        let has_many_rows = place == 7;
        let needles: Vec<_> = bytes.iter().map(|&byte| vec![byte]).collect();
        let matches: Vec<_> =
            (0..haystack.len() - LANES).filter(|&start| bytes.contains(&haystack[start])).collect();
        on_each_instruction_set(&|| {
            let mut passed = candidates(&needles, &haystack);
            passed.retain(|&start| !has_many_rows || bytes.contains(&haystack[start]));
            assert!(passed == matches, "{bytes:?}");
        });
    }
}

/// Checks that one block filter does all the work if the needles share a byte that the haystack
/// lacks, however many needles there are.
#[test]
fn any_number_of_absent_tokens_takes_one_look_at_each_byte() {
    let haystack = letters(3, 100_000);
    on_each_instruction_set(&|| {
        for count in [2, 8, 9, 128, 129, 300, 301, 3000] {
            let set: FinderSet<u8> =
                (0..count).map(|number| format!("<|reserved_{number}|>")).collect();
            let work = work_of_search(&set, &haystack);
            assert!((100_000..101_000).contains(&work), "{work} for {count} tokens");
        }
    });
}

/// Checks the back-off with needles that begin with `#1`. The filter of rare bytes looks for `#`,
/// and pays in plain letters. Where `#` is common it should rest, and the filter of shared bytes
/// should take over.
#[test]
fn a_block_filter_rests_where_it_does_not_pay_and_resumes_where_it_does() {
    const LEN: usize = 1 << 20;
    let plain = letters(4, LEN);
    let marked: Vec<_> =
        plain.iter().map(|&letter| if letter < b'e' { b'#' } else { letter }).collect();
    on_each_instruction_set(&|| {
        let set = FinderSet::new(["#1", "#12"]);
        // The filter of shared bytes reads each byte twice.
        let marked_work = work_of_search(&set, &marked);
        assert!((2 * LEN..2 * LEN + LEN / 10).contains(&marked_work), "{marked_work}");
        // The filter of rare bytes reads each byte once, after it has resumed.
        let marked_then_plain = [&marked[..], &plain].concat();
        let plain_work = work_of_search(&set, &marked_then_plain) - marked_work;
        assert!((LEN..LEN + LEN / 2).contains(&plain_work), "{plain_work}");
    });
}

/// Checks that wide symbols are projected, whether they differ in their lowest or highest byte.
///
/// Without projection, a fingerprint would cover four symbols of type `u32`. A thousand needles
/// over four values begin with nearly all 256 combinations of those, so nearly every start would
/// pass.
#[test]
fn wide_symbols_of_four_values_are_seldom_candidates() {
    const LEN: usize = 100_000;
    let mut rng = words::seeded(5);
    let in_lowest_byte: fn(u8) -> u32 = |letter| u32::from(letter);
    let in_highest_byte = |letter: u8| (u32::from(letter) << 24) | 77;
    for widen in [in_lowest_byte, in_highest_byte] {
        let mut random_symbols =
            |len| Vec::from_iter(words::random(&mut rng, 4, len).into_iter().map(widen));
        let haystack = random_symbols(LEN);
        let mut needles: Vec<_> = (1..1000).map(|_| random_symbols(20)).collect();
        needles.push(haystack[LEN / 2..][..20].to_vec());
        on_each_instruction_set(&|| {
            let set = FinderSet::new(&needles);
            let (starts, work) =
                work_of(|| Vec::from_iter(set.find_iter(&haystack).map(|found| found.start())));
            assert_eq!(starts, [LEN / 2]);
            assert!((LEN / 8..2 * LEN).contains(&work), "{work}");
        });
    }
}

/// Checks that a search for the first match does not prefilter far beyond that match. The work must
/// stay in proportion to the text before the match, however much text follows.
#[test]
fn the_first_match_takes_work_in_proportion_to_its_start() {
    let needles: Vec<_> = letters(6, 1200).chunks(6).map(<[u8]>::to_vec).collect();
    let near_misses: Vec<_> =
        needles.iter().flat_map(|needle| [&needle[..5], b"-"].concat()).collect();
    on_each_instruction_set(&|| {
        let set = FinderSet::new(&needles);
        for start in [0, 60, 300, 1200, 6000] {
            let before = &near_misses.repeat(5)[..start];
            let haystack = [before, &needles.concat().repeat(200)].concat();
            let (found, work) = work_of(|| set.find(&haystack));
            assert_eq!(found.map(|found| found.start()), Some(start));
            assert!(work <= 20 * (start + LANES), "{work} for a match at {start}");
        }
    });
}

/// A skip must read only as far past its starts as its own filter looks. Here Teddy probes much
/// further than one skip goes.
#[test]
fn a_far_probe_does_not_lengthen_each_skip() {
    const RUN_LEN: usize = 1 << 20;
    let needles = [b"#x", b"@y"].map(|ends| [&ends[..1], &[b'a'; RUN_LEN], &ends[1..]].concat());
    let haystack = [vec![b'#'; 8192], vec![b'z'; 6 * RUN_LEN]].concat();
    let (_, work) = work_of(|| candidates(&needles, &haystack));
    assert!((RUN_LEN..2 * haystack.len()).contains(&work), "{work}");
}

#[test]
fn probes_lie_where_the_needles_differ_from_the_text() {
    let keywords = ["return", "while", "for", "break", "if"];
    for (depth, step, count) in [(36, 0, 2), (130, 0, 5), (1500, 0, 5), (130, 0, 200), (20, 30, 4)]
    {
        let line = " ".repeat(depth + step * count) + "0123456789\n";
        let text = line.repeat(100_000 / line.len());
        let needle = |place: usize| {
            format!("{}{}{}", " ".repeat(depth + place * step), keywords[place % 5], place / 5)
        };
        let needles = Vec::from_iter((0..count).map(needle));
        on_each_instruction_set(&|| {
            // Only Teddy can probe each needle at an offset of its own.
            if step > 0 && !vector::looks_up() {
                return;
            }
            let bytes = Vec::from_iter(needles.iter().cloned().map(String::into_bytes));
            let passed = candidates(&bytes, text.as_bytes()).len();
            assert!(
                passed < text.len() / 50,
                "{passed} candidates for {count} needles after {depth} spaces"
            );
        });
    }
}
