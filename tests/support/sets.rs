//! The definitions for several needles, and checks against them.

use std::cmp::Reverse;
use std::ops::Range;

use eqfind::{Equivalence, FinderSet, Match, MatchKind, Piece, Splitter};
use rand::RngExt;

use super::check::yields;
use super::occurrences::Occurrences;
use super::oracle;
use super::words::{self, Rng};

/// A needle's place in the list, and where it matches.
pub type Found = (usize, Range<usize>);

pub fn found(found: Match) -> Found {
    assert_eq!(found.range(), found.start()..found.end());
    assert_eq!(found.len(), found.range().len());
    (found.needle(), found.range())
}

pub const KINDS: [MatchKind; 4] =
    [MatchKind::Longest, MatchKind::Earliest, MatchKind::Covering, MatchKind::FirstListed];

/// What a splitter gives for one chunk, or for the finish: its matches, and the start of the
/// hold-back.
pub type Push = (Vec<Found>, usize);

/// The answers that the definitions give for a [`Case`] and one kind of match.
pub struct Expected {
    kind: MatchKind,
    disjoint: Vec<Found>,
    occurrences: Occurrences,
    /// A few ways to cut the haystack, each as the ends of its chunks and what a splitter gives.
    cuts: Vec<(Vec<usize>, Vec<Push>)>,
}

/// A haystack, its needles, and what is equal.
pub struct Case<'a, T> {
    pub haystack: &'a [T],
    pub needles: &'a [Vec<T>],
    pub same: fn(&T, &T) -> bool,
}

