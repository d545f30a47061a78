//! Seeded stand-ins for source code and for an executable, so that no input changes with a commit.

use rand::RngExt;

use crate::generated::{self, zipf};
use crate::random::seeded;

/// Indented statements in which the same names and the same punctuation recur.
pub fn source_code(bytes: usize) -> String {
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
pub fn executable(bytes: usize) -> Vec<u8> {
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
