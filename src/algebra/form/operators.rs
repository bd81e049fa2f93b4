//! `+ - * /` on forms, which write an operation down and do not carry it out.

use super::Form;
use std::ops::{Add, Div, Mul, Neg, Sub};

macro_rules! operator {
    ($trait:ident, $method:ident, $write:expr) => {
        impl<T: Into<Form>> $trait<T> for Form {
            type Output = Form;

            fn $method(self, other: T) -> Form {
                $write(self, other.into())
            }
        }

        impl<T: Into<Form>> $trait<T> for &Form {
            type Output = Form;

            fn $method(self, other: T) -> Form {
                $write(self.clone(), other.into())
            }
        }
    };
}

operator!(Add, add, Form::plus);
operator!(Sub, sub, |a: Form, b: Form| a.plus(b.negated()));
operator!(Mul, mul, Form::times);
operator!(Div, div, Form::over);

impl Neg for Form {
    type Output = Form;

    fn neg(self) -> Form {
        self.negated()
    }
}

impl Neg for &Form {
    type Output = Form;

    fn neg(self) -> Form {
        self.clone().negated()
    }
}
