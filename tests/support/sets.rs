//! The definitions for several needles, and checks against them.

use std::cmp::Reverse;
use std::ops::Range;

use eqfind::{Equivalence, FinderSet, Match, Piece, Splitter};
use rand::RngExt;

use super::check::yields;
use super::words::{self, Rng};

/// A needle's place in the list, and where it matches.
pub type Found = (usize, Range<usize>);

pub fn found(found: Match) -> Found {
    assert_eq!(found.range(), found.start()..found.end());
    (found.needle(), found.range())
}

/// A haystack, its needles, and what is equal.
pub struct Case<'a, T> {
    pub haystack: &'a [T],
    pub needles: &'a [Vec<T>],
    pub same: fn(&T, &T) -> bool,
}

impl<T> Case<'_, T> {
    fn agrees(&self, text: &[T], needle: &[T]) -> bool {
        text.iter().zip(needle).all(|(a, b)| (self.same)(a, b))
    }

    /// The matches at `start` that lie before `end`: longest first, then as listed.
    fn at(&self, start: usize, end: usize) -> Vec<Found> {
        let text = &self.haystack[start..end];
        let mut all: Vec<Found> = (self.needles.iter().enumerate())
            .filter(|(_, needle)| {
                (1..=text.len()).contains(&needle.len()) && self.agrees(text, needle)
            })
            .map(|(place, needle)| (place, start..start + needle.len()))
            .collect();
        all.sort_by_key(|(_, range)| Reverse(range.end));
        all
    }

    pub fn overlapping(&self) -> Vec<Found> {
        (0..self.haystack.len()).flat_map(|start| self.at(start, self.haystack.len())).collect()
    }

    /// Reads from `start` to `end`, adds to `matches`, and gives where the hold-back starts.
    fn read(&self, mut start: usize, end: usize, is_open: bool, matches: &mut Vec<Found>) -> usize {
        while start < end {
            let text = &self.haystack[start..end];
            let is_prefix =
                |needle: &Vec<T>| needle.len() > text.len() && self.agrees(text, needle);
            if is_open && self.needles.iter().any(is_prefix) {
                break;
            }
            let first = self.at(start, end).into_iter().next();
            start = first.as_ref().map_or(start + 1, |(_, range)| range.end);
            matches.extend(first);
        }
        start
    }

    pub fn disjoint(&self) -> Vec<Found> {
        let mut matches = Vec::new();
        self.read(0, self.haystack.len(), false, &mut matches);
        matches
    }
}

impl<T: Clone + PartialEq + 'static> Case<'_, T> {
    /// Checks each operation, and the splitter on chunks of a few sizes.
    pub fn check<E: Equivalence<T>>(&self, set: FinderSet<T, E>) {
        let (haystack, disjoint) = (self.haystack, self.disjoint());
        assert_eq!(set.find(haystack).map(found), disjoint.first().cloned());
        yields(set.find_iter(haystack).map(found), &disjoint);
        yields(set.find_overlapping_iter(haystack).map(found), &self.overlapping());

        let with: Vec<&[T]> =
            self.needles.iter().rev().map(|needle| &needle[needle.len() / 2..]).collect();
        let (mut gaps, mut replaced, mut start) = (Vec::new(), Vec::new(), 0);
        for (needle, range) in &disjoint {
            gaps.push(haystack[start..range.start].as_ptr_range());
            replaced.extend([&haystack[start..range.start], with[*needle]].concat());
            start = range.end;
        }
        gaps.push(haystack[start..].as_ptr_range());
        yields(set.split(haystack).map(<[T]>::as_ptr_range), &gaps);
        assert!(set.replace(haystack, &with) == [&replaced, &haystack[start..]].concat());

        let (mut splitter, mut rng) =
            (set.into_owned().into_splitter(), words::seeded(start as u64));
        for longest in [1, 9, 200, haystack.len()] {
            let mut ends = vec![0];
            while let Some(&end) = ends.last().filter(|&&end| end < haystack.len()) {
                ends.push(haystack.len().min(end + rng.random_range(0..=longest)));
            }
            self.check_splitter(&mut splitter, &ends, || rng.random_bool(0.1));
        }
    }

