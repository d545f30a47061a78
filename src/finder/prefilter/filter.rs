//! The q-gram filter, which skips most of the haystack if a needle of primitives is long.
//!
//! A *q-gram* is a string of q bytes, and it is *absent* if the needle does not contain it. A
//! window that contains an absent q-gram cannot match. So the filter hashes the needle's q-grams
//! into a [`Table`], and looks up only a *sample*: one q-gram, as late in the window as the table
//! allows. If the sample is absent, that rules out all the windows that contain it, and the next
//! sample is a *stride* later.
//!
//! A sample that is present is a *hit*. The filter then *looks back* through the window, q bytes at
//! a time, for a q-gram that is absent. Here q is 2, and the needle is `needle`:
//!
//! ```text
//! haystack    t h e _ v e r y _ f i n e _ n e e d l e
//! window 0    . . . . v e                               `ve` is absent, so go on by a stride of 5
//! window 5              . . . . f i                     `fi` is absent
//! window 10                       . . e _ n e           `ne` is a hit, but `e_` is absent
//! window 13                             _ n e e d l     `dl` and `ee` are present, but not `_n`
//! window 14                               n e e d l e   all are present, so this is a candidate
//! ```
//!
//! # A table for each turn
//!
//! A finder holds no table, and a search does not allocate. So the filter works in *turns*, and
//! fills a table on the stack in each. Like a [batch](super::batch), a turn puts its candidates
//! into the queue, and ends some way past the first of them.
//!
//! A table of only the needle's first g q-grams works too: the sample is then the window's g-th
//! q-gram, and the stride is g. So n symbols cost g insertions and n / g lookups. The table
//! therefore starts small, and doubles while the turn goes on and enough of the haystack is left.
//!
//! # Giving way to the batches
//!
//! Where most q-grams are present, the filter is slower than a batch, and looking back could take
//! quadratic time. So the filter keeps a *credit*, from which it pays for each new table, lookup
//! and candidate. Each byte that it passes earns what a batch would have spent on that byte. A turn
//! also ends when the credit is used up. Batches then take over, and earn a small share of their
//! own time, until that pays for another turn.
//!
//! No byte earns more than a constant, and a table doubles only after a proportional number of
//! samples. So the filter's work is linear, whatever the hash does.
//!
//! The unit of every cost in this file is the time that one probe of a batch takes for one byte,
//! with wide vectors. [`probes`](super::probes) counts its debt in the same unit.
//!
//! # Periodic needles
//!
//! A haystack that nearly has the needle's own period defeats both the table and the probes. But
//! the period itself then tells which q-grams are absent. [`periodic`] has those tests, and the
//! filter tries them before each turn or batch.

use core::marker::PhantomData;
use core::ops::Range;

use super::batch::Queue;
use super::bytes::{AnyCase, AnyWidth, Form, MAX_QUICK_WINDOWS, ignores_case};
use super::probes::Probes;
use super::{Wanted, periodic};
use crate::finder::input::Input;
use crate::instrument;
use crate::symbol::{CASE_BIT, Direction, Exact, MIXERS, agreement};
use crate::vector::{self, U64_BYTES, u64_at};

/// The number of bytes in the longest q-gram. Text of two letters needs that many to make a q-gram
/// rare.
const MAX_Q: usize = 2 * U64_BYTES;

/// The logarithm of the number of slots in a table. 1,024 slots take 8 kB, and with as many q-grams
/// in them, about one absent sample in a hundred is a hit. Firmware has less stack to spare.
const SLOT_BITS: u32 = if cfg!(target_os = "none") { 7 } else { 10 };

/// The number of q-grams with which a table starts, apart from those of [`MAX_Q`] more bytes.
const FIRST_GRAMS: usize = 64;

/// A table with this many q-grams stops doubling, since too many absent samples would be hits.
const MAX_GRAMS: usize = 2 << SLOT_BITS;

/// A table may double once it has served a sample for every this many of its q-grams. So filling it
/// never costs more than a few times what the samples have cost, wherever the caller stops.
const GRAMS_PER_SAMPLE: usize = 4;

