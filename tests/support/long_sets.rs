//! Sets with haystacks that are long enough for a search to change its ways.
//!
//! A case is made from a recipe of bytes, so that the tests and a fuzzer can share it. The first
//! bytes choose the shape of the needles. Each of the others adds a part to the haystack: a gap, or
//! matches or near misses at some distance. A stage that pays in one part is thus useless in the
//! next.

use rand::RngExt;

use super::words::{self, Rng};

/// No needle has this letter.
const GAP: u8 = 255;

pub struct LongCase {
    pub haystack: Vec<u8>,
    pub needles: Vec<Vec<u8>>,
}

/// Follows `recipe` until the haystack has `most` letters.
pub fn from_recipe(recipe: &[u8], most: usize) -> Option<LongCase> {
    let (&[count, letters, lengths, extras, seed], parts) = recipe.split_first_chunk()?;
    let mut rng = words::seeded(seed.into());
    let letters = pick(&[2, 3, 4, 10, 26, 200], letters);
    let (least, spread) =
        pick(&[(1, 0), (2, 0), (1, 4), (3, 2), (4, 8), (8, 9), (12, 0), (20, 50)], lengths);
    let shared = words::random(&mut rng, letters, pick(&[0, 0, 0, 0, 2, 9, 20, 70, 0], extras));
    let needle = |_| {
        let len = least + rng.random_range(0..=spread);
        [shared.clone(), words::random(&mut rng, letters, len)].concat()
    };
    let mut needles: Vec<Vec<u8>> =
        (0..pick(&[1, 2, 3, 5, 8, 9, 20, 60, 140], count)).map(needle).collect();
    match extras / 64 {
        // A few short needles, which the q-gram filter leaves out.
        0 => needles.extend((1..4).map(|len| words::random(&mut rng, letters, len))),
        // A long needle that begins with short ones, and hides them or fails.
        1 => needles.push(needles.iter().cycle().take(5).flatten().copied().collect()),
        _ => {}
    }
    let mut haystack = Vec::new();
    for &part in parts {
        let end = most.min(haystack.len() + (most >> (1 + part / 64)));
        while haystack.len() < end {
            add_piece(&mut haystack, &mut rng, &needles, letters, part);
        }
        haystack.truncate(end);
    }
    Some(LongCase { haystack, needles })
}

/// Seeded cases whose haystacks have `len` letters, or nearly.
pub fn cases(seed: u64, count: usize, len: usize) -> impl Iterator<Item = LongCase> {
    let mut rng = words::seeded(seed);
    (0..count).filter_map(move |_| {
        let recipe: [u8; 20] = std::array::from_fn(|_| rng.random());
        from_recipe(&recipe, len + rng.random_range(0..64))
    })
}

fn pick<T: Copy>(choices: &[T], choice: u8) -> T {
    choices[usize::from(choice) % choices.len()]
}

/// Adds a match, a near miss or some random letters, and then a gap. `part` chooses which and how
/// long.
fn add_piece(haystack: &mut Vec<u8>, rng: &mut Rng, needles: &[Vec<u8>], letters: u8, part: u8) {
    let needle = &needles[rng.random_range(0..needles.len())];
    match [part % 8, rng.random_range(0..4)][usize::from(part % 8 > 4)] {
        0 => haystack.extend(needle),
        1 => haystack.extend(&needle[..rng.random_range(1..=needle.len())]),
        2 => {
            haystack.extend(needle);
            let flaw = haystack.len() - rng.random_range(1..=needle.len());
            haystack[flaw] = rng.random_range(0..letters);
        }
        3 => haystack.extend(words::random(rng, letters, 20)),
        _ => haystack.extend(&needles[0][..needles[0].len().div_ceil(2)]),
    }
    let longest_gap = pick(&[0, 0, 0, 3, 20, 100, 600, 5000], part / 8);
    haystack.resize(haystack.len() + rng.random_range(0..=longest_gap), GAP);
}
