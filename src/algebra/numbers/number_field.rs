//! The ring of integers of a number field by Zassenhaus's Round 2, and how a prime splits in it.
//!
//! Cost: that of factoring the discriminant, and O(n^4) for each enlargement. Source: Cohen, A Course in Computational
//! Algebraic Number Theory, 6.1 and 6.2.

use crate::algebra::collecting::Collect;
use crate::algebra::euclid::normal_forms::NormalForms;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::integral;
use crate::algebra::matrix::product;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::BigModulus;
use crate::algebra::ring::Integers;
use crate::algebra::ring::Ring;
use crate::algebra::ring::power;
use crate::algebra::steps::Steps;
use num_traits::{One, Zero};

type Row = Vec<Int>;

/// A subring of full rank. Row `k` over the denominator holds the coefficients of its basis element of degree `k`.
pub struct Subring {
    /// The monic polynomial of the field.
    pub polynomial: Row,
    pub basis: Vec<Row>,
    pub denominator: Int,
    /// Row `j` of matrix `i` holds the coordinates of the product of the basis elements `i` and `j`.
    table: Vec<Matrix<Int>>,
}

fn of_rows(rows: &[Row]) -> Matrix<Int> {
    Matrix::new(rows.len(), rows[0].len(), |i, j| rows[i][j].clone())
}

/// Hermite's form of a lattice of full rank, lower triangular.
fn triangular(rows: &[Row]) -> Vec<Row> {
    let n = rows[0].len();
    let forms = NormalForms { ring: &Integers, xgcd: &|a, b| integer::xgcd(a, b).into() };
    let upper = forms.hermite(Matrix::new(rows.len(), n, |i, j| rows[i][n - 1 - j].clone()), Steps::OFF);
    (0..n).rev().map(|i| upper.row(i).iter().rev().cloned().collect_vec()).collect_vec()
}

/// Of a vector of the lattice, in its triangular basis.
fn coordinates(basis: &[Row], mut vector: Row) -> Row {
    let mut found = vec![Int::zero(); basis.len()];
    for (k, row) in basis.iter().enumerate().rev() {
        found[k] = &vector[k] / &row[k];
        Integers.add_scaled(&mut vector, row, &-&found[k]);
    }
    found
}

fn combination(weights: &[Int], rows: &[Row]) -> Row {
    product::apply(&Integers, &of_rows(rows).transposed(), weights)
}

fn unit_vector(n: usize, i: usize, size: &Int) -> Row {
    (0..n).map(|j| if i == j { size.clone() } else { Int::zero() }).collect_vec()
}

/// The subring modulo a prime.
pub struct Reduction<'a> {
    ring: &'a Subring,
    field: BigModulus,
}