/// From this length on, a stride is rounded down to a multiple of [`MAX_Q`], and samples are
/// aligned, so that none straddles two cache lines. That is worth a sixth in the row "long needles
/// in 1 MB". A shorter stride would lose too much in the rounding.
const MIN_ALIGNED_STRIDE: usize = 6 * MAX_Q;

/// The longest stride. With this limit a few strides cannot overflow, even with 32 bits.
const MAX_STRIDE: usize = (1 << 18) + MAX_Q;

/// The number of samples in one round of their loop. With one, a sample takes up to 1.6 times as
/// long, depending on how the loop's code is aligned. The row "long needles in 1 MB" set this.
const SAMPLES_PER_ROUND: usize = 4;

/// The number of samples by which prefetching runs ahead. Prefetching is worth a tenth in the row
/// "long needles in 1 MB".
const PREFETCH_DISTANCE: usize = 24;

/// The cost of hashing a q-gram and looking it up.
const GRAM_COST: usize = 128;

/// The cost of a hit, or of a candidate. Each is a branch that the processor cannot predict.
const HIT_COST: usize = 16 * GRAM_COST;

/// The cost of clearing a table and inserting its first q-grams.
const TABLE_COST: usize = (96 + FIRST_GRAMS) * GRAM_COST;

/// The credit that a turn needs. It pays for the table, and for a few hits.
const TURN_CREDIT: isize = (TABLE_COST + 4 * HIT_COST) as isize;

/// The most credit that can be saved, and so about the most time that is wasted where a haystack
/// turns against the filter.
const MAX_CREDIT: isize = 32 * TURN_CREDIT;

/// Batches earn one part in this many of their time, which is the share that futile turns can take.
const BATCH_SHARE: usize = 64;

/// The filter takes a turn only if a batch would spend this much on as many bytes as the needle
/// has. With two probes that takes a needle of 112 bytes, and with five one of 32.
const MIN_WINDOW_COST: usize = 224;

/// The filter takes a turn only if batches would spend this much on the rest of the haystack. With
/// two probes that takes 57 kB.
const MIN_REST_COST: usize = 4 * TURN_CREDIT as usize;

/// A match in this many first bytes is near: scanning to it takes no longer than filling a table.
/// So no turn starts between the quick scan's limit and here. A turn may start before that limit,
/// since a quick scan that gives up early has poor probes, and then a table is the cheaper way.
const NEAR_BYTES: usize = 16 * 1024;

/// The most bytes that one batch scans where the haystack [`resembles`] the needle, so that the
/// filter notices when that changes.
const MAX_RESEMBLING_BATCH: usize = 256 * 1024;

/// What the filter remembers between its turns.
#[derive(Clone)]
pub(crate) struct Filter {
    /// The credit, which the last step of a turn may overdraw.
    credit: isize,
    /// What a batch spends on each byte with the latest probes. This is never 0.
    scan_cost: usize,
    /// Whether the needle [is uniform](periodic::is_uniform).
    is_uniform: bool,
    /// The first window at which the next search for breaks may start. An earlier start would read
    /// the bytes of the last search again, which for a long needle would not be linear. It is
    /// `usize::MAX` once the needle is known to have no short period.
    breaks_start: usize,
}

impl Filter {
    #[inline]
    pub(crate) fn new<'h, I: Input<'h>>(input: &I, probes: &Probes) -> Self {
        Self {
            credit: TURN_CREDIT,
            scan_cost: probes.cost_per_byte(),
            is_uniform: const { I::MAY_HAVE_BYTES } && periodic::is_uniform(input),
            breaks_start: 0,
        }
    }

