//! Programs written against a release keep working, and what users stored keeps opening.

use mutilde::{Calculus, Error, Expression, Reply, Session};
use serde_json::Value;

use crate::support::{Folder, project, text};

const FOR_PEOPLE: [&str; 4] = ["message", "help", "text", "latex"];

fn released(name: &str) -> String {
    std::fs::read_to_string(project().join("tests/released").join(name)).unwrap()
}

/// Whether `found` has all that was `promised`. It may have more fields.
fn keeps(found: &Value, promised: &Value) -> bool {
    match (found, promised) {
        (Value::Object(found), Value::Object(promised)) => promised.iter().all(|(name, value)| {
            let is_for_people = FOR_PEOPLE.contains(&name.as_str());
            found.get(name).is_some_and(|own| if is_for_people { own.is_string() } else { keeps(own, value) })
        }),
        (Value::Array(found), Value::Array(promised)) => {
            found.len() == promised.len() && found.iter().zip(promised).all(|(own, value)| keeps(own, value))
        }
        _ => found == promised,
    }
}

#[test]
fn json_answers_and_saved_sessions_are_as_released() {
    for line in released("answers.jsonl").lines() {
        let (row, folder): (Value, _) = (serde_json::from_str(line).unwrap(), Folder::new());
        let mut arguments = vec!["--json", "--calculus", row["calculus"].as_str().unwrap()];
        if let Some(session) = row["session"].as_str() {
            folder.write(session, released(session));
            arguments.push(session);
        }
        let statements = row["statements"].as_array().unwrap();
        arguments.extend(statements.iter().flat_map(|statement| ["-e", statement.as_str().unwrap()]));
        let outcome = folder.run(&arguments);
        let found = outcome.json();
        let found = &found[found.len() - statements.len()..];
        for ((statement, found), promised) in statements.iter().zip(found).zip(row["answers"].as_array().unwrap()) {
            assert!(keeps(found, promised), "{statement} in {}:\n{found}\n{promised}", row["calculus"]);
        }
        assert_eq!(outcome.status.map(i64::from), row["status"].as_i64());
    }
}

#[test]
fn each_released_prefix_names_the_same_command() {
    for line in released("prefixes.txt").lines() {
        let (prefix, command) = line.split_once(' ').unwrap();
        assert_eq!(text("modes", &format!(":help {prefix}")).split_whitespace().next(), Some(command), "{prefix}");
    }
}

#[test]
fn a_client_of_the_released_library_works() -> Result<(), Error> {
    fn is_shareable<T: Send + Sync + std::fmt::Debug + 'static>() {}
    is_shareable::<(Session, Reply, Expression, Error, Calculus)>();
    let _: fn() -> std::process::ExitCode = mutilde::main;

    let names: Vec<&str> = Calculus::ALL.iter().map(|calculus| calculus.name()).collect();
    assert_eq!(names[..9], ["modes", "lmm", "cbn", "cbv", "monadic", "restricted", "vc", "ivc", "lambda"]);
    let replies: Vec<Reply> = Session::default().run("plus 20 22\n(\n\n:quit\n1");
    assert_eq!(replies.iter().map(Reply::is_ok).collect::<Vec<_>>(), [true, false, true]);
    assert_eq!((replies[0].text().as_str(), replies[2].json().as_str()), ("42\n", r#"{"ok":true}"#));

    let session = Session::new(Calculus::from_name("lmm").unwrap_or_default());
    let pair: Expression = session.expression("<mu a. c | mu~ x. c'>")?;
    let steps: Vec<(&'static str, Expression)> = pair.reducts()?;
    assert_eq!((steps[1].0, steps[1].1.to_string().as_str()), ("pi", "c"));
    assert_eq!(pair.normal_form()?, steps[0].1);
    assert_eq!(session.expression("(").unwrap_err().code(), "mutilde::syntax::bracket");
    Ok(())
}
