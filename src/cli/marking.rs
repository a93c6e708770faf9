//! `--safe`: running a file that someone else wrote.

use std::path::Path;
use std::time::{Duration, Instant};

use super::{Console, Halt, input};
use crate::commands::files::shown;
use crate::console::Format;
use crate::error::Error;
use crate::print::{Style, Text};
use crate::words::count;
use crate::workbench::Session;

/// Each statement has a budget, but a file can have any number of them.
const TIME_PER_FILE: Duration = Duration::from_secs(10);

pub fn mark(file: &Path, mut session: Session, console: &mut Console) -> Result<(), Halt> {
    let before = (console.statements, console.failures);
    // The folder is the one that the file was found in, even if the file is a link.
    let folder = std::path::absolute(file).and_then(|path| path.parent().unwrap_or(&path).canonicalize());
    let outcome = match folder {
        Ok(_) if file.metadata().is_ok_and(|found| !found.is_file()) => console
            .reply(&session, &session.failure(Error::unreadable(file, &std::io::Error::other("it is no plain file")))),
        Ok(folder) => {
            session.engine.confined_to = Some(folder);
            session.engine.watch.deadline = Some(Instant::now() + TIME_PER_FILE);
            input::run_file(file, &mut session, console)
        }
        Err(cause) => console.reply(&session, &session.failure(Error::unreadable(file, &cause))),
    };
    // `:quit` ends this file, and no other.
    let quit = match outcome {
        Err(Halt::Quit) => ", and it ends at :quit",
        other => other.map(|()| "")?,
    };
    let (statements, failed) = (console.statements - before.0, console.failures - before.1);
    let checks = session.engine.checks_passed;
    if console.format == Format::Json {
        return console.json(&serde_json::json!({ "ok": failed == 0, "file": shown(file), "statements": statements, "failed": failed, "checks_passed": checks }));
    }
    let (verdict, style) = if failed == 0 { ("ok", Style::Good) } else { ("FAILED", Style::Bad) };
    let counts = format!(
        ": {}, {}, {} passed{quit}",
        count(statements, "statement"),
        count(failed, "error"),
        count(checks, "check")
    );
    let mut page = session.page();
    page.line(&Text::plain(&format!("{}: ", shown(file))).with(verdict, style).with(&counts, Style::Plain));
    console.page(&page, || false)
}
