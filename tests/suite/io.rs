//! Readers and writers that give or take a little at a time, are interrupted, or fail.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use eqfind::{Finder, FinderSet};

use crate::support::{oracle, sets, words};

/// Passes at most `step` bytes to a call, interrupts each second call, and fails once `left` is 0.
struct Awkward<I> {
    inner: I,
    step: usize,
    left: usize,
    interrupts: bool,
}

impl<I> Awkward<I> {
    fn new(inner: I, step: usize, left: usize) -> Self {
        Self { inner, step, left, interrupts: false }
    }

    fn pass(
        &mut self,
        len: usize,
        call: impl FnOnce(&mut I, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        self.interrupts ^= true;
        if self.interrupts {
            return Err(ErrorKind::Interrupted.into());
        } else if self.left == 0 {
            return Err(ErrorKind::BrokenPipe.into());
        }
        call(&mut self.inner, len.min(self.step).min(self.left)).inspect(|len| self.left -= len)
    }
}

impl<I: Read> Read for Awkward<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.pass(buffer.len(), |inner, len| inner.read(&mut buffer[..len]))
    }
}

impl<I: Write> Write for Awkward<I> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        self.pass(buffer.len(), |inner, len| inner.write(&buffer[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass(0, |inner, _| inner.flush().map(|()| 0)).map(drop)
    }
}

#[test]
fn read_until_ends_at_each_match_and_consumes_no_more() {
    for (haystack, needle) in
        words::near_miss_cases(1, 200).filter(|(_, needle)| !needle.is_empty())
    {
        let starts = oracle::disjoint(oracle::matches_by(&haystack, &needle, u8::eq), needle.len());
        for step in [1, 7, 5000] {
            let mut reader = BufReader::new(Awkward::new(&haystack[..], step, usize::MAX));
            // What the buffer holds would complete a match, if it were searched.
            let (finder, mut buffer, mut before) = (Finder::new(&needle), needle[1..].to_vec(), 0);
            for end in starts.iter().map(|start| start + needle.len()).chain([haystack.len(); 2]) {
                assert_eq!(finder.read_until(&mut reader, &mut buffer).unwrap(), end - before);
                before = end;
            }
            assert_eq!(buffer, [&needle[1..], &haystack].concat());
        }
    }
}

#[test]
fn read_until_keeps_what_it_consumed_before_an_error_or_a_limit() {
    let (finder, mut buffer) = (Finder::ignore_ascii_case("stop"), Vec::new());
    let mut reader = BufReader::new(Awkward::new(&b"go STOP on"[..], 2, 5));
    assert_eq!(
        finder.read_until(&mut reader, &mut buffer).unwrap_err().kind(),
        ErrorKind::BrokenPipe
    );
    assert_eq!(buffer, b"go ST");

    let mut input = &b"go STOP"[..];
    assert_eq!(finder.read_until(&mut (&mut input).take(6), &mut buffer).unwrap(), 6);
    let empty = Finder::new("").read_until(&mut input, &mut buffer);
    assert_eq!(
        (empty.unwrap_err().kind(), input.fill_buf().unwrap()),
        (ErrorKind::InvalidInput, &b"P"[..])
    );
}

#[test]
fn replace_stream_equals_replace() {
    for (case, (haystack, needles)) in sets::cases(2, 100).enumerate() {
        let (set, haystack) =
            (FinderSet::new(&needles), haystack.repeat(if case % 10 == 4 { 50 } else { 1 }));
        let with: Vec<Vec<u8>> = (0..needles.len()).map(|place| vec![9; place % 4 * 3]).collect();
        for step in [1, 7, usize::MAX] {
            let mut writer = Awkward::new(Vec::new(), step, usize::MAX);
            let count = set.replace_stream(
                Awkward::new(&haystack[..], step, usize::MAX),
                &mut writer,
                &with,
            );
            assert_eq!(count.unwrap(), set.find_iter(&haystack).count() as u64);
            assert_eq!(writer.inner, set.replace(&haystack, &with));
        }
    }
    let (set, long, mut output) = (FinderSet::new(["b"]), ["x".repeat(100_000)], Vec::new());
    set.replace_stream(&b"abc"[..], &mut output, &long).unwrap();
    assert_eq!(output, set.replace(b"abc", &long));
}

#[test]
fn replace_stream_writes_what_is_safe_and_passes_errors_on() {
    let (set, input, mut output) = (FinderSet::new(["STOP"]), &b"a STOP b STOP"[..], Vec::new());
    let failed = set.replace_stream(Awkward::new(input, 3, 11), &mut output, &["."]);
    assert_eq!((failed.unwrap_err().kind(), &output[..]), (ErrorKind::BrokenPipe, &b"a . b "[..]));

    // With 7, only the flush fails.
    for left in 0..=7 {
        let mut writer = Awkward::new(Vec::new(), 2, left);
        assert_eq!(
            set.replace_stream(input, &mut writer, &["."]).unwrap_err().kind(),
            ErrorKind::BrokenPipe
        );
        assert_eq!(writer.inner, b"a . b ."[..left]);
    }
    let full = set.replace_stream(input, &mut [0; 3][..], &["."]);
    assert_eq!(full.unwrap_err().kind(), ErrorKind::WriteZero);
}

/// Gives each chunk in one read, and times out after each.
struct Stalling<'a> {
    chunks: std::slice::Chunks<'a, u8>,
    stalls: bool,
}