    /// Turns to another haystack. The credit stays, since the chunks of a stream tend to be alike.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.breaks_start = 0;
    }

    /// Passes over windows that the needle's period rules out, from window `from` on, and returns
    /// the window at which the search should go on. The result may lie past the last window.
    #[inline]
    pub(super) fn skip_by_period<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        mut from: usize,
        probes: &Probes,
    ) -> usize {
        if self.is_uniform {
            from = periodic::skip_other_symbols::<D, I>(input, from);
        }
        if probes.keep_failing() && (self.breaks_start..input.windows()).contains(&from) {
            match periodic::skip_breaks::<D, I>(input, from) {
                Some(window) => (from, self.breaks_start) = (window, window + input.needle().len()),
                None => self.breaks_start = usize::MAX,
            }
        }
        from
    }

    /// Returns 0 if the filter should take a turn at window `from`. Otherwise a batch should run,
    /// and the result is the most bytes that it may scan before this is asked again.
    ///
    /// The caller must pass a window that fits in the haystack.
    #[inline]
    pub(super) fn bytes_until_turn<'h, D: Direction, I: Input<'h>>(
        &self,
        input: &I,
        from: usize,
        probes: &Probes,
    ) -> usize {
        let Some((haystack, needle)) = input.bytes() else { return usize::MAX };
        let width = size_of::<I::NeedleSymbol>();
        let searched = from * width;
        let rest = D::rest(haystack, searched);
        if self.cost_of_scanning(needle.len()) < MIN_WINDOW_COST
            || needle.len() < 2 * choose_q(needle, width)
            || self.cost_of_scanning(rest.len() - needle.len()) < MIN_REST_COST
        {
            usize::MAX
        } else if self.credit < TURN_CREDIT {
            let missing = TURN_CREDIT.abs_diff(self.credit);
            missing.div_ceil(self.scan_cost).saturating_mul(BATCH_SHARE)
        } else if (MAX_QUICK_WINDOWS..NEAR_BYTES).contains(&searched) {
            NEAR_BYTES - searched
        } else if !probes.keep_failing() && resembles::<D>(rest, needle) {
            // The resemblance counts only while the probes work. If they keep failing, even a table
            // that often hits may beat the batches.
            MAX_RESEMBLING_BATCH
        } else {
            0
        }
    }

    /// Records a batch that has scanned `bytes` with these `probes`.
    #[inline]
    pub(super) fn note_batch(&mut self, bytes: usize, probes: &Probes) {
        self.scan_cost = probes.cost_per_byte();
        self.earn(self.cost_of_scanning(bytes.div_ceil(BATCH_SHARE)));
    }

    /// Takes a turn from window `from` on, and replaces the entries of `queue` with the candidates
    /// that it finds.
    ///
    /// The caller must pass a window at which [the turn is due](Self::bytes_until_turn).
    #[inline]
    pub(super) fn take_turn<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        from: usize,
        wanted: Wanted,
        queue: &mut Queue,
    ) {
        let Some(bytes) = input.bytes() else { return };
        let width = size_of::<I::NeedleSymbol>();
        if const { ignores_case::<I>() } {
            self.take_turn_on_bytes::<D, AnyCase>(bytes, width, from * width, wanted, queue);
        } else {
            self.take_turn_on_bytes::<D, AnyWidth>(bytes, width, from * width, wanted, queue);
        }
        debug_assert!(queue.end() > from, "each turn must move the search forward");
    }

    /// Does the work of [`take_turn`](Self::take_turn) for symbols of `width` bytes. From here on,
    /// a window is numbered by the bytes before it, and so is a multiple of `width`.
    #[inline(never)] // Only a turn should have a table on the stack.
    fn take_turn_on_bytes<D: Direction, F: Form>(
        &mut self,
        (haystack, needle): (&[u8], &[u8]),
        width: usize,
        mut window: usize,
        wanted: Wanted,
        queue: &mut Queue,
    ) {
        let mut slots = [EMPTY_SLOT; _];
        let mut table = Table::<D, F>::new(&mut slots, needle, width);
        self.spend(TABLE_COST);
        queue.clear();

        // The turn ends at `end`, and the table may double at `next_doubling`.
        let mut end = haystack.len() - needle.len() + 1;
        let mut next_doubling = window.saturating_add(table.bytes_before_doubling());
        while window < end && self.credit >= 0 {
            let from = window;
            let samples = table.sample(haystack, window..end.min(next_doubling));
            self.spend(samples.misses.saturating_mul(GRAM_COST));
            window = samples.next_window;

            if let Some(hit) = samples.hit {
                let (present, absent) = table.look_back(haystack, window, hit);
                self.spend(HIT_COST + present * GRAM_COST);
                if let Some(absent) = absent {
                    window = absent + width;
                } else {
                    let had_candidates = !queue.is_empty();
                    window = self.queue_candidates(&table, haystack, window..end, queue);
                    if queue.is_full_at(window / width) {
                        end = window;
                    } else if !had_candidates && !queue.is_empty() {
                        end = end.min(window.saturating_add(table.bytes_after_candidate(wanted)));
                    }
                }
            }
            self.earn(self.cost_of_scanning(window - from));

            if (next_doubling..end).contains(&window) {
                next_doubling = usize::MAX;
                if table.doubling_pays(end - window) {
                    table.double();
                    next_doubling = window.saturating_add(table.bytes_before_doubling());
                }
            }
        }
        // Passing over the needle's repetitions has compared up to this many bytes.
        self.spend(table.covered);
        queue.rule_out_before(window / width);
    }

    /// Queues those of the first few `windows` that start with the hash of the needle's first
    /// q-gram, and returns the first window that it has not tested.
    ///
    /// Looking back has found nothing absent in the first of the windows. It tests only every q-th
    /// q-gram, so the match that it has met may start at any of the next [`MAX_Q`] bytes.
    #[inline(always)] // This is a step of a turn.
    fn queue_candidates<D: Direction, F: Form>(
        &mut self,
        table: &Table<D, F>,
        haystack: &[u8],
        windows: Range<usize>,
        queue: &mut Queue,
    ) -> usize {
        let first_gram = table.hash_at(table.needle, 0);
        let mut window = windows.start;
        while window < windows.end.min(windows.start + MAX_Q) {
            self.spend(GRAM_COST);
            if table.hash_at(haystack, window) == first_gram {
                if queue.is_full_at(window / table.width) {
                    break;
                }
                self.spend(HIT_COST);
                queue.push(window / table.width);
            }
            window += table.width;
        }
        window
    }

    /// Returns what batches would spend on this many `bytes`.
    #[inline]
    fn cost_of_scanning(&self, bytes: usize) -> usize {
        bytes.saturating_mul(self.scan_cost)
    }

    #[inline]
    fn earn(&mut self, amount: usize) {
        self.credit = self.credit.saturating_add_unsigned(amount).min(MAX_CREDIT);
    }

    #[inline]
    fn spend(&mut self, amount: usize) {
        self.credit = self.credit.saturating_sub_unsigned(amount);
    }
}

