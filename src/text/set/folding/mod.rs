//! Lets a set ignore case, by reading text as if each character were folded.
//!
//! The *folded form* of a character is one fixed variant of its [class](crate::text::case): the
//! shortest. If several are that short, lower case wins, and then the lowest code point. It is not
//! always the variant that Unicode's tables fold to. The trie holds the folded needles. Most characters
//! of most text are folded already, so the trie reads the text's own bytes, and a character is decoded
//! only where those bytes fail.
//!
//! Folding can shorten a character, so there are two kinds of offset. The trie's depths and lengths
//! count folded bytes, but a match must be reported in the bytes of the original text. Here the
//! needle is `okß!`:
//!
//! ```text
//! original offset   0    1    2    3    4    5    6    7    8
//! original text     | O  | Kelvin sign  | ẞ            | !  |
//! folded text       | o  | k            | ß            | !  |
//! folded offset     0    1              2    3         4    5
//! ```
//!
//! The Kelvin sign has three bytes and `k` has one. `ẞ` has three bytes and `ß` has two. So the
//! path of this match has depth 5, and the match ends at offset 8.
//!
//! | file | job |
//! | --- | --- |
//! | [`classes`] | looks up the classes of the needles' characters, once for each set |
//! | [`prefixes`] | lists the first bytes of each spelling, for the prefilter |
//! | [`table`] | maps a character to its folded form |
//! | [`follow`] | follows unfolded text down the trie |
//! | [`offset_map`] | converts a folded length to an offset in the original text |

mod classes;
mod follow;
mod offset_map;
mod prefixes;
mod table;

pub(super) use classes::CaseClasses;
pub(super) use follow::follow_in_any_case;
pub(super) use offset_map::OffsetMap;
pub(super) use prefixes::Prefixes;
pub(super) use table::Folding;
