//! What the user may have meant by a name that stands for nothing.

use super::environment::{CONSTANTS, Environment};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::foreign::FOREIGN;
use crate::builtins::spelling::closest;
use crate::resolve::TopLevel;
use crate::syntax::ast::Name;

fn similar(name: &str, environment: &Environment) -> Option<String> {
    if let Some((_, ours)) = FOREIGN.iter().find(|(foreign, _)| {
        foreign.eq_ignore_ascii_case(name) && (name.len() > 1 || name.starts_with(char::is_uppercase))
    }) {
        return Some(format!("here it is written {ours}"));
    }
    if let Some(builtin) = builtins::find(&name.to_lowercase()).filter(|_| name.len() > 1) {
        return Some(format!("here it is written {}", builtin.signature()));
    }
    let variables: Vec<Name> = environment.variables().into_iter().map(|(name, _)| name).collect_vec();
    let users_names =
        variables.iter().map(|name| &**name).chain(environment.declared_symbols.iter().map(|name| &**name));
    closest(name, builtins::names().map(|name| name as &str).chain(CONSTANTS).chain(users_names))
        .filter(|_| name.len() > 1)
        .map(|close| format!("did you mean `{close}`?"))
}

fn brief(name: &str) -> String {
    Form::symbol(name).brief()
}

/// A short run of letters that is hard to say is more likely a product than a word.
fn as_product(name: &str) -> Option<String> {
    let letters: Vec<String> = name.chars().map(String::from).collect_vec();
    let is_word = letters.len() > 2 && name.chars().skip(1).any(|c| "aeiou".contains(c));
    (letters.len() <= 4 && !is_word && name.chars().all(char::is_alphabetic)).then(|| letters.join("*"))
}

pub fn unknown_name(name: &str, environment: &Environment) -> Error {
    let product = as_product(name).map(|product| format!("for a product write {product}"));
    let declare = format!("symbols({}) makes it a symbol", brief(name));
    let hints: Vec<String> = [similar(name, environment), product, Some(declare)].into_iter().flatten().collect_vec();
    error!(Name, "`{}` is not defined", brief(name)).hint(hints.join("; ").replace("?;", "?"))
}

pub fn unknown_function(name: &str, environment: &Environment) -> Error {
    let shown = brief(name);
    let otherwise = if environment.is_symbol(name) {
        format!("write {shown}*(...) for a product")
    } else {
        "search the functions with help(\"words\")".into()
    };
    let definition = || format!("define it with {shown}(x) := ..., or {otherwise}");
    error!(Name, "there is no function `{shown}`").hint(similar(name, environment).unwrap_or_else(definition))
}
