//! The command line: inputs, formats, errors, exit statuses and limits.

mod common;

use common::bezout;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

fn objects(arguments: &[&str], input: &str) -> Vec<Value> {
    bezout(&[&["--json"], arguments].concat(), input)
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn spawn() -> std::process::Child {
    Command::new(env!("CARGO_BIN_EXE_bezout"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn texts_files_and_stdin_share_one_environment_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.cas");
    std::fs::write(&path, "n := n*10").unwrap();
    assert_eq!(bezout(&["-e", "n := 4", path.to_str().unwrap(), "-", "-e", "-n"], "n := n + 2\n").output(), "-42\n");
}

#[test]
fn a_script_stops_at_its_first_error_unless_told_to_go_on() {
    let run = bezout(&[], "1 + 1; 2 +* 2; 3\n4\n");
    assert_eq!((run.status, &*run.stdout), (1, "2\n"));
    let run = bezout(&["--keep-going"], "a := 5\na := 1/0\n[a, b] := [1]\na\n");
    assert_eq!((run.status, &*run.stdout), (1, "5\n"));
}

#[test]
fn bad_usage_and_unreadable_files_exit_with_2() {
    for arguments in [
        &["--nonsense"][..],
        &["--threads", "0"],
        &["--timeout", "-1"],
        &["--limit", "size=1"],
        &["no such file.cas"],
        &["."],
    ] {
        let run = bezout(arguments, "");
        assert!(run.status == 2 && run.stdout.is_empty() && !run.stderr.is_empty(), "{arguments:?}");
    }
}

#[test]
fn an_error_shows_its_line_a_caret_and_a_hint() {
    let expected = "name error: there is no function `gdc`\n  |\n2 | 1 + gdc(4, 6)\n  |     ^^^\n  |\n  \
        = hint: write 1 + gcd(4, 6)\n";
    assert_eq!(bezout(&[], "\n1 + gdc(4, 6)").stderr, expected);
    let run = bezout(&[], format!("{}1/0{}", "x + ".repeat(50_000), " + x".repeat(50_000)));
    assert!(run.stderr.contains("1/0") && run.stderr.len() < 500, "{}", run.stderr);
}

#[test]
fn json_has_one_object_for_each_statement() {
    let mut found = objects(&["--keep-going"], "gcd(x^2 - 9,\n x - 3)\na := 1; print(\"a\\\"\", a)\n1/0\n");
    assert!(found[..3].iter_mut().all(|object| object.as_object_mut().unwrap().remove("seconds").unwrap().is_f64()));
    let error = json!({"line": 4, "error": {"kind": "math", "message": "division by zero", "column": 2}});
    assert_eq!(
        found,
        [
            json!({"line": 1, "result": "x - 3"}),
            json!({"line": 3, "result": null}),
            json!({"line": 3, "result": null, "output": ["a\" 1"]}),
            error
        ]
    );
    let steps = &objects(&["--steps"], "gcd(30, 18)")[0]["steps"];
    assert_eq!(steps[3], json!({"label": "R2", "value": "12", "depth": 0, "reason": "R0 = R1 + R2"}));
}

#[test]
fn json_keeps_its_released_keys() {
    let keys = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ");
    let found = objects(&["--steps", "--keep-going"], "if true { print(1); gcd(4, 6)/2x }\n1/0\n");
    assert_eq!(keys(&found[0]), "line result seconds steps output warnings");
    assert_eq!(keys(&found[0]["steps"][0]), "label value depth");
    assert_eq!(keys(&found[0]["steps"][3]), "label value depth reason");
    assert_eq!(keys(&found[1]), "line error steps");
    assert_eq!(keys(&found[1]["error"]), "kind message column");
}

#[test]
fn errors_have_the_right_kind_and_name_their_cause() {
    let cases = include_str!("errors.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split(" => ").collect::<Vec<_>>());
    for case in cases {
        let found = objects(&[], case[0]);
        let (kind, words) = case[1].split_once(": ").unwrap();
        let error = &found.last().unwrap()["error"];
        assert!(error["kind"] == kind && error["message"].as_str().unwrap().contains(words), "{}: {error}", case[0]);
    }
}

#[test]
fn each_hint_is_a_statement_that_runs() {
    for line in include_str!("hints.txt").lines().filter(|line| !line.starts_with('#')) {
        let (typed, wanted) = line.split_once(" => ").unwrap();
        let failed = bezout(&["-e", typed], "");
        let hint = failed.stderr.split_once("hint: write ").unwrap_or_else(|| panic!("{typed}: {}", failed.stderr)).1;
        assert_eq!(bezout(&["-e", hint.trim()], "").output().trim(), wanted, "{typed}");
    }
}

#[test]
fn help_ranks_by_everyday_words() {
    for (word, first) in
        [("derivative", "diff("), ("simultaneous", "solve("), ("maximum", "max("), ("area", "integrate(")]
    {
        let page = bezout(&["-e", &format!("help(\"{word}\")")], "").output();
        assert!(page.lines().next().unwrap().trim_start_matches("bezout> ").starts_with(first), "{word}: {page}");
    }
}

#[test]
fn deep_nesting_is_refused_without_a_crash() {
    let n = 100_000;
    let inputs = [
        "(".repeat(n) + "1" + &")".repeat(n),
        "[".repeat(n),
        "|".repeat(n) + "1" + &"|".repeat(n),
        "|1 + ".repeat(n) + "1" + &"|".repeat(n),
        "-".repeat(n) + "1",
        "2^".repeat(n) + "1",
        "1".to_string() + &"!".repeat(n),
        "if ".repeat(n) + "1",
        "not ".repeat(n) + "true",
        "L := []; for k in 1..9999 { L := [L] }".into(),
    ];
    for input in inputs {
        assert_eq!(objects(&[], &input).last().unwrap()["error"]["kind"], "limit", "{}", &input[..20]);
    }
    assert_eq!(objects(&[], &("f(".repeat(400) + "1 +* 2" + &")".repeat(400)))[0]["error"]["kind"], "syntax");
    assert_eq!(objects(&["--limit", "recursion=1000000000"], "f(n) := f(n + 1); f(0)")[1]["error"]["kind"], "limit");
}

#[test]
fn limits_can_be_changed() {
    assert_eq!(bezout(&["--limit", "list=3", "-e", "1..4"], "").status, 1);
    assert_eq!(
        bezout(&["--limit", "recursion=20000"], "f(n) := if n == 0 { 0 } else { 1 + f(n - 1) }; f(15000)").output(),
        "15000\n"
    );
}

/// Runs the setup and two endless statements; both must time out, and `last` must then still give 7.
#[track_caller]
fn assert_survives_timeouts(setup: &[&str], endless: [&str; 2], last: &str) {
    let found = objects(&["--timeout", "0.3", "--keep-going"], &[setup, &endless, &[last]].concat().join("\n"));
    let found = &found[setup.len()..];
    assert_eq!(
        [&found[0]["error"]["kind"], &found[1]["error"]["kind"], &found[2]["result"]],
        ["timeout", "timeout", "7"]
    );
}

#[test]
fn a_timeout_with_steps_still_to_print_is_an_ordinary_error() {
    assert_survives_timeouts(
        &[],
        ["steps while true { gcd(2^3000000, 12) }", "series(x/(x^2 - sqrt(2)), x, 10^7)"],
        "7",
    );
}

#[test]
fn the_timeout_reaches_series_with_symbolic_coefficients() {
    let found = objects(&["--timeout", "0.05"], "series(x^x, x, 20160)");
    assert_eq!(found[0]["error"]["kind"], "timeout");
}

#[test]
fn a_timeout_while_a_statement_is_read_is_an_ordinary_error() {
    let long = format!("while [{}] != [] {{ }}", "x⁻¹, ".repeat(100_000));
    assert_survives_timeouts(&[], [&long, "while true { }"], "7");
}

#[test]
fn the_timeout_applies_to_each_statement() {
    assert_survives_timeouts(&["a := 7"], ["while true { }", "factor(next_prime(10^60)*next_prime(10^70))"], "a");
}

#[test]
fn a_pipe_is_answered_as_it_arrives() {
    let mut child = spawn();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (statement, answer) in [("1\n", "1"), ("gcd(12,\n18)\n", "6"), ("ans +\n1\r", "7")] {
        input.write_all(statement.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = spawn();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"while true { print(1) }\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(unix)]
#[test]
fn an_interrupted_script_exits_with_130() {
    for script in ["1\nwhile true { }\n", "1\n"] {
        let mut child = spawn();
        let mut input = child.stdin.take().unwrap();
        input.write_all(script.as_bytes()).unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}

#[test]
fn colour_appears_only_when_asked_for_in_a_pipe() {
    assert_eq!(bezout(&["-e", "2x"], "").output(), "2*x\n");
    assert!(bezout(&["--color", "always", "-e", "2x"], "").output().contains('\x1b'));
}

#[test]
fn users_text_stays_text_in_latex_and_svg() {
    let latex = bezout(&["--format", "latex"], "\"50% \\\\input{x} $_&\"\nmatrix([[1/2, alpha_1]]) ").output();
    assert_eq!(
        latex,
        "\\[ \\text{50\\% \\textbackslash{}input\\{x\\} \\$\\_\\&} \\]\n\\[ \\begin{pmatrix} \\frac{1}{2} & \
         \\alpha_{1} \\end{pmatrix} \\]\n"
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a <b>.svg");
    bezout(&[], format!("plot([x^2 + y^2 = 1, x], file = \"{}\")", path.display())).output();
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains(">x^2 + y^2 = 1</text>") && svg.matches("<circle").count() == 2);
}

#[test]
fn the_points_of_a_plot_lie_on_its_curves() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curves.svg");
    let curves = "[x^2 + 4y^2 = 3, x^3 - 1, [t^2 - 1, t]], x = -2..2, y = -2..2";
    bezout(&[], format!("plot({curves}, file = \"{}\")", path.display())).output();
    let svg = std::fs::read_to_string(path).unwrap();
    let attribute = |element: &str, name: &str| {
        element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap().to_string()
    };
    let frame = svg.split("<clipPath").nth(1).unwrap();
    let [left, top, side] = ["x", "y", "width"].map(|name| attribute(frame, name).parse::<f64>().unwrap());
    let paths: Vec<&str> = svg.lines().filter(|line| line.contains(r#"stroke-width="2""#)).collect();
    let equations: [fn(f64, f64) -> f64; 3] =
        [|x, y| x * x + 4.0 * y * y - 3.0, |x, y| x.powi(3) - 1.0 - y, |x, y| y * y - 1.0 - x];
    assert_eq!(paths.len(), equations.len());
    for (path, equation) in paths.iter().zip(equations) {
        let numbers: Vec<f64> = attribute(path, "d").split(['M', ' ']).filter_map(|word| word.parse().ok()).collect();
        let points = numbers.chunks(2).map(|at| (4.0 * (at[0] - left) / side - 2.0, 2.0 - 4.0 * (at[1] - top) / side));
        let visible: Vec<(f64, f64)> = points.filter(|(x, y)| x.abs() <= 2.0 && y.abs() <= 2.0).collect();
        assert!(visible.iter().all(|&(x, y)| equation(x, y).abs() < 0.02), "{path}");
        assert!(visible.iter().any(|&(_, y)| y > 0.8) && visible.iter().any(|&(_, y)| y < -0.8));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_low_limit_on_address_space_gives_an_error_and_keeps_the_variables() {
    let script = "A := 41; L := [randpoly(x, 3000000, 200) for k in 1..20]; A + 1";
    let output = std::process::Command::new("sh")
        .args(["-c", "ulimit -v 1200000; exec \"$0\" --keep-going -e \"$1\"", env!("CARGO_BIN_EXE_bezout"), script])
        .output()
        .unwrap();
    assert!(output.stdout == b"42\n" && output.stderr.starts_with(b"limit error"), "{output:?}");
}

#[test]
fn compare_runs_every_method() {
    let on_integers = bezout(&[], "compare gcd(12, 18)");
    assert!(on_integers.stdout.matches("does not apply").count() == 6 && on_integers.stderr.is_empty());
    let table = bezout(&[], "compare gcd(x^4 - 1, x^2 + 2x + 1)").output();
    assert!(table.matches("agrees").count() == 8 && table.contains("bits") && table.ends_with("\nx + 1\n"), "{table}");
    assert!(bezout(&[], "compare gcd(x^6 - 1, x^4 - 1)").output().contains(" 1 bit "));
}

#[test]
fn help_completions_and_the_man_page_are_generated() {
    assert!(
        bezout(&[], "help").output().contains("Topics") && bezout(&[], "help(xgcd)").output().contains("O(M(n) log n)")
    );
    for (what, word) in [("man", ".TH"), ("bash", "--keep-going"), ("zsh", "--keep-going"), ("fish", "keep-going")] {
        assert!(bezout(&["--generate", what], "").output().contains(word));
    }
}
