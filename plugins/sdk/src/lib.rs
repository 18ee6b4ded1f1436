//! Bindings for the worlds of `plugin.wit`. A plugin implements its world's `Guest` trait and names
//! the type in [`export_parser!`], [`export_masker!`], [`export_term_extractor!`], [`export_detector!`] or
//! [`export_reader!`].

mod records;

#[doc(hidden)]
pub mod parser_world {
    wit_bindgen::generate!({
        path: "../../wit/1.0",
        world: "parser",
        pub_export_macro: true,
        export_macro_name: "export_parser_world",
        additional_derives: [PartialEq],
    });
}

#[doc(hidden)]
pub mod masker_world {
    wit_bindgen::generate!({
        path: "../../wit/1.0",
        world: "masker",
        pub_export_macro: true,
        export_macro_name: "export_masker_world",
        additional_derives: [PartialEq],
        with: { "inquest:plugin/text@1.0.0": crate::text },
    });
}

#[doc(hidden)]
pub mod terms_world {
    wit_bindgen::generate!({
        path: "../../wit/1.0",
        world: "term-extractor",
        pub_export_macro: true,
        export_macro_name: "export_terms_world",
        additional_derives: [PartialEq],
        with: { "inquest:plugin/text@1.0.0": crate::text },
    });
}

#[doc(hidden)]
pub mod detector_world {
    wit_bindgen::generate!({
        path: "../../wit/1.0",
        world: "detector",
        pub_export_macro: true,
        export_macro_name: "export_detector_world",
    });
}

#[doc(hidden)]
pub mod reader_world {
    wit_bindgen::generate!({
        path: "../../wit/1.0",
        world: "reader",
        pub_export_macro: true,
        export_macro_name: "export_reader_world",
    });
}

pub use detector_world::exports::inquest::plugin::detection;
pub use masker_world::exports::inquest::plugin::masking;
pub use parser_world::exports::inquest::plugin::parsing;
pub use parser_world::inquest::plugin::text;
pub use reader_world::exports::inquest::plugin::conversion;
pub use terms_world::exports::inquest::plugin::term_extraction;
pub use terms_world::inquest::plugin::vocabulary;

/// The value of a setting; the last one wins.
pub fn setting<'a>(settings: &'a [text::Setting], name: &str) -> Option<&'a str> {
    let found = settings.iter().rev().find(|setting| setting.name == name);
    found.map(|setting| setting.value.as_str())
}

// Native linkers reject the exports' names, so only WebAssembly builds get them. The rest of a
// plugin still builds and tests natively.

/// Exports a type that implements [`parsing::Guest`].
#[macro_export]
macro_rules! export_parser {
    ($plugin:ident) => {
        #[cfg(target_arch = "wasm32")]
        $crate::parser_world::export_parser_world!($plugin with_types_in $crate::parser_world);
    };
}

/// Exports a type that implements [`masking::Guest`].
#[macro_export]
macro_rules! export_masker {
    ($plugin:ident) => {
        #[cfg(target_arch = "wasm32")]
        $crate::masker_world::export_masker_world!($plugin with_types_in $crate::masker_world);
    };
}

/// Exports a type that implements [`term_extraction::Guest`].
#[macro_export]
macro_rules! export_term_extractor {
    ($plugin:ident) => {
        #[cfg(target_arch = "wasm32")]
        $crate::terms_world::export_terms_world!($plugin with_types_in $crate::terms_world);
    };
}

/// Exports a type that implements [`detection::Guest`].
#[macro_export]
macro_rules! export_detector {
    ($plugin:ident) => {
        #[cfg(target_arch = "wasm32")]
        $crate::detector_world::export_detector_world!($plugin with_types_in $crate::detector_world);
    };
}

/// Exports a type that implements [`conversion::Guest`].
#[macro_export]
macro_rules! export_reader {
    ($plugin:ident) => {
        #[cfg(target_arch = "wasm32")]
        $crate::reader_world::export_reader_world!($plugin with_types_in $crate::reader_world);
    };
}
