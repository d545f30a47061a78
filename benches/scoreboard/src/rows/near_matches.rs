//! Searches of a set that end after a few bytes, so that starting them is most of the work.

use eqfind::FinderSet;
use rand::RngExt;

use super::lists::{self, List};
use super::set_peers::{FindAgain, IsMatch, Peers};
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, race};

/// Enough text that no processor can learn all of its branches.
const TEXT_BYTES: usize = 200_000;

const TOKENS: &str = "as break const continue crate else enum fn for if impl in let loop match mod \
    mut pub return self struct use usize while Option Some None ( ) [ ] { } < > <= >= == != = + - \
    * / & && | || ! ? . .. , ; : :: -> => ///";

/// Lines of eight numbers, with up to `digits` digits each.
fn table(digits: u32) -> Vec<u8> {
    let (mut rng, mut table) = (seeded(33), String::new());
    while table.len() < TEXT_BYTES {
        let numbers = [(); 8].map(|()| rng.random_range(0..10_u32.pow(digits)));
        table.extend(numbers.map(|number| format!("{number:>7}")));
        table += "\n";
    }
    table.into_bytes()
}

pub fn all(corpus: &Corpus) -> Vec<Outcome> {
    let mut all = Vec::new();
    for prose in &corpus.prose[..2] {
        all.extend([8, 9, 30, 200, 2000].map(|count| lists::common_words(prose, count)));
    }
    for count in [8, 30, 300] {
        // The commonest words have a letter or two, and also match inside other words.
        let List { needles, haystack, .. } = lists::common_words(&corpus.prose[0], 2000);
        let longer = needles.into_iter().filter(|word| word.len() >= 3);
        all.push(lists::list("common words of 3 or more", count, longer, &haystack));
    }
    let tokens = TOKENS.split_whitespace().map(Vec::from);
    all.push(lists::list("tokens", usize::MAX, tokens, corpus.source.as_bytes()));
    for (first, count, digits) in [(0, 200, 3), (100, 900, 5)] {
        let numbers = (first..).map(|number: usize| number.to_string().into_bytes());
        all.push(lists::list(&format!("numbers from {first}"), count, numbers, &table(digits)));
    }

    let mut outcomes = Vec::new();
    for List { name, needles, haystack } in all {
        let text = str::from_utf8(&haystack).expect("each list has a text");
        let text = &text.as_bytes()[..text.floor_char_boundary(TEXT_BYTES)];
        let lines = Vec::from_iter(text.split(|&byte| byte == b'\n'));
        let (ours, peers) = (FinderSet::new(&needles), Peers::all(&needles, text));
        outcomes.extend([
            race(format!("{name}, is_match on lines"), &peers.against(&ours, IsMatch, &lines)),
            race(format!("{name}, find_at again"), &peers.against(&ours, FindAgain, &[text])),
        ]);
    }
    outcomes
}
