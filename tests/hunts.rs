//! Random statements with a parameter, a free bound or a jump. A value is put into each answer, and compared with the
//! same problem solved another way for that value. A refusal is no fault, but a witness that refutes a method is one.
//!
//! `HUNT_ROUNDS=2000 HUNT_SEED=7 cargo test --test hunts` runs them for longer.

#[expect(dead_code, reason = "only the output of a run is read here")]
mod common;

use common::setting;
use fastrand::Rng;
use serde_json::Value;

fn pick<'a>(random: &mut Rng, options: &[&'a str]) -> &'a str {
    options[random.usize(..options.len())]
}

/// A function of `x` that has a corner, a jump or cases, perhaps at the parameter `a`.
fn broken(random: &mut Rng, smooth: &[&str]) -> String {
    let shape = pick(
        random,
        &[
            "abs(U)*F",
            "sign(U)*F",
            "heaviside(U)*F + G",
            "max(U, 0)*F",
            "piecewise(U < 0, F, G)",
            "piecewise(U <= 0, F, V > 0, G, 1)",
            "F*heaviside(U)*heaviside(V)",
            "piecewise(U == 0, 7, U > 1, F, G)",
        ],
    );
    let lines = ["x", "x - 1", "3 - x", "2*x - 3", "x + 2", "x - a", "x + a - 1", "x^2 - 4"];
    let part = |letter: char| match letter {
        'U' | 'V' => format!("({})", pick(random, &lines)),
        'F' | 'G' => format!("({})", pick(random, smooth)),
        other => other.to_string(),
    };
    shape.chars().map(part).collect()
}

/// Each trial is a statement, and another that must have the same value.
fn hunt(trial: impl Fn(&mut Rng) -> [String; 2]) {
    let mut random = Rng::with_seed(setting("HUNT_SEED", 1));
    let trials: Vec<[String; 2]> = (0..setting("HUNT_ROUNDS", 30)).map(|_| trial(&mut random)).collect();
    let mut compared = 0;
    let mut faults = Vec::new();
    for [general, special] in &trials {
        let script = format!(
            "A := {general}\nB := {special}\nabs(approx(A, 12) - approx(B, 12)) < 10^-7*(1 + abs(approx(B, 12)))\n"
        );
        let run = common::bezout(&["--json", "--keep-going", "--timeout", "10"], script);
        let lines: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let has_both = lines[..2].iter().all(|line| line["error"].is_null());
        if lines.iter().any(|line| line["error"]["kind"] == "internal") || has_both && lines[2]["result"] == "false" {
            faults.push(format!("{general} against {special}: {}", lines[0]["error"]["message"]));
        }
        compared += usize::from(has_both && lines[2]["result"] == "true");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(2 * compared > trials.len(), "only {compared} of {} were compared", trials.len());
}

const SMOOTH: &[&str] = &["1", "x", "x^2 - 1", "exp(-x)", "cos(x)", "1/(x^2 + 1)", "a*x"];
const VALUES: &[&str] = &["-3", "-2", "-1/2", "0", "1", "3/2", "2", "3", "7/2"];

#[test]
fn an_integral_is_that_of_its_quadrature() {
    hunt(|random| {
        let f = broken(random, SMOOTH);
        let [a, b, low] = [0; 3].map(|_| pick(random, VALUES));
        let general = match random.u8(..3) {
            0 => format!("subs(integrate({f}, x, {low}, {b}), a = {a})"),
            1 => format!("subs(integrate({f}, x, {low}, b), a = {a}, b = {b})"),
            _ => format!("(F -> subs(F, x = {b}) - subs(F, x = {low}))(subs(integrate({f}, x), a = {a}))"),
        };
        [general, format!("nintegrate(subs({f}, a = {a}), x, {low}, {b})")]
    });
}

#[test]
fn a_sum_or_a_product_is_that_of_its_terms() {
    hunt(|random| {
        let name = pick(random, &["sum", "sum", "product"]);
        let smooth: &[&str] = if name == "sum" {
            &["1", "x", "x^2", "2^x", "(-1)^x", "binomial(n, x)", "binomial(4, x)"]
        } else {
            &["2", "x + 5", "2^x"]
        };
        let f = broken(random, smooth);
        let (a, low) = (random.i32(-2..6), random.i32(0..3));
        let n = low + random.i32(0..9);
        let general = format!("(_ -> {{ assume(a, integer); subs({name}({f}, x, {low}, n), a = {a}, n = {n}) }})(0)");
        [general, format!("{name}([subs({f}, a = {a}, n = {n}, x = j) for j in {low}..{n}])")]
    });
}

#[test]
fn a_derivative_or_a_limit_is_that_of_the_values_nearby() {
    hunt(|random| {
        let f = broken(random, SMOOTH);
        let [a, at] = [0; 2].map(|_| pick(random, VALUES));
        let near = |distance: &str| format!("subs({f}, a = {a}, x = {at} + {distance})");
        match random.u8(..2) {
            0 if f.starts_with("piecewise") => [
                format!("subs(diff(subs({f}, a = {a}), x), x = {at})"),
                format!("({} - {})*10^10", near("0"), near("-10^-10")),
            ],
            _ => [
                format!("subs(limit({f}, x, {at}, side = right), a = {a} + 1/7)"),
                format!("subs({f}, a = {a} + 1/7, x = {at} + 10^-10)"),
            ],
        }
    });
}

#[test]
fn a_forced_solution_is_the_convolution() {
    hunt(|random| {
        let f = broken(random, &SMOOTH[..5]).replace("- a", "- 2").replace("+ a", "+ 2");
        let [start, end] = [0; 2].map(|_| pick(random, VALUES));
        let (left, init, kernel) =
            [("y' + 2y", "[0]", "exp(-2*D)"), ("y'' + y", "[0, 0]", "sin(D)"), ("y''", "[0, 0]", "D")]
                [random.usize(..3)];
        let kernel = kernel.replace('D', &format!("({end} - x)"));
        [
            format!("subs(dsolve({left} = {f}, y, x, init = {init}, at = {start}), x = {end})"),
            format!("nintegrate({kernel}*({f}), x, {start}, {end})"),
        ]
    });
}

#[test]
fn an_inequality_holds_where_its_solution_says() {
    hunt(|random| {
        let f = broken(random, &["1", "x", "x^2 - 1", "2 - x", "a*x"]);
        let (order, level) = (pick(random, &["<", "<=", ">", ">="]), pick(random, &["0", "1", "a"]));
        let [a, at] = [0; 2].map(|_| pick(random, VALUES));
        let truth = |condition: String| format!("if subs({condition}, a = {a} + 1/7, x = {at}) {{ 1 }} else {{ 0 }}");
        [truth(format!("solve({f} {order} {level}, x)")), truth(format!("{f} {order} {level}"))]
    });
}
