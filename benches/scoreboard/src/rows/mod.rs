//! The rows of the table, with their targets.

mod builds;
mod bytes;
mod calls;
mod chunks;
mod every_match;
mod everyday;
mod features;
mod first_match;
mod large_sets;
pub mod lists;
mod odd_symbols;
mod pieces;
mod runs;
mod set_peers;
mod sets;
mod short_needles;
mod small_alphabets;
mod symbols;
mod text;
mod text_sets;
mod words;

use crate::corpus::Corpus;
use crate::race::Outcome;

const NEEDLE_LENGTHS: [usize; 9] = [2, 3, 5, 8, 16, 32, 64, 256, 1000];

pub struct Row {
    pub work: &'static str,
    pub peers: &'static str,
    /// For the geometric mean of the ratios, and for the worst one.
    pub targets: Option<(f64, f64)>,
    pub run: fn(&Corpus) -> Vec<Outcome>,
}

const BYTE_PEERS: &str = "memchr, StringZilla, glibc";
const ALL_BYTE_PEERS: &str = "memchr, StringZilla, glibc, windows()";
const VECTOR_PEERS: &str = "memchr, StringZilla";
const SET_PEERS: &str = "aho-corasick";
const LIST_PEERS: &str = "aho-corasick, daachorse";
const ALL_SET_PEERS: &str = "aho-corasick, daachorse, regex";
const GENERIC_PEERS: &str = "windows(), galil-seiferas";

const fn row(
    work: &'static str,
    peers: &'static str,
    targets: (f64, f64),
    run: fn(&Corpus) -> Vec<Outcome>,
) -> Row {
    Row { work, peers, targets: Some(targets), run }
}

pub static ALL: &[Row] = &[
    row("long bytes, forwards", BYTE_PEERS, (1.4, 0.9), bytes::forward),
    row("long bytes, backwards", VECTOR_PEERS, (1.6, 0.9), bytes::backward),
    row("short haystacks", BYTE_PEERS, (1.2, 0.9), bytes::short),
    row("periodic, flawed needle", BYTE_PEERS, (3.0, 0.9), bytes::flawed_needle),
    Row {
        work: "periodic, flawed haystack",
        peers: BYTE_PEERS,
        targets: None,
        run: bytes::flawed_haystack,
    },
    row("wide primitives", GENERIC_PEERS, (10.0, 2.0), symbols::wide),
    row("wide primitives, raw bytes", VECTOR_PEERS, (1.5, 0.9), symbols::wide_raw),
    row("struct Token(u32)", GENERIC_PEERS, (4.0, 1.5), symbols::newtype),
    row("enum of four bases", GENERIC_PEERS, (4.0, 1.0), symbols::bases),
    row("&str words, String lines", GENERIC_PEERS, (1.0, 0.5), symbols::strings),
    row("ignoring ASCII case", "regex", (2.0, 1.0), features::ignoring_case),
    row("stream in 64 kB chunks", "our slice search", (0.9, 0.7), features::stream),
    row("Finder::new", "memchr", (0.7, 0.5), features::preparation),
    row("lines of prose", BYTE_PEERS, (1.2, 0.9), calls::lines),
    row("rows, and a new needle each call", ALL_BYTE_PEERS, (1.15, 0.75), calls::rows),
    row("find again after each match", BYTE_PEERS, (1.1, 0.8), calls::again),
    row("stream in chunks of 1 B to 8 kB", "memchr on a buffer", (2.0, 1.0), chunks::multipart),
    row("one call on a few symbols", "windows()", (2.8, 0.6), calls::few_symbols),
    row("other types, by_key and by", GENERIC_PEERS, (3.0, 0.85), odd_symbols::long),
    row("a struct of which one field varies", GENERIC_PEERS, (0.85, 0.85), odd_symbols::cells),
    row("uneven flaws, and zeros", ALL_BYTE_PEERS, (1.5, 0.7), runs::flawed_and_flawless),
    row("replace, split and count", "bstr, str, memchr", (1.8, 0.9), pieces::of_prose),
    row("set, aho-corasick's own cases", ALL_SET_PEERS, (2.0, 0.8), sets::of_aho_corasick),
    row(
        "set of 3 to 128 single bytes",
        "aho-corasick, daachorse, regex, a table",
        (2.0, 0.9),
        short_needles::single_bytes,
    ),
    row("set of 1 to 56 that are short and rare", ALL_SET_PEERS, (1.2, 0.8), short_needles::rare),
    row("set, everyday uses", ALL_SET_PEERS, (2.0, 0.7), everyday::all),
    row(
        "set of 100 to 30,000, u32 of few values",
        "a DFA on bytes",
        (1.0, 0.5),
        small_alphabets::all,
    ),
    row("set of 5 to 3,000, every match", "Hyperscan", (1.5, 0.8), every_match::against_hyperscan),
    row("set of 2 to 40, long prose", SET_PEERS, (1.4, 0.5), sets::long),
    row("set of 100 to 20,000", LIST_PEERS, (2.0, 0.7), large_sets::many),
    row("set of 8 to 256 that are alike", LIST_PEERS, (1.2, 0.5), large_sets::alike),
    row("set of 100 to 30,000 phrases, u32", "a hash table", (2.0, 1.0), large_sets::phrases),
    row(
        "set of 4 to 1,000, chunks of 4 and 80 B",
        "a DFA on a buffer",
        (1.3, 0.7),
        large_sets::chunks,
    ),
    row("set of 4 to 20,000, building", LIST_PEERS, (3.0, 1.0), large_sets::building),
    row("set of 2 to 8, line by line", SET_PEERS, (0.9, 0.5), sets::lines),
    row(
        "set of 4 stops, chunks of 4 B",
        "aho-corasick on a buffer",
        (2.0, 1.0),
        sets::stop_sequences,
    ),
    row("set of 2 to 8, u32", "starts_with", (10.0, 3.0), sets::tokens),
    row("set of 4, building", "aho-corasick", (20.0, 10.0), sets::building),
    row("set, replace_stream on 100 MB", "aho-corasick", (3.0, 1.0), sets::rewriting),
    row("text in any case, long and lines", "regex, StringZilla", (1.5, 0.7), text::ignoring_case),
    row("text in any case, preparing", "regex", (20.0, 10.0), text::preparation),
    row("text, exact", "str", (8.0, 2.0), text::exact),
    row("text set in any case, long and lines", "regex", (1.5, 0.6), text_sets::ignoring_case),
    row("text set in any case, building", "regex", (5.0, 2.0), text_sets::building),
    row("text set, and each match kind", "our set of bytes", (0.9, 0.7), text_sets::kinds),
    row("1 to 3,000 whole words", "regex, a DFA and a filter", (1.3, 0.7), words::whole),
    row("match_at, at each word", "an anchored DFA", (1.3, 0.7), words::at_each_word),
    Row {
        work: "set of 1 to 3,000, the first listed",
        peers: SET_PEERS,
        targets: None,
        run: words::first_listed,
    },
    row("clean builds of a caller", "memchr", (0.286, 0.286), builds::clean),
];

pub use bytes::flawed;
