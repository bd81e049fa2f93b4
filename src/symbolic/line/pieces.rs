//! A function by cases, as one formula on each interval between its joints.

use super::breaks;
use super::stretches::Overlap;
use super::stretches::{Answer, Line, Stretch, as_scalar, everywhere};
use super::zeros::Zeros;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, OrRaise, Result, catch};
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::functions::Absolute;
use crate::symbolic::functions::Dirac;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::sorted;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// There is one more formula than there are joints, which rise. `None` stands where no case holds.
pub struct Pieces {
    pub x: Symbol,
    pub joints: Vec<Expr>,
    pub formulas: Vec<Option<Expr>>,
}

/// `None` for an error of the kind `math`.
pub fn if_defined<T>(outcome: Result<T>) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| if error.kind == Kind::Math { Ok(None) } else { Err(error) })
}

fn answer(value: Option<Expr>) -> Answer {
    value.map_or_else(Vec::new, |value| everywhere(vec![value]))
}

impl Pieces {
    pub fn of(f: &Expr, x: Symbol) -> Result<Pieces> {
        let mut zeros = Zeros::new(x, None, Steps::OFF);
        for u in f.kernels(x).iter().filter_map(Atom::switch) {
            breaks::critical(&u, x).iter().chain([&u]).try_for_each(|g| zeros.add(g))?;
        }
        ensure!(zeros.families.is_empty(), Unsupported, "the cases of {f} change at infinitely many points");
        let ends = breaks::ends(zeros.points, &None)?;
        let formula = |pair: &[Bound]| {
            let inside = breaks::between(&pair[0], &pair[1]);
            if_defined(catch(|| f.in_one_case(x, &|u| u.subs(x, &inside).sign().or_raise())))
        };
        let formulas = ends.windows(2).map(formula).collect_ok()?;
        Ok(Pieces { x, joints: ends.iter().filter_map(Bound::finite).collect_vec(), formulas })
    }

    /// The ends of the interval on which a formula holds.
    pub fn ends(&self, index: usize) -> [Bound; 2] {
        let end = |joint: Option<&Expr>, sign: i64| joint.cloned().map_or(Bound::Infinite(sign), Bound::Finite);
        [end(index.checked_sub(1).map(|before| &self.joints[before]), -1), end(self.joints.get(index), 1)]
    }

    /// The limit at a joint of the formula on one side of it, if that is finite.
    pub fn limit(&self, joint: usize, side: Side) -> Result<Option<Expr>> {
        let Some(formula) = &self.formulas[joint + usize::from(side == Side::Right)] else { return Ok(None) };
        let point = &Bound::Finite(self.joints[joint].clone());
        Ok(if_defined(Way { x: self.x, point, side }.limit(formula))?.and_then(|limit| limit.finite()))
    }

    /// As one scalar, which at each joint has its limit from the right, or failing that from the left.
    pub fn joined_by_limits(&self) -> Result<Expr> {
        let at_joint = |index: usize| Ok(self.limit(index, Side::Right)?.or(self.limit(index, Side::Left)?));
        let at_joints: Result<Vec<_>> = (0..self.joints.len()).map(at_joint).collect_ok();
        self.joined(at_joints?)
    }

    /// As one scalar, with these values at the joints.
    fn joined(&self, at_joints: Vec<Option<Expr>>) -> Result<Expr> {
        let open = |index: usize| Stretch::open(self.ends(index), answer(self.formulas[index].clone()));
        let mut stretches = vec![open(0)];
        for (index, (joint, value)) in self.joints.iter().zip(at_joints).enumerate() {
            stretches.extend([Stretch::point(joint, answer(value)), open(index + 1)]);
        }
        as_scalar(Line::of(self.x).joined(stretches, Overlap::FirstCounts))
    }
}

/// The same function as one `piecewise`, without empty cases, if all its conditions are on one symbol.
pub fn tidied(f: &Expr) -> Expr {
    let atoms = f.all_atoms();
    let switches = atoms.iter().filter_map(Atom::switch).collect_vec();
    let tidy = || {
        let [x] = sorted(switches.iter().flat_map(Expr::symbols).collect_vec())[..] else {
            return None;
        };
        let is_simple = |atom: &Atom| atom.is::<Piecewise>() || atom.is::<Absolute>() || atom.switch().is_some();
        let is_plain = |u: &Expr| u.kernels(x).iter().all(is_simple) && x.facts().is_none();
        if !switches.iter().all(is_plain) || atoms.iter().any(Atom::is::<Dirac>) {
            return None;
        }
        let pieces = Pieces::of(f, x).ok()?;
        let at_joints = pieces.joints.iter().map(|joint| if_defined(catch(|| f.subs(x, joint)))).collect_ok().ok()?;
        Some(pieces.joined(at_joints))
    };
    let tidy = catch(tidy).ok().flatten().map(OrRaise::or_raise);
    tidy.filter(|tidy| tidy.form().length() < f.form().length()).unwrap_or_else(|| f.clone())
}

