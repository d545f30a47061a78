//! A stream gives the offsets of the whole and the exact hold-back, however it is cut.

use crate::support::{check, oracle, words};
use eqfind::Finder;
use rand::RngExt;

fn expected(haystack: &[u8], needle: &[u8], ends: &[usize]) -> Vec<oracle::Push> {
    let matches = oracle::disjoint(oracle::matches_by(haystack, needle, u8::eq), needle.len());
    oracle::stream_by(haystack, needle, &matches, ends, u8::eq)
}

#[test]
fn every_way_of_cutting_short_inputs() {
    for needle in words::every_word(2, 4) {
        let mut stream = Finder::new(&needle).into_stream();
        for haystack in words::every_word(2, 7) {
            for ends in words::every_way_to_cut(haystack.len()) {
                check::stream(&mut stream, &haystack, &expected(&haystack, &needle, &ends), || {
                    false
                });
                stream.reset();
            }
        }
    }
}

#[test]
fn random_cuts_with_empty_chunks_and_dropped_iterators() {
    let mut rng = words::seeded(1);
    for (haystack, needle) in words::near_miss_cases(1, 600) {
        let longest = [1, 3, 40, 300, 5000][rng.random_range(0..5)];
        let ends = words::chunk_ends(&mut rng, haystack.len(), longest);
        let (mut stream, expected) =
            (Finder::new(&needle).into_stream(), expected(&haystack, &needle, &ends));
        check::stream(&mut stream, &haystack, &expected, || rng.random_bool(0.3));
    }
}

#[test]
fn the_hold_back_is_exact() {
    let mut stream = Finder::new("STOP").into_stream();
    for (chunk, pending) in [("go S", 1), ("TO", 3), ("x", 0)] {
        assert_eq!(stream.push(chunk.as_bytes()).count(), 0);
        assert_eq!(stream.pending(), pending);
    }
}

#[test]
fn offsets_past_32_bits_with_nothing_to_scan() {
    let mut stream = Finder::new(&[(); 4]).into_stream();
    for _ in 0..4 {
        stream.push(&[(); 1 << 30]);
    }
    check::yields(stream.push(&[(); 7]), &[1 << 32]);
    check::yields(stream.push(&[(); 5]), &[(1 << 32) + 4, (1 << 32) + 8]);
}

#[test]
fn offsets_past_4_gib() {
    let (mut stream, filler) = (Finder::new("STOP").into_stream(), vec![0; 1 << 18]);
    for _ in 0..1 << 14 {
        assert_eq!(stream.push(&filler).count(), 0);
    }
    check::yields(stream.push(b"-STOP-ST"), &[(1 << 32) + 1]);
    check::yields(stream.push(b"OP"), &[(1 << 32) + 6]);
    assert_eq!(stream.position(), (1 << 32) + 10);
}

#[test]
fn a_short_chunk_follows_a_long_one_that_ends_in_near_misses() {
    for near_misses in 0..40 {
        let first = [vec![b'.'; 20_000], b"qaz".repeat(near_misses)].concat();
        let haystack = [&first[..], &[b'.'; 5000], b"qez"].concat();
        let expected = expected(&haystack, b"qez", &[first.len(), haystack.len()]);
        check::stream(&mut Finder::new("qez").into_stream(), &haystack, &expected, || false);
    }
}

#[test]
fn push_iter_takes_no_symbol_past_a_match() {
    let (mut stream, mut letters) = (Finder::new(&['a', 'b']).into_stream(), "xabya".chars());
    assert_eq!(stream.push_iter(&mut letters).next(), Some(1));
    assert_eq!((stream.position(), letters.as_str()), (3, "ya"));
    assert_eq!(stream.push_iter(letters).next(), None);
    assert!(stream.push(&['b']).eq([4]));
}

/// The scan drops a probe after a number of bytes that is a power of two. With symbols of three
/// bytes, a chunk can end less than one symbol short of that number, and the next chunk must still
/// be searched. The test ends a chunk at every length of input, so that it need not know the
/// number.
#[test]
fn a_chunk_may_end_anywhere_in_symbols_of_three_bytes() {
    const STEP: usize = 400;
    let letters = words::random(&mut words::seeded(3), 2, 80 * STEP);
    let haystack: Vec<[u8; 3]> = letters.iter().map(|&letter| [letter; 3]).collect();
    let needle = &haystack[..6];
    let starts =
        oracle::disjoint(oracle::matches_by(&letters, &letters[..6], u8::eq), needle.len());
    let matches_before = |end| starts.partition_point(|&start| start + needle.len() <= end);

    let mut stream = Finder::new(needle).into_stream();
    for from in (0..haystack.len() - 3 * STEP).step_by(STEP) {
        let end = from + 3 * STEP;
        for middle in from + STEP..from + 2 * STEP {
            let mut copy = stream.clone();
            let count = copy.push(&haystack[from..middle]).count()
                + copy.push(&haystack[middle..end]).count();
            assert_eq!(count, matches_before(end) - matches_before(from), "cut at {middle}");
        }
        stream.push(&haystack[from..from + STEP]);
    }
}
