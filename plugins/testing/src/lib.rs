//! What the parsers' tests share. Each test gives a parser a few lines, and states the part of its answer that the
//! test is about.

mod render;

use inquest_plugin::parsing::{Guest, Outline, Source};
use inquest_plugin::text::Token;

/// Directives, literals and foreign letters, none of which a parser may trip over, whatever its language.
pub const AWKWARD_TEXT: &str = "#if A\n#define M(x) 'é' \\\n f(x)\n\
    class B : C<D> { int g(int a) { return h(\"\\\"\", R\"(é)\"); } };\n#else\n/* é */ }";

/// A parser under test, and the language that it is asked to read.
pub struct Harness {
    language: &'static str,
    parse: fn(Source) -> Result<Outline, String>,
    classify: fn(Source) -> Result<Vec<Token>, String>,
}

impl Harness {
    /// `language` is a name in the parser's `plugin.toml`.
    pub const fn new<P: Guest>(language: &'static str) -> Self {
        Harness { language, parse: P::parse, classify: P::classify }
    }

    /// `expected` has every line of the rendering that starts with a word that one of its own lines starts with; a
    /// line `no word` asks that there be none. Problems are always compared.
    #[track_caller]
    pub fn check(&self, path: &str, text: &str, expected: &str) {
        let expected: Vec<_> = expected.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let topic = |line: &str| line.trim_start_matches("no ").split(' ').next().map(String::from);
        let topics: Vec<_> = expected.iter().map(|line| topic(line)).chain([topic("problem")]).collect();
        let mut actual = self.lines(path, text);
        actual.retain(|line| topics.contains(&topic(line)));
        let expected: Vec<_> = expected.into_iter().filter(|line| !line.starts_with("no ")).collect();
        assert!(actual == expected, "the parser gave:\n{}\n", actual.join("\n"));
    }

    /// Cuts a text that names no package off at each character, and checks that the answer is sound.
    #[track_caller]
    pub fn check_every_beginning(&self, path: &str, text: &str) {
        for (end, _) in text.char_indices() {
            assert_eq!(self.lines(path, &text[..end])[0], "package ");
        }
    }

    /// The answer as lines. Asserts that spans lie in the text, that units nest and that tokens do not overlap.
    pub fn lines(&self, path: &str, text: &str) -> Vec<String> {
        let tokens = (self.classify)(self.source(path, text)).unwrap();
        render::lines(text, &self.outline(path, text), &tokens)
    }

    /// The outline as the parser gives it.
    pub fn outline(&self, path: &str, text: &str) -> Outline {
        (self.parse)(self.source(path, text)).unwrap()
    }

    fn source(&self, path: &str, text: &str) -> Source {
        Source { path: path.into(), language: self.language.into(), text: text.into(), settings: Vec::new() }
    }
}