/// Returns the number of bytes in a q-gram, for a `needle` whose symbols have `width` bytes.
///
/// A shorter q-gram makes a longer stride. For single bytes, this is the least length at which the
/// needle has only about one in a hundred of the q-grams that two letters can make.
#[inline]
fn choose_q(needle: &[u8], width: usize) -> usize {
    if width == 1 { (needle.len().ilog2() as usize + 7).clamp(U64_BYTES, MAX_Q) } else { MAX_Q }
}

/// Returns whether `rest` starts with several pieces that all occur in the needle's first bytes.
/// The haystack then repeats what the needle repeats, and a table would be wasted. Without this
/// test, cases of the row "periodic, flawed needle" lose up to a quarter.
#[inline(never)] // The comparisons would crowd the code that starts a batch.
fn resembles<D: Direction>(rest: &[u8], needle: &[u8]) -> bool {
    const LEN: usize = 8 * MAX_Q;
    let front = D::span(needle, 0, needle.len().min(2 * MAX_Q));
    let is_in_front = |piece| front.windows(MAX_Q).any(|part| part == piece);
    rest.len() >= LEN && D::span(rest, 0, LEN).chunks_exact(MAX_Q).all(is_in_front)
}

/// The slots of a [`Table`]. Each has a 0 for every bit that is set in any of its hashes.
type Slots = [u64; 1 << SLOT_BITS];

const EMPTY_SLOT: u64 = u64::MAX;

