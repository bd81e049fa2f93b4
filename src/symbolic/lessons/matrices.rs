//! Small matrices by hand: determinants, inverses, kernels, eigenvalues, eigenvectors and Jordan chains.

use super::equations::Equation;
use super::equations::are_same_set;
use super::page::Page;
use super::page::are_equal;
use super::page::enumerated;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::elimination::free_columns;
use crate::algebra::matrix::elimination::row_name;
use crate::algebra::steps::Event;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::lessons::page::Chain;
use crate::symbolic::linear::spectrum::Spectrum;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Term;

/// The size up to which a determinant is expanded, and up to which a matrix is worked on by hand at all.
const LARGEST_EXPANDED: usize = 4;
const LARGEST: usize = 6;

type Entries = Matrix<Expr>;

fn form(a: &Entries) -> Form {
    a.form(&Modulus::PLAIN).replaced(&mut |part| part.is_sum().then(|| part.try_value())?.as_ref().map(neat))
}

fn determinant_of(a: &Entries) -> Form {
    Form::call("det", form(a))
}

fn value_of(a: &Entries) -> Expr {
    Modulus::PLAIN.determinant(a)
}

fn minor(a: &Entries, row: usize, column: usize) -> Entries {
    let without = |index: usize| (0..a.rows).filter(|&other| other != index).collect_vec();
    a.select(&without(row), &without(column))
}

/// With each factor as it is, even 0 and 1.
fn written_product(factors: &[&Expr]) -> Term {
    Form::Product(factors.iter().map(|factor| neat(factor)).collect_vec())
}

fn crosswise(a: &Entries) -> Term {
    let [down, up] = [[(0, 0), (1, 1)], [(0, 1), (1, 0)]].map(|pair| written_product(&pair.map(|place| &a[place])));
    Form::Sum(vec![down, Form::Negative(up.into())])
}

/// Writes the working but for the last line, which multiplies out.
fn expansion<'a>(a: &Entries, page: Page<'a>) -> Option<Chain<'a>> {
    let n = a.rows;
    let is_zero_where = |is_outside: fn(usize, usize) -> bool| {
        (0..n * n).all(|k| !is_outside(k / n, k % n) || a[(k / n, k % n)].is_zero())
    };
    let mut chain = page.chain(&determinant_of(a));
    if n > 2 && (is_zero_where(|i, j| i > j) || is_zero_where(|i, j| i < j)) || n == 1 {
        let diagonal = written_product(&(0..n).map(|i| &a[(i, i)]).collect_vec());
        chain.then(&diagonal, say!("it is triangular, so multiply the diagonal"));
    } else if n == 2 {
        chain.then(&crosswise(a), say!("the product of the diagonal, less that of the other two entries"));
    } else {
        let rows = (0..n).map(|i| ("row", i, (0..n).map(|j| (i, j)).collect_vec()));
        let columns = (0..n).map(|j| ("column", j, (0..n).map(|i| (i, j)).collect_vec()));
        let present =
            |places: &[(usize, usize)]| places.iter().copied().filter(|&place| !a[place].is_zero()).collect_vec();
        let (kind, index, places) =
            rows.chain(columns).min_by_key(|(.., places)| present(places).len()).filter(|_| n <= LARGEST_EXPANDED)?;
        let along_line = |of_minor: &mut dyn FnMut(&Entries) -> Option<Term>| {
            let term = |&(i, j): &(usize, usize)| {
                let product = Form::Product(vec![neat(&a[(i, j)]), of_minor(&minor(a, i, j))?]);
                Some(if (i + j) % 2 == 1 { Form::Negative(product.into()) } else { product })
            };
            present(&places).iter().map(term).collect_some().map(Form::sum)
        };
        chain.then(
            &along_line(&mut |minor| Some(determinant_of(minor)))?,
            say!("expand along {} {}, with alternating signs", kind, index + 1),
        );
        if n == 3 {
            chain.then(&along_line(&mut |minor| Some(crosswise(minor)))?, say!("each minor crosswise"));
        }
        let mut of_minor = |minor: &Entries| {
            if n > 3 {
                determinant(minor, page.nested())?;
            }
            Some(neat(&value_of(minor)))
        };
        let worked = along_line(&mut of_minor)?;
        chain.then(&worked, say!("work out the minors"));
    }
    Some(chain)
}

/// Writes the working, and returns the last term of it.
fn determinant(a: &Entries, page: Page) -> Option<Term> {
    let mut chain = expansion(a, page)?;
    chain.then(&value_of(a).form(), Vec::new());
    Some(chain.last)
}

/// `shown` is the result as it is printed.
pub fn determinant_lesson(a: &Entries, shown: &Term, page: Page) -> Option<()> {
    // With numbers alone, elimination is the shorter way from four rows on, unless there are zeros to expand by.
    let zeros = a.entries.iter().filter(|entry| entry.is_zero()).count();
    if a.rows == 0 || a.rows > 3 && a.entries.iter().all(Expr::is_constant) && zeros < a.rows {
        return None;
    }
    page.title(say!("A determinant of order {}", a.rows));
    let last = determinant(a, page)?;
    page.chain(&last).under_title().then(shown, say!("factor"));
    Some(())
}

