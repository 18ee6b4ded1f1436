//! How many arguments a function takes, for the languages whose parameters no role describes.

use inquest_plugin::parsing::Arity;

/// How many arguments one parameter takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    One,
    AtMostOne,
    Any,
}

impl Takes {
    pub fn new(is_variadic: bool, has_default: bool) -> Self {
        match (is_variadic, has_default) {
            (true, _) => Takes::Any,
            (false, true) => Takes::AtMostOne,
            (false, false) => Takes::One,
        }
    }
}

/// What these parameters take together.
pub fn arity_of(parameters: impl IntoIterator<Item = Takes>) -> Arity {
    parameters.into_iter().fold(Arity { least: 0, most: Some(0) }, |arity, takes| Arity {
        least: arity.least.saturating_add(u16::from(takes == Takes::One)),
        most: arity.most.filter(|_| takes != Takes::Any).map(|most| most.saturating_add(1)),
    })
}
