//! Faugère's F4 modulo a word prime, for a graded order: all the pairs of the lowest degree are reduced in one matrix.
//!
//! A run leaves a trace of its matrices without the rows that came to nothing, which other primes replay. Cost: the
//! elimination in the largest matrices. Source: Faugère, A new efficient algorithm for computing Gröbner bases, 1999;
//! Traverso, Gröbner trace algorithms, 1988.

use super::elimination::{Pivots, Row};
use super::monomials::{HIGHEST_EXPONENT, Monomial, Monomials};
use super::order::Ordered;
use super::pairs::Pairs;
use crate::algebra::budget;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::{Ring, Word};
use crate::algebra::steps::Steps;
use std::cmp::Reverse;

/// A multiple of the polynomial with this index, by its monomials or by their columns.
type Multiple = (usize, Vec<u32>);

struct Matrix {
    width: usize,
    reducers: Vec<Multiple>,
    rows: Vec<Multiple>,
    /// The columns of each polynomial that came out, by rising first column.
    results: Vec<Vec<u32>>,
}

/// The polynomials are numbered as they arise, the generators first. The last matrix gives the reduced basis.
pub struct Trace {
    matrices: Vec<Matrix>,
    /// The basis modulo the prime of the run, by rising leading monomial.
    pub basis: Vec<Sparse<u64>>,
}

/// The columns of a row that comes out, and its values.
type Reduced = (Vec<u32>, Vec<u64>);

fn row<'a>((index, columns): &'a Multiple, values: &'a [Vec<u64>]) -> Row<'a> {
    Row { columns: columns[..].into(), values: values[*index][..].into() }
}

impl Matrix {
    /// The rows that were independent, and the results: what they add to the row space, or else the pivots `wanted`.
    fn eliminate(&self, field: &Word, values: &[Vec<u64>], wanted: &[u32]) -> (Vec<usize>, Vec<Reduced>) {
        let mut pivots = Pivots { field, rows: vec![None; self.width] };
        self.reducers.iter().for_each(|reducer| pivots.rows[reducer.1[0] as usize] = Some(row(reducer, values)));
        let rows: Vec<Row> = self.rows.iter().map(|sparse_row| row(sparse_row, values)).collect();
        let (useful, mut firsts): (Vec<usize>, Vec<u32>) = pivots.extend(&rows).into_iter().unzip();
        firsts.extend(wanted);
        firsts.sort_unstable();
        (useful, pivots.fully_reduced(&firsts))
    }
}

struct Run<'a> {
    ordered: &'a Ordered<Word>,
    monomials: Monomials,
    supports: Vec<Vec<Monomial>>,
    values: Vec<Vec<u64>>,
    pairs: Pairs,
    matrices: Vec<Matrix>,
}

impl Run<'_> {
    fn multiple(&mut self, index: usize, lead: Monomial) -> Multiple {
        budget::check();
        let factor = self.monomials.quotient(lead, self.supports[index][0]);
        (index, self.supports[index].iter().map(|&m| self.monomials.product(factor, m)).collect())
    }

    /// Adds a reducer for each monomial that has one, and numbers the columns. Also the monomial of each column.
    fn completed(&mut self, mut reducers: Vec<Multiple>, mut rows: Vec<Multiple>) -> (Matrix, Vec<Monomial>) {
        let (mut is_seen, mut seen) = (Vec::new(), Vec::new());
        let mut note = |multiple: &Multiple, seen: &mut Vec<Monomial>, count: usize| {
            is_seen.resize(count, false);
            seen.extend(multiple.1.iter().filter(|&&m| !std::mem::replace(&mut is_seen[m as usize], true)));
        };
        note(&(0, reducers.iter().map(|reducer| reducer.1[0]).collect()), &mut seen, self.monomials.count());
        reducers.iter().chain(&rows).for_each(|sparse_row| note(sparse_row, &mut seen, self.monomials.count()));
        let mut next = reducers.len();
        while let Some(&m) = seen.get(next) {
            next += 1;
            if let Some(&(_, index)) = self.pairs.minimal.iter().find(|(lead, _)| self.monomials.divides(*lead, m)) {
                reducers.push(self.multiple(index, m));
                note(&reducers[reducers.len() - 1], &mut seen, self.monomials.count());
            }
        }
        seen.sort_by_cached_key(|&m| Reverse(self.ordered.order.key(&self.monomials.exponents(m))));
        let mut columns = vec![0; self.monomials.count()];
        seen.iter().zip(0..).for_each(|(&m, column)| columns[m as usize] = column);
        reducers
            .iter_mut()
            .chain(&mut rows)
            .flat_map(|sparse_row| &mut sparse_row.1)
            .for_each(|m| *m = columns[*m as usize]);
        // Rows that start far to the right are cheap, and their pivots shorten the others.
        rows.sort_by_key(|sparse_row| (Reverse(sparse_row.1[0]), sparse_row.1.len()));
        (Matrix { width: seen.len(), reducers, rows, results: Vec::new() }, seen)
    }

    /// Returns the indices of the new polynomials. If it `is_last`, those are its reducers, fully reduced.
    fn reduce(
        &mut self,
        reducers: Vec<Multiple>,
        rows: Vec<Multiple>,
        is_last: bool,
        steps: Steps,
    ) -> std::ops::Range<usize> {
        let given = if is_last { reducers.len() } else { 0 };
        let (mut matrix, monomials) = self.completed(reducers, rows);
        let wanted: Vec<u32> = matrix.reducers[..given].iter().map(|reducer| reducer.1[0]).collect();
        let (useful, results) = matrix.eliminate(&self.ordered.ring.base, &self.values, &wanted);
        if !is_last {
            let degree = monomials.first().map_or(0, |&m| self.monomials.degree(m));
            let size = matrix.reducers.len() + matrix.rows.len();
            row!(
                steps,
                "degree" = degree,
                "rows" = size,
                "columns" = matrix.width,
                "new" = useful.len(),
                "reduced to 0" = matrix.rows.len() - useful.len()
            );
        }
        matrix.rows = useful.into_iter().map(|i| std::mem::take(&mut matrix.rows[i])).collect();
        let first = self.values.len();
        for (columns, values) in results {
            self.supports.push(columns.iter().map(|&column| monomials[column as usize]).collect());
            self.values.push(values);
            matrix.results.push(columns);
        }
        if !matrix.results.is_empty() {
            self.matrices.push(matrix);
        }
        first..self.values.len()
    }

    /// For each lcm, one of the multiples that reach it is a pivot, and the others are to be reduced.
    fn next_pairs(&mut self) -> (Vec<Multiple>, Vec<Multiple>) {
        let mut wanted: Vec<(Monomial, usize)> =
            self.pairs.lowest().iter().flat_map(|pair| pair.members.map(|index| (pair.lcm, index))).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let (mut reducers, mut rows) = (Vec::new(), Vec::new());
        for group in wanted.chunk_by(|a, b| a.0 == b.0) {
            reducers.push(self.multiple(group[0].1, group[0].0));
            rows.extend(group[1..].iter().map(|&(lcm, index)| self.multiple(index, lcm)));
        }
        (reducers, rows)
    }
}

