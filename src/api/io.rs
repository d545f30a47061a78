//! Readers and writers.

use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read, Write};

use super::finder::Finder;
use crate::set::hold_back::HoldBack;
use crate::set::{FinderSet, Piece, expect_one_for_each};
use crate::stream::{Progress, StreamFinder};
use crate::symbol::Equivalence;

/// Input and output of this size fit in the second-level cache together.
const BUFFER_BYTES: usize = 32 * 1024;

fn retry<R>(mut operation: impl FnMut() -> io::Result<R>) -> io::Result<R> {
    loop {
        match operation() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Gathers short pieces for a writer, since each write may be a system call.
struct Output<W> {
    writer: W,
    gathered: Vec<u8>,
    /// Whether any bytes have come since the last flush.
    needs_flush: bool,
}

impl<W: Write> Output<W> {
    fn new(writer: W) -> Self {
        Self { writer, gathered: Vec::with_capacity(BUFFER_BYTES), needs_flush: false }
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.needs_flush |= !bytes.is_empty();
        if self.gathered.len() + bytes.len() >= BUFFER_BYTES {
            self.write_gathered()?;
        }
        if bytes.len() >= BUFFER_BYTES {
            return self.writer.write_all(bytes);
        }
        self.gathered.extend_from_slice(bytes);
        Ok(())
    }

    fn write_gathered(&mut self) -> io::Result<()> {
        self.writer.write_all(&self.gathered)?;
        self.gathered.clear();
        Ok(())
    }

    /// Passes all bytes on to their destination. If there are no new ones, the writer is left alone,
    /// because even an empty flush may cost a system call or a block of a compressor's output.
    fn flush(&mut self) -> io::Result<()> {
        if !core::mem::take(&mut self.needs_flush) {
            return Ok(());
        }
        self.write_gathered()?;
        retry(|| self.writer.flush())
    }
}

/// Moves bytes from `reader` to `buffer` until `first_end` finds the end of a match in a chunk.
fn read_through(
    needle: &[u8],
    reader: &mut (impl BufRead + ?Sized),
    buffer: &mut Vec<u8>,
    mut first_end: impl FnMut(&[u8]) -> Option<usize>,
) -> io::Result<usize> {
    if needle.is_empty() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the needle is empty"));
    }
    let before = buffer.len();
    loop {
        let chunk = match reader.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            chunk => chunk?,
        };
        let end = if chunk.is_empty() { Some(0) } else { first_end(chunk) };
        let taken = end.unwrap_or(chunk.len());
        buffer.extend_from_slice(&chunk[..taken]);
        reader.consume(taken);
        if end.is_some() {
            return Ok(buffer.len() - before);
        }
    }
}

impl<E: Equivalence<u8>> Finder<'_, u8, E> {
    /// As [`BufRead::read_until`], with the needle as the delimiter: appends to `buffer` up to the
    /// end of the first match or of the input, and gives the number of bytes. O(n + m).
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// It consumes nothing past the match, and does not search what `buffer` held before. Bound it
    /// with [`Read::take`].
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidInput`] for the empty needle, and each error of the reader but
    /// [`ErrorKind::Interrupted`]. `buffer` then has all that was consumed.
    ///
    /// **It cannot be resumed.** If an error or the end of a `take` falls inside a delimiter, the next
    /// call misses that delimiter. To try again, as after a timeout, use [`StreamFinder::read_until`].
    ///
    /// # Examples
    ///
    /// ```
    /// let (mut request, mut head) = (&b"GET /\r\n\r\nbody"[..], Vec::new());
    /// eqfind::Finder::new("\r\n\r\n").read_until(&mut request, &mut head)?;
    /// assert_eq!((&head[..], request), (&b"GET /\r\n\r\n"[..], &b"body"[..]));
    /// # std::io::Result::Ok(())
    /// ```
    pub fn read_until(
        &self,
        reader: &mut (impl BufRead + ?Sized),
        buffer: &mut Vec<u8>,
    ) -> io::Result<usize> {
        // Most delimiters are in the first chunk, and need no stream.
        let (len, mut stream): (usize, Option<Progress>) = (self.needle().len(), None);
        read_through(self.needle(), reader, buffer, |chunk| match &mut stream {
            Some(stream) => stream.take_first(&self.0, chunk),
            None => self.find(chunk).map(|start| start + len).or_else(|| {
                let tail = &chunk[chunk.len().saturating_sub(len - 1)..];
                stream.insert(Progress::of(&self.0)).take_first(&self.0, tail)
            }),
        })
    }
}

