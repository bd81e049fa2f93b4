//! Scripts as people save them, `load`, and saved workspaces.

mod common;

use common::bezout;
use std::fs;
use std::path::Path;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let texts = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().into(),
        format!("#!/usr/bin/env bezout\n{text}"),
        text.replace(", ", ",\u{a0}").replace('(', "\u{200b}("),
        text.split('"')
            .zip(["“", "”"].iter().cycle())
            .flat_map(|(part, quote)| [part, quote])
            .collect::<String>()
            .trim_end_matches('“')
            .into(),
        marked.clone(),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    texts.into_iter().map(String::into_bytes).chain(encoded).collect()
}

#[test]
fn every_encoding_gives_what_the_clean_file_gives() {
    let (folder, text) = (tempfile::tempdir().unwrap(), "# Bézout\nprint(\"é\", 3 × 4 – 1)\nxgcd(x² - 1,\n  x - 2)\n");
    let path = folder.path().join("script.cas");
    for bytes in variants(text) {
        fs::write(&path, &bytes).unwrap();
        assert_eq!(bezout(&[path.to_str().unwrap()], "").output(), "é 11\n[1, 1/3, -1/3*x - 2/3]\n");
        assert_eq!(bezout(&[], bytes).output(), "é 11\n[1, 1/3, -1/3*x - 2/3]\n");
        assert_eq!(bezout(&[], format!("load(\"{}\")", path.display())).output(), "é 11\n");
    }
}

#[test]
fn the_example_scripts_run_in_every_encoding() {
    let scripts: Vec<_> = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(scripts.len() >= 8);
    for path in scripts {
        let (text, expected) = (fs::read_to_string(&path).unwrap(), bezout(&[path.to_str().unwrap()], "").output());
        assert!(text.contains("assert("), "{} checks nothing", path.display());
        for bytes in variants(&text) {
            assert_eq!(bezout(&[], bytes).output(), expected, "{}", path.display());
        }
    }
}

#[test]
fn load_resolves_from_the_calling_script_and_refuses_a_cycle() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in [
        ("main.cas", "load(\"lib/a.cas\"); n"),
        ("lib/a.cas", "load(\"b.cas\"); load(\"b.cas\")"),
        ("lib/b.cas", "n := 7"),
        ("loop.cas", "load(\"./loop.cas\")"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(bezout(&[folder.path().join("main.cas").to_str().unwrap()], "").output(), "7\n");
    assert!(bezout(&[folder.path().join("loop.cas").to_str().unwrap()], "").stderr.contains("cycle"));
}

const DEFINITIONS: &str = "symbols(area)\nP := x^2 + area\nx := 3\nF := factors(t^7 + 1) mod 7\nL := [1 mod 5, 2, \"a\\\"b\", sqrt(2), true]\n\
    S := series(exp(t), t, 3)\nM := matrix([[1, a]]) mod a^2 + 1\nE := [u = 2][1]\nexp := 4\nf(n) := {\n  m := n + 1  # one more\n  m*x\n}\n";
const QUERIES: &str = "P\nx\nF[2][1][2] + 7\nL\nS\nM\nE\nexp\nf(1)\narea\n";
const ANSWERS: &str = "area + x^2\n3\n14\n[1 mod 5, 2, \"a\\\"b\", sqrt(2), true]\n1 + t + 1/2*t^2 + O(t^3)\nmatrix([[1, a]]) mod a^2 + 1\nu = 2\n4\n6\narea\n";

#[test]
fn a_saved_workspace_is_restored_whole_and_not_overwritten_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my work.cas").display().to_string();
    assert_eq!(bezout(&[], format!("{DEFINITIONS}:save {path}\n{QUERIES}")).output(), ANSWERS);
    assert_eq!(bezout(&[], format!("load(\"{path}\"); load(\"{path}\")\n{QUERIES}")).output(), ANSWERS);
    let refused = bezout(&[], format!("z := 1\n:save {path}"));
    assert!(
        refused.status == 1 && refused.stderr.contains(":save!") && fs::read_to_string(&path).unwrap().contains("area")
    );
    assert_eq!(bezout(&[], format!("z := 1\n:save! {path}\n:reset\nz\nload(\"{path}\")\nz")).output(), "z\n1\n");
}

/// Workspaces that earlier releases wrote must keep loading: add files here, and never edit one.
#[test]
fn workspaces_of_released_versions_load() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/workspace-0.1.cas");
    assert_eq!(bezout(&[path, "-"], QUERIES).output(), ANSWERS);
}