impl Read for Stalling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stalls ^= true;
        if self.stalls {
            return Err(ErrorKind::TimedOut.into());
        }
        self.chunks.next().unwrap_or_default().read(buffer)
    }
}

#[test]
fn a_stream_reads_each_record_whatever_times_out() {
    let crlf = (b"one\r\ntwo\r\n".to_vec(), b"\r\n".to_vec());
    let cases = words::near_miss_cases(3, 200).filter(|(_, needle)| !needle.is_empty());
    for (haystack, needle) in cases.chain([crlf]) {
        let starts = oracle::disjoint(oracle::matches_by(&haystack, &needle, u8::eq), needle.len());
        let mut stream = Finder::new(&needle).into_stream();
        for step in [1, 4, needle.len(), needle.len() + 1, 5000] {
            let reader = Stalling { chunks: haystack.chunks(step), stalls: false };
            let (mut reader, mut buffer) = (BufReader::new(reader), Vec::new());
            for end in starts.iter().map(|start| start + needle.len()).chain([haystack.len()]) {
                while stream.read_until(&mut reader, &mut buffer).is_err() {
                    assert_eq!(stream.position(), buffer.len() as u64);
                }
                assert_eq!((buffer.len(), stream.position()), (end, end as u64));
            }
            let whole = oracle::stream_by(&haystack, &needle, &starts, &[haystack.len()], u8::eq);
            assert_eq!((buffer, stream.pending()), (haystack.clone(), whole[0].pending));
            stream.reset();
        }
    }
}

#[test]
fn reading_and_pushing_share_a_partial_match() {
    let (mut stream, mut buffer) = (Finder::new("STOP").into_stream(), Vec::new());
    stream.push(b"a ST");
    assert_eq!(stream.read_until(&mut &b"OP b"[..], &mut buffer).unwrap(), 2);
    assert_eq!(stream.read_until(&mut (&b" STOP"[..]).take(3), &mut buffer).unwrap(), 3);
    assert!(stream.push(b"OP").eq([7]));
    let empty = Finder::new("").into_stream().read_until(&mut &b"a"[..], &mut buffer);
    assert_eq!(empty.unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn replace_stream_leaves_nothing_in_a_buffer_while_it_waits() {
    let reader = Stalling { chunks: b"Continue? ca".chunks(20), stalls: true };
    let mut writer = io::BufWriter::new(Vec::new());
    assert!(FinderSet::new(["cat"]).replace_stream(reader, &mut writer, &["dog"]).is_err());
    assert_eq!(writer.get_ref(), b"Continue? ");
}

/// Shows what is written to it, with a `|` for each flush.
struct Transcript(Vec<u8>);

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.write_all(b"|")
    }
}

#[test]
fn replace_stream_flushes_only_after_it_has_written() {
    let long = "x".repeat(100_000);
    let (set, with) = (FinderSet::new(["STOP", "gone", "long"]), [".", "", &long]);
    let cases: [(&str, usize, &str); _] = [
        ("", 1, ""),
        // All the input is held back, until it matches, fails or ends.
        ("STOP", 1, ".|"),
        ("STOa", 1, "STOa|"),
        ("STO", 1, "STO|"),
        ("a STOP b", 2, "a |.| b|"),
        // Nothing is written for these matches.
        ("gonegone", 4, ""),
        // This replacement is too long to be gathered, and goes straight to the writer.
        ("longgone", 4, &format!("{long}|")),
    ];
    for (input, step, expected) in cases {
        let mut transcript = Transcript(Vec::new());
        let reader = Awkward::new(input.as_bytes(), step, usize::MAX);
        set.replace_stream(reader, &mut transcript, &with).unwrap();
        assert!(transcript.0 == expected.as_bytes(), "{input:?} in reads of {step}");
    }
}
