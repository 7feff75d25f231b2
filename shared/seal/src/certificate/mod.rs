//! The certificate of completion, as PDF pages.

mod fonts;
mod layout;
mod pages;
mod text;

pub use fonts::Fonts;
pub use layout::{Certificate, Entry, Fact};
pub use pages::Pages;