/// Gauss and Jordan's elimination, with the matrix after each column.
pub fn row_reduce(a: &Entries, page: Page) -> Reduced<Expr> {
    let mut a = a.clone();
    let mut pivots = Vec::new();
    show!(page.steps, "matrix", form(&a));
    for j in 0..a.columns {
        let top = pivots.len();
        let candidates = (top..a.rows).filter(|&i| !a[(i, j)].is_provably_zero());
        let Some(pivot) = candidates.min_by_key(|&i| !a[(i, j)].square().is_one()) else { continue };
        let mut moves: Vec<Sentence> = Vec::new();
        if pivot != top {
            a.swap_rows(pivot, top);
            moves.push(say!("swap {} and {}", row_name(top), row_name(pivot)));
        }
        let lead = a[(top, j)].clone();
        if !lead.is_one() {
            a.row_mut(top).iter_mut().for_each(|entry| *entry = (&*entry / &lead).normal());
            moves.push(say!("divide {} by {}", row_name(top), &lead));
        }
        for i in (0..a.rows).filter(|&i| i != top) {
            let factor = a[(i, j)].clone();
            if !factor.is_zero() {
                let [target, source] = a.rows_mut(i, top);
                target
                    .iter_mut()
                    .zip(source)
                    .for_each(|(entry, other)| *entry = (&*entry - &factor * &*other).normal());
                moves.push(say!("{}", row_name(i) - neat(&factor) * row_name(top)));
            }
        }
        if !moves.is_empty() {
            let reason = moves.join(&Form::from(", then "));
            page.steps.record(Event::Value { label: "matrix".into(), value: form(&a), reason });
        }
        pivots.push(j);
    }
    Reduced { matrix: a, pivots }
}

fn is_small(a: &Entries) -> bool {
    (1..=LARGEST).contains(&a.rows.max(a.columns)) && a.rows.min(a.columns) > 0
}

fn claim_of_product(a: &Entries, b: &Entries, product: &Entries) -> Form {
    Form::Product(vec![form(a), form(b)]).infix("==", form(product))
}

/// `wanted` is the engine's inverse, or `None` if the matrix is singular.
pub fn inverse_lesson(a: &Entries, wanted: Option<&Entries>, page: Page) -> Option<()> {
    let n = a.rows;
    let identity = Matrix::identity(&Modulus::PLAIN, n);
    let found = if n == 2 {
        page.title(say!("The inverse of a matrix of order 2"));
        determinant(a, page)?;
        let adjugate = a.with_entries(vec![a[(1, 1)].clone(), -&a[(0, 1)], -&a[(1, 0)], a[(0, 0)].clone()]);
        let is_regular = !value_of(a).is_provably_zero();
        if is_regular {
            show!(page.steps, "adjugate", form(&adjugate), "swap the diagonal, and negate the other two entries");
            page.remark(say!("The inverse is that over the determinant, {}.", &value_of(a)));
        }
        is_regular.then(|| adjugate.map(|entry| entry / value_of(a)))
    } else {
        page.title(say!("The inverse by row operations on the matrix with the identity beside it"));
        let reduced = row_reduce(&(is_small(a) && n == a.columns).then(|| a.augmented(&identity))?, page);
        let is_regular = reduced.pivots[n - 1] == n - 1;
        if is_regular {
            page.remark(say!("The left half has become the identity, so the right half is the inverse."));
        }
        is_regular.then(|| reduced.matrix.block(0..n, n..2 * n))
    };
    match (found, wanted) {
        (None, None) => page.remark(say!("The rank is below {}, so there is no inverse.", n)),
        (Some(found), Some(wanted)) if found.entries.iter().zip(&wanted.entries).all(|(u, v)| are_equal(u, v)) => {}
        _ => return None,
    }
    Some(())
}

/// A basis of the kernel, with the working.
fn kernel(a: &Entries, page: Page) -> Vec<Vec<Expr>> {
    let reduced = row_reduce(a, page);
    let basis = reduced.kernel(&Modulus::PLAIN);
    for (vector, free) in basis.iter().zip(free_columns(&reduced.pivots, a.columns)) {
        let column = Matrix::of_columns(&Modulus::PLAIN, a.columns, std::slice::from_ref(vector));
        let claim = claim_of_product(a, &column, &Matrix::new(a.rows, 1, |_, _| Expr::zero()));
        let others = if basis.len() > 1 { ", the other free ones 0" } else { "" };
        page.line(
            Form::list(vector),
            say!("column {} has no pivot: take its unknown 1{}, and read off the rest", free + 1, others),
            claim,
        );
    }
    basis
}

