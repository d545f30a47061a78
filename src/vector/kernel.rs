//! Kernels, and the instruction sets that they are compiled for.
//!
//! A kernel is given an instruction set, and chooses one of three vector widths from it. All three
//! implement [`VectorOps`], so the same generic code can run at any of them.
//!
//! | lanes | `simd`: one register | `simd.line()`: for short haystacks | `simd.block()`: for long haystacks |
//! | --- | --- | --- | --- |
//! | words | 8 | 8 | 64 |
//! | NEON, simd128 | 16 | 16 | 64 |
//! | SSE2 | 16 | 64 | 64 |
//! | AVX2 | 32 | 64 | 64 |
//! | AVX-512 | 64 | 64 | 64 |
//!
//! A vector that is wider than a register is made of several, by [`Doubled`](super::doubled::Doubled).

use super::ops::VectorOps;

/// Code that is compiled once for each instruction set. Pass a kernel to [`run`](super::run) to call it.
///
/// The trait stands in for a closure, which cannot be generic over the instruction set. A kernel's
/// fields are its arguments other than the two slices. With at most two fields, all arguments are passed
/// in registers.
pub(crate) trait Kernel {
    /// The kernel's result.
    type Output;

    /// Does the kernel's work with the instructions of `simd`. An implementation must be
    /// `#[inline(always)]`.
    ///
    /// The two slices are passed on from [`run`](super::run) unchanged. A kernel may give them other
    /// meanings than their names suggest, or ignore them.
    fn run<I: InstructionSet>(self, simd: I, haystack: &[u8], needle: &[u8]) -> Self::Output;
}

/// A family of vector instructions. A value of the type proves that the processor has the instructions.
///
/// The type's own [`VectorOps`] work on one register.
pub(crate) trait InstructionSet: VectorOps {
    /// The operations on a block: [`LANES`](super::LANES) lanes, whose mask has a
    /// [`SPACING`](VectorOps::SPACING) of 1. Kernels use this width for long haystacks.
    type Block: VectorOps;

    /// The operations at the width that kernels use for a short haystack, such as a line of text.
    ///
    /// This is either one register (`Self`) or a whole block (`Self::Block`), whichever is faster. A
    /// haystack that fits in one `Line` vector is loaded once and tested with no loop. So a block saves
    /// branches for haystacks of up to 64 bytes, but spends instructions on all 64 lanes, however few of
    /// them the haystack fills. The x86 instruction sets use a block, and the others use one register.
    type Line: VectorOps;

    /// Whether [`VectorOps::look_up`] takes only a few instructions. If not, it looks up each lane
    /// separately, and callers should avoid it.
    const LOOKS_UP: bool = true;

    /// Returns the operations for long haystacks.
    fn block(self) -> Self::Block;

    /// Returns the operations for short haystacks.
    fn line(self) -> Self::Line;

    /// Returns a vector that contains the bytes from index `at` on, as many as fill it or as the slice has.
    ///
    /// This is a cheaper [`VectorOps::load_clipped`], for a caller that asks only whether some lane passes
    /// a test. Near the end of the slice the load may move back, so a byte may be in a different lane than
    /// usual, and the remaining lanes hold anything. Slices of equal length get the same arrangement, so
    /// their vectors can be combined lane by lane.
    ///
    /// The caller must pass a slice of at least 16 bytes. If a register has more than 16 lanes, the
    /// instruction set must either have [masked loads](VectorOps::MASKS_LOADS) or override this method.
    #[inline(always)]
    fn load_covering(self, bytes: &[u8], at: usize) -> Self::Vector {
        if Self::MASKS_LOADS {
            return self.load_clipped(bytes, at);
        }
        self.load(bytes, at.min(bytes.len() - Self::BYTES))
    }

    /// Writes `vector` to `bytes`, from index `at` on. Panics unless the whole vector fits.
    fn store(self, vector: Self::Vector, bytes: &mut [u8], at: usize);
}
