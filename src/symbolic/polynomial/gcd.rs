//! Gcds of scalars that are polynomials, and the hooks of polynomials whose coefficients are scalars.

use super::resultant;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::euclid::resultant::modular_resultant;
use crate::algebra::euclid::{Bezout, Gcd, pseudo};
use crate::algebra::factor::hensel::Liftable;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::integral::{self, ZX};
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Rationals, Ring};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::common_factor::{self, formal};
use crate::symbolic::decide::tower::{Purpose, Tower, are_lifted};
use crate::symbolic::decide::{attempt, has_tangent, have_no_relations};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Atom, Cleared, Expr, Scalars, Symbol, Vector, sorted};

impl Modulus {
    /// Whether these scalars have coefficients beyond the prime field or Q.
    fn is_extended(&self, exprs: &[&Expr]) -> bool {
        exprs.iter().any(|a| a.has_algebraic_atoms() || self.relation().is_some_and(|(symbol, _)| a.depends_on(symbol)))
    }

    /// The atoms that play the part of variables.
    pub fn variables(&self, exprs: &[&Expr]) -> Vec<Atom> {
        let mut variables = common_factor::variables(exprs);
        variables.retain(|atom| self.relation().is_none_or(|(symbol, _)| *atom != symbol));
        variables
    }

    /// Where the user names none: `x` if it occurs, else the first symbol.
    pub fn main_variable(&self, exprs: &[&Expr]) -> Symbol {
        let generator = self.symbol();
        let mut symbols = sorted(exprs.iter().flat_map(|expr| expr.symbols()).collect_vec());
        symbols.retain(|&symbol| Some(symbol) != generator);
        let usual = symbols.iter().find(|symbol| symbol.name() == "x").or(symbols.first());
        usual.copied().unwrap_or_else(|| Symbol::fresh("x", &[&generator.map_or_else(Expr::zero, Symbol::expr)]))
    }

    /// The coefficient of its leading monomial in all the variables.
    pub fn leading_constant(&self, a: &Expr) -> Expr {
        common_factor::leading_constant(a, &self.variables(&[a]))
    }

    pub fn monic(&self, a: &Expr) -> Expr {
        let lead = self.leading_constant(a);
        if lead.is_zero() || lead.is_one() { a.clone() } else { self.div(a, &lead) }
    }

    /// The gcd of the coefficients of the powers of `x`.
    pub fn content_in(&self, a: &Expr, x: &Atom) -> Expr {
        let mut coefficients: Vec<Expr> = a.collected(x).into_iter().map(|(_, c)| c).collect_vec();
        coefficients.arrange_by_key(Expr::size);
        coefficients.iter().fold(Expr::zero(), |common, c| self.gcd(&common, c))
    }

    /// A gcd of polynomials from `univariate`, a gcd in `x` over the fractions in the other variables.
    pub fn gcd_from(&self, a: &Expr, b: &Expr, x: &Atom, univariate: &Expr) -> Expr {
        if univariate.is_zero() {
            return Expr::zero();
        }
        let multiple = self.reduce(&univariate.numerator());
        let primitive = self.div(&multiple, &self.content_in(&multiple, x));
        let gcd = self.mul(&primitive, &self.gcd(&self.content_in(a, x), &self.content_in(b, x)));
        self.div(&gcd, &self.unit(&gcd))
    }

    /// Of polynomials with integer coefficients, or residues.
    fn polynomial_gcd(&self, a: &Expr, b: &Expr) -> Expr {
        fn modular<R: Coefficients + Liftable>(field: R, pair: &Cleared) -> Expr {
            let ring = Sparses::new(field, pair.atoms.len());
            let gcd = ring.gcd(&ring.image(&pair.numerators[0]), &ring.image(&pair.numerators[1]));
            pair.expr(gcd.with_coefficients(ring.base.lift(gcd.coefficients.clone())))
        }
        if self.is_plain() && !(a.has_only_symbols() && b.has_only_symbols()) {
            return if are_lifted([a, b]) { in_a_tower(a, b) } else { through_a_tower(a, b) };
        }
        if self.is_extended(&[a, b]) && a.has_only_symbols() && b.has_only_symbols() && self.has_own_field() {
            let variables = self.variables(&[a, b]);
            return with_extension!(self, |field| {
                let ring = Sparses::new(field, variables.len());
                ring.export(&ring.gcd(&ring.import(a, &variables), &ring.import(b, &variables)), &variables)
            });
        }
        if self.is_extended(&[a, b]) {
            let Some(x) = &self.variables(&[a, b]).into_iter().next() else { return Expr::one() };
            let polys = Polys::new(self.clone());
            return self.gcd_from(
                a,
                b,
                x,
                &Expr::of_coefficients(x, &polys.gcd(&a.coefficients(x).exprs(), &b.coefficients(x).exprs())),
            );
        }
        if let (Some(word), Some(([a, b], x))) = (self.word(), a.dense_pair(b).map(|(x, pair)| (pair, x))) {
            let polys = Polys { base: word.clone(), variable: x.name() };
            return polys.expr(polys.gcd(&polys.import(&a), &polys.import(&b)));
        }
        if self.is_plain()
            && let Some((x, [a, b])) = a.dense_pair(b)
        {
            let ((a, _), (b, _)) = (a.scaled(), b.scaled());
            return Expr::dense(
                x,
                Vector::integers(ZX.scale(&ZX.any_gcd(&a, &b), &integer::gcd_all(Int::ZERO, a.iter().chain(&*b)))),
            );
        }
        match (self.word(), self.integer_modulus()) {
            (Some(word), _) => modular(word.clone(), &Cleared::new([a, b])),
            (None, Some(m)) => modular(BigModulus { m: m.clone() }, &Cleared::new([a, b])),
            (None, None) => formal(a, b),
        }
    }
}

