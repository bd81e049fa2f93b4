//! The methods of an operation, and a request for one of them.

use crate::algebra::error::Error;
use crate::algebra::steps::Steps;
use std::sync::OnceLock;

/// An enum that `methods!` has made.
pub trait Method: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    /// The name of each, with how it works and what it costs.
    const TABLE: &'static [(&'static str, &'static str)];

    fn named(name: &str) -> Option<Self> {
        Self::TABLE.iter().position(|(own, _)| *own == name).map(|index| Self::ALL[index])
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