impl<T> Case<'_, T> {
    fn agrees(&self, text: &[T], needle: &[T]) -> bool {
        oracle::agree(text, needle, self.same)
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

    /// Returns every occurrence, for a search that knows nothing of words.
    pub fn occurrences(&self) -> Occurrences {
        Occurrences::new(self.overlapping(), Vec::new())
    }

    /// Returns the first place from `from` on where all before `end` is a proper prefix of a
    /// needle, or else `end`. A needle that ends in a word character counts too, and a place inside
    /// a word does not.
    fn first_open(&self, occurrences: &Occurrences, from: usize, end: usize) -> usize {
        let longest = self.needles.iter().map(Vec::len).max().unwrap_or(0);
        let is_open = |&start: &usize| {
            let text = &self.haystack[start..end];
            let min_len = text.len() + usize::from(!occurrences.follows_word_char(end));
            let may_match = |needle: &Vec<T>| needle.len() >= min_len && self.agrees(text, needle);
            !occurrences.cuts_word(start) && self.needles.iter().any(may_match)
        };
        (from.max(end.saturating_sub(longest))..end).find(is_open).unwrap_or(end)
    }

    /// Reads on from `given` to `end`, adds to `matches`, and gives where the hold-back starts.
    fn read(
        &self,
        (kind, occurrences): (MatchKind, &Occurrences),
        mut given: usize,
        end: usize,
        is_open: bool,
        matches: &mut Vec<Found>,
    ) -> usize {
        let all = &occurrences.all;
        let starting_before = |place| all.partition_point(|(_, range)| range.start < place);
        let longest = self.needles.iter().map(Vec::len).max().unwrap_or(0);
        let awaits_next_char = is_open && occurrences.follows_word_char(end);
        let is_complete = |found: &&Found| found.1.end + usize::from(awaits_next_char) <= end;
        // The first open place is slow to find, so it is kept until a match passes it.
        let mut known_open = (!is_open).then_some(end);
        loop {
            // A covering match depends on the starts inside those before it too.
            let from =
                if kind == MatchKind::Covering { given.saturating_sub(longest) } else { given };
            known_open.take_if(|open| *open < from);
            let open = *known_open.get_or_insert_with(|| self.first_open(occurrences, from, end));
            let (inside, later) = (
                &all[starting_before(from)..starting_before(given)],
                &all[starting_before(given)..starting_before(end)],
            );
            let straddling =
                inside.iter().filter(is_complete).filter(|(_, range)| range.end > given);
            let next = match straddling.min_by_key(|(_, range)| Reverse(range.end)) {
                Some((needle, range)) => (open >= given).then_some((*needle, given..range.end)),
                None if kind == MatchKind::Earliest => {
                    let first_end =
                        later.iter().find(is_complete).map_or(0, |(_, range)| range.end);
                    let rivals = later.iter().take_while(|(_, range)| range.start < first_end);
                    rivals.min_by_key(|(_, range)| range.end).cloned()
                }
                None => (later.iter().find(is_complete))
                    .filter(|(_, range)| range.start < open)
                    .and_then(|(_, range)| occurrences.match_at(kind, range.start)),
            };
            let Some(next) = next else { return open.max(given) };
            given = next.1.end;
            matches.push(next);
        }
    }

    pub fn matches(&self, kind: MatchKind) -> Vec<Found> {
        self.matches_among(kind, &self.occurrences())
    }

    pub fn matches_among(&self, kind: MatchKind, all: &Occurrences) -> Vec<Found> {
        let mut matches = Vec::new();
        self.read((kind, all), 0, self.haystack.len(), false, &mut matches);
        matches
    }

    /// Works out each answer once, so that several sets or levels can be checked against them.
    pub fn expect(&self, kind: MatchKind) -> Expected {
        let (occurrences, len) = (self.occurrences(), self.haystack.len());
        let mut rng = words::seeded((len + occurrences.all.len()) as u64);
        let cuts = [1, 9, 200, len].map(|longest| words::chunk_ends(&mut rng, len, longest));
        self.expect_among(kind, occurrences, cuts)
    }

    /// As [`expect`](Self::expect), for a caller that knows the occurrences and chooses the ends of
    /// the chunks.
    pub fn expect_among(
        &self,
        kind: MatchKind,
        occurrences: Occurrences,
        cuts: impl IntoIterator<Item = Vec<usize>>,
    ) -> Expected {
        let with_pushes = |ends: Vec<usize>| {
            let pushes = self.pushes_among(kind, &occurrences, &ends);
            (ends, pushes)
        };
        let cuts = cuts.into_iter().map(with_pushes).collect();
        Expected { kind, disjoint: self.matches_among(kind, &occurrences), occurrences, cuts }
    }

    /// What a splitter gives for each chunk that stops at one of `ends`, and then for the finish.
    pub fn pushes(&self, kind: MatchKind, ends: &[usize]) -> Vec<Push> {
        self.pushes_among(kind, &self.occurrences(), ends)
    }

    pub fn pushes_among(&self, kind: MatchKind, all: &Occurrences, ends: &[usize]) -> Vec<Push> {
        let mut given = 0;
        let push = |(end, is_open): (usize, bool)| {
            let mut matches = Vec::new();
            given = self.read((kind, all), given, end, is_open, &mut matches);
            (matches, given)
        };
        let chunks = ends.iter().map(|&end| (end, true));
        let pushes: Vec<Push> = chunks.chain([(self.haystack.len(), false)]).map(push).collect();
        let whole = self.matches_among(kind, all);
        assert!(
            pushes.iter().flat_map(|(matches, _)| matches).eq(&whole),
            "cuts changed the matches"
        );
        pushes
    }
}

impl<T: Clone + PartialEq + 'static> Case<'_, T> {
    /// Checks each operation, and the splitter on chunks of a few sizes.
    pub fn check<E: Equivalence<T>>(&self, set: FinderSet<T, E>) {
        self.check_kind(set, MatchKind::Longest);
    }

    pub fn check_kind<E: Equivalence<T>>(&self, set: FinderSet<T, E>, kind: MatchKind) {
        self.check_expected(set, &self.expect(kind));
    }

    pub fn check_expected<E: Equivalence<T>>(&self, set: FinderSet<T, E>, expected: &Expected) {
        let Expected { kind, disjoint, occurrences, cuts } = expected;
        let (set, haystack) = (set.with_match_kind(*kind), self.haystack);
        assert_eq!((set.is_match(haystack), set.len()), (!disjoint.is_empty(), self.needles.len()));
        assert_eq!(set.find(haystack).map(found), disjoint.first().cloned());
        yields(set.find_iter(haystack).map(found), disjoint);
        yields(set.find_overlapping_iter(haystack).map(found), &occurrences.all);
        // About ten starts are tried, and the last three.
        let inner_starts = (0..haystack.len()).step_by(haystack.len() / 10 + 1);
        let last_starts = haystack.len().saturating_sub(1)..haystack.len() + 2;
        for start in inner_starts.chain(last_starts).chain([usize::MAX]) {
            check_start(&set, haystack, *kind, occurrences, start);
        }

        let with: Vec<&[T]> =
            self.needles.iter().rev().map(|needle| &needle[needle.len() / 2..]).collect();
        let (mut gaps, mut replaced, mut start) = (Vec::new(), Vec::new(), 0);
        for (needle, range) in disjoint {
            gaps.push(haystack[start..range.start].as_ptr_range());
            replaced.extend([&haystack[start..range.start], with[*needle]].concat());
            start = range.end;
        }
        gaps.push(haystack[start..].as_ptr_range());
        yields(set.split(haystack).map(<[T]>::as_ptr_range), &gaps);
        assert!(set.replace(haystack, &with) == [&replaced, &haystack[start..]].concat());

        let (mut splitter, mut rng) =
            (set.into_owned().into_splitter(), words::seeded(start as u64));
        for (ends, pushes) in cuts {
            self.check_pushes(&mut splitter, ends, pushes, &mut || rng.random_bool(0.1));
        }
    }

