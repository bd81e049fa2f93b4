//! The three answers of the test for zero.

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Verdict {
    Zero,
    NotZero,
    Unknown,
}
