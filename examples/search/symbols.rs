//! Ways to cut a text into symbols.

/// The byte offset of each symbol, and the symbols.
pub type Symbols<'a> = (Vec<usize>, Vec<&'a str>);

/// Each run of letters and digits is a word, and so is each other mark. White space only separates.
pub fn words(text: &str) -> Symbols<'_> {
    let (mut offsets, mut words) = (Vec::new(), Vec::new());
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let run = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let (word, after) = rest.split_at(run.max(first.len_utf8()));
        offsets.push(text.len() - rest.len());
        words.push(word);
        rest = after.trim_start();
    }
    (offsets, words)
}

pub fn lines(text: &str) -> Symbols<'_> {
    text.lines().map(|line| (line.as_ptr().addr() - text.as_ptr().addr(), line)).unzip()
}
