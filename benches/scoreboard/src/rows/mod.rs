//! The rows of the scoreboard, in their groups. The files here make each row's cases and name its
//! contenders.
//!
//! `scripts/race` edits a copy of this folder. So the files must name the library as `eqfind::`,
//! and a row's function must start with the line `pub fn name(corpus: &Corpus) -> Vec<Outcome> {`.

mod bytes;
mod calls;
mod chunks;
pub mod contenders;
mod every_match;
mod everyday;
mod features;
mod keys;
mod large_sets;
mod late_differences;
pub mod lists;
pub mod long_needles;
mod near_matches;
mod partial_matches;
mod pieces;
pub mod repetitive;
mod set_peers;
mod sets;
mod short_needles;
mod splitters;
mod symbols;
mod text;
mod text_sets;
mod words;

use crate::report::{Group, Part, Row};

const NEEDLE_LENGTHS: [usize; 9] = [2, 3, 5, 8, 16, 32, 64, 256, 1000];

const BYTE_PEERS: &str = "memchr, StringZilla, glibc";
const ALL_BYTE_PEERS: &str = "memchr, StringZilla, glibc, windows()";
const SKIPPING_PEERS: &str = "HashChain, memchr, StringZilla, glibc";
const VECTOR_PEERS: &str = "memchr, StringZilla";
const SET_PEERS: &str = "aho-corasick";
const LIST_PEERS: &str = "aho-corasick, daachorse";
const ALL_SET_PEERS: &str = "aho-corasick, daachorse, regex";
const GENERIC_PEERS: &str = "windows(), galil-seiferas";

/// Returns a row that other platforms run too. Its parts must make do with `Corpus::reduced`.
const fn portable(work: &'static str, peers: &'static str, parts: &'static [Part]) -> Row {
    Row { work, peers, parts, is_portable: true }
}

/// Returns a row that only a whole run has. Without the feature `all-rows` it has no parts, so that
/// the compiler generates no code for them.
const fn row(work: &'static str, peers: &'static str, parts: &'static [Part]) -> Row {
    let parts = if cfg!(feature = "all-rows") { parts } else { &[] };
    Row { work, peers, parts, is_portable: false }
}

pub const GROUPS: &[Group] = &[
    Group { name: "one needle in bytes", rows: BYTES },
    Group { name: "one needle in repetitive bytes", rows: REPETITIVE_BYTES },
    Group { name: "one needle in other types", rows: OTHER_TYPES },
    Group { name: "streams and partial matches", rows: STREAMS },
    Group { name: "sets in long haystacks", rows: LONG_SETS },
    Group { name: "other uses of sets", rows: OTHER_SETS },
    Group { name: "text", rows: TEXT },
];

const BYTES: &[Row] = &[
    portable("long bytes, forwards", BYTE_PEERS, &[bytes::forward]),
    portable("long bytes, backwards", VECTOR_PEERS, &[bytes::backward]),
    portable("short haystacks", BYTE_PEERS, &[bytes::short]),
    portable("lines of prose", BYTE_PEERS, &[calls::lines]),
    portable("words of prose", BYTE_PEERS, &[calls::words]),
    row("rows, and a new needle each call", ALL_BYTE_PEERS, &[calls::rows]),
    portable("find again after each match", BYTE_PEERS, &[calls::again]),
    portable("replace, split and count", "bstr, str, memchr", &[pieces::of_prose]),
    row("ignoring ASCII case", "regex", &[features::ignoring_case]),
    row("long needles in 1 MB", SKIPPING_PEERS, &[long_needles::in_the_cache]),
    row("long needles in 64 MB", SKIPPING_PEERS, &[long_needles::out_of_the_cache]),
    row("Finder::new", "memchr", &[features::preparation]),
];

const REPETITIVE_BYTES: &[Row] = &[
    row("periodic, flawed needle", BYTE_PEERS, &[repetitive::flawed_needle]),
    row("periodic, flawed haystack", BYTE_PEERS, &[repetitive::flawed_haystack]),
    row("uneven flaws, and zeros", ALL_BYTE_PEERS, &[repetitive::flawed_and_flawless]),
    row("a long run, in shorter runs", "memchr", &[repetitive::dashes, repetitive::pairs]),
    row("a needle that is mostly one byte", "memchr", &[repetitive::tables]),
];

