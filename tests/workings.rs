//! What a working states is true: its values are read back under their labels, and its equations are checked.

mod common;

use serde_json::Value;

/// A call, and for some labels what must hold once they have been given.
const CLAIMS: &[(&str, &[(&str, &str)])] = &[
    ("gcd(r(5)*r(1), r(3))", &[]),
    ("resultant(r(4), r(3), method = euclid)", &[]),
    ("xresultant(r(4), r(3))", &[("v", "u*R0 + v*R1 == r and r == resultant(R0, R1)")]),
    ("apart(r(4)/(r(1)^3*r(2)))", &[]),
    (
        "hermite_reduce(r(3)/r(2)^3)",
        &[
            ("r", "v*p == q*(1 - v*g_)/u + r"),
            ("t", "t == u*p + q*g_"),
            ("left", "to_integrate == diff(integrated_part, x) + left"),
        ],
    ),
    ("hermite_reduce(r(3)/r(2)^2, method = horowitz)", &[("H", "H == diff(V, x)*W/V and g == V*W")]),
    ("integrate(r(1)/(x^2 + 9), method = rothstein_trager)", &[("L", "diff(L, x) == a/b")]),
    ("factor(r(2)*r(3), method = hensel)", &[("lift", "content(product(lift) - F + 0*x) != 1")]),
    ("factor((x - 1)*(2x + 3)*(x + randint(2, 3)), method = general)", &[]),
    ("sqfree(r(1)^3*r(2), method = musser)", &[("P1", "P1 == H1/H2 and H2 == G1/G2")]),
    (
        "mul(randmatrix(2, 2, 4), randmatrix(2, 2, 4), method = strassen)",
        &[("p3", "p3 == (d - a)*(z - y)"), ("c12", "c12 == a*y + b*t and c12 == p2 + p3 + p4 - p5")],
    ),
    ("inverse(1 + x*r(3) + O(x^4), method = newton)", &[("G2", "G2*(1 + O(x^2)) == G1")]),
];

fn name(label: &str) -> Option<String> {
    let name = label.replace([' ', '\''], "_");
    name.chars().all(|c| c.is_alphanumeric() || c == '_').then_some(name)
}

/// The equation that a reason is, or ends with.
fn stated_equation(reason: &str) -> Option<String> {
    let formula = reason.rsplit([':']).next()?.rsplit(", as ").next()?;
    let is_prose = formula.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1) || formula.contains('\'');
    let (left, right) = formula.split_once(" = ").filter(|_| !is_prose)?;
    Some(format!("{left} == {right}"))
}

/// A script that defines each label in turn and asserts what is said of it, and the number of its assertions.
fn read_back(steps: &[Value], claims: &[(&str, &str)]) -> (String, usize) {
    let mut lines = Vec::new();
    let mut count = 0;
    for step in steps {
        let [label, value] = ["label", "value"].map(|key| step[key].as_str().unwrap());
        let Some(name) = name(label).filter(|_| !value.contains(['=', '"'])) else { continue };
        lines.push(format!("{name} := {value}"));
        let claimed =
            claims.iter().filter(|(claimed_label, _)| *claimed_label == label).map(|(_, claim)| claim.to_string());
        for claim in claimed.chain(step["reason"].as_str().and_then(stated_equation)) {
            lines.push(format!("assert({claim})"));
            count += 1;
        }
    }
    (lines.join("\n"), count)
}

#[test]
fn the_equations_of_a_working_are_true() {
    for (seed, (call, claims)) in CLAIMS.iter().cycle().take(3 * CLAIMS.len()).enumerate() {
        let input = format!("seed({seed}); r(n) := randpoly(x, n - 1, 3) + 7x^n\nsteps {call}");
        let output = common::bezout(&["--json"], input).output();
        let answer: Value = serde_json::from_str(output.lines().last().unwrap()).unwrap();
        let (script, count) = read_back(answer["steps"].as_array().unwrap(), claims);
        assert!(count > 0, "{call} states nothing");
        let run = common::bezout(&[], format!("{script}\nprint(\"ok\")"));
        assert_eq!(run.stdout, "ok\n", "{call}\n{script}\n{}", run.stderr);
    }
}

#[test]
fn a_long_working_keeps_both_ends() {
    let output = common::bezout(&["-e", "steps horner(x^30000 + 5, 1)"], "").output();
    assert!(
        output.starts_with("Horner") && output.contains("Steps left out here: 10002.") && output.contains("h0 = 6")
    );
}

#[test]
fn a_sheet_has_comments_as_prose() {
    let script = "# 50% of \\input{x}\n\ngcd(4, 6) // ends\n/* two\nlines */\n1/0\n";
    let run = common::bezout(&["--format", "latex", "--standalone"], script);
    let parts = [
        "\\documentclass",
        "50\\% of \\textbackslash{}input\\{x\\}",
        "ends",
        "gcd(4,",
        "Euclid",
        "\\[ 2 \\]",
        "two\nlines",
        "math error: division by zero",
        "\\end{document}",
    ];
    let places: Vec<usize> = parts.iter().map(|part| run.stdout.find(part).expect(part)).collect();
    assert!(places.is_sorted());
}
