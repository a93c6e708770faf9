//! The public λ-terms of Stephanie Weirich's lambda-n-ways, which are not part of this project.

use std::path::PathBuf;

use crate::support::{Folder, assert_same};

#[test]
#[ignore = "needs MUTILDE_CORPUS: a folder of X.lam and X.nf.lam"]
fn each_file_runs_as_it_is_and_gives_its_normal_forms() {
    let folder = PathBuf::from(std::env::var_os("MUTILDE_CORPUS").unwrap()).canonicalize().unwrap();
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path().display().to_string());
    let stems: Vec<String> = paths.filter_map(|path| Some(path.strip_suffix(".nf.lam")?.to_owned())).collect();
    assert!(!stems.is_empty());
    for stem in stems {
        let text = std::fs::read_to_string(format!("{stem}.nf.lam")).unwrap();
        let expected: Vec<&str> =
            text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("--")).collect();
        for calculus in ["cbn", "modes", "plain"] {
            let outcome = Folder::new().run(&["--json", "--calculus", calculus, &format!("{stem}.lam")]);
            assert_eq!((outcome.status, outcome.json().len()), (Some(0), expected.len()), "{stem} in {calculus}");
            for (found, expected) in outcome.json().iter().zip(&expected) {
                assert_same(calculus, &found["expr"], expected);
                assert!(found["notes"].is_null(), "{stem}: {}", found["notes"]);
            }
        }
    }
}
