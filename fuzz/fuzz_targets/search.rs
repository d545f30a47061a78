//! Checks one operation on one needle against its definition.
//!
//! The first six bytes of the input pick the instruction set, the symbol type and relation, the
//! operation, the size of the alphabet, and the length and the growth of the needle. The needle
//! follows, and the other bytes are the recipe for the haystack.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{Equivalence, Finder, FinderRev, TextUnit};
use support::symbols::{Lexeme, OnlyEq, Symbol, spell, spell_with_case};
use support::{check, oracle};

/// One search, in letters that are not yet spelled in any symbol type.
struct Case<'a> {
    /// The low four bits pick the operation, and the high bits pick how an iterator is consumed.
    operation: u8,
    /// The letters of the haystack.
    haystack: &'a [u8],
    /// The letters of the needle.
    needle: &'a [u8],
    /// The whole input, which is read again for further choices, such as where chunks end.
    data: &'a [u8],
}

impl Case<'_> {
    /// Returns the start of every match. The oracle reads the letters, which is cheaper than
    /// reading their spellings.
    fn all(&self) -> Vec<usize> {
        oracle::matches(self.haystack, self.needle)
    }

    /// Returns the starts of non-overlapping matches, from the left.
    fn forwards(&self) -> Vec<usize> {
        oracle::disjoint(self.all(), self.needle.len())
    }

    /// Returns the starts of non-overlapping matches, from the right.
    fn backwards(&self) -> Vec<usize> {
        oracle::disjoint(self.all().into_iter().rev(), self.needle.len())
    }

    /// Checks `matches` through `next`, `count` or `fold`, because each has a loop of its own.
    fn iterate(&self, matches: impl Iterator<Item = usize>, expected: &[usize]) {
        match self.operation / 16 % 3 {
            0 => check::yields(matches, expected),
            1 => assert_eq!(matches.count(), expected.len()),
            _ => {
                let mut folded = Vec::new();
                matches.for_each(|start| folded.push(start));
                assert_eq!(folded, expected);
            }
        }
    }

    /// Checks one operation of the finder that `forward` or `backward` builds. The caller must pass
    /// the spelling of `self.haystack` as `haystack`.
    fn prepared<'n, T, E: Equivalence<T>>(
        &self,
        haystack: &[T],
        forward: impl Fn() -> Finder<'n, T, E>,
        backward: impl Fn() -> FinderRev<'n, T, E>,
    ) where
        T: 'n,
    {
        match self.operation % 8 {
            0 => assert_eq!(forward().find(haystack), self.all().first().copied()),
            1 => assert_eq!(backward().rfind(haystack), self.all().last().copied()),
            2 => self.iterate(forward().find_iter(haystack), &self.forwards()),
            3 => self.iterate(forward().find_overlapping_iter(haystack), &self.all()),
            4 => self.iterate(backward().rfind_iter(haystack), &self.backwards()),
            5 => {
                let pieces = check::pieces(haystack, &self.forwards(), self.needle.len());
                check::yields(forward().split(haystack).map(check::place), &pieces);
            }
            _ => {
                let ends = recipe::chunk_ends(self.data, haystack.len());
                let matches = self.forwards();
                let pushes = oracle::stream_by(self.haystack, self.needle, &matches, &ends, u8::eq);
                // These choices make the check drop an iterator early, or use `push_iter`.
                let mut choices = self.data.iter().map(|byte| byte % 4 == 0);
                let impatient = || choices.next().unwrap_or(false);
                check::stream(&mut forward().into_stream(), haystack, &pushes, impatient);
            }
        }
    }

    /// Spells the case in `T`, and checks a free function or a finder that compares with `==`.
    fn exact<T: Symbol>(&self) {
        let haystack: &[T] = &spell(self.haystack);
        let needle: &[T] = &spell(self.needle);
        match self.operation % 16 {
            8 => assert_eq!(eqfind::find(haystack, needle), self.all().first().copied()),
            9 => assert_eq!(eqfind::rfind(haystack, needle), self.all().last().copied()),
            10 => self.iterate(eqfind::find_iter(haystack, needle), &self.forwards()),
            11 => self.iterate(eqfind::find_overlapping_iter(haystack, needle), &self.all()),
            12 => self.iterate(eqfind::rfind_iter(haystack, needle), &self.backwards()),
            13 => check::partial_matches::<T>(self.haystack, self.needle),
            _ => self.prepared(haystack, || Finder::new(needle), || FinderRev::new(needle)),
        }
    }

    /// Spells only the needle in `T`, and checks the searches whose key spells the haystack.
    fn by_key<T: Symbol>(&self) {
        let needle = spell::<T>(self.needle);
        check::of_another_type(self.haystack, &needle, |&letter| T::of(letter), &self.all());
    }

    /// Spells the case in mixed upper and lower case, and checks a finder that ignores ASCII case.
    /// `wide` is two symbols outside ASCII that differ only in the case bit, and must not be equal.
    fn ignoring_case<T: TextUnit + From<u8> + Copy + Into<u32>>(&self, wide: [T; 2]) {
        let mut cases = self.data.iter().cycle().map(|byte| byte & 4 > 0);
        let mut spell =
            |sequence: &[u8]| spell_with_case(sequence, wide, || cases.next() == Some(true));
        let haystack: Vec<T> = spell(self.haystack);
        let needle: Vec<T> = spell(self.needle);
        // The oracle needs letters, so each symbol is folded back into one byte.
        let folded = |sequence: &[T]| -> Vec<u8> {
            let fold = |code: u32| {
                u8::try_from(code).map_or(code as u8 ^ 0x80, |byte| byte.to_ascii_lowercase())
            };
            sequence.iter().map(|&unit| fold(unit.into())).collect()
        };
        Case { haystack: &folded(&haystack), needle: &folded(&needle), ..*self }.prepared(
            &haystack,
            || Finder::ignore_ascii_case(&needle),
            || FinderRev::ignore_ascii_case(&needle),
        );
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, kind, operation, letters, needle_len, growth, ref rest @ ..] = data else {
        return;
    };
    let letters = 2 + letters % 3;
    let (needle, recipe) = rest.split_at(rest.len().min(usize::from(needle_len % 100)));
    let needle = &recipe::needle(needle, letters, growth);
    let haystack = &recipe::expand(recipe, needle, letters, recipe::prepare(choice, 1100));
    let case = Case { operation, haystack, needle, data };
    // The list of types is short, because each copy of the search slows the fuzzer's own
    // bookkeeping.
    match kind % 12 {
        0 => case.exact::<u16>(),
        1 => case.exact::<u128>(),
        2 => case.exact::<OnlyEq>(),
        3 => case.exact::<Lexeme>(),
        4 => case.ignoring_case([0xe1_u8, 0xc1]),
        5 => case.ignoring_case([0x161_u16, 0x141]),
        6 => {
            case.prepared(haystack, || Finder::by(needle, u8::eq), || FinderRev::by(needle, u8::eq))
        }
        7 => case.by_key::<OnlyEq>(),
        8 => case.by_key::<u128>(),
        _ => case.exact::<u8>(),
    }
});
