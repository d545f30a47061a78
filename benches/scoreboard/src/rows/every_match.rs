//! Every match of every needle, against Hyperscan.

use crate::corpus::Corpus;
use crate::race::Outcome;

/// There are no cases without the feature `hyperscan`.
#[cfg(not(feature = "hyperscan"))]
pub fn against_hyperscan(_: &Corpus) -> Vec<Outcome> {
    Vec::new()
}

#[cfg(feature = "hyperscan")]
pub fn against_hyperscan(corpus: &Corpus) -> Vec<Outcome> {
    use std::hint::black_box;

    use hyperscan::prelude::{BlockDatabase, Builder, Matching, Pattern, Patterns};

    use super::lists::{self, List};
    use crate::race::{contender, digest, race};

    let race_one = |List { name, needles, haystack }: List| {
        let pattern = |needle: &Vec<u8>| {
            let escaped: String = needle.iter().map(|byte| format!("\\x{byte:02x}")).collect();
            Pattern::new(escaped).expect("it is a literal")
        };
        let patterns: Patterns = needles.iter().map(pattern).collect();
        let database: BlockDatabase = patterns.build().expect("it fits");
        let scratch = database.alloc_scratch().expect("there is memory");
        let by_hyperscan = || {
            let mut sum: u64 = 0;
            let on_match = |_: u32, _: u64, end: u64, _: u32| {
                sum = sum.wrapping_add(digest([end as usize]));
                Matching::Continue
            };
            database.scan(black_box(&haystack), &scratch, on_match).expect("it never stops");
            sum
        };
        let set = eqfind::FinderSet::new(&needles);
        let ours =
            || digest(set.find_overlapping_iter(black_box(&haystack)).map(|found| found.end()));
        race(name, &[contender("eqfind", ours), contender("Hyperscan", by_hyperscan)])
    };
    let of_count = |count| {
        let words = [(0, 3), (0, 5), (1, 3)]
            .map(|(script, least)| lists::words(&corpus.prose[script], count, least));
        words
            .into_iter()
            .chain([lists::secrets(corpus, count), lists::signatures(corpus, count, 1)])
    };
    [5, 30, 300, 3000].into_iter().flat_map(of_count).map(race_one).collect()
}
