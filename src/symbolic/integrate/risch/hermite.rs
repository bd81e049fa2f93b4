//! Removing the multiple poles of a fraction: by Hermite's reduction, and by Horowitz's linear system.
//!
//! Cost: O(n) extended gcds, or one linear system in n unknowns. Source: Bronstein, Symbolic Integration I, 2.2 and
//! 2.3.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::method::Request;
use crate::algebra::steps::Steps;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::{PartialFractions, Pole};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::univariate::{POLYS, degree, dense, gcd, inverse_mod, lowest_terms, quo, rem};
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::over_power;

methods!(Method {
    Hermite = "hermite": "lowers each pole one order at a time",
    Horowitz = "horowitz": "one linear system for both numerators: O(n^3)",
});

/// `[g, h]` with `f = g' + h`.
pub fn by_method(f: &Expr, x: Symbol, request: Request<Method>) -> [Expr; 2] {
    match request.named {
        None | Some(Method::Hermite) => by_hermite(f, x, request.steps),
        Some(Method::Horowitz) => by_horowitz(f, x, request.steps),
    }
}

/// `(integrated, left)`: the pole is the derivative of the sum of `integrated`, plus `left/factor`.
///
/// With `b*V' = -a/j` modulo `V`, the derivative of `b/V^j` takes away all of `a/V^(j+1)` but a pole of lower order.
pub fn reduce(pole: &Pole, t: Symbol, derive: &dyn Fn(&Expr) -> Expr, steps: Steps) -> (Vec<Expr>, Expr) {
    let v = &pole.factor;
    let mut carried = Expr::zero();
    let mut integrated = Vec::new();
    if pole.numerators.len() == 1 {
        return (integrated, pole.numerators[0].clone());
    }
    let slope = derive(v);
    let inverse = inverse_mod(&slope, v, t);
    let cofactor = || quo(&(-(&inverse * &slope) + 1), v, t);
    title!(steps, "Hermite's reduction of the powers of g = {}", v);
    show!(steps, "g'", &slope);
    show!(steps, "u", &cofactor());
    show!(steps, "v", &inverse, "by extended Euclid: u*g + v*g' = 1");
    remark!(steps, "By parts, p/g^j is the derivative of -r/((j - 1)*g^(j - 1)), plus (t + r'/(j - 1))/g^(j - 1):");
    for j in (1..pole.numerators.len() as i64).rev() {
        let a = carried + &pole.numerators[j as usize];
        let b = -rem(&(&a * &inverse), v, t) / j;
        carried = quo(&(&a + &b * &slope * j), v, t) - derive(&b);
        if !a.is_zero() && steps.records() {
            let q = quo(&(&a * &inverse), v, t);
            show!(steps, "p", &a, "over {}", Form::symbol("g").power(j + 1));
            show!(steps, "q", &q, "the quotient of v*p by g");
            show!(steps, "r", &(-&b * j), "its remainder");
            show!(steps, "t", &(cofactor() * &a + q * &slope), "u*p + q*g'");
            row!(
                steps,
                "to integrate" = over_power(&a, v, t, j + 1),
                "integrated part" = over_power(&b, v, t, j),
                "left" = over_power(&carried, v, t, j)
            );
        }
        integrated.insert(0, b / v.pow(j));
    }
    (integrated, carried + &pole.numerators[0])
}

pub fn report(parts: &PartialFractions, t: Symbol, steps: Steps) {
    if parts.poles.is_empty()
        || matches!(&parts.poles[..], [only] if only.numerators.len() == 1 && parts.polynomial.is_zero())
    {
        return;
    }
    show!(
        steps,
        "denominator",
        Form::product(parts.poles.iter().map(|pole| pole.factor.form().power(pole.numerators.len()))),
        "in square-free factors, up to a constant"
    );
    show!(steps, "fractions", parts.form(t), "the partial fractions");
}

fn polynomial_integral(p: &Expr, x: Symbol) -> Expr {
    Expr::of_coefficients(x, &POLYS.integral(&dense(p, x)))
}

/// `[g, h]` with `f = g' + h`, and `h` proper with a square-free denominator.
fn by_hermite(f: &Expr, x: Symbol, steps: Steps) -> [Expr; 2] {
    title!(steps, "Hermite's reduction of {}", f);
    let parts = PartialFractions::new(f, x, Splitting::Squarefree);
    report(&parts, x, steps);
    let (integrated, left): (Vec<_>, Vec<_>) = parts
        .poles
        .iter()
        .map(|pole| {
            let (integrated, left) = reduce(pole, x, &|a| a.derivative(x), steps);
            (Expr::sum(integrated), left / &pole.factor)
        })
        .unzip();
    [Expr::sum(integrated) + polynomial_integral(&parts.polynomial, x), Expr::sum(left)]
}

/// The same, from undetermined coefficients in `g = B/gcd(D, D')` and `h = C*gcd(D, D')/D`.
fn by_horowitz(f: &Expr, x: Symbol, steps: Steps) -> [Expr; 2] {
    title!(steps, "Horowitz's method for {}", f);
    let [top, bottom] = lowest_terms(f, x);
    let field = Modulus::PLAIN;
    let repeated = gcd(&bottom, &bottom.derivative(x), x);
    let simple = quo(&bottom, &repeated, x);
    let m = degree(&repeated, x);
    let unknown = |stem: &str, k: usize| Form::symbol(format!("{stem}{k}"));
    let generic = |stem, count| Form::sum((0..count).map(|k| unknown(stem, k).times(Form::from(x).power(k))));
    show!(steps, "g", &bottom, "the denominator");
    show!(steps, "h", &rem(&top, &bottom, x), "the numerator, modulo g");
    show!(steps, "V", &repeated, "gcd(g, g')");
    show!(steps, "W", &simple, "g/V");
    show!(steps, "c", generic("c", m), "unknown, of lower degree than V");
    show!(steps, "a", generic("a", degree(&simple, x)), "unknown, of lower degree than W");
    let drift = quo(&(repeated.derivative(x) * &simple), &repeated, x);
    show!(steps, "H", &drift, "V'*W/V");
    remark!(steps, "h/g is to be the derivative of c/V, plus a/W. Times g, that is c'*W - c*H + a*V = h:");
    let power = |k: usize| x.expr().pow(k as i64);
    let columns = (0..m)
        .map(|k| power(k).derivative(x) * &simple - power(k) * &drift)
        .chain((0..degree(&simple, x)).map(|k| power(k) * &repeated));
    let system = Matrix::of_columns(
        &field,
        degree(&bottom, x),
        &columns.chain([rem(&top, &bottom, x)]).map(|column| dense(&column, x)).collect_vec(),
    );
    let name = |j: usize| if j < m { unknown("c", j) } else { unknown("a", j - m) };
    for k in 0..system.rows {
        let (right, left) = system.row(k).split_last().expect("the right side is a column");
        let left = left.iter().enumerate().map(|(j, c)| c.form().times(name(j)));
        row!(steps, "terms in" = Form::from(x).power(k), "equation" = Form::sum(left).equals(right.form()));
    }
    let solution = field.reduced(&system).solution(&field).expect("the reduction exists");
    let [b, c] = [&solution[..m], &solution[m..]].map(|part| Expr::of_coefficients(x, part));
    show!(steps, "solution", Form::list(solution.iter().enumerate().map(|(j, value)| name(j).equals(value.form()))));
    show!(steps, "c", &b);
    show!(steps, "a", &c);
    remark!(steps, "The integrated part is c/V, with the integral of any polynomial part; a/W is left.");
    [b / repeated + polynomial_integral(&quo(&top, &bottom, x), x), c / simple]
}
