//! Scripts as storage: `load`, and the script that restores an environment.

use super::Interpreter;
use super::environment::{CONSTANTS, Environment, is_natural_symbol};
use crate::algebra::budget;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::syntax::lines::Lines;
use crate::syntax::reader::{Chunk, Reader};
use crate::syntax::{self, Outcome};
use crate::value::Value;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Writes the whole file or nothing. Unless `overwrite`, an existing file is an error.
pub fn write_atomically(path: &Path, contents: &str, overwrite: bool) -> std::io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file =
        builder.tempfile_in(path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new(".")))?;
    file.write_all(contents.as_bytes())?;
    if let Ok(existing) = path.metadata() {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    if overwrite { file.persist(&path) } else { file.persist_noclobber(&path) }
        .map(drop)
        .map_err(|failure| failure.error)
}

impl Interpreter<'_> {
    /// A path as the running script means it.
    pub(super) fn resolve(&self, path: &str) -> PathBuf {
        self.scripts.last().and_then(|script| script.parent()).map_or_else(|| path.into(), |folder| folder.join(path))
    }

    pub(super) fn load_script(&mut self, name: &str) -> Outcome<()> {
        let unreadable = |cause: std::io::Error| error!(Io, "cannot read {name}: {cause}");
        let path = self.resolve(name).canonicalize().map_err(unreadable)?;
        ensure!(
            !self.scripts.contains(&path),
            Io,
            "{name} is already being loaded: the scripts load each other in a cycle"
        );
        let (mut lines, mut reader) =
            (Lines::new(std::fs::File::open(&path).map_err(unreadable)?), Reader::new(Some(name.into())));
        self.scripts.push(path);
        let outer = (self.source.clone(), self.main_call.take());
        let mut run = || {
            while let Some(line) = lines.next(budget::check).map_err(unreadable)? {
                reader.push(&line).map_or(Ok(()), |chunk| self.run_chunk(&chunk))?;
            }
            reader.finish().map_or(Ok(()), |chunk| self.run_chunk(&chunk))
        };
        let outcome = run();
        (self.source, self.main_call) = outer;
        self.scripts.pop();
        outcome
    }

    fn run_chunk(&mut self, chunk: &Chunk) -> Outcome<()> {
        self.source = chunk.source.clone();
        let mut run = |span| {
            self.uses_of_e = [false; 2];
            let value = self.evaluate(&syntax::parse(chunk, span)?)?;
            if !matches!(value, Value::Nothing) {
                self.environment.last_result = Some(value);
            }
            Ok(())
        };
        chunk
            .statements
            .iter()
            .try_for_each(|&span| run(span))
            .map_err(|fault: syntax::Fault| fault.leaving(&chunk.source))
    }
}

/// The symbols and functions that a form mentions.
fn gather_names(form: &Form, names: &mut BTreeSet<String>) {
    match form {
        Form::Symbol(name) => _ = names.insert(name.trim_end_matches('\'').into()),
        Form::Negative(a) => gather_names(a, names),
        Form::Quotient(a, b) | Form::Power(a, b) | Form::Infix(a, _, b) => {
            [a, b].into_iter().for_each(|part| gather_names(part, names))
        }
        Form::Sum(parts) | Form::Product(parts) | Form::List(parts) => {
            parts.iter().for_each(|part| gather_names(part, names))
        }
        Form::Call(name, parts) => {
            names.insert((*name).into());
            parts.iter().for_each(|part| gather_names(part, names))
        }
        Form::Matrix(rows) => {
            names.insert("matrix".into());
            rows.iter().flatten().for_each(|part| gather_names(part, names))
        }
        _ => {}
    }
}

fn gather_functions(value: &Value, names: &mut BTreeSet<String>) {
    if let Value::Function(definition, _) = value {
        names.insert(definition.name.to_string());
    }
    value.as_list().unwrap_or_default().iter().for_each(|item| gather_functions(item, names));
}

/// A script that restores every variable, function and declared symbol.
///
/// A variable may have the name of a symbol inside another one. So the script first frees those names, and then
/// binds all the variables in one statement.
pub fn script(environment: &Environment) -> Result<String> {
    let (mut used, mut held, mut functions, mut names, mut values) =
        (BTreeSet::new(), BTreeSet::new(), Vec::new(), Vec::new(), Vec::new());
    for (name, value) in environment.variables() {
        if let Value::Function(definition, source) = value {
            functions.push(format!(
                "{name}{}\n",
                &source.text[definition.span.start + definition.name.len()..definition.span.end]
            ));
            continue;
        }
        let form = value.saved_form();
        gather_names(&form, &mut used);
        gather_functions(value, &mut held);
        // An equation can only be written inside a list.
        values.push(if matches!(value, Value::Equation(_)) { format!("[{form}][1]") } else { form.to_string() });
        names.push(name.to_string());
    }
    if let Some(name) = held.first() {
        bail!(Unsupported, "cannot save a list that holds the function `{name}`")
    }
    let is_symbol = |name: &&String| {
        !is_natural_symbol(name) && crate::builtins::find(name).is_none() && !CONSTANTS.contains(&name.as_str())
    };
    let symbols: BTreeSet<String> = environment
        .declared_symbols
        .iter()
        .map(|name| name.to_string())
        .chain(used.iter().filter(is_symbol).cloned())
        .collect();
    let line = |function: &str, names: Vec<String>| {
        if names.is_empty() { String::new() } else { format!("{function}({})\n", names.join(", ")) }
    };
    let mut script = "# A bezout workspace. Restore it with load(\"...\").\n".to_string();
    script += &line(
        "unset",
        used.into_iter()
            .filter(|name| crate::builtins::find(name).is_none() || environment.get(name).is_some())
            .collect(),
    );
    script += &line("symbols", symbols.into_iter().collect());
    if !names.is_empty() {
        let rows: String = names.iter().zip(values).map(|(name, value)| format!("  {value},  # {name}\n")).collect();
        script += &format!("[{}] := [\n{rows}]\n", names.join(", "));
    }
    Ok(script + &functions.concat())
}
