//! `load`: running one script from another.

use super::workspace::{FIRST_HEADER, HEADER};
use super::{Interpreter, SymbolsUsed};
use crate::algebra::budget::{self, DEEPEST_NESTING, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::builtins::context::Context;
use crate::resolve::comment_as_divisor;
use crate::syntax::lines::Lines;
use crate::syntax::reader::{Chunk, Reader};
use crate::syntax::{self, Outcome};
use crate::value::direct::Operand;
use std::fs::File;
use std::path::PathBuf;

impl Interpreter<'_> {
    /// What `:save` wrote under this name; else a file beside the running script; else one in the working directory.
    fn resolve(&self, name: &str) -> PathBuf {
        let beside = self.scripts.last().and_then(|script| script.parent()).map(|folder| folder.join(name));
        beside.filter(|path| path.exists() && !self.environment.saved_files.contains(name)).unwrap_or(name.into())
    }

    pub(super) fn load_script(&mut self, name: &str) -> Outcome<()> {
        let unreadable = |cause: std::io::Error| error!(Io, "cannot read {name}: {cause}");
        let path = self.resolve(name).canonicalize().map_err(unreadable)?;
        ensure!(
            !self.scripts.contains(&path),
            Io,
            "{name} is already being loaded: the scripts load each other in a cycle"
        );
        let mut lines = Lines::new(File::open(&path).map_err(unreadable)?);
        let mut next_line = || Ok(lines.next(budget::check).map_err(unreadable)?);
        let first: Option<String> = next_line()?;
        self.scripts.push(path);
        let outer = (self.source.clone(), self.main_call.take());
        let outcome = match first.as_deref() {
            Some(FIRST_HEADER) => self.load_first_format(|this| this.run_lines(name, first, &mut next_line, false)),
            header => {
                let is_workspace = header == Some(HEADER);
                self.run_lines(name, first, &mut next_line, is_workspace)
            }
        };
        (self.source, self.main_call) = outer;
        self.scripts.pop();
        outcome
    }

    /// Such a workspace begins by freeing the names that its values use as symbols.
    fn load_first_format(&mut self, run: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let mut freed: Vec<String> =
            self.environment.variables().into_iter().map(|(name, _)| name.to_string()).collect_vec();
        let outcome = Limit::Nesting.raised_to(DEEPEST_NESTING, || run(self));
        freed.retain(|name| self.environment.get(name).is_none());
        if !freed.is_empty() {
            self.warn(format!("this workspace uses {} as symbols, and has unset them", freed.join(", ")));
        }
        outcome
    }

    /// With `keeps_going`, a failure is reported at the end, so that it costs no other definition.
    fn run_lines(
        &mut self,
        name: &str,
        mut line: Option<String>,
        next_line: &mut dyn FnMut() -> Outcome<Option<String>>,
        keeps_going: bool,
    ) -> Outcome<()> {
        let mut reader = Reader::new(Some(name.into()));
        let mut outcome = Ok(());
        while let Some(text) = line {
            if let Err(fault) = reader.push(&text).map_or(Ok(()), |chunk| self.run_chunk(&chunk)) {
                if !keeps_going || matches!(fault.0.error.kind, Kind::Interrupted | Kind::Timeout) {
                    return Err(fault);
                }
                outcome = outcome.and(Err(fault));
            }
            line = next_line()?;
        }
        outcome.and(reader.finish().map_or(Ok(()), |chunk| self.run_chunk(&chunk)))
    }

    fn run_chunk(&mut self, chunk: &Chunk) -> Outcome<()> {
        self.source = chunk.source.clone();
        let mut locals = std::mem::take(&mut self.lent);
        let mut run = |span| {
            self.symbols_used = SymbolsUsed::Several;
            if let Some(misreading) = comment_as_divisor(chunk, span, self.environment) {
                self.warn(misreading.to_string());
            }
            let mut statement = syntax::parse(chunk, span)?;
            let value = self.recovering(span, |this| this.statement(&mut statement, &mut locals))?;
            if !matches!(value, Operand::Nothing) {
                self.environment.last_result = Some(value.into());
            }
            Ok(())
        };
        let outcome = chunk.statements.iter().try_for_each(|&span| run(span));
        self.lent = locals;
        outcome.map_err(|fault: syntax::Fault| fault.leaving(&chunk.source))
    }
}
