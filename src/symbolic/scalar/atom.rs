//! Atoms: the variables of the polynomials that make up a scalar.
//!
//! They are hashed and ordered by their structure, so nothing depends on when they were made. Equal ones share one
//! node, which is freed with its last use.

use super::function::{Call, Function, Nature, Range, Relation};
use super::{Expr, Symbol, sorted};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::algebraic::roots::Roots;
use crate::algebra::budget::{self, Limit};
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use rustc_hash::{FxHashMap, FxHasher};
use std::any::Any;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, Weak};

#[derive(Clone)]
pub enum Atom {
    Symbol(Symbol),
    Node(Arc<Node>),
}

enum Head {
    /// A root of an irreducible polynomial, counted from 0.
    Root(Arc<Roots>, usize),
    Call(Call),
}

pub struct Node {
    head: Head,
    hash: u64,
    /// Above that of every atom that it is built from.
    height: usize,
    /// Its free symbols, in order.
    symbols: Vec<Symbol>,
    nature: Nature,
    /// Whether it is an algebraic number.
    is_number: bool,
    relation: Option<Relation>,
    /// These three are by the epoch of the facts.
    pub(super) range: Cache<u64, (Range, Interval)>,
    form: Cache<u64, Form>,
    /// Also by precision, sample point, and whether real parts were looked for.
    pub(super) enclosures: Cache<(u64, u64, Option<u32>, bool), Option<Complex>>,
}

static NODES: LazyLock<Mutex<FxHashMap<u64, Vec<Weak<Node>>>>> = LazyLock::new(Mutex::default);

impl Drop for Node {
    fn drop(&mut self) {
        let mut nodes = NODES.lock().unwrap();
        if let Some(bucket) = nodes.get_mut(&self.hash) {
            bucket.retain(|node| node.strong_count() > 0);
            if bucket.is_empty() {
                nodes.remove(&self.hash);
            }
        }
    }
}

impl Head {
    fn arguments(&self) -> &[Expr] {
        if let Head::Call(call) = self { &call.arguments } else { &[] }
    }

    fn structural_hash(&self) -> u64 {
        let mut state = FxHasher::default();
        match self {
            Head::Root(roots, index) => (&roots.polynomial, index).hash(&mut state),
            Head::Call(call) => (call.function.name(), &call.arguments, call.index).hash(&mut state),
        }
        state.finish()
    }

    fn compare(&self, other: &Head) -> Ordering {
        match (self, other) {
            (Head::Root(a, i), Head::Root(b, j)) => (a.degree(), &a.polynomial, i).cmp(&(b.degree(), &b.polynomial, j)),
            (Head::Root(..), Head::Call(_)) => Ordering::Greater,
            (Head::Call(_), Head::Root(..)) => Ordering::Less,
            (Head::Call(a), Head::Call(b)) => {
                let label = |call: &Call| (call.function.rank(), call.function.name());
                (label(a), &a.arguments, a.index).cmp(&(label(b), &b.arguments, b.index))
            }
        }
    }
}

impl Node {
    fn new(head: Head) -> Node {
        budget::check();
        let inner = || head.arguments().iter().flat_map(Expr::atoms);
        let height = inner().map(Atom::height).max().unwrap_or(0) + 1;
        Limit::Recursion.admit(height);
        let mut symbols = sorted(inner().flat_map(Atom::symbols).copied().collect_vec());
        let (nature, relation) = match &head {
            Head::Root(..) => (Nature::Number, None),
            Head::Call(call) => {
                let bound = call.function.bound_symbol(call);
                symbols.retain(|&symbol| Some(symbol) != bound);
                (call.function.nature(call), call.function.relation(call))
            }
        };
        let is_number = matches!(nature, Nature::PlainRadical | Nature::Number)
            || relation.is_some() && symbols.is_empty() && inner().all(Atom::is_number);
        let hash = head.structural_hash();
        Node {
            head,
            hash,
            height,
            symbols,
            nature,
            is_number,
            relation,
            range: Cache::new(2),
            form: Cache::new(1),
            enclosures: Cache::new(4),
        }
    }

    fn shared(self) -> Atom {
        // Dropping a node takes the lock, so these two must outlive the guard.
        let node = Arc::new(self);
        let known: Vec<Arc<Node>>;
        let mut nodes = NODES.lock().unwrap();
        let bucket = nodes.entry(node.hash).or_default();
        known = bucket.iter().filter_map(Weak::upgrade).collect_vec();
        let twin = known.iter().find(|other| other.head.compare(&node.head).is_eq());
        if twin.is_none() {
            bucket.push(Arc::downgrade(&node));
        }
        Atom::Node(twin.unwrap_or(&node).clone())
    }
}

impl Atom {
    pub fn of_call(call: Call) -> Atom {
        Node::new(Head::Call(call)).shared()
    }

    pub fn of_root(roots: Arc<Roots>, index: usize) -> Atom {
        Node::new(Head::Root(roots, index)).shared()
    }

