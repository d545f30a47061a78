//! Copies a reader to a writer, and replaces the matches of a set on the way.
//!
//! Each read is split into pieces in the same way as a chunk that is pushed to a
//! [`Splitter`](crate::Splitter), so input that may still become a match stays pending in a
//! [`HoldBack`]. The text and the replacements are gathered in an [`Output`], which is flushed
//! before the next read.

use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, ErrorKind, Read, Write};

use crate::set::hold_back::HoldBack;
use crate::set::{FinderSet, Piece, expect_one_for_each};
use crate::symbol::Equivalence;

/// The size of the input buffer, and also of the output buffer. Two buffers of this size fit in the
/// L2 cache together, which larger ones might not. Smaller ones would need more reads and writes.
const BUFFER_BYTES: usize = 32 * 1024;

/// Calls `operation` until it returns anything but [`ErrorKind::Interrupted`].
fn retry_if_interrupted<R>(mut operation: impl FnMut() -> io::Result<R>) -> io::Result<R> {
    loop {
        match operation() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A writer with a buffer that gathers short pieces, because each write may be a system call.
struct Output<W> {
    /// The caller's writer.
    writer: W,
    /// The bytes that have not been passed to `writer` yet. There are fewer than [`BUFFER_BYTES`].
    gathered: Vec<u8>,
    /// Whether [`write`](Self::write) has received any bytes since the last flush.
    needs_flush: bool,
}

impl<W: Write> Output<W> {
    /// Wraps `writer`, and allocates the whole buffer.
    fn new(writer: W) -> Self {
        Self { writer, gathered: Vec::with_capacity(BUFFER_BYTES), needs_flush: false }
    }

    /// Appends `bytes` to the output. A piece that would fill the buffer on its own is not copied,
    /// but goes straight to the writer after the bytes that were gathered before it.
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

    /// Passes the gathered bytes to the writer, and empties the buffer.
    fn write_gathered(&mut self) -> io::Result<()> {
        self.writer.write_all(&self.gathered)?;
        self.gathered.clear();
        Ok(())
    }

    /// Writes the gathered bytes and flushes the writer. Does nothing if no bytes have arrived
    /// since the last flush, because even an empty flush may cost a system call or a block of a
    /// compressor's output.
    fn flush(&mut self) -> io::Result<()> {
        if !core::mem::take(&mut self.needs_flush) {
            return Ok(());
        }
        self.write_gathered()?;
        retry_if_interrupted(|| self.writer.flush())
    }
}

impl<E: Equivalence<u8>> FinderSet<'_, u8, E> {
    /// Works like [`replace`](Self::replace), but copies from a reader to a writer in O(m) memory.
    /// Returns the number of matches.
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// **To hide secrets, use [`MatchKind::Covering`](crate::MatchKind::Covering).** With the
    /// default kind, if an occurrence overlaps a match, the rest of that occurrence stays in the
    /// output. The page of `Covering` also says how to keep secrets out of logs.
    ///
    /// Before each read, the call writes all output that later input cannot change, and flushes the
    /// writer if anything was written. So a prompt appears at once, and neither the reader nor the
    /// writer needs a buffer of its own.
    ///
    /// **Flushing makes a compressor's output larger**, because each flush ends a block. With reads
    /// of 80 bytes, gzip's output for a log can be 3.8 times as large. The second example shows how
    /// to avoid that.
    ///
    /// # Errors
    ///
    /// Passes on every error of the reader or the writer except [`ErrorKind::Interrupted`]. Input
    /// that might have been the start of a match is then not written.
    ///
    /// **The call cannot be resumed**, not even after [`ErrorKind::WouldBlock`], because input that
    /// was read but not yet written is lost. If you need to resume, push each read to a
    /// [`Splitter`](crate::Splitter) instead.
    ///
    /// # Panics
    ///
    /// Panics unless `with` has one replacement for each needle.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["<", ">"]);
    /// let mut output = Vec::new();
    /// assert_eq!(set.replace_stream(&b"<a>"[..], &mut output, &["&lt;", "&gt;"])?, 2);
    /// assert_eq!(output, b"&lt;a&gt;");
    /// # std::io::Result::Ok(())
    /// ```
    ///
    /// To stop the flushes from reaching a compressor, wrap it in a writer that ignores them. Then
    /// flush or finish the compressor yourself at the end.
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
        let mut input = vec![0; BUFFER_BYTES];
        let mut output = Output::new(writer);
        let mut hold_back = HoldBack::default();
        let mut match_count = 0;
        loop {
            let chunk_len = retry_if_interrupted(|| reader.read(&mut input))?;
            // An empty read ends the input. That last, complete chunk releases all pending input.
            let is_partial = chunk_len > 0;
            for piece in self.pieces(&mut hold_back, &input[..chunk_len], is_partial) {
                let bytes = match piece {
                    Piece::Text(text) => text,
                    Piece::Match { needle, .. } => {
                        match_count += 1;
                        with[needle].as_ref()
                    }
                };
                output.write(bytes)?;
            }
            // The next read may block for a long time, and the output must not wait in a buffer.
            output.flush()?;
            if !is_partial {
                return Ok(match_count);
            }
        }
    }
}
