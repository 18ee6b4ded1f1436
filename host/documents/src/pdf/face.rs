//! The kinds of type that a document is set in.

use pdf_base14_metrics::Base14Font;

/// A kind of type. Each is one of the standard fonts, which every PDF reader has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Face {
    Serif,
    SerifBold,
    SerifItalic,
    Fixed,
    FixedBold,
}

impl Face {
    pub fn is_fixed(self) -> bool {
        matches!(self, Self::Fixed | Self::FixedBold)
    }

    pub(super) fn standard_font(self) -> Base14Font {
        match self {
            Self::Serif => Base14Font::TimesRoman,
            Self::SerifBold => Base14Font::TimesBold,
            Self::SerifItalic => Base14Font::TimesItalic,
            Self::Fixed => Base14Font::Courier,
            Self::FixedBold => Base14Font::CourierBold,
        }
    }
}
