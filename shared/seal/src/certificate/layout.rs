//! Where each part of the certificate goes. Its words are the caller's.

use super::{
    Fonts, Pages,
    fonts::{BOLD, REGULAR},
    pages::{LEFT, Style, WIDTH},
};

const INK: &str = "0.11 0.11 0.10";
const GREY: &str = "0.36 0.35 0.33";
const RED: &str = "0.55 0.11 0.09";
const HAIRLINE: &str = "0.85 0.84 0.82";
const HEADING: Style = Style { font: BOLD, size: 19.0, colour: INK };
const TITLE: Style = Style { font: REGULAR, size: 12.5, colour: INK };
const SECTION: Style = Style { font: BOLD, size: 11.0, colour: RED };
/// Not bold, which the fonts of other scripts are not.
const NAME: Style = Style { size: 12.0, ..TITLE };
const VALUE: Style = Style { font: REGULAR, size: 8.5, colour: INK };
const LABEL: Style = Style { colour: GREY, ..VALUE };
const SMALL: Style = Style { size: 7.5, ..LABEL };
const LABEL_WIDTH: f32 = 108.0;
const CODE_SIDE: f32 = 78.0;

/// A label and its value.
pub type Fact = (&'static str, String);

#[derive(Debug, Clone)]
pub struct Entry {
    pub name: String,
    pub facts: Vec<Fact>,
}

#[derive(Debug, Clone, Default)]
pub struct Certificate {
    pub heading: &'static str,
    pub title: String,
    pub facts: Vec<Fact>,
    pub entries_heading: &'static str,
    pub entries: Vec<Entry>,
    pub notes: Vec<String>,
    /// What the QR code opens.
    pub verify_url: String,
    pub footer: String,
}

impl Certificate {
    /// Every character that will be drawn.
    pub fn text(&self) -> String {
        let values =
            self.facts.iter().chain(self.entries.iter().flat_map(|entry| &entry.facts)).map(|(_, value)| value);
        values
            .chain(self.entries.iter().map(|entry| &entry.name))
            .chain(&self.notes)
            .chain([&self.title, &self.footer])
            .map(String::as_str)
            .collect()
    }

    pub fn draw<'a>(&self, fonts: &'a Fonts) -> Pages<'a> {
        let mut pages = Pages::new(fonts);
        let top = pages.y;
        pages.code(&self.verify_url, LEFT + WIDTH - CODE_SIDE, top, CODE_SIDE);
        pages.paragraph(self.heading, HEADING, WIDTH - CODE_SIDE - 20.0);
        pages.paragraph(&self.title, TITLE, WIDTH - CODE_SIDE - 20.0);
        pages.y = pages.y.min(top - CODE_SIDE) - 14.0;
        pages.rule(RED, 1.5);
        pages.y -= 12.0;
        pages.facts(&self.facts);
        if !self.entries.is_empty() {
            pages.y -= 14.0;
            pages.paragraph(self.entries_heading, SECTION, WIDTH);
        }
        for entry in &self.entries {
            pages.make_room(40.0 + 15.0 * entry.facts.len() as f32);
            pages.y -= 5.0;
            pages.rule(HAIRLINE, 0.5);
            pages.y -= 6.0;
            pages.paragraph(&entry.name, NAME, WIDTH);
            pages.facts(&entry.facts);
        }
        pages.y -= 14.0;
        self.notes.iter().for_each(|note| pages.paragraph(note, SMALL, WIDTH));
        pages.number(&self.footer, SMALL);
        pages
    }
}

impl Pages<'_> {
    fn paragraph(&mut self, text: &str, style: Style, width: f32) {
        let block = self.block(text, style, width);
        self.make_room(block.height());
        self.draw(&block, LEFT, self.y);
        self.y -= block.height() + 3.0;
    }

    fn facts(&mut self, facts: &[Fact]) {
        for (label, value) in facts {
            let (label, value) =
                (self.block(label, LABEL, LABEL_WIDTH - 6.0), self.block(value, VALUE, WIDTH - LABEL_WIDTH));
            let height = label.height().max(value.height());
            self.make_room(height);
            self.draw(&label, LEFT, self.y);
            self.draw(&value, LEFT + LABEL_WIDTH, self.y);
            self.y -= height + 1.5;
        }
    }
}
