//! Passes generated text on as it arrives, up to the first of several stop sequences, and never
//! leaks a piece of one. With no arguments it shows, in brackets, what each chunk of a sample frees.
//!
//! ```sh
//! echo "Hello there<|end|> and more" | cargo run --example stop_sequences -- "<|end|>" "User:"
//! ```

use std::io::{self, BufRead, Write};

use eqfind::{Finder, StreamFinder};

struct Gate<'n> {
    streams: Vec<StreamFinder<'n, u8>>,
    /// The text from offset `released` on.
    held: Vec<u8>,
    released: u64,
    /// The earliest start of a complete stop sequence.
    stop: Option<u64>,
}

impl<'n> Gate<'n> {
    fn new(stops: &'n [impl AsRef<[u8]>]) -> Self {
        let streams = stops.iter().map(|stop| Finder::new(stop).into_stream()).collect();
        Self { streams, held: Vec::new(), released: 0, stop: None }
    }

    /// Takes a chunk and gives the text that is now safe. The empty chunk ends the input, so it
    /// flushes what only looked like the start of a stop sequence.
    fn pass(&mut self, chunk: &[u8]) -> Vec<u8> {
        self.held.extend_from_slice(chunk);
        let mut safe = self.released + self.held.len() as u64;
        for stream in self.streams.iter_mut().filter(|_| !chunk.is_empty()) {
            self.stop = self.stop.into_iter().chain(stream.push(chunk).next()).min();
            safe = safe.min(stream.position() - stream.pending() as u64);
        }
        let freed = self.stop.map_or(safe, |stop| stop.min(safe)) - self.released;
        self.released += freed;
        self.held.drain(..freed as usize).collect()
    }

    /// A complete stop sequence is not yet the end: a longer one may have started before it.
    fn is_closed(&self) -> bool {
        self.stop == Some(self.released)
    }
}

fn main() -> io::Result<()> {
    let stops: Vec<String> = std::env::args().skip(1).collect();
    let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
    if stops.is_empty() {
        let mut gate = Gate::new(&["<|end|>", "\nUser:"]);
        for chunk in ["1 ", "<", " 2 is true.\nUs", "e it well.<|e", "nd|> ignored"] {
            write!(out, "[{}]", String::from_utf8_lossy(&gate.pass(chunk.as_bytes())))?;
        }
        return writeln!(out);
    }
    let mut gate = Gate::new(&stops);
    loop {
        let chunk = input.fill_buf()?;
        out.write_all(&gate.pass(chunk))?;
        out.flush()?;
        match chunk.len() {
            len @ 1.. if !gate.is_closed() => input.consume(len),
            _ => return Ok(()),
        }
    }
}
