//! A huge exponent comes down by small steps, in a division or through the polynomials of a basis. The first steps tell
//! how many there will be, so that a hopeless run is refused at its start.

use super::order::{Ordered, total_degree};
use crate::algebra::collecting::Collect;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use std::ops::RangeInclusive;

/// The drift is judged when the number of steps is a power of 2 in this range. At its end the count starts again.
const JUDGED: RangeInclusive<usize> = 128..=4096;

pub struct Drift {
    /// The exponents in the input. The course may change wherever one of them is reached.
    marks: Vec<Vec<u32>>,
    leads: Vec<Vec<u32>>,
}

impl<R: Ring> Ordered<R> {
    pub(super) fn drift<'a>(&self, input: impl Iterator<Item = &'a Sparse<R::E>>) -> Drift {
        let marks = input.flat_map(Sparse::terms).map(|(key, _)| self.order.exponents(key)).collect_vec();
        Drift { marks, leads: Vec::new() }
    }
}

impl Drift {
    /// Takes the leading monomial of a step. At times it gives a low estimate of the steps ahead, and otherwise 0.
    pub fn after(&mut self, lead: &[u32]) -> usize {
        self.leads.push(lead.to_vec());
        let count = self.leads.len();
        if !JUDGED.contains(&count) || !count.is_power_of_two() {
            return 0;
        }
        // Those far below the descent are not part of it, and may end it.
        self.marks.extend(self.leads.iter().filter(|earlier| 2 * total_degree(earlier) < total_degree(lead)).cloned());
        let ahead = self.steps_ahead().unwrap_or(0);
        if count == *JUDGED.end() {
            self.leads.clear();
        }
        ahead
    }

    /// Half of those until an exponent that is on the move meets a mark; `None` unless one falls steadily.
    fn steps_ahead(&self) -> Option<usize> {
        let quarter = self.leads.len() / 4;
        let course = |variable: usize| -> Vec<i64> {
            let highest = |leads: &[Vec<u32>]| leads.iter().map(|lead| i64::from(lead[variable])).max();
            self.leads.chunks(quarter).filter_map(highest).collect_vec()
        };
        let courses: Vec<Vec<i64>> = (0..self.leads[0].len()).map(course).collect_vec();
        let comes_down_steadily = courses.iter().any(|course| course.is_sorted_by(|a, b| *a > b + 1));
        if !comes_down_steadily {
            return None;
        }
        let until_a_mark = |(variable, course): (usize, &Vec<i64>)| {
            let (now, pace) = (course[3], course[3] - course[0]);
            let is_steady = pace != 0 && course.is_sorted_by_key(|e| e * pace.signum());
            if !is_steady {
                return None;
            }
            let marks = self.marks.iter().map(|exponents| exponents[variable]).chain([0]);
            let distance = marks.map(|mark| (i64::from(mark) - now) * pace.signum()).filter(|&gap| gap >= 0).min()?;
            Some((distance / pace.abs()) as usize * 3 * quarter / 2)
        };
        courses.iter().enumerate().filter_map(until_a_mark).min()
    }
}
