//! Reading entries on a terminal that cannot edit a line.

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use rustyline::error::ReadlineError;

use super::multiline;
use crate::host::{Host, SystemHost};

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// Where the prompt goes, even if the output is redirected.
pub fn terminal() -> Box<dyn Write> {
    match std::fs::OpenOptions::new().write(true).open("/dev/tty") {
        Ok(terminal) => Box::new(terminal),
        Err(_) => Box::new(io::stderr()),
    }
}

/// The lines of standard input. A thread waits for them, so that Ctrl-C can be seen meanwhile.
pub struct Lines(Receiver<io::Result<String>>);

impl Lines {
    pub fn open() -> Self {
        let (sender, receiver) = mpsc::sync_channel(0);
        std::thread::spawn(move || io::stdin().lock().lines().try_for_each(|line| sender.send(line)));
        Self(receiver)
    }

    pub fn entry(&self, prompt: &str, host: &SystemHost) -> rustyline::Result<String> {
        write!(terminal(), "{prompt}")?;
        let mut entry = String::new();
        loop {
            let next = self.0.recv_timeout(BETWEEN_LOOKS);
            if host.should_stop().is_some() {
                host.resume();
                entry.clear();
                write!(terminal(), "\n{prompt}")?;
            }
            match next {
                Ok(line) => entry += &line?,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Err(ReadlineError::Eof),
            }
            if !multiline::goes_on(&entry) {
                return Ok(entry);
            }
            entry.push('\n');
        }
    }
}
