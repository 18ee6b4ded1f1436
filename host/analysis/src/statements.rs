//! Divides a function into statements, and says which governs which.
//!
//! The host knows no language, so this goes by brackets and indentation, outside the comments and strings that the
//! parser has marked.

use crate::Result;
use inquest_index::words::Place;
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::{Lines, Span};

/// A longer statement, such as a table, cannot be quoted whole, so each of its lines counts as one.
const LONGEST_STATEMENT: usize = 10;
const TAB_WIDTH: usize = 8;
const ENDS_THAT_GO_ON: [&str; 13] = ["\\", "=", "+", "-", "*", "/", "%", "&", "|", "^", " ?", ".", "<<"];
const ENDS_THAT_DO_NOT: [&str; 3] = ["++", "--", "..."];
const STARTS_THAT_GO_ON: [&str; 12] = ["&&", "||", ".", "?", ": ", "+ ", "- ", "* ", "/ ", "| ", "& ", "<<"];

/// What part a statement plays in its function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The function's own heading.
    Heading,
    /// A docstring, which speaks of the whole function.
    Documentation,
    Code,
    /// Only brackets that close a block.
    Closing,
    Comment,
}

/// A statement, the header of a block, or a comment that has its lines to itself.
#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: Kind,
    pub first: u32,
    pub last: u32,
    pub indent: usize,
    /// It is a header such as `else`, which means nothing without the one before it.
    is_alternative: bool,
    /// The position of the header whose block it stands in, unless that is the function's heading.
    pub governor: Option<usize>,
    /// For an alternative, the position of the header that it answers.
    pub answers: Option<usize>,
    pub is_header: bool,
}

impl Statement {
    pub fn length(&self) -> usize {
        (self.last - self.first + 1) as usize
    }
}

/// A file's text, with what its parser has marked.
pub struct Source<'t> {
    pub text: &'t str,
    pub lines: Lines<'t>,
    comments: Vec<Span>,
    strings: Vec<Span>,
}

impl<'t> Source<'t> {
    pub fn new(file: FileRef, text: &'t str) -> Result<Self> {
        Ok(Self { text, lines: Lines::new(text), comments: file.comments()?, strings: file.outline()?.strings })
    }

    pub fn place_of(&self, offset: u32) -> Place {
        if Span::any_holds(&self.comments, offset) {
            Place::Comment
        } else if Span::any_holds(&self.strings, offset) {
            Place::String
        } else {
            Place::Code
        }
    }
}

/// A function's statements, in order.
pub fn of(unit: UnitRef, source: &Source) -> Vec<Statement> {
    let Source { lines, comments, strings, .. } = source;
    let signature = unit.signature();
    let heading_length = signature.of(source.text).trim_end().len() as u32;
    let heading_end = lines.at(signature.start + heading_length.saturating_sub(1)).max(unit.start_line());
    let shapes = (unit.start_line()..=unit.end_line()).map(|line| Shape::of(lines, line, comments, strings));
    divide(&shapes.collect::<Vec<_>>(), heading_end)
}

/// One line, with its comments taken out and its strings emptied.
struct Shape {
    line: u32,
    indent: usize,
    code: String,
    has_comment: bool,
    starts_with_quote: bool,
    ends_in_string: bool,
    ends_in_comment: bool,
}

impl Shape {
    fn of(lines: &Lines, line: u32, comments: &[Span], strings: &[Span]) -> Self {
        let span = lines.span(line, line);
        let text = lines.text(line);
        let mut code = String::new();
        let mut has_comment = false;
        for (offset, character) in text.char_indices() {
            let at = span.start + offset as u32;
            if Span::any_holds(comments, at) {
                has_comment = true;
            } else {
                code.push(if Span::any_holds(strings, at) { '"' } else { character });
            }
        }
        let blanks = text.chars().take_while(|character| character.is_whitespace());
        let goes_on = |spans: &[Span]| Span::any_holds(spans, span.end) && Span::any_holds(spans, span.end + 1);
        Self {
            line,
            indent: blanks.fold(0, |at, blank| if blank == '\t' { at + TAB_WIDTH - at % TAB_WIDTH } else { at + 1 }),
            code: code.trim().to_owned(),
            has_comment,
            starts_with_quote: text.trim_start().trim_start_matches(char::is_alphabetic).starts_with(['"', '\'']),
            ends_in_string: goes_on(strings),
            ends_in_comment: goes_on(comments),
        }
    }
}

