//! The terms of an antiderivative, before and after they are laid out.

use crate::algebra::form::Form;
use crate::symbolic::scalar::{Expr, Symbol};

/// One term of an antiderivative, in the variables of the tower.
#[derive(Clone)]
pub enum Piece {
    Plain(Expr),
    Log {
        weight: Expr,
        argument: Expr,
    },
    /// `weight*atan(argument/divisor)`; the divisor is kept apart because its inverse can be much longer.
    Atan {
        weight: Expr,
        argument: Expr,
        divisor: Expr,
    },
    /// The sum of `weight*log(argument)` over the roots `symbol` of `polynomial`.
    RootSum {
        polynomial: Expr,
        symbol: Symbol,
        weight: Expr,
        argument: Expr,
    },
}

impl Piece {
    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Piece {
        match self {
            Piece::Plain(f) => Piece::Plain(change(f)),
            Piece::Log { weight, argument } => Piece::Log { weight: change(weight), argument: change(argument) },
            Piece::Atan { weight, argument, divisor } => {
                Piece::Atan { weight: change(weight), argument: change(argument), divisor: change(divisor) }
            }
            Piece::RootSum { polynomial, symbol, weight, argument } => Piece::RootSum {
                polynomial: change(polynomial),
                symbol: *symbol,
                weight: change(weight),
                argument: change(argument),
            },
        }
    }
}

/// Each term of an antiderivative, as a value and as it is printed.
pub type Terms = Vec<(Expr, Form)>;
