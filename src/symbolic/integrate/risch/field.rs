//! The differential field of an integrand: x, then one transcendental monomial after another, each a new symbol.
//!
//! Its constants are the other generators of a tower, so its arithmetic is canonical.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::gcd_word;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::decide::tower::{self, Purpose, Tower};
use crate::symbolic::functions::{Arctangent, Conic, Generator, Logarithm, Part, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

#[derive(Clone)]
pub enum Monomial {
    /// x, a logarithm or an arctangent: `t'` lies in the field below.
    Primitive,
    /// `t = exp(u)`, or its stand-in for a hyperbolic function.
    Exponential { u: Expr, is_hyperbolic: bool },
    /// `t = tan(u)`. The `twin` stands for `exp(2*I*u)`, in which equations are solved.
    Tangent { u: Expr, twin: Symbol },
}

#[derive(Clone)]
pub struct Level {
    pub t: Symbol,
    pub monomial: Monomial,
    pub derivative: Expr,
    /// The generator that `t` stands for.
    pub value: Expr,
}

pub struct DifferentialField {
    pub levels: Vec<Level>,
    /// Symbols for what is constant on intervals, such as `log(x^2) - 2*log(x)`, and their generators.
    offsets: Vec<(Symbol, Expr)>,
    /// `I`, as a generator if the field needs it.
    pub unit: Expr,
    doubt: Option<String>,
}

impl DifferentialField {
    /// The field, and the integrand in it. It is out of reach if an angle is above `most_multiple` times their unit.
    pub fn build(f: &Expr, x: Symbol, most_multiple: u32) -> (DifferentialField, Expr) {
        let (tower, [image]) = Tower::lift_each([f], Purpose::Calculus { x, most_multiple });
        let mut taken = sorted([f.symbols(), vec![x]].concat());
        let mut new_symbol = |stem: &str| {
            let symbol = (1..).map(|k| Symbol::new(&format!("{stem}{k}"))).find(|symbol| !taken.contains(symbol));
            taken.extend(symbol);
            symbol.expect("there is no end of names")
        };
        let is_offset = |level: &tower::Level| matches!(level.monomial, tower::Monomial::Offset);
        let symbols: Vec<Symbol> =
            tower.levels.iter().map(|level| new_symbol(if is_offset(level) { "c" } else { "t" })).collect_vec();
        let named = |f: &Expr| {
            f.replace(&mut |atom| {
                tower.levels.iter().position(|level| level.generator == *atom).map(|i| symbols[i].expr())
            })
        };
        let mut field = DifferentialField {
            levels: vec![Level { t: x, monomial: Monomial::Primitive, derivative: Expr::one(), value: x.expr() }],
            offsets: Vec::new(),
            unit: tower.unit().unwrap_or_else(Expr::imaginary_unit),
            doubt: tower.doubt.clone(),
        };
        for (level, &t) in tower.levels.iter().zip(&symbols) {
            let monomial = match &level.monomial {
                tower::Monomial::Primitive => Monomial::Primitive,
                tower::Monomial::Exponential { u, is_hyperbolic } => {
                    Monomial::Exponential { u: named(u), is_hyperbolic: *is_hyperbolic }
                }
                tower::Monomial::Tangent { u } => Monomial::Tangent { u: named(u), twin: new_symbol("z") },
                tower::Monomial::Offset => {
                    field.offsets.push((t, level.generator.expr()));
                    continue;
                }
            };
            field.levels.push(Level {
                t,
                monomial,
                derivative: named(&level.derivative),
                value: level.generator.expr(),
            });
        }
        let integrand = (1..field.levels.len()).fold(named(&image), |f, height| field.shorten_period(height, f));
        (field, integrand)
    }

    /// Computes `exp(2*I*u)` from `t = tan(u)`.
    pub fn to_circle(&self, t: &Expr) -> Expr {
        (&self.unit * t + 1) / (-&self.unit * t + 1)
    }

    pub fn off_circle(&self, power: &Expr) -> Expr {
        -&self.unit * (power - 1) / (power + 1)
    }

    /// `[a, b]` with `f = a + I*b`.
    pub fn split_unit(&self, f: &Expr) -> [Expr; 2] {
        [0, 1].map(|k| f.coefficient(&self.unit.atoms()[0], k))
    }

    /// Puts `tan(k*u)` in the place of `tan(u)`, for the largest `k` that `f` is a rational function of.
    fn shorten_period(&mut self, height: usize, f: Expr) -> Expr {
        let Level { t, monomial: Monomial::Tangent { u, twin }, value, .. } = self.levels[height].clone() else {
            return f;
        };
        if self.levels[height + 1..].iter().any(|level| level.derivative.depends_on(t)) || !self.offsets.is_empty() {
            return f;
        }
        let on_circle = f.subs(t, &self.off_circle(&twin.expr()));
        let parts = [on_circle.numerator(), on_circle.denominator()].map(|part| part.collected(twin));
        let k = parts.iter().flatten().fold(0, |k, (exponent, _)| gcd_word(k, (*exponent).into())) as i64;
        let holds_t = |level: &Level| match &level.monomial {
            Monomial::Exponential { u, .. } | Monomial::Tangent { u, .. } => u.depends_on(t),
            _ => false,
        };
        if k <= 1 || self.levels.iter().any(holds_t) {
            return f;
        }
        let [top, bottom] =
            parts.map(|part| Expr::sum(part.into_iter().map(|(e, c)| c * twin.expr().pow(i64::from(e) / k))));
        let angle = &value.without_generators().atoms()[0].arguments()[0] * k;
        self.levels[height] = Level {
            t,
            derivative: self.derive(&u) * k * (t.expr().square() + 1),
            monomial: Monomial::Tangent { u: u * k, twin },
            value: Generator::transcendental(&Trigonometric::new(Conic::Circular, Part::Tangent).as_it_stands(&angle))
                .expr(),
        };
        (top / bottom).subs(twin, &self.to_circle(&t.expr()))
    }

    pub fn derive(&self, f: &Expr) -> Expr {
        let of_level = |level: &Level, atom: &Atom| match &level.monomial {
            _ if *atom == level.t => Some(level.derivative.clone()),
            Monomial::Tangent { twin, u } if atom == twin => Some(self.derive(u) * &self.unit * twin.expr() * 2),
            _ => None,
        };
        f.derive(&|atom| self.levels.iter().find_map(|level| of_level(level, atom)).unwrap_or_else(Expr::zero))
    }

    pub fn is_variable(&self, atom: &Atom) -> bool {
        self.levels
            .iter()
            .any(|level| *atom == level.t || matches!(&level.monomial, Monomial::Tangent { twin, .. } if atom == twin))
    }

    pub fn is_constant(&self, f: &Expr) -> bool {
        !f.atoms().iter().any(|atom| self.is_variable(atom))
    }

    /// With each symbol replaced by its generator.
    pub fn in_generators(&self, f: &Expr) -> Expr {
        let values = || {
            self.levels[1..]
                .iter()
                .map(|level| (level.t, &level.value))
                .chain(self.offsets.iter().map(|(c, value)| (*c, value)))
        };
        f.rewrite(&mut |atom| values().find(|(symbol, _)| atom == symbol).map(|(_, value)| value.clone()))
    }

    /// In the user's functions.
    pub fn realise(&self, f: &Expr) -> Expr {
        self.in_generators(f).restored()
    }

    /// Why a failure to integrate would prove nothing: the constants may have relations that the tower lacks.
    pub fn doubt(&self, integrand: &Expr) -> Option<String> {
        let parts: Vec<&Expr> =
            std::iter::once(integrand).chain(self.levels.iter().map(|level| &level.derivative)).collect_vec();
        let sides = parts.iter().flat_map(|f| [f.numerator(), f.denominator()]);
        let mut coefficients = sides.flat_map(|side| side.grouped(|atom| self.is_variable(atom)));
        let unproved =
            || coefficients.find(|[_, c]| c.verdict() != Verdict::NotZero).map(|[_, c]| format!("{c} may be 0"));
        // Logarithms of parameters have relations that hold on intervals only.
        let atoms = sorted(parts.iter().flat_map(|f| f.all_atoms()).collect_vec());
        let logarithms: Vec<&Atom> =
            atoms.iter().filter(|atom| atom.is::<Logarithm>() || atom.is::<Arctangent>()).collect_vec();
        let shares_a_symbol = |atom: &&&Atom| {
            logarithms.iter().any(|other| other != *atom && atom.symbols().iter().any(|&a| other.depends_on(a)))
        };
        let related = || {
            logarithms
                .iter()
                .find(shares_a_symbol)
                .map(|atom| format!("the constant {atom:?} may be related to others"))
        };
        self.doubt.clone().or_else(related).or_else(unproved)
    }

    pub fn report(&self, integrand: &Expr, steps: Steps) {
        if self.levels.len() == 1 {
            return title!(steps, "Integrating the rational function {}", &integrand.restored());
        }
        title!(steps, "Risch's algorithm, in a tower over {}", self.levels[0].t);
        for level in &self.levels[1..] {
            show!(steps, level.t.name(), Form::from(&level.value), "with derivative {}", &level.derivative);
        }
        for (symbol, value) in &self.offsets {
            show!(steps, symbol.name(), value, "which is constant on intervals");
        }
        show!(steps, "f", integrand);
    }
}
