//! Reads a list of secrets, one to a line.

/// What editors and copying leave in a text unseen: marks of byte order and direction, spaces of no
/// width, soft hyphens, and controls such as the end of a DOS file.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}' | '\u{ad}')
        || character.is_control() && character != '\t'
}

/// White space and invisible marks around a secret are dropped: hiding what is left hides the secret
/// whether or not they belong to it. Inside one they may keep it from matching, so they are refused.
pub fn parse(list: &str) -> Result<Vec<&str>, String> {
    let mut secrets = Vec::new();
    for (number, line) in (1..).zip(list.lines()) {
        let secret = line
            .trim_matches(|character: char| character.is_whitespace() || is_invisible(character));
        // The message names the character, and never the secret.
        if let Some(odd) =
            secret.chars().find(|&character| is_invisible(character) || character == '\u{a0}')
        {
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
