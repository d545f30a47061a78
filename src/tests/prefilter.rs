//! The prefilter passes the same candidates on each instruction set, and learns from the haystack.

use std::cell::RefCell;

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::long_sets::{self, LongCase};
use super::support::words;
use crate::FinderSet;
use crate::instrument::work_of;
use crate::prefilter::{Candidates, Encoding, Prefilter};
use crate::vector::{self, Classes, InstructionSet, Kernel, LANES, VectorOps};

fn candidates(needles: &[Vec<u8>], haystack: &[u8]) -> Vec<usize> {
    let mut prefixes: Vec<&[u8]> = needles.iter().map(Vec::as_slice).collect();
    let encoding = Encoding { width: 1, folds: false };
    let prefilter = Prefilter::new(&mut prefixes, encoding, 30).expect("there are needles");
    // The last starts are left out, as a probe may find any byte past the end.
    let (mut state, stop) = (Candidates::default(), haystack.len() - LANES);
    let mut next = |from: usize| state.next::<u8, false>(&prefilter, haystack, from..stop, false);
    std::iter::successors(next(0), |&start| next(start + 1)).collect()
}

/// This and the next test speak for the instruction sets that the machine lacks. Whatever looks bytes up
/// gets the answers of the tables, and the stages decide by nothing but their answers.
#[test]
fn each_instruction_set_classifies_by_the_two_halves_of_a_byte() {
    struct Classify<'a>(&'a Classes);

    impl Kernel for Classify<'_> {
        type Output = u64;

        #[inline(always)]
        fn run<L: InstructionSet>(self, simd: L, bytes: &[u8], _: &[u8]) -> u64 {
            let simd = simd.block();
            simd.packed_nonzeros(simd.classify(self.0, simd.load(bytes, 0)))
        }
    }

    let (mut rng, all): (_, Vec<u8>) = (words::seeded(1), (0..=255).collect());
    for members in (1..40).cycle().take(200) {
        let mut classes = Classes::EMPTY;
        (0..members).for_each(|_| classes.add(rng.random(), 1 << rng.random_range(0..8)));
        let is_in_a_class = |byte: u8| {
            classes.by_low_half[usize::from(byte % 16)]
                & classes.by_high_half[usize::from(byte / 16)]
                != 0
        };
        for block in all.chunks(LANES) {
            let expected =
                block.iter().rev().fold(0, |mask, &byte| 2 * mask + u64::from(is_in_a_class(byte)));
            on_each_instruction_set(&|| {
                assert_eq!(vector::run(Classify(&classes), block, &[]), expected)
            });
        }
    }
}

#[test]
fn each_instruction_set_that_looks_bytes_up_passes_the_same_candidates() {
    for LongCase { haystack, needles } in long_sets::cases(4, 60, 9000) {
        let is_match =
            |&start: &usize| needles.iter().any(|needle| haystack[start..].starts_with(needle));
        let matches: Vec<usize> = (0..haystack.len() - LANES).filter(is_match).collect();
        let with_lookups: RefCell<Option<Vec<usize>>> = RefCell::new(None);
        on_each_instruction_set(&|| {
            let passed: Vec<usize> = candidates(&needles, &haystack);
            assert!(matches.iter().all(|start| passed.binary_search(start).is_ok()));
            if vector::looks_up() {
                assert!(*with_lookups.borrow_mut().get_or_insert_with(|| passed.clone()) == passed);
            }
        });
    }
}

#[cfg(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
#[test]
fn neon_and_simd128_run_the_vector_stages() {
    assert!(vector::looks_up());
}

/// The bytes `` ` `` and a space have the same low six bits, and so have `<` and a byte of Cyrillic.
#[test]
fn single_bytes_pass_no_other() {
    let mut rng = words::seeded(2);
    let haystack: Vec<u8> = (0..=255).cycle().take(5000).collect();
    let random = [1, 2, 3, 4, 9, 40, 128].map(|count: usize| words::random(&mut rng, 255, count));
    for bytes in random.into_iter().chain([b"`$".to_vec(), b"<>&\"'".to_vec()]) {
        let needles: Vec<Vec<u8>> = bytes.iter().map(|&byte| vec![byte]).collect();
        let members = (0..haystack.len() - LANES).filter(|&start| bytes.contains(&haystack[start]));
        let members: Vec<usize> = members.collect();
        on_each_instruction_set(&|| assert_eq!(candidates(&needles, &haystack), members));
    }
}

