//! What the engine gets from a browser: the files that were opened, downloads, and low limits.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::budget::{Limit, Limits};
use crate::host::{Existing, FileError, Host, Progress};

/// What a worker's stack holds with room to spare.
const NESTING: u64 = 200;
const SIZE: u64 = 20_000_000;
const MEMORY: u64 = 50_000_000;

#[wasm_bindgen(raw_module = "../src/reports.ts")]
extern "C" {
    fn progressed(done: f64, total: f64);
    fn printed(line: &str);
}

#[derive(Debug, Serialize)]
pub struct Download {
    pub name: String,
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Files {
    pub open: BTreeMap<String, Vec<u8>>,
    /// What has been written since the page last asked.
    pub downloads: Vec<Download>,
}

#[derive(Debug, Default)]
pub struct PageHost {
    files: Mutex<Files>,
    done: AtomicU64,
    total: AtomicU64,
}

/// A page has no folders.
fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl PageHost {
    pub fn files(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for std::sync::Arc<PageHost> {
    fn locate(&self, path: &Path) -> Result<PathBuf, FileError> {
        self.read(path, 0).map(|_| name_of(path).into())
    }

    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, FileError> {
        let files = self.files();
        let bytes = files.open.get(&name_of(path)).ok_or_else(|| io::Error::from(io::ErrorKind::NotFound))?;
        Ok(bytes[..bytes.len().min(usize::try_from(most).unwrap_or(usize::MAX))].to_vec())
    }

    /// The browser gives a download a new name rather than replace a file.
    fn write(&self, path: &Path, text: &str, _: Existing) -> Result<(), FileError> {
        self.files().downloads.push(Download { name: name_of(path), text: text.to_owned() });
        Ok(())
    }

    fn list(&self, _: &Path) -> Vec<String> {
        self.files().open.keys().cloned().collect()
    }

    fn report(&self, progress: Progress) {
        match progress {
            Progress::Expect(parts) => {
                self.done.store(0, Relaxed);
                self.total.store(parts, Relaxed);
            }
            Progress::Advance(more) => {
                progressed((self.done.fetch_add(more, Relaxed) + more) as f64, self.total.load(Relaxed) as f64)
            }
        }
    }

    fn print(&self, line: &str) {
        printed(line);
    }

    fn limits(&self) -> Limits {
        Limits::default().with(Limit::Nesting, NESTING).with(Limit::Size, SIZE).with(Limit::Memory, MEMORY)
    }
}