/// Whether the exponents of these polynomials can be packed.
pub fn fits<R: Ring>(generators: &[Sparse<R::E>]) -> bool {
    generators.iter().all(|f| f.degrees().iter().all(|&degree| degree <= HIGHEST_EXPONENT / 4))
}

impl Trace {
    /// None of the generators is 0.
    pub fn new(ordered: &Ordered<Word>, generators: &[Sparse<u64>], steps: Steps) -> Trace {
        title!(steps, "F4 modulo {}: one matrix for the pairs of each degree", ordered.ring.base.m);
        let mut monomials = Monomials::new(ordered.variables);
        let support = |f: &Sparse<u64>| ordered.terms(f).map(|(exponents, _)| monomials.of(&exponents)).collect();
        let supports: Vec<Vec<Monomial>> = generators.iter().map(support).collect();
        let values = generators.iter().map(|f| f.coefficients.clone()).collect();
        let (mut reducers, mut rows) = (Vec::new(), supports.iter().cloned().enumerate().collect::<Vec<Multiple>>());
        let mut run = Run { ordered, monomials, supports, values, pairs: Pairs::default(), matrices: Vec::new() };
        while !rows.is_empty() {
            // They come by falling lead, so that each divisor of a lead is admitted after it.
            for index in run.reduce(reducers, rows, false, steps) {
                run.pairs.update(index, |index| run.supports[index][0], &mut run.monomials);
            }
            budget::progress("pairs left", run.pairs.count(), 0);
            (reducers, rows) = run.next_pairs();
        }
        let minimal = run.pairs.minimal.iter().map(|&(_, index)| (index, run.supports[index].clone())).collect();
        let reduced = run.reduce(minimal, Vec::new(), true, steps);
        let polynomial = |index: usize| {
            let mut f = ordered.ring.zero();
            let terms = run.supports[index].iter().zip(&run.values[index]);
            terms.for_each(|(&m, &c)| f.push(&ordered.order.key(&run.monomials.exponents(m)), c));
            f
        };
        Trace { basis: reduced.rev().map(polynomial).collect(), matrices: run.matrices }
    }

    /// The coefficients of the basis, on the same monomials, from those of the generators modulo another prime. `None`
    /// if that prime takes another course.
    pub fn replay(&self, field: &Word, mut values: Vec<Vec<u64>>) -> Option<Vec<Vec<u64>>> {
        for matrix in &self.matrices {
            let wanted: Vec<u32> =
                matrix.results.iter().filter(|_| matrix.rows.is_empty()).map(|columns| columns[0]).collect();
            let (_, results) = matrix.eliminate(field, &values, &wanted);
            if results.len() != matrix.results.len() {
                return None;
            }
            for ((columns, found), expected) in results.into_iter().zip(&matrix.results) {
                let mut terms = columns.iter().zip(found).peekable();
                let spread: Vec<u64> = expected
                    .iter()
                    .map(|column| terms.next_if(|term| term.0 == column).map_or(0, |term| term.1))
                    .collect();
                let is_monic_with_known_terms = spread[0] == 1 && terms.next().is_none();
                if !is_monic_with_known_terms {
                    return None;
                }
                values.push(spread);
            }
        }
        Some(values.into_iter().rev().take(self.basis.len()).collect())
    }
}
