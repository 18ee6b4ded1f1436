//! What the reading of a file yields.

use inquest_plugin::parsing::{Binding, Call, CallKind, Import, Outline};
use inquest_plugin::text::{Span, Token, TokenClass};

/// The use of a name in code that the grammar was not given.
pub struct LooseName {
    pub span: Span,
    /// How many it is given, if it is called.
    pub arguments: Option<usize>,
}

/// What has been found in a file so far.
pub struct Findings {
    pub outline: Outline,
    /// Collected only for `classify`.
    pub tokens: Option<Vec<Token>>,
    /// Whether each is local is known only once the declarations before it have been read.
    pub names: Vec<LooseName>,
}

impl Findings {
    pub(crate) fn without_tokens() -> Self {
        Findings { outline: Outline::empty(), tokens: None, names: Vec::new() }
    }

    pub(crate) fn with_tokens() -> Self {
        Findings { tokens: Some(Vec::new()), ..Self::without_tokens() }
    }

    /// Records a token, if tokens are being collected.
    pub fn token(&mut self, span: Span, class: TokenClass) {
        if let Some(tokens) = self.tokens.as_mut().filter(|_| span.start < span.end) {
            tokens.push(Token { span, class });
        }
    }

    /// Records a comment and its token.
    pub fn comment(&mut self, span: Span) {
        self.outline.comments.push(span);
        self.token(span, TokenClass::Comment);
    }

    /// Records a call, and returns it for the caller to add what else it knows.
    pub fn call(&mut self, name: &str, at: u32, kind: CallKind) -> &mut Call {
        self.outline.calls.push_mut(Call {
            name: name.into(),
            at,
            kind,
            qualifier: String::new(),
            receiver_type: String::new(),
            receiver_call: None,
            arguments: None,
        })
    }

    /// Records an import, and returns it for the caller to add its names.
    pub fn import(&mut self, module: &str, at: u32) -> &mut Import {
        let import = Import { module: module.into(), at, alias: String::new(), bindings: Vec::new(), own: false };
        self.outline.imports.push_mut(import)
    }

    /// The same for a module that is surely part of this code base.
    pub fn own_import(&mut self, module: &str, at: u32) -> &mut Import {
        let import = self.import(module, at);
        import.own = true;
        import
    }
}

/// An imported name, and what the importing file calls it.
pub fn binding(name: &str, local: &str) -> Binding {
    Binding { name: name.into(), local: local.into() }
}
