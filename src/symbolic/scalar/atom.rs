//! Atoms: the variables of the polynomials that make up a scalar. Each exists once, so equality is identity.

use super::Expr;
use crate::algebra::algebraic::roots::Roots;
use crate::algebra::integer::{Int, is_prime};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex};

/// Whether `sin^2` is added to `cos^2`, or subtracted from it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Conic {
    Circular,
    Hyperbolic,
}

#[derive(Clone)]
pub enum Kind {
    Symbol(&'static str),
    Pi,
    /// A root of prime index: the principal one, or the real one of a real base. `I` is that of -1.
    Radical {
        base: Expr,
        index: u32,
    },
    /// A root of an irreducible polynomial, counted from 0.
    Root {
        roots: Arc<Roots>,
        index: usize,
    },
    Exp(Expr),
    Log(Expr),
    /// `tan(u/2)` or `tanh(u/2)`, of which the sine and cosine of `u` are rational functions.
    HalfTangent(Conic, Expr),
    Atan(Expr),
    /// The sum of `body` over the roots `symbol` of a square-free `polynomial`.
    RootSum {
        polynomial: Expr,
        symbol: Atom,
        body: Expr,
    },
}

struct Data {
    id: usize,
    kind: Kind,
    /// The symbols that it depends on, in order.
    symbols: Vec<Atom>,
    /// Whether it is an algebraic number.
    is_number: bool,
    /// Whether it is `I` or a real root of a prime. These have no relations but their definitions (Besicovitch).
    is_plain: bool,
}

#[derive(Clone, Copy)]
pub struct Atom(&'static Data);

fn create(kind: Kind, mut symbols: Vec<Atom>, is_number: bool, is_plain: bool) -> Atom {
    static NEXT_ID: AtomicUsize = AtomicUsize::new(0);
    symbols.sort();
    symbols.dedup();
    Atom(Box::leak(Box::new(Data { id: NEXT_ID.fetch_add(1, Relaxed), kind, symbols, is_number, is_plain })))
}

impl Kind {
    /// The scalars that it is built from.
    pub fn arguments(&self) -> Vec<&Expr> {
        match self {
            Kind::Symbol(_) | Kind::Pi | Kind::Root { .. } => Vec::new(),
            Kind::Radical { base: u, .. } | Kind::Exp(u) | Kind::Log(u) | Kind::HalfTangent(_, u) | Kind::Atan(u) => {
                vec![u]
            }
            Kind::RootSum { polynomial, body, .. } => vec![polynomial, body],
        }
    }

    /// All of it that can be compared without arithmetic.
    fn label(&self) -> String {
        match self {
            Kind::Symbol(name) => format!("symbol {name}"),
            Kind::Pi => "pi".into(),
            Kind::Radical { index, .. } => format!("radical {index}"),
            Kind::Root { roots, index } => format!("root {index} {:p}", Arc::as_ptr(roots)),
            Kind::Exp(_) => "exp".into(),
            Kind::Log(_) => "log".into(),
            Kind::HalfTangent(conic, _) => format!("{conic:?}"),
            Kind::Atan(_) => "atan".into(),
            Kind::RootSum { symbol, .. } => format!("sum {}", symbol.0.id),
        }
    }
}

impl Atom {
    pub fn symbol(name: &str) -> Atom {
        static SYMBOLS: LazyLock<Mutex<FxHashMap<&'static str, Atom>>> = LazyLock::new(Mutex::default);
        let mut symbols = SYMBOLS.lock().unwrap();
        symbols.get(name).copied().unwrap_or_else(|| {
            let name = &*String::leak(name.into());
            *symbols.entry(name).or_insert(create(Kind::Symbol(name), Vec::new(), false, false))
        })
    }

    /// The first of `stem`, `stem1`, `stem2`, ... that none of these scalars depends on.
    pub fn fresh(stem: &str, taken: &[&Expr]) -> Atom {
        let mut candidates = (0..).map(|k| Atom::symbol(&if k == 0 { stem.into() } else { format!("{stem}{k}") }));
        candidates.find(|&symbol| taken.iter().all(|expr| !expr.depends_on(symbol))).expect("there is no end of names")
    }

    /// The one atom of this kind, whose arguments the caller has put in normal form.
    pub fn intern(kind: Kind) -> Atom {
        type Buckets = FxHashMap<(String, Option<Int>), Vec<Atom>>;
        static BUCKETS: LazyLock<Mutex<Buckets>> = LazyLock::new(Mutex::default);
        let arguments = kind.arguments();
        let key =
            (kind.label(), arguments.first().and_then(|first| first.as_rational()).map(|q| q.numer() ^ q.denom()));
        let mut symbols: Vec<Atom> = arguments.iter().flat_map(|argument| argument.symbols()).collect();
        let (is_number, is_plain) = match &kind {
            Kind::Radical { base, .. } => {
                let is_prime = base.as_integer().is_some_and(|n| *n == Int::NEG_ONE || n.bits() < 1000 && is_prime(n));
                (
                    base.is_algebraic_number(),
                    is_prime || base.as_atom().is_some_and(|inner| inner.is_plain() && !inner.is_imaginary_unit()),
                )
            }
            Kind::RootSum { symbol, .. } => {
                symbols.retain(|other| other != symbol);
                (false, false)
            }
            other => (matches!(other, Kind::Root { .. }), false),
        };
        // Comparing arguments can make atoms too, so it happens outside the lock.
        let mut seen = 0;
        loop {
            let mut buckets = BUCKETS.lock().unwrap();
            let bucket = buckets.entry(key.clone()).or_default();
            if bucket.len() == seen {
                bucket.push(create(kind.clone(), symbols, is_number, is_plain));
                return bucket[seen];
            }
            let candidates = bucket[seen..].to_vec();
            drop(buckets);
            seen += candidates.len();
            let is_same = |atom: &Atom| {
                atom.0.symbols.iter().all(|symbol| symbols.contains(symbol)) && atom.kind().arguments() == arguments
            };
            if let Some(atom) = candidates.into_iter().find(is_same) {
                return atom;
            }
        }
    }

    pub fn kind(self) -> &'static Kind {
        &self.0.kind
    }

    pub fn is_symbol(self) -> bool {
        matches!(self.kind(), Kind::Symbol(_))
    }

    /// Whether it is the root of a polynomial in the atoms before it.
    pub fn is_algebraic(self) -> bool {
        matches!(self.kind(), Kind::Radical { .. } | Kind::Root { .. })
    }

    pub fn is_number(self) -> bool {
        self.0.is_number
    }

    pub fn is_plain(self) -> bool {
        self.0.is_plain
    }

    pub fn is_imaginary_unit(self) -> bool {
        matches!(self.kind(), Kind::Radical { base, index: 2 } if base.as_integer() == Some(&Int::NEG_ONE))
    }

    pub fn symbols(self) -> impl Iterator<Item = Atom> {
        self.is_symbol().then_some(self).into_iter().chain(self.0.symbols.iter().copied())
    }

    pub fn depends_on(self, symbol: Atom) -> bool {
        self == symbol || self.0.symbols.contains(&symbol)
    }

    /// Its name if it is a symbol; steps call any other variable `t`.
    pub fn name(self) -> &'static str {
        if let Kind::Symbol(name) = self.kind() { name } else { "t" }
    }

    pub fn expr(self) -> Expr {
        self.into()
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Atom {}

impl std::hash::Hash for Atom {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

/// Symbols come first, alphabetically and with `x2` before `x10`; then the others, each after what it is built from.
impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        match (self.kind(), other.kind()) {
            _ if self == other => Ordering::Equal,
            (Kind::Symbol(a), Kind::Symbol(b)) => {
                let stem = |name: &'static str| {
                    name.trim_end_matches(|c: char| c.is_ascii_digit()).chars().flat_map(char::to_lowercase)
                };
                stem(a).cmp(stem(b)).then(a.len().cmp(&b.len())).then(a.cmp(b))
            }
            _ => (!self.is_symbol(), self.0.id).cmp(&(!other.is_symbol(), other.0.id)),
        }
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Atom {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}", self.expr())
    }
}
