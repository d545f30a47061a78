//! Sets of needles in input that arrives in chunks.

use std::hint::black_box;
use std::io::{self, Write};

use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::{Anchored, packed};
use eqfind::{FinderSet, Piece};
use rand::RngExt;

use super::lists;
use super::set_peers::{Rule, Search, dfa, packed_searcher};
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, race};

/// An answer is the number of bytes that were passed on, plus this much for each match.
pub const MATCH_WEIGHT: u64 = 1 << 40;

pub fn by_splitter(set: &FinderSet<u8>, chunks: &[&[u8]]) -> u64 {
    let weight = |piece: Piece<u8>| match piece {
        Piece::Text(text) => black_box(text).len() as u64,
        Piece::Match { symbols, .. } => MATCH_WEIGHT + symbols.len() as u64,
    };
    let mut splitter = set.clone().into_splitter();
    let pushed: u64 =
        chunks.iter().map(|chunk| splitter.push(chunk).map(weight).sum::<u64>()).sum();
    pushed + splitter.finish().map(weight).sum::<u64>()
}

/// Searches the last m - 1 bytes again with each chunk, so it holds back more than it must.
fn on_a_buffer(dfa: &DFA, chunks: &[&[u8]]) -> u64 {
    let (mut buffer, mut sum) = (Vec::new(), 0);
    let mut push = |chunk: &[u8], held: usize| {
        buffer.extend_from_slice(chunk);
        let starts = buffer.len().saturating_sub(held);
        let mut settled = starts;
        for (_, range) in dfa.matches(&buffer).take_while(|(_, range)| range.start < starts) {
            (sum, settled) = (sum + MATCH_WEIGHT, settled.max(range.end));
        }
        sum += black_box(&buffer[..settled]).len() as u64;
        buffer.drain(..settled);
    };
    chunks.iter().for_each(|chunk| push(chunk, dfa.max_pattern_len() - 1));
    push(&[], 0);
    sum
}

/// aho-corasick's DFA, stepped by hand so that its state lasts from chunk to chunk. It reads few
/// bytes twice, but has no prefilter.
///
/// A DFA for leftmost matches enters its dead state once a match is final. Until then, its state
/// stands for a prefix of a needle, which contains the latest match.
struct Stepper {
    dfa: DFA,
    /// For each state, the length of the needle's prefix that leads to it. That much input is held
    /// back.
    depths: Vec<u8>,
}

impl Stepper {
    fn new(needles: &[Vec<u8>]) -> Self {
        let (dfa, mut depths) = (dfa(needles, Rule::Longest, false), Vec::new());
        for needle in needles {
            let mut state = dfa.start_state(Anchored::No).expect("it is unanchored");
            for (&byte, depth) in needle.iter().zip(1_usize..) {
                state = dfa.next_state(Anchored::No, state, byte);
                depths.resize(depths.len().max(state.as_usize() + 1), 0);
                depths[state.as_usize()] = depth.try_into().expect("the needles are short");
            }
        }
        Self { dfa, depths }
    }

    fn split(&self, chunks: &[&[u8]]) -> u64 {
        let dfa = &self.dfa;
        let start = dfa.start_state(Anchored::No).expect("it is unanchored");
        let (mut buffer, mut sum) = (Vec::new(), 0);
        // `match_end` is the end of the longest match so far, which a longer one may yet replace.
        let (mut state, mut read, mut match_end) = (start, 0, None);
        let mut push = |mut chunk: &[u8], is_last: bool| {
            if state == start {
                // The bytes that start no needle are passed on with no copy.
                let is_idle = |&&byte: &&u8| dfa.next_state(Anchored::No, start, byte) == start;
                let idle;
                (idle, chunk) = chunk.split_at(chunk.iter().take_while(is_idle).count());
                sum += black_box(idle).len() as u64;
                if chunk.is_empty() {
                    return;
                }
            }
            buffer.extend_from_slice(chunk);
            loop {
                while read < buffer.len() && !dfa.is_dead(state) {
                    state = dfa.next_state(Anchored::No, state, buffer[read]);
                    read += 1;
                    if dfa.is_special(state) && dfa.is_match(state) {
                        match_end = Some(read);
                    }
                }
                let Some(end) = match_end.take_if(|_| is_last || dfa.is_dead(state)) else { break };
                (state, read, sum) = (start, end, sum + MATCH_WEIGHT);
            }
            let held = self
                .depths
                .get(state.as_usize())
                .filter(|_| !is_last)
                .map_or(0, |&depth| depth.into());
            let settled = buffer.len() - held;
            sum += black_box(&buffer[..settled]).len() as u64;
            buffer.drain(..settled);
            (read, match_end) = (held, match_end.map(|end| end - settled));
        };
        chunks.iter().for_each(|chunk| push(chunk, false));
        push(&[], true);
        sum
    }
}

