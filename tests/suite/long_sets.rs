//! Sets in haystacks whose parts differ, so that a search rests and resumes its stages.

use eqfind::{FinderSet, Match, TextSet};
use rand::RngExt;

use crate::support::long_sets::{self, LongCase};
use crate::support::sets::{self, Case, Found, KINDS};
use crate::support::text::{self, Spelled};
use crate::support::words;

/// Takes some matches one by one, and folds the others.
fn taken_then_folded(mut matches: impl Iterator<Item = Match>, taken: usize) -> Vec<Found> {
    let first: Vec<Found> = (0..taken).map_while(|_| matches.next()).map(sets::found).collect();
    matches.fold(first, |mut all, found| {
        all.push(sets::found(found));
        all
    })
}

#[test]
fn folding_goes_on_where_the_iterator_stands() {
    let mut rng = words::seeded(1);
    for (place, LongCase { haystack, needles }) in long_sets::cases(1, 90, 4000).enumerate() {
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let kind = KINDS[place % KINDS.len()];
        let set = FinderSet::new(&needles).with_match_kind(kind);
        let (disjoint, overlapping) = (case.matches(kind), case.overlapping());
        for taken in [0, 1, rng.random_range(0..=disjoint.len())] {
            assert!(taken_then_folded(set.find_iter(&haystack), taken) == disjoint);
            assert!(taken_then_folded(set.find_overlapping_iter(&haystack), taken) == overlapping);
        }
    }
}

#[test]
fn ignoring_ascii_case() {
    let mut rng = words::seeded(2);
    for LongCase { haystack, needles } in long_sets::cases(2, 40, 3000) {
        let mut spell = |sequence: &Vec<u8>| -> Vec<u8> {
            let in_any_case = |&letter: &u8| match letter.wrapping_add(b'X') {
                byte if rng.random_bool(0.5) => byte.to_ascii_lowercase(),
                byte => byte.to_ascii_uppercase(),
            };
            sequence.iter().map(in_any_case).collect()
        };
        let (haystack, needles) = (spell(&haystack), Vec::from_iter(needles.iter().map(spell)));
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq_ignore_ascii_case };
        case.check(FinderSet::ignore_ascii_case(&needles));
    }
}

#[test]
fn text_exactly_and_in_any_case() {
    let mut rng = words::seeded(3);
    let few_letters =
        |sequence: &Vec<u8>| Vec::from_iter(sequence.iter().map(|letter| letter % 16));
    for (place, LongCase { haystack, needles }) in long_sets::cases(3, 160, 2000).enumerate() {
        let (haystack, needles) =
            (few_letters(&haystack), Vec::from_iter(needles.iter().map(few_letters)));
        let (first, mixed) =
            (rng.random_range(0..text::LETTERS.len()), [0.0, 0.1, 0.0, 1.0][place % 4]);
        let mut spell = |sequence: &Vec<u8>| text::spell_mixed(&mut rng, sequence, first, mixed);
        let (text, spelled) = (spell(&haystack), Vec::from_iter(needles.iter().map(spell)));
        let set =
            if mixed == 0.0 { TextSet::new(&spelled) } else { TextSet::ignore_case(&spelled) };
        let mut case = Spelled::new(&haystack, &needles, &text);
        let kind = KINDS[place / 4 % KINDS.len()];
        let mut set = set.with_match_kind(kind);
        if let Some(&is_word) = text::WORD_TESTS.get(place % 5) {
            case = case.whole_words_by(is_word);
            set = set.whole_words_by(is_word);
        }
        case.check_overlapping(&set);
        case.check_matches(&set, kind);
        case.check_cuts(
            &mut set.into_splitter(),
            kind,
            &words::chunk_ends(&mut rng, haystack.len(), 900),
        );
    }
}

/// A run of characters of two bytes is folded together, up to a fixed number of them.
#[test]
fn words_in_capitals_that_part_from_a_needle_at_each_letter() {
    let needle = "достопримечательность";
    let set = TextSet::ignore_case([needle, "дос"]);
    for (len, _) in needle.char_indices().skip(3) {
        // These differ from each letter of the needle in their first byte, their second, or their
        // length.
        for other in ["Ж", "Ю", "ж", "ю", "Ω", "ᲀ", "z", ""] {
            let text = format!("{}{other} {}", needle[..len].to_uppercase(), needle.to_uppercase());
            let last = text.len() - needle.len();
            let found: Vec<Found> = set.find_iter(&text).map(sets::found).collect();
            assert_eq!(found, [(1, 0..6), (0, last..text.len())], "{text}");
        }
    }
}

/// Near the end, the quick scan can pass a start in a block that the last round has ruled out. The
/// queue is then filled from that start, and must not lose the matches in the next block.
#[test]
fn a_false_candidate_near_the_end_hides_no_later_match() {
    let needles: Vec<Vec<u8>> = [b"aaaaaaaaaaaaZ", b"bbbbbbbbbbbbZ"].map(Vec::from).into();
    let mut text = vec![b'.'; 768];
    text[384..520].fill(b'a');
    text[620..626].fill(b'a');
    for start in [0, 100, 388, 508, 530, 650] {
        text[start..start + 13].copy_from_slice(&needles[0]);
    }
    // Rounds are aligned to addresses, so each is tried.
    let mut buffer = vec![0; text.len() + 64];
    for shift in 0..64 {
        let haystack = &mut buffer[shift..shift + text.len()];
        haystack.copy_from_slice(&text);
        sets::exact(haystack, &needles);
    }
}
