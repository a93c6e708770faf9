//! `:load`, `:reload` and `:save`, and the one way in which files are written.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Call, Existing, script, statements_of};
use crate::answer::{Answer, Outcome};
use crate::error::{Code, Error, Result};

use crate::source::{Origin, Span, printable, read_file};
use crate::stack::deep;

/// Files that each load the next one twice would otherwise take for ever.
const MOST_LOADS: usize = 2_000;
const DEEPEST_LOAD: usize = 100;

/// The files that are being run, and the last one that was.
#[derive(Debug, Default)]
pub struct Files {
    /// Canonical paths, outermost first.
    pub open: Vec<PathBuf>,
    pub last: Option<PathBuf>,
    loads_in_progress: usize,
    loads_made: usize,
}

pub fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

/// The path that `written` names. It may be in quotes, and may start with `~/`.
pub fn path_in(call: &Call<'_>, written: &Span) -> Result<PathBuf> {
    let text = written.text().trim_end_matches(';').trim_end();
    let unquote = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let text = [('"', '"'), ('\'', '\''), ('“', '”')].into_iter().find_map(unquote).unwrap_or(text);
    if text.is_empty() {
        return Err(call.misused(written.clone(), "name a file"));
    }
    Ok(text
        .strip_prefix("~/")
        .and_then(|rest| Some(etcetera::home_dir().ok()?.join(rest)))
        .unwrap_or_else(|| text.into()))
}

pub fn load(call: &mut Call<'_>) -> Result<Answer> {
    let mut path = path_in(call, &call.argument)?;
    if let Origin::File(loading) = &call.statement.source.origin {
        path = loading.parent().unwrap_or(Path::new("")).join(path);
    }
    run_file(call, &path, Stale::Keep)
        .map_err(|error| if error.labels.is_empty() { error.at(call.argument.clone(), "this file") } else { error })
}

pub fn reload(call: &mut Call<'_>) -> Result<Answer> {
    let path = call
        .engine
        .files
        .last
        .clone()
        .ok_or_else(|| Error::new(Code::Nothing, "no file has been loaded yet", "load one with `:load FILE`"))?;
    run_file(call, &path, Stale::Drop)
}

/// What becomes of the definitions that the file gave last time.
#[derive(PartialEq, Eq)]
enum Stale {
    Keep,
    Drop,
}

/// The canonical path, if the session may load it now.
fn admit(call: &Call<'_>, path: &Path) -> Result<PathBuf> {
    let canonical = path.canonicalize();
    // Under `--safe` the answer must not tell which files exist outside the folder.
    if let Some(folder) = &call.engine.confined_to {
        let nearest = std::path::absolute(path)
            .ok()
            .and_then(|path| path.ancestors().find_map(|ancestor| ancestor.canonicalize().ok()));
        if !nearest.is_some_and(|nearest| nearest.starts_with(folder)) {
            let help = "put the file that is loaded in the same folder as the file that is marked";
            return Err(Error::new(Code::UnsafeFile, "`--safe` loads no file from outside the folder", help));
        }
    }
    let canonical = canonical.map_err(|cause| Error::unreadable(path, &cause))?;
    if !canonical.is_file() && !canonical.is_dir() {
        return Err(Error::unreadable(path, &io::Error::other("it is a device or a pipe, and no text file")));
    }
    let files = &call.engine.files;
    if let Some(first) = files.open.iter().position(|open| *open == canonical) {
        let names: Vec<String> = files.open[first..]
            .iter()
            .chain([&canonical])
            .map(|file| format!("`{}`", shown(Path::new(file.file_name().unwrap_or_default()))))
            .collect();
        let help = "remove one of these loads, or move what the files share into another";
        return Err(Error::new(
            Code::LoadCycle,
            format!("these files load each other in a cycle: {}", names.join(" → ")),
            help,
        ));
    }
    if files.loads_in_progress > 0 && (files.loads_made >= MOST_LOADS || files.loads_in_progress >= DEEPEST_LOAD) {
        let message =
            format!("one `:load` may lead to {MOST_LOADS} loads, nested {DEEPEST_LOAD} deep, and this leads to more");
        return Err(Error::new(
            Code::Past(crate::budget::Limit::Input),
            message,
            "load each file once, from one place",
        ));
    }
    Ok(canonical)
}

