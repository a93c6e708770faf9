//! What was typed, kept between sessions.
//!
//! The file has one JSON string a line, and is only ever appended to. So two prompts cannot
//! lose each other's entries, and damage costs only the lines that it touches.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::source::printable;

pub const MOST_ENTRIES: usize = 10_000;
/// Only the end of a longer file is read.
const MOST_BYTES: u64 = 2 << 20;

/// Without a path, nothing is kept.
pub struct History(Option<PathBuf>);

/// Opens a plain file. To open a pipe could wait for ever.
fn open(path: &Path, options: &OpenOptions) -> io::Result<File> {
    match path.metadata() {
        Ok(found) if !found.is_file() => Err(io::Error::other("it is no plain file")),
        _ => options.open(path),
    }
}

fn tail(file: &mut File, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most)))?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// What was typed is its owner's alone.
fn make_private(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    file.metadata().map(drop)
}

impl History {
    pub fn in_usual_place() -> Self {
        let platform = etcetera::base_strategy::choose_native_strategy().ok();
        Self(platform.map(|platform| {
            platform.state_dir().unwrap_or_else(|| platform.data_dir()).join("mutilde").join("history")
        }))
    }

    /// Oldest first.
    pub fn entries(&self) -> Vec<String> {
        let read = |path: &PathBuf| tail(&mut open(path, OpenOptions::new().read(true)).ok()?, MOST_BYTES).ok();
        let bytes = self.0.as_ref().and_then(read).unwrap_or_default();
        let entries = bytes.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice::<String>(line).ok());
        entries.map(|entry| super::highlight::echo(&entry)).collect()
    }

    /// After a failure, which is told once, history is kept for this session only.
    pub fn append(&mut self, entry: &str) -> Result<(), String> {
        let Some(path) = &self.0 else { return Ok(()) };
        let attempt = || {
            fs::create_dir_all(path.parent().unwrap_or(path))?;
            let mut file = open(path, OpenOptions::new().read(true).append(true).create(true))?;
            make_private(&file)?;
            let separator = if tail(&mut file, 1)?.last().is_none_or(|&last| last == b'\n') { "" } else { "\n" };
            file.write_all(format!("{separator}{}\n", serde_json::Value::from(entry)).as_bytes())
        };
        let outcome = attempt().map_err(|cause: io::Error| {
            printable(&format!("History will not be kept: cannot write `{}`: {cause}.", path.display()))
        });
        if outcome.is_err() {
            self.0 = None;
        }
        outcome
    }
}
