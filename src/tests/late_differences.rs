//! Checks needles that differ from the text only late against the definition, on each instruction
//! set. Their probes lie far from their starts, and may lie past the end of the text.

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::sets::{self, Case};
use super::support::text::{self, Spelled};
use super::support::words::{self, Rng};
use crate::{FinderSet, MatchKind, TextFinder, TextSet};

/// Returns needles that consist of a front and a short end, and a haystack of their near misses.
/// The front is a run or is random, and the needles have all of it or different parts of it.
fn late_case(rng: &mut Rng, front_len: usize, count: usize) -> (Vec<u8>, Vec<Vec<u8>>) {
    let (letters, is_uneven) = ([1, 2, 9][rng.random_range(0..3)], rng.random_bool(0.3));
    let front = words::random(rng, letters, front_len);
    let mut needles = Vec::from_iter((0..count).map(|_| {
        let kept = if is_uneven { rng.random_range(0..=front_len) } else { front_len };
        let end_len = rng.random_range(1..20);
        [&front[..kept], &words::random(rng, 9, end_len)].concat()
    }));
    needles.dedup();
    let mut haystack = Vec::new();
    while haystack.len() < 2000 + 4 * front_len {
        let needle = &needles[rng.random_range(0..needles.len())];
        let missing = rng.random_range(0..3).min(needle.len());
        haystack.extend(&needle[..needle.len() - missing]);
        haystack.resize(haystack.len() + [0, 1, 30, 300][rng.random_range(0..4)], 10);
    }
    // The text may end in a match, whose last probes then lie at the very end.
    haystack.extend(&needles[0]);
    (haystack, needles)
}

/// The lengths lie on both sides of a block, of a projected prefix, and of the shortest batch.
fn late_cases(seed: u64) -> impl Iterator<Item = (Vec<u8>, Vec<Vec<u8>>)> {
    let mut rng = words::seeded(seed);
    let shapes = [16, 40, 62, 66, 130, 300].map(|len| [1, 2, 5, 9, 30].map(|count| (len, count)));
    shapes.into_iter().flatten().map(move |(len, count)| late_case(&mut rng, len, count))
}

#[test]
fn needles_that_differ_late_match_by_the_definition() {
    for (place, (haystack, needles)) in late_cases(1).chain(late_cases(2)).enumerate() {
        let bytes = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let expected = bytes.expect(sets::KINDS[place % sets::KINDS.len()]);
        let widen =
            |sequence: &Vec<u8>| Vec::from_iter(sequence.iter().map(|&l| u32::from(l) << 16 | 7));
        let (wide_haystack, wide_needles) =
            (widen(&haystack), Vec::from_iter(needles.iter().map(widen)));
        let wide = Case { haystack: &wide_haystack, needles: &wide_needles, same: u32::eq };
        on_each_instruction_set(&|| {
            bytes.check_expected(FinderSet::new(&needles), &expected);
            wide.check_expected(FinderSet::new(&wide_needles), &expected);
        });
    }
}

#[test]
fn needles_that_differ_late_match_in_any_case() {
    let mut rng = words::seeded(3);
    for (place, (letters, needles)) in late_cases(4).enumerate() {
        let mut spell =
            |sequence: &[u8]| text::spell(sequence, place, |count| rng.random_range(0..count));
        let (haystack, spelled) =
            (spell(&letters), Vec::from_iter(needles.iter().map(|n| spell(n))));
        let all = Spelled::new(&letters, &needles, &haystack);
        let first = Spelled::new(&letters, &needles[..1], &haystack);
        on_each_instruction_set(&|| {
            all.check_matches(&TextSet::ignore_case(&spelled), MatchKind::Longest);
            first.check_finder(&TextFinder::ignore_case(&spelled[0]));
        });
    }
}
