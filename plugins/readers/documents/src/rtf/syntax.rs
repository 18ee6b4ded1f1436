//! RTF as a tree of groups, control words and text.

/// The tree is walked by recursion, which a deeper one could take past the end of the stack.
const DEEPEST: usize = 200;

/// One piece of an RTF file.
pub enum Item<'a> {
    Group(Group<'a>),
    /// `\par` or `\f2`; or a symbol, such as `\~`.
    Control(&'a str, Option<i32>),
    /// Bytes in the code page of the font.
    Text(&'a [u8]),
    /// The same, written as `\'e9`.
    Byte(u8),
}

/// What stands between a pair of braces.
#[derive(Default)]
pub struct Group<'a>(pub Vec<Item<'a>>);

impl<'a> Group<'a> {
    /// Its first control word, which says what it holds.
    pub fn name(&self) -> &'a str {
        match self.0[..] {
            [Item::Control("*", _), Item::Control(name, _), ..] | [Item::Control(name, _), ..] => name,
            _ => "",
        }
    }

    /// Whether a reader that does not know its name is to pass over it.
    pub fn is_optional(&self) -> bool {
        matches!(self.0.first(), Some(Item::Control("*", _)))
    }

    pub fn groups(&self, name: &str) -> impl Iterator<Item = &Group<'a>> {
        self.0.iter().filter_map(move |item| match item {
            Item::Group(group) if group.name() == name => Some(group),
            _ => None,
        })
    }

    /// Its text, as far as that is ASCII.
    pub fn raw_text(&self) -> String {
        let piece = |item: &Item| match item {
            Item::Group(inner) if !inner.is_optional() => inner.raw_text(),
            Item::Text(bytes) => String::from_utf8_lossy(bytes).into_owned(),
            Item::Byte(byte) => char::from(*byte).to_string(),
            _ => String::new(),
        };
        self.0.iter().map(piece).collect()
    }

    /// The number after one of its own control words.
    pub fn number(&self, control: &str) -> Option<i32> {
        self.0.iter().find_map(|item| match item {
            Item::Control(name, number) if *name == control => *number,
            _ => None,
        })
    }
}

/// The whole file as one group.
pub fn parse(mut rest: &[u8]) -> Result<Group<'_>, String> {
    let damaged = |cause: &str| format!("it is a damaged RTF file ({cause}); save it again");
    let mut open: Vec<Group> = Vec::new();
    let mut current = Group::default();
    // The first brace is that of `current`.
    rest = rest.get(1..).unwrap_or_default();
    while let Some((&first, after)) = rest.split_first() {
        let start = std::mem::replace(&mut rest, after);
        match first {
            b'{' if open.len() == DEEPEST => return Err(damaged("it is nested too deeply")),
            b'{' => open.push(std::mem::take(&mut current)),
            b'}' => match open.pop() {
                Some(outer) => {
                    let inner = std::mem::replace(&mut current, outer);
                    current.0.push(Item::Group(inner));
                }
                // Some programs write a brace too many, and what follows it is text all the same.
                None if rest.contains(&b'}') => {}
                None => {
                    current.0.push(Item::Text(rest.trim_ascii()));
                    return Ok(current);
                }
            },
            b'\\' => current.0.extend(control(&mut rest)),
            b'\r' | b'\n' => {}
            _ => {
                rest = start;
                current.0.push(Item::Text(take_while(&mut rest, |byte| !b"{}\\\r\n".contains(byte))));
            }
        }
    }
    Err(damaged("it is cut short"))
}

/// Reads what follows a backslash.
fn control<'a>(rest: &mut &'a [u8]) -> Option<Item<'a>> {
    let name = str::from_utf8(take_while(rest, u8::is_ascii_alphabetic)).ok()?;
    if name.is_empty() {
        return match rest.split_off(..1)? {
            b"'" => u8::from_str_radix(str::from_utf8(rest.split_off(..2)?).ok()?, 16).ok().map(Item::Byte),
            &[byte @ (b'\\' | b'{' | b'}')] => Some(Item::Byte(byte)),
            // TextEdit ends its paragraphs so.
            b"\n" | b"\r" => Some(Item::Control("par", None)),
            symbol => Some(Item::Control(str::from_utf8(symbol).ok()?, None)),
        };
    }
    let sign = if matches!(rest, [b'-', b'0'..=b'9', ..]) { -1 } else { 1 };
    if sign < 0 {
        rest.split_off_first();
    }
    let digits = str::from_utf8(take_while(rest, u8::is_ascii_digit)).ok()?;
    let number = digits.parse::<i32>().ok().map(|number| sign * number);
    *rest = rest.strip_prefix(b" ").unwrap_or(rest);
    if name == "bin" {
        // So many raw bytes follow, and may look like braces.
        *rest = rest.get(usize::try_from(number?).ok()?..).unwrap_or_default();
    }
    Some(Item::Control(name, number))
}

fn take_while<'a>(rest: &mut &'a [u8], fits: impl Fn(&u8) -> bool) -> &'a [u8] {
    let (taken, after) = rest.split_at(rest.iter().take_while(|byte| fits(byte)).count());
    *rest = after;
    taken
}
