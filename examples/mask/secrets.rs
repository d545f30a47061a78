//! Reads a list of secrets, one to a line.

/// Whether `character` has the Unicode property Default_Ignorable_Code_Point, which tells programs
/// to show nothing for it. Among these are marks of byte order and direction, spaces of no width,
/// soft hyphens and variation selectors. The ranges are those of Unicode 16.0; see
/// `LICENSE-UNICODE`.
fn is_default_ignorable(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f
            | 0x61c
            | 0x115f..=0x1160
            | 0x17b4..=0x17b5
            | 0x180b..=0x180f
            | 0x200b..=0x200f
            | 0x202a..=0x202e
            | 0x2060..=0x206f
            | 0x3164
            | 0xfe00..=0xfe0f
            | 0xfeff
            | 0xffa0
            | 0xfff0..=0xfff8
            | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a
            | 0xe0000..=0xe0fff
    )
}

/// Whether `character` is one that editors and copying leave in a text unseen.
fn is_invisible(character: char) -> bool {
    // These are the blank Braille cell, and the marks that rich text leaves for a note or a
    // picture.
    let is_placeholder = matches!(character, '\u{2800}' | '\u{fff9}'..='\u{fffc}');
    // Keyboards type three kinds of space. The others, such as the no-break space, pass for the
    // first.
    let is_odd_space = character.is_whitespace() && !matches!(character, ' ' | '\t' | '\u{3000}');
    let is_control = character.is_control() && character != '\t';
    is_default_ignorable(character) || is_placeholder || is_odd_space || is_control
}

/// White space and invisible marks around a secret are dropped: hiding what is left hides the
/// secret whether or not they belong to it. Inside one they may keep it from matching, so they are
/// refused.
pub fn parse(list: &str) -> Result<Vec<&str>, String> {
    let mut secrets = Vec::new();
    for (number, line) in (1..).zip(list.lines()) {
        let secret = line
            .trim_matches(|character: char| character.is_whitespace() || is_invisible(character));
        // The message names the character, and never the secret.
        if let Some(odd) = secret.chars().find(|&character| is_invisible(character)) {
            let code = u32::from(odd);
            return Err(format!(
                "line {number} has the invisible character U+{code:04X}; type that secret again"
            ));
        }
        secrets.extend(Some(secret).filter(|secret| !secret.is_empty()));
    }
    if secrets.is_empty() {
        Err("it has no secrets; list one to a line".into())
    } else {
        Ok(secrets)
    }
}
