//! Looks for cliffs, by changing a needle's length, or a set's number of needles or of matches, a
//! little at a time.

use std::hint::black_box;

use eqfind::{Finder, FinderSet};

use crate::corpus::Corpus;
use crate::race::{Outcome, contender, digest, race};
use crate::report::{Figure, geometric_mean};
use crate::rows::lists::{self, List};
use crate::rows::long_needles::{MEGABYTE, byte_haystacks, ids};

/// The name of the sweeps' group of figures, by which `--only` also knows them.
pub const GROUP: &str = "sweeps";

/// A step is a cliff if one neighbour takes this many times as long as the other.
const CLIFF: f64 = 2.0;

/// Whole numbers from `first` to `last`, each about 1.4 times the one before.
fn steps(first: usize, last: usize) -> Vec<usize> {
    let next = |&step: &usize| Some((step * 7).div_ceil(5).min(last)).filter(|_| step < last);
    std::iter::successors(Some(first), next).collect()
}

/// A search that a sweep times, and the number of bytes in its haystack.
type Search<'a> = (Box<dyn Fn() -> u64 + 'a>, usize);

/// Times a search for each step in one race, and prints their nanoseconds for each kB. The cases
/// of the figure are the factors between neighbours, so the worst is the largest, and a case is
/// lost if it is a cliff.
fn sweep<'a>(name: &str, steps: &[usize], search_at: impl Fn(usize) -> Search<'a>) -> Figure {
    let searches = Vec::from_iter(steps.iter().map(|&step| search_at(step)));
    // The searches have different answers, which a race would refuse.
    let contenders = Vec::from_iter(searches.iter().map(|(search, _)| {
        contender("eqfind", move || {
            black_box(search());
            0
        })
    }));
    let Outcome { costs, .. } = race(name, &contenders);
    let per_kb = |place: usize| costs[place].1 * 1000.0 / searches[place].1 as f64;
    let rise = |place: usize| {
        f64::max(per_kb(place) / per_kb(place - 1), per_kb(place - 1) / per_kb(place))
    };
    let steepest =
        (1..steps.len()).max_by(|&a, &b| rise(a).total_cmp(&rise(b))).expect("it has steps");
    let points = Vec::from_iter(
        (0..steps.len()).map(|place| format!("{}: {:.1}", steps[place], per_kb(place))),
    );
    let rises = Vec::from_iter((1..steps.len()).map(rise));
    let figure = Figure {
        group: GROUP.into(),
        work: name.into(),
        peers: "the step before".into(),
        mean: geometric_mean(&rises),
        worst: rise(steepest),
        lost: rises.iter().filter(|&&rise| rise > CLIFF).count(),
        cases: rises.len(),
        worst_case: format!("{} to {}", steps[steepest - 1], steps[steepest]),
    };
    let warning = if figure.lost > 0 { " (**cliff**)" } else { "" };
    let (worst, from) = (figure.worst, &figure.worst_case);
    println!("| {name} | {worst:.2}{warning} | {from} | {} |", points.join(", "));
    figure
}

fn set_search(list: List) -> Search<'static> {
    let (set, bytes) = (FinderSet::new(&list.needles).into_owned(), list.haystack.len());
    let ends = move || digest(set.find_iter(black_box(&list.haystack)).map(|found| found.end()));
    (Box::new(ends), bytes)
}

/// Sweeps the length of one needle. A step seeks several needles from `haystack`, since the number
/// of matches of a short one is a matter of luck.
fn sweep_lengths<T: Eq>(name: &str, haystack: &[T]) -> Figure {
    const NEEDLES: usize = 8;
    sweep(&format!("length of a needle, {name}"), &steps(1, 100_000), |len| {
        let start = |number| (number + 1) * (haystack.len() - len) / (NEEDLES + 1);
        let finders = Vec::from_iter(
            (0..NEEDLES).map(|number| Finder::new(&haystack[start(number)..][..len])),
        );
        let search = move |finder: &Finder<T>| digest(finder.find_iter(black_box(haystack)));
        let searches = move || finders.iter().map(search).fold(0, u64::wrapping_add);
        (Box::new(searches), NEEDLES * size_of_val(haystack))
    })
}

/// The first `count` needles of `all`, so that each step has the needles of the one before.
fn first(all: &List, count: usize) -> List {
    List { needles: all.needles[..count].to_vec(), ..all.clone() }
}

/// Runs and prints every sweep.
pub fn run(corpus: &Corpus) -> Vec<Figure> {
    const MOST: usize = 20_000;
    println!("\n| sweep | steepest step | from | ns for each kB |\n| --- | --- | --- | --- |");
    let mut figures = Vec::new();
    for (name, haystack) in byte_haystacks(corpus, MEGABYTE) {
        figures.push(sweep_lengths(&name, &haystack));
    }
    figures.push(sweep_lengths("ids", &ids(corpus, MEGABYTE)));
    let prose = corpus.prose[0].1.as_bytes();
    let absent_tokens = List { haystack: prose.to_vec(), ..lists::reserved_tokens(corpus, MOST) };
    for (name, all) in [
        ("Latin words", lists::words(&corpus.prose[0], MOST, 4)),
        ("Cyrillic words", lists::words(&corpus.prose[1], MOST, 4)),
        ("secrets", lists::secrets(corpus, MOST)),
        ("signatures", lists::signatures(corpus, MOST, 1)),
        ("absent tokens", absent_tokens),
    ] {
        figures.push(sweep(&format!("number of {name}"), &steps(1, MOST), |count| {
            set_search(first(&all, count))
        }));
    }
    for list in [
        lists::list("marks", 5, b"<>&$#".map(|byte| vec![byte]), prose),
        lists::words(&corpus.prose[0], 12, 6),
        List { haystack: prose.to_vec(), ..lists::reserved_tokens(corpus, 1000) },
    ] {
        let name = format!("bytes between {}", list.name);
        figures.push(sweep(&name, &steps(1, 30_000), |gap| {
            let haystack = prose[..prose.len().min(20_000 * gap)].to_vec();
            set_search(lists::planted(List { haystack, ..list.clone() }, gap))
        }));
    }
    figures
}