impl Reduction<'_> {
    fn reduced(&self, rows: &[Row]) -> Reduced<Int> {
        Reduced::new(&self.field, &of_rows(rows).transposed().map(|c| self.field.integer(c)))
    }

    /// The combinations of the rows that vanish, and the multiples of the prime.
    fn relations(&self, rows: &[Row]) -> Vec<Row> {
        let multiples = (0..rows.len()).map(|i| unit_vector(rows.len(), i, &self.field.m));
        triangular(&multiples.chain(self.reduced(rows).kernel(&self.field)).collect_vec())
    }

    fn times(&self, u: &Row, v: &Row) -> Row {
        self.ring.times(u, v).iter().map(|c| self.field.integer(c)).collect_vec()
    }

    fn raised(&self, u: &Row, exponent: &Int) -> Row {
        power(u, exponent, || self.ring.element(0), |u, v| self.times(u, v))
    }

    /// The images of the basis under a power of Frobenius's map that kills all that is nilpotent.
    fn without_nilpotents(&self) -> Vec<Row> {
        let n = self.ring.basis.len();
        let mut powers = std::iter::successors(Some(self.field.m.clone()), |q| Some(q * &self.field.m));
        let q = powers.find(|q| *q >= n.into()).expect("the powers grow");
        (0..n).map(|i| self.raised(&self.ring.element(i), &q)).collect_vec()
    }

    /// The ring of the multipliers of the radical, if that is larger.
    fn enlarged(&self) -> Option<Subring> {
        let (ring, p) = (self.ring, &self.field.m);
        let radical = self.relations(&self.without_nilpotents());
        let action = |i: usize| {
            radical.iter().flat_map(|u| coordinates(&radical, ring.times(&ring.element(i), u))).collect_vec()
        };
        let multipliers = self.relations(&(0..radical.len()).map(action).collect_vec());
        let is_larger = multipliers.iter().enumerate().any(|(i, row)| row[i] != *p);
        let rows = multipliers.iter().map(|weights| combination(weights, &ring.basis)).collect_vec();
        is_larger.then(|| Subring::new(&ring.polynomial, &rows, &ring.denominator * p))
    }

    /// `[e, f]` for each prime above this one, where the subring is maximal at it. `roots` gives the roots of a
    /// polynomial modulo the prime.
    pub fn splitting(&self, roots: &dyn Fn(&[Int]) -> Vec<Int>) -> Vec<[usize; 2]> {
        let (ring, p) = (self.ring, &self.field.m);
        let basis = (0..ring.basis.len()).map(|i| ring.element(i)).collect_vec();
        let less = |u: &Row, v: &Row| u.iter().zip(v).map(|(a, b)| a - b).collect_vec();
        let multiples = |u: &Row, of: &[Row]| of.iter().map(|v| self.times(u, v)).collect_vec();
        // What Frobenius's map fixes is spanned by the idempotents, one for each prime.
        let moved = basis.iter().map(|u| less(&self.raised(u, p), u)).collect_vec();
        let mut idempotents = vec![ring.element(0)];
        for fixed in self.reduced(&moved).kernel(&self.field) {
            let values = roots(&integral::characteristic_polynomial(&of_rows(&multiples(&fixed, &basis))));
            let where_it_is =
                |c: &Int| less(&basis[0], &self.raised(&less(&fixed, &unit_vector(basis.len(), 0, c)), &(p - 1u8)));
            idempotents = values.iter().flat_map(|c| multiples(&where_it_is(c), &idempotents)).collect_vec();
            idempotents.retain(|u| u.iter().any(|c| !c.is_zero()));
        }
        let fields = self.without_nilpotents();
        let rank = |u: &Row, of: &[Row]| self.reduced(&multiples(u, of)).pivots.len();
        idempotents.iter().map(|u| [rank(u, &basis) / rank(u, &fields), rank(u, &fields)]).collect_vec()
    }
}

impl Subring {
    fn new(polynomial: &Row, rows: &[Row], denominator: Int) -> Subring {
        let common = integer::gcd_all(denominator.clone(), rows.iter().flatten());
        let basis = triangular(&rows.iter().map(|row| row.iter().map(|c| c / &common).collect_vec()).collect_vec());
        let (n, denominator) = (basis.len(), denominator / common);
        let product = |u: &Row, v: &Row| {
            let rest = ZX.rem(&ZX.mul(&ZX.trimmed(u.clone()), &ZX.trimmed(v.clone())), polynomial);
            coordinates(&basis, ZX.padded(&rest, n).iter().map(|c| c / &denominator).collect_vec())
        };
        let table = basis.iter().map(|u| of_rows(&basis.iter().map(|v| product(u, v)).collect_vec())).collect_vec();
        Subring { polynomial: polynomial.clone(), basis, denominator, table }
    }

    /// That of the powers of a root.
    pub fn of_powers(polynomial: &Row) -> Subring {
        let n = polynomial.len() - 1;
        Subring::new(polynomial, &(0..n).map(|i| unit_vector(n, i, &Int::one())).collect_vec(), Int::one())
    }

    fn element(&self, i: usize) -> Row {
        unit_vector(self.basis.len(), i, &Int::one())
    }

    fn times(&self, u: &Row, v: &Row) -> Row {
        let mut total = vec![Int::zero(); u.len()];
        for (a, products) in u.iter().zip(&self.table).filter(|(a, _)| !a.is_zero()) {
            for (j, b) in v.iter().enumerate().filter(|(_, b)| !b.is_zero()) {
                Integers.add_scaled(&mut total, products.row(j), &(a * b));
            }
        }
        total
    }

    /// Of the powers of the root in it.
    pub fn index(&self) -> Int {
        self.basis.iter().enumerate().map(|(k, row)| &self.denominator / &row[k]).product()
    }

    pub fn modulo(&self, p: &Int) -> Reduction<'_> {
        Reduction { ring: self, field: BigModulus { m: p.clone() } }
    }

    pub fn maximal_at(mut self, p: &Int, steps: Steps) -> Subring {
        while let Some(larger) = self.modulo(p).enlarged() {
            self = larger;
            show!(steps, "index", &self.index(), "in the ring of the multipliers of the radical of {}", p);
        }
        remark!(steps, "The radical of {} has no further multiplier, so the ring is maximal there.", p);
        self
    }
}
