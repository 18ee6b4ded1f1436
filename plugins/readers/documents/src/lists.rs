//! Automatic numbering. A document says only which list a paragraph is in, and leaves the counting to its reader.

/// How many levels a list may have: nine in Word, and ten in OpenDocument.
pub const LEVELS: usize = 10;

const NUMERALS: [(u32, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];

/// How a number is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Decimal,
    /// With leading zeros, up to this many digits.
    Padded(usize),
    LowerLetter,
    UpperLetter,
    LowerRoman,
    UpperRoman,
    /// A bullet says nothing, so such a level has no label at all.
    Bullet,
    /// The level's label has only its fixed text.
    Blank,
}

impl Format {
    /// The format that writes 1 as `sample`.
    pub fn like(sample: &str) -> Self {
        match sample {
            "" => Self::Blank,
            "a" => Self::LowerLetter,
            "A" => Self::UpperLetter,
            "i" => Self::LowerRoman,
            "I" => Self::UpperRoman,
            _ if sample.starts_with('0') => Self::Padded(sample.bytes().take_while(u8::is_ascii_digit).take(9).count()),
            _ => Self::Decimal,
        }
    }

    pub fn write(self, number: u32) -> String {
        match self {
            Self::Bullet | Self::Blank => String::new(),
            Self::Padded(width) => format!("{number:0width$}"),
            Self::UpperLetter => Self::LowerLetter.write(number).to_uppercase(),
            Self::UpperRoman => Self::LowerRoman.write(number).to_uppercase(),
            // After "z" come "aa" and "bb".
            Self::LowerLetter if (1..=780).contains(&number) => {
                let letter = char::from(b'a' + ((number - 1) % 26) as u8);
                letter.to_string().repeat(number.div_ceil(26) as usize)
            }
            Self::LowerRoman if (1..4000).contains(&number) => roman(number),
            _ => number.to_string(),
        }
    }
}

fn roman(mut number: u32) -> String {
    let mut text = String::new();
    for (value, numeral) in NUMERALS {
        text += &numeral.repeat((number / value) as usize);
        number %= value;
    }
    text
}

/// How one level of a list is numbered.
#[derive(Clone)]
pub struct Level {
    pub format: Format,
    pub start: u32,
    /// The label, in which `%1` stands for the number of the first level, `%2` for the second's, and so on.
    pub template: String,
    /// It starts again after an item of one of this many outer levels.
    pub restarted_by: usize,
    /// Whether it shows the numbers of all levels in digits, as legal documents do.
    pub is_legal: bool,
}

impl Level {
    pub fn new(format: Format, template: &str) -> Self {
        Self { format, start: 1, template: template.to_owned(), restarted_by: LEVELS, is_legal: false }
    }

    /// The levels of a list that defines none.
    pub fn unnumbered() -> Vec<Self> {
        vec![Self::new(Format::Bullet, ""); LEVELS]
    }
}

/// How far a list has come.
#[derive(Clone, Default)]
pub struct Counter {
    current: [Option<u32>; LEVELS],
    /// What the next item of each level is to be, where the document says so.
    next: [Option<u32>; LEVELS],
}

impl Counter {
    pub fn restart(&mut self, depth: usize, number: u32) {
        if let Some(next) = self.next.get_mut(depth) {
            *next = Some(number);
        }
    }

    /// Counts an item, and gives its label. The outermost depth is 0.
    pub fn advance(&mut self, levels: &[Level], depth: usize) -> String {
        let Some(own) = levels.get(depth).filter(|_| depth < LEVELS) else { return String::new() };
        for (at, level) in levels.iter().enumerate().take(LEVELS) {
            if at == depth {
                let following = self.current[at].map_or(level.start, |number| number.saturating_add(1));
                self.current[at] = Some(self.next[at].take().unwrap_or(following));
            } else if at < depth {
                // An item that has no parent counts as inside the first.
                self.current[at].get_or_insert(level.start);
            } else if depth < level.restarted_by {
                self.current[at] = None;
            }
        }
        if own.format == Format::Bullet {
            return String::new();
        }
        let mut label = own.template.clone();
        for (at, level) in levels.iter().enumerate().take(LEVELS).rev() {
            let format = if own.is_legal { Format::Decimal } else { level.format };
            let number = self.current[at].map(|number| format.write(number));
            label = label.replace(&format!("%{}", at + 1), &number.unwrap_or_default());
        }
        label
    }
}
