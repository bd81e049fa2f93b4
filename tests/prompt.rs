//! The real prompt, in a pseudo-terminal.
#![cfg(target_os = "linux")]

use rexpect::session::{PtySession, spawn_command};
use std::path::Path;
use std::process::Command;

struct Prompt(PtySession);

impl Prompt {
    fn open(data: &Path) -> Prompt {
        let mut command = Command::new("sh");
        command
            .args(["-c", "stty rows 24 cols 80; exec \"$0\"", env!("CARGO_BIN_EXE_bezout")])
            .env("XDG_DATA_HOME", data)
            .env("XDG_CONFIG_HOME", data)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let mut prompt = Prompt(spawn_command(command, Some(60_000)).unwrap());
        prompt.wait();
        prompt
    }

    /// What is printed before the editor starts on a new line, which it marks by turning bracketed paste on.
    fn wait(&mut self) -> String {
        self.0.exp_string("\x1b[?2004h").unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// What the keys, followed by Enter, make it print.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.0.exp_string("\x1b[?2004l").unwrap();
        self.wait().replace('\r', "").trim().into()
    }
}

#[test]
fn it_offers_steps_continues_lines_and_completes() {
    let data = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(data.path());
    assert!(prompt.enter("gcd(x^4-13x^3+2x^2-x-1, x^2-x-1)").contains("R3 = -41/121"));
    assert_eq!(prompt.enter("gcd(x^20 + randpoly(x, 19, 3), randpoly(x, 19, 3)*x + 1)"), "1");
    prompt.enter(":steps never");
    assert_eq!(prompt.enter("gcd(12,"), "");
    assert_eq!(prompt.enter("18)"), "6");
    assert!(prompt.enter("help").lines().count() < 24);
    assert_eq!(prompt.enter("discrim\t(x^2 + 1)"), "-4");
    assert_eq!(prompt.enter("gcd(x, x, meth\tsubr\t)"), "x");
    assert_eq!(prompt.enter("\x1b[200~total := 1\ntotal + 1\ntotal + 2\x1b[201~"), "2\n3");
    assert_eq!(prompt.enter("tot\t"), "1");
    assert_eq!(prompt.enter("matrix([[1, 20], [300, 4]])"), "[   1  20 ]\n[ 300   4 ]");
    assert!(prompt.enter("7^99999").contains("abridged: 84509 digits"));
    assert_eq!(prompt.enter("[identity(2), 2*identity(2)]"), "[ 1  0 ]   [ 2  0 ]\n[ 0  1 ],  [ 0  2 ]");
    for long in ["(x + 77)^12", "factor(x^60 - 1)", "prs(x^7 + 91x^3 + 5, 83x^5 + 7x + 2)", "(x + y)^9/(x - 5y)^7"] {
        let lines = prompt.enter(long);
        assert!(lines.contains('\n') && lines.lines().all(|line| line.len() <= 80), "{lines}");
        assert_eq!(prompt.enter(&format!("\x1b[200~{lines} == {long}\x1b[201~")), "true");
    }
    let table = prompt.enter("steps pade(exp(x), x, 2, 2)");
    assert!(table.lines().any(|line| line.split_whitespace().eq(["i", "r", "u", "v", "q"])), "{table}");
    prompt.press("invmod(");
    prompt.0.exp_string("invmod(a, m)").unwrap();
    prompt.press("\x15quit\r");
    prompt.0.exp_eof().unwrap();
}

#[test]
fn ctrl_c_stops_a_computation_and_keeps_the_variables() {
    let data = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(data.path());
    prompt.enter("A := 41");
    prompt.press("A := factor(next_prime(10^60)*next_prime(10^70))\r");
    prompt.0.exp_string("Ctrl-C stops it").unwrap();
    prompt.0.send_control('c').unwrap();
    assert!(prompt.wait().contains("interrupted"));
    assert!(prompt.enter("1/0").contains("division by zero"));
    assert_eq!(prompt.enter("A + 1"), "42");
    assert_eq!(prompt.enter(":vars"), "A := 41");
    prompt.0.send_control('d').unwrap();
    prompt.0.exp_eof().unwrap();
}

#[test]
fn two_prompts_at_once_lose_no_history() {
    let data = tempfile::tempdir().unwrap();
    let mut prompts = [Prompt::open(data.path()), Prompt::open(data.path())];
    for k in 0..4 {
        prompts[k % 2].enter(&format!("100 + {k}"));
    }
    assert_eq!(
        std::fs::read_to_string(data.path().join("bezout/history")).unwrap(),
        "#V2\n100 + 0\n100 + 1\n100 + 2\n100 + 3\n"
    );
    assert_eq!(Prompt::open(data.path()).enter("\x1b[A\x1b[A"), "102");
}

#[test]
fn a_damaged_history_loses_only_its_bad_lines() {
    let data = tempfile::tempdir().unwrap();
    let path = data.path().join("bezout/history");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    std::fs::write(&path, b"#V2\n[1,\\n2]\n\xff\xfe\n3 + 4").unwrap();
    assert_eq!(Prompt::open(data.path()).enter("\x1b[A\x1b[A"), "[1, 2]");
    assert!(std::fs::read(&path).unwrap().ends_with(b"\xfe\n3 + 4\n[1,\\n2]\n"));
}

#[test]
fn a_byte_that_is_not_utf8_costs_only_its_line() {
    use std::io::Write;
    let data = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(data.path());
    prompt.enter("kept := 42");
    let mut terminal = prompt.0.process().get_file_handle().unwrap();
    terminal.write_all(b"1 + \xff").unwrap();
    prompt.0.exp_string("not UTF-8").unwrap();
    prompt.wait();
    assert_eq!(prompt.enter("kept"), "42");
}

#[test]
fn it_explains_results_and_their_workings() {
    let data = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(data.path());
    assert!(prompt.enter("solve(x + y = 5, x - y = -1)").contains("x = 2, y = 3"));
    assert!(prompt.enter("integrate(1/x)").contains("+ C"));
    assert!(prompt.enter("steps ans").contains("the table: a logarithm"));
    assert!(!prompt.enter("clear").contains("error"));
    prompt.enter("cls := 3");
    assert_eq!(prompt.enter("cls"), "3");
}

#[test]
fn an_error_in_the_first_script_does_not_stop_the_prompt() {
    let data = tempfile::tempdir().unwrap();
    std::fs::create_dir(data.path().join("bezout")).unwrap();
    std::fs::write(data.path().join("bezout/init.cas"), ":format pretty\nA := 41\n1/0\n").unwrap();
    assert_eq!(Prompt::open(data.path()).enter("A*x"), "41x");
}
