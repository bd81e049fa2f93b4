//! The roots of one irreducible polynomial, numbered: the real ones rising, then by real and imaginary part.

use super::ball::Ball;
use super::complex::Complex;
use super::complex_isolation::{self, Disc};
use super::composed::{self, Operation};
use super::real_isolation::{self, Segment};
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::integral::{ZX, cleared, divide};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{Integers, Rationals};
use crate::algebra::sorting::Arrange;
use std::cmp::Ordering;
use std::sync::{Mutex, OnceLock};

pub struct Roots {
    /// Primitive, of degree 2 or more.
    pub polynomial: Vec<Int>,
    real: OnceLock<Vec<Shared<Segment>>>,
    nonreal: OnceLock<Nonreal>,
}

/// An enclosure that is refined outside its lock, so that an interruption leaves it whole.
struct Shared<T>(Mutex<T>);

impl<T: Clone> Shared<T> {
    fn refined(&self, refine: impl FnOnce(&mut T)) -> T {
        let mut copy = self.0.lock().unwrap().clone();
        refine(&mut copy);
        self.0.lock().unwrap().clone_from(&copy);
        copy
    }
}

struct Nonreal {
    upper: Vec<Shared<Disc>>,
    /// For each root in order: its disc, and whether it is the conjugate of the root in there.
    order: Vec<(usize, bool)>,
}

impl Roots {
    pub fn new(polynomial: Vec<Int>) -> Roots {
        Roots { polynomial, real: OnceLock::new(), nonreal: OnceLock::new() }
    }

    pub fn degree(&self) -> usize {
        degree(&self.polynomial)
    }

    /// Every root is below `2^bits` in modulus.
    pub fn bits(&self) -> i64 {
        real_isolation::root_bits(&self.polynomial)
    }

    fn real(&self) -> &[Shared<Segment>] {
        self.real.get_or_init(|| {
            real_isolation::isolate(&self.polynomial).into_iter().map(|interval| Shared(interval.into())).collect_vec()
        })
    }

    pub fn real_count(&self) -> usize {
        self.real().len()
    }

    fn nonreal(&self) -> &Nonreal {
        self.nonreal.get_or_init(|| {
            let upper: Vec<_> = complex_isolation::isolate(&self.polynomial, self.real_count())
                .into_iter()
                .map(|disc| Shared(disc.into()))
                .collect_vec();
            let mut order: Vec<(usize, bool)> = (0..upper.len()).flat_map(|i| [(i, true), (i, false)]).collect_vec();
            let sorter = Sorter { f: &self.polynomial, upper: &upper, sums: OnceLock::new() };
            order.arrange_by(|&a, &b| sorter.compare(a, b));
            Nonreal { upper, order }
        })
    }

    /// Root `index`, counted from 0, to about `precision` bits.
    pub fn enclose(&self, index: usize, precision: u64) -> Complex {
        if let Some(interval) = self.real().get(index) {
            return interval
                .refined(|interval| interval.refine(&self.polynomial, precision))
                .ball()
                .with_precision(precision)
                .into();
        }
        let Nonreal { upper, order } = self.nonreal();
        enclose_disc(&self.polynomial, upper, order[index - self.real_count()], precision)
    }

    pub fn conjugate(&self, index: usize) -> usize {
        let Some(position) = index.checked_sub(self.real_count()) else { return index };
        let order = &self.nonreal().order;
        self.real_count()
            + order.iter().position(|&other| other == (order[position].0, !order[position].1)).unwrap_or(position)
    }
}

fn enclose_disc(f: &[Int], upper: &[Shared<Disc>], (disc, conjugated): (usize, bool), precision: u64) -> Complex {
    let z = upper[disc].refined(|disc| disc.refine(f, precision)).enclosure().with_precision(precision);
    if conjugated { z.conjugate() } else { z }
}

struct Sorter<'a> {
    f: &'a [Int],
    upper: &'a [Shared<Disc>],
    /// The square-free polynomial of the sums of two roots, and its real roots: twice each real part is one of them.
    sums: OnceLock<(Vec<Int>, Vec<Shared<Segment>>)>,
}

impl Sorter<'_> {
    fn compare(&self, a: (usize, bool), b: (usize, bool)) -> Ordering {
        let mut precision = 48;
        let mut is_tied = a.0 == b.0;
        if a == b {
            return Ordering::Equal;
        }
        loop {
            let [z, w] = [a, b].map(|root| enclose_disc(self.f, self.upper, root, precision));
            let gap = if is_tied { z.im.sub(&w.im) } else { z.re.sub(&w.re) };
            if let Some(order) = gap.sign().filter(|order| order.is_ne()) {
                return order;
            }
            is_tied = is_tied
                || precision > 100
                    && (self.is_on_axis(&z, precision) && self.is_on_axis(&w, precision)
                        || self.same_real_part(&z.re, &w.re, precision));
            precision *= 2;
        }
    }

    /// Whether the roots are symmetric about their mean, and this one is its own mirror image in the vertical there.
    fn is_on_axis(&self, z: &Complex, precision: u64) -> bool {
        let polys = Polys::new(Rationals);
        let n = degree(self.f);
        let mean = Rational::new(&-&self.f[n - 1], &(&self.f[n] * n));
        let mirrored = Complex { re: Ball::rational(&(&mean + &mean), precision).sub(&z.re), im: z.im.clone() };
        let meets = |root: (usize, bool)| enclose_disc(self.f, self.upper, root, precision).overlaps(&mirrored);
        mirrored.overlaps(z)
            && mirrored.im.excludes_zero()
            && polys.translated(&polys.image(self.f), &mean).iter().skip(1).step_by(2).all(Rational::is_zero)
            && (0..self.upper.len()).flat_map(|i| [(i, true), (i, false)]).filter(|&root| meets(root)).count() == 1
    }

    fn same_real_part(&self, a: &Ball, b: &Ball, precision: u64) -> bool {
        let (sums, roots) = self.sums.get_or_init(|| {
            let polys = Polys::new(Rationals);
            let monic = polys.monic(&polys.image(self.f));
            let all = cleared(&composed::by_newton_sums(&polys, &monic, &monic, Operation::Sum));
            let sums = Integers
                .poly_gcd(&all, &ZX.derivative(&all))
                .and_then(|repeated| divide(&all, &repeated))
                .expect("a gcd divides");
            let roots =
                real_isolation::isolate(&sums).into_iter().map(|interval| Shared(interval.into())).collect_vec();
            (sums, roots)
        });
        let meets = |root: &&Shared<Segment>| {
            let ball = root.refined(|interval| interval.refine(sums, precision)).ball().times_power_of_two(-1);
            ball.overlaps(a) || ball.overlaps(b)
        };
        roots.iter().filter(meets).count() == 1
    }
}