/// The needle's first q-grams, as a set that may have false members but misses none.
///
/// The set uses superimposed coding. The high bits of a q-gram's hash choose a slot, and the slot
/// records which bits are set in any of its hashes. A q-gram counts as present if its hash has no
/// other bit. That tests some thirty bits with the one load that a bitmap needs for one.
///
/// A q-gram is numbered as a window is, by the bytes before it in the [direction](Direction) of
/// reading. Only the q-grams that start where a symbol starts are inserted or looked up.
///
/// The small methods are `#[inline(always)]`, since they are steps of a turn's loops.
struct Table<'a, D, F> {
    slots: &'a mut Slots,
    needle: &'a [u8],
    /// The number of bytes in a symbol.
    width: usize,
    /// The number of bytes in a q-gram.
    q: usize,
    /// The number of q-grams that were inserted.
    grams: usize,
    /// Every q-gram that starts in this many first bytes of the needle is present.
    covered: usize,
    /// The number of bytes from one sample to the next, which is at most `covered`.
    stride: usize,
    form: PhantomData<(D, F)>,
}

/// What [`Table::sample`] has found.
struct Samples {
    /// The number of samples that were absent.
    misses: usize,
    /// The first window that those have not ruled out.
    next_window: usize,
    /// The sample of that window, if it was looked up and is present.
    hit: Option<usize>,
}

impl<'a, D: Direction, F: Form> Table<'a, D, F> {
    /// Makes a table of about [`FIRST_GRAMS`] q-grams.
    ///
    /// The caller must pass empty `slots`, and a needle that is as long as two q-grams, so that a
    /// stride is longer than a q-gram.
    #[inline(always)]
    fn new(slots: &'a mut Slots, needle: &'a [u8], width: usize) -> Self {
        let q = choose_q(needle, width);
        let mut table =
            Self { slots, needle, width, q, grams: 0, covered: 0, stride: 0, form: PhantomData };
        table.double();
        table
    }

    /// Returns the number of bytes of the needle in which q-grams start that are not yet covered.
    #[inline(always)]
    fn uncovered(&self) -> usize {
        self.needle.len() - self.q + self.width - self.covered
    }

    /// Returns whether the table should double, with this many `bytes_left` to search. Twice the
    /// stride saves half of their samples, and takes up to an insertion for each covered symbol.
    #[inline(always)]
    fn doubling_pays(&self, bytes_left: usize) -> bool {
        self.uncovered() > 0
            && self.grams < MAX_GRAMS
            && bytes_left / self.stride / 2 >= self.covered / self.width
    }

    /// Returns the number of bytes to search with this table before it may double.
    #[inline(always)]
    fn bytes_before_doubling(&self) -> usize {
        self.grams.div_ceil(GRAMS_PER_SAMPLE).saturating_mul(self.stride)
    }

    /// Returns the number of bytes that a turn should search past its first candidate. Going on
    /// spares an iterator the filling of another table, but is wasted if the caller stops. So the
    /// distance costs a few times what this table has cost.
    #[inline(always)]
    fn bytes_after_candidate(&self, wanted: Wanted) -> usize {
        match wanted {
            Wanted::First => 0,
            Wanted::Disjoint | Wanted::Overlapping => (4 * self.grams).saturating_mul(self.stride),
        }
    }

    /// Inserts the needle's next q-grams, about as many as the table has, and lengthens the stride.
    /// An empty table gets its first q-grams.
    ///
    /// The caller must guarantee that some q-gram is [uncovered](Self::uncovered).
    #[inline(never)] // The loop should have all the registers.
    fn double(&mut self) {
        let (q, width) = (self.q, self.width);
        // This assertion lets the compiler remove the bounds checks from the loop.
        assert!(q >= U64_BYTES && q >= width);
        // Adding `MAX_Q` keeps the stride from being a power of two, at which all samples would
        // compete for a few sets of the cache.
        let len = self.uncovered().min(self.grams.max(FIRST_GRAMS) * width + MAX_Q);
        let mut rest = D::span(self.needle, self.covered, len - width + q);
        while let Some(gram) = rest.get(..q) {
            let hash = hash::<F>(gram);
            self.slots[slot_of(hash)] &= !hash;
            rest = &rest[width..];
        }
        self.grams += len / width;
        self.covered += len;
        self.covered += self.repeated_bytes();
        self.stride = self.covered.min(MAX_STRIDE);
        if self.stride >= MIN_ALIGNED_STRIDE {
            self.stride -= self.stride % MAX_Q;
        }
    }

