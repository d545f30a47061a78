//! Runs every operation where no answer is right, and checks that each stays in range.

use eqfind::{Equivalence, Finder, FinderRev, FinderSet, Piece, SliceSearch};

/// The offsets fit the haystack, are at least `gap` apart in one direction, and so come to an end.
fn in_range(offsets: impl IntoIterator<Item = usize>, n: usize, m: usize, gap: usize) {
    let mut previous: Option<usize> = None;
    for (count, offset) in offsets.into_iter().enumerate() {
        assert!(offset + m <= n && count <= n, "{offset} + {m} in {n}");
        assert!(previous.replace(offset).is_none_or(|previous| previous.abs_diff(offset) >= gap));
    }
}

pub fn finders<T: Clone, E: Equivalence<T>>(
    forward: Finder<T, E>,
    backward: FinderRev<T, E>,
    haystack: &[T],
) {
    let (n, m) = (haystack.len(), forward.needle().len());
    for found in [forward.factorization(), backward.factorization()] {
        assert!(found.period() <= m && found.critical_point() < found.period().max(1));
    }
    for found in
        [forward.find(haystack), forward.find_at(haystack, n / 2), backward.rfind(haystack)]
    {
        in_range(found, n, m, 0);
    }
    in_range(forward.find_iter(haystack), n, m, m);
    in_range(forward.find_overlapping_iter(haystack), n, m, 1);
    in_range(backward.rfind_iter(haystack), n, m, m);

    for (left, right) in
        forward.split_once(haystack).into_iter().chain(backward.rsplit_once(haystack))
    {
        assert_eq!(left.len() + m + right.len(), n);
    }
    assert_eq!(forward.split(haystack).map(|piece| piece.len() + m).sum::<usize>(), n + m);
    assert_eq!(forward.splitn(haystack, 3).map(|piece| piece.len() + m).sum::<usize>(), n + m);
    assert_eq!(forward.replace(haystack, forward.needle()).len(), n);

    let mut stream = forward.into_stream();
    for chunk_len in [1, m / 2 + 1, 2 * m + 3, 700] {
        stream.reset();
        let mut starts = Vec::new();
        for chunk in haystack.chunks(chunk_len) {
            starts.extend(stream.push(chunk).take(5).map(|start| start as usize));
            assert!(stream.pending() < m.max(1) && stream.pending() as u64 <= stream.position());
        }
        in_range(starts, n, m, m);
    }
}

pub fn set<T: Clone, E: Equivalence<T>>(set: FinderSet<T, E>, needles: &[&[T]], haystack: &[T]) {
    let fits = |found: eqfind::Match| {
        found.end() <= haystack.len() && found.range().len() == needles[found.needle()].len()
    };
    assert!(set.find_overlapping_iter(haystack).all(fits));
    assert_eq!(set.replace(haystack, needles).len(), haystack.len());

    let (longest, mut splitter) = (needles[0].len(), set.into_splitter());
    let len = |(Piece::Text(symbols) | Piece::Match { symbols, .. }): Piece<T>| symbols.len();
    for chunk_len in [1, longest / 2 + 1, 2 * longest + 3] {
        let mut given = 0;
        for chunk in haystack.chunks(chunk_len) {
            given += splitter.push(chunk).map(len).sum::<usize>();
            assert!(splitter.pending().len() < longest.max(1));
        }
        assert_eq!(given + splitter.finish().map(len).sum::<usize>(), haystack.len());
    }
}

/// The whole of `needle`, and some parts.
fn parts<T>(needle: &[T]) -> [&[T]; 3] {
    [needle, &needle[needle.len() / 2..], &needle[..needle.len() / 3]]
}

pub fn exact<T: Clone + Eq>(haystack: &[T], needle: &[T]) {
    let (n, m) = (haystack.len(), needle.len());
    assert!(eqfind::factorize(needle).period() <= m);
    for cut in [0, m / 3, m.saturating_sub(1)].into_iter().filter(|&cut| cut < m) {
        assert!(eqfind::local_period(needle, cut).is_some_and(|period| (1..=m).contains(&period)));
    }
    in_range(eqfind::find(haystack, needle), n, m, 0);
    in_range(eqfind::rfind(haystack, needle), n, m, 0);
    in_range(eqfind::find_iter(haystack, needle), n, m, m);
    in_range(eqfind::rfind_iter(haystack, needle), n, m, m);
    in_range(eqfind::find_overlapping_iter(haystack, needle), n, m, 1);
    assert_eq!(haystack.replace_slice(needle, needle).len(), n);
    finders(Finder::new(needle), FinderRev::new(needle), haystack);
    set(FinderSet::new(parts(needle)), &parts(needle), haystack);
}

thread_local! {
    static RULE: std::cell::RefCell<Box<Rule>> = std::cell::RefCell::new(Box::new(|a, b| a == b));
}

pub type Rule = dyn FnMut(u8, u8) -> bool;

/// Compares by this thread's rule. With no padding it is scanned in blocks, and with 15 bytes of it
/// by the skip loop.
#[derive(Clone, Eq)]
pub struct Ruled<const PADDING: usize>(u8, [u8; PADDING]);

impl<const PADDING: usize> PartialEq for Ruled<PADDING> {
    fn eq(&self, other: &Self) -> bool {
        ruled(&self.0, &other.0)
    }
}

pub fn set_rule(rule: impl FnMut(u8, u8) -> bool + 'static) {
    RULE.set(Box::new(rule));
}

pub fn ruled(&a: &u8, &b: &u8) -> bool {
    RULE.with_borrow_mut(|rule| rule(a, b))
}

pub fn spell_ruled<const PADDING: usize>(word: &[u8]) -> Vec<Ruled<PADDING>> {
    word.iter().map(|&letter| Ruled(letter, [0; PADDING])).collect()
}

/// Runs everything on this thread's rule, both as an `Eq` and as a relation.
pub fn everything(haystack: &[u8], needle: &[u8]) {
    exact(&spell_ruled::<0>(haystack), &spell_ruled::<0>(needle));
    exact(&spell_ruled::<15>(haystack), &spell_ruled::<15>(needle));
    finders(Finder::by(needle, ruled), FinderRev::by(needle, ruled), haystack);
    set(FinderSet::by(parts(needle), ruled), &parts(needle), haystack);
}