fn divide(shapes: &[Shape], heading_end: u32) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let mut rest = shapes;
    while let Some(shape) = rest.first() {
        let (kind, length) = if shape.line <= heading_end {
            (Kind::Heading, heading_length(rest, heading_end))
        } else if shape.code.is_empty() && !shape.has_comment {
            rest = &rest[1..];
            continue;
        } else if shape.code.is_empty() {
            let length = comment_length(rest);
            let is_first = statements.last().is_some_and(|before| before.kind == Kind::Heading);
            let is_string = shape.starts_with_quote;
            (if is_first && is_string { Kind::Documentation } else { Kind::Comment }, length)
        } else if shape.code.chars().all(|character| "})];, \\".contains(character)) {
            (Kind::Closing, 1)
        } else {
            (Kind::Code, statement_length(rest))
        };
        let (own, after) = rest.split_at(length);
        let is_too_long = kind == Kind::Code && length > LONGEST_STATEMENT;
        for part in own.chunks(if is_too_long { 1 } else { length }) {
            statements.push(Statement {
                kind,
                first: part[0].line,
                last: part[part.len() - 1].line,
                indent: part[0].indent,
                is_alternative: kind == Kind::Code && is_alternative(&part[0].code),
                governor: None,
                answers: None,
                is_header: false,
            });
        }
        rest = after;
    }
    find_governors(&mut statements);
    statements
}

fn heading_length(shapes: &[Shape], heading_end: u32) -> usize {
    let length = shapes.iter().take_while(|shape| shape.line <= heading_end).count();
    length + usize::from(shapes.get(length).is_some_and(|next| next.code == "{"))
}

/// Comments on lines that follow one another are one comment.
fn comment_length(shapes: &[Shape]) -> usize {
    let goes_on = |pair: &[Shape]| pair[1].code.is_empty() && (pair[0].ends_in_comment || pair[1].has_comment);
    1 + shapes.windows(2).take_while(|pair| goes_on(pair)).count()
}

fn statement_length(shapes: &[Shape]) -> usize {
    let mut open = Vec::new();
    for (position, shape) in shapes.iter().enumerate() {
        for character in shape.code.chars() {
            match character {
                '(' | '[' | '{' => open.push(character),
                ')' | ']' | '}' => drop(open.pop()),
                _ => {}
            }
        }
        let Some(next) = shapes.get(position + 1) else { break };
        let code = shape.code.as_str();
        // In a macro every line ends with a backslash, which then says nothing of where a statement ends.
        let code =
            code.strip_suffix('\\').map(str::trim_end).filter(|it| it.ends_with([';', '{', '}'])).unwrap_or(code);
        let is_in_brackets = open.last().is_some_and(|&bracket| bracket != '{' || !code.ends_with(['{', '|']));
        let is_unfinished = ENDS_THAT_GO_ON.iter().any(|end| code.ends_with(end))
            && !ENDS_THAT_DO_NOT.iter().any(|end| code.ends_with(end))
            && !open.contains(&'{');
        let is_continued = next.code == "{"
            || STARTS_THAT_GO_ON.iter().any(|start| next.code.starts_with(start))
            || (code.ends_with(',') && next.indent > shapes[0].indent);
        let may_go_on = !code.ends_with([';', '{']);
        let goes_on = shape.ends_in_string
            || shape.ends_in_comment
            || (is_in_brackets && (may_go_on || open.last() != Some(&'{')))
            || (may_go_on && (is_unfinished || is_continued));
        if !goes_on {
            return position + 1;
        }
    }
    shapes.len()
}

