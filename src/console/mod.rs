//! Running statements and printing their replies: answers on standard output, diagnostics on standard error.

mod progress;

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;

use clap::ColorChoice;

use crate::render::terminal::{self, Colour};
use crate::render::{Block, Page};
use crate::source::{Source, Span};
use crate::workbench::Reply;
use crate::workbench::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

/// Why a run ends before its input does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Quit,
    /// The reader has gone, as `head` does. That is no failure.
    ClosedPipe,
    CannotWrite,
}

impl From<io::Error> for Halt {
    fn from(cause: io::Error) -> Self {
        if cause.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        // If this cannot be written either, the exit status still tells.
        writeln!(io::stderr(), "mutilde: cannot write the output: {cause}").ok();
        Self::CannotWrite
    }
}

pub struct Console {
    out: BufWriter<Stdout>,
    pub format: Format,
    pub colour: Colour,
    error_colour: Colour,
    is_terminal: bool,
    shows_progress: bool,
    pub statements: usize,
    pub failures: usize,
}

impl Console {
    pub fn new(choice: ColorChoice, format: Format) -> Self {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let colour = |is_terminal: bool| match choice {
            ColorChoice::Always => Colour::Always,
            ColorChoice::Auto if is_terminal && !is_unwanted => Colour::Always,
            _ => Colour::Never,
        };
        let (is_terminal, shows_progress) = (io::stdout().is_terminal(), io::stderr().is_terminal());
        let (colour, error_colour) = (colour(is_terminal), colour(shows_progress));
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            format,
            colour,
            error_colour,
            is_terminal,
            shows_progress,
            statements: 0,
            failures: 0,
        }
    }

    /// The terminal's width, or else `COLUMNS`. It can change between statements.
    pub fn width(&self) -> Option<usize> {
        let measured =
            self.is_terminal.then(terminal_size::terminal_size).flatten().map(|(width, _)| usize::from(width.0));
        measured
            .or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
            .filter(|&width| width > 0)
            .map(|width| width.min(10_000))
    }

    pub fn run(&mut self, session: &mut Session, source: &Arc<Source>) -> Result<(), Halt> {
        let statements = session.statements_in(source);
        self.run_statements(session, &statements)
    }

    /// Goes on past an error, but not past an interrupt or a deadline.
    pub fn run_statements(&mut self, session: &mut Session, statements: &[Span]) -> Result<(), Halt> {
        for statement in statements {
            session.screen.width = self.width();
            let monitor = session.engine.watch.monitor.clone();
            let reply = if self.shows_progress {
                progress::watching(&monitor, || session.execute(statement))
            } else {
                session.execute(statement)
            };
            self.reply(session, &reply)?;
            if reply.quits() {
                return Err(Halt::Quit);
            }
            if session.engine.watch.poll().is_err() && (!reply.is_ok() || monitor.is_interrupted()) {
                break;
            }
        }
        Ok(())
    }

    pub fn reply(&mut self, session: &Session, reply: &Reply) -> Result<(), Halt> {
        self.statements += 1;
        self.failures += usize::from(!reply.is_ok());
        match self.format {
            Format::Json => self.json(&reply.object(&session.engine.watch)),
            // Ctrl-C also stops an answer that is still scrolling by.
            Format::Text => self.page(reply.page(&session.engine.watch), || {
                reply.is_ok() && session.engine.watch.monitor.is_interrupted()
            }),
        }
    }

    pub fn json(&mut self, object: &serde_json::Value) -> Result<(), Halt> {
        serde_json::to_writer(&mut self.out, object).map_err(io::Error::from)?;
        writeln!(self.out)?;
        Ok(self.out.flush()?)
    }

    pub fn page(&mut self, page: &Page, is_unwanted: impl Fn() -> bool) -> Result<(), Halt> {
        for block in &page.blocks {
            if is_unwanted() {
                writeln!(self.out, "\n  Interrupted: the rest of the answer is not shown.")?;
                break;
            }
            match block {
                Block::Diagnostic(_) => {
                    self.out.flush()?;
                    io::stderr().write_all(terminal::block(block, self.error_colour).as_bytes())?;
                }
                Block::Line(line) => writeln!(self.out, "{}", terminal::text(line, self.colour))?,
            }
        }
        Ok(self.out.flush()?)
    }
}