    pub(super) fn node(&self) -> Option<&Node> {
        if let Atom::Node(node) = self { Some(node) } else { None }
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Atom::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub fn as_root(&self) -> Option<(&Arc<Roots>, usize)> {
        if let Head::Root(roots, index) = &self.node()?.head { Some((roots, *index)) } else { None }
    }

    pub fn as_call(&self) -> Option<&Call> {
        if let Head::Call(call) = &self.node()?.head { Some(call) } else { None }
    }

    /// The function and the call, if the function is of the family `F`.
    pub fn call_of<F: Function>(&self) -> Option<(&'static F, &Call)> {
        let call = self.as_call()?;
        Some(((call.function as &dyn Any).downcast_ref()?, call))
    }

    pub fn is<F: Function>(&self) -> bool {
        self.call_of::<F>().is_some()
    }

    /// The first argument, if the function is of the family `F`.
    pub fn argument_of<F: Function>(&self) -> Option<&Expr> {
        self.call_of::<F>().map(|(_, call)| call.argument())
    }

    /// The scalars that it is built from.
    pub fn arguments(&self) -> &[Expr] {
        self.node().map_or(&[], |node| node.head.arguments())
    }

    pub fn is_symbol(&self) -> bool {
        matches!(self, Atom::Symbol(_))
    }

    pub fn height(&self) -> usize {
        self.node().map_or(0, |node| node.height)
    }

    pub fn nature(&self) -> Nature {
        self.node().map_or(Nature::Independent, |node| node.nature)
    }

    pub fn relation(&self) -> Option<&Relation> {
        self.node()?.relation.as_ref()
    }

    /// Whether it is an algebraic number.
    pub fn is_number(&self) -> bool {
        self.node().is_some_and(|node| node.is_number)
    }

    /// Whether it is a root of a polynomial in other atoms.
    pub fn is_algebraic(&self) -> bool {
        self.is_number() || self.relation().is_some()
    }

    /// Whether the two are roots of one value, and differ at most in their index.
    pub fn is_sibling_of(&self, other: &Atom) -> bool {
        let calls = self.as_call().zip(other.as_call());
        calls.is_some_and(|(a, b)| a.function.name() == b.function.name() && a.arguments == b.arguments)
    }

    /// 1 unless it is a root of a call.
    pub fn index(&self) -> u32 {
        self.as_call().map_or(1, |call| call.index)
    }

    pub fn with_index(&self, index: u32) -> Atom {
        Atom::of_call(Call { index, ..self.as_call().expect("only calls have an index").clone() })
    }

    pub fn symbols(&self) -> &[Symbol] {
        match self {
            Atom::Symbol(symbol) => std::slice::from_ref(symbol),
            Atom::Node(node) => &node.symbols,
        }
    }

    pub(super) fn epoch(&self) -> u64 {
        if self.is_constant() { 0 } else { super::facts::epoch() }
    }

    /// For a call. Each term of a long sum may hold it, so its form is kept.
    pub fn call_form(&self) -> Option<Form> {
        let call = self.as_call()?;
        let is_worth_keeping = (2..=20).contains(&self.height());
        let compute = || call.function.form(call);
        Some(if is_worth_keeping { self.node()?.form.get(self.epoch(), |_| compute()) } else { compute() })
    }

    pub fn is_constant(&self) -> bool {
        self.symbols().is_empty()
    }

    pub fn depends_on(&self, symbol: Symbol) -> bool {
        self.symbols().contains(&symbol)
    }

    /// Its name if it is a symbol; steps call any other variable `t`.
    pub fn name(&self) -> &'static str {
        self.as_symbol().map_or("t", Symbol::name)
    }

    pub fn expr(&self) -> Expr {
        Expr::monomial(self.clone(), 1)
    }
}

impl From<Symbol> for Atom {
    fn from(symbol: Symbol) -> Atom {
        Atom::Symbol(symbol)
    }
}

impl From<&Atom> for Atom {
    fn from(atom: &Atom) -> Atom {
        atom.clone()
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        match (self, other) {
            (Atom::Symbol(a), Atom::Symbol(b)) => a == b,
            (Atom::Node(a), Atom::Node(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Atom {}

impl PartialEq<Symbol> for Atom {
    fn eq(&self, symbol: &Symbol) -> bool {
        self.as_symbol() == Some(*symbol)
    }
}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Atom::Symbol(symbol) => symbol.hash(state),
            Atom::Node(node) => node.hash.hash(state),
        }
    }
}

/// Symbols come first, and any other atom after what it is built from. Siblings are neighbours.
impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        match (self, other) {
            (Atom::Symbol(a), Atom::Symbol(b)) => a.cmp(b),
            (Atom::Node(a), Atom::Node(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            (Atom::Node(a), Atom::Node(b)) => a.height.cmp(&b.height).then_with(|| a.head.compare(&b.head)),
            _ => self.height().cmp(&other.height()),
        }
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
impl Atom {
    /// Tells later whether the node has been freed.
    pub fn watcher(&self) -> impl Fn() -> bool + use<> {
        let hash = self.node().map(|node| node.hash);
        move || hash.is_some_and(|hash| !NODES.lock().unwrap().contains_key(&hash))
    }
}
