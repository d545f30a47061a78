//! Finds the first match in a complete text, and pays only for the text before that match.
//!
//! Most calls of `find` and `is_match` end within a line, and a cursor would take longer to start
//! than they take. So they go through up to three steps, each of which takes longer to start than
//! the one before, and is faster once it runs.
//!
//! | step | starts | candidates from |
//! | --- | --- | --- |
//! | [`try_first_starts`] | 20, if the set expects many matches | a table of the first two bytes |
//! | [`near_search`] | those of 256 bytes, after what a block filter skips | a [`NearScan`] |
//! | a cursor | all others | the quick scan, and then batches |
//!
//! The row "set, the first match is near" loses a third without the first step, and takes five
//! times as long with only a cursor.
//!
//! The first two steps verify each candidate on its own, as [`match_at`](crate::set::anchored)
//! does, and have no Z-box. They stay linear because they give up after a few candidates. A set of
//! [one needle](super::one_needle) takes none of the steps.

use super::one_needle::find_one_needle;
use super::{Cursor, end_of_starts};
use crate::finder::gaps::Haystack;
use crate::set::Match;
use crate::set::anchored::longest_at;
use crate::set::needle_set::NeedleSet;
use crate::set::prefilter::NearScan;
use crate::set::rule::take_first;
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Question};
use crate::symbol::COMPLETE;

/// The number of starts that [`try_first_starts`] tries. Testing that many takes about as long as
/// the near scan takes for its first block.
const FIRST_STARTS: usize = 20;

/// The near search gives up after this many candidates without a match. Each may have cost as much
/// as the longest needle.
const MAX_FAILURES: usize = 8;

/// How a step has ended.
pub(super) enum Outcome {
    /// The first start that has a match has this one.
    Found(Match),
    Nothing,
    /// No match starts before this index, and the next step must go on from there.
    GaveUp(usize),
}

/// Returns the first match of the set's rule that starts at `start` or later in a complete text.
/// `start` may be any number.
#[inline(always)] // It only picks a function.
pub(crate) fn find_at<S: NeedleSet>(set: &S, text: &S::Text, start: usize) -> Option<Match> {
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn from_first_starts<S: NeedleSet>(set: &S, text: &S::Text, from: usize) -> Option<Match> {
        match try_first_starts(set, text, from, Question::Longest) {
            Ok(found) => take_first(set, text, found),
            Err(from) => from_near_search(set, text, from),
        }
    }

    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn from_near_search<S: NeedleSet>(set: &S, text: &S::Text, from: usize) -> Option<Match> {
        match near_search(set, text, from, Question::Longest) {
            Outcome::Found(found) => take_first(set, text, found),
            Outcome::Nothing => None,
            Outcome::GaveUp(from) => find_by_cursor(set, text, from),
        }
    }

    let from = start.min(text.end());
    if expects_many_matches(set, text) {
        from_first_starts(set, text, from)
    } else if set.one_needle(text, from).is_some() {
        find_one_needle(set, text, from)
    } else {
        from_near_search(set, text, from)
    }
}

/// Returns whether any needle matches in a complete text. It takes the steps of [`find_at`], but
/// need not look for the longest match.
#[inline(always)] // It only picks a function.
pub(crate) fn is_match<S: NeedleSet>(set: &S, text: &S::Text) -> bool {
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn from_first_starts<S: NeedleSet>(set: &S, text: &S::Text) -> bool {
        match try_first_starts(set, text, 0, Question::Any) {
            Ok(_) => true,
            Err(from) => from_near_search(set, text, from),
        }
    }

    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn from_near_search<S: NeedleSet>(set: &S, text: &S::Text, from: usize) -> bool {
        match near_search(set, text, from, Question::Any) {
            Outcome::Found(_) => true,
            Outcome::Nothing => false,
            Outcome::GaveUp(from) => find_by_cursor(set, text, from).is_some(),
        }
    }

    if expects_many_matches(set, text) {
        from_first_starts(set, text)
    } else if set.one_needle(text, 0).is_some() {
        find_one_needle(set, text, 0).is_some()
    } else {
        from_near_search(set, text, 0)
    }
}

/// Returns whether a search should begin with [`try_first_starts`].
#[inline(always)] // It is a few tests.
fn expects_many_matches<S: NeedleSet>(set: &S, text: &S::Text) -> bool {
    set.prefilter_of_bytes(text).is_some_and(|(prefilter, _)| prefilter.expects_many_matches)
        && has_final_verdicts(set, text)
}

/// Returns whether the text has verdicts, and whether the match of a verdict needs no further test.
#[inline(always)] // For a slice it is a constant.
fn has_final_verdicts<S: NeedleSet>(set: &S, text: &S::Text) -> bool {
    set.bytes(text).is_some() && set.whole_words().is_none()
}

