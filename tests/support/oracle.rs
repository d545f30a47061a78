//! The definitions, written for clarity and not for speed.

/// The least shift at which `sequence` agrees with itself; 0 for the empty sequence.
pub fn period<T: PartialEq>(sequence: &[T]) -> usize {
    (1..=sequence.len())
        .find(|&shift| sequence[shift..] == sequence[..sequence.len() - shift])
        .unwrap_or(0)
}

/// The least period of a square centred on `cut`, clipped to the sequence.
pub fn local_period<T: PartialEq>(sequence: &[T], cut: usize) -> usize {
    let repeats = |period| {
        (cut.saturating_sub(period)..cut)
            .all(|i| sequence.get(i + period).is_none_or(|later| *later == sequence[i]))
    };
    (1..=sequence.len()).find(|&period| repeats(period)).expect("the length is always a period")
}

/// The leftmost critical point and the period.
pub fn factorization<T: PartialEq>(sequence: &[T]) -> (usize, usize) {
    let period = period(sequence);
    ((0..sequence.len()).find(|&cut| local_period(sequence, cut) == period).unwrap_or(0), period)
}

/// Whether `cut` is a critical cut below the period, or 0 in the empty sequence.
pub fn is_critical<T: PartialEq>(sequence: &[T], cut: usize) -> bool {
    let period = period(sequence);
    if sequence.is_empty() {
        cut == 0
    } else {
        cut < period && local_period(sequence, cut) == period
    }
}

/// The length of the longest suffix of `left` that is a prefix of `right`.
pub fn overlap<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    (1..=right.len()).rfind(|&len| left.ends_with(&right[..len])).unwrap_or(0)
}

/// The first place of the longest prefix of `needle` that `haystack` has.
pub fn longest_prefix<T: PartialEq>(haystack: &[T], needle: &[T]) -> std::ops::Range<usize> {
    let mut best = 0..0;
    for start in 0..haystack.len() {
        while needle.get(..=best.len()).is_some_and(|prefix| haystack[start..].starts_with(prefix))
        {
            best = start..start + best.len() + 1;
        }
    }
    best
}

/// The last place of the longest suffix of `needle` that `haystack` has.
pub fn longest_suffix<T: PartialEq + Clone>(
    haystack: &[T],
    needle: &[T],
) -> std::ops::Range<usize> {
    let reversed = |sequence: &[T]| Vec::from_iter(sequence.iter().rev().cloned());
    let mirrored = longest_prefix(&reversed(haystack), &reversed(needle));
    haystack.len() - mirrored.end..haystack.len() - mirrored.start
}

/// Whether `text` and `needle` are the same as far as both go.
///
/// This is the inner loop of most oracles. It uses indices, as `zip` costs two calls in the tests'
/// profile.
#[inline(always)]
pub fn agree<T>(text: &[T], needle: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    let (len, mut agreed) = (text.len().min(needle.len()), 0);
    while agreed < len && same(&text[agreed], &needle[agreed]) {
        agreed += 1;
    }
    agreed == len
}

/// The start of every match, overlapping ones too.
pub fn matches_by<T>(haystack: &[T], needle: &[T], same: impl Fn(&T, &T) -> bool) -> Vec<usize> {
    (0..(haystack.len() + 1).saturating_sub(needle.len()))
        .filter(|&start| agree(&haystack[start..], needle, &same))
        .collect()
}

/// As [`matches_by`], for letters. It compares whole slices, which is fast enough for long needles.
pub fn matches(haystack: &[u8], needle: &[u8]) -> Vec<usize> {
    let is_match = |&start: &usize| {
        // Most starts fail at their first letter, which spares them a call.
        needle.first().is_none_or(|first| haystack.get(start) == Some(first))
            && haystack[start..].starts_with(needle)
    };
    (0..=haystack.len()).filter(is_match).collect()
}

/// Keeps each match that does not overlap the one kept before it.
pub fn disjoint(starts: impl IntoIterator<Item = usize>, needle_len: usize) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for start in starts {
        if kept.last().is_none_or(|last| last.abs_diff(start) >= needle_len) {
            kept.push(start);
        }
    }
    kept
}

/// What a stream reports for one chunk.
pub struct Push {
    pub chunk: std::ops::Range<usize>,
    pub starts: Vec<u64>,
    pub pending: usize,
}

/// What a stream reports when `haystack`, with its non-overlapping `matches`, is cut at `ends`.
pub fn stream_by<T>(
    haystack: &[T],
    needle: &[T],
    matches: &[usize],
    ends: &[usize],
    same: impl Fn(&T, &T) -> bool,
) -> Vec<Push> {
    let (mut pushed, mut reported) = (0, 0);
    let push = |&end: &usize| {
        let complete = matches.partition_point(|start| start + needle.len() <= end);
        let tail =
            &haystack[matches[..complete].last().map_or(0, |start| start + needle.len())..end];
        let is_prefix = |&len: &usize| agree(&tail[tail.len() - len..], needle, &same);
        let pending = (0..needle.len().min(tail.len() + 1)).rfind(is_prefix).unwrap_or(0);
        let starts = matches[reported..complete].iter().map(|&start| start as u64).collect();
        let chunk = pushed..end;
        (pushed, reported) = (end, complete);
        Push { chunk, starts, pending }
    };
    ends.iter().map(push).collect()
}
