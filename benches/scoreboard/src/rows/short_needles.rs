//! Sets of single bytes, and of needles that are only a little longer.

use std::collections::HashMap;
use std::hint::black_box;

use eqfind::FinderSet;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::lists::{self, List};
use super::set_peers::{Identify, Peers, identified, locate};
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, HAYSTACK_BYTES, seeded};
use crate::race::{Contender, Outcome, contender, race};

/// Rows of short numbers and some quoted words, with a mark at about every third byte.
fn csv() -> Vec<u8> {
    let (mut rng, mut table) = (seeded(30), String::new());
    while table.len() < HAYSTACK_BYTES {
        for _ in 0..10 {
            let digits = rng.random_range(1..=3);
            table += &format!("{},", rng.random_range(0..10_u32.pow(digits)));
        }
        table += ["\"yes\"\n", "\"no\"\n", "\n"][rng.random_range(0..3)];
    }
    table.into_bytes()
}

/// Returns the loop over a table that a program would have in place of a library. It also returns
/// that loop with StringZilla to find the bytes, and for three bytes with memchr.
fn by_table<'a>(bytes: &[u8], haystack: &'a [u8]) -> Vec<Contender<'a>> {
    let mut needle_of: [Option<u8>; 256] = [None; 256];
    bytes.iter().zip(0..).for_each(|(&byte, needle)| needle_of[usize::from(byte)] = Some(needle));
    let mut contenders = vec![contender("table", move || {
        let mut sum = 0;
        for (start, &byte) in black_box(haystack).iter().enumerate() {
            if let Some(needle) = needle_of[usize::from(byte)] {
                sum = identified(sum, needle.into(), start);
            }
        }
        sum
    })];
    let identify = move |sum: u64, start: usize| {
        identified(sum, needle_of[usize::from(haystack[start])].unwrap_or(0).into(), start)
    };
    contenders.extend(c_peers![{
        let set = sz::Byteset::from_bytes(bytes);
        contender("StringZilla", move || {
            let next_from = |from: usize| Some(from + sz::find_byteset(&haystack[from..], set)?);
            std::iter::successors(next_from(black_box(0)), |start| next_from(start + 1))
                .fold(0, &identify)
        })
    }]);
    if let &[first, second, third] = bytes {
        contenders.push(contender("memchr", move || {
            memchr::memchr3_iter(first, second, third, black_box(haystack)).fold(0, &identify)
        }));
    }
    contenders
}

pub fn single_bytes(corpus: &Corpus) -> Vec<Outcome> {
    let sets: [(&str, Vec<u8>); _] = [
        ("XML escapes", b"<>&".into()),
        ("HTML escapes", b"<>&\"'".into()),
        ("JSON escapes", (0..32).chain(*b"\"\\").collect()),
        ("shell marks", b"`$\\|^~@".into()),
        ("white space", b" \t\r\n".into()),
        ("CSV marks", b",\"\n".into()),
        ("digits", (b'0'..=b'9').collect()),
        ("bytes past ASCII", (128..=255).collect()),
    ];
    let csv = csv();
    let texts: [(&str, &[u8]); _] = [
        ("Latin", corpus.prose[0].1.as_bytes()),
        ("Cyrillic", corpus.prose[1].1.as_bytes()),
        ("source code", corpus.source.as_bytes()),
        ("CSV", &csv),
    ];
    let mut outcomes = Vec::new();
    for (set, bytes) in &sets {
        let needles: Vec<Vec<u8>> = bytes.iter().map(|&byte| vec![byte]).collect();
        let ours = FinderSet::new(&needles);
        for (text, haystack) in texts {
            // Denser sets are in aho-corasick's cases and in the sweep.
            if haystack.iter().filter(|byte| bytes.contains(byte)).count() < haystack.len() / 2 {
                let peers = Peers::all(&needles, haystack);
                let mut contenders = peers.against(&ours, Identify, &[haystack]);
                contenders.extend(by_table(bytes, haystack));
                outcomes.push(race(format!("{set} in {text}"), &contenders));
            }
        }
    }
    outcomes
}

/// Pieces of `len` bytes that the text has at most twice.
fn seldom_pieces(text: &[u8], len: usize) -> Vec<Vec<u8>> {
    let mut uses: HashMap<&[u8], usize> = HashMap::new();
    text.windows(len).for_each(|piece| *uses.entry(piece).or_default() += 1);
    let mut pieces: Vec<&[u8]> = uses.keys().copied().filter(|piece| uses[piece] <= 2).collect();
    pieces.sort_unstable();
    pieces.shuffle(&mut seeded(len as u64));
    pieces.into_iter().map(Vec::from).collect()
}

pub fn rare(corpus: &Corpus) -> Vec<Outcome> {
    const MARKS: &[u8] = b"#$%&*+<=>@^_`{|}~QXZ";
    let (mut rng, mut all) = (seeded(31), Vec::<List>::new());
    let [latin, cyrillic] = [0, 1].map(|script| corpus.prose[script].1.as_bytes());
    for len in 2..=4 {
        let seldom = seldom_pieces(latin, len);
        for count in [1, 2, 3, 6, 12, 24, 56] {
            let mut mark = || *MARKS.choose(&mut rng).expect("there are marks");
            let marks = std::iter::repeat_with(|| (0..len).map(|_| mark()).collect());
            all.push(lists::list(&format!("of {len} marks"), count, marks, latin));
            all.push(lists::list(&format!("seldom pieces of {len}"), count, seldom.clone(), latin));
            let mut letter = || rng.random_range(b'a'..=b'z');
            let escape = || (0..len).map(|at| if at == 0 { b'\\' } else { letter() }).collect();
            let escapes = std::iter::repeat_with(escape).take(1000);
            all.push(lists::list(&format!("escapes of {len}"), count, escapes, cyrillic));
        }
    }
    all.into_iter().map(locate).collect()
}
