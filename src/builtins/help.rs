//! The pages that `help` can show.

use super::entry::Builtin;
use super::spelling::closest;
use super::{SECTIONS, Section};
use crate::algebra::error::Result;

pub enum Page {
    Overview,
    Section(&'static Section),
    Topic(&'static Topic),
    Function(&'static Builtin),
}

pub struct Topic {
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

pub static TOPICS: [Topic; 4] = [
    Topic {
        name: "syntax",
        summary: "names, operators, lists, functions and loops",
        text: "\
A := x^2 + 1               binds a value; [g, u, v] := xgcd(A, B) unpacks a list
f(n) := n^2 + 1            defines a function; its body may be a { block }
13x^3, 2(x + 1), x y       are products; 1/2x is x/2
x, x1, a_0, alpha          are symbols; symbols(area) declares a longer one
I, pi, inf, ans            the imaginary unit, pi, infinity, the last result
== != < <= > >=            compare; not, and, or combine the answers
[1, 2], 1..n, L[i]         a list, a range, an item (counted from 1)
[k^2 for k in L if k > 1]  builds a list
if c { } else { }          and for k in L { }, while c { }
# and // and /* */         are comments",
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
  lift(v)                    drops the modulus",
    },
    Topic {
        name: "working",
        summary: "steps, methods and compare",
        text: "\
steps gcd(A, B)                      shows the working of one statement
gcd(A, B, method = subresultant)     picks an algorithm; help(gcd) lists them
compare gcd(A, B)                    times every method, and checks that they agree
:steps auto|always|never             auto shows a gcd, xgcd or resultant that fits the screen",
    },
    Topic {
        name: "commands",
        summary: ":steps :format :time :vars :save :reset :quit",
        text: "\
:steps auto|always|never   when the working is shown
:format text|latex|json    how results are written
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

pub fn page(name: &str) -> Result<Page> {
    let name = match name {
        "mod" => "moduli",
        "steps" | "compare" | "method" | "methods" => "working",
        other => other,
    };
    let page = super::find(name)
        .map(Page::Function)
        .or_else(|| SECTIONS.iter().find(|section| section.name == name).map(Page::Section))
        .or_else(|| TOPICS.iter().find(|topic| topic.name == name).map(Page::Topic));
    page.ok_or_else(|| {
        let hint = closest(name, super::names().chain(topic_names()))
            .map_or("help lists the topics".into(), |close| format!("did you mean help({close})?"));
        error!(Name, "there is no help on `{name}`").hint(hint)
    })
}