    /// Returns the number of bytes after the covered ones whose q-grams repeat the last few, as
    /// they do in padding. Those are present with no insertion, so the stride grows at little cost.
    /// Without this, a case of the row "a long run, in shorter runs" takes forty times as long.
    #[inline(always)]
    fn repeated_bytes(&self) -> usize {
        let Self { needle, width, q, covered, .. } = *self;
        if self.uncovered() == 0 || !self.contains(D::span(needle, covered, q)) {
            return 0;
        }
        let next = self.hash_at(needle, covered);
        let mut periods = (1..MAX_Q).map(|symbols| symbols * width);
        let Some(period) = periods.find(|period| self.hash_at(needle, covered - period) == next)
        else {
            return 0;
        };
        let ahead = D::rest(needle, covered);
        let behind = D::span(needle, covered - period, ahead.len());
        let agreed = agreement::<D, u8, _>(&Exact, ahead, behind);
        // A q-gram repeats only if all of its bytes do.
        (agreed + width).saturating_sub(q) / width * width
    }

    /// Looks up a sample at every stride, until one is a hit or all `windows` are ruled out.
    ///
    /// The caller must pass at least one window, and only windows that fit in the haystack.
    #[inline(never)] // The loop should have all the registers.
    fn sample(&self, haystack: &[u8], windows: Range<usize>) -> Samples {
        let Self { width, q, stride, .. } = *self;
        // This assertion lets the compiler remove the bounds checks from the loops.
        assert!(U64_BYTES <= q && q <= stride && stride <= MAX_STRIDE);
        // A sample rules out the window that it starts, and those up to `reach` bytes earlier.
        let reach = stride - width;
        let mut first = windows.start + reach;
        if stride >= MIN_ALIGNED_STRIDE && windows.start >= MAX_Q {
            first -= D::past_alignment(haystack, first, MAX_Q) & !(width - 1);
        }
        let last = windows.end - 1 + reach;

        // The text is cut into strides, each of which ends with its sample.
        let text = D::span(haystack, first + q - stride, last - first + stride);
        let ahead = PREFETCH_DISTANCE * stride;
        let is_miss = |one_stride: &[u8]| {
            let gram = D::rest(one_stride, stride - q);
            vector::prefetch(gram, if D::BACKWARD { ahead.wrapping_neg() } else { ahead });
            !self.contains(gram)
        };
        let are_misses = |round: &[u8]| {
            (0..SAMPLES_PER_ROUND).all(|place| is_miss(D::span(round, place * stride, stride)))
        };
        let rounds = count_chunks_while(text, SAMPLES_PER_ROUND * stride, D::BACKWARD, are_misses);
        let mut misses = rounds * SAMPLES_PER_ROUND;
        misses += count_chunks_while(D::rest(text, misses * stride), stride, D::BACKWARD, is_miss);

        let next_sample = first + misses * stride;
        Samples {
            misses,
            next_window: windows.start.max(next_sample - reach),
            hit: (next_sample <= last).then_some(next_sample),
        }
    }

    /// Looks back from `hit` towards the start of its `window`. Returns the number of q-grams that
    /// were present, and then the one that was absent, if any.
    #[inline(always)]
    fn look_back(&self, haystack: &[u8], window: usize, hit: usize) -> (usize, Option<usize>) {
        let text = D::span(haystack, window, hit - window);
        let present = count_chunks_while(text, self.q, !D::BACKWARD, |gram| self.contains(gram));
        let distance = (present + 1) * self.q;
        (present, (distance <= text.len()).then(|| hit - distance))
    }

