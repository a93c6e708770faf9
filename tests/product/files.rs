//! Loading, saving, and files as people save them.

use serde_json::Value;

use crate::support::{Folder, assert_same, project};

#[test]
fn a_load_keeps_definitions_and_puts_the_rest_back() {
    let folder = Folder::new();
    folder.write("my work/a.mu", ":calculus cbv\n:set unicode off\n:load sub/b.mu\nlet three = succ two");
    folder.write("my work/sub/b.mu", "let two = 2");
    assert_eq!(folder.script(":load my work/a.mu\nthree\n\\v. w"), "3\nλv.w\n");
}

#[test]
fn a_failed_load_reports_all_its_errors_and_changes_nothing() {
    let folder = Folder::new();
    folder.write("a.mu", "let two = 3\nmu a. x\n:load b.mu\n").write("b.mu", "\n:load a.mu");
    let all = folder.feed(&["--json"], "let two = 2\n:load a.mu\ntwo").json();
    let codes: Vec<&Value> = all[1]["errors"].as_array().unwrap().iter().map(|error| &error["code"]).collect();
    assert_eq!(codes, ["mutilde::syntax::sort", "mutilde::file::cycle"]);
    assert_same("modes", &all[2]["expr"], "2");
}

#[test]
fn reload_reads_the_file_as_it_now_is() {
    let folder = Folder::new();
    let path = folder.write("a.mu", "let one = 1\nlet dropped = 2").path().join("a.mu");
    let mut session = mutilde::Session::default();
    session.run(&format!(":load {}", path.display()));
    folder.write("a.mu", "let one = 5");
    let replies = session.run(":reload\none\ndropped");
    assert_eq!([replies[1].text(), replies[2].text()], ["5\n", "dropped\n"]);
}

#[test]
fn a_clash_is_labelled_in_the_other_file_too() {
    let folder = Folder::new();
    folder.write("lib.mu", "-- a library\nlet keep = \\v. v\n");
    insta::assert_snapshot!("clash_across_files", folder.feed(&[], ":load lib.mu\n:type keep @_n w").err);
}

const SESSION: &str = r"let two = 2
let four = plus two two
let two = 3
:calculus vc
:assume v : X -> M X
let again = \w. v w
:calculus modes
:set mode v
succ 1
let last = it
:set strategy innermost
:set steps 5000
:work <mu a. <two | a> | mu~ x^n. <x | b>>
:step 2
:step
:undo
";
const QUESTIONS: &str = ":set\n:history\n:redo\n:nf four\n:nf two\n:nf last\n:calculus vc\n:type again";

#[test]
fn a_saved_session_is_restored_whole() {
    let folder = Folder::new();
    let before = folder.feed(&["--json"], format!("{SESSION}:save s.mu\n{QUESTIONS}")).json();
    let after = folder.feed(&["--json", "-i", "s.mu"], QUESTIONS).json();
    let asked = QUESTIONS.lines().count();
    assert!(before.iter().chain(&after).all(|answer| answer["ok"] == true));
    assert_eq!(before[before.len() - asked..], after[after.len() - asked..]);
}

#[test]
fn a_saved_definition_keeps_the_meaning_it_had() {
    let folder = Folder::new();
    folder.script(":calculus cbn\nlet four = plus 2 2\n:set prelude off\nlet open = plus\n:save off.mu\n:set prelude on\n:save on.mu");
    assert_eq!(folder.run(&["off.mu", "-e", "four", "-e", "open"]).out, "4\nplus\n");
    assert_eq!(folder.run(&["on.mu", "-e", "four", "-e", "open"]).out, "4\n?plus\n");
}

#[test]
fn a_later_assumption_does_not_change_what_is_saved() {
    for (calculus, assumption) in [("modes", "y^v : A, v^n : B"), ("vc", "y : A")] {
        let folder = Folder::new();
        let script =
            format!(":calculus {calculus}\n:step (\\q. q) (v y^n)\n:assume {assumption}\n:save s.mu\n:history");
        let before = folder.feed(&["--json"], script).json().pop();
        let after = folder.run(&["--json", "s.mu", "-e", ":history"]);
        assert_eq!((after.status, after.json().pop()), (Some(0), before));
    }
}

