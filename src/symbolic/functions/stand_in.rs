//! What brackets and generators share: a call that stands for its first argument.

use crate::symbolic::scalar::Expr;

/// The arguments of a call that stands for `value`, a root of the monic `polynomial`. The leading 1 is left out.
pub fn root_arguments(value: &Expr, polynomial: &[Expr]) -> Vec<Expr> {
    [std::slice::from_ref(value), &polynomial[..polynomial.len() - 1]].concat()
}

/// The methods of `Function` that depend on the value alone.
macro_rules! has_the_value_of_its_argument {
    () => {
        fn derivative(&self, call: &Call, x: Symbol) -> Expr {
            call.argument().derivative(x)
        }

        fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
            at.scalar(call.argument())
        }

        fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
            arguments[0]
        }

        fn range(&self, call: &Call) -> Range {
            call.argument().range()
        }

        fn interval(&self, call: &Call) -> Interval {
            call.argument().interval()
        }
    };
}
pub(super) use has_the_value_of_its_argument;