/// The degree up to which cofactors with transcendental constants are proved coprime.
const HIGHEST_CERTIFIED_DEGREE: usize = 40;

/// The symbols that both are polynomials in.
fn bare_symbols(a: &Expr, b: &Expr) -> Vec<Symbol> {
    a.symbols().into_iter().filter(|&x| b.depends_on(x) && a.is_polynomial_in(x) && b.is_polynomial_in(x)).collect_vec()
}

fn in_a_tower(a: &Expr, b: &Expr) -> Expr {
    let gcd = if a.has_algebraic_atoms() || b.has_algebraic_atoms() {
        Modulus::PLAIN.monic(&common_factor::gcd(a, b))
    } else {
        formal(a, b)
    };
    // Generators are only believed to be independent, so balls must confirm that nothing more is shared.
    if !have_no_relations(&sorted([a.atoms(), b.atoms()].concat())) {
        let (a, b) = (a / &gcd, b / &gcd);
        for x in
            bare_symbols(&a, &b).into_iter().filter(|&x| a.degree(x).max(b.degree(x)) <= Some(HIGHEST_CERTIFIED_DEGREE))
        {
            if !common_factor::are_evidently_coprime(&a, &b, &x.into()) {
                raise(error!(Unsupported, "cannot decide whether {a} and {b} have a common factor"))
            }
        }
    }
    gcd
}

fn through_a_tower(a: &Expr, b: &Expr) -> Expr {
    let lift = |a: &Expr, b: &Expr| attempt(|| Tower::lift_each([a, b], Purpose::Field).1);
    if let Some([a, b]) = lift(a, b).filter(|images| !images.iter().any(has_tangent)) {
        return in_a_tower(&a.numerator(), &b.numerator()).restored();
    }
    // Tangents of half angles make poor variables. So sines are variables first, and coefficients then.
    let common = formal(a, b);
    let (a, b) = (a / &common, b / &common);
    let Some(&x) = bare_symbols(&a, &b).first() else { return common };
    let [a, b] = lift(&a, &b).unwrap_or([a, b]).map(|f| f.coefficients(x).exprs());
    let rest = if are_lifted(a.iter().chain(&b)) { Polys::new(Modulus::PLAIN).gcd(&a, &b) } else { by_euclid(&a, &b) };
    common * Expr::of_coefficients(x, &rest).restored().numerator()
}

fn by_euclid(a: &[Expr], b: &[Expr]) -> Vec<Expr> {
    Scalars::monic_gcd(a, b, &|c| Modulus::PLAIN.is_zero(c))
}

/// `[g, u, v]` over Q, each over one denominator, so that no coefficient is reduced on its own.
/// `None` where one polynomial divides the other.
pub fn rational_xgcd(a: &Vector, b: &Vector) -> Option<Bezout<Vector>> {
    let ((a, a_below), (b, b_below)) = (a.scaled(), b.scaled());
    let g = integral::primitive(&(a.len().min(b.len()) > 1).then(|| ZX.any_gcd(&a, &b))?);
    let [a, b] = [a, b].map(|a| integral::divide(&a, &g).filter(|cofactor| cofactor.len() > 1));
    let [r, u, v] = modular_resultant::cofactors(&a?, &b?)?;
    let over =
        |numerators: &[Int], above: &Int| Vector::in_lowest_terms(ZX.scale(numerators, above), &r[0] * ZX.lc(&g));
    Some([over(&g, &r[0]), over(&u, &a_below), over(&v, &b_below)])
}

