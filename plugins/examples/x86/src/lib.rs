//! A parser for x86 assembly: labels are functions, calls and jumps to them are calls, and opcodes out of the
//! ordinary are instructions, which `unresolved --unusual` lists.

mod lexer;

use inquest_plugin::parsing::{Call, CallKind, Guest, Number, Outline, Source, Unit, UnitKind};
use inquest_plugin::text::{Token, TokenClass};

/// What any program does. GNU syntax may add a letter for the operands' size.
const ORDINARY: &str = "mov movzx movsx movsxd movzb movzw movsl movsb movabs lea push pop add adc sub sbb mul imul div idiv inc \
    dec neg and or xor not shl shr sal sar cmp test ret leave nop xchg cltq cqto cltd cdq cqo rep endbr64 endbr32";
const DIRECTIVES: &str =
    "section segment global public extern extrn bits align default end endp db dw dd dq equ resb resd resq times";
const OPERAND_WORDS: &str = "byte word dword qword ptr short near rel plt rip al ah bl bh cl ch dl dh";

pub struct X86;

inquest_plugin::export_parser!(X86);

impl Guest for X86 {
    fn parse(source: Source) -> Result<Outline, String> {
        Ok(read(&source.text).0)
    }

    fn classify(source: Source) -> Result<Vec<Token>, String> {
        Ok(read(&source.text).1)
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed.eq_ignore_ascii_case(word))
}

fn is_register(word: &str) -> bool {
    let lower = word.to_lowercase();
    let numbered = ["xmm", "ymm", "zmm", "r"].iter().find_map(|bank| lower.strip_prefix(bank));
    numbered.is_some_and(|number| number.trim_end_matches(['b', 'w', 'd']).parse::<u8>().is_ok())
        || is_among(lower.strip_prefix(['e', 'r']).unwrap_or(&lower), "ax bx cx dx si di bp sp")
}

struct Reader<'a> {
    text: &'a str,
    outline: Outline,
    in_data: bool,
    /// The last unit takes in the instructions that follow.
    is_open: bool,
}

fn read(text: &str) -> (Outline, Vec<Token>) {
    let mut reader = Reader { text, outline: Outline::empty(), in_data: false, is_open: false };
    let mut lines = lexer::lines(text);
    for line in &mut lines {
        line.iter().for_each(|&token| reader.literal(token));
        reader.statement(line.iter_mut().filter(|token| token.class == TokenClass::Variable).collect());
        if let Some((unit, last)) = reader.outline.units.last_mut().zip(line.last()).filter(|_| reader.is_open) {
            let is_code = line
                .iter()
                .any(|token| token.class == TokenClass::Keyword && !text[token.span.start as usize..].starts_with('.'));
            unit.span.end = if is_code { last.span.end } else { unit.span.end };
        }
    }
    // A label with no instruction under it names data.
    reader.outline.units.retain(|unit| unit.span.end > unit.body);
    (reader.outline, lines.concat())
}

impl<'a> Reader<'a> {
    fn word(&self, token: &Token) -> &'a str {
        &self.text[token.span.start as usize..token.span.end as usize]
    }

    fn literal(&mut self, token: Token) {
        let word = self.word(&token);
        let hexadecimal = word.strip_prefix("0x").or_else(|| word.strip_suffix(['h', 'H']));
        match token.class {
            TokenClass::Comment => self.outline.comments.push(token.span),
            TokenClass::String => self.outline.strings.push(token.span),
            TokenClass::Number => {
                let (digits, radix) = hexadecimal.map_or((word, 10), |digits| (digits, 16));
                self.outline.numbers.extend(Number::read(digits, radix, token.span));
            }
            _ => {}
        }
    }

    fn statement(&mut self, mut words: Vec<&mut Token>) {
        let second = words.get(1).map_or("", |token| self.word(token));
        let has_colon = words.first().is_some_and(|first| self.text[first.span.end as usize..].starts_with(':'));
        if has_colon || is_among(second, "proc endp db dw dd dq equ resb resd resq") {
            let label = words.remove(0);
            if (has_colon || is_among(second, "proc")) && !self.in_data && !self.word(label).starts_with('.') {
                self.outline.units.push(Unit::new(self.word(label), UnitKind::Function, label.span, label.span.end));
                (label.class, self.is_open) = (TokenClass::Function, true);
            }
        }
        let Some((first, operands)) = words.split_first_mut() else { return };
        for operand in
            operands.iter_mut().filter(|it| is_register(self.word(it)) || is_among(self.word(it), OPERAND_WORDS))
        {
            operand.class = TokenClass::Keyword;
        }
        let opcode = self.word(first).to_lowercase();
        first.class = TokenClass::Keyword;
        let section = if is_among(&opcode, ".section section segment") {
            operands.first().map_or("", |it| self.word(it))
        } else {
            &opcode
        };
        if [".text", ".code", ".data", ".rodata", ".bss"].iter().any(|name| section.starts_with(name)) {
            (self.in_data, self.is_open) = (!section.starts_with(".text") && !section.starts_with(".code"), false);
        } else if opcode.starts_with('.') || is_among(&opcode, DIRECTIVES) || opcode == "proc" {
            self.is_open &= opcode.starts_with('.') || is_among(&opcode, "proc align");
        } else if opcode.starts_with("call") || opcode.starts_with('j') {
            let target = operands
                .iter_mut()
                .find(|it| it.class == TokenClass::Variable)
                .filter(|it| !self.word(it).starts_with('.'));
            if let Some(target) = target {
                target.class = TokenClass::Call;
                self.outline.calls.push(Call::new(self.word(target), target.span.start, CallKind::Plain));
            }
        } else if !is_ordinary(&opcode) {
            self.outline.calls.push(Call::new(&opcode, first.span.start, CallKind::Instruction));
        }
    }
}

fn is_ordinary(opcode: &str) -> bool {
    is_among(opcode, ORDINARY)
        || opcode.strip_suffix(['b', 'w', 'l', 'q']).is_some_and(|stem| is_among(stem, ORDINARY))
        || ["cmov", "set"].iter().any(|family| opcode.starts_with(family))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> [String; 2] {
        let (outline, _) = read(text);
        [
            outline.units.iter().map(|it| format!("{} ", it.name)).collect(),
            outline.calls.iter().map(|it| format!("{} ", it.name)).collect(),
        ]
    }

    #[test]
    fn labels_are_functions_in_every_syntax() {
        assert_eq!(
            names(include_str!("../samples/seal.s")),
            ["seal_block has_aes ", "has_aes aesenc seal_slowly cpuid "]
        );
        let intel = "tick PROC\n rdtsc\n call rax\n jmp short done\ntick ENDP\ntable:\n dd 1\ndone: ret ; call none";
        assert_eq!(names(intel), ["tick done ", "rdtsc done "]);
    }
}
