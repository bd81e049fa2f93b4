//! An error with its source line, a caret and a hint.

use super::Screen;
use super::folding::folded;
use crate::syntax::{Located, Source, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Bytes of a long line that are quoted on each side of the fault.
const CONTEXT: usize = 60;
/// The columns before a hint, for a line number of up to three digits.
const HINT_MARGIN: usize = 12;

/// The part of the line near the span, and the span within it.
fn excerpt(source: &Source, span: Span) -> (String, std::ops::Range<usize>) {
    let text = &source.text;
    let start = text.floor_char_boundary(span.start);
    let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
    let end = text.floor_char_boundary(span.end.min(line_end).min(start + 2 * CONTEXT)).max(start);
    let from = text.floor_char_boundary(start.saturating_sub(CONTEXT).max(line_start));
    let to = text.floor_char_boundary(line_end.min(end + CONTEXT));
    let before = if from > line_start { "..." } else { "" };
    let after = if to < line_end { "..." } else { "" };
    (format!("{before}{}{after}", &text[from..to]), before.len() + start - from..before.len() + end - from)
}

/// Folded to the room that is left beside a margin.
fn beside(margin: usize, text: &str, screen: Screen) -> String {
    folded(text, screen.width().saturating_sub(margin).max(20), 0).join("\n")
}

pub fn report(fault: &Located, source: &Source, screen: Screen) -> String {
    let (error, name) = (&fault.error, format!("{} error", fault.error.kind.name()));
    let message = beside(name.len() + 2, &error.message, screen);
    let mut group = Group::with_title(Level::ERROR.with_name(name.as_str()).primary_title(message));
    let places = fault
        .span
        .map(|span| (source, span, None))
        .into_iter()
        .chain(fault.origin.as_ref().map(|(source, span)| (&**source, *span, Some("it happened here"))));
    for (source, span, label) in places {
        let (text, range) = excerpt(source, span);
        let (line, _) = source.position(span.start);
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        group = group.element(
            Snippet::source(text)
                .line_start(line)
                .path(source.file.as_deref())
                .annotation(kind.span(range).label(label)),
        );
    }
    if let Some(trail) = fault.trail() {
        group = group.element(Level::NOTE.message(beside(HINT_MARGIN, &trail, screen)));
    }
    if let Some(hint) = &error.hint {
        group = group.element(Level::HELP.with_name("hint").message(beside(HINT_MARGIN, hint, screen)));
    }
    if screen.colour { Renderer::styled() } else { Renderer::plain() }
        .term_width(screen.size.map_or(300, |(width, _)| width))
        .render(&[group])
}

pub fn warning(message: &str, screen: Screen) -> String {
    let message = folded(&format!("warning: {message}"), screen.width(), 2).join("\n");
    format!("{}{}", screen.paint("warning", owo_colors::Style::new().yellow().bold()), &message["warning".len()..])
}
