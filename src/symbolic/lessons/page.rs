//! The page on which a lesson writes: lines with their claims, chains of equal terms, and fresh names.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Event;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
use crate::symbolic::term::Term;
use std::cell::RefCell;

/// The length up to which a chain starts on the line of its first step.
const SHORT_START: usize = 24;

#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub steps: Steps<'a>,
    /// The names of the exercise, and those that the working has given so far.
    names: &'a RefCell<Vec<String>>,
}

/// The claim that two expressions are equal, or that two conditions have the same real solutions.
pub fn same(a: &Term, b: &Term) -> Form {
    fn as_condition(term: &Term) -> Term {
        match term.as_relation() {
            Some((left, sign, right)) => {
                as_condition(left).infix(if sign == "=" { "==" } else { sign }, as_condition(right))
            }
            None if matches!(term, Form::Call(..)) => term.clone(),
            None => term.with_parts(&mut as_condition),
        }
    }
    Form::Call("verify", vec![as_condition(a), as_condition(b)])
}

/// The claim that every solution of the first is one of the second.
pub fn follows(first: &Term, second: &Term) -> Form {
    let bracketed = |term: &Term| Form::Sum(vec![term.clone()]);
    same(first, &bracketed(first).infix("and", bracketed(second)))
}

/// The claim that `slope` is the derivative of `f`.
pub fn is_derivative(slope: &Term, f: &Term, x: Symbol) -> Form {
    same(&Form::Call("diff", vec![f.clone(), x.into()]), slope)
}

/// The terms with a word such as `or` between them.
pub fn joined(terms: impl IntoIterator<Item = Term>, word: &'static str) -> Term {
    terms.into_iter().reduce(|left, right| left.infix(word, right)).unwrap_or_else(|| Form::symbol("false"))
}

/// `a, b and c`, for a sentence.
pub fn enumerated(items: &[Form]) -> Sentence {
    let before = |index: usize| match index {
        0 => None,
        _ if index + 1 == items.len() => Some(" and ".into()),
        _ => Some(", ".into()),
    };
    items.iter().enumerate().flat_map(|(index, item)| before(index).into_iter().chain([item.clone()])).collect_vec()
}

pub fn are_equal(a: &Expr, b: &Expr) -> bool {
    a == b || (a - b).is_provably_zero()
}

impl<'a> Page<'a> {
    /// Runs a lesson on an exercise that is made of these forms. Its steps are kept only if it reaches its end.
    pub fn write<T>(steps: Steps, exercise: &[Form], lesson: impl FnOnce(Page) -> Option<T>) -> Option<T> {
        let name = |part: &Term| match part {
            Form::Symbol(name) => Some(name.trim_end_matches('\'').to_string()),
            Form::Call(name, _) => Some(name.to_string()),
            _ => None,
        };
        let names = RefCell::new(exercise.iter().flat_map(Term::subterms).filter_map(name).collect_vec());
        Page { steps, names: &names }.attempt(lesson)
    }

    /// For a rule that may not apply. Then it leaves no line, and uses up no name.
    pub fn attempt<T>(self, rule: impl FnOnce(Page) -> Option<T>) -> Option<T> {
        let (mut rule, mut found) = (Some(rule), None);
        self.keeps(&mut |page| {
            found = rule.take().and_then(|rule| rule(page));
            found.is_some()
        });
        found
    }

    fn keeps(self, rule: &mut dyn FnMut(Page) -> bool) -> bool {
        let count = self.names.borrow().len();
        let run = |steps: Steps| if_applicable(|| Some(rule(Page { steps, names: self.names }))) == Some(true);
        let is_kept = self.steps.tentatively(run, |is_kept| *is_kept);
        if !is_kept {
            self.names.borrow_mut().truncate(count);
        }
        is_kept
    }

    /// For looking ahead: it writes nothing.
    pub fn trial<T>(self, rule: impl FnOnce(Page) -> Option<T>) -> Option<T> {
        let names = self.names.clone();
        Page { steps: Steps::OFF, names: &names }.attempt(rule)
    }

