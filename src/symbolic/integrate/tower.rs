//! The differential field of an integrand: x, then one transcendental monomial after another, each a new symbol.
//!
//! By the structure theorem, an exponential, logarithm, tangent or arctangent is new exactly when the derivative of
//! the logarithm it stands for is no rational combination of those before.

use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, gcd_word};
use crate::algebra::ring::Rationals;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Atom, Conic, Domain, Expr, Kind, rational_relations, sorted};
use std::collections::HashMap;

#[derive(Clone)]
pub(super) enum Monomial {
    /// x, a logarithm or an arctangent: `t'` lies in the field below.
    Primitive,
    /// `t = exp(u)`, or its stand-in for a hyperbolic function.
    Exponential { u: Expr, is_hyperbolic: bool },
    /// `t = tan(u)`. The `twin` stands for `exp(2*I*u)`, in which equations are solved.
    Tangent { u: Expr, twin: Atom },
}

#[derive(Clone)]
pub(super) struct Level {
    pub t: Atom,
    pub monomial: Monomial,
    pub derivative: Expr,
    /// An element and its exponential, for the structure theorem.
    logarithm: [Expr; 2],
    /// What `t` stands for.
    pub value: Expr,
    source: Atom,
}

pub(super) struct Tower {
    pub levels: Vec<Level>,
    /// Symbols for locally constant differences such as `log(x^2) - 2*log(x)`, and what they stand for.
    constants: Vec<(Atom, Expr)>,
    images: HashMap<Atom, Expr>,
    taken: Expr,
}

/// An exponential or tangent must be remade on a fraction of its argument.
struct Refinement(Atom, Int);

/// `exp(2*I*u)` from `tan(u)`.
pub(super) fn to_circle(t: &Expr) -> Expr {
    (Expr::imaginary_unit() * t + 1) / (-Expr::imaginary_unit() * t + 1)
}

pub(super) fn from_circle(power: &Expr) -> Expr {
    -Expr::imaginary_unit() * (power - 1) / (power + 1)
}

/// `f` with the atom `tan(k*u)` in place of `tan(u)`, for the largest `k` that it is a rational function of.
fn with_shortest_period(f: &Expr, atom: Atom) -> Expr {
    let (Kind::HalfTangent(Conic::Circular, u), z) = (atom.kind(), Atom::symbol("#circle")) else { return f.clone() };
    if f.atoms().iter().any(|other| {
        *other != atom
            && other
                .expr()
                .all_atoms()
                .iter()
                .any(|inner| matches!(inner.kind(), Kind::HalfTangent(..)) && (*inner == atom || inner != other))
    }) {
        return f.clone();
    }
    let on_circle = f.subs(atom, &from_circle(&z.expr()));
    let k = [on_circle.numerator(), on_circle.denominator()]
        .iter()
        .flat_map(|part| part.collected(z))
        .fold(0, |k, (exponent, _)| gcd_word(k, exponent.into())) as i64;
    if k <= 1 {
        return f.clone();
    }
    let deflated = |part: Expr| {
        Expr::sum(part.collected(z).into_iter().map(|(exponent, c)| c * z.expr().pow(i64::from(exponent) / k)))
    };
    (deflated(on_circle.numerator()) / deflated(on_circle.denominator()))
        .subs(z, &to_circle(&Conic::Circular.tangent(&(u * k / 2))))
}

impl Tower {
    /// The tower, and the integrand in it.
    pub fn build(f: &Expr, x: Atom) -> Result<(Tower, Expr)> {
        let f = f
            .atoms()
            .iter()
            .filter(|atom| atom.depends_on(x))
            .fold(f.clone(), |f, &atom| with_shortest_period(&f, atom));
        let mut pending: Vec<Atom> =
            f.all_atoms().into_iter().filter(|&atom| atom != x && atom.depends_on(x)).collect();
        // Tangents above exponentials, and logarithms above both, lead to the simplest equations.
        pending.sort_by_key(|atom| {
            (
                match atom.kind() {
                    Kind::Exp(_) => 0,
                    Kind::HalfTangent(..) => 1,
                    _ => 2,
                },
                atom.kind().arguments()[0].size(),
            )
        });
        let mut divisors: HashMap<Atom, Int> = HashMap::new();
        loop {
            let base = Level {
                t: x,
                monomial: Monomial::Primitive,
                derivative: Expr::one(),
                logarithm: [Expr::zero(), Expr::one()],
                value: x.expr(),
                source: x,
            };
            let mut tower = Tower {
                levels: vec![base],
                constants: Vec::new(),
                images: HashMap::new(),
                taken: Expr::sum(f.symbols().into_iter().chain([x]).map(Atom::expr)),
            };
            match pending
                .iter()
                .map(|&atom| tower.include(atom, &divisors))
                .find(|outcome| !matches!(outcome, Ok(None)))
                .transpose()?
                .flatten()
            {
                Some(Refinement(atom, factor)) => *divisors.entry(atom).or_insert(Int::ONE) *= factor,
                None => {
                    let integrand = tower.image(&f);
                    return Ok((tower, integrand));
                }
            }
        }
    }

