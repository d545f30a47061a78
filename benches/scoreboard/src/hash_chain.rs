//! A peer that skips, written after the idea of HashChain (Palmer, Faro and Scafiti, 2024).
//!
//! A table has an entry for each hash of a q-gram. For each q-gram of the needle, that entry has a
//! *link*: a bit that stands for the q-gram just before it. The search reads a window's last
//! q-gram, follows the links to the left, and moves the window past the first that is missing. It
//! is quadratic at worst.
//!
//! A q-gram is hashed with whole loads and one multiplication, so a long one costs about as much as
//! a short one.

use bytemuck::NoUninit;

const HASH_BITS: u32 = 12;

/// A needle, prepared for q-grams of `Q` bytes.
pub struct HashChain<'n, T, const Q: usize> {
    needle: &'n [T],
    links: [u32; 1 << HASH_BITS],
}

impl<'n, T: NoUninit + Eq, const Q: usize> HashChain<'n, T, Q> {
    /// The number of symbols in a q-gram.
    const SYMBOLS: usize = Q / size_of::<T>();

    /// Panics unless a q-gram is a whole number of symbols, and fits in the needle.
    #[inline(always)] // The table should be built in place.
    pub fn new(needle: &'n [T]) -> Self {
        assert!(Q.is_multiple_of(size_of::<T>()) && Self::SYMBOLS <= needle.len());
        let mut chain = Self { needle, links: [0; _] };
        for start in 0..=needle.len() - Self::SYMBOLS {
            // The first q-grams have none before them, and any bit marks them as present.
            let before = start.checked_sub(Self::SYMBOLS).unwrap_or(start);
            // SAFETY: `start` is at most the index of the needle's last q-gram, as is `before`.
            let (hash, link) = unsafe { (Self::hash(needle, start), Self::hash(needle, before)) };
            chain.links[hash] |= 1 << (link % 32);
        }
        chain
    }

    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        let last_gram = self.needle.len() - Self::SYMBOLS;
        let end = haystack.len().checked_sub(Self::SYMBOLS)?;
        let mut gram = last_gram;
        while gram <= end {
            // SAFETY: `gram` is at most `end`, and only falls in this turn of the loop.
            let hash_at = |gram| unsafe { Self::hash(haystack, gram) };
            let mut links = self.links[hash_at(gram)];
            if links != 0 {
                let window = gram - last_gram;
                loop {
                    if gram < window + Self::SYMBOLS {
                        if haystack[window..][..self.needle.len()] == *self.needle {
                            return Some(window);
                        }
                        gram = window;
                        break;
                    }
                    gram -= Self::SYMBOLS;
                    let hash = hash_at(gram);
                    if links >> (hash % 32) & 1 == 0 {
                        break;
                    }
                    links = self.links[hash];
                }
            }
            gram += last_gram + 1;
        }
        None
    }

    /// Returns the hash of the q-gram at `start`.
    ///
    /// # Safety
    ///
    /// The q-gram must lie in `symbols`.
    #[inline(always)]
    unsafe fn hash(symbols: &[T], start: usize) -> usize {
        // SAFETY: the caller vouches for the range.
        let gram = unsafe { symbols.get_unchecked(start..start + Self::SYMBOLS) };
        let mut padded = [0; 16];
        padded[..Q].copy_from_slice(bytemuck::cast_slice(gram));
        let gram = u128::from_le_bytes(padded);
        let word = (gram as u64).wrapping_add(((gram >> 64) as u64) << 3);
        (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - HASH_BITS)) as usize
    }
}
