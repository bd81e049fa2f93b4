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
    let folder = tempfile::tempdir().unwrap();
    let text = "# Bézout\nprint(\"é\", 3 × 4 – 1)\nxgcd(x² - 1,\n  x - 2)\n";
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
        .filter(|path| path.extension().is_some_and(|extension| extension == "cas"))
        .collect();
    assert!(scripts.len() >= 8);
    for path in scripts {
        let text = fs::read_to_string(&path).unwrap();
        let expected = bezout(&[path.to_str().unwrap()], "").output();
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

const DEFINITIONS: &str = r#"symbols(area)
P := x^2 + area
x := 3
F := factors(t^7 + 1) mod 7
L := [1 mod 5, 2, "a\"b", sqrt(2), true]
S := series(exp(t), t, 3)
M := matrix([[1, a]]) mod a^2 + 1
E := [u = 2][1]
exp := 4
f(n) := {
  m := n + 1  # one more
  m*x
}
"#;
const QUERIES: &str = "P\nx\nF[2][1][2] + 7\nL\nS\nM\nE\nexp\nf(1)\narea\n";
const ANSWERS: &str = r#"area + x^2
3
14
[1 mod 5, 2, "a\"b", sqrt(2), true]
1 + t + 1/2*t^2 + O(t^3)
matrix([[1, a]]) mod a^2 + 1
u = 2
4
6
area
"#;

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

#[test]
fn functions_are_saved_with_what_they_captured() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("functions.cas").display().to_string();
    let definitions = "adder(n) := t -> t + n; F := [adder(x), sqrt]; g := adder(2); h := t -> t^2";
    bezout(&[], format!("{definitions}\n:save {path}")).output();
    let restored = bezout(&[], format!("n := 50; load({path:?}); [f(4) for f in concat(F, [g, h, adder(1)])]"));
    assert_eq!(restored.output(), "[x + 4, 2, 6, 16, 5]\n");
}

/// Workspaces that earlier releases wrote must keep loading: add files here, and never edit one.
#[test]
fn workspaces_of_released_versions_load() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let [first, second] = ["workspace-0.1.cas", "workspace-2.cas"].map(|name| folder.join(name).display().to_string());
    for path in [&first, &second] {
        assert_eq!(bezout(&[path, "-"], QUERIES).output(), ANSWERS);
        assert_eq!(bezout(&[], format!("load({path:?})\n{QUERIES}")).output(), ANSWERS);
    }
    let kept = bezout(&[], format!("t := 5; load({second:?}); t; G[1]; G[2]; G[3][2] mod 2; G[4]; G[5]"));
    assert_eq!(kept.output(), "5\n(y - 1)*(y + 1)\n3.14\n[[y, 9]] mod 2\nf\n(e)^y\n");
    assert!(bezout(&[], format!("t := 5; load({first:?})")).stderr.contains("uses t as symbols"));
}

#[test]
fn a_released_workspace_keeps_its_assumptions() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/workspace-2-assumptions.cas");
    let run = bezout(&[path, "-"], "abs(a - 4); sin(n*pi); diff(g(x)) == D; subs(C, x = 3)");
    assert_eq!(run.output(), "-a + 4\n0\ntrue\ntrue\n");
}

#[test]
fn a_released_workspace_keeps_its_formulas() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/workspace-2-brackets.cas");
    assert_eq!(bezout(&[path, "-"], "a*r^3 + r; approx(subs(r, a = 3), 6)").output(), "2\n0.747415\n");
}