    pub fn nested(self) -> Page<'a> {
        Page { steps: self.steps.nested(), ..self }
    }

    /// The first of these letters that means nothing yet; failing that, the first with a number after it.
    pub fn fresh(self, letters: &str) -> Symbol {
        let first = letters.chars().next().expect("there is a letter");
        let mut candidates = letters.chars().map(String::from).chain((1..).map(|k| format!("{first}{k}")));
        let is_free = |name: &String| !self.names.borrow().contains(name) && Symbol::new(name).facts().is_none();
        let name = candidates.find(is_free).expect("names have no end");
        self.names.borrow_mut().push(name.clone());
        Symbol::new(&name)
    }

    /// The next of `C1`, `C2`, ...
    pub fn constant(self) -> Symbol {
        let name = (1..).map(|k| format!("C{k}")).find(|name| !self.names.borrow().contains(name));
        let name = name.expect("names have no end");
        self.names.borrow_mut().push(name.clone());
        Symbol::new(&name)
    }

    pub fn title(self, text: Sentence) {
        self.steps.record(Event::Title(text));
    }

    pub fn remark(self, text: Sentence) {
        self.steps.record(Event::Remark(text));
    }

    pub fn line(self, statement: Form, reason: Sentence, claim: Form) {
        self.steps.record(Event::Line { continues: false, statement, reason, claim: Some(claim) });
    }

    /// A line that asserts nothing: a definition, a guess, or the start of a case.
    pub fn set(self, statement: Form, reason: Sentence) {
        self.steps.record(Event::Line { continues: false, statement, reason, claim: None });
    }

    /// A fresh name for a term.
    pub fn define(self, letters: &str, term: &Term, reason: Sentence) -> Symbol {
        let name = self.fresh(letters);
        self.set(Form::from(name).equals(term.clone()), reason);
        name
    }

    pub fn equal(self, left: &Term, right: &Term, reason: Sentence) {
        self.line(left.clone().equals(right.clone()), reason, same(left, right));
    }

    /// Writes the derivative down, and returns it.
    pub fn derivative(self, f: &Term, x: Symbol, reason: Sentence) -> Term {
        let by_rules = f.derivative(x);
        let slope = book_form(&by_rules.value(), &[by_rules], Polynomials::Expanded);
        self.line(f.clone().primed().equals(slope.clone()), reason, is_derivative(&slope, f, x));
        slope
    }

    pub fn chain(self, start: &Term) -> Chain<'a> {
        Chain { page: self, last: start.clone(), written_at: None }
    }
}

/// Terms that are equal, each to the one before.
pub struct Chain<'a> {
    pub page: Page<'a>,
    pub last: Term,
    /// The number of steps after its last line. If others have come between, the next line names its left side again.
    written_at: Option<usize>,
}

impl Chain<'_> {
    pub fn then(&mut self, next: &Term, reason: Sentence) {
        let claim = same(&self.last, next);
        self.then_claiming(next, reason, claim);
    }

    pub fn then_claiming(&mut self, next: &Term, reason: Sentence, claim: Form) {
        let page = self.page;
        if next.to_string() == self.last.to_string() {
            return self.last = next.clone();
        }
        let is_interrupted = self.written_at != Some(page.steps.count());
        if is_interrupted && self.last.length() + next.length() <= SHORT_START {
            page.line(self.last.clone().equals(next.clone()), reason, claim);
        } else {
            if is_interrupted {
                page.set(self.last.clone(), Vec::new());
            }
            page.steps.record(Event::Line { continues: true, statement: next.clone(), reason, claim: Some(claim) });
        }
        self.last = next.clone();
        self.written_at = Some(page.steps.count());
    }

    /// For a chain whose start is the end of the title just above.
    pub fn under_title(self) -> Self {
        Chain { written_at: Some(self.page.steps.count()), ..self }
    }
}