impl Gcd for Modulus {
    /// The gcd of the numerators over the lcm of the denominators, in normal form.
    fn gcd(&self, a: &Expr, b: &Expr) -> Expr {
        if let (Some(p), Some(q), true) = (a.as_rational(), b.as_rational(), self.is_plain()) {
            return p.gcd(q).into();
        }
        if self.is_zero(a) || self.is_zero(b) {
            let other = [a, b].into_iter().find(|f| !self.is_zero(f)).map_or_else(Expr::zero, Expr::clone);
            return if other.is_zero() { other } else { self.div(&other, &self.unit(&other)) };
        }
        let (left, right) = (a.denominator(), b.denominator());
        if left.is_one() && right.is_one() {
            return self.polynomial_gcd(a, b);
        }
        let gcd = self.div(
            &self.mul(&self.polynomial_gcd(&a.numerator(), &b.numerator()), &self.polynomial_gcd(&left, &right)),
            &self.mul(&left, &right),
        );
        if self.is_extended(&[a, b]) {
            self.div(&gcd, &self.leading_constant(&gcd.numerator())) * self.leading_constant(&gcd.denominator())
        } else {
            gcd
        }
    }

    fn unit(&self, a: &Expr) -> Expr {
        if self.is_plain() && !a.has_algebraic_atoms() {
            Expr::from(if a.leads_negative() { -1 } else { 1 })
        } else {
            self.leading_constant(&a.numerator())
        }
    }

    fn poly_gcd(&self, a: &[Expr], b: &[Expr]) -> Option<Vec<Expr>> {
        let all: Vec<&Expr> = a.iter().chain(b).collect_vec();
        let has_own_ring = if self.is_plain() {
            common_factor::are_over_a_number_field(&all)
        } else {
            all.iter().all(|c| c.has_only_symbols()) && self.has_own_field()
        };
        if self.is_plain() && !are_lifted(all.iter().copied()) {
            let Some((_, images)) = attempt(|| Tower::lift(&all, Purpose::Field)) else { return Some(by_euclid(a, b)) };
            let polys = Polys::new(Modulus::PLAIN);
            let [a, b] = [&images[..a.len()], &images[a.len()..]].map(|f| polys.trimmed(f.to_vec()));
            return Some(polys.gcd(&a, &b).iter().map(Expr::restored).collect_vec());
        }
        if has_own_ring || !self.is_extended(&all) {
            let x = Symbol::fresh("#x", &all);
            let [a, b] = [a, b].map(|a| self.reduce(&Expr::of_coefficients(x, a).numerator()));
            return Some(self.polynomial_gcd(&a, &b).coefficients(x).exprs());
        }
        // Monic remainders are quotients of subresultants, so their coefficients stay small.
        let polys = Polys::new(self.clone());
        let mut pair = [a.to_vec(), b.to_vec()];
        while pair[1].len() > 1 {
            let divisor = polys.monic(&pair[1]);
            pair[1] = polys.rem(&pair[0], &divisor);
            pair[0] = divisor;
        }
        Some(if pair[1].is_empty() { std::mem::take(&mut pair[0]) } else { polys.monic(&pair[1]) })
    }

    fn poly_cofactors(&self, a: &[Expr], b: &[Expr]) -> Option<Bezout<Vec<Expr>>> {
        if self.is_extended(&a.iter().chain(b).collect_vec()) || !are_lifted(a.iter().chain(b)) {
            return None;
        }
        if self.is_plain() && a.iter().chain(b).all(|c| c.as_rational().is_some()) {
            let [a, b] = [a, b].map(|a| Polys::new(Rationals).map(a, |c| Rationals.element(c)));
            return Some(Rationals.poly_cofactors(&a, &b)?.map(|part| part.into_iter().map(Expr::from).collect_vec()));
        }
        let polys = Polys::new(self.clone());
        let [left, right] = [a, b].map(Cleared::new);
        let [a_scale, b_scale] = [&left, &right].map(|cleared| self.reduce(&cleared.expr(cleared.denominator.clone())));
        let [r, u, v] = pseudo::cofactors(&polys, &polys.scale(a, &a_scale), &polys.scale(b, &b_scale), Steps::OFF)?;
        let scale = self.mul(&self.pow(&a_scale, degree(b)), &self.pow(&b_scale, degree(a)));
        Some([
            polys.unscale(&r, &scale),
            polys.unscale(&u, &self.div(&scale, &a_scale)),
            polys.unscale(&v, &self.div(&scale, &b_scale)),
        ])
    }

    fn poly_resultant(&self, a: &[Expr], b: &[Expr]) -> Option<Expr> {
        let x = Symbol::fresh("#x", &a.iter().chain(b).collect_vec());
        Some(resultant::resultant(self, &Expr::of_coefficients(x, a), &Expr::of_coefficients(x, b), x))
    }
}
