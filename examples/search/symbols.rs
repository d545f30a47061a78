//! Ways to cut a text into symbols.

/// The byte offset of each symbol, and the symbols.
pub type Symbols<T> = (Vec<usize>, Vec<T>);

pub fn utf16(text: &str) -> Symbols<u16> {
    let offsets = text.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.len_utf16()));
    offsets.zip(text.encode_utf16()).unzip()
}

/// Each run of letters and digits is a word, and so is each other mark. White space only separates.
pub fn words(text: &str) -> Symbols<&str> {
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

pub fn lines(text: &str) -> Symbols<&str> {
    text.lines().map(|line| (line.as_ptr().addr() - text.as_ptr().addr(), line)).unzip()
}
