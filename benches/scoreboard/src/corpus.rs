//! The haystacks, and needles sampled from them.

use std::collections::HashMap;
use std::error::Error;
use std::path::Path;

use rand::RngExt;

use crate::aho_corasick_cases::{self, AhoCorasickCase};
use crate::definitions::read_text;
use crate::memchr_cases::{self, MemchrCase};
use crate::random::seeded;
use crate::{generated, machine_made};

pub const HAYSTACK_BYTES: usize = 600_000;

pub struct Corpus {
    /// In three scripts, with Latin first.
    pub prose: [(&'static str, String); 3],
    pub source: String,
    pub executable: Vec<u8>,
    pub bases: Vec<u8>,
    pub memchr_cases: Vec<MemchrCase>,
    pub aho_corasick_cases: Vec<AhoCorasickCase>,
}

impl Corpus {
    /// `data` is laid out like memchr's `benchmarks/`, and may have aho-corasick's in a folder of that
    /// name. Without `data` the prose is generated.
    pub fn load(data: Option<&Path>) -> Result<Self, Box<dyn Error>> {
        let prose = |language: &str, letters: &str| match data {
            Some(data) => {
                read_text(&data.join(format!("haystacks/opensubtitles/{language}-huge.txt")))
            }
            None => Ok(generated::prose(letters, HAYSTACK_BYTES)),
        };
        let mut rng = seeded(2);
        Ok(Self {
            prose: [
                ("Latin", prose("en", generated::LATIN)?),
                ("Cyrillic", prose("ru", "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэф")?),
                ("Chinese", prose("zh", &('\u{4e00}'..'\u{9fa5}').step_by(7).collect::<String>())?),
            ],
            source: machine_made::source_code(HAYSTACK_BYTES / 2),
            executable: machine_made::executable(HAYSTACK_BYTES),
            bases: (0..HAYSTACK_BYTES).map(|_| b"ACGT"[rng.random_range(0..4)]).collect(),
            memchr_cases: data.map_or(Ok(Vec::new()), memchr_cases::load)?,
            aho_corasick_cases: data.map_or(Ok(Vec::new()), |data: &Path| {
                aho_corasick_cases::load(&data.join("aho-corasick"))
            })?,
        })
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
