//! Checks that whole words, priorities and searches at a start cost no more for more or longer
//! needles.
//!
//! The haystacks consist of the words `ab` and `ac`. Each needle is a prefix of the haystack that
//! ends in the middle of a word, such as `a`, `ab a` or `ab ab a`. So many needles occur at each
//! word, and none is a whole word. Trying them in turn would cost a step for each, and searching
//! again after each would cost a needle's length.

use super::on_each_instruction_set;
use super::support::sets::KINDS;
use super::support::words;
use crate::instrument::work_of;
use crate::vector::LANES;
use crate::{FinderSet, MatchKind, TextFinder, TextPiece, TextPieces, TextSet};

/// The number of words in a haystack.
const WORDS: usize = 30_000;

/// The number of bytes in a word, with the space after it.
const WORD_LEN: usize = 3;

/// The lesser number of needles, or of words in a needle.
const FEW: usize = 30;

/// The greater number of needles, or of words in a needle.
const MANY: usize = 30 * FEW;

/// The slack for a search of a whole haystack, whose end costs work in proportion to the longest
/// needle.
const SLACK_OF_ITERATOR: usize = 1;

/// The slack for a splitter that gets one byte at a time. The prefilter may scan a whole block of a
/// long tail for each chunk, where a short tail has fewer starts to scan.
const SLACK_OF_SPLITTER: usize = LANES;

/// Returns a haystack that repeats one word, and one that never repeats itself for long. A search
/// may skip most of the first.
fn haystacks() -> [String; 2] {
    let spell = |letter: &u8| ["ab ", "ac "][usize::from(*letter)];
    [words::periodic(1, WORDS), words::fibonacci(WORDS)]
        .map(|letters| letters.iter().map(spell).collect())
}

/// Returns the first `whole_words` of `haystack`, and the first letter of the next word.
fn near_miss(haystack: &str, whole_words: usize) -> &str {
    &haystack[..whole_words * WORD_LEN + 1]
}

/// Asserts that `work` is about as low for [`MANY`] as for [`FEW`]. A step for each needle would
/// add hundreds of steps for each byte.
///
/// The stages of the prefilter differ from set to set, so half as much again is allowed. So are
/// `slack` more steps for each byte.
fn assert_flat(what: &str, slack: usize, work: impl Fn(usize) -> usize) {
    let [few, many] = [FEW, MANY].map(work);
    let max_work = few + few / 2 + slack * WORDS * WORD_LEN;
    assert!(few > 0 && many <= max_work, "{what}: {few}, and then {many}");
}

#[test]
fn a_needle_30_times_as_long_costs_no_more() {
    let constructors: [fn(&str) -> TextFinder<'_>; 3] = [
        |needle| TextFinder::new(needle),
        |needle| TextFinder::ignore_ascii_case(needle),
        |needle| TextFinder::ignore_case(needle),
    ];
    let searches: [fn(&TextFinder<'_>, &str) -> usize; 3] = [
        |finder, haystack| finder.find_iter(haystack).count(),
        |finder, haystack| finder.find(haystack).iter().count(),
        |finder, haystack| finder.rfind(haystack).iter().count(),
    ];
    on_each_instruction_set(&|| {
        for haystack in &haystacks() {
            for (prepare, search) in
                constructors.iter().flat_map(|new| searches.map(|run| (new, run)))
            {
                assert_flat("one needle", SLACK_OF_ITERATOR, |len| {
                    let finder = prepare(near_miss(haystack, len));
                    let finder = finder.whole_words_by(char::is_alphabetic);
                    let (count, work) = work_of(|| search(&finder, haystack));
                    assert_eq!(count, 0);
                    work
                });
            }
        }
    });
}

/// Asserts that the second of `sets` costs no more than the first, for an iterator and for a
/// splitter that gets one character at a time. Each must find `matches` matches.
fn assert_sets_flat(what: &str, sets: &[TextSet; 2], haystack: &str, matches: usize) {
    let set_of = |size| &sets[usize::from(size == MANY)];
    assert_flat(what, SLACK_OF_ITERATOR, |size| {
        let (count, work) = work_of(|| set_of(size).find_iter(haystack).count());
        assert_eq!(count, matches, "{what}");
        work
    });
    assert_flat(what, SLACK_OF_SPLITTER, |size| {
        let mut splitter = set_of(size).clone().into_splitter();
        let characters = haystack.split_inclusive(|_: char| true);
        let count_matches = |pieces: TextPieces| {
            pieces.filter(|piece| matches!(piece, TextPiece::Match { .. })).count()
        };
        let (count, work) =
            work_of(|| characters.map(|chunk| count_matches(splitter.push(chunk))).sum::<usize>());
        assert_eq!(count + count_matches(splitter.finish()), matches, "{what}");
        work
    });
}

#[test]
fn a_set_with_30_times_the_needles_or_their_length_costs_no_more() {
    let constructors: [fn(&[&str]) -> TextSet; 2] =
        [|needles| TextSet::new(needles), |needles| TextSet::ignore_case(needles)];
    for haystack in &haystacks() {
        let many_needles = |count| Vec::from_iter((0..count).map(|len| near_miss(haystack, len)));
        let one_long_needle = |len| vec![near_miss(haystack, 0), near_miss(haystack, len)];
        let lists: [&dyn Fn(usize) -> Vec<_>; 2] = [&many_needles, &one_long_needle];
        for (prepare, list) in constructors.iter().flat_map(|new| lists.map(|list| (new, list))) {
            let set_of = |size| prepare(&list(size)).whole_words_by(char::is_alphabetic);
            let sets = [FEW, MANY].map(set_of);
            assert!(sets.iter().all(|set| !set.is_match(haystack)));
            assert_flat("overlapping", SLACK_OF_ITERATOR, |size| {
                let set = &sets[usize::from(size == MANY)];
                let (count, work) = work_of(|| set.find_overlapping_iter(haystack).count());
                assert_eq!(count, 0);
                work
            });
            for kind in KINDS {
                let of_kind = sets.clone().map(|set| set.with_match_kind(kind));
                assert_sets_flat(&format!("{kind:?}"), &of_kind, haystack, 0);
            }
        }
    }
}

/// The first needle wins at each word, though all the longer needles match there too.
#[test]
fn the_first_listed_of_30_times_the_needles_costs_no_more() {
    for haystack in &haystacks() {
        let sets = [FEW, MANY].map(|count| {
            let needles = (0..count).map(|len| near_miss(haystack, len));
            TextSet::new(needles).with_match_kind(MatchKind::FirstListed)
        });
        assert_sets_flat("first listed", &sets, haystack, WORDS);
    }
}

/// A lexer asks at each start. `find` on the rest of the haystack would read all of that each time.
#[test]
fn a_search_at_a_start_does_not_read_on() {
    let needles = ["ab ab ad", "x"];
    let [haystack, _] = haystacks();
    let of_text = TextSet::ignore_case(needles);
    let of_bytes = FinderSet::new(needles);
    for start in 0..100 {
        let (count, work) = work_of(|| {
            let bytes = haystack.as_bytes();
            let chosen = of_text
                .match_at(&haystack, start)
                .into_iter()
                .chain(of_bytes.match_at(bytes, start));
            chosen
                .chain(of_text.matches_at(&haystack, start))
                .chain(of_bytes.matches_at(bytes, start))
                .count()
        });
        assert!(count == 0 && (4..=4 * 2 * needles[0].len()).contains(&work), "{work} at {start}");
    }
}
