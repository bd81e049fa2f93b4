//! A scalar collected by its brackets, which are long and so are written as seldom as can be.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::symbolic::functions::Bracket;
use crate::symbolic::scalar::{Atom, Expr};

/// For a product of powers of brackets.
fn product_form(monomial: &Expr) -> Form {
    let factors = monomial.factors().unwrap_or_default();
    Form::product(factors.into_iter().filter_map(|(atom, e)| Some(atom.call_form()?.power(e))))
}

/// `coefficient*monomial`, as one quotient.
fn term_form(coefficient: &Expr, monomial: &Expr) -> Form {
    let side = |part: fn(&Expr) -> Expr| part(coefficient).form().times(product_form(&part(monomial)));
    side(Expr::numerator).over(side(Expr::denominator))
}

impl Expr {
    pub(super) fn form_by_brackets(&self) -> Form {
        let [top, bottom] = [self.numerator(), self.denominator()].map(|side| side.grouped(Atom::is::<Bracket>));
        let sum = |groups: &[[Expr; 2]], [divisor, scale]: &[Expr; 2]| {
            let mut terms: Vec<[Expr; 2]> =
                groups.iter().map(|[monomial, c]| [monomial / divisor, c / scale]).collect_vec();
            terms.arrange_by_key(|[monomial, _]| !monomial.atoms_below().is_empty());
            Form::sum(terms.iter().map(|[monomial, c]| term_form(c, monomial)))
        };
        let one = [Expr::one(), Expr::one()];
        match &bottom[..] {
            [only] => sum(&top, only),
            _ => sum(&top, &one).over(sum(&bottom, &one)),
        }
    }
}
