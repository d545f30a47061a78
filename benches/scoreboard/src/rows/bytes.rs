//! Bytes, against the searchers that are made for them.

use super::NEEDLE_LENGTHS;
use super::contenders::{
    Task, bytes_backward, bytes_forward, bytes_in_one_call, first_backward, first_in_one_call,
    first_prepared,
};
use crate::corpus::{Corpus, samples};
use crate::race::{Contender, Outcome, race};
use crate::suites::{MemchrCase, Model};

const LONG: usize = 100_000;

type Field = for<'a> fn(&'a [u8], &'a [u8]) -> Vec<Contender<'a>>;
type TaskField = for<'a> fn(&'a [Task<'a>]) -> Vec<Contender<'a>>;

/// A way to cut a text into haystacks, with the lengths of the needles to seek in them.
type Cut<'a> = (&'a str, Vec<&'a [u8]>, &'a [usize]);

/// The searches of a memchr case, checked against the count that memchr publishes.
fn tasks<'a>(case: &'a MemchrCase, haystacks: &'a [&'a [u8]]) -> Vec<Task<'a>> {
    let task = |(i, needle): (usize, &'a Vec<u8>)| match case.model {
        Model::NeedlesInNeedles => Task { needle, haystacks: &haystacks[i..] },
        _ => Task { needle, haystacks },
    };
    let tasks: Vec<Task> = case.needles.iter().enumerate().map(task).collect();
    let most = if matches!(case.model, Model::Count) { usize::MAX } else { 1 };
    let count = |task: &Task| -> usize {
        task.haystacks
            .iter()
            .map(|text| eqfind::find_iter(text, task.needle).take(most).count())
            .sum()
    };
    assert_eq!(tasks.iter().map(count).sum::<usize>(), case.count, "{}", case.name);
    tasks
}

fn race_memchr_case(case: &MemchrCase, name: String, all: Field, first: TaskField) -> Outcome {
    let haystacks: Vec<&[u8]> = match case.model {
        Model::NeedlesInNeedles => case.needles.iter().map(Vec::as_slice).collect(),
        _ => vec![&case.haystack],
    };
    let tasks = tasks(case, &haystacks);
    match case.model {
        Model::Count => race(name, &all(&case.haystack, &case.needles[0])),
        _ => race(name, &first(&tasks)),
    }
}

fn long(corpus: &Corpus, all: Field, first: TaskField) -> Vec<Outcome> {
    let cases = corpus.memchr_cases.iter().filter(|case| case.haystack.len() > LONG);
    let mut outcomes: Vec<Outcome> =
        cases.map(|case| race_memchr_case(case, case.name.clone(), all, first)).collect();
    for (name, text) in corpus.byte_texts() {
        for (case, needle) in samples(name, text, &NEEDLE_LENGTHS) {
            outcomes.push(race(case, &all(text, needle)));
        }
    }
    outcomes
}

pub fn forward(corpus: &Corpus) -> Vec<Outcome> {
    long(corpus, bytes_forward, first_prepared)
}

pub fn backward(corpus: &Corpus) -> Vec<Outcome> {
    long(corpus, bytes_backward, first_backward)
}

pub fn short(corpus: &Corpus) -> Vec<Outcome> {
    let ways: [(&str, Field, TaskField); 2] = [
        ("prepared", bytes_forward, first_prepared),
        ("one call", bytes_in_one_call, first_in_one_call),
    ];
    let mut outcomes = Vec::new();
    for (way, all, first) in ways {
        for case in corpus.memchr_cases.iter().filter(|case| case.haystack.len() <= LONG) {
            outcomes.push(race_memchr_case(case, format!("{}, {way}", case.name), all, first));
        }
        for (script, text) in &corpus.prose {
            let bytes = text.as_bytes();
            let cuts: [Cut; _] = [
                ("words", text.split_whitespace().map(str::as_bytes).collect(), &[2, 4]),
                ("lines", text.lines().map(str::as_bytes).collect(), &[3, 8, 16]),
                ("64 B", bytes.chunks(64).collect(), &[4, 16]),
                ("256 B", bytes.chunks(256).collect(), &[4, 16]),
                ("1 kB", bytes.chunks(1000).collect(), &[4, 16, 100]),
            ];
            for (cut, haystacks, lengths) in &cuts {
                for &len in *lengths {
                    let needles = samples(script, bytes, &[len, len]);
                    let tasks: Vec<Task> =
                        needles.iter().map(|(_, needle)| Task { needle, haystacks }).collect();
                    outcomes.push(race(
                        format!("{script} {cut}, needles of {len}, {way}"),
                        &first(&tasks),
                    ));
                }
            }
        }
    }
    outcomes
}
