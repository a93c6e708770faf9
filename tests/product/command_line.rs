//! Arguments, exit statuses, JSON and pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::support::Folder;

#[test]
fn files_and_lines_run_in_the_order_given_and_go_on_past_an_error() {
    let folder = Folder::new();
    folder.write("a.mu", "succ two\n<x\n\nlet two = 7");
    let outcome = folder.run(&["-e", "let two = 2", "a.mu", "-e", "two"]);
    assert_eq!((outcome.status, outcome.out.as_str()), (Some(1), "3\n7\n"));
    assert!(outcome.err.contains("mutilde::syntax::bracket") && outcome.err.contains("a.mu:2:1"));
}

#[test]
fn exit_statuses() {
    let cases: [(&[&str], i32); 6] = [
        (&["-e", "plus 20 22"], 0),
        (&["-e", ":quit", "-e", ":nonsense"], 0),
        (&["missing.mu"], 1),
        (&["--calculus", "nine"], 2),
        (&["--wrong"], 2),
        (&["--safe"], 2),
    ];
    for (arguments, status) in cases {
        assert_eq!(Folder::new().run(arguments).status, Some(status), "{arguments:?}");
    }
}

#[test]
fn flags() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["--no-prelude", "--calculus", "cbn", "-e", "plus"]).out, "plus\n");
    assert!(folder.run(&["--color", "always", "-e", "3"]).out.contains('\x1b'));
    assert!(!folder.run(&["-e", "3"]).out.contains('\x1b'));
    let mut script = ":help\n:help syntax\n:calculus\n:rules\n:tutorial 8\n:tutorial stop\n".to_owned();
    for name in ["critical_pair", "stepping", "types", "translations", "teaching"] {
        script += &std::fs::read_to_string(crate::support::project().join(format!("tests/scripts/{name}.mu"))).unwrap();
        script += ":calculus modes\n:set strategy outermost\n";
    }
    let outcome = folder.feed(&["--ascii"], script.replace("⟨μa.c|μ̃x.c'⟩", ""));
    assert_eq!((outcome.out + &outcome.err).lines().find(|line| !line.is_ascii()), None);
}

#[test]
fn json_has_one_line_for_each_statement() {
    let script = "let i = \\x. x\n-- a comment\n:type x :: a\n:equal i == I\n:graph i y\n:prove A -> B\n:set mode v\n\n\t漢 ^ x\n";
    let outcome = Folder::new().feed(&["--json", "--calculus", "lmm"], script);
    let expected = [
        json!({ "ok": true }),
        json!({ "type": "X -> Y", "context": { "x": "X" }, "cocontext": { "a": "Y" }, "sort": "coterm" }),
        json!({ "equal": true }),
        json!({ "nodes": 4, "complete": true, "normal_forms": ["y"] }),
        json!({ "provable": false, "countermodel": { "A": true, "B": false } }),
        json!({ "ok": true }),
        json!({ "ok": false, "code": "mutilde::syntax::unexpected", "line": 9, "column": 4 }),
    ];
    assert_eq!((outcome.status, outcome.json().len(), outcome.err.as_str()), (Some(1), expected.len(), ""));
    for (found, expected) in outcome.json().iter().zip(expected) {
        expected.as_object().unwrap().iter().for_each(|(field, value)| assert_eq!(&found[field], value, "{found}"));
    }
}

#[test]
fn a_program_gets_each_answer_before_it_sends_the_next_line() {
    let folder = Folder::new();
    let mut child = folder.command(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, expected) in [("plus 1 2\n", "3"), ("succ it\n", "4")] {
        child.stdin.as_ref().unwrap().write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), expected);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut child =
        folder.command(&["-e", ":trace fact 3"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn safe_marks_each_file_in_a_fresh_session_and_confines_it() {
    let folder = Folder::new();
    folder.write("secret.mu", "let secret = 7").write("class/lib.mu", "let two = 2");
    folder.write("class/good.mu", ":load lib.mu\n:calculus cbn\n:check two == 2\n:quit\n");
    let attempts = [
        ":check two == 2",
        ":load ../secret.mu",
        ":save out.mu",
        ":export! session good.md",
        ":set steps off",
        ":verify 30",
    ];
    folder.write("class/bad.mu", attempts.join("\n"));
    let outcome = folder.run(&["--safe", "class/good.mu", "class/bad.mu"]);
    let summaries: Vec<&str> = outcome.out.lines().filter(|line| line.starts_with("class/")).collect();
    assert_eq!(
        summaries,
        [
            "class/good.mu: ok: 4 statements, 0 errors, 1 check passed, and it ends at :quit",
            "class/bad.mu: FAILED: 6 statements, 6 errors, 0 checks passed"
        ]
    );
    assert_eq!((outcome.status, folder.path().read_dir().unwrap().count()), (Some(1), 2));
}

#[cfg(unix)]
#[test]
fn safe_follows_no_link_out_of_the_folder() {
    let folder = Folder::new();
    folder.write("secret.mu", "7").write("class/work.mu", ":load link.mu");
    std::os::unix::fs::symlink("../secret.mu", folder.path().join("class/link.mu")).unwrap();
    assert_eq!(folder.run(&["--safe", "--json", "class/work.mu"]).json()[0]["code"], "mutilde::file::safe");
}