    #[inline(always)]
    fn contains(&self, gram: &[u8]) -> bool {
        let hash = hash::<F>(gram);
        self.slots[slot_of(hash)] & hash == 0
    }

    /// Returns the hash of the q-gram that follows the first `steps` of `bytes`.
    #[inline(always)]
    fn hash_at(&self, bytes: &[u8], steps: usize) -> u64 {
        hash::<F>(D::span(bytes, steps, self.q))
    }
}

/// Returns the hash of a q-gram, which is read as two `u64`s that may overlap.
///
/// If case is ignored, so is the case bit of every byte. That makes more q-grams alike than it has
/// to, which only skips less.
#[inline(always)] // This is the body of each loop.
fn hash<F: Form>(gram: &[u8]) -> u64 {
    instrument::work(gram.len());
    let case_bits = if F::IGNORES_CASE { u64::from_ne_bytes([CASE_BIT; U64_BYTES]) } else { 0 };
    let low = u64_at(gram, 0) | case_bits;
    let high = u64_at(gram, gram.len() - U64_BYTES) | case_bits;
    // Without the 1, a q-gram of zeros would have no bits, and so would always be present.
    low.wrapping_add(high << 3).wrapping_add(1).wrapping_mul(MIXERS[0])
}

#[inline(always)] // This is one instruction.
fn slot_of(hash: u64) -> usize {
    (hash >> (u64::BITS - SLOT_BITS)) as usize
}

/// Cuts `text` into chunks of `len` bytes, from its start or else `from_end`, and returns how many
/// of them pass `test` before the first that fails.
#[inline(always)] // The end is a constant.
fn count_chunks_while(
    mut text: &[u8],
    len: usize,
    from_end: bool,
    test: impl Fn(&[u8]) -> bool,
) -> usize {
    // `chunks_exact` would start with a division, which each hit would pay for several times.
    let mut count = 0;
    while let Some(rest_len) = text.len().checked_sub(len) {
        let (chunk, rest) =
            if from_end { (&text[rest_len..], &text[..rest_len]) } else { text.split_at(len) };
        if !test(chunk) {
            break;
        }
        (text, count) = (rest, count + 1);
    }
    count
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use super::*;
    use crate::instrument::work_of;
    use crate::vector::on_each_instruction_set;
    use crate::{find_iter, rfind_iter};

    /// Returns a q-gram for each `number`. They all differ, but have the same hash.
    fn colliding(number: u64) -> [u8; MAX_Q] {
        let low = 0x0123_4567_89ab_cdef_u64.wrapping_sub(number << 3);
        (u128::from(number) << u64::BITS | u128::from(low)).to_le_bytes()
    }

    /// The needle and the haystack consist of q-grams that collide. So every sample is a hit,
    /// looking back finds nothing, and every window seems to start as the needle does.
    #[test]
    fn colliding_q_grams_take_linear_work() {
        let hash_of = |number| hash::<AnyWidth>(&colliding(number));
        assert!((1..100).all(|number| hash_of(number) == hash_of(0)));
        let spread = |number: u64| colliding(number.wrapping_mul(MIXERS[1]));
        for (n, m) in [(20_000, 10), (20_000, 1000), (100_000, 10_000)] {
            let haystack = Vec::from_iter((0..n as u64).map(spread));
            let (start, bytes) = (n / 2, haystack.as_flattened());
            let (needle, needle_bytes) =
                (&haystack[start..][..m], &bytes[start * MAX_Q..][..m * MAX_Q]);
            let check = |(is_right, work): (bool, usize)| {
                assert!(is_right && (n..8 * bytes.len()).contains(&work), "{work} for {n} and {m}");
            };
            on_each_instruction_set(&|| {
                // As symbols of 16 bytes, these are the only q-grams that the filter sees.
                check(work_of(|| find_iter(&haystack, needle).eq([start])));
                check(work_of(|| rfind_iter(&haystack, needle).eq([start])));
                check(work_of(|| find_iter(bytes, needle_bytes).eq([start * MAX_Q])));
                check(work_of(|| rfind_iter(bytes, needle_bytes).eq([start * MAX_Q])));
            });
        }
    }
}