/// A file in `tests/stored` is never changed: it is what users have on their disks.
#[test]
fn a_session_of_format_1_opens() {
    let (folder, stored) = (Folder::new(), project().join("tests/stored/session-1.mu"));
    let fresh = folder.feed(&["--json"], format!("{SESSION}{QUESTIONS}")).json();
    let opened = folder.feed(&["--json", "-i", stored.to_str().unwrap()], QUESTIONS).json();
    let asked = QUESTIONS.lines().count();
    assert_eq!(fresh[fresh.len() - asked..], opened[opened.len() - asked..]);
}

#[test]
fn no_file_is_replaced_without_a_bang() {
    let folder = Folder::new();
    for (command, file) in [("save{} ", "s.mu"), ("export{} session ", "s.md")] {
        folder.write(file, "mine");
        let line = |bang| format!(":{}{file}", command.replace("{}", bang));
        assert_eq!(folder.feed(&["--json"], line("")).json()[0]["code"], "mutilde::file::exists");
        assert_eq!(folder.read(file), "mine");
        folder.script(&line("!"));
        assert!(folder.read(file).contains("mutilde session"));
    }
    assert_eq!(folder.feed(&["--json"], ":save none/s.mu").json()[0]["code"], "mutilde::file::unwritable");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

const CLEAN: &str = "-- café\nlet é = \\x'.\n  x'\n\n:redexes é y\n<x | mu a. c>\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_answers() {
    let variants: [(&str, Vec<u8>); 14] = [
        ("byte-order mark", format!("\u{FEFF}{CLEAN}").into()),
        ("UTF-16 LE", utf16(&format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&format!("\u{FEFF}{CLEAN}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("Windows-1252", CLEAN.chars().map(|c| if c == '\'' { 0x92 } else { c as u8 }).collect()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(' ', "\t").into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{A0}").into()),
        ("zero-width spaces", CLEAN.replace("et", "e\u{200B}t").replace("\n\n", "\n\u{200B}\n").into()),
        ("curly primes", CLEAN.replace('\'', "’").into()),
        ("decomposed accents", CLEAN.replace('é', "e\u{301}").into()),
        ("no last newline", CLEAN.trim_end().into()),
        ("spaces at the ends", CLEAN.replace('\n', "  \n").into()),
    ];
    let folder = Folder::new();
    let expected = folder.write("a b.mu", CLEAN).run(&["--json", "a b.mu"]).json();
    assert_eq!((expected.len(), &expected[2]["line"], &expected[2]["column"]), (3, &6.into(), &6.into()));
    for (name, bytes) in variants {
        assert_eq!(folder.write("a b.mu", &bytes).run(&["--json", "a b.mu"]).json(), expected, "{name}");
        assert_eq!(folder.feed(&["--json"], &bytes).json()[..2], expected[..2], "{name}, piped");
    }
}

#[test]
fn a_file_that_is_ambiguous_or_no_text_has_its_cause_named() {
    let cases: [(&[u8], &str); 4] = [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "no text"),
        (b"\xCE\xBBx. x\n-- caf\xE9\n", "part is UTF-8, but byte 0xE9 on line 2"),
        (b"\xFF\xFEx\0 \0y", "cut short"),
        (b"\xFF\xFE\0\0x\0\0\0", "UTF-32"),
    ];
    for (bytes, cause) in cases {
        let outcome = Folder::new().write("a.mu", bytes).run(&["a.mu"]);
        assert!(outcome.err.contains("mutilde::file::") && outcome.err.contains(cause), "{}", outcome.err);
    }
}

#[test]
fn spans_stay_right_after_wide_and_combining_characters() {
    let outcome = Folder::new().write("a.mu", "1\r\n⟨漢字 | μ̃x.oops⟩\r\n").run(&["a.mu"]);
    let lines: Vec<&str> = outcome.err.lines().collect();
    assert_eq!(lines[2..5], ["   ╭─[a.mu:2:11]", " 2 │ ⟨漢字 | μ̃x.oops⟩", "   ·            ──┬─"]);
}

#[test]
fn control_characters_are_never_echoed_raw() {
    let script = "x \x1b[31m y\n:load \x1b]0;t\x07\n:\x1b\n:set \x08 1\n:help \u{9b}2J\nx -- \x1b[2J\u{202E}\n:export session s.md";
    let folder = Folder::new();
    let outcome = folder.feed(&["-", "\x1b[2J.mu"], script);
    let shown = outcome.out + &outcome.err + &folder.read("s.md");
    assert!(
        shown.contains('␛') && !shown.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202E}'),
        "{shown}"
    );
}
