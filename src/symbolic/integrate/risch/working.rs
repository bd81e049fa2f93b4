//! The parts of the working of Risch's algorithm that put its terms together.

use super::piece::Piece;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::polynomial::radicals::by_square_roots;
use crate::symbolic::polynomial::univariate::dense;
use crate::symbolic::scalar::{Expr, Symbol};

fn logarithm(weight: &Expr, argument: &Expr) -> Form {
    weight.form().times(Form::Call("log", vec![argument.form()]))
}

pub fn sum(pieces: &[Piece]) -> Form {
    Form::sum(pieces.iter().map(|piece| match piece {
        Piece::Plain(f) => f.form(),
        Piece::Log { weight, argument } => logarithm(weight, argument),
        Piece::Atan { weight, argument, divisor } => {
            weight.form().times(Form::Call("atan", vec![(argument / divisor).form()]))
        }
        Piece::RootSum { polynomial, symbol, weight, argument } => {
            let [polynomial, weight, argument] = [polynomial, weight, argument].map(Expr::restored);
            Expr::root_sum(&polynomial, *symbol, &(weight * argument.log())).form()
        }
    }))
}

/// The roots `z` of `m`, the argument of the logarithm at each, and the terms that were `found` from them.
pub fn residues(m: &Expr, z: Symbol, argument: &Expr, origin: &str, found: Option<&[Piece]>, steps: Steps) {
    let Some((roots, found)) = found.and_then(|found| Some((by_square_roots(&dense(m, z))?, found))) else {
        show!(steps, "v", argument, "{}, at each root {} of {}", origin, Form::symbol("c").equals(z.into()), m);
        return;
    };
    let arguments: Vec<Expr> = roots.iter().map(|root| argument.subs(z, root)).collect_vec();
    for (root, argument) in roots.iter().zip(&arguments) {
        row!(steps, "residue c" = root, "v" = argument, "found as" = origin);
    }
    let logarithms = Form::sum(roots.iter().zip(&arguments).map(|(root, argument)| logarithm(root, argument)));
    show!(steps, "L", logarithms, "the sum of the c*log(v)");
    if found.iter().any(|piece| matches!(piece, Piece::Atan { .. })) {
        remark!(
            steps,
            "The term with c = p + I*q and v = A + I*B, and its conjugate, have the same derivative as \
             p*log(A^2 + B^2) + 2*q*atan(A/B)."
        );
        show!(steps, "L", sum(found), "in real terms");
    }
}
