//! Looks for cliffs in sets, by changing the number of needles or of matches a little at a time.

use std::hint::black_box;

use eqfind::FinderSet;

use crate::corpus::Corpus;
use crate::race::{Contender, Outcome, contender, digest, race};
use crate::rows::lists::{self, List};

/// A step is a cliff if one neighbour takes this many times as long as the other.
const CLIFF: f64 = 2.0;

/// Whole numbers from `first` to `last`, each about 1.4 times the one before.
fn steps(first: usize, last: usize) -> Vec<usize> {
    let next = |&step: &usize| Some((step * 7).div_ceil(5).min(last)).filter(|_| step < last);
    std::iter::successors(Some(first), next).collect()
}

/// Times the lists in one race, and prints their nanoseconds for each kB and the steepest step.
fn print_sweep(name: &str, steps: &[usize], list_at: impl Fn(usize) -> List) {
    let lists: Vec<List> = steps.iter().map(|&step| list_at(step)).collect();
    let sets: Vec<FinderSet<u8>> = lists.iter().map(|list| FinderSet::new(&list.needles)).collect();
    let search = |place: usize| {
        let (set, haystack) = (&sets[place], &lists[place].haystack);
        // The lists have different answers, which a race would refuse.
        contender("eqfind", move || {
            black_box(digest(set.find_iter(black_box(haystack)).map(|found| found.end())));
            0
        })
    };
    let contenders: Vec<Contender> = (0..lists.len()).map(search).collect();
    let Outcome { times, .. } = race(name, &contenders);
    let per_kb = |place: usize| times[place].1 * 1000.0 / lists[place].haystack.len() as f64;
    let rise = |place: usize| {
        f64::max(per_kb(place) / per_kb(place - 1), per_kb(place - 1) / per_kb(place))
    };
    let steepest =
        (1..steps.len()).max_by(|&a, &b| rise(a).total_cmp(&rise(b))).expect("it has steps");
    let points = Vec::from_iter(
        (0..steps.len()).map(|place| format!("{}: {:.0}", steps[place], per_kb(place))),
    );
    println!(
        "| {name} | {:.2}{} | {} to {} | {} |",
        rise(steepest),
        if rise(steepest) > CLIFF { " (**cliff**)" } else { "" },
        steps[steepest - 1],
        steps[steepest],
        points.join(", "),
    );
}

/// The first `count` needles of `all`, so that each step has the needles of the one before.
fn first(all: &List, count: usize) -> List {
    List { needles: all.needles[..count].to_vec(), ..all.clone() }
}

pub fn print(corpus: &Corpus) {
    const MOST: usize = 20_000;
    println!("\n| sweep | steepest step | from | ns for each kB |\n| --- | --- | --- | --- |");
    let prose: &[u8] = corpus.prose[0].1.as_bytes();
    let absent_tokens = List { haystack: prose.to_vec(), ..lists::reserved_tokens(corpus, MOST) };
    for (name, all) in [
        ("Latin words", lists::words(&corpus.prose[0], MOST, 4)),
        ("Cyrillic words", lists::words(&corpus.prose[1], MOST, 4)),
        ("secrets", lists::secrets(corpus, MOST)),
        ("signatures", lists::signatures(corpus, MOST, 1)),
        ("absent tokens", absent_tokens),
    ] {
        print_sweep(&format!("number of {name}"), &steps(1, MOST), |count| first(&all, count));
    }
    for list in [
        lists::list("marks", 5, b"<>&$#".map(|byte| vec![byte]), prose),
        lists::words(&corpus.prose[0], 12, 6),
        List { haystack: prose.to_vec(), ..lists::reserved_tokens(corpus, 1000) },
    ] {
        let name = format!("bytes between {}", list.name);
        print_sweep(&name, &steps(1, 30_000), |gap: usize| {
            let haystack: Vec<u8> = prose[..prose.len().min(20_000 * gap)].to_vec();
            lists::planted(List { haystack, ..list.clone() }, gap)
        });
    }
}
