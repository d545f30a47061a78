//! Symbol types, and how the letters of a test sequence are spelled in each.

pub trait Symbol: Eq + Sized {
    /// Distinct letters give distinct symbols.
    fn of(letter: u8) -> Self;
}

pub fn spell<T: Symbol>(sequence: &[u8]) -> Vec<T> {
    sequence.iter().map(|&letter| T::of(letter)).collect()
}

/// Has `Eq` and nothing else.
#[derive(PartialEq, Eq)]
pub struct OnlyEq(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    A,
    C,
    G,
    T,
    Unknown,
    Gap,
}

/// An enum with fields, in which symbols of two variants can be equal.
#[derive(Clone, Copy, Debug, Eq)]
pub enum Lexeme {
    Comma,
    Name(u32),
    Alias(u32),
}

impl PartialEq for Lexeme {
    fn eq(&self, other: &Self) -> bool {
        let id = |lexeme: &Self| match *lexeme {
            Self::Comma => None,
            Self::Name(id) | Self::Alias(id) => Some(id),
        };
        id(self) == id(other)
    }
}

thread_local! {
    static SPELLED: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

macro_rules! symbols {
    ($($symbol:ty),+ => |$letter:ident| $spelling:expr) => {$(
        impl Symbol for $symbol {
            fn of($letter: u8) -> Self {
                $spelling
            }
        }
    )+};
}

// Letter 0 is all zeros, and odd letters differ from even ones in the high byte alone. The same
// bytes thus recur at offsets that are no symbol's start.
symbols!(u16, i16, u32, i32, u64, i64, usize, isize, u128 => |letter| {
    Self::from(letter / 2) ^ Self::from(letter % 2).rotate_right(8)
});
symbols!(u8, i8 => |letter| letter.wrapping_mul(97) as Self);
symbols!(char => |letter| {
    Self::from_u32(u32::from(letter / 2) | u32::from(letter % 2) << 16).expect("below U+10100")
});
symbols!(OnlyEq => |letter| Self(u32::of(letter)));
symbols!(Base => |letter| {
    [Self::A, Self::C, Self::G, Self::T, Self::Unknown, Self::Gap][usize::from(letter)]
});
symbols!(Lexeme => |letter| match (letter, SPELLED.replace(SPELLED.get().wrapping_add(1)) % 3) {
    (0, _) => Self::Comma,
    (_, 0) => Self::Alias(letter.into()),
    _ => Self::Name(letter.into()),
});
symbols!([u8; 3] => |letter| [0, letter % 2, letter / 2]);
symbols!(String => |letter| format!("word {letter}"));

/// Spells a sequence in letters of either case, and in pairs of other symbols that also differ by
/// the case bit alone. `upper` is asked once per symbol; `wide` has the low byte of a letter.
pub fn spell_with_case<T: From<u8> + Copy>(
    sequence: &[u8],
    wide: [T; 2],
    mut upper: impl FnMut() -> bool,
) -> Vec<T> {
    let spell = |&letter: &u8| {
        let case = usize::from(upper());
        match letter {
            0 => T::from(b"aA"[case]),
            1 => T::from(b"zZ"[case]),
            // These do not fold, so they change case seldom enough to leave some matches.
            2 => T::from(b"`@"[usize::from(case == 1 && upper() && upper())]),
            3 => wide[usize::from(case == 1 && upper() && upper())],
            _ => T::from(b"{["[case]),
        }
    };
    sequence.iter().map(spell).collect()
}
