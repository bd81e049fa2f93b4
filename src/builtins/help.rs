//! The pages that `help` can show.

use super::entry::Builtin;
use super::foreign::EVERYDAY;
use super::foreign::FOREIGN;
use super::spelling::closest;
use super::{SECTIONS, Section};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::sorting::Arrange;

pub enum Page {
    Overview,
    Section(&'static Section),
    Topic(&'static Topic),
    Function(&'static Builtin),
    /// The functions and topics that mention a text.
    Found(Vec<&'static Builtin>, Vec<&'static Topic>),
}

pub struct Topic {
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

pub static TOPICS: [Topic; 6] = [
    Topic {
        name: "syntax",
        summary: "names, operators and lists",
        text: "\
A := x^2 + 1               binds a value; [g, u, v] := xgcd(A, B) unpacks a list
f(n) := n^2 + 1            defines a function; its body may be a { block }
13x^3, 2(x + 1), x y       are products; 1/2x is x/2
x, x1, a_0, alpha          are symbols; symbols(area) declares a longer one
I, pi, inf, ans            the imaginary unit, pi, infinity, the last result
== != < <= > >=            compare; not, and, or combine the answers
a % b                      is the remainder: a - b*floor(a/b) of numbers, and rem(a, b) of polynomials
[1, 2], 1..n, L[i]         a list, a range, an item (counted from 1; L[-1] is the last)
x in L, x not in L         test for an item
[k^2 for k in L if k > 1]  builds a list
# and // and /* */         are comments",
    },
    Topic {
        name: "control",
        summary: "if, for, while, break and continue",
        text: "\
if c { } else { }          chooses, and has a value; else stands on the line of the }
for k in L { }             runs for each item, as of 1..n or range(a, b, step)
while c { }                runs for as long as c is true
break, continue            leave the loop, or go on to its next round
s += E, s -= E, s *= E     update a variable",
    },
    Topic {
        name: "functions",
        summary: "definitions, return, global and ->",
        text: "\
f(a, b) := { }             defines a function; its last value is the result
return E                   leaves it at once
global n, L                lets it assign to these top-level names; all others are local
x -> x^2, (a, b) -> a*b    are functions without a name
map(sqrt, L)               a function is a value: it can be passed, returned and kept
An inner function keeps the values of the outer one's variables.",
    },
    Topic {
        name: "moduli",
        summary: "computing modulo an integer or a polynomial",
        text: "\
E mod m evaluates all of E in the quotient ring, and the result keeps its modulus.
  gcd(A, B) mod 7            the gcd over GF(7)
  3^(10^100) mod 7           exponents, indices and counts stay plain integers
  1/phi mod phi^2 - phi - 1  a polynomial modulus
  E mod a^2 + 1 mod 3        both: GF(9)
  lift(v)                    drops the modulus
For a plain remainder write a % b.",
    },
    Topic {
        name: "working",
        summary: "steps, methods and compare",
        text: "\
steps gcd(A, B)                      shows the working of one statement
steps ans                            at the prompt, shows that of the last statement
gcd(A, B, method = subresultant)     picks an algorithm; help(gcd) lists them
compare gcd(A, B)                    times every method, and checks that they agree
:steps auto|always|never             auto shows a gcd, xgcd or resultant that fits the screen",
    },
    Topic {
        name: "commands",
        summary: ":steps :format :time :vars :save :reset :quit",
        text: "\
:steps auto|always|never   when the working is shown
:format FORMAT             how results are written: text, pretty (in two dimensions), latex or json
:time [on|off]             shows how long each statement takes
:vars                      lists the variables and functions
:save file.cas             writes them as a script for load(\"file.cas\"); :save! overwrites
:reset                     forgets them
:quit                      leaves, as do quit, exit and Ctrl-D
Tab completes, Ctrl-R searches the history, and Ctrl-C stops a computation.",
    },
];

pub fn topic_names() -> impl Iterator<Item = &'static str> {
    SECTIONS.iter().map(|section| section.name).chain(TOPICS.iter().map(|topic| topic.name))
}

/// The functions that a word means in everyday speech or in another system, or whose name it starts.
fn meant_by(word: &str) -> Vec<&'static Builtin> {
    let word = word.trim_end_matches('s');
    let everyday = EVERYDAY
        .iter()
        .filter(|(known, _)| known.trim_end_matches('s') == word)
        .flat_map(|(_, names)| names.iter().copied());
    let foreign = FOREIGN
        .iter()
        .filter(|(known, _)| known.trim_end_matches('s') == word)
        .filter_map(|(_, ours)| ours.split('(').next());
    let begun = SECTIONS
        .iter()
        .flat_map(|section| section.functions)
        .filter(|builtin| word.len() > 2 && builtin.name.contains(word));
    everyday.chain(foreign).filter_map(super::find).chain(begun).collect_vec()
}

fn search(text: &str) -> Option<Page> {
    let text = text.to_lowercase();
    let mentions = |parts: &[&str]| {
        let all = parts.join(" ").to_lowercase();
        text.split_whitespace().all(|word| all.contains(word))
    };
    let describes = |builtin: &&Builtin| {
        let methods = builtin.all_methods().flat_map(|&(name, cost)| [name, cost]);
        mentions(&[builtin.name, builtin.summary].into_iter().chain(methods).collect_vec())
    };
    let mut described = SECTIONS.iter().flat_map(|section| section.functions).filter(describes).collect_vec();
    described.arrange_by_key(|builtin| builtin.summary.to_lowercase().find(&text).unwrap_or(usize::MAX));
    let is_phrase = text.contains(' ') && !described.is_empty();
    let meant = text.split_whitespace().filter(|_| !is_phrase).flat_map(meant_by);
    let mut functions = Vec::<&Builtin>::new();
    for builtin in meant.chain(described) {
        if functions.iter().all(|known| known.name != builtin.name) {
            functions.push(builtin);
        }
    }
    let topics: Vec<_> = TOPICS.iter().filter(|topic| mentions(&[topic.text])).collect_vec();
    (functions.len() + topics.len() > 0).then_some(Page::Found(functions, topics))
}

pub fn page(name: &str) -> Result<Page> {
    let name = match name {
        "mod" => "moduli",
        "if" | "else" | "for" | "while" | "break" | "continue" | "+=" | "-=" | "*=" => "control",
        "return" | "global" | "->" | "function" => "functions",
        "in" | "and" | "or" | "not" | "true" | "false" | "I" | "pi" | "inf" | "ans" | "%" | ":=" | "==" | ".." => {
            "syntax"
        }
        "quit" | "exit" | "save" | "vars" | "reset" | "format" | "time" => "commands",
        "steps" | "compare" | "method" | "methods" => "working",
        other => other,
    };
    let page = super::find(name)
        .map(Page::Function)
        .or_else(|| SECTIONS.iter().find(|section| section.name == name).map(Page::Section))
        .or_else(|| TOPICS.iter().find(|topic| topic.name == name).map(Page::Topic))
        .or_else(|| search(name));
    page.ok_or_else(|| {
        let hint = closest(name, super::names().chain(topic_names()))
            .map_or("help lists the topics".into(), |close| format!("did you mean help({close})?"));
        error!(Name, "there is no help on `{name}`").hint(hint)
    })
}
