//! Following a path without looking at anything outside one folder.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::FileError;

const MOST_LINKS: usize = 40;

#[derive(Clone, Debug)]
pub struct Folder {
    as_given: PathBuf,
    canonical: PathBuf,
}

impl Folder {
    pub fn new(path: &Path) -> io::Result<Self> {
        Ok(Self { as_given: std::path::absolute(path)?, canonical: path.canonicalize()? })
    }

    /// Where `path` leads, if every step of the way is in the folder or on the way down to it.
    /// So the answer cannot depend on what exists elsewhere.
    pub fn resolve(&self, path: &Path) -> Result<PathBuf, FileError> {
        let path = std::path::absolute(path)?;
        let mut ahead = path.strip_prefix(&self.as_given).map_or(path.clone(), |rest| self.canonical.join(rest));
        let (mut reached, mut links) = (PathBuf::new(), 0);
        loop {
            let mut components = ahead.components();
            let Some(next) = components.next() else { break };
            if next == Component::ParentDir {
                reached.pop();
            } else if next != Component::CurDir {
                reached.push(next);
            }
            ahead = components.as_path().to_owned();
            if self.canonical.starts_with(&reached) {
                continue;
            }
            if !reached.starts_with(&self.canonical) || links > MOST_LINKS {
                return Err(FileError::Forbidden);
            }
            if let Ok(target) = reached.read_link() {
                reached.pop();
                ahead = target.components().chain(ahead.components()).collect();
                links += 1;
            }
        }
        if reached.starts_with(&self.canonical) { Ok(reached) } else { Err(FileError::Forbidden) }
    }
}
