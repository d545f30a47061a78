//! Reads the substring cases of memchr's own benchmark suite.

use std::error::Error;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::corpus::read_text;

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

pub fn load(data: &Path) -> Result<Vec<MemchrCase>, Box<dyn Error>> {
    let mut cases = Vec::new();
    for file in files_under(&data.join("definitions/memmem"))? {
        let definitions: Table = read_text(&file)?.parse()?;
        for definition in definitions.get("bench").and_then(Value::as_array).into_iter().flatten() {
            match read_case(data, definition) {
                Ok(case) => cases.push(case),
                Err(cause) => eprintln!("left out a case in {}: {cause}", file.display()),
            }
        }
    }
    Ok(cases)
}

fn read_case(data: &Path, definition: &Value) -> Result<MemchrCase, Box<dyn Error>> {
    let field = |key: &str| definition.get(key).ok_or(format!("it has no {key}"));
    let content = |key: &str, folder: &str| -> Result<String, String> {
        match (field(key)?, field(key)?.get("path").and_then(Value::as_str)) {
            (Value::String(text), _) => Ok(text.clone()),
            (_, Some(path)) => read_text(&data.join(folder).join(path)),
            _ => Err(format!("its {key} is neither text nor a path")),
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
