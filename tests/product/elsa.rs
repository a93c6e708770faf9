//! Files in Elsa's format.

use std::path::PathBuf;

use crate::support::Folder;

const DEFINITIONS: &str = "let id = \\x -> x\nlet k# = \\x y -> x\nlet loop = (\\x -> x x) (\\x -> x x)\n";

fn is_right(items: &str) -> bool {
    let outcome = Folder::new().write("a.lc", format!("{items}\n{DEFINITIONS}")).run(&["a.lc"]);
    assert!(matches!(outcome.status, Some(0 | 1)), "{items}");
    outcome.status == Some(0)
}

#[test]
fn each_link_claims_what_it_should() {
    let cases = [
        (r"\x -> x =a> \y -> y", r"id =a> \x -> x"),
        (r"id =d> \x -> x", "id y =d> y"),
        (r"(\x -> x) id =b> id", "id y =b> y"),
        (r"(\x y -> x) y =b> \z -> y", r"(\x y -> x) y =b> \y -> y"),
        (r"\x -> f x =e> f", r"\x -> x x =e> x"),
        (r"(\x -> z) ((\y -> y) w) =n> z", r"(\x -> z) ((\y -> y) w) =n> (\x -> z) w"),
        (r"(\x -> (\y -> y) x) w =p> (\x -> x) w", r"(\x -> z) ((\y -> y) w) =p> z"),
        ("k# y loop =*> y", "y =*> id y"),
        ("k# y loop =n*> y", "k# y loop =p*> y"),
        ("k# id mu =~> id", "k# (id y) =~> \\z -> id y"),
        (r"y <b= (\x -> x) y", r"(\x -> x) y <b= y"),
        ("y <*= id (id y)", "id y <*= y"),
        (r"id y =*:s> y", r"id (\x -> id x) =*:s> \x -> id x"),
        (r"id (\x -> id x) =*:w> \x -> id x", "id (f (id x)) =*:w> f (id x)"),
        ("id (f (id x)) =*:h> f (id x)", r"id (\x -> id x) =*:h> \x -> id x"),
    ];
    for (right, wrong) in cases {
        assert!(is_right(&format!("conf c : {right}")), "{right}");
        assert!(!is_right(&format!("conf c : {wrong}")), "{wrong}");
    }
}

#[test]
fn a_file_is_held_to_its_form() {
    assert!(is_right("eval id\n:\nid\ny {- why not -} =~>\ny conf c : loop let later = id id"));
    let faults = [
        "eval e : loop",
        "let id = \\y -> y",
        "let open = \\x -> y",
        "let own = own",
        "conf c : x conf c : y",
        "conf c : x =z> x",
        "eval e : (x",
        "conf c : true =d> \\x y -> x",
    ];
    for fault in faults {
        assert!(!is_right(fault), "{fault}");
    }
}

#[test]
#[ignore = "needs MUTILDE_ELSA: Elsa's test suite, whose right files are in ok/"]
fn only_the_right_files_of_elsas_suite_pass() {
    let suite = PathBuf::from(std::env::var_os("MUTILDE_ELSA").unwrap()).canonicalize().unwrap();
    let folders = suite.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let files: Vec<PathBuf> =
        folders.flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() > 10);
    for file in files {
        let status = Folder::new().run(&[file.to_str().unwrap()]).status;
        assert_eq!(status, Some(i32::from(!file.parent().unwrap().ends_with("ok"))), "{}", file.display());
    }
}
