//! Every `console` block of the manual and of tests/transcripts is run, each in a new process.
//!
//! Lines after `bezout> ` or `   ...> ` are input, and the others are what it prints, warnings and errors included.
//! `UPDATE_TRANSCRIPTS=1 cargo test` rewrites the output for review.

mod common;

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

const PROMPTS: [&str; 2] = ["bezout> ", "   ...> "];
const SEPARATOR: &str = "--next--";

/// The block with its output computed anew.
fn replayed(block: &str) -> String {
    let mut entries: Vec<String> = Vec::new();
    for line in block.lines().filter(|line| PROMPTS.iter().any(|prompt| line.starts_with(prompt))) {
        if line.starts_with(PROMPTS[0]) {
            entries.push(String::new());
        }
        *entries.last_mut().unwrap() += &format!("{line}\n");
    }
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_bezout"));
    let folder = tempfile::tempdir().unwrap();
    command.current_dir(&folder).arg("--keep-going").stderr(writer.try_clone().unwrap()).stdout(writer);
    for entry in &entries {
        command.args([
            "-e",
            &PROMPTS.iter().fold(entry.clone(), |text, prompt| text.replace(prompt, "")),
            "-e",
            &format!("print(\"{SEPARATOR}\")"),
        ]);
    }
    let mut child = command.spawn().unwrap();
    let mut output = String::new();
    drop(command);
    reader.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    entries
        .iter()
        .zip(output.replace(&format!("{SEPARATOR}\\par"), SEPARATOR).split(&format!("{SEPARATOR}\n")))
        .map(|(entry, output)| format!("{entry}{output}"))
        .collect()
}

fn check(path: &Path) {
    let is_fixed = path.ends_with("functions.md") || path.parent().is_some_and(|folder| folder.ends_with("released"));
    let text = fs::read_to_string(path).unwrap();
    let may_update = std::env::var_os("UPDATE_TRANSCRIPTS").is_some() && !is_fixed;
    let text = text.replace("\r\n", "\n");
    let mut parts: Vec<String> = text.split("```console\n").map(String::from).collect();
    assert_eq!(parts.len() - 1, text.matches("```console").count(), "{} has a block that is not run", path.display());
    for part in &mut parts[1..] {
        let (block, rest) = part.split_once("```").unwrap();
        let actual = replayed(block);
        assert!(may_update || actual == block, "{} expects\n{block}\nbut gets\n{actual}", path.display());
        *part = format!("{actual}```{rest}");
    }
    if may_update {
        fs::write(path, parts.join("```console\n")).unwrap();
    }
}

fn check_folder(name: &str) {
    let pages =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap().map(|entry| entry.unwrap().path());
    assert!(
        pages
            .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
            .inspect(|path| check(path))
            .count()
            > 0
    );
}

#[test]
fn the_readme_is_true() {
    check_folder(".");
}

#[test]
fn the_manual_is_true() {
    check_folder("docs");
}

#[test]
fn the_transcripts_are_true() {
    check_folder("tests/transcripts");
}

#[test]
fn what_was_released_still_holds() {
    check_folder("tests/released");
}

#[test]
fn the_page_of_functions_is_current() {
    assert!(
        common::bezout(&["--generate", "functions"], "").output()
            == include_str!("../docs/functions.md").replace("\r\n", "\n"),
        "run: cargo run -- --generate functions > docs/functions.md"
    );
}

/// Methods agree with one another even if one falls back on another, so each must show its own working.
#[test]
fn every_method_has_a_transcript_of_its_own() {
    let transcripts = include_str!("transcripts/methods.md").replace("\r\n", "\n");
    for page in include_str!("../docs/functions.md").split("### `").skip(1) {
        let function = page.split('(').next().unwrap();
        let mut workings = Vec::new();
        for method in page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()) {
            let is_its_own = |(call, _): &(&str, &str)| {
                call.starts_with(&format!("steps {function}(")) && call.contains(&format!("method = {method})"))
            };
            let entry = transcripts.split(PROMPTS[0]).filter_map(|entry| entry.split_once('\n')).find(is_its_own);
            let (_, working) = entry.unwrap_or_else(|| panic!("{function} has no transcript for {method}"));
            assert!(
                working.lines().count() > 1 && !working.contains("warning") && !workings.contains(&working),
                "{function} by {method}"
            );
            workings.push(working);
        }
    }
}

/// The first formula in each row of the tables of a page.
fn calls_in_tables(page: &str) -> impl Iterator<Item = &str> {
    page.lines().filter(|line| line.starts_with("| ")).filter_map(|line| line.split('`').nth(1))
}

#[test]
fn each_algorithm_shows_its_working_and_has_its_file() {
    let page = include_str!("../docs/algorithms.md");
    for call in calls_in_tables(page) {
        assert!(common::bezout(&["--steps", "-e", call], "").output().lines().count() > 2, "{call}");
    }
    for link in page.split("](../").skip(1).filter_map(|rest| rest.split(')').next()) {
        assert!(Path::new(env!("CARGO_MANIFEST_DIR")).join(link).is_file(), "{link}");
    }
}

#[test]
fn each_spelling_runs() {
    for call in calls_in_tables(include_str!("../docs/spellings.md")) {
        let script = format!("f := x^2 - 2; g := x^3 + 1; {call}; print(\"done\")");
        assert!(common::bezout(&["-e", &script], "").output().ends_with("done\n"), "{call}");
    }
}
