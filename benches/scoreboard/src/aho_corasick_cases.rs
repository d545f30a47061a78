//! Reads the cases of aho-corasick's own benchmark suite.

use std::error::Error;
use std::path::Path;

use bstr::ByteVec;
use toml::Value;

use crate::definitions::{self, read_text};

pub struct AhoCorasickCase {
    pub name: String,
    pub needles: Vec<Vec<u8>>,
    pub haystack: Vec<u8>,
    /// The published number of matches.
    pub count: usize,
}

/// `suite` is laid out like aho-corasick's `benchmarks/`. There are no cases if it does not exist.
pub fn load(suite: &Path) -> Result<Vec<AhoCorasickCase>, Box<dyn Error>> {
    if !suite.exists() {
        return Ok(Vec::new());
    }
    definitions::read_all(&suite.join("definitions"), |definition: &Value| {
        let field = |key: &str| definition.get(key).ok_or(format!("it has no {key}"));
        Ok(AhoCorasickCase {
            name: field("name")?.as_str().ok_or("its name is no text")?.into(),
            needles: read_needles(suite, field("regex")?)?,
            haystack: read_haystack(suite, field("haystack")?)?,
            count: read_count(field("count")?).ok_or("its count is no number")?.try_into()?,
        })
    })
}

fn text_at<'a>(table: &'a Value, key: &str) -> Option<&'a str> {
    table.get(key).and_then(Value::as_str)
}

/// The needles are a list, or the lines of a file. They may hold `\xNN` escapes.
fn read_needles(suite: &Path, needles: &Value) -> Result<Vec<Vec<u8>>, Box<dyn Error>> {
    if let Some(list) = needles.as_array() {
        return Ok(list.iter().filter_map(Value::as_str).map(Vec::unescape_bytes).collect());
    }
    let path = text_at(needles, "path").ok_or("its needles are neither a list nor a path")?;
    Ok(read_text(&suite.join("regexes").join(path))?.lines().map(Vec::unescape_bytes).collect())
}

/// The haystack is a file or a text, which may be repeated and then given an ending.
fn read_haystack(suite: &Path, haystack: &Value) -> Result<Vec<u8>, Box<dyn Error>> {
    let text: String = match text_at(haystack, "path") {
        Some(path) => read_text(&suite.join("haystacks").join(path))?,
        None => text_at(haystack, "contents").ok_or("its haystack has no contents")?.into(),
    };
    let repeats = haystack.get("repeat").and_then(Value::as_integer).unwrap_or(1);
    let ending = text_at(haystack, "append").unwrap_or("");
    Ok((text.repeat(repeats as usize) + ending).into_bytes())
}

/// Where the suite's engines differ, the last count is for all that have no count of their own.
fn read_count(count: &Value) -> Option<i64> {
    count.as_integer().or_else(|| count.as_array()?.last()?.get("count")?.as_integer())
}