    /// Pushes the chunks that stop at `ends` to a splitter of `kind`, then finishes. Where
    /// `impatient` says so, it takes only the first piece.
    pub fn check_cuts<E: Equivalence<T>>(
        &self,
        kind: MatchKind,
        splitter: &mut Splitter<T, E>,
        ends: &[usize],
        mut impatient: impl FnMut() -> bool,
    ) {
        self.check_pushes(splitter, ends, &self.pushes(kind, ends), &mut impatient);
    }

    /// As [`check_cuts`](Self::check_cuts), for a caller that already knows the `pushes`.
    pub fn check_pushes<E: Equivalence<T>>(
        &self,
        splitter: &mut Splitter<T, E>,
        ends: &[usize],
        pushes: &[Push],
        impatient: &mut dyn FnMut() -> bool,
    ) {
        let (mut pushed, mut given) = (0, 0);
        for (end, &(ref expected, held_from)) in
            ends.iter().copied().map(Some).chain([None]).zip(pushes)
        {
            let chunk = pushed..end.unwrap_or(pushed);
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
        }
    }
}

/// Checks the searches from `start` and at `start`, for a set whose match kind is `kind`.
pub fn check_start<T, E: Equivalence<T>>(
    set: &FinderSet<T, E>,
    haystack: &[T],
    kind: MatchKind,
    occurrences: &Occurrences,
    start: usize,
) {
    assert_eq!(set.find_at(haystack, start).map(found), occurrences.find_at(kind, start));
    assert_eq!(set.match_at(haystack, start).map(found), occurrences.match_at(kind, start));
    yields(set.matches_at(haystack, start).map(found), occurrences.at(start));
}

pub fn exact<T: Clone + Eq + 'static>(haystack: &[T], needles: &[Vec<T>]) {
    Case { haystack, needles, same: T::eq }.check(FinderSet::new(needles));
}

/// `count` needles that are prefixes, suffixes, repeats and overlaps of `sequence` and of each
/// other.
pub fn related(rng: &mut Rng, sequence: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut needles = Vec::new();
    while needles.len() < count {
        let base = needles.get(rng.random_range(0..2 * count)).map_or(sequence, Vec::as_slice);
        let cut = rng.random_range(0..=base.len());
        needles.push(match rng.random_range(0..7) {
            0 => base[..cut].to_vec(),
            1 => base[cut..].to_vec(),
            2 => base[..cut].repeat(2),
            3 => [&base[cut..], &sequence[..sequence.len() / 2]].concat(),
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
    words::near_miss_cases(seed, count).map(move |(mut haystack, sequence)| {
        haystack.truncate(1500);
        let count = [0, 1, 2, 3, 4, 7, 9, 40][rng.random_range(0..8)];
        (haystack, related(&mut rng, &sequence, count))
    })
}

/// Up to 400 needles, of lengths and alphabets that reach each filter, among their own pieces.
pub fn large_cases(seed: u64, count: usize) -> impl Iterator<Item = (Vec<u8>, Vec<Vec<u8>>)> {
    let mut rng = words::seeded(seed);
    (0..count).map(move |case| {
        let (letters, least) = ([3, 20, 130][case % 3], [1, 2, 3, 5, 7, 9, 12, 20][case % 8]);
        let shared = words::random(&mut rng, letters, [0, 0, 0, 11, 70][case % 5]);
        let mut needles = Vec::new();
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
