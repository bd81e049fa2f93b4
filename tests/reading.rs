//! What a name means does not depend on its spelling, nor on what is known of another name with that spelling.

mod common;

use common::bezout;
use fastrand::Rng;

/// A function `f` of the parameter `P`, in which `B` is bound.
const BINDERS: [&str; 14] = [
    "sum(P^B*#, B, 0, 3)",
    "sum(B(B + P) + #, B, 1, P)",
    "sum(abs(B)*P + #, B, -3, 2)",
    "sum(P*(B % 2)/2^B, B, 1, inf)",
    "product(B + P + #, B, 1, 3)",
    "integrate(P*B + abs(B)*#, B, -1, 2)",
    "integrate(B(B - P), B, #, P)",
    "limit(sin(P*B)/B + #, B, 0)",
    "limit(P*abs(B)/B, B, -inf)",
    "rootsum(B^2 - 2, B, (B + P)^2*#)",
    "{ u := P + #; sum(u^B, B, 0, 2) }",
    "sum(sum(P*B, B, 1, B), B, 1, 3)",
    "map(v -> integrate(v*B^2, B, 0, #), [P, P + 1])",
    "P(P - #) + diff(c*P^3, P) + integrate(P^2, P)",
];

const NAMES: [&str; 8] = ["k", "n", "x", "t", "a", "j", "y", "theta"];

#[test]
fn renaming_or_assuming_never_changes_a_result() {
    let mut random = Rng::with_seed(1);
    let (mut plain, mut renamed) = (String::new(), String::new());
    for body in BINDERS.iter().cycle().take(8 * BINDERS.len()) {
        let body = body.replace('#', &random.i32(1..5).to_string());
        let mut names = NAMES;
        random.shuffle(&mut names);
        let [bound, parameter, ..] = names;
        // The argument holds the symbol that the bound variable, or the parameter, is then named after.
        let outer = if random.bool() { bound } else { parameter };
        let argument = ["_", "_ + 1", "2*_", "_^2"][random.usize(..4)].replace('_', outer);
        let assumption = ["", "assume(_ > 0)", "assume(_, integer)", "assume(_ < -1)"][random.usize(..4)];
        let statement = |bound: &str, parameter: &str| {
            let body = body.replace('B', bound).replace('P', parameter);
            format!("forget(); {}\nf({parameter}) := {body}\nexpand(f({argument}))\n", assumption.replace('_', outer))
        };
        plain += &statement("w1", "w2");
        renamed += &statement(bound, parameter);
    }
    let [expected, found] = [&plain, &renamed].map(|script| bezout(&[], script.as_str()).output());
    assert_eq!(found.lines().count(), 8 * BINDERS.len());
    for ((expected, found), statement) in expected.lines().zip(found.lines()).zip(renamed.split("forget()").skip(1)) {
        assert_eq!(found, expected, "{statement}");
    }
}

#[test]
fn nothing_outside_reaches_a_bound_variable() {
    let calls = "[sum(x^2, x, -2, m), sum(abs(x), x, -30000, 30000), integrate(abs(x), x, -1, 1), \
        limit(abs(x)/x, x, -inf), nintegrate(abs(x), x, -1, 2), product(x(x + 1), x, 1, 3)]";

    let expected = bezout(&["-e", calls], "").output();
    for outside in ["assume(x > 0)", "assume(x < -5)", "assume(x, integer)", "x := 2", "x := t", "x(u) := u"] {
        assert_eq!(bezout(&["-e", outside, "-e", calls], "").output(), expected, "{outside}");
    }
}

#[test]
fn results_that_look_like_something_else_read_back() {
    let makers = [
        "dsolve(y' = -x/(y^4 + cos(y)), y, x)",
        "[sin(y) = C1, y = 2][1]",
        "subs(y^x, y = e)",
        "expand(gcrd(x'' - x, x' - x, x, t))",
        "(n -> t -> t + n)(10)",
        "((a, b) -> { g(t) := a*t + b; g })(2, y)",
        "piecewise(x == 0, 1, x > 1 or x < -2, sin(x)/x)",
        "solve(abs(x - 1) = b, x)",
        "integral(t^t*heaviside(t - x), t, 1, inf) + dirac(x)",
        "solve(x^2 > 1, x)",
        "1/(z + a) mod a^4 + a + 1 mod 2",
    ];
    for assumption in ["", "assume(x > -9); assume(y, integer)"] {
        let run = |text: &str| bezout(&["-e", assumption, "-e", text], "").output();
        let printed = run(&makers.join("\n"));
        assert_eq!(run(&printed), printed);
    }
    // Alone, `==` is true or false. It is the condition wherever one is read.
    let point = bezout(&["-e", "solve(x^2 <= 0, x)"], "").output();
    assert_eq!(bezout(&["-e", &format!("solve({point}, x)")], "").output(), point);
}

#[test]
fn a_function_of_an_index_is_right_at_each_integer() {
    let terms =
        ["k % 3", "(k^2 + 1) % 4", "gcd(k, 12)", "quo(k, -3)", "rem(2k - 5, 4)", "k*floor(k/2)", "ceil(k/3)/2^k"];
    let check = |term: &&str| {
        format!(
            "S := sum({term}, k, -2, n)\nfor m in -2..14 {{ assert(subs(S, n = m) == sum([{term} for k in -2..m])) }}\n"
        )
    };
    assert_eq!(bezout(&[], terms.iter().map(check).collect::<String>() + "print(\"ok\")").output(), "ok\n");
}

#[test]
fn cases_and_relations_come_back_from_a_workspace() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("cases.cas").display().to_string().replace('\\', "/");
    let made =
        "S := sum(abs(k - 3), k, 0, n); L := solve(abs(x - 1) = c, x); J := integral(t^t, t, 1, x); assume(a < 2b)";
    let shown = "S; subs(S, n = 5); L; subs(L, c = 2); diff(J); abs(a - 2b)";
    let before = bezout(&["-e", made, "-e", &format!(":save {file}"), "-e", shown], "").output();
    let after = bezout(&["-e", &format!("load(\"{file}\")"), "-e", shown], "").output();
    assert!(before.ends_with(&after) && after.ends_with("-a + 2*b\n"), "{before}{after}");
}