const OTHER_TYPES: &[Row] = &[
    row("wide primitives", GENERIC_PEERS, &[symbols::wide]),
    portable("wide primitives, raw bytes", VECTOR_PEERS, &[symbols::wide_raw]),
    row("struct Token(u32)", GENERIC_PEERS, &[symbols::newtype]),
    row("enum of four bases", GENERIC_PEERS, &[symbols::bases]),
    row("&str words, String lines", GENERIC_PEERS, &[symbols::strings]),
    row("other types, by_key and by", GENERIC_PEERS, &[symbols::less_usual, symbols::cells]),
    row("one call on a few symbols", "windows()", &[calls::few_symbols]),
    row("a haystack of another type", "windows()", &[keys::of_prose]),
];

const STREAMS: &[Row] = &[
    row("stream in chunks of 1 B to 8 kB", "memchr on a buffer", &[chunks::multipart]),
    row("stream in 64 kB chunks", "our slice search", &[features::stream]),
    row("overlap, period and longest suffix", "a plain loop, KMP", &[partial_matches::of_prose]),
    row("overlap and period, repetitive", "a plain loop, KMP", &[partial_matches::of_repetitions]),
];

const LONG_SETS: &[Row] = &[
    row("set, aho-corasick's own cases", ALL_SET_PEERS, &[sets::of_aho_corasick]),
    portable("set of 2 to 40, long prose", SET_PEERS, &[sets::long]),
    row("set of 100 to 20,000", LIST_PEERS, &[large_sets::many]),
    row(
        "set of 3 to 128 single bytes",
        "aho-corasick, daachorse, regex, memchr, StringZilla, a table",
        &[short_needles::single_bytes],
    ),
    row("set of 1 to 56 that are short and rare", ALL_SET_PEERS, &[short_needles::rare]),
    row(
        "set, needles that differ late",
        ALL_SET_PEERS,
        &[late_differences::all, large_sets::alike],
    ),
    row("set of one run of dashes", "memchr", &[late_differences::dashes]),
    row("set of 1 to 3,000, the first listed", SET_PEERS, &[words::first_listed]),
    row("set of 5 to 3,000, every match", "Hyperscan", &[every_match::against_hyperscan]),
    row(
        "set of 2 to 30,000 phrases, u32",
        "starts_with, a hash table",
        &[sets::tokens, large_sets::phrases],
    ),
    row(
        "set of 100 to 30,000, u32 of few values",
        "aho-corasick on bytes",
        &[large_sets::few_values],
    ),
];

const OTHER_SETS: &[Row] = &[
    row("set, everyday uses", ALL_SET_PEERS, &[everyday::all]),
    portable("set of 2 to 8, line by line", SET_PEERS, &[sets::lines]),
    row("set, the first match is near", ALL_SET_PEERS, &[near_matches::all]),
    row("match_at, at each word", "an anchored DFA", &[words::at_each_word]),
    row(
        "set of 4 to 1,000, chunks of 4 and 80 B",
        SET_PEERS,
        &[splitters::lists_in_chunks, splitters::stop_sequences],
    ),
    row("set, replace_stream on 100 MB", "aho-corasick", &[splitters::rewriting]),
    row("set of 4 to 20,000, building", LIST_PEERS, &[large_sets::building, sets::building]),
];

const TEXT: &[Row] = &[
    row("text, exact", "str", &[text::exact]),
    portable("text in any case, long and lines", "regex, StringZilla", &[text::ignoring_case]),
    row("text set in any case, long and lines", "regex", &[text_sets::ignoring_case]),
    row(
        "text and text sets in any case, preparing",
        "regex",
        &[text::preparation, text_sets::building],
    ),
    row("text set, and each match kind", "our set of bytes", &[text_sets::kinds]),
    row("1 to 3,000 whole words", "regex, aho-corasick with a filter", &[words::whole]),
];
