//! The prompt.

mod complete;
mod highlight;
mod history;
mod multiline;

use std::cell::Cell;

use rustyline::config::{ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Editor, Helper, hint::Hinter};

use crate::console::{Console, Format, Halt};
use crate::print::{Style, Text};
use crate::render::Audience;
use crate::render::terminal::Colour;
use crate::source::Source;
use crate::workbench::Session;
use history::History;

/// What the line editor knows of the session.
struct Assistant {
    colour: Colour,
    names: Vec<&'static str>,
    rules: Vec<&'static str>,
    /// Whether Enter has opened a new line in this entry.
    is_continuing: Cell<bool>,
    /// Whether the entry is being drawn for the last time, with no bracket marked.
    is_final: Cell<bool>,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

/// Makes Ctrl-C stop the running statement rather than the process.
pub fn catch_interrupts(session: &Session) {
    let monitor = session.engine.watch.monitor.clone();
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    ctrlc::set_handler(move || monitor.interrupt()).ok();
}

fn greet(session: &Session, console: &mut Console) -> Result<(), Halt> {
    let mut page = session.page();
    page.entry(
        &Text::styled(concat!("mutilde ", env!("CARGO_PKG_VERSION")), Style::Strong),
        ", a workbench for classical sequent calculus.",
        Style::Plain,
    );
    let example =
        if session.engine.state.settings.calculus.is_sequent() { ":redexes <mu a. c | mu~ x. c'>" } else { ":rules" };
    page.say(&format!("Try  `{example}`  or start the  `:tutorial`"));
    page.say("`:help` lists the commands, and Ctrl-D leaves.");
    console.page(&page, || false)
}

fn warn(session: &Session, console: &mut Console, sentence: &str) -> Result<(), Halt> {
    let mut page = session.page();
    page.say_in(sentence, Style::Quiet);
    console.page(&page, || false)
}

pub fn run(session: &mut Session, console: &mut Console) -> Result<(), Halt> {
    // The highlighter also defuses control characters, so it runs even without colour.
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(ColorMode::Forced)
        .max_history_size(history::MOST_ENTRIES);
    let config = config.map_err(unusable)?.build();
    let mut editor = Editor::<Assistant, MemHistory>::with_history(config.clone(), MemHistory::with_config(&config))
        .map_err(unusable)?;
    let mut history = History::in_usual_place();
    history.entries().into_iter().try_for_each(|entry| editor.add_history_entry(entry).map(drop)).map_err(unusable)?;
    session.screen.width = console.width();
    if console.format == Format::Text {
        greet(session, console)?;
    }
    session.screen.audience = Audience::Prompt;
    // Mistakes at a prompt are part of the work, and do not count towards the exit status.
    let failures = console.failures;
    loop {
        let (calculus, budget) = (session.engine.state.settings.calculus, session.engine.budget());
        let names = session
            .engine
            .state
            .scope(calculus, &budget)
            .visible()
            .map(|definition| definition.name.as_str())
            .collect();
        let rules =
            calculus.rules().map(|rule| rule.name()).chain(calculus.separates_values().then_some("beta_e")).collect();
        editor.set_helper(Some(Assistant {
            colour: console.colour,
            names,
            rules,
            is_continuing: false.into(),
            is_final: false.into(),
        }));
        let entry = match editor.readline(&format!("{calculus}> ")) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => continue,
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                warn(session, console, "That input is not UTF-8, and was dropped.")?;
                continue;
            }
            Err(_) => return Ok(()),
        };
        if !entry.trim().is_empty()
            && editor.add_history_entry(entry.trim_end()).unwrap_or(false)
            && let Err(trouble) = history.append(entry.trim_end())
        {
            warn(session, console, &trouble)?;
        }
        session.engine.watch.monitor.resume();
        let outcome = console.run(session, &Source::typed(&multiline::indented(&entry)));
        console.failures = failures;
        outcome?;
    }
}

fn unusable(error: ReadlineError) -> Halt {
    std::io::Error::other(error).into()
}
