//! Finds where statements end, line by line, and blanks what the grammar need not see.

use super::{Source, Span};
use crate::algebra::collecting::Collect;
use std::sync::Arc;

/// Lines that hold whole statements.
pub struct Chunk {
    pub source: Arc<Source>,
    /// The text with comments and line ends replaced, byte for byte.
    pub code: String,
    pub statements: Vec<Span>,
    /// Where a `/*` was left open at the end of the input.
    pub open_comment: Option<usize>,
    /// The text of each `//` comment that follows an operand, where a division may have been meant.
    pub comments_after_operands: Vec<Span>,
    /// The text of each comment, or of each of its lines, without the marks.
    pub comments: Vec<Span>,
}

#[derive(Default)]
pub struct Reader {
    file: Option<Arc<str>>,
    lines_before: usize,
    text: String,
    code: String,
    brackets: Vec<char>,
    /// The semicolons between statements.
    ends: Vec<usize>,
    open_comment: Option<usize>,
    comments_after_operands: Vec<Span>,
    comments: Vec<Span>,
}

pub fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

/// The length of the string that `text` starts with, or `None` if it is not closed.
pub fn string_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    let is_straight = text.starts_with('"');
    while let Some((offset, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if c == '"' || !is_straight && is_quote(c) {
            return Some(offset + c.len_utf8());
        }
    }
    None
}

impl Reader {
    pub fn new(file: Option<Arc<str>>) -> Reader {
        Reader { file, ..Reader::default() }
    }

    /// Whether no statement has begun.
    pub fn is_idle(&self) -> bool {
        self.text.is_empty()
    }

    /// The innermost bracket that is still open.
    pub fn open_bracket(&self) -> Option<char> {
        self.brackets.last().copied()
    }

    pub fn skip_line(&mut self) {
        self.lines_before += 1;
    }

    fn blank(&mut self, length: usize) {
        self.code.extend(std::iter::repeat_n(' ', length));
    }

    /// Copies `line` into the code; false if it has a fault that no further line can mend.
    fn scan(&mut self, mut line: &str) -> bool {
        let mut is_sound = true;
        let start_of_line = self.code.len();
        while !line.is_empty() {
            if self.open_comment.is_some() {
                let end = line.find("*/").map(|offset| offset + 2);
                self.open_comment = self.open_comment.filter(|_| end.is_none());
                let start = self.code.len();
                self.comments.push(Span { start, end: start + end.map_or(line.len(), |end| end - 2) });
                self.blank(end.unwrap_or(line.len()));
                line = &line[end.unwrap_or(line.len())..];
                continue;
            }
            let (plain, rest) = line.split_at(
                line.find(['#', '/', '"', '“', '”', '(', '[', '{', ')', ']', '}', ';']).unwrap_or(line.len()),
            );
            self.code.push_str(plain);
            let Some(c) = rest.chars().next() else { break };
            let mut length = c.len_utf8();
            let mut is_comment = false;
            match c {
                '#' | '/' if c == '#' || rest.starts_with("//") => (length, is_comment) = (rest.len(), true),
                '/' if rest.starts_with("/*") => {
                    (self.open_comment, length, is_comment) = (Some(self.code.len()), 2, true)
                }
                '(' | '[' | '{' => self.brackets.push(c),
                ')' | ']' | '}' => {
                    is_sound &= self
                        .brackets
                        .pop()
                        .is_some_and(|open| matches!((open, c), ('(', ')') | ('[', ']') | ('{', '}')))
                }
                ';' if self.brackets.is_empty() => self.ends.push(self.code.len()),
                _ if is_quote(c) => {
                    (length, is_sound) = string_length(rest).map_or((rest.len(), false), |length| (length, is_sound))
                }
                _ => {}
            }
            if is_comment && rest.starts_with("//") && self.line_ends_in_operand(start_of_line) {
                self.comments_after_operands.push(Span { start: self.code.len() + 2, end: self.code.len() + length });
            }
            if is_comment && self.open_comment.is_none() {
                let marks = rest.len() - rest.trim_start_matches(c).len();
                self.comments.push(Span { start: self.code.len() + marks, end: self.code.len() + length });
            }
            if is_comment {
                self.blank(length)
            } else {
                self.code.push_str(&rest[..length])
            }
            line = &rest[length..];
        }
        is_sound
    }

    fn line_ends_in_operand(&self, start_of_line: usize) -> bool {
        let line = self.code[start_of_line..].trim_end();
        line.ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c)) && !self.ends_in_operator()
    }

    fn ends_in_operator(&self) -> bool {
        let code = self.code.trim_end();
        let word = &code[code.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
        code.ends_with(|c| "+-*/%^,=<>−–×·⋅∗÷∕√≠≤≥".contains(c))
            || code.ends_with("..")
            || matches!(word, "mod" | "and" | "or" | "not" | "in" | "else")
    }

    /// Takes one line, without its end, and returns the statements that it completes.
    pub fn push(&mut self, line: &str) -> Option<Chunk> {
        self.text.push_str(line);
        let is_sound = self.scan(line);
        let continues = self.open_comment.is_some() || self.ends_in_operator();
        if !is_sound || !continues && self.brackets.is_empty() {
            return Some(self.take());
        }
        self.text.push('\n');
        self.code.push(if self.brackets.last() == Some(&'{') && !continues { ';' } else { ' ' });
        None
    }

    /// What is left at the end of the input.
    pub fn finish(&mut self) -> Option<Chunk> {
        (!self.is_idle()).then(|| self.take())
    }

    fn take(&mut self) -> Chunk {
        let next = Reader {
            file: self.file.clone(),
            lines_before: self.lines_before + self.text.matches('\n').count() + 1,
            ..Reader::default()
        };
        let Reader { file, lines_before, text, code, ends, open_comment, comments_after_operands, comments, .. } =
            std::mem::replace(self, next);
        let starts = std::iter::once(0).chain(ends.iter().map(|end| end + 1));
        let trimmed = |(start, end): (usize, usize)| Span {
            start: end - code[start..end].trim_start().len(),
            end: start + code[start..end].trim_end().len(),
        };
        let mut statements: Vec<Span> = starts
            .zip(ends.iter().copied().chain([code.len()]))
            .map(trimmed)
            .filter(|span| span.start < span.end)
            .collect_vec();
        statements.extend(open_comment.map(|start| Span { start, end: start + 2 }));
        Chunk {
            source: Arc::new(Source { file, first_line: lines_before + 1, text }),
            code,
            statements,
            open_comment,
            comments_after_operands,
            comments,
        }
    }
}
