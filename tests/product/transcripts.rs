//! Answers and diagnostics as people see them: snapshots of `tests/scripts`, and the examples of the manual.

use std::path::PathBuf;

use mutilde::Calculus;

use crate::support::{Folder, project};

const FENCE: &str = "```";

/// What was typed and answered, on a screen of 100 columns.
fn transcript(calculus: &str, statements: &[String]) -> String {
    let folder = Folder::new();
    let mut command = folder.command(&["--calculus", calculus]);
    for statement in statements.iter().map(String::as_str).chain([":export session transcript.md"]) {
        command.args(["-e", statement]);
    }
    command.env("COLUMNS", "100").output().unwrap();
    let exported = folder.read("transcript.md");
    let lines: Vec<&str> = exported.lines().skip_while(|line| !line.starts_with(FENCE)).collect();
    lines[1..lines.len() - 1].join("\n") + "\n"
}

/// The statements among `lines`: those that `typed` picks, each with the links of its chain.
fn statements<'a>(lines: &'a str, typed: impl Fn(&'a str) -> Option<&'a str>) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    for line in lines.lines() {
        match statements.last_mut() {
            Some(last) if last.starts_with(":check") && (line.starts_with("  =") || line == "  normal") => {
                *last += &format!("\n{line}")
            }
            _ => statements.extend(typed(line).map(str::to_owned)),
        }
    }
    statements
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = project().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

#[test]
fn scripts_give_their_snapshots() {
    for path in files_in("tests/scripts", "mu") {
        let script = std::fs::read_to_string(&path).unwrap();
        insta::assert_snapshot!(
            path.file_stem().unwrap().to_str().unwrap(),
            transcript("modes", &statements(&script, Some))
        );
    }
}

fn prompted(line: &str) -> Option<(&str, &str)> {
    line.split_once("> ").filter(|(prompt, _)| Calculus::from_name(prompt).is_some())
}

/// Each example is a session of its own. `MUTILDE_BLESS=1` writes the answers into the manual instead.
#[test]
fn the_manuals_examples_are_what_the_product_says() {
    let mut examples = 0;
    for path in files_in("docs", "md").into_iter().chain([project().join("README.md")]) {
        let page = std::fs::read_to_string(&path).unwrap();
        let rerun = |part: &str| match part.strip_prefix("text\n").and_then(|block| Some((block, prompted(block)?.0))) {
            Some((block, calculus)) => {
                examples += 1;
                format!("text\n{}", transcript(calculus, &statements(block, |line| Some(prompted(line)?.1))))
            }
            None => part
                .strip_prefix("console\n")
                .map_or(part.to_owned(), |block| format!("console\n{}", shell_session(block))),
        };
        let current = page.split(FENCE).map(rerun).collect::<Vec<_>>().join(FENCE);
        assert!(!current.contains("-- note:"), "an example in {} raises a note", path.display());
        if std::env::var_os("MUTILDE_BLESS").is_some() {
            std::fs::write(&path, current).unwrap();
        } else {
            let difference = page.lines().zip(current.lines()).find(|(written, answered)| written != answered);
            assert!(page == current, "{}: {difference:#?}", path.display());
        }
    }
    assert!(examples >= 20, "{examples}");
}

#[test]
fn the_readmes_pictures_are_what_the_product_draws() {
    let folder = Folder::new();
    folder.script(&std::fs::read_to_string(project().join("docs/pictures/draw.mu")).unwrap());
    for name in ["fork.svg", "meet.svg"] {
        assert!(
            folder.read(name) == std::fs::read_to_string(project().join("docs/pictures").join(name)).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn every_command_has_an_example_that_works() {
    let overview = Folder::new().script(":help");
    let names: Vec<&str> = overview.lines().filter_map(|line| line.strip_prefix("  :")?.split(' ').next()).collect();
    assert!(names.len() >= 30);
    for name in names {
        let help = Folder::new().script(&format!(":help {name}"));
        let example = help.split_once("Example:\n").unwrap().1.replace("\n  ", "\n");
        assert!(example.contains(&format!(":{name}")), "{help}");
        Folder::new().script(example.trim_start());
    }
}

/// Runs each `$ mutilde …` of a block in the folder of the example assignment.
fn shell_session(block: &str) -> String {
    let run = |arguments: &str| {
        let mut command = Folder::new().command(&arguments.split(' ').collect::<Vec<_>>());
        let output = command.current_dir(project().join("assignments")).env("COLUMNS", "100").output().unwrap();
        format!("$ mutilde {arguments}\n{}", String::from_utf8(output.stdout).unwrap().replace(['\r', '\u{FEFF}'], ""))
    };
    block.lines().filter_map(|line| line.strip_prefix("$ mutilde ")).map(run).collect()
}
