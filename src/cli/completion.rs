//! What the prompt does while one types: completion, hints and colours.

use super::commands::{COMMANDS, choices};
use super::flags::{Format, When};
use crate::algebra::collecting::Collect;
use crate::builtins::entry::Builtin;
use crate::builtins::entry::CONDITIONS;
use crate::builtins::{self, help};
use crate::render::highlight::{highlighted, tokens};
use crate::syntax::reader::{is_quote, string_length};
use owo_colors::OwoColorize;
use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use std::borrow::Cow;

#[derive(Default, rustyline::Helper)]
pub struct Assistant {
    pub variables: Vec<String>,
    files: FilenameCompleter,
    marks_brackets: std::cell::Cell<bool>,
}

/// The built-in function whose call is innermost at the end of `text`.
pub fn open_call(text: &str) -> Option<&'static Builtin> {
    let mut open = Vec::new();
    let mut previous = "";
    for (_, token, _) in tokens(text) {
        match token {
            "(" | "[" => open.push(builtins::find(previous).filter(|_| token == "(")),
            ")" | "]" => _ = open.pop(),
            _ => {}
        }
        previous = token;
    }
    open.into_iter().flatten().next_back()
}

impl Assistant {
    /// Where the last word of `typed` starts, and what it may become.
    pub fn words(&self, typed: &str) -> (usize, Vec<String>) {
        let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let word = typed[before.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
        let mut found: Vec<String> =
            self.candidates(before, !word.is_empty()).into_iter().filter(|name| name.starts_with(word)).collect_vec();
        found.sort();
        found.dedup();
        (typed.len() - word.len(), found)
    }

    /// What may follow `before`. The functions are too many to list until a name has been begun.
    fn candidates(&self, before: &str, is_begun: bool) -> Vec<String> {
        let call = open_call(before);
        let functions = builtins::names().filter(|_| is_begun).map(String::from);
        match before.trim() {
            ":" => COMMANDS.iter().map(|command| command[1..].into()).collect_vec(),
            ":steps" => choices::<When>(),
            ":format" => choices::<Format>(),
            text if text == ":help" || text.ends_with("help(") => {
                functions.chain(help::topic_names().map(String::from)).collect_vec()
            }
            text if text.strip_suffix('=').is_some_and(|text| text.trim_end().ends_with("method")) => {
                call.iter().flat_map(|call| call.all_methods()).map(|(name, _)| name.to_string()).collect_vec()
            }
            text => {
                let options = call
                    .filter(|_| text.ends_with(','))
                    .into_iter()
                    .flat_map(Builtin::option_names)
                    .filter(|&name| name != CONDITIONS)
                    .map(|name| format!("{name} = "));
                options
                    .chain(self.variables.iter().cloned())
                    .chain(functions)
                    .chain(["steps ", "compare "].map(String::from).into_iter().filter(|_| text.is_empty()))
                    .collect_vec()
            }
        }
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        let in_string = tokens(typed)
            .last()
            .is_some_and(|(_, token, _)| token.starts_with(is_quote) && string_length(token).is_none());
        if in_string || typed.starts_with(":save") && typed.contains(' ') {
            return self.files.complete_path(line, cursor);
        }
        let (start, found) = self.words(typed);
        Ok((start, found.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect_vec()))
    }
}

/// Shown after the line, and never inserted.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        open_call(&line[..cursor]).map(|builtin| Signature(format!("    {}", builtin.signature())))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlighted(line, self.marks_brackets.get().then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.bold().to_string().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.marks_brackets.set(kind != CmdKind::ForcedRefresh);
        line.len() < 2000
    }
}

impl Validator for Assistant {}