/// Tries the first few starts from `from` on, one at a time and with no vectors. Returns the answer
/// to `question` at the first that has a match, or else the first start that it has not decided.
///
/// The set must have [final verdicts](has_final_verdicts).
#[inline(always)] // Inlining makes the question a constant.
fn try_first_starts<S: NeedleSet>(
    set: &S,
    text: &S::Text,
    from: usize,
    question: Question,
) -> Result<Match, usize> {
    let (prefilter, bytes) = set.prefilter_of_bytes(text).ok_or(from)?;
    let stop = bytes.len().min(from + FIRST_STARTS + 1);
    let mut start = from;
    while start + 1 < stop {
        if prefilter.pairs.allows(bytes[start], bytes[start + 1]) {
            // Short needles often begin alike, so a shortcut would leave many starts undecided.
            let verdict = set.by_case(
                #[inline(always)]
                || set.trie().verify_by_nodes(FOLD_ASCII, bytes, start, question),
                #[inline(always)]
                || set.trie().verify_by_nodes(KEEP_CASE, bytes, start, question),
            );
            if let Some(needle) = verdict.longest() {
                return Ok(Match { needle, start, end: start + usize::from(verdict.len) });
            }
            if verdict.may_match {
                break;
            }
        }
        start += 1;
    }
    Err(start)
}

/// Looks for the first start from `from` on that has a match, as far as a near scan goes. Returns
/// the answer to `question` there.
///
/// Most searches end at their first candidate or have none, so this function goes only that far
/// itself.
#[inline(always)] // Inlining makes the question a constant.
pub(super) fn near_search<S: NeedleSet>(
    set: &S,
    text: &S::Text,
    from: usize,
    question: Question,
) -> Outcome {
    let Some((prefilter, bytes)) = set.prefilter_of_bytes(text) else {
        return Outcome::GaveUp(from);
    };
    let end = end_of_starts(set.trie(), text, COMPLETE);
    if from >= end {
        return Outcome::Nothing;
    }
    let mut scan = NearScan::new(prefilter, bytes, from * S::WIDTH..end * S::WIDTH);
    if scan.is_over() {
        return after_scan(set, text, &scan);
    }
    if let Some(start) = scan.peek().filter(|_| has_final_verdicts(set, text)) {
        let verdict = set.verify(bytes, start, question);
        if let Some(needle) = verdict.longest() {
            return Outcome::Found(Match { needle, start, end: start + usize::from(verdict.len) });
        }
        if !verdict.may_match {
            scan.pop();
        }
    }
    match search_on(set, text, scan) {
        // Taking the result apart and building it again lets the match above stay in registers.
        Outcome::Found(Match { needle, start, end }) => {
            Outcome::Found(Match { needle, start, end })
        }
        Outcome::Nothing => Outcome::Nothing,
        Outcome::GaveUp(place) => Outcome::GaveUp(place),
    }
}

/// Goes on with a near search, at the candidates that `scan` has left.
#[inline(never)] // A search that ends at its first candidate should not pay for setting up a loop.
fn search_on<S: NeedleSet>(set: &S, text: &S::Text, mut scan: NearScan) -> Outcome {
    let (prefilter, bytes) = set.prefilter_of_bytes(text).expect("the scan has come from it");
    let mut failures = 0;
    while let Some(position) = scan.next(prefilter, bytes) {
        let start = position / S::WIDTH;
        if let Some(found) = longest_at(set, text, start) {
            return Outcome::Found(found);
        }
        failures += 1;
        if failures == MAX_FAILURES {
            return Outcome::GaveUp(start + 1);
        }
    }
    after_scan(set, text, &scan)
}

/// Returns the outcome of a near search whose `scan` has ended without a match.
#[inline(always)] // This is one test.
fn after_scan<S: NeedleSet>(set: &S, text: &S::Text, scan: &NearScan) -> Outcome {
    let stop = scan.stop / S::WIDTH;
    let is_last = stop == end_of_starts(set.trie(), text, COMPLETE);
    if is_last { Outcome::Nothing } else { Outcome::GaveUp(stop) }
}

/// Returns the first match of the set's rule from index `from` on.
#[inline(never)] // The earlier steps should not pay for the cursor's room on the stack.
#[expect(clippy::field_reassign_with_default, reason = "`..default()` moves the large fields")]
fn find_by_cursor<S: NeedleSet>(set: &S, text: &S::Text, from: usize) -> Option<Match> {
    let mut cursor = Cursor::default();
    cursor.place = from;
    cursor.search(set, text, text.end(), COMPLETE, set.rule())
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use crate::FinderSet;
    use crate::instrument::work_of;
    use crate::vector::{self, on_each_instruction_set};

    #[test]
    fn a_find_that_ends_at_a_near_match_does_little_work() {
        let numbers = Vec::from_iter((0..2000).map(|number| format!("{number:05}")));
        let text = numbers.join(" ");
        on_each_instruction_set(&|| {
            for needles in [numbers.clone(), Vec::from_iter((0..200).map(|n| n.to_string()))] {
                let set = FinderSet::new(&needles);
                for start in (0..text.len() - 100).step_by(6) {
                    let (found, work) = work_of(|| set.find_at(text.as_bytes(), start));
                    assert_eq!(found.map(|found| found.start()), Some(start));
                    // Teddy tests one block at six probes after a filter, and nothing hashes it.
                    assert!((1..=7 * vector::LANES + 8).contains(&work), "{work} at {start}");
                }
            }
        });
    }
}
