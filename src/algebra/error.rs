//! What can go wrong, and the two ways an error travels.
//!
//! Most functions return a [`Result`]. Ring operations do not: a spent budget or a zero divisor met deep inside one is
//! [`raise`]d, and unwinds to the nearest [`catch`]. That keeps the algorithms as short as the textbook's.
//!
//! A message is for the user alone. Code asks an error for its [`Kind`] and its [`Reason`]. A bug or a spent budget is
//! always raised, never returned, and passes through `catch`, so no method can take it for a failure of its own.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    Name,
    Type,
    Math,
    Nonelementary,
    Unsupported,
    Limit,
    Timeout,
    Interrupted,
    Assertion,
    Io,
    Internal,
}

impl Kind {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Why an operation failed, where a caller does something else for that reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    DivisionByZero,
    /// A quotient that an algorithm needs is not in the ring. Without zero divisors that is a bug.
    InexactDivision,
    /// Memory has run out, unlike a size that was refused before anything was built.
    OutOfMemory,
    /// A series has no known term, so more precision may help.
    NoKnownTerm,
    InfinitelyManySolutions,
    /// The answer rests on a claim that is neither proved nor refuted.
    Unproved,
    /// The answer depends on a sign that the assumptions leave open.
    UnknownSign,
    /// A method gave an answer that a numerical check shows to be wrong.
    Refuted,
    /// A function of real numbers was given another.
    NotReal,
    NotHypergeometric,
    /// A call does not say which of several symbols is its variable.
    UnnamedVariable,
    /// The sum is proved to converge, and only its value is missing.
    ConvergentWithoutClosedForm,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub kind: Kind,
    pub reason: Option<Reason>,
    pub message: String,
    pub hint: Option<String>,
    /// What the reason is about: for `UnknownSign`, the scalar.
    pub subject: Option<Arc<dyn Any + Send + Sync>>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Error { kind, reason: None, message: message.into(), hint: None, subject: None }
    }

    /// A fault of bezout's own.
    pub fn bug(message: impl Into<String>) -> Self {
        Error::new(Kind::Internal, message).hint("this is a bug in bezout; please report it")
    }

    pub fn because(self, reason: Reason) -> Self {
        Error { reason: Some(reason), ..self }
    }

    pub fn is(&self, reason: Reason) -> bool {
        self.reason == Some(reason)
    }

    /// Whether it ends the statement, whatever other methods there are: a bug, Ctrl-C, or the end of time or memory.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind, Kind::Internal | Kind::Interrupted | Kind::Timeout) || self.is(Reason::OutOfMemory)
    }

    /// The hint that it has already is the more precise one, and stays.
    pub fn or_hint(self, hint: impl Into<String>) -> Self {
        Error { hint: self.hint.or(Some(hint.into())), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Error { hint: Some(hint.into()), ..self }
    }

    /// With its hint, on one line.
    pub fn in_full(&self) -> String {
        self.hint.as_ref().map_or(self.message.clone(), |hint| format!("{}; {hint}", self.message))
    }

    pub fn division_by_zero() -> Self {
        Error::new(Kind::Math, "division by zero").because(Reason::DivisionByZero)
    }
}

/// `error!(Math, "...")` makes an error of that kind, and `error!(Math because NoKnownTerm, "...")` one with a reason.
macro_rules! error {
    ($kind:ident because $reason:ident, $($message:tt)*) => {
        error!($kind, $($message)*).because($crate::algebra::error::Reason::$reason)
    };
    ($kind:ident, $($message:tt)*) => {
        $crate::algebra::error::Error::new($crate::algebra::error::Kind::$kind, format!($($message)*))
    };
}

/// `bail!(Math, "...")` returns it.
macro_rules! bail {
    ($($error:tt)*) => {
        return Err(error!($($error)*).into())
    };
}

/// `ensure!(condition, Math, "...")` returns it unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)*) => {
        if !$condition {
            bail!($($error)*)
        }
    };
}

#[cold]
pub fn raise(error: Error) -> ! {
    resume_unwind(Box::new(error))
}

pub trait OrRaise<T> {
    fn or_raise(self) -> T;
}

impl<T> OrRaise<T> for Result<T> {
    fn or_raise(self) -> T {
        self.unwrap_or_else(|error| raise(error))
    }
}

/// Runs `work`, and returns the error that it raises. One that is fatal goes on to the statement.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_all(work).map_err(unless_fatal)
}

/// The same for every error, and a panic becomes an `internal` one. It is for the code that reports errors, and for
/// code that tidies up and raises them again.
pub fn catch_all<T>(work: impl FnOnce() -> T) -> Result<T> {
    let mut work = Some(work);
    let mut value = None;
    run_catching(&mut || value = work.take().map(|work| work()))?;
    Ok(value.expect("the work has run"))
}

fn run_catching(work: &mut dyn FnMut()) -> Result<()> {
    catch_unwind(AssertUnwindSafe(work)).map_err(caught)
}

/// Raises a fatal error, and gives any other back.
pub fn unless_fatal(error: Error) -> Error {
    if error.is_fatal() { raise(error) } else { error }
}

#[cold]
fn caught(payload: Box<dyn Any + Send>) -> Error {
    match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
            Error::bug(text.unwrap_or("unknown fault"))
        }
    }
}