    fn image(&self, f: &Expr) -> Expr {
        f.rewrite(&mut |atom| self.images.get(&atom).cloned())
    }

    fn new_symbol(&mut self, stem: &str) -> Atom {
        let symbol = (1..)
            .map(|k| Atom::symbol(&format!("{stem}{k}")))
            .find(|&symbol| !self.taken.depends_on(symbol))
            .expect("there is no end of names");
        self.taken = &self.taken + symbol.expr();
        symbol
    }

    /// Gives the atom an image, after the atoms inside it.
    fn include(&mut self, atom: Atom, divisors: &HashMap<Atom, Int>) -> Result<Option<Refinement>> {
        let x = self.levels[0].t;
        if self.images.contains_key(&atom) || atom == x || !atom.depends_on(x) {
            return Ok(None);
        }
        ensure!(
            !atom.is_algebraic(),
            Unsupported,
            "{atom:?} is algebraic in {x:?}, and only transcendental integrands are supported"
        );
        let [original] = atom.kind().arguments()[..] else { bail!(Unsupported, "cannot integrate through a rootsum") };
        for &inner in original.atoms() {
            if let Some(refinement) = self.include(inner, divisors)? {
                return Ok(Some(refinement));
            }
        }
        let (u, unit) = (self.image(original), Expr::imaginary_unit());
        let image = match atom.kind() {
            Kind::Log(_) => self.primitive(atom, self.derive(&u) / &u, Expr::one(), u),
            Kind::Atan(_) => self.primitive(atom, self.derive(&u) / (u.square() + 1), &unit * 2, to_circle(&u)),
            kind => {
                let exponent = if matches!(kind, Kind::HalfTangent(Conic::Circular, _)) { &u * &unit } else { u };
                let power = match self.exponential(atom, &exponent, divisors.get(&atom).unwrap_or(&Int::ONE))? {
                    Ok(power) => power,
                    Err(refinement) => return Ok(Some(refinement)),
                };
                match kind {
                    Kind::Exp(_) => power,
                    Kind::HalfTangent(Conic::Circular, _) => from_circle(&power),
                    _ => (&power - 1) / (power + 1),
                }
            }
        };
        self.images.insert(atom, image);
        Ok(None)
    }

    /// The rational weights that make `derivative` that of a combination of the known logarithms.
    fn weights(&self, derivative: &Expr) -> Option<Vec<Expr>> {
        let known: Vec<Expr> =
            self.levels.iter().map(|level| self.derive(&level.logarithm[0])).chain([derivative.clone()]).collect();
        Some(rational_relations(&known).solution(&Rationals)?.into_iter().map(Expr::from).collect())
    }

    fn combination(&self, weights: &[Expr]) -> Expr {
        Expr::sum(self.levels.iter().zip(weights).map(|(level, weight)| &level.logarithm[0] * weight))
    }

    /// The image of an atom with this derivative, for which `exp(scale*atom)` is `power`.
    fn primitive(&mut self, atom: Atom, derivative: Expr, scale: Expr, power: Expr) -> Expr {
        if let Some(weights) = self.weights(&(&derivative * &scale)) {
            let known = self.combination(&weights) / scale;
            let offset = atom.expr() - self.realise(&known);
            if !offset.depends_on(self.levels[0].t) {
                return known + offset;
            }
            let symbol = self.new_symbol("c");
            self.constants.push((symbol, offset));
            return known + symbol.expr();
        }
        let t = self.new_symbol("t");
        self.levels.push(Level {
            t,
            monomial: Monomial::Primitive,
            derivative,
            logarithm: [t.expr() * scale, power],
            value: atom.expr(),
            source: atom,
        });
        t.expr()
    }

