//! A target with no level. Primitives are types like any other there, and no kernel runs.

use super::Kernel;

#[inline]
pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
    None
}

pub(crate) fn run<K: Kernel>(_: K, _: &[u8], _: &[u8]) -> K::Output {
    unreachable!("kernels read what `bytes` gives")
}