/// `} else {`, `else:`, `} catch (e) {` and their like: a header that begins by closing a block, or is one bare word.
fn is_alternative(code: &str) -> bool {
    let word = code.trim_end_matches([' ', '{', ':']);
    code.starts_with('}') || word.chars().all(char::is_alphabetic)
}

fn find_governors(statements: &mut [Statement]) {
    let outermost = statements.first().map_or(0, |heading| heading.indent);
    let mut open: Vec<usize> = Vec::new();
    for position in 0..statements.len() {
        let Statement { kind, indent, is_alternative, .. } = statements[position];
        // Labels and directives stand at the margin, whatever block they are in.
        if kind == Kind::Heading || (indent <= outermost && kind != Kind::Closing) {
            statements[position].governor = open.iter().rev().copied().find(|&it| statements[it].is_header);
            continue;
        }
        let depth = open.iter().take_while(|&&outer| statements[outer].indent < indent).count();
        statements[position].governor = open[..depth].last().copied();
        if kind != Kind::Code {
            continue;
        }
        if let Some(&governor) = open[..depth].last() {
            statements[governor].is_header = true;
        }
        let before = open.get(depth).copied().filter(|&before| statements[before].is_header);
        statements[position].answers = before.filter(|_| is_alternative);
        open.truncate(depth);
        open.push(position);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each statement as `first-last`, with `<` and the first line of its governor, and `#` for a comment.
    fn check(text: &str, expected: &str) {
        let lines = Lines::new(text);
        let between = |open: &str, close: &str| -> Vec<Span> {
            let span = |(at, _)| Span::new(at as u32, (at + text[at..].find(close).unwrap() + close.len()) as u32);
            text.match_indices(open).map(span).collect()
        };
        let comments = between("/*", "*/");
        let strings = between("«", "»");
        let shapes: Vec<Shape> = (1..=lines.count()).map(|line| Shape::of(&lines, line, &comments, &strings)).collect();
        let statements = divide(&shapes, 1);
        let spell = |it: &Statement| {
            let last = if it.last > it.first { format!("-{}", it.last) } else { String::new() };
            let governor = it.governor.map(|at| format!("<{}", statements[at].first)).unwrap_or_default();
            let answers = it.answers.map(|at| format!("^{}", statements[at].first)).unwrap_or_default();
            format!("{}{}{last}{governor}{answers}", if it.kind == Kind::Comment { "#" } else { "" }, it.first)
        };
        let code = statements.iter().filter(|it| matches!(it.kind, Kind::Code | Kind::Comment));
        assert_eq!(code.map(spell).collect::<Vec<_>>().join(" "), expected, "{text}");
    }

    #[test]
    fn a_statement_runs_to_where_its_brackets_and_operators_end() {
        check(
            "f()\n{\n  a = g(1,\n    «)»);\n  b = c +\n    d;\n  e\n    .h();\n  i++\n  j = «x\ny»;\n}",
            "3-4 5-6 7-8 9 10-11",
        );
        check("f() {\n  for (a;\n       b;\n       c)\n    d();\n}", "2-4 5<2");
    }

    #[test]
    fn a_block_is_governed_by_its_header_in_any_style() {
        check("f() {\n  if (a &&\n      b) {\n    c();\n  } else {\n    d();\n  }\n  e();\n}", "2-3 4<2 5^2 6<5 8");
        check("f()\n{\n\tif (a)\n\t{\n#ifdef X\n\t\tb();\n#endif\n\t\tc();\n\t}\n}", "3-4 5 6<3 7<3 8<3");
        check("def f():\n  if a:\n    for b in c:\n      d()\n  else:\n    e()", "2 3<2 4<3 5^2 6<5");
        check("f() {\n  each(a, (b) => {\n    c(b);\n  });\n}", "2 3<2");
    }

    #[test]
    fn a_comment_is_one_piece() {
        check("f() {\n  /* One,\n\n   * two. */\n  /* Three. */\n  a(); /* ( */\n  b();\n}", "#2-5 6 7");
    }
}