fn race_splitters(case: impl Into<String>, needles: &[Vec<u8>], chunks: &[&[u8]]) -> Outcome {
    let (ours, dfa, stepper) =
        (FinderSet::new(needles), dfa(needles, Rule::Longest, true), Stepper::new(needles));
    let contenders = [
        contender("eqfind", || by_splitter(&ours, black_box(chunks))),
        contender("DFA on a buffer", || on_a_buffer(&dfa, black_box(chunks))),
        contender("stepped DFA", || stepper.split(black_box(chunks))),
    ];
    race(case, &contenders)
}

pub fn lists_in_chunks(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for count in [4, 60, 1000] {
        let words = lists::words(&corpus.prose[0], count, 3);
        for list in [words, lists::secrets(corpus, count), lists::reserved_tokens(corpus, count)] {
            for len in [4, 80] {
                let chunks = Vec::from_iter(list.haystack[..200_000].chunks(len));
                let case = format!("{}, chunks of {len}", list.name);
                outcomes.push(race_splitters(case, &list.needles, &chunks));
            }
        }
    }
    outcomes
}

pub fn stop_sequences(corpus: &Corpus) -> Vec<Outcome> {
    let (stops, mut rng) = (lists::STOPS.map(Vec::from), seeded(10));
    let texts = corpus.prose.iter().map(|(name, text)| (*name, text));
    let race_one = |(name, text): (&str, &String)| {
        let parts = text.as_bytes()[..200_000].chunks(5000).zip(stops.iter().cycle());
        let text = Vec::from_iter(parts.flat_map(|(part, stop)| [part, stop].concat()));
        let mut rest = &text[..];
        let chunks =
            Vec::from_iter(std::iter::from_fn(|| rest.split_off(..rng.random_range(1..=7))));
        race_splitters(name, &stops, &chunks)
    };
    texts.chain([("source code", &corpus.source)]).map(race_one).collect()
}

/// A writer that only counts.
struct Length(u64);

impl Write for Length {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += black_box(bytes).len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads `input` into a buffer block by block, and writes it with each match replaced by `with`.
/// Unlike aho-corasick's own streams, this can use vectors. No needle may be longer than
/// `held + 1`.
fn rewrite_in_blocks(
    searcher: &impl Search<Text = [u8]>,
    held: usize,
    input: &[u8],
    output: &mut Length,
    with: &str,
) -> io::Result<()> {
    let mut buffer = Vec::new();
    for block in input.chunks(1 << 16).chain([&[][..]]) {
        buffer.extend_from_slice(block);
        let starts = buffer.len().saturating_sub(if block.is_empty() { 0 } else { held });
        let mut written = 0;
        for (_, range) in searcher.matches(&buffer).take_while(|(_, range)| range.start < starts) {
            output.write_all(&buffer[written..range.start])?;
            output.write_all(with.as_bytes())?;
            written = range.end;
        }
        let settled = written.max(starts);
        output.write_all(&buffer[written..settled])?;
        buffer.drain(..settled);
    }
    Ok(())
}

pub fn rewriting(corpus: &Corpus) -> Vec<Outcome> {
    let text = corpus.prose[0].1.as_bytes();
    let input = text.repeat(100_000_000 / text.len());
    // aho-corasick's streams take the match that ends first, so none of these overlap.
    let sets: [&[&str]; 3] = [
        &["http://", "Sherlock"],
        &["you", "the", "and", "What"],
        &["&", "<", ">", "\"", "'", "\n"],
    ];
    let race_one = |needles: &[&str]| {
        // Through `AhoCorasick`, a stream would make a dynamic call for each byte.
        let (ours, peer) = (FinderSet::new(needles), DFA::new(needles).expect("it is small"));
        let packed = packed_searcher(needles, packed::MatchKind::LeftmostLongest);
        let (with, held) = (vec!["[...]"; needles.len()], peer.max_pattern_len() - 1);
        let written = |rewrite: &dyn Fn(&mut Length) -> io::Result<()>| {
            let mut length = Length(0);
            rewrite(&mut length).map(|()| length.0).expect("neither end can fail")
        };
        let mut contenders = vec![
            contender("eqfind", || {
                written(&|out| ours.replace_stream(&input[..], out, &with).map(drop))
            }),
            contender("aho-corasick", || {
                written(&|out| peer.try_stream_replace_all(&input[..], out, &with))
            }),
            contender("DFA in blocks", || {
                written(&|out| rewrite_in_blocks(&peer, held, &input, out, with[0]))
            }),
        ];
        contenders.extend(packed.as_ref().map(|packed| {
            contender("packed in blocks", || {
                written(&|out| rewrite_in_blocks(packed, held, &input, out, with[0]))
            })
        }));
        race(format!("{needles:?}"), &contenders)
    };
    sets.map(race_one).into()
}
