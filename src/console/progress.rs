//! A spinner for work that lasts over a second.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::ProgressBar;

use crate::budget::{Monitor, Progress};
use crate::words::number;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub fn watching<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let spin = move || {
        let is_running = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !is_running(PATIENCE) {
            return;
        }
        let spinner = ProgressBar::new_spinner();
        while is_running(TICK) {
            let done = match monitor.progress() {
                Progress::Steps(0) => String::new(),
                Progress::Steps(steps) => format!(", {} steps", number(steps)),
                Progress::Parts { done, total } => format!(", {}%", 100 * done / total),
            };
            spinner.set_message(format!("working{done} (Ctrl-C stops it)"));
            spinner.tick();
        }
        spinner.finish_and_clear();
    };
    std::thread::scope(|scope| {
        // Without a thread there is no spinner, and the work is done all the same.
        std::thread::Builder::new().spawn_scoped(scope, spin).ok();
        let result = work();
        drop(running);
        result
    })
}
