//! Ctrl-C stops the running statement. A signal that ends the process leaves the terminal as it was found.

use crate::host::SystemHost;

pub fn catch(host: &SystemHost) {
    // Where no handler can be set, a signal keeps its usual meaning.
    signal_hook::flag::register(signal_hook::consts::SIGINT, host.interrupted.clone()).ok();
    #[cfg(unix)]
    restore_terminal_at_the_end().ok();
}

#[cfg(unix)]
fn restore_terminal_at_the_end() -> std::io::Result<()> {
    use std::io::{Write, stdin};

    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    const END_BRACKETED_PASTE: &str = "\x1b[?2004l";
    let found = tcgetattr(stdin())?;
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT])?;
    let wait = move || {
        for signal in signals.forever() {
            tcsetattr(stdin(), OptionalActions::Now, &found).ok();
            let reset = if crate::console::is_dumb() { "" } else { END_BRACKETED_PASTE };
            writeln!(super::plain::terminal(), "{reset}").ok();
            signal_hook::low_level::emulate_default_handler(signal).ok();
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}
