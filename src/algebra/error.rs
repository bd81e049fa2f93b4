//! What can go wrong, and the two ways an error travels.
//!
//! Most functions return a [`Result`]. Ring operations do not: a spent budget or a zero divisor met deep inside
//! one is [`raise`]d, and unwinds to the nearest [`catch`]. That keeps the algorithms as short as the textbook's.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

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

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub kind: Kind,
    pub message: String,
    pub hint: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Error { kind, message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Error { hint: Some(hint.into()), ..self }
    }

    /// With its hint, on one line.
    pub fn in_full(&self) -> String {
        self.hint.as_ref().map_or(self.message.clone(), |hint| format!("{}; {hint}", self.message))
    }

    pub fn division_by_zero() -> Self {
        Error::new(Kind::Math, "division by zero")
    }
}

/// `error!(Math, "...")` makes an error of that kind.
macro_rules! error {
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

/// Runs `work`, and returns what it raises. A panic becomes an `internal` error.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(caught)
}

#[cold]
fn caught(payload: Box<dyn Any + Send>) -> Error {
    match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
            error!(Internal, "{}", text.unwrap_or("unknown fault")).hint("this is a bug in bezout; please report it")
        }
    }
}