pub fn kernel_lesson(a: &Entries, page: Page) -> Option<()> {
    page.title(say!("The kernel, from the reduced row echelon form"));
    let count = is_small(a).then(|| kernel(a, page).len())?;
    page.remark(match count {
        0 => say!("Each column has a pivot, so the kernel holds only 0."),
        1 => say!("That vector spans the kernel."),
        _ => say!("Those {} vectors are a basis of the kernel.", count),
    });
    Some(())
}

fn shifted(a: &Entries, value: &Expr) -> Entries {
    Matrix::new(a.rows, a.rows, |i, j| if i == j { &a[(i, j)] - value } else { a[(i, j)].clone() })
}

pub fn characteristic_lesson(a: &Entries, x: Symbol, page: Page) -> Option<()> {
    let matrix = shifted(a, &x.expr()).map(|entry| -entry);
    page.title(say!("The characteristic polynomial is the determinant of {} times the identity, less the matrix", x));
    show!(page.steps, "difference", form(&matrix));
    is_small(a).then(|| determinant(&matrix, page))?.map(drop)
}

/// The distinct eigenvalues with their multiplicities, in the engine's order.
pub fn eigenvalues(a: &Entries, page: Page) -> Option<Vec<(Expr, usize)>> {
    let x = page.fresh("λμ");
    let matrix = is_small(a).then(|| shifted(a, &x.expr()))?;
    page.title(say!("The eigenvalues are the {} for which the matrix less {} times the identity is singular", x, x));
    show!(page.steps, "difference", form(&matrix));
    let mut chain = expansion(&matrix, page)?;
    // A product is half way to its roots already.
    let is_product = !chain.last.tidied().is_sum();
    chain.then(&if is_product { chain.last.tidied() } else { value_of(&matrix).collected_form(x) }, Vec::new());
    let equation = Equation::new(&chain.last, &0.into(), x, true);
    page.set(equation.term(), say!("the characteristic equation"));
    let found = equation.solve(page)?.points;
    let wanted = Spectrum::new(&Modulus::PLAIN, a, Steps::OFF).ok()?.eigenvalues;
    for (value, count) in wanted.iter().filter(|(_, count)| *count > 1) {
        page.remark(say!("The root {} has the multiplicity {}.", value, *count));
    }
    are_same_set(&found, &wanted.iter().map(|(value, _)| value.clone()).collect_vec()).then_some(wanted)
}

pub fn eigenvalue_lesson(a: &Entries, page: Page) -> Option<()> {
    let values = eigenvalues(a, page)?.iter().map(|(value, _)| value.form()).collect_vec();
    page.remark(
        [
            say!(if values.len() == 1 { "So the only eigenvalue is " } else { "So the eigenvalues are " }),
            enumerated(&values),
            say!("."),
        ]
        .concat(),
    );
    Some(())
}

/// A basis of the eigenvectors of one value, with the working.
pub fn eigenvectors(a: &Entries, value: &Expr, page: Page) -> Vec<Vec<Expr>> {
    page.title(say!("The eigenvectors of {} are the kernel of the matrix less {} times the identity", value, value));
    kernel(&shifted(a, value), page)
}

pub fn eigenvector_lesson(a: &Entries, page: Page) -> Option<()> {
    eigenvalues(a, page)?.iter().for_each(|(value, _)| _ = eigenvectors(a, value, page));
    page.remark(say!("Each eigenvalue is listed with its vectors."));
    Some(())
}

/// `[p, j]` is the engine's answer, whose columns are explained.
pub fn jordan_lesson(a: &Entries, [p, j]: [&Entries; 2], page: Page) -> Option<()> {
    let column = |k: usize| p.block(0..p.rows, k..k + 1);
    for (value, multiplicity) in eigenvalues(a, page)? {
        let count = eigenvectors(a, &value, page).len();
        if count == multiplicity {
            continue;
        }
        page.remark(say!(
            "The multiplicity is {} and the kernel has the dimension {}, so there are longer chains.",
            multiplicity,
            count
        ));
        let less = shifted(a, &value);
        for k in (1..j.rows).rev().filter(|&k| are_equal(&j[(k, k)], &value) && j[(k - 1, k)].is_one()) {
            let is_last = k + 1 == j.rows || !j[(k, k + 1)].is_one();
            if is_last {
                let length = (0..=k).rev().take_while(|&i| i == k || j[(i, i + 1)].is_one()).count();
                page.set(
                    Form::list(&p.column(k)),
                    say!("a vector that the power {} of that matrix sends to 0, and no lower one", length),
                );
            }
            let claim = claim_of_product(&less, &column(k), &column(k - 1));
            page.line(Form::list(&p.column(k - 1)), say!("the image of the vector above"), claim);
        }
    }
    page.remark(say!("The columns of the first matrix are the eigenvectors, each followed by the rest of its chain."));
    page.remark(say!("The second has the eigenvalues on its diagonal, and a 1 above it inside each chain."));
    Some(())
}
