//! Seeded property tests written in the language itself: each script asserts identities, and ends by printing `ok`.

mod common;

macro_rules! scripts {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let path = |name| format!("{}/tests/properties/{name}.cas", env!("CARGO_MANIFEST_DIR"));
            assert_eq!(common::bezout(&[&path("common"), &path(stringify!($name))], "").output(), "ok\n");
        }
    )*};
}
scripts!(
    sums,
    closed_forms,
    gcd,
    resultants,
    matrices,
    factoring,
    algebraic,
    fields,
    zero,
    systems,
    series,
    odes,
    integration,
    numbers,
    spectra,
    programs,
    limits,
    antiderivatives,
    ideals,
    equations,
    vectors,
    finite_groups,
    number_fields,
    forms
);

#[test]
fn only_what_is_not_elementary_is_called_so() {
    let pairs = include_str!("nonelementary.txt").lines().filter(|line| !line.starts_with('#'));
    let pairs: Vec<(&str, &str)> = pairs.map(|line| line.split_once(" | ").unwrap()).collect();
    assert!(pairs.len() >= 30);
    let refused: String = pairs.iter().map(|(f, _)| format!("integrate({f}, x)\n")).collect();
    let run = common::bezout(&["--json", "--keep-going"], refused);
    assert_eq!(run.stdout.lines().count(), pairs.len());
    for (line, (f, _)) in run.stdout.lines().zip(&pairs) {
        assert!(line.contains(r#""kind": "nonelementary""#), "{f}: {line}");
    }
    let checks = pairs.iter().map(|(_, g)| format!("assert(diff(integrate({g}, x), x) == {g})\n"));
    assert_eq!(common::bezout(&[], checks.collect::<String>() + "print(\"ok\")").output(), "ok\n");
}

#[test]
fn a_statement_prints_the_same_after_any_others() {
    let statements = [
        "denom(1/(log(3) - pi))",
        "exp(x/6) + exp(x/4)*cos(3x) - sin(x/2)",
        "log(x + 1)*atan(y) - log(6)/sqrt(b + 1)",
        "factor((sqrt(3)*x - log(5))*(x + exp(2)))",
        "integrate(exp(2x)/(exp(x) + 3))",
        "roots(x^3 - 4x + 1)[2]*2^(1/3) + cos(pi/9)",
        "1/(3^x - tan(z)*sqrt(a))",
    ];
    let alone = statements.map(|statement| common::bezout(&["-e", statement], "").output());
    let backwards = common::bezout(&[], statements.iter().rev().map(|s| format!("{s}\n")).collect::<String>());
    assert_eq!(backwards.output(), alone.iter().rev().cloned().collect::<String>());
    assert_eq!(common::bezout(&[], statements.join("\n")).output(), alone.concat());
}

#[test]
fn printed_values_read_back_as_themselves() {
    let makers = [
        "r(3)*r(2)/7",
        "r(3)/r(2)",
        "subs(r(2), x = x*y - z)/(r(1) + y)",
        "r(4) mod 101",
        "1/(r(2) + a) mod a^2 + 1 mod 7",
        "factor(r(2)^2*r(1)/r(1))",
        "apart(r(2)/(r(1)^2*r(2)))",
        "subs(r(3), x = sqrt(2) + I)/5",
        "subs(r(4), x = 12^(1/3) + sqrt(x))",
        "subs(r(3), x = rootof(x^3 - x - 1, 2))",
        "subs(r(2)/r(1), x = exp(x/2) + 2^x)",
        "subs(r(2)/r(1), x = sin(x) + cos(2x))",
        "subs(r(3), x = tan(x/3))",
        "subs(r(2), x = cosh(x) + log(x) + atan(y))",
        "integrate(r(1)/r(3))",
        "series(r(3)/(x*r(2)), x, 4)",
        "series(r(2)/r(1), x, 3, at = inf)",
        "series(sqrt(x)*log(x)*r(3), x, 3)",
        "series(r(3), x, 2, at = a)",
        "randmatrix(2, 3, 5)/3",
        "[r(1), [true, \"a \\\" b\", -inf]]",
        "collect(subs(r(3), x = a*x + b), x)",
    ];
    let prelude = "r(n) := randpoly(x, n, 4) + 16x^n\n";
    let each = |statement: &dyn Fn(usize, &str) -> String| {
        makers
            .iter()
            .cycle()
            .take(4 * makers.len())
            .enumerate()
            .map(|(i, maker)| statement(i, maker))
            .collect::<String>()
    };
    let printed = common::bezout(&[], prelude.to_string() + &each(&|_, maker| format!("{maker}\n"))).output();
    let printed: Vec<&str> = printed.lines().collect();
    let checks = each(&|i, maker| format!("assert(({maker}) == ({}))\n", printed[i]));
    assert_eq!(common::bezout(&["--threads", "1"], format!("{prelude}{checks}print(\"ok\")")).output(), "ok\n");
}

#[test]
fn a_working_leaves_the_result_as_it_is() {
    let calls = [
        "apart(r(5)/(r(1)^3*r(2)^2))",
        "apart(r(2)/((x + a)^2*(x^2 + b)), x)",
        "integrate(r(1)/((x^2 + 1)*(x + 9)^2), x, 0, inf)",
        "det(randmatrix(3, 3, 3) + y*identity(3))",
        "det(randmatrix(5, 5, 3) + y*identity(5)) mod 6",
        "resultant(r(3) + y*x, y*r(2), x)",
        "discriminant(r(3) + y*x, x)",
        "discriminant(r(2)) mod 2",
        "discriminant(r(3)) mod 3",
        "roots(r(1)*r(2)*r(3))",
        "evaluate(r(4), [-1, 2/3])",
        "count_roots(r(3)*r(1)^2, -1, 1)",
        "smith_form(randmatrix(3, 4, 4))",
        "factor(r(1)^2*r(1)*r(2))",
        "mul(r(2), r(3) + y, method = fft)",
        "minpoly(randmatrix(3, 3, 1), x)",
        "sqfree(r(1)^4*r(2)^3*x^7, method = musser) mod 3",
        "solve([r(1)*y - 1, r(2)*(x - 1)*(y + x)], [x, y]) != []",
        "diff(r(2)^2*sin(r(1))/r(1) - log(r(2)))",
    ];
    let results = |prefix: &str| {
        let statements: String =
            calls.iter().cycle().take(4 * calls.len()).map(|call| format!("{prefix}{call}\n")).collect();
        let output =
            common::bezout(&["--json"], format!("r(n) := randpoly(x, n - 1, 3) + 7x^n\n{statements}")).output();
        let result = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["result"].to_string();
        output.lines().map(result).collect::<Vec<_>>()
    };
    assert_eq!(results("steps "), results(""));
}