    /// `exp(exponent)`. If it is new, the monomial is made on `exponent/divisor`.
    fn exponential(
        &mut self,
        atom: Atom,
        exponent: &Expr,
        divisor: &Int,
    ) -> Result<std::result::Result<Expr, Refinement>> {
        if let Some(weights) = self.weights(&self.derive(exponent)) {
            if let Some((level, weight)) =
                self.levels.iter().zip(&weights).find(|(_, weight)| weight.as_integer().is_none())
            {
                ensure!(
                    !matches!(level.monomial, Monomial::Primitive),
                    Unsupported,
                    "{atom:?} is algebraic over the other functions, and only transcendental integrands are supported"
                );
                return Ok(Err(Refinement(
                    level.source,
                    weight.denominator().as_integer().cloned().unwrap_or(Int::ONE),
                )));
            }
            let powers =
                Expr::product(self.levels.iter().zip(&weights).map(|(level, weight)| level.logarithm[1].power(weight)));
            return Ok(Ok(powers * (exponent - self.combination(&weights)).exp()));
        }
        let (t, part) = (self.new_symbol("t"), exponent / Expr::from(divisor.clone()));
        let level = if let Kind::HalfTangent(Conic::Circular, _) = atom.kind() {
            let u = &part / Expr::imaginary_unit() / 2;
            let (derivative, value) =
                (self.derive(&u) * (t.expr().square() + 1), Conic::Circular.tangent(&self.realise(&u)));
            Level {
                t,
                monomial: Monomial::Tangent { u, twin: self.new_symbol("z") },
                derivative,
                logarithm: [part, to_circle(&t.expr())],
                value,
                source: atom,
            }
        } else {
            let monomial =
                Monomial::Exponential { u: part.clone(), is_hyperbolic: !matches!(atom.kind(), Kind::Exp(_)) };
            Level {
                t,
                monomial,
                derivative: self.derive(&part) * t.expr(),
                value: self.realise(&part).exp(),
                logarithm: [part, t.expr()],
                source: atom,
            }
        };
        self.levels.push(level);
        Ok(Ok(self.levels[self.levels.len() - 1].logarithm[1].pow_big(divisor)))
    }

    pub fn derive(&self, f: &Expr) -> Expr {
        f.derive(&|atom| {
            self.levels
                .iter()
                .find_map(|level| match &level.monomial {
                    _ if level.t == atom => Some(level.derivative.clone()),
                    Monomial::Tangent { twin, .. } if *twin == atom => {
                        Some(self.derive(&level.logarithm[0]) * twin.expr())
                    }
                    _ => None,
                })
                .unwrap_or_else(Expr::zero)
        })
    }

    pub fn is_variable(&self, atom: Atom) -> bool {
        self.levels
            .iter()
            .any(|level| level.t == atom || matches!(level.monomial, Monomial::Tangent { twin, .. } if twin == atom))
    }

    pub fn is_constant(&self, f: &Expr) -> bool {
        !f.atoms().iter().any(|&atom| self.is_variable(atom))
    }

    /// With each symbol replaced by what it stands for.
    pub fn realise(&self, f: &Expr) -> Expr {
        let values: Vec<(Atom, Expr)> = self.levels[1..]
            .iter()
            .map(|level| (level.t, level.value.clone()))
            .chain(self.constants.iter().cloned())
            .collect();
        f.substitute(&values, &Domain::PLAIN)
    }

    /// Why a failure to integrate would prove nothing: the constants may have relations that arithmetic misses.
    pub fn doubt(&self, integrand: &Expr) -> Option<String> {
        if let Some((_, offset)) = self.constants.first() {
            return Some(format!("{offset} is constant only on intervals"));
        }
        let parts = || std::iter::once(integrand).chain(self.levels.iter().map(|level| &level.derivative));
        let atoms = sorted(parts().flat_map(Expr::all_atoms).collect());
        let is_delicate = |atom: &&Atom| {
            matches!(atom.kind(), Kind::Atan(_) | Kind::RootSum { .. })
                || matches!(atom.kind(), Kind::Log(u) if u.as_rational().is_none())
                || atom.is_algebraic() && !atom.is_number()
        };
        let others = atoms.iter().filter(|atom| !atom.is_symbol() && !atom.is_number()).count();
        let in_equations = |atom: &Atom| self.levels.iter().any(|level| level.derivative.all_atoms().contains(atom));
        atoms
            .iter()
            .filter(is_delicate)
            .find(|atom| others > 1 || atom.is_algebraic() && in_equations(atom))
            .map(|atom| format!("the constant {atom:?} may be related to others"))
    }

    pub fn report(&self, integrand: &Expr, steps: Steps) {
        if self.levels.len() == 1 {
            return title!(steps, "Integrating the rational function {}", integrand);
        }
        title!(steps, "Risch's algorithm, in a tower over {}", self.levels[0].t);
        for level in &self.levels[1..] {
            let value = if let Monomial::Tangent { u, .. } = &level.monomial {
                Form::Call("tan", vec![self.realise(u).compact_form()])
            } else {
                level.value.form()
            };
            show!(steps, level.t.name(), value, "with derivative {}", &level.derivative);
        }
        self.constants
            .iter()
            .for_each(|(symbol, value)| show!(steps, symbol.name(), value, "which is constant on intervals"));
        show!(steps, "f", integrand);
    }
}
