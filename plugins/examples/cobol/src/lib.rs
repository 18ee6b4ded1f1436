//! A parser for fixed-form COBOL. A program is a function, and its sections and paragraphs are functions inside it.
//! `PERFORM`, `GO TO` and `CALL` are calls, and `COPY` is an import. Names are given in capitals, as case means nothing.

mod lexer;

use inquest_plugin::parsing::{Call, CallKind, Guest, Import, Number, Outline, Source, Unit, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, Token, TokenClass};
use lexer::Word;

const KEYWORDS: &str = "ACCEPT ADD AFTER AND AT BEFORE BY CALL CLOSE COMP COMP-3 COMPUTE CONTINUE COPY DATA DECLARATIVES \
    DISPLAY DIVIDE DIVISION ELSE END END-EVALUATE END-IF END-PERFORM END-READ ENVIRONMENT EQUAL EVALUATE EXIT FD FILE \
    FILLER FROM GIVING GO GOBACK GREATER IDENTIFICATION IF INITIALIZE INPUT INTO IS LESS LINKAGE MOVE MULTIPLY NOT \
    OCCURS OF OPEN OR OTHER OUTPUT PERFORM PIC PICTURE PROCEDURE PROGRAM PROGRAM-ID READ REDEFINES RUN SECTION SET SPACE \
    SPACES STOP STRING SUBTRACT TEST THAN THEN THROUGH THRU TIMES TO TRUE UNTIL USING VALUE VARYING WHEN WITH \
    WORKING-STORAGE WRITE ZERO ZEROS";

pub struct Cobol;

inquest_plugin::export_parser!(Cobol);

impl Guest for Cobol {
    fn parse(source: Source) -> Result<Outline, String> {
        Ok(read(&source.text).0)
    }

    fn classify(source: Source) -> Result<Vec<Token>, String> {
        Ok(read(&source.text).1)
    }
}

fn read(text: &str) -> (Outline, Vec<Token>) {
    let (comments, code): (Vec<Word>, Vec<Word>) =
        lexer::words(text).into_iter().partition(|word| word.class == TokenClass::Comment);
    let mut tokens: Vec<_> = comments.iter().map(|word| Token { span: word.span, class: word.class }).collect();
    let mut outline = Outline { comments: comments.iter().map(|word| word.span).collect(), ..Outline::empty() };
    // Positions among the units.
    let mut program = None;
    let mut paragraph = None;
    let mut in_procedure = false;
    for (at, word) in code.iter().enumerate() {
        let near = |step: isize| {
            at.checked_add_signed(step).and_then(|at| code.get(at)).map_or(String::new(), |it| it.text.to_uppercase())
        };
        let name = near(0).trim_matches(['"', '\'']).to_owned();
        let before = near(-1);
        let is_keyword = word.class == TokenClass::Variable && KEYWORDS.split_whitespace().any(|it| it == name);
        let mut class = if is_keyword { TokenClass::Keyword } else { word.class };
        let is_heading = word.in_area_a && (text[word.span.end as usize..].starts_with('.') || near(1) == "SECTION");
        let is_called = matches!(&*before, "PERFORM" | "THRU" | "THROUGH") || (before == "TO" && near(-2) == "GO");
        match class {
            TokenClass::Keyword if word.in_area_a && matches!(&*name, "IDENTIFICATION" | "END") => {
                (paragraph, program) = (None, None)
            }
            TokenClass::Keyword => in_procedure = name == "PROCEDURE" || (in_procedure && name != "PROGRAM-ID"),
            _ if before == "PROGRAM-ID" => {
                program = Some(outline.units.len());
                outline.units.push(Unit::new(
                    &name,
                    UnitKind::Function,
                    Span { start: code[at - 1].span.start, ..word.span },
                    word.span.end,
                ));
            }
            _ if before == "COPY" => {
                let module = format!("{name}.cpy");
                outline.imports.push(Import {
                    module,
                    at: word.span.start,
                    alias: String::new(),
                    bindings: Vec::new(),
                    own: true,
                });
            }
            TokenClass::Variable if in_procedure && is_heading => {
                (paragraph, class) = (Some(outline.units.len()), TokenClass::Function);
                outline.units.push(Unit {
                    flags: UnitFlags::FILE_LOCAL,
                    ..Unit::new(&name, UnitKind::Function, word.span, word.span.end)
                });
            }
            TokenClass::Variable if is_called && near(1) != "TIMES" => {
                class = TokenClass::Call;
                outline.calls.push(Call::new(&name, word.span.start, CallKind::Plain));
            }
            TokenClass::String if before == "CALL" => {
                outline.calls.push(Call::new(&name, word.span.start + 1, CallKind::Plain))
            }
            TokenClass::Variable if before == "CALL" => {
                outline.calls.push(Call::new(&name, word.span.start, CallKind::Indirect))
            }
            TokenClass::Number => outline.numbers.extend(Number::read(word.text, 10, word.span)),
            _ => {}
        }
        outline.strings.extend((class == TokenClass::String).then_some(word.span));
        program.into_iter().chain(paragraph).for_each(|open| outline.units[open].span.end = word.span.end);
        tokens.push(Token { span: word.span, class });
    }
    tokens.sort_by_key(|token| token.span.start);
    (outline, tokens)
}

#[cfg(test)]
mod tests {
    #[test]
    fn paragraphs_lie_in_their_program_and_the_margins_are_no_code() {
        let text = include_str!("../samples/payroll.cob");
        let (outline, _) = super::read(text);
        let line = |at: u32| text[..at as usize].matches('\n').count() + 1;
        let units = outline.units.iter().map(|unit| (&*unit.name, line(unit.span.start), line(unit.span.end)));
        assert_eq!(Vec::from_iter(units), [("PAYROLL", 2, 16), ("MAIN-LINE", 8, 14), ("ADD-OVERTIME", 15, 16)]);
        assert_eq!(Vec::from_iter(outline.calls.iter().map(|call| &*call.name)), ["ADD-OVERTIME", "TAXES"]);
        assert_eq!(outline.imports[0].module, "RATES.cpy");
    }
}