    /// Pushes the chunks that stop at `ends`, then finishes. Where `impatient` says so, it takes
    /// only the first piece.
    pub fn check_splitter<E: Equivalence<T>>(
        &self,
        splitter: &mut Splitter<T, E>,
        ends: &[usize],
        mut impatient: impl FnMut() -> bool,
    ) {
        let (mut pushed, mut given, mut all) = (0, 0, Vec::new());
        for end in ends.iter().copied().map(Some).chain([None]) {
            let (chunk, mut expected) = (pushed..end.unwrap_or(pushed), Vec::new());
            let held_from = self.read(given, chunk.end, end.is_some(), &mut expected);
            let pieces = match end {
                Some(_) => splitter.push(&self.haystack[chunk.clone()]),
                None => splitter.finish(),
            };
            let (limit, mut matches) = (if impatient() { 1 } else { usize::MAX }, Vec::new());
            let (most, mut was_text) = (pieces.size_hint().1.unwrap_or(usize::MAX), false);
            for (count, piece) in pieces.take(limit).enumerate() {
                let (Piece::Text(symbols) | Piece::Match { symbols, .. }) = piece;
                let range = given..given + symbols.len();
                assert!(
                    count < most && !symbols.is_empty() && *symbols == self.haystack[range.clone()]
                );
                match piece {
                    Piece::Match { needle, .. } => matches.push((needle, range.clone())),
                    Piece::Text(_) => {
                        assert!(!was_text || given == pushed, "text is cut at {given}")
                    }
                }
                (given, was_text) = (range.end, matches!(piece, Piece::Text(_)));
            }
            assert!(expected.starts_with(&matches), "{matches:?} for {expected:?}");
            assert!(limit == 1 || (given, matches.len()) == (held_from, expected.len()));
            assert!(*splitter.pending() == self.haystack[held_from..chunk.end]);
            (pushed, given) = (chunk.end, held_from);
            all.extend(expected);
        }
        assert_eq!(all, self.disjoint());
    }
}

pub fn exact<T: Clone + Eq + 'static>(haystack: &[T], needles: &[Vec<T>]) {
    Case { haystack, needles, same: T::eq }.check(FinderSet::new(needles));
}

/// `count` needles that are prefixes, suffixes, repeats and overlaps of `word` and of each other.
pub fn related(rng: &mut Rng, word: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut needles: Vec<Vec<u8>> = Vec::new();
    while needles.len() < count {
        let base = needles.get(rng.random_range(0..2 * count)).map_or(word, Vec::as_slice);
        let cut = rng.random_range(0..=base.len());
        needles.push(match rng.random_range(0..7) {
            0 => base[..cut].to_vec(),
            1 => base[cut..].to_vec(),
            2 => base[..cut].repeat(2),
            3 => [&base[cut..], &word[..word.len() / 2]].concat(),
            4 => [base, &[rng.random_range(0..4)]].concat(),
            5 => words::random(rng, 4, cut),
            _ => base.to_vec(),
        });
    }
    needles
}

/// Haystacks full of near misses, with sets of 0 to 40 related needles.
pub fn cases(seed: u64, count: usize) -> impl Iterator<Item = (Vec<u8>, Vec<Vec<u8>>)> {
    let mut rng = words::seeded(seed);
    words::near_miss_cases(seed, count).map(move |(mut haystack, word)| {
        haystack.truncate(1500);
        let count = [0, 1, 2, 3, 4, 7, 9, 40][rng.random_range(0..8)];
        (haystack, related(&mut rng, &word, count))
    })
}

/// Up to 400 needles, of lengths and alphabets that reach each filter, among their own pieces.
pub fn large_cases(seed: u64, count: usize) -> impl Iterator<Item = (Vec<u8>, Vec<Vec<u8>>)> {
    let mut rng = words::seeded(seed);
    (0..count).map(move |case| {
        let (letters, least) = ([3, 20, 130][case % 3], [1, 2, 3, 5, 7, 9, 12, 20][case % 8]);
        let shared = words::random(&mut rng, letters, [0, 0, 0, 11, 70][case % 5]);
        let mut needles: Vec<Vec<u8>> = Vec::new();
        for _ in 0..[12, 40, 100, 400][rng.random_range(0..4)] {
            let len = least + rng.random_range(0..12);
            needles.push([&shared[..], &words::random(&mut rng, letters, len)].concat());
        }
        for len in 1..rng.random_range(0..5) {
            needles.push(words::random(&mut rng, letters, len));
        }
        let mut haystack = Vec::new();
        while haystack.len() < 700 {
            let needle = &needles[rng.random_range(0..needles.len())];
            match rng.random_range(0..7) {
                0..3 => haystack.extend(needle),
                3..5 => haystack.extend(&needle[..rng.random_range(0..needle.len())]),
                5 => haystack.extend(words::random(&mut rng, letters, needle.len())),
                _ => haystack.extend(vec![200; rng.random_range(0..150)]),
            }
        }
        (haystack, needles)
    })
}
