//! Lists of needles as people bring them, each with a haystack.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::corpus::{Corpus, HAYSTACK_BYTES, seeded};

/// Sequences at which a language model's reply ends.
pub const STOPS: [&str; 4] = ["<|im_end|>", "\nUser:", "</tool_call>", "\n\n\n"];

#[derive(Clone)]
pub struct List {
    pub name: String,
    /// The needles are distinct, so that a list has as many as its name says.
    pub needles: Vec<Vec<u8>>,
    pub haystack: Vec<u8>,
}

pub fn list(
    name: &str,
    count: usize,
    needles: impl IntoIterator<Item = Vec<u8>>,
    haystack: &[u8],
) -> List {
    let mut seen = HashSet::new();
    let needles: Vec<Vec<u8>> =
        needles.into_iter().filter(|needle| seen.insert(needle.clone())).take(count).collect();
    List { name: format!("{} {name}", needles.len()), needles, haystack: haystack.to_vec() }
}

/// `haystack` with one of the needles after every `gap` bytes.
pub fn planted(mut list: List, gap: usize) -> List {
    let mut rng = seeded(20);
    let with_needle =
        |part: &[u8]| [part, list.needles.choose(&mut rng).expect("it has some")].concat();
    list.haystack = list.haystack.chunks(gap).flat_map(with_needle).collect();
    list
}

/// Distinct words of `least` letters or more. If the text has too few, the rest get other endings.
pub fn words((script, text): &(&str, String), count: usize, least: usize) -> List {
    let mut words: Vec<&str> = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| word.chars().count() >= least)
        .collect();
    words.sort_unstable();
    words.dedup();
    let mut rng = seeded(count as u64);
    words.shuffle(&mut rng);
    let made_up = std::iter::repeat_with(|| {
        let [stem, other] = [(); 2].map(|()| words[rng.random_range(0..words.len())]);
        stem.chars().chain(other.chars().rev().take(2)).collect::<String>().into_bytes()
    });
    let all = words.iter().map(|word| word.as_bytes().to_vec()).chain(made_up);
    list(&format!("{script} words of {least} or more"), count, all, text.as_bytes())
}

pub fn secrets(corpus: &Corpus, count: usize) -> List {
    let (mut rng, letters) =
        (seeded(21), Vec::from_iter((0..128).filter(u8::is_ascii_alphanumeric)));
    let secret =
        || (0..rng.random_range(20..=40)).map(|_| letters[rng.random_range(0..62)]).collect();
    planted(
        list("secrets", count, std::iter::repeat_with(secret), corpus.prose[0].1.as_bytes()),
        3000,
    )
}

/// One in ten is from the haystack.
pub fn kmers(corpus: &Corpus, count: usize) -> List {
    let mut rng = seeded(22);
    let kmer = |place: usize| match place % 10 {
        0 => corpus.bases[rng.random_range(0..corpus.bases.len() - 21)..][..21].to_vec(),
        _ => (0..21).map(|_| b"ACGT"[rng.random_range(0..4)]).collect(),
    };
    list("21-mers", count, (0..).map(kmer), &corpus.bases)
}

pub fn urls(corpus: &Corpus, count: usize) -> List {
    let (mut rng, names) = (seeded(23), words(&corpus.prose[0], 300, 4).needles);
    let mut url = || {
        let section = ["docs", "blog", "api/v2/users", "shop"][rng.random_range(0..4)];
        let name = String::from_utf8_lossy(&names[rng.random_range(0..names.len())]);
        format!("https://www.example.com/{section}/{name}.html")
    };
    let mut log = String::new();
    while log.len() < HAYSTACK_BYTES {
        let (second, bytes) = (log.len() % 60, log.len() % 9973);
        log += &format!("[12/Mar/2025:10:15:{second:02}] \"GET {} HTTP/1.1\" 200 {bytes}\n", url());
    }
    list("URLs", count, std::iter::repeat_with(url).map(String::into_bytes), log.as_bytes())
}

pub fn reserved_tokens(corpus: &Corpus, count: usize) -> List {
    let tokens = (0..).map(|number: usize| format!("<|reserved_{number}|>").into_bytes());
    planted(list("reserved tokens", count, tokens, corpus.prose[0].1.as_bytes()), 200)
}

pub fn indented_lines(corpus: &Corpus, count: usize) -> List {
    let indented = |line: &&str| line.starts_with(&" ".repeat(16)) && line.trim().len() > 1;
    let lines = corpus.source.lines().filter(indented).map(Vec::from);
    list("indented lines", count, lines, corpus.source.as_bytes())
}

pub fn words_and_bytes(corpus: &Corpus, count: usize) -> List {
    let List { needles, haystack, .. } = words(&corpus.prose[0], count, 4);
    let all = b"?!&".iter().map(|&byte| vec![byte]).chain(needles);
    list("words and bytes", count, all, &haystack)
}

pub fn runs(_: &Corpus, count: usize) -> List {
    let needles = (2..).map(|len| ("a".repeat(len) + "b").into_bytes());
    list("of `a…ab`", count, needles, &vec![b'a'; HAYSTACK_BYTES])
}

/// The commonest words of the text. Chinese has no spaces, so its words are runs of 1 to 4
/// characters.
pub fn common_words((script, text): &(&str, String), count: usize) -> List {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        if *script != "Chinese" {
            *uses.entry(word).or_default() += 1;
            continue;
        }
        let bounds: Vec<usize> =
            word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
        for run in (2..=5).flat_map(|len| bounds.windows(len)) {
            *uses.entry(&word[run[0]..run[run.len() - 1]]).or_default() += 1;
        }
    }
    let mut commonest: Vec<&str> = uses.keys().copied().collect();
    commonest.sort_unstable_by_key(|&word| (Reverse(uses[word]), word));
    let further = words(&(script, text.clone()), count, 2).needles;
    let all = commonest.into_iter().map(Vec::from).chain(further);
    list(&format!("common {script} words"), count, all, text.as_bytes())
}

/// Pieces of 4 to 32 bytes. One in four is from the executable, and the others have a byte changed.
pub fn signatures(corpus: &Corpus, count: usize, seed: u64) -> List {
    let (mut rng, image) = (seeded(seed), &corpus.executable);
    let signature = |place: usize| {
        let len: usize = rng.random_range(4..=32);
        let mut piece = image[rng.random_range(0..image.len() - len)..][..len].to_vec();
        if !place.is_multiple_of(4) {
            piece[rng.random_range(0..len)] = rng.random();
        }
        piece
    };
    let is_telling = |piece: &Vec<u8>| piece.iter().filter(|&&byte| byte != 0).count() >= 4;
    list(&format!("signatures, draw {seed}"), count, (0..).map(signature).filter(is_telling), image)
}