/// Whether a function with cases in one symbol is proved 0 on each piece and at each joint, where it has a value.
pub fn vanishes_by_cases(f: &Expr) -> bool {
    let [x] = sorted(f.all_atoms().iter().filter_map(Atom::switch).flat_map(|u| u.symbols()).collect_vec())[..] else {
        return false;
    };
    let is_zero =
        |g: &dyn Fn() -> Expr| if_defined(catch(|| g().is_provably_zero())).is_ok_and(|is_zero| is_zero != Some(false));
    let on_pieces = || {
        let ends = breaks::cut(&breaks::critical(f, x), x, [&Bound::Infinite(-1), &Bound::Infinite(1)]).ok()?;
        let inside =
            |pair: &[Bound]| is_zero(&|| breaks::on_piece_at(f, x, &breaks::between(&pair[0], &pair[1])).or_raise());
        Some(
            ends.windows(2).all(inside)
                && ends.iter().filter_map(Bound::finite).all(|joint| is_zero(&|| f.subs(x, &joint))),
        )
    };
    !f.kernels(x).iter().any(Atom::is::<Dirac>) && if_applicable(on_pieces) == Some(true)
}

/// The derivative on each piece, and at a joint the limit of the difference quotient, where that exists.
pub fn derivative(f: &Expr, x: Symbol) -> Expr {
    let by_pieces = || {
        let mut pieces = Pieces::of(f, x)?;
        let slope_at = |(index, joint): (usize, &Expr)| {
            let Some(value) = if_defined(catch(|| f.subs(x, joint)))? else { return Ok(None) };
            let quotient = |formula: &Option<Expr>| formula.as_ref().map(|g| (g - &value) / (x.expr() - joint));
            let near = Pieces {
                x,
                joints: vec![joint.clone()],
                formulas: pieces.formulas[index..index + 2].iter().map(quotient).collect_vec(),
            };
            let (left, right) = (near.limit(0, Side::Left)?, near.limit(0, Side::Right)?);
            Ok(left.filter(|left| right.is_some_and(|right| (left - right).is_provably_zero())))
        };
        let slopes: Result<Vec<_>> = pieces.joints.iter().enumerate().map(slope_at).collect_ok();
        pieces.formulas.iter_mut().flatten().for_each(|formula| *formula = formula.derivative(x));
        pieces.joined(slopes?)
    };
    if !f.kernels(x).iter().any(Atom::is::<Piecewise>) {
        return f.derivative(x);
    }
    catch(by_pieces).and_then(|found| found).unwrap_or_else(|_| f.derivative(x))
}

/// The function without its impulses, and the place and the weight of each. Those outside the ends are left out.
pub fn impulses(f: &Expr, x: Symbol, ends: [&Bound; 2]) -> Result<(Expr, Vec<[Expr; 2]>)> {
    let atoms = f.kernels(x).into_iter().filter(Atom::is::<Dirac>).collect_vec();
    if atoms.is_empty() {
        return Ok((f.clone(), Vec::new()));
    }
    let is_inner = |atom: &Atom| atom.arguments().iter().any(|u| u.kernels(x).iter().any(Atom::is::<Dirac>));
    let is_linear = f.degree_in(&atoms) == 1
        && !f.atoms().iter().any(is_inner)
        && !f.atoms_below().into_iter().any(Atom::is::<Dirac>);
    ensure!(is_linear, Unsupported, "an impulse may only be multiplied by a function");
    let mut found = Vec::new();
    for atom in &atoms {
        let (u, factor) = (&atom.arguments()[0], f.coefficient(atom, 1));
        let mut zeros = Zeros::new(x, ends[0].constant().zip(ends[1].constant()).map(Into::into), Steps::OFF);
        zeros.add(u)?;
        let points = zeros.candidates()?;
        ensure!(zeros.families.is_empty(), Unsupported, "{atom:?} has infinitely many impulses");
        for point in points {
            let at = Bound::Finite(point.clone());
            if !point.is_evidently_real() && !point.is_constant() {
                return Err(point.square().unknown_sign());
            }
            let is_zero = if_defined(catch(|| u.subs(x, &point)))?.map_or(Ok(false), |value| value.vanishes())?;
            if !is_zero
                || breaks::compare_strictly(&at, ends[0])?.is_lt()
                || breaks::compare_strictly(&at, ends[1])?.is_gt()
            {
                continue;
            }
            let slope = u.derivative(x).subs(x, &point);
            ensure!(!slope.vanishes()?, Math, "{atom:?} has no meaning at {point}, which is a multiple zero");
            let weight = factor.subs(x, &point) / slope.absolute();
            found.push([point, weight]);
        }
    }
    Ok((f.replace(&mut |atom| atoms.contains(atom).then(Expr::zero)), found))
}