impl<E: Equivalence<u8>> StreamFinder<'_, u8, E> {
    /// As [`Finder::read_until`], but the stream remembers a partial match from call to call. So it
    /// may be called again after a timeout, [`ErrorKind::WouldBlock`] or the end of a `take`.
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// What it consumes counts as pushed. All calls together take O(n + m) time.
    ///
    /// # Errors
    ///
    /// As for [`Finder::read_until`].
    ///
    /// # Examples
    ///
    /// ```
    /// let (mut lines, mut line) = (eqfind::Finder::new("\r\n").into_stream(), Vec::new());
    /// lines.read_until(&mut &b"one\r"[..], &mut line)?;
    /// lines.read_until(&mut &b"\ntwo\r\n"[..], &mut line)?;
    /// assert_eq!(line, b"one\r\n");
    /// # std::io::Result::Ok(())
    /// ```
    pub fn read_until(
        &mut self,
        reader: &mut (impl BufRead + ?Sized),
        buffer: &mut Vec<u8>,
    ) -> io::Result<usize> {
        let Self { prepared, progress } = self;
        let first_end = |chunk: &[u8]| progress.take_first(prepared, chunk);
        read_through(prepared.needle(), reader, buffer, first_end)
    }
}

impl<E: Equivalence<u8>> FinderSet<'_, u8, E> {
    /// As [`replace`](Self::replace), from a reader to a writer and in O(m) memory. Gives the number
    /// of matches.
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// **To hide secrets, use [`MatchKind::Covering`](crate::MatchKind::Covering).** The default kind
    /// leaves the rest of an occurrence that overlaps a match. Also keep such a set out of logs, since
    /// [`Debug`] prints its needles.
    ///
    /// Before each read it writes all that is safe, and flushes the writer if it wrote anything. So a
    /// prompt shows at once, and neither end needs a buffer of its own.
    ///
    /// **Flushing makes a compressor's output larger**, because each flush ends a block. With reads of
    /// 80 bytes, gzip's output for a log can be 3.8 times as large. The second example shows the way
    /// round.
    ///
    /// # Errors
    ///
    /// Each error of the reader or the writer but [`ErrorKind::Interrupted`]. What might have been
    /// the start of a match is then not written.
    ///
    /// **It cannot be resumed**, not even after [`ErrorKind::WouldBlock`]: what was read and not yet
    /// written is lost. For that, push each read to a [`Splitter`](crate::Splitter).
    ///
    /// # Panics
    ///
    /// Unless `with` has one replacement for each needle.
    ///
    /// # Examples
    ///
    /// ```
    /// let (set, mut output) = (eqfind::FinderSet::new(["<", ">"]), Vec::new());
    /// assert_eq!(set.replace_stream(&b"<a>"[..], &mut output, &["&lt;", "&gt;"])?, 2);
    /// assert_eq!(output, b"&lt;a&gt;");
    /// # std::io::Result::Ok(())
    /// ```
    ///
    /// To keep the flushes from a compressor, wrap it in a writer that ignores them. Then flush or
    /// finish it yourself at the end.
    ///
    /// ```
    /// use std::io::{self, Write};
    ///
    /// struct NoFlush<W>(W);
    ///
    /// impl<W: Write> Write for NoFlush<W> {
    ///     fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
    ///         self.0.write(bytes)
    ///     }
    ///
    ///     fn flush(&mut self) -> io::Result<()> {
    ///         Ok(())
    ///     }
    /// }
    ///
    /// // Like a compressor, a `BufWriter` keeps its input until it is full or flushed.
    /// let mut compressor = io::BufWriter::new(Vec::new());
    /// let set = eqfind::FinderSet::new(["cat"]);
    /// set.replace_stream(&b"a cat"[..], NoFlush(&mut compressor), &["dog"])?;
    /// assert!(compressor.get_ref().is_empty());
    /// compressor.flush()?;
    /// assert_eq!(compressor.get_ref(), b"a dog");
    /// # io::Result::Ok(())
    /// ```
    #[track_caller]
    pub fn replace_stream(
        &self,
        mut reader: impl Read,
        writer: impl Write,
        with: &[impl AsRef<[u8]>],
    ) -> io::Result<u64> {
        expect_one_for_each(self.len(), with.len());
        let (mut input, mut output) = (vec![0; BUFFER_BYTES], Output::new(writer));
        let (mut hold_back, mut matches) = (HoldBack::default(), 0);
        loop {
            let len = retry(|| reader.read(&mut input))?;
            for piece in self.pieces(&mut hold_back, &input[..len], len > 0) {
                let bytes = match piece {
                    Piece::Text(text) => text,
                    Piece::Match { needle, .. } => {
                        matches += 1;
                        with[needle].as_ref()
                    }
                };
                output.write(bytes)?;
            }
            // The next read may block for long, and a buffered writer would sit on this meanwhile.
            output.flush()?;
            if len == 0 {
                return Ok(matches);
            }
        }
    }
}