fn letters(seed: u64, len: usize) -> Vec<u8> {
    words::random(&mut words::seeded(seed), 26, len)
        .iter()
        .map(|letter: &u8| b'a' + letter)
        .collect()
}

fn work_of_search(set: &FinderSet<u8>, haystack: &[u8]) -> usize {
    work_of(|| set.find_iter(haystack).count()).1
}

#[test]
fn any_number_of_absent_tokens_takes_one_look_at_each_byte() {
    let haystack: Vec<u8> = letters(3, 100_000);
    on_each_instruction_set(&|| {
        for count in [1, 8, 9, 128, 129, 300, 301, 3000] {
            let set: FinderSet<u8> =
                (0..count).map(|number| format!("<|reserved_{number}|>")).collect();
            let work: usize = work_of_search(&set, &haystack);
            assert!((100_000..101_000).contains(&work), "{work} for {count} tokens");
        }
    });
}

/// The gate for `#` pays in plain letters. Where `#` is common it does not, and the next gate does.
#[test]
fn a_gate_rests_where_it_does_not_pay_and_resumes_where_it_does() {
    const LEN: usize = 1 << 20;
    let plain: Vec<u8> = letters(4, LEN);
    let marked =
        Vec::from_iter(plain.iter().map(|&letter| if letter < b'e' { b'#' } else { letter }));
    on_each_instruction_set(&|| {
        let set = FinderSet::new(["#1"]);
        // The first gate reads each byte once, and the second twice.
        let with_marks: usize = work_of_search(&set, &marked);
        assert!((2 * LEN..2 * LEN + LEN / 10).contains(&with_marks), "{with_marks}");
        let then_plain: usize = work_of_search(&set, &[&marked[..], &plain].concat()) - with_marks;
        assert!((LEN..LEN + LEN / 2).contains(&then_plain), "{then_plain}");
    });
}

/// Four symbols of `u32` fill a fingerprint, and a thousand needles have all such beginnings.
#[test]
fn wide_symbols_of_four_values_are_seldom_candidates() {
    let (mut rng, len) = (words::seeded(5), 100_000);
    for spell in [|letter: u8| u32::from(letter), |letter: u8| u32::from(letter) << 24 | 77] {
        let mut random =
            |len: usize| Vec::from_iter(words::random(&mut rng, 4, len).into_iter().map(spell));
        let (haystack, needles) = (random(len), Vec::from_iter((0..1000).map(|_| random(20))));
        on_each_instruction_set(&|| {
            let set = FinderSet::new(&needles);
            let (_, work) = work_of(|| set.find_iter(&haystack).count());
            assert!((len / 8..2 * len).contains(&work), "{work}");
        });
    }
}

/// Work that looks ahead must stay in proportion to the text that has been passed.
#[test]
fn the_first_match_takes_work_in_proportion_to_its_start() {
    let needles: Vec<Vec<u8>> = letters(6, 1200).chunks(6).map(<[u8]>::to_vec).collect();
    let near_misses: Vec<u8> =
        needles.iter().flat_map(|needle| [&needle[..5], b"-"].concat()).collect();
    on_each_instruction_set(&|| {
        let set = FinderSet::new(&needles);
        for start in [0, 60, 300, 1200, 6000] {
            let before: &[u8] = &near_misses.repeat(5)[..start];
            let haystack: Vec<u8> = [before, &needles.concat().repeat(200)].concat();
            let (found, work) = work_of(|| set.find(&haystack));
            assert_eq!(found.map(|found| found.start()), Some(start));
            assert!(work <= 20 * (start + LANES), "{work} for a match at {start}");
        }
    });
}
