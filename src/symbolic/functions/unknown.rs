//! The functions that a user declares: real, and smooth, and otherwise unknown.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol, sample_generator};

/// The arguments are its own, then the order of the derivative in each, then a symbol for the function. That symbol
/// keeps a call from being taken for a number.
pub struct Unknown;

const MARK: &str = "()";

impl Expr {
    /// Its symbols, without those that stand for functions.
    pub fn variables(&self) -> Vec<Symbol> {
        self.symbols().into_iter().filter(|symbol| !symbol.name().ends_with(MARK)).collect_vec()
    }
}

impl Unknown {
    pub fn call(name: &str, arguments: &[Expr], orders: &[usize]) -> Expr {
        let orders: Vec<Expr> = orders.iter().map(|&order| order.into()).collect_vec();
        Call::new(&Unknown, [arguments, &orders, &[Symbol::new(&format!("{name}{MARK}")).expr()]].concat()).expr()
    }

    /// The name, the arguments and the orders.
    pub fn parts(call: &Call) -> (&'static str, &[Expr], Vec<usize>) {
        let (marker, rest) = call.arguments.split_last().expect("it has a name");
        let (arguments, orders) = rest.split_at(rest.len() / 2);
        let name = marker.atoms()[0].name().trim_end_matches(MARK);
        (name, arguments, orders.iter().map(|order| order.as_i64().unwrap_or(0) as usize).collect_vec())
    }

    /// The derivative in one of its places.
    pub fn partial(call: &Call, place: usize) -> Expr {
        let (name, arguments, mut orders) = Unknown::parts(call);
        orders[place] += 1;
        Unknown::call(name, arguments, &orders)
    }
}

impl Function for Unknown {
    fn name(&self) -> &'static str {
        "unknown function"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Call::new(&Unknown, arguments).expr()
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let (_, arguments, _) = Unknown::parts(call);
        Expr::sum(arguments.iter().enumerate().map(|(place, u)| u.derivative(x) * Unknown::partial(call, place)))
    }

    /// At a sample point it is a sum of exponentials, with one more than the highest order that is likely to be met.
    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let (name, arguments, orders) = Unknown::parts(call);
        let mut random = sample_generator(name, at.sample?);
        let mut total = Complex::ZERO;
        for _ in 0..6 {
            let mut term = Complex::integer(random.i64(1..99) * if random.bool() { 1 } else { -1 }, at.precision);
            for (u, &order) in arguments.iter().zip(&orders) {
                let rate = Complex::rational(&Rational::ratio(random.i64(-999..1000), 1013), at.precision);
                term = term.mul(&rate.pow(order as u32)).mul(&elementary::exp(&rate.mul(&at.scalar(u)?))?);
            }
            total = total.add(&term);
        }
        Some(total)
    }

    fn series(&self, call: &Call, x: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let moves_in_first_place = call.arguments[1..].iter().all(|u| !u.depends_on(x));
        (moves_in_first_place && approach().limit.is_some()).then_some(Recipe::Taylor)
    }

    fn form(&self, call: &Call) -> Form {
        let (name, arguments, orders) = Unknown::parts(call);
        let arguments = arguments.iter().map(Expr::compact_form).collect_vec();
        if let [order] = orders[..] {
            return Form::Call(Symbol::new(name).primed(order).name(), arguments);
        }
        let places: Vec<Form> =
            (1usize..).zip(orders).flat_map(|(place, order)| vec![place.into(); order]).collect_vec();
        let call = Form::Call(name, arguments);
        if places.is_empty() { call } else { Form::Call("partial", [vec![call], places].concat()) }
    }

    fn range(&self, call: &Call) -> Range {
        if call.arguments.iter().all(Expr::is_evidently_real) { Range::Real } else { Range::Complex }
    }
}
