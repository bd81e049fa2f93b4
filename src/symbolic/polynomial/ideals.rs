//! Ideals of scalars: picks the field and the method of a Gröbner basis.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::{Order, Ordered};
use crate::algebra::ideal::quotient::{Quotient, staircase_length};
use crate::algebra::ideal::{f4, rational};
use crate::algebra::integer::{Int, Rational};
use crate::algebra::method::Request;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{BigModulus, Integers, Rationals, Ring, Word};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Atom, Expr, Symbol, Vector, sorted};

methods!(Method {
    Buchberger = "buchberger": "one S-polynomial at a time, with the two criteria",
    F4 = "f4": "all the pairs of one degree in one sparse matrix, modulo primes",
    Fglm = "fglm": "linear algebra in the quotient, from the basis for `grevlex`; for finitely many solutions",
});

type Polynomials<R> = Vec<Sparse<<R as Ring>::E>>;

/// A field of coefficients, with its fast methods.
pub trait Field: Coefficients {
    /// For a graded order.
    fn f4(_: &Ordered<Self>, _generators: &[Sparse<Self::E>], _: Steps) -> Option<Polynomials<Self>> {
        None
    }

    fn fglm(from: &Ordered<Self>, basis: &[Sparse<Self::E>], to: &Ordered<Self>) -> Polynomials<Self> {
        Quotient::new(from, basis).fglm(to, Steps::OFF)
    }
}

impl Field for BigModulus {}
impl Field for Modulus {}

impl Field for Word {
    fn f4(ordered: &Ordered<Word>, generators: &[Sparse<u64>], steps: Steps) -> Option<Vec<Sparse<u64>>> {
        f4::fits::<Word>(generators).then(|| f4::Trace::new(ordered, generators, steps).basis)
    }
}

impl Field for Rationals {
    fn f4(ordered: &Ordered<Self>, generators: &[Sparse<Rational>], steps: Steps) -> Option<Polynomials<Self>> {
        f4::fits::<Rationals>(generators).then(|| rational::basis(ordered, generators, steps))
    }

    fn fglm(from: &Ordered<Self>, basis: &[Sparse<Rational>], to: &Ordered<Self>) -> Polynomials<Self> {
        rational::fglm(from, basis, to)
    }
}

/// Whether these hold nothing but the unknowns and rational numbers.
pub fn are_numeric<'a>(exprs: impl IntoIterator<Item = &'a Expr>, unknowns: &[Symbol]) -> bool {
    exprs.into_iter().flat_map(Expr::atoms).all(|atom| unknowns.iter().any(|x| atom == x))
}

/// Polynomials in some unknowns, the greatest first, over a field that holds all else.
pub struct Space<R> {
    pub ordered: Ordered<R>,
    pub unknowns: Vec<Symbol>,
}

impl<R: Field> Space<R> {
    pub fn new(field: R, order: Order, unknowns: &[Symbol]) -> Space<R> {
        let names = unknowns.iter().map(|&x| x.into()).collect_vec();
        Space { ordered: Ordered { names, ..Ordered::new(field, order, unknowns.len()) }, unknowns: unknowns.to_vec() }
    }

    pub fn import(&self, f: &Expr) -> Sparse<R::E> {
        let (field, denominator) = (&self.ordered.ring.base, f.denominator());
        let term = |[monomial, c]: [Expr; 2]| {
            let exponents = self.unknowns.iter().map(|&x| monomial.degree(x).unwrap_or(0) as u32).collect_vec();
            (exponents, field.element(&(c / &denominator)))
        };
        self.ordered.of_terms(f.grouped(|atom| self.unknowns.iter().any(|x| atom == x)).into_iter().map(term))
    }

    /// Without those that are 0.
    pub fn import_all(&self, exprs: &[Expr]) -> Polynomials<R> {
        exprs.iter().map(|f| self.import(f)).filter(|f| !f.is_empty()).collect_vec()
    }

    pub fn export(&self, f: &Sparse<R::E>) -> Expr {
        let field = &self.ordered.ring.base;
        let coefficients: Vector = field.export(f.coefficients.clone());
        if !coefficients.is_numeric() {
            let monomial = |exponents: Vec<u32>| {
                Expr::product(self.unknowns.iter().zip(exponents).map(|(x, e)| x.expr().pow(e.into())))
            };
            return Expr::sum(self.ordered.terms(f).map(|(exponents, c)| monomial(exponents) * field.expr(&c)));
        }
        let atoms: Vec<Atom> = sorted(self.unknowns.iter().map(|&x| x.into()).collect_vec());
        let sources: Vec<usize> =
            atoms.iter().filter_map(|atom| self.unknowns.iter().position(|x| atom == x)).collect_vec();
        let (numerators, denominator) = coefficients.scaled();
        let mut whole = Sparse::zero(atoms.len());
        for ((key, _), c) in f.terms().zip(numerators.iter()) {
            let exponents = self.ordered.order.exponents(key);
            whole.push(&sources.iter().map(|&i| exponents[i]).collect_vec(), c.clone());
        }
        Expr::of_sparse(&atoms, Sparses::new(Integers, atoms.len()).normalised(whole)) / Expr::from(denominator)
    }

