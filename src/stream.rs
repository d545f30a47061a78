//! Search over input that arrives in chunks.

use core::iter::FusedIterator;

use crate::borders::{Borders, Partial};
use crate::direction::Forward;
use crate::equivalence::{Equivalence, Exact};
use crate::opening;
use crate::prepared::Prepared;
use crate::scan::Probes;
use crate::search::Search;

/// Finds a needle in a stream of chunks. Made by [`Finder::into_stream`](crate::Finder::into_stream).
///
/// However the input is cut, the offsets are those of `find_iter` on the whole, and the whole
/// stream takes O(n + m) time. No symbol of a chunk is kept, and pushing allocates nothing.
///
/// ```
/// let mut stream = eqfind::Finder::new("STOP").into_stream();
/// assert_eq!(stream.push(b"go S").count(), 0);
/// assert_eq!(stream.pending(), 1); // "go " is safe to pass on
/// assert!(stream.push(b"TOP, STOP").eq([3, 9]));
/// assert_eq!((stream.position(), stream.pending()), (13, 0));
/// ```
#[derive(Debug)]
pub struct StreamFinder<'n, T, E = Exact> {
    prepared: Prepared<'n, T, E>,
    borders: Borders,
    progress: Progress,
}

#[derive(Clone, Debug, Default)]
struct Progress {
    /// `None` before the first push.
    position: Option<u64>,
    pending: usize,
    /// What the scan has found out in earlier chunks.
    learned: Option<Probes>,
}

impl<'n, T, E: Equivalence<T>> StreamFinder<'n, T, E> {
    pub(crate) fn new(prepared: Prepared<'n, T, E>) -> Self {
        let borders = Borders::new(prepared.needle.symbols(), &prepared.relation);
        Self { prepared, borders, progress: Progress::default() }
    }

    /// Takes the next chunk, and yields the start of each match that ends in it, counted from the
    /// stream's beginning. Amortized O(1) per symbol.
    ///
    /// The chunk is consumed even if the iterator is dropped early. The empty needle's match at 0
    /// is reported by the first push.
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new(&[7, 8]).into_stream();
    /// stream.push(&[7, 8, 7]);
    /// assert!(stream.push(&[8]).eq([2]));
    /// ```
    #[inline]
    pub fn push<'c>(&mut self, chunk: &'c [T]) -> StreamMatches<'c, '_, T, E> {
        let (base, started) = (self.position(), self.progress.position.is_some());
        let Self { prepared, borders, progress } = self;
        progress.position = Some(base.saturating_add(chunk.len() as u64));

        let query = prepared.query(chunk);
        let Partial { end, held } = borders.enter(query, core::mem::take(&mut progress.pending));
        let mut search = prepared.search(chunk, 0);
        let mut straddling = None;
        search.window = if query.needle.is_empty() {
            // The match at the chunk's start was reported as the end of the one before.
            Some(usize::from(started))
        } else if held == query.needle.len() {
            straddling = Some(base - (held - end) as u64);
            Some(end)
        } else {
            // A partial match that covers the whole chunk leaves nothing to search.
            progress.pending = held;
            end.checked_sub(held)
        };
        if progress.learned.is_some()
            && chunk.len() >= query.needle.len() + opening::reach::<T, E>(0)
        {
            search.start_engine::<Forward>(progress.learned.take());
        }
        StreamMatches { search, borders, progress, base, straddling }
    }
}

impl<T, E> StreamFinder<'_, T, E> {
    /// The exact hold-back: the length of the longest tail, after the last match, that is a proper
    /// prefix of the needle. No later match can include anything before that tail. O(1).
    #[must_use]
    pub fn pending(&self) -> usize {
        self.progress.pending
    }

    /// The number of symbols pushed so far. O(1).
    #[must_use]
    pub fn position(&self) -> u64 {
        self.progress.position.unwrap_or(0)
    }

    /// Forgets all input, to start a new stream with the same needle. O(1).
    pub fn reset(&mut self) {
        self.progress = Progress::default();
    }
}

impl<T, E: Clone> Clone for StreamFinder<'_, T, E> {
    fn clone(&self) -> Self {
        let Self { prepared, borders, progress } = self;
        Self { prepared: prepared.clone(), borders: borders.clone(), progress: progress.clone() }
    }
}

/// The starts of the matches that end in one chunk. Made by [`StreamFinder::push`].
///
/// Dropping it searches the rest of the chunk, in time linear in that rest.
#[derive(Debug)]
pub struct StreamMatches<'c, 's, T, E: Equivalence<T> = Exact> {
    search: Search<'c, 's, T, E>,
    borders: &'s Borders,
    progress: &'s mut Progress,
    /// The stream's position at the chunk's start.
    base: u64,
    /// A match that began in an earlier chunk.
    straddling: Option<u64>,
}

impl<T, E: Equivalence<T>> StreamMatches<'_, '_, T, E> {
    /// Records what the next chunk needs to know. No match starts at index `from` or later.
    #[inline(never)]
    fn leave_chunk(&mut self, from: usize) {
        self.progress.pending = self.borders.leave(self.search.query, from);
        if let Some(probes) = self.search.learned() {
            self.progress.learned = Some(probes.clone());
        }
    }
}

impl<T, E: Equivalence<T>> Iterator for StreamMatches<'_, '_, T, E> {
    type Item = u64;

    #[inline(always)]
    fn next(&mut self) -> Option<u64> {
        if self.straddling.is_some() {
            return self.straddling.take();
        }
        let from = self.search.window?;
        let Some(start) = self.search.next::<Forward>() else {
            self.leave_chunk(from);
            return None;
        };
        Some(self.base.saturating_add(start as u64))
    }

    // One loop keeps the window in a register. Without it, needles of 2 ran at 0.7 of a slice's speed.
    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(mut self, initial: B, mut combine: F) -> B {
        let mut folded = self.straddling.take().into_iter().fold(initial, &mut combine);
        let Some(mut from) = self.search.window else { return folded };
        let (base, len) = (self.base, self.search.query.needle.len());
        while let Some(start) = self.search.next::<Forward>() {
            from = start + len;
            folded = combine(folded, base.saturating_add(start as u64));
        }
        self.leave_chunk(from);
        folded
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let straddling = usize::from(self.straddling.is_some());
        let (least, most) = self.search.size_hint(self.search.query.needle.len());
        (least + straddling, most.map(|most| most + straddling))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for StreamMatches<'_, '_, T, E> {}

impl<T, E: Equivalence<T>> Drop for StreamMatches<'_, '_, T, E> {
    fn drop(&mut self) {
        // After a panic in the relation there is no window. A second panic here would abort.
        let (query, Some(from)) = (self.search.query, self.search.window) else { return };
        if query.needle.is_empty() || size_of::<T>() == 0 {
            // Every window matches, and there may be too many to visit.
            let rest = query.haystack.len().saturating_sub(from);
            self.progress.pending = rest.checked_rem(query.needle.len()).unwrap_or(0);
        } else {
            self.for_each(drop);
        }
    }
}
