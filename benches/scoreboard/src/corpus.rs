//! The haystacks, and needles sampled from them.
//!
//! The prose and the two suites come from a folder of data, if there is one. Every other input is
//! made from a seed, so that it is the same in each run and at each commit.

use std::collections::HashMap;
use std::error::Error;
use std::path::Path;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::generated::{self, zipf};
use crate::suites::{self, AhoCorasickCase, MemchrCase, read_text};

pub const HAYSTACK_BYTES: usize = 600_000;

/// The size of a haystack for an unoptimized build, which would take minutes with the usual size.
const UNOPTIMIZED_BYTES: usize = 40_000;

pub struct Corpus {
    /// The name of a script, and prose in it: Latin, Cyrillic and Chinese, or Latin alone.
    pub prose: Vec<(&'static str, String)>,
    pub source: String,
    pub executable: Vec<u8>,
    pub bases: Vec<u8>,
    pub memchr_cases: Vec<MemchrCase>,
    pub aho_corasick_cases: Vec<AhoCorasickCase>,
}

impl Corpus {
    /// Loads every input. `data` is laid out like memchr's `benchmarks/`, and may have
    /// aho-corasick's in a folder of that name. Without `data` the prose is generated.
    pub fn whole(data: Option<&Path>) -> Result<Self, Box<dyn Error>> {
        let mut corpus = Self::around(prose(data, "en", generated::LATIN)?, HAYSTACK_BYTES);
        let hanzi = String::from_iter(('\u{4e00}'..'\u{9fa5}').step_by(7));
        corpus.prose.extend([
            ("Cyrillic", prose(data, "ru", "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэф")?),
            ("Chinese", prose(data, "zh", &hanzi)?),
        ]);
        if let Some(data) = data {
            corpus.memchr_cases = suites::memchr_cases(data)?;
            corpus.aho_corasick_cases = suites::aho_corasick_cases(&data.join("aho-corasick"))?;
        }
        Ok(corpus)
    }

    /// Loads the inputs for other platforms, which have prose in one script and no suites.
    pub fn reduced(data: Option<&Path>) -> Result<Self, Box<dyn Error>> {
        let mut latin = prose(data, "en", generated::LATIN)?;
        if cfg!(debug_assertions) {
            latin.truncate(latin.floor_char_boundary(UNOPTIMIZED_BYTES));
            return Ok(Self::around(latin, UNOPTIMIZED_BYTES));
        }
        Ok(Self::around(latin, HAYSTACK_BYTES))
    }

    /// Returns a corpus of `latin` prose and the seeded haystacks, of up to about `bytes` each.
    fn around(latin: String, bytes: usize) -> Self {
        let mut rng = seeded(2);
        Self {
            prose: vec![("Latin", latin)],
            source: source_code(bytes / 2),
            executable: executable(bytes),
            bases: (0..bytes).map(|_| b"ACGT"[rng.random_range(0..4)]).collect(),
            memchr_cases: Vec::new(),
            aho_corasick_cases: Vec::new(),
        }
    }

    pub fn byte_texts(&self) -> Vec<(&'static str, &[u8])> {
        let prose = self.prose.iter().map(|(name, text)| (*name, text.as_bytes()));
        let others = [
            ("source code", self.source.as_bytes()),
            ("executable", &self.executable),
            ("four letters", &self.bases),
        ];
        prose.chain(others).collect()
    }
}

/// Numbers each distinct word in the order of its first use.
pub fn token_ids(text: &str) -> Vec<u32> {
    let mut ids = HashMap::new();
    let id = |word| {
        let next = ids.len() as u32;
        *ids.entry(word).or_insert(next)
    };
    text.split_whitespace().map(id).collect()
}

/// Two needles of each length, from seeded places in `haystack`, each with a name for its case.
pub fn samples<'a, T>(name: &str, haystack: &'a [T], lengths: &[usize]) -> Vec<(String, &'a [T])> {
    let mut rng = seeded(3);
    let sample = |&len: &usize| {
        let start = rng.random_range(0..haystack.len() - len);
        (format!("{name}, {len} from {start}"), &haystack[start..start + len])
    };
    lengths.iter().flat_map(|len| [len, len]).map(sample).collect()
}

/// Returns a generator whose output depends only on `seed`.
pub fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Reads the prose in `language` from `data`, or else makes some of `letters`.
fn prose(data: Option<&Path>, language: &str, letters: &str) -> std::io::Result<String> {
    match data {
        Some(data) => read_text(&data.join(format!("haystacks/opensubtitles/{language}-huge.txt"))),
        None => Ok(generated::prose(letters, HAYSTACK_BYTES)),
    }
}

/// Indented statements in which the same names and the same punctuation recur.
fn source_code(bytes: usize) -> String {
    const STATEMENTS: [&str; 10] = [
        "let _ = _._(&_);",
        "}",
        "if _.len() < _ {",
        "/// _ _ _ _ _ _ _ _.",
        "_(_, _)?;",
        "}",
        "pub fn _(&self, _: usize) -> Option<_> {",
        "assert_eq!(self._[_ + 1], Some(_));",
        "for _ in 0.._ {",
        "use crate::_::{_, _};",
    ];
    let (mut rng, prose) = (seeded(4), generated::prose(generated::LATIN, 20_000));
    let names: Vec<&str> = prose.split([' ', '.', ',', '\n']).filter(|w| w.len() > 2).collect();
    let (mut code, mut depth) = (String::new(), 0_usize);
    while code.len() < bytes {
        let statement = if depth > 4 { "}" } else { STATEMENTS[rng.random_range(0..10)] };
        depth = depth.saturating_sub(usize::from(statement == "}"));
        code += &"    ".repeat(depth);
        for (i, piece) in statement.split('_').enumerate() {
            code += if i > 0 { names[zipf(&mut rng, names.len())] } else { "" };
            code += piece;
        }
        code += "\n";
        depth += usize::from(statement.ends_with('{'));
    }
    code
}

/// A table of addresses, which is mostly zeros, then recurring instructions with their operands.
fn executable(bytes: usize) -> Vec<u8> {
    let (mut rng, mut image) = (seeded(5), Vec::new());
    while image.len() < bytes / 3 {
        let record: [u64; 3] = [0x30_0000 + image.len() as u64, 8, rng.random_range(0..1 << 21)];
        image.extend(record.iter().flat_map(|field| field.to_le_bytes()));
    }
    let instructions: Vec<Vec<u8>> = (0..3000)
        .map(|_| (0..rng.random_range(1..6)).map(|_| (zipf(&mut rng, 256) * 73) as u8).collect())
        .collect();
    while image.len() < bytes {
        image.extend(&instructions[zipf(&mut rng, instructions.len())]);
        if rng.random_bool(0.3) {
            image.extend(rng.random_range(-5000..5000_i32).to_le_bytes());
        }
    }
    image
}
