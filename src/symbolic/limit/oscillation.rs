//! What stays bounded without a limit. An angle that grows gets a name, and counts as a constant that is not known.
//!
//! That is sound as long as all that holds such a name is bounded, and all that is divided by stays away from 0.

use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::{Error, raise};
use crate::symbolic::functions::Conic;
use crate::symbolic::scalar::{Expr, Symbol};

#[derive(Default)]
pub struct Oscillations {
    /// The value that the one angle is held at, along a sequence of points.
    phase: Option<Expr>,
    /// Each angle that grows, and its name.
    pub(super) angles: Vec<(Expr, Expr)>,
    names: Vec<Symbol>,
}

fn undetermined() -> Error {
    error!(Unsupported, "the function oscillates, and its bounds do not settle the limit")
}

impl Oscillations {
    pub fn held_at(phase: Expr) -> Oscillations {
        Oscillations { phase: Some(phase), ..Oscillations::default() }
    }

    pub fn are_present(&self) -> bool {
        !self.names.is_empty()
    }

    fn new_name(&mut self) -> Expr {
        let name = Symbol::new(&format!("#angle{}", self.names.len()));
        self.names.push(name);
        name.expr()
    }

    /// Only the first angle can be held: along that sequence the others take values that are not known.
    fn free_angle(&mut self) -> Expr {
        self.phase.take().unwrap_or_else(|| self.new_name())
    }

    pub(super) fn angle(&mut self, u: &Expr) -> Expr {
        let name = self.free_angle();
        self.angles.push((u.clone(), name.clone()));
        name
    }

    /// The distance of a function that grows from the integer on one side of it.
    pub(super) fn fraction(&mut self) -> Expr {
        (Conic::Circular.sine(&self.free_angle()) + 1) / 2
    }

    pub(super) fn somewhere_in(&mut self, Interval { low, high }: Interval) -> Expr {
        const GRID: i64 = 1024;
        let [low, high] = [(low * GRID as f64).floor(), (high * GRID as f64).ceil()].map(|end| Expr::from(end as i64));
        (Conic::Circular.sine(&self.new_name()) * (&high - &low) + high + low) / (2 * GRID)
    }

    fn are_in(&self, c: &Expr) -> bool {
        self.names.iter().any(|&name| c.depends_on(name))
    }

    pub(super) fn require_steady(&self, c: &Expr) {
        if self.are_in(c) && !(c.is_evidently_real() && c.interval().excludes_zero()) {
            raise(undetermined())
        }
    }

    pub(super) fn require_bounded(&self, c: &Expr) {
        self.require_steady(&c.denominator());
        let is_unbounded = |f: Expr| self.are_in(&f) && !(f.is_evidently_real() && f.interval().is_bounded());
        if c.atoms().iter().any(|atom| is_unbounded(atom.expr())) {
            raise(undetermined())
        }
    }

    /// The constant, which must not oscillate.
    pub fn fixed(&self, c: Expr) -> Expr {
        if self.are_in(&c.normal()) { raise(undetermined()) } else { c }
    }
}
