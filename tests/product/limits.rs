//! Large and endless input gets an answer or a `limit` error, and the session goes on.

use crate::support::{answer, answers, assert_same, calculus};

#[track_caller]
fn stops_at(limit: &str, name: &str, script: &str) {
    let mut all = answers(name, &format!("{script}\n\n:type \\x. y"));
    let (last, failed) = (all.pop().unwrap(), all.pop().unwrap());
    assert_eq!(failed["code"], format!("mutilde::limit::{limit}"), "{script:.80}: {failed:.300}");
    assert!(failed["help"].as_str().unwrap().contains(":set "));
    assert_eq!(last["ok"], true);
}

#[test]
fn too_much_nesting() {
    let million = 1_000_000;
    stops_at("nesting", "modes", &format!("{}x{}", "(".repeat(million), ")".repeat(million)));
    stops_at("nesting", "modes", &format!(":set nesting 1000\n{}x", r"\x. ".repeat(5_000)));
    stops_at(
        "nesting",
        "modes",
        &format!(":set nesting 1000\n{}y{}", "let x = ".repeat(20_000), " in x".repeat(20_000)),
    );
    assert_eq!(answer("modes", &"(<".repeat(60))["code"], "mutilde::syntax::bracket");
}

/// The test's own thread has a small stack.
#[test]
fn every_command_takes_a_nesting_of_ten_thousand() {
    let nested =
        |open: &str, inner: &str, close: &str| format!("{}{inner}{}", open.repeat(10_000), close.repeat(10_000));
    let inputs = [
        ("modes", nested("(", "x", ")")),
        ("modes", nested(r"\x. ", "x", "")),
        ("cbv", nested("f (", "x", ")")),
        ("lmm", nested("mu a. <", "x", " | b>")),
        ("vc", nested("let(p, v. ", "[a] p", ")")),
        ("ivc", nested(r"ret \v. ", "p", "")),
        ("cbn", format!("(x : {})", nested("(", "A", " -> A)"))),
    ];
    for (name, input) in inputs {
        let script = format!(":work {input}\n:nf\n:type\n:cps\n:step\n:latex expr");
        for (index, reply) in mutilde::Session::new(calculus(name)).run(&script).iter().enumerate() {
            assert!(reply.is_ok() && reply.json().starts_with('{'), "{input:.30}, statement {index}: {}", reply.text());
        }
    }
}

#[test]
fn too_large() {
    stops_at("size", "modes", "123456789012345678901234567890");
    stops_at("size", "modes", ":set size 1000000\n9 9 9");
    stops_at("types", "modes", &format!(":type {}y{}", r"(\x k. k x x) (".repeat(60), ")".repeat(60)));
    stops_at("types", "modes", ":derive 1000000");
    stops_at("input", "modes", &format!(":set input 100\n{}", "x ".repeat(100)));
    let doubling: String = (0..60).map(|n| format!("let d{} = d{n} d{n}\n", n + 1)).collect();
    stops_at("size", "modes", &format!("let d0 = \\x. x\n{doubling}d60"));
}

#[test]
fn no_end() {
    for name in ["modes", "lmm", "cbn", "cbv", "monadic", "restricted", "vc", "ivc", "lambda"] {
        for command in [":nf Omega", ":trace Omega", ":equal Omega == omega"] {
            assert_eq!(answer(name, command)["code"], "mutilde::limit::loop", "{command} in {name}");
        }
    }
    stops_at("steps", "cbn", ":set steps 100000\nY f");
    stops_at("steps", "monadic", ":set steps 1000\nY f");
    stops_at("trace", "cbn", ":set trace 200\n:trace Y f");
    stops_at("graph", "cbn", ":set graph 50\n:check Y f =*> x");
    assert_eq!(answer("cbn", ":set graph 50\n:graph Y f")["complete"], false);
}

#[test]
fn large_results_survive_garbage_collection() {
    assert_same("cbn", &answer("cbn", "minus (mult 100 30) 2990")["expr"], "10");
    assert_eq!(answer("cbn", ":equal mult 1000 300 == mult 300 1000")["equal"], true);
    assert_eq!(answer("cbn", ":equal mult 1000 300 == succ (mult 300 1000)")["equal"], false);
}

#[test]
fn a_session_holds_no_more_than_its_memory() {
    let pairs: String = (0..20).map(|n| format!("let it = 2000\nlet a{n} = it\n")).collect();
    let all = answers("modes", &format!(":set memory 100000\n{pairs}:type I"));
    let first_failure = all.iter().find(|answer| answer["ok"] == false).unwrap();
    assert_eq!(first_failure["code"], "mutilde::limit::memory");
    assert_eq!(all.last().unwrap()["ok"], true);
}

#[test]
fn pure_arithmetic_in_the_monadic_calculi_ends_within_the_default_limits() {
    for name in ["monadic", "restricted"] {
        assert_eq!(crate::support::text(name, "mult 1000 1000"), "1000000\n");
    }
}