#[test]
fn random_values_of_every_kind_come_back_as_they_printed() {
    let makers = [
        "r(3)/r(2)",
        "subs(y^x + r(2), y = e)",
        "factor(r(2)^2*r(1)/r(1))",
        "factors(x^9*r(2)) mod 7",
        "approx([r(0)*pi/10^9, r(2)*sqrt(-2), roots(r(3))], 7)",
        "apart(r(2)/(r(1)^2*r(2)))",
        "integrate(r(1)/r(3) + x*exp(2x)*sin(x))",
        "collect(subs(r(3), x = a*x + area), x)",
        "factor(r(4)*r(1)) mod a^2 + 1 mod 3",
        "subs(r(2)/r(1), x = sqrt(x + 1) + cos(2x) + rootof(x^3 - x - 1, 2)*log(x))",
        "series(sqrt(x)*log(x)*r(3), x, 3)",
        "[series(r(2)/r(1), x, 3, at = inf), series(r(2), x, 2) mod 5]",
        "[randmatrix(2, 3, 5)/3, randmatrix(2, 2, 9) mod 11, matrix([[e^2, sin(y')]])]",
        "[true, \"a \\\" \\\\ # b\\n\", -inf, latex(r(2)/3), degree(r(4)), [y'' = r(1)], []]",
        "[solve(x^4 + a*x + r(0), x)[1]^2, matrix([solve(x^3 + a*x + 1, x)])]",
        "[r, [deep]]",
        "[solve([x^2 == 4, x > 0], x), x > r(0) or x != 1, dsolve(y' = (x + r(0))/(y^4 + cos(y)), y, x)]",
        "[(n -> t -> t + n)(r(1)), (n -> { g(t) := t*n; g })(r(1))]",
        "[abs(x + 1)*sqrt(x^2), floor(n + 1/2)*(-1)^n, F(x + 1)*r(1), 1/(z + a) mod a^2 + 1 mod 7]",
        "deep(r(1), 499)",
        "nested(r(1), 700)",
    ];
    let prelude = "symbols(area); functions(F)\nr(n) := randpoly(x, n, 4) + 16x^n\n\
        deep(v, n) := {\n  for k in 1..n { v := [v] } # a list\n  v\n}\n\
        nested(v, n) := { for k in 1..n { v := atan(v) }; v }\n";
    let count = 3 * makers.len();
    let definitions: String = (0..count).map(|i| format!("v{i} := {}\n", makers[i % makers.len()])).collect();
    // Under a modulus a count stays as it is, which tells it from other integers.
    let queries: String = (0..count).map(|i| format!("v{i}\nlatex(v{i})\n")).collect::<String>() + "lift(v3) mod 2\n";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w.cas").display().to_string();
    let before = bezout(&[], format!("{prelude}{definitions}{queries}")).output();
    for later in ["", "assume(x > 2); assume(n, integer); unset(F)"] {
        bezout(&[], format!("{prelude}{definitions}{later}\n:save! {path}")).output();
        let hiding = "x := 2; e := 3; I := 4; exp := 5; matrix := 6; count := 7; symbols := 8";
        let after = bezout(&[], format!("{hiding}; load({path:?}); forget()\n{queries}assert(x == 2)")).output();
        before.lines().zip(after.lines()).for_each(|(before, after)| assert_eq!(before, after));
        assert_eq!(before.len(), after.len());
    }
}

#[test]
fn a_released_workspace_keeps_every_kind_of_value() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/workspace-2-kinds.cas");
    let values = include_str!("released/workspace-2-kinds.txt").lines().map(|line| line.split_once(" => ").unwrap());
    let (queries, answers): (Vec<&str>, Vec<&str>) = values.unzip();
    assert_eq!(bezout(&[path, "-"], queries.join("\n")).output().lines().collect::<Vec<_>>(), answers);
}

#[test]
fn a_command_ends_at_a_semicolon() {
    let folder = tempfile::tempdir().unwrap();
    let [plain, quoted] = ["w.cas", "a;b.cas"].map(|name| folder.path().join(name));
    let script = format!("a := 5\n:save {}; a\n:save \"{}\" # one; two\n", plain.display(), quoted.display());
    assert_eq!(bezout(&[], script).output(), "5\n");
    assert!(plain.is_file() && quoted.is_file());
}

#[test]
fn a_script_that_is_loaded_shares_the_local_variables() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("step.cas");
    fs::write(&path, "total := total + k\nhidden := 1").unwrap();
    let script = format!(
        "f(k) := {{ total := 1; load({path:?}); total + hidden }}; f(5)\n\
        total := 0; for k in 1..3 {{ load({path:?}) }}; total"
    );
    assert_eq!(bezout(&[], script).output(), "7\n6\n");
}

#[test]
fn a_damaged_value_costs_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w.cas").display().to_string();
    bezout(&[], format!("A := 1; B := 2; C := 3\n:save {path}")).output();
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("@(2)", "@(1/0)")).unwrap();
    let run = bezout(&["--keep-going"], format!("load({path:?}); [A, C]"));
    assert!(run.stdout == "[1, 3]\n" && run.stderr.contains("division by zero"));
}

#[cfg(unix)]
#[test]
fn save_and_load_agree_on_names_and_spare_special_files() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let run = |script: &str| {
        fs::write(at("scripts/main.cas"), script).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_bezout"));
        let output = command.arg("scripts/main.cas").current_dir(&folder).output().unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    fs::create_dir(at("scripts")).unwrap();
    fs::write(at("scripts/w.cas"), "A := 0").unwrap();
    assert_eq!(run("A := 7\n:save w.cas  # for later\n:reset\nload(\"w.cas\"); A")[0], "7\n");
    let [_, advice] = run("A := 8\n:save a\\n.cas");
    let call = advice.trim().trim_start_matches("saved; ").trim_end_matches(" restores it");
    assert_eq!(run(&format!("{call}; A"))[0], "8\n");
    std::os::unix::fs::symlink("real.cas", at("link.cas")).unwrap();
    run("A := 9\n:save! link.cas");
    assert!(at("link.cas").is_symlink() && at("real.cas").is_file());
    assert!(std::process::Command::new("mkfifo").arg(at("pipe")).status().unwrap().success());
    assert!(run(":save! pipe")[1].contains("not a regular file") && !at("pipe").is_file());
}
