//! The commands that start with a colon.

use super::console;
use super::flags::{Format, When};
use super::session::{Flow, Session};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch_all};
use crate::algebra::form::Form;
use crate::builtins::help;
use crate::eval::{Host, Output, files, workspace};
use crate::syntax::ast::Name;
use crate::value::Value;
use crate::value::direct::Operand;
use clap::ValueEnum;
use std::path::Path;

pub const COMMANDS: [&str; 9] = [":steps", ":format", ":time", ":vars", ":save", ":save!", ":reset", ":help", ":quit"];

pub fn choices<T: ValueEnum>() -> Vec<String> {
    T::value_variants().iter().filter_map(T::to_possible_value).map(|value| value.get_name().into()).collect_vec()
}

/// Sets the setting, or with no argument shows it.
fn choose<T: ValueEnum>(command: &str, setting: &mut T, argument: &str) -> Result<()> {
    if argument.is_empty() {
        console::report(&format!(
            "{command} {}",
            setting.to_possible_value().as_ref().map_or("", |value| value.get_name())
        ));
        return Ok(());
    }
    *setting =
        T::from_str(argument, true).map_err(|_| error!(Name, "{command} takes {}", choices::<T>().join(", ")))?;
    Ok(())
}

impl Session {
    pub fn command(&mut self, line: &str) -> Flow {
        let (command, argument) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(command, argument)| (command, argument.trim()));
        if [":quit", ":q", ":exit"].contains(&command) {
            return Flow::Stop(self.status());
        }
        let Err(error) = catch_all(|| self.obey(command, argument)).and_then(|outcome| outcome) else {
            return Flow::Continue;
        };
        console::report(&format!("{} error: {}", error.kind.name(), error.in_full()));
        self.fail()
    }

    fn obey(&mut self, command: &str, argument: &str) -> Result<()> {
        match (command, argument) {
            (":steps", _) => choose::<When>(command, &mut self.steps, argument)?,
            (":format", _) => choose::<Format>(command, &mut self.printer.format, argument)?,
            (":time", "" | "on" | "off") => {
                self.shows_time = if argument.is_empty() { !self.shows_time } else { argument == "on" };
                console::report(if self.shows_time { "timing is on" } else { "timing is off" });
            }
            (":time", _) => bail!(Name, ":time takes on or off"),
            (":vars", _) => self.list_variables(),
            (":reset", _) => self.environment.reset(),
            (":help", _) => self.printer.show(Output::Help(if argument.is_empty() {
                help::Page::Overview
            } else {
                help::page(argument)?
            })),
            (":save" | ":save!", _) => self.save(&file_name(argument)?, command == ":save!")?,
            _ => {
                return Err(error!(Name, "there is no command `{command}`")
                    .hint(format!("the commands are {}", COMMANDS.join(" "))));
            }
        }
        Ok(())
    }

    fn list_variables(&mut self) {
        let describe = |(name, value): (Name, &Operand)| match &*value.value() {
            Value::Function(closure) if !closure.definition.is_lambda => closure.text().into(),
            value => format!("{name} := {}", value.form().brief()),
        };
        let mut lines: Vec<String> = self.environment.variables().into_iter().map(describe).collect_vec();
        lines.extend(self.environment.declarations().iter().map(Form::to_string));
        if lines.is_empty() {
            console::report("no variables are defined");
        }
        lines.into_iter().for_each(|line| self.printer.show(Output::Line(vec![line.into()])));
    }

    fn save(&mut self, name: &str, overwrite: bool) -> Result<()> {
        let script = workspace::script(&self.environment);
        files::write_atomically(Path::new(name), &script, overwrite).map_err(|cause| match cause.kind() {
            std::io::ErrorKind::AlreadyExists => {
                error!(Io, "{name} exists already").hint(format!(":save! {name} overwrites it"))
            }
            _ => error!(Io, "cannot write {name}: {cause}"),
        })?;
        self.environment.saved_files.insert(name.into());
        console::report(&format!("saved; load({}) restores it", Form::Text(name.into())));
        Ok(())
    }
}

/// The command, and what follows the first `;` outside quotes and comments.
pub fn split(line: &str) -> (&str, &str) {
    let mut is_quoted = false;
    for (offset, c) in line.char_indices() {
        let starts_comment =
            c.is_whitespace() && ["#", "//", "/*"].iter().any(|mark| line[offset..].trim_start().starts_with(mark));
        match c {
            '"' => is_quoted = !is_quoted,
            ';' if !is_quoted => return (&line[..offset], &line[offset + 1..]),
            _ if starts_comment && !is_quoted => break,
            _ => {}
        }
    }
    (line, "")
}

/// What is in quotes, or else all up to a comment.
fn file_name(argument: &str) -> Result<String> {
    let name = match argument.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        Some((quoted, _)) => quoted,
        None => {
            let comments = [" #", "\t#", " //", "\t//", " /*"].map(|mark| argument.find(mark));
            let end = comments.into_iter().flatten().min().unwrap_or(argument.len());
            argument[..end].trim_end().trim_matches('"')
        }
    };
    ensure!(!name.is_empty(), Syntax, ":save needs the name of a file");
    Ok(name.into())
}