    /// The reduced basis, by the fastest method.
    pub fn basis(&self, generators: &[Sparse<R::E>]) -> Polynomials<R> {
        fastest(&self.ordered, generators, true, Steps::OFF)
    }

    pub fn basis_by(&self, generators: &[Sparse<R::E>], request: Request<Method>) -> Result<Polynomials<R>> {
        let (ordered, steps) = (&self.ordered, request.steps);
        let graded = ordered.with_order(Order::Grevlex);
        Ok(match request.chosen() {
            None => self.basis(generators),
            Some(Method::Buchberger) => ordered.buchberger(generators, steps).polynomials,
            Some(Method::F4) => {
                if R::f4(&graded, &[], Steps::OFF).is_none() {
                    request.runs_instead("Buchberger's algorithm");
                }
                fastest(ordered, generators, false, steps)
            }
            Some(Method::Fglm) => {
                let basis = fastest(&graded, &graded.reordered(ordered, generators), false, Steps::OFF);
                if graded.dimension(&basis) > 0 {
                    return Err(request.inapplicable("an ideal with infinitely many zeros"));
                }
                title!(steps, "A change of order, from the order in which a basis costs least");
                show!(steps, "G", Form::list(basis.iter().map(|g| graded.form(g))), "the basis for grevlex");
                if steps.on() {
                    Quotient::new(&graded, &basis).fglm(ordered, steps)
                } else {
                    R::fglm(&graded, &basis, ordered)
                }
            }
        })
    }

    /// With multiplicity; `None` if they are infinitely many.
    pub fn count_zeros(&self, basis: &[Sparse<R::E>]) -> Option<Int> {
        let leads: Vec<Vec<u32>> = basis.iter().map(|g| self.ordered.lead(g)).collect_vec();
        (self.ordered.dimension(basis) <= 0).then(|| staircase_length(&leads, self.unknowns.len()))
    }

    /// For a basis with finitely many zeros: the reduced one in the lexicographic order where `x` is least.
    pub fn triangular(&self, basis: &[Sparse<R::E>], x: Symbol) -> Vec<Expr> {
        let mut unknowns = self.unknowns.clone();
        unknowns.arrange_by_key(|&unknown| unknown == x);
        let [graded, lex] =
            [Order::Grevlex, Order::Lex].map(|order| Space::new(self.ordered.ring.base.clone(), order, &unknowns));
        let basis = graded.basis(&graded.import_all(&basis.iter().map(|g| self.export(g)).collect_vec()));
        R::fglm(&graded.ordered, &basis, &lex.ordered).iter().map(|g| lex.export(g)).collect_vec()
    }
}

/// An order that is not graded is reached from one that is: by FGLM if that is allowed and applies, or else through
/// the homogeneous ideal, where the degrees rise steadily.
fn fastest<R: Field>(
    ordered: &Ordered<R>,
    generators: &[Sparse<R::E>],
    allows_fglm: bool,
    steps: Steps,
) -> Polynomials<R> {
    if ordered.order.is_graded() {
        return R::f4(ordered, generators, steps).unwrap_or_else(|| ordered.buchberger(generators, steps).polynomials);
    }
    let graded = ordered.with_order(Order::Grevlex);
    let basis = fastest(&graded, &graded.reordered(ordered, generators), false, steps);
    if allows_fglm && graded.dimension(&basis) <= 0 {
        return R::fglm(&graded, &basis, ordered);
    }
    remark!(steps, "That basis for grevlex is made homogeneous with a further symbol h, for the order that is wanted.");
    let mut wider = Ordered::new(
        ordered.ring.base.clone(),
        Order::Homogeneous(ordered.order.clone().into()),
        ordered.variables + 1,
    );
    wider.names = [ordered.names.clone(), vec![Form::symbol("h")]].concat();
    let homogeneous = |g: &Sparse<R::E>| {
        let degree: u32 = graded.lead(g).iter().sum();
        wider.of_terms(
            graded
                .terms(g)
                .map(|(exponents, c)| ([&exponents[..], &[degree - exponents.iter().sum::<u32>()]].concat(), c)),
        )
    };
    let found = fastest(&wider, &basis.iter().map(homogeneous).collect_vec(), false, steps);
    let affine = |g: &Sparse<R::E>| {
        ordered.of_terms(wider.terms(g).map(|(exponents, c)| (exponents[..ordered.variables].to_vec(), c)))
    };
    ordered.interreduced(found.iter().map(affine).collect_vec())
}
