//! Tests the sets on which a prefilter is easily useless or wasted: needles that differ from the
//! text only late, matches that are near, and a single needle. Each is checked against the
//! definition, and by its work.

use rand::RngExt;

use super::on_each_instruction_set;
use super::prefilter::candidates;
use super::support::sets::{self, Case};
use super::support::symbols::spell;
use super::support::text::{self, Spelled};
use super::support::words::{self, Rng};
use crate::instrument::work_of;
use crate::{Finder, FinderSet, MatchKind, TextFinder, TextSet, vector};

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

#[test]
fn a_find_that_ends_at_a_near_match_does_little_work() {
    let numbers = Vec::from_iter((0..2000).map(|number| format!("{number:05}")));
    let text = numbers.join(" ");
    on_each_instruction_set(&|| {
        for needles in [numbers.clone(), Vec::from_iter((0..200).map(|n| n.to_string()))] {
            let set = FinderSet::new(&needles);
            for start in (0..text.len() - 100).step_by(6) {
                let (found, work) = work_of(|| set.find_at(text.as_bytes(), start));
                assert_eq!(found.map(|found| found.start()), Some(start));
                // Teddy tests one block at six probes after a filter, and nothing hashes it.
                assert!((1..=7 * vector::LANES + 8).contains(&work), "{work} at {start}");
            }
        }
    });
}

/// Lines of dashes, and a needle of dashes that is longer than most of them.
fn dashes(rng: &mut Rng, len: usize) -> (Vec<u8>, Vec<u8>) {
    let line = |_| {
        let line_len = [3, 20, len / 2, len - 1, len, 2 * len + 1][rng.random_range(0..6)];
        [vec![0; line_len], vec![1]].concat()
    };
    ((0..12).flat_map(line).collect(), vec![0; len])
}

/// The chunks are so long, or so short, that the searcher and the general search take turns.
#[test]
fn a_set_of_one_needle_holds_back_what_it_must() {
    let mut rng = words::seeded(5);
    let mut cases = Vec::from_iter([5, 40, 200].map(|len| dashes(&mut rng, len)));
    cases.extend([7, 70, 300].map(|len| words::near_misses(&mut rng, 2000, len)));
    cases.extend(words::hard_cases(1500, 150));
    for (place, (haystack, needle)) in cases.into_iter().enumerate() {
        // The empty needle does not count, but gives the other needle the place 1.
        let needles = [Vec::new(), needle];
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let (symbols, spelled) = (spell(&haystack), needles.each_ref().map(|n| spell::<String>(n)));
        let strings = Case { haystack: &symbols, needles: &spelled, same: String::eq };
        let kind = sets::KINDS[place % sets::KINDS.len()];
        let set = FinderSet::new(&needles).with_match_kind(kind);
        let of_strings = FinderSet::new(&spelled).with_match_kind(kind);
        for longest_chunk in [12, 50, 200, 900] {
            let ends = words::chunk_ends(&mut rng, haystack.len(), longest_chunk);
            let pushes = case.pushes(kind, &ends);
            case.check_pushes(&mut set.clone().into_splitter(), &ends, &pushes, &mut || false);
            strings.check_pushes(
                &mut of_strings.clone().into_splitter(),
                &ends,
                &pushes,
                &mut || false,
            );
        }
    }
}

#[test]
fn a_set_of_one_needle_does_the_work_of_a_finder() {
    let (needle, text) = (vec![b'-'; 500], ("-".repeat(499) + "\n").repeat(400).into_bytes());
    on_each_instruction_set(&|| {
        let (finder, set) = (Finder::new(&needle), FinderSet::new([&needle]));
        let by_finder = work_of(|| finder.find_iter(&text).count());
        assert!(by_finder.1 > 0);
        assert_eq!(work_of(|| set.find_iter(&text).count()), by_finder);
        assert_eq!(work_of(|| set.is_match(&text)), work_of(|| finder.find(&text).is_some()));

        let mut splitter = set.into_splitter();
        let ((), work) =
            work_of(|| text.chunks(16_000).for_each(|chunk| drop(splitter.push(chunk))));
        assert!((1..text.len() / 2).contains(&work), "{work} in a splitter");
    });
}

/// No chunk may cost as much as the whole needle, whether the splitter's tail is long or short.
#[test]
fn a_long_needle_in_short_chunks_takes_linear_work() {
    let needle = [vec![b'-'; 50_000], vec![b'>']].concat();
    for line_len in [30, 200_000] {
        let text = ("-".repeat(line_len) + "\n").repeat(200_000 / line_len).into_bytes();
        for chunk_len in [40, 200, 4000] {
            let mut splitter = FinderSet::new([&needle]).into_splitter();
            let push = |chunk| drop(splitter.push(chunk));
            let ((), work) = work_of(|| text.chunks(chunk_len).for_each(push));
            assert!((1..100 * text.len()).contains(&work), "{work} in chunks of {chunk_len}");
        }
    }
}
