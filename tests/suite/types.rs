//! The public types can be named, stored, cloned and shared.

use std::fmt::Debug;
use std::iter::FusedIterator;
use std::sync::LazyLock;

use eqfind::{By, ByKey, Equivalence, Finder, FinderRev, IgnoreAsciiCase, StreamFinder};

type Relation = fn(&i32, &i32) -> bool;
type Key = fn(&f32) -> u32;

#[derive(Clone, Debug)]
struct Finders<'n> {
    exact: Finder<'n, u8>,
    reverse: FinderRev<'static, u8>,
    by: Finder<'n, i32, By<Relation>>,
    by_key: FinderRev<'n, f32, ByKey<Key>>,
    any_case: Finder<'n, char, IgnoreAsciiCase>,
    stream: StreamFinder<'static, u8, IgnoreAsciiCase>,
}

#[test]
fn each_kind_of_finder_is_a_struct_field() {
    let mut original = Finders {
        exact: Finder::new("b"),
        reverse: FinderRev::new(&String::from("b")).into_owned(),
        by: Finder::by(&[1], |a, b| a.abs() == b.abs()),
        by_key: FinderRev::by_key(&[f32::NAN], |float| float.to_bits()),
        any_case: Finder::ignore_ascii_case(&['b']),
        stream: Finder::ignore_ascii_case(&b"stop".to_vec()).into_owned().into_stream(),
    };
    original.stream.push(b"-ST");
    let mut finders = original.clone();
    assert_eq!(finders.exact.find(b"abb"), Some(1));
    assert_eq!(finders.reverse.rfind(b"abb"), Some(2));
    assert_eq!(finders.by.find(&[0, -1]), Some(1));
    assert_eq!(finders.by_key.rfind(&[0.0, f32::NAN]), Some(1));
    assert_eq!(finders.any_case.find(&['a', 'B']), Some(1));
    assert_eq!(finders.stream.push(b"op").next(), Some(1));
    let shown = format!("{finders:?}");
    assert!(shown.contains("By(..)") && shown.contains("ByKey(..)"), "{shown}");
}

#[test]
fn threads_share_a_finder() {
    static WORDS: LazyLock<Finder<'static, &str>> = LazyLock::new(|| Finder::new(&["to", "be"]));
    std::thread::scope(|scope| {
        for skipped in 0..4 {
            scope.spawn(move || {
                // These words live less long than those of the needle.
                let text = format!("{}to be", "or ".repeat(skipped));
                assert_eq!(WORDS.find(&text.split(' ').collect::<Vec<&str>>()), Some(skipped));
            });
        }
    });
}

#[test]
fn iterators_resume_from_a_clone_though_their_symbols_do_not_clone() {
    #[derive(Debug, PartialEq, Eq)]
    struct Unique(u8);

    fn check(mut iterator: impl FusedIterator<Item: PartialEq> + Clone + Debug + Send + Sync) {
        assert!(iterator.next().is_some());
        assert!(iterator.clone().count() > 0 && iterator.clone().eq(iterator));
    }
    let haystack: Vec<Unique> = (0..5000).map(|_| Unique(0)).collect();
    let (finder, reverse) = (Finder::new(&haystack[..2]).clone(), FinderRev::new(&haystack[..2]));
    check(finder.find_iter(&haystack));
    check(finder.find_overlapping_iter(&haystack));
    check(finder.split(&haystack));
    check(finder.splitn(&haystack, 3));
    check(reverse.rfind_iter(&haystack));
}

#[test]
fn code_can_be_generic_over_the_equivalence() {
    fn count<T, E: Equivalence<T>>(finder: &Finder<T, E>, haystack: &[T]) -> usize {
        finder.find_iter(haystack).count()
    }
    assert_eq!(count(&Finder::new("a"), b"aA"), 1);
    assert_eq!(count(&Finder::ignore_ascii_case("a"), b"aA"), 2);
}
