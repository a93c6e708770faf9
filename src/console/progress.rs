//! A spinner for work that lasts over a second.

use std::io::{Write, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::host::SystemHost;
use crate::words::number;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub const CLEAR_LINE: &str = "\r\x1b[2K";

pub fn watching<T>(host: &SystemHost, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let spin = move || {
        let is_running = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !is_running(PATIENCE) {
            return;
        }
        for sign in "|/-\\".chars().cycle().take_while(|_| is_running(TICK)) {
            let done = match host.progress() {
                (0, 0) => String::new(),
                (steps, 0) => format!(", {} steps", number(steps)),
                (done, total) => format!(", {}%", 100 * done / total),
            };
            write!(stderr(), "{CLEAR_LINE}{sign} working{done} (Ctrl-C stops it)").ok();
        }
        write!(stderr(), "{CLEAR_LINE}").ok();
    };
    std::thread::scope(|scope| {
        // Without a thread there is no spinner, and the work is done all the same.
        std::thread::Builder::new().spawn_scoped(scope, spin).ok();
        let result = work();
        drop(running);
        result
    })
}
