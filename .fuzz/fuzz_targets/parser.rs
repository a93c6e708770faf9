//! Any text is an expression or an error, and an expression's core form reads back.
#![no_main]

use mutilde::{Calculus, Session};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((first, rest)) = bytes.split_first() else { return };
    let mut session = Session::new(Calculus::ALL[usize::from(*first) % Calculus::ALL.len()]);
    session.run(":set size 5000");
    let Ok(expression) = session.expression(&String::from_utf8_lossy(rest)) else { return };
    let core = expression.to_string();
    session.run(":set prelude off");
    // Core form does not show the sort of a lone name.
    if core.contains(' ') {
        assert!(session.expression(&core).is_ok_and(|again| again == expression), "{core}");
    }
});
