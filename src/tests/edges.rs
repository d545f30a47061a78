//! No operation reads outside a slice: each is run on slices that touch an unreadable page.

use super::on_each_level;
use super::support::symbols::{Symbol, spell};
use super::support::{check, sets, words};
use crate::vector::guarded::Guarded;

/// Gives `check` haystacks of each length up to two vectors and around a round, with needles of
/// each length up to a vector and a little more. Both touch a guard, first before and then behind.
fn at_page_edges<T: Copy>(spell: impl Fn(&[u8]) -> Vec<T>, check: impl Fn(&[T], &[T])) {
    let symbols = |bytes: usize| bytes.div_ceil(size_of::<T>());
    on_each_level(|| {
        let (mut rng, mut pages) = (words::seeded(8), [Guarded::new(), Guarded::new()]);
        let long = [255, 256, 257, 330, 600, 1100, 4500].map(symbols);
        for n in (0..=symbols(132)).chain(long) {
            let haystack = words::random(&mut rng, 3, n);
            for m in 0..=symbols(67).min(n + 1) {
                // A match at the end, one at the start, and one that the end cuts short.
                let needle = match (n + m) % 3 {
                    0 if m <= n => haystack[n - m..].to_vec(),
                    1 if m <= n => haystack[..m].to_vec(),
                    _ => [&haystack[n - m.saturating_sub(1)..], &[0]].concat()[..m].to_vec(),
                };
                let (haystack, needle, [one, other]) =
                    (spell(&haystack), spell(&needle), &mut pages);
                for at_end in [false, true] {
                    check(one.place(&haystack, at_end), other.place(&needle, at_end));
                }
            }
        }
    });
}

fn exact<T: Symbol + Copy>() {
    at_page_edges(spell::<T>, check::exact);
}

#[test]
fn of_bytes() {
    exact::<u8>();
}

#[test]
fn of_wide_symbols() {
    exact::<u16>();
    exact::<u32>();
    exact::<u128>();
}

#[test]
fn ignoring_case() {
    fn letters<T: From<u8>>(word: &[u8]) -> Vec<T> {
        let spell = |(i, &letter): (usize, &u8)| [b"az@", b"AZ@"][i % 2][usize::from(letter)];
        word.iter().enumerate().map(spell).map(T::from).collect()
    }
    at_page_edges(letters::<u8>, check::ignoring_case);
    at_page_edges(letters::<u16>, check::ignoring_case);
    at_page_edges(letters::<char>, check::ignoring_case);
}

#[test]
fn sets_of_needles() {
    fn check<T: Copy + Eq + 'static>(haystack: &[T], needle: &[T]) {
        let parts = [needle, &needle[needle.len() / 2..]];
        let case = sets::Case { haystack, needles: &parts.map(<[T]>::to_vec), same: T::eq };
        let set = crate::FinderSet::new(parts);
        assert!(set.find_iter(haystack).map(sets::found).eq(case.disjoint()));
        case.check_splitter(&mut set.into_splitter(), &[haystack.len()], || false);
    }
    at_page_edges(spell::<u8>, check);
    at_page_edges(spell::<u32>, check);
}

#[test]
fn text_in_any_case() {
    let letters = |word: &[u8]| word.iter().map(|&letter| b"ksa"[usize::from(letter)]).collect();
    at_page_edges(letters, |haystack: &[u8], needle: &[u8]| {
        let [haystack, needle] = [haystack, needle].map(|bytes| str::from_utf8(bytes).unwrap());
        let starts = haystack.match_indices(needle).map(|(start, _)| start);
        assert!(
            crate::TextFinder::ignore_case(needle)
                .find_iter(haystack)
                .map(|found| found.start)
                .eq(starts)
        );
    });
}
