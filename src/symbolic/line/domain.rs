//! Where a function of a real symbol has a real value.
//!
//! The table of functions gives what must not be negative, and what must not be 0. A point is tested by putting it into
//! each of these, the inner ones first.

use super::pieces::if_defined;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::form::Form;
use crate::symbolic::cases::{Piecewise, has_cases};
use crate::symbolic::functions::Gamma;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

/// Where the sides of an equation or an inequality have real values.
pub struct Domain {
    x: Symbol,
    /// These are not negative there, the inner ones first.
    pub bounds: Vec<Expr>,
    /// These are not 0 there.
    pub divisors: Vec<Expr>,
    /// The sides that have cases.
    by_cases: Vec<Expr>,
}

/// What is known of a claim about one point.
pub enum Truth {
    Holds,
    /// The claim is false, for this reason.
    Fails(Form),
    /// The claim holds if none of these is negative.
    Provided(Vec<Expr>),
}

impl Domain {
    pub fn new(sides: &[&Expr], divisors: &[Expr], x: Symbol) -> Domain {
        // What a `piecewise` needs depends on its case, so it is looked into only at a point.
        let outside_cases =
            |side: &Expr| side.rewrite(&mut |atom| atom.is::<Piecewise>().then(|| Symbol::new("#case").expr()));
        let by_cases = sides.iter().filter(|side| has_cases(side, x)).map(|&side| side.clone()).collect_vec();
        let kernels = sorted(
            sides
                .iter()
                .copied()
                .chain(divisors)
                .flat_map(|side| outside_cases(side).kernels(x))
                .filter(|atom| !atom.depends_on(Symbol::new("#case")))
                .collect_vec(),
        );
        let calls = || kernels.iter().filter_map(Atom::as_call);
        // Anything that has no value at a point fails there, as a divisor does.
        let at_integers = kernels.iter().filter(|atom| atom.is::<Gamma>()).map(Atom::expr);
        let poles = calls().filter_map(|call| call.function.pole(&call.arguments)).chain(at_integers);
        let below = calls().flat_map(|call| &call.arguments).chain(sides.iter().copied()).map(Expr::denominator);
        let divisors = below.chain(poles).chain(divisors.iter().cloned()).filter(|g| g.depends_on(x)).collect_vec();
        Domain { x, bounds: calls().flat_map(|call| call.function.real_domain(call)).collect_vec(), divisors, by_cases }
    }

    pub fn holds(&self, point: &Expr) -> Result<Truth> {
        let undefined = || Ok(Truth::Fails("it has no value".into()));
        let at = |g: &Expr| match catch(|| g.subs(self.x, point)) {
            Err(error) if error.kind == Kind::Math => Ok(None),
            value => value.map(Some),
        };
        let mut provisos = Vec::new();
        for bound in &self.bounds {
            let Some(value) = at(bound)?.map(|value| value.normal()) else { return undefined() };
            let signs = if value.is_constant() { value.try_sign()?.into() } else { value.signs() };
            if !signs.positive && !signs.zero {
                return Ok(Truth::Fails("it is not real".into()));
            }
            provisos.extend(signs.negative.then_some(value));
        }
        for divisor in &self.divisors {
            if at(divisor)?.map_or(Ok(true), |value| value.vanishes())? {
                return undefined();
            }
        }
        for side in &self.by_cases {
            let in_its_case = catch(|| side.in_one_case(self.x, &|u| u.subs(self.x, point).sign().or_raise()));
            let Some(formula) = if_defined(in_its_case)? else { return undefined() };
            match Domain::new(&[&formula], &[], self.x).holds(point)? {
                Truth::Holds => {}
                Truth::Provided(more) => provisos.extend(more),
                failure => return Ok(failure),
            }
        }
        Ok(if provisos.is_empty() { Truth::Holds } else { Truth::Provided(provisos) })
    }
}

#[cfg(test)]
mod tests {
    use super::{Domain, Truth};
    use crate::symbolic::testing::symbol;

    #[test]
    fn roots_logarithms_and_cancelled_divisors_bound_the_domain() {
        let (x, t) = symbol("x");
        let domain = Domain::new(&[&((&t + 2).sqrt() + (-&t + 3).log())], &[&t - 1], x);
        let inside: Vec<i64> = (-4..6).filter(|&at| matches!(domain.holds(&at.into()), Ok(Truth::Holds))).collect();
        assert_eq!(inside, [-2, -1, 0, 2]);
    }

    #[test]
    fn a_parameter_leaves_a_proviso() {
        let ((x, t), (_, a)) = (symbol("x"), symbol("a"));
        let truth = Domain::new(&[&t.sqrt()], &[], x).holds(&a);
        assert!(matches!(truth, Ok(Truth::Provided(bounds)) if bounds == [a]));
    }
}
