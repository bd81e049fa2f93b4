//! The methods of an operation, a request for one of them, and the way to try several in turn.

use crate::algebra::error::{Error, catch};
use crate::algebra::steps::Steps;
use std::sync::OnceLock;

/// An enum that `methods!` has made.
pub trait Method: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    /// The name of each, with how it works and what it costs.
    const TABLE: &'static [(&'static str, &'static str)];

    fn named(name: &str) -> Option<Self> {
        Self::TABLE.iter().position(|(spelling, _)| *spelling == name).map(|index| Self::ALL[index])
    }

    fn name(self) -> &'static str {
        Self::TABLE[Self::ALL.iter().position(|&method| method == self).expect("all are listed")].0
    }
}

/// The first method is the one that a working shows when none is named.
macro_rules! methods {
    ($name:ident { $($variant:ident = $word:literal: $description:expr,)+ }) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum $name {
            $($variant),+
        }

        impl $crate::algebra::method::Method for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const TABLE: &'static [(&'static str, &'static str)] = &[$(($word, $description)),+];
        }
    };
}

/// How an operation is to be done.
#[derive(Clone, Copy)]
pub struct Request<'a, M> {
    pub named: Option<M>,
    pub steps: Steps<'a>,
    /// Receives what ran, where the named method could not.
    pub substitute: &'a OnceLock<&'static str>,
}

impl<M: Method> Request<'_, M> {
    /// The named method; else the first one if it is watched; else `None`, for the fastest.
    pub fn chosen(self) -> Option<M> {
        self.named.or(self.steps.on().then_some(M::ALL[0]))
    }

    pub fn runs_instead(self, algorithm: &'static str) {
        if self.named.is_some() {
            _ = self.substitute.set(algorithm);
        }
    }

    pub fn inapplicable(self, what: &str) -> Error {
        error!(Unsupported, "the method {} does not apply to {what}", self.named.map_or("", M::name))
    }
}

/// The answer of a method, or `None` if it does not apply.
///
/// A method does not apply if it says so, and also if it meets a pole, something out of reach or a size that is
/// refused: that is a fact about the way it took, and none about the problem. A bug and a spent budget are passed on.
pub fn if_applicable<T>(method: impl FnOnce() -> Option<T>) -> Option<T> {
    catch(method).ok().flatten()
}

/// Tries the methods in turn, and gives the answer of the first that applies. Only its steps are kept.
pub fn first_applicable<M, T>(
    methods: impl IntoIterator<Item = M>,
    steps: Steps,
    mut run: impl FnMut(M, Steps) -> Option<T>,
) -> Option<T> {
    methods
        .into_iter()
        .find_map(|method| steps.tentatively(|steps| if_applicable(|| run(method, steps)), Option::is_some))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::error::{Kind, Reason, catch_all, raise};
    use crate::algebra::steps::Log;

    /// Tries a method that raises the error, and then one that answers.
    fn after(error: Error, steps: Steps) -> Result<Option<usize>, Kind> {
        let run = |index: usize, steps: Steps| {
            remark!(steps, "Method {}.", index);
            if index == 0 { raise(error.clone()) } else { Some(index) }
        };
        catch_all(|| first_applicable(0..3, steps, run)).map_err(|error| error.kind)
    }

    #[test]
    fn a_method_that_fails_leaves_no_steps_and_the_next_one_runs() {
        for kind in [Kind::Math, Kind::Type, Kind::Unsupported, Kind::Nonelementary, Kind::Limit] {
            let log = Log::default();
            assert_eq!(after(Error::new(kind, "no"), Steps::to(&log)), Ok(Some(1)));
            assert_eq!(log.count(), 1);
        }
    }

    #[test]
    fn a_bug_or_a_spent_budget_ends_the_search() {
        for kind in [Kind::Internal, Kind::Timeout, Kind::Interrupted] {
            assert_eq!(after(Error::new(kind, "no"), Steps::OFF), Err(kind));
        }
        assert_eq!(after(error!(Limit, "no").because(Reason::OutOfMemory), Steps::OFF), Err(Kind::Limit));
        let panicked = catch_all(|| first_applicable(0..2, Steps::OFF, |index, _| Some([(); 0].get(index).unwrap())));
        assert_eq!(panicked.map_err(|error| error.kind), Err(Kind::Internal));
    }
}