fn run_file(call: &mut Call<'_>, path: &Path, stale: Stale) -> Result<Answer> {
    let canonical = admit(call, path)?;
    let source = read_file(path, call.budget)?;
    let (engine, publisher) = (&mut *call.engine, call.publisher);
    let before = engine.state.clone();
    if stale == Stale::Drop {
        engine.state.definitions.forget_from(&source.origin);
    }
    if engine.files.loads_in_progress == 0 {
        (engine.files.last, engine.files.loads_made) = (Some(path.to_owned()), 0);
    }
    engine.files.open.push(canonical);
    engine.files.loads_made += 1;
    engine.files.loads_in_progress += 1;
    let mut outcomes: Vec<Outcome> = Vec::new();
    for statement in statements_of(&source) {
        outcomes.push(deep(|| engine.answer(&statement, publisher)));
        if outcomes.last().is_some_and(|last| last.quits() || (!last.is_ok() && engine.watch.poll().is_err())) {
            break;
        }
    }
    engine.files.loads_in_progress -= 1;
    engine.files.open.pop();
    let definitions = engine.state.definitions.made() - before.definitions.made();
    if outcomes.iter().all(Outcome::is_ok) {
        engine.state.keep_only_definitions(before);
    } else {
        engine.state = before;
    }
    Ok(Answer::Loaded { file: shown(path), definitions, outcomes })
}

pub fn save(call: &mut Call<'_>) -> Result<Answer> {
    let path = writable_path(call, &call.argument)?;
    write(call, &path, &script::of(&call.engine.state, call.budget)?)?;
    Ok(Answer::Wrote(shown(&path), "`mutilde -i FILE` restores the session.".to_owned()))
}

fn exists_error(call: &Call<'_>, path: &Path) -> Error {
    let name = call.command.map_or("", |command| command.help.name);
    let help = format!("to replace it, write `:{name}! {}`", call.argument.text());
    Error::new(Code::Exists, format!("`{}` exists already", shown(path)), help)
        .at(call.argument.clone(), "this file is left as it is")
}

/// The path in `written`, unless it is plain already that it may not be written.
pub fn writable_path(call: &Call<'_>, written: &Span) -> Result<PathBuf> {
    if call.engine.confined_to.is_some() {
        return Err(Error::new(
            Code::UnsafeFile,
            "`--safe` writes no files",
            "remove this line, or run the file without `--safe` if you trust it",
        ));
    }
    let path = path_in(call, written)?;
    if call.existing == Existing::Keep && path.symlink_metadata().is_ok() && !path.is_dir() {
        return Err(exists_error(call, &path));
    }
    Ok(path)
}

/// Writes the whole file or nothing: beside its place first, and then by renaming.
pub fn write(call: &Call<'_>, path: &Path, text: &str) -> Result<()> {
    let attempt = || -> io::Result<()> {
        // Replacing a link's target keeps the link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(if target.is_dir() {
                io::ErrorKind::IsADirectory.into()
            } else {
                io::Error::other("it is a device or a pipe")
            });
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made like any new file, so that it gets the usual permissions.
        let mut file = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        file.write_all(text.as_bytes())?;
        old.map(|old| file.as_file().set_permissions(old.permissions())).transpose()?;
        file.as_file().sync_all()?;
        let kept =
            if call.existing == Existing::Replace { file.persist(&target) } else { file.persist_noclobber(&target) };
        kept.map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| match cause.kind() {
        io::ErrorKind::AlreadyExists => exists_error(call, path),
        _ => Error::unwritable(path, &cause).at(call.argument.clone(), "nothing was written"),
    })
}
