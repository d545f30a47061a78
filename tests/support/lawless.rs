//! Runs every operation where no answer is right, and checks that each stays in range.

use eqfind::{Equivalence, Factorization, Finder, FinderRev, FinderSet, Piece, SliceSearch};

/// The offsets fit the haystack, are at least `gap` apart in one direction, and so come to an end.
fn in_range(offsets: impl IntoIterator<Item = usize>, n: usize, m: usize, gap: usize) {
    let mut previous: Option<usize> = None;
    for (count, offset) in offsets.into_iter().enumerate() {
        assert!(offset + m <= n && count <= n, "{offset} + {m} in {n}");
        assert!(previous.replace(offset).is_none_or(|previous| previous.abs_diff(offset) >= gap));
    }
}

/// The operations are numbered from 0 up to this, so that a fuzzer can pick one.
pub const PARTS: u8 = 22;

pub fn finders<'n, T: Clone + 'n, E: Equivalence<T>>(
    part: u8,
    forward: impl Fn() -> Finder<'n, T, E>,
    backward: impl Fn() -> FinderRev<'n, T, E>,
    haystack: &[T],
) {
    let forward = forward();
    let (n, m) = (haystack.len(), forward.needle().len());
    let spans = |(left, right): (&[T], &[T])| left.len() + m + right.len() == n;
    let is_sound = |found: Factorization| {
        found.period() <= m && found.critical_point() < found.period().max(1)
    };
    match part {
        0 => {
            assert!(
                is_sound(forward.factorization()) && forward.split_once(haystack).is_none_or(spans)
            );
            in_range(forward.find(haystack), n, m, 0);
            in_range(forward.find_at(haystack, n / 2), n, m, 0);
        }
        1 => {
            let backward = backward();
            assert!(
                is_sound(backward.factorization())
                    && backward.rsplit_once(haystack).is_none_or(spans)
            );
            in_range(backward.rfind(haystack), n, m, 0);
        }
        2 => in_range(forward.find_iter(haystack), n, m, m),
        3 => in_range(forward.find_overlapping_iter(haystack), n, m, 1),
        4 => in_range(backward().rfind_iter(haystack), n, m, m),
        5 => {
            assert_eq!(forward.split(haystack).map(|piece| piece.len() + m).sum::<usize>(), n + m);
            assert_eq!(
                forward.splitn(haystack, 3).map(|piece| piece.len() + m).sum::<usize>(),
                n + m
            );
        }
        6 => assert_eq!(forward.replace(haystack, forward.needle()).len(), n),
        _ => {
            let (mut stream, mut starts) = (forward.into_stream(), Vec::new());
            for chunk in haystack.chunks([1, m / 2 + 1, 2 * m + 3, 700][usize::from(part % 4)]) {
                starts.extend(stream.push(chunk).take(5).map(|start| start as usize));
                assert!(
                    stream.pending() < m.max(1) && stream.pending() as u64 <= stream.position()
                );
            }
            in_range(starts, n, m, m);
        }
    }
}

pub fn set<T: Clone, E: Equivalence<T>>(
    part: u8,
    mut set: FinderSet<T, E>,
    needles: &[&[T]],
    haystack: &[T],
) {
    let fits = |found: eqfind::Match| {
        found.end() <= haystack.len() && found.range().len() == needles[found.needle()].len()
    };
    if part > 12 {
        let kind = super::sets::KINDS[haystack.len() % super::sets::KINDS.len()];
        set = set.with_match_kind(kind);
    }
    match part {
        11 => {
            assert!(set.find_overlapping_iter(haystack).all(fits));
            assert!((0..9).flat_map(|start| set.matches_at(haystack, start)).all(fits));
        }
        12 => assert_eq!(set.replace(haystack, needles).len(), haystack.len()),
        _ => {
            assert!(
                set.find_at(haystack, 3).into_iter().chain(set.match_at(haystack, 1)).all(fits)
            );
            let (longest, mut splitter, mut given) = (needles[0].len(), set.into_splitter(), 0);
            let len =
                |(Piece::Text(symbols) | Piece::Match { symbols, .. }): Piece<T>| symbols.len();
            for chunk in
                haystack.chunks([1, longest / 2 + 1, 2 * longest + 3][usize::from(part % 3)])
            {
                given += splitter.push(chunk).map(len).sum::<usize>();
                assert!(splitter.pending().len() < longest.max(1));
            }
            assert_eq!(given + splitter.finish().map(len).sum::<usize>(), haystack.len());
        }
    }
}

/// The whole of `needle`, and some parts.
fn needles<T>(needle: &[T]) -> [&[T]; 3] {
    [needle, &needle[needle.len() / 2..], &needle[..needle.len() / 3]]
}

pub fn exact<T: Clone + Eq>(part: u8, haystack: &[T], needle: &[T]) {
    let (n, m) = (haystack.len(), needle.len());
    match part {
        ..11 => finders(part, || Finder::new(needle), || FinderRev::new(needle), haystack),
        11..16 => set(part, FinderSet::new(needles(needle)), &needles(needle), haystack),
        16 => {
            assert!(eqfind::factorize(needle).period() <= m);
            for cut in [0, m / 3, m.saturating_sub(1)].into_iter().filter(|&cut| cut < m) {
                assert!(
                    eqfind::local_period(needle, cut)
                        .is_some_and(|period| (1..=m).contains(&period))
                );
            }
            in_range(eqfind::find(haystack, needle), n, m, 0);
            in_range(eqfind::rfind(haystack, needle), n, m, 0);
        }
        17 => {
            in_range(eqfind::find_iter(haystack, needle), n, m, m);
            assert_eq!(haystack.replace_slice(needle, needle).len(), n);
        }
        18 => in_range(eqfind::rfind_iter(haystack, needle), n, m, m),
        19 => in_range(eqfind::find_overlapping_iter(haystack, needle), n, m, 1),
        20 => {
            in_range(eqfind::find_iter_by_key(haystack, needle, T::clone), n, m, m);
            in_range(eqfind::rfind_by_key(haystack, needle, T::clone), n, m, 0);
        }
        _ => {
            assert!(eqfind::any_critical_point(needle) < m.max(1));
            assert!((m.min(1)..=m).contains(&eqfind::period(needle)));
            let (overlap, prefix, suffix) = super::check::partial_matches_of(haystack, needle);
            assert!(overlap <= n.min(m));
            for found in [prefix, suffix] {
                assert!(haystack.get(found).is_some_and(|part| part.len() <= m));
            }
        }
    }
}

/// Runs one part with this thread's rule as the relation.
pub fn by(part: u8, haystack: &[u8], needle: &[u8]) {
    let ruled = super::check::relation(&ruled);
    match part {
        ..11 => {
            finders(part, || Finder::by(needle, ruled), || FinderRev::by(needle, ruled), haystack)
        }
        11..16 => set(part, FinderSet::by(needles(needle), ruled), &needles(needle), haystack),
        _ => assert!(eqfind::factorize_by(needle, ruled).period() <= needle.len()),
    }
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

pub fn spell_ruled<const PADDING: usize>(sequence: &[u8]) -> Vec<Ruled<PADDING>> {
    sequence.iter().map(|&letter| Ruled(letter, [0; PADDING])).collect()
}

/// Runs everything on this thread's rule, both as an `Eq` and as a relation.
pub fn everything(haystack: &[u8], needle: &[u8]) {
    for part in 0..PARTS {
        exact(part, &spell_ruled::<0>(haystack), &spell_ruled::<0>(needle));
        exact(part, &spell_ruled::<15>(haystack), &spell_ruled::<15>(needle));
        by(part, haystack, needle);
    }
}
