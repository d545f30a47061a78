//! Reads the cases of memchr's and aho-corasick's own benchmark suites.
//!
//! Both suites define their cases in TOML files, whose needles and haystacks may name further
//! files. Each case comes with its published number of matches, which the rows check.

use std::error::Error;
use std::io::{self, ErrorKind::NotFound};
use std::path::{Path, PathBuf};

use bstr::ByteVec;
use toml::{Table, Value};

/// What a case of memchr's suite does with its needles.
pub enum Model {
    /// Count the matches of one needle.
    Count,
    /// Search the haystack once for each needle.
    NeedlesInHaystack,
    /// Search for each needle in itself and in each needle after it.
    NeedlesInNeedles,
}

pub struct MemchrCase {
    pub name: String,
    pub model: Model,
    pub needles: Vec<Vec<u8>>,
    pub haystack: Vec<u8>,
    pub count: usize,
}

/// `data` is laid out like memchr's `benchmarks/`.
pub fn memchr_cases(data: &Path) -> Result<Vec<MemchrCase>, Box<dyn Error>> {
    read_all(&data.join("definitions/memmem"), |definition| read_memchr_case(data, definition))
}

fn read_memchr_case(data: &Path, definition: &Value) -> Result<MemchrCase, Box<dyn Error>> {
    let field = |key: &str| definition.get(key).ok_or(format!("it has no {key}"));
    let content = |key: &str, folder: &str| -> Result<String, Box<dyn Error>> {
        match (field(key)?, field(key)?.get("path").and_then(Value::as_str)) {
            (Value::String(text), _) => Ok(text.clone()),
            (_, Some(path)) => Ok(read_text(&data.join(folder).join(path))?),
            _ => Err(format!("its {key} is neither text nor a path").into()),
        }
    };
    let needles = content("regex", "regexes")?;
    let per_line = || needles.lines().map(Vec::from).collect();
    let (model, needles) = match field("model")?.as_str() {
        Some("count") => (Model::Count, vec![needles.into_bytes()]),
        Some("needles-in-haystack") => (Model::NeedlesInHaystack, per_line()),
        Some("needles-in-needles") => (Model::NeedlesInNeedles, per_line()),
        other => return Err(format!("its model {other:?} is unknown").into()),
    };
    Ok(MemchrCase {
        name: field("name")?.as_str().ok_or("its name is no text")?.into(),
        model,
        needles,
        haystack: content("haystack", "haystacks")?.into_bytes(),
        count: field("count")?.as_integer().ok_or("its count is no number")?.try_into()?,
    })
}

pub struct AhoCorasickCase {
    pub name: String,
    pub needles: Vec<Vec<u8>>,
    pub haystack: Vec<u8>,
    /// The published number of matches.
    pub count: usize,
}

/// `suite` is laid out like aho-corasick's `benchmarks/`. There are no cases if it does not exist.
pub fn aho_corasick_cases(suite: &Path) -> Result<Vec<AhoCorasickCase>, Box<dyn Error>> {
    if !suite.exists() {
        return Ok(Vec::new());
    }
    read_all(&suite.join("definitions"), |definition| {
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
    let text = match text_at(haystack, "path") {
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

pub fn read_text(path: &Path) -> io::Result<String> {
    let with_path =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    std::fs::read_to_string(path).map_err(with_path)
}

/// Reads each definition below `folder` with `read_case`. A case that needs a missing file is named
/// and left out, and any other fault is an error.
fn read_all<C>(
    folder: &Path,
    read_case: impl Fn(&Value) -> Result<C, Box<dyn Error>>,
) -> Result<Vec<C>, Box<dyn Error>> {
    let mut cases = Vec::new();
    for file in files_under(folder)? {
        let definitions: Table = read_text(&file)?.parse()?;
        for definition in definitions.get("bench").and_then(Value::as_array).into_iter().flatten() {
            match read_case(definition) {
                Ok(case) => cases.push(case),
                Err(cause)
                    if cause
                        .downcast_ref::<io::Error>()
                        .is_some_and(|error| error.kind() == NotFound) =>
                {
                    eprintln!("left out a case in {}: {cause}", file.display());
                }
                Err(cause) => return Err(format!("{}: {cause}", file.display()).into()),
            }
        }
    }
    Ok(cases)
}

/// Every file below `folder`, in a fixed order.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>, Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
