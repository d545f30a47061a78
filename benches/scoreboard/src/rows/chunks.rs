//! A multipart body that arrives in small chunks.

use std::hint::black_box;

use eqfind::Finder;
use memchr::memmem;
use rand::RngExt;

use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, digest, race};

const BOUNDARY: &[u8; 32] = b"\r\n------FormBoundary7MA4YWxkTrZu";
const BODY_BYTES: usize = 200_000;

pub fn streamed(body: &[u8], needle: &[u8], chunk_len: usize) -> u64 {
    let (mut stream, mut sum) = (Finder::new(black_box(needle)).into_stream(), 0);
    for chunk in body.chunks(chunk_len) {
        sum += digest(stream.push(chunk).map(|start| start as usize));
        black_box(stream.pending());
    }
    sum
}

/// Keeps the last m - 1 bytes, so it holds back more than it must.
pub fn buffered(body: &[u8], needle: &[u8], chunk_len: usize) -> u64 {
    let (finder, mut buffer) = (memmem::Finder::new(black_box(needle)), Vec::new());
    let (mut base, mut sum) = (0, 0);
    for chunk in body.chunks(chunk_len) {
        buffer.extend_from_slice(chunk);
        sum += digest(finder.find_iter(&buffer).map(|start| base + start));
        let passed = buffer.len().saturating_sub(needle.len() - 1);
        buffer.drain(..passed);
        base += passed;
        black_box(buffer.len());
    }
    sum
}

/// Works like [`buffered`], but searches each chunk where it lies, and copies only its two edges.
/// The chunks must be at least as long as the needle.
fn buffered_at_edges(body: &[u8], needle: &[u8], chunk_len: usize) -> u64 {
    let (finder, mut buffer) = (memmem::Finder::new(black_box(needle)), Vec::new());
    let (edge_len, mut base, mut sum) = (needle.len() - 1, 0, 0);
    for chunk in body.chunks(chunk_len) {
        let held = buffer.len();
        buffer.extend_from_slice(&chunk[..edge_len.min(chunk.len())]);
        sum += digest(finder.find(&buffer).map(|start| base - held + start));
        sum += digest(finder.find_iter(chunk).map(|start| base + start));
        buffer.clear();
        buffer.extend_from_slice(&chunk[chunk.len().saturating_sub(edge_len)..]);
        base += chunk.len();
        black_box(buffer.len());
    }
    sum
}

pub fn multipart(corpus: &Corpus) -> Vec<Outcome> {
    let mut rng = seeded(8);
    let contents = [
        ("prose", corpus.prose[0].1.as_bytes()[..BODY_BYTES].to_vec()),
        ("noise", (0..BODY_BYTES).map(|_| rng.random()).collect()),
        ("short CRLF lines", corpus.prose[0].1.replace([' ', '\n'], "\r\n").into_bytes()),
        ("only CRLF", b"\r\n".repeat(BODY_BYTES / 2)),
    ];
    let mut outcomes = Vec::new();
    for (name, content) in contents {
        let body = content[..BODY_BYTES].chunks(30_001).collect::<Vec<&[u8]>>().join(&BOUNDARY[..]);
        for len in [1, 4, 64, 1460, 8192] {
            let mut contenders = vec![
                contender("eqfind", || streamed(&body, BOUNDARY, black_box(len))),
                contender("memchr", || buffered(&body, BOUNDARY, black_box(len))),
            ];
            if len >= BOUNDARY.len() {
                contenders.push(contender("memchr in place", || {
                    buffered_at_edges(&body, BOUNDARY, black_box(len))
                }));
            }
            outcomes.push(race(format!("{name}, chunks of {len}"), &contenders));
        }
    }
    outcomes
}
