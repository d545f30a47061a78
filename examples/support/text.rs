//! Reads a text file, however it was saved.

use std::path::Path;

const ADVICE: &str = "save it as UTF-8, or as UTF-16 with a byte-order mark";

/// The text has no byte-order mark, and each line break is `\n`.
pub fn read(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let decoded = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(format!("UTF-32 is not supported; {ADVICE}"))
        }
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => decode_utf8(rest),
    };
    Ok(with_plain_newlines(&decoded?))
}

pub fn with_plain_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn decode_utf8(bytes: &[u8]) -> Result<String, String> {
    let line_at = |offset: usize| bytes[..offset].split(|&byte| byte == b'\n').count();
    // Unmarked UTF-16 often passes for UTF-8, and a search would then miss every match.
    if let Some(offset) = bytes.iter().position(|&byte| byte == 0) {
        let line = line_at(offset);
        return Err(format!(
            "line {line} has a NUL byte, so this is binary or UTF-16 with no byte-order mark; \
             {ADVICE}"
        ));
    }
    str::from_utf8(bytes).map(String::from).map_err(|error| {
        let (line, byte) = (line_at(error.valid_up_to()), bytes[error.valid_up_to()]);
        format!(
            "byte {byte:#04x} in line {line} is not UTF-8, so the encoding is unknown; {ADVICE}"
        )
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, []) = bytes.as_chunks::<2>() else {
        return Err("the UTF-16 text is cut short: it has an odd number of bytes".into());
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .map_err(|error| format!("invalid UTF-16: {error}"))
}
