//! A4 pages that are filled from the top.

use std::fmt::Write;

use lopdf::{Dictionary, Object, ObjectId, dictionary};
use qrcode::{Color, QrCode};

use super::{
    Fonts,
    fonts::{Font, utf16_hex},
    text::{self, Line},
};
use crate::pdf::Update;

const PAGE: (i64, i64) = (595, 842);
pub(super) const LEFT: f32 = 56.0;
pub(super) const WIDTH: f32 = PAGE.0 as f32 - 2.0 * LEFT;
const TOP: f32 = PAGE.1 as f32 - 56.0;
const BOTTOM: f32 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) font: usize,
    pub(super) size: f32,
    /// Red, green and blue.
    pub(super) colour: &'static str,
}

/// Wrapped text, ready to be placed.
pub(super) struct Block(Vec<Line>, Style);

impl Block {
    pub(super) fn height(&self) -> f32 {
        self.0.len() as f32 * self.1.size * 1.45
    }
}

pub struct Pages<'a> {
    fonts: Vec<Font<'a>>,
    contents: Vec<String>,
    /// The top of what is free on the last page.
    pub(super) y: f32,
}

impl<'a> Pages<'a> {
    pub(super) fn new(fonts: &'a Fonts) -> Self {
        Self { fonts: fonts.open(), contents: vec![String::new()], y: TOP }
    }

    pub(super) fn block(&self, text: &str, style: Style, width: f32) -> Block {
        Block(text::lines(&self.fonts, style.font, text, width / style.size), style)
    }

    /// Turns the page unless `height` fits on it.
    pub(super) fn make_room(&mut self, height: f32) {
        if self.y - height < BOTTOM {
            self.contents.push(String::new());
            self.y = TOP;
        }
    }

    /// Draws a block with its top at `y` on the last page.
    pub(super) fn draw(&mut self, block: &Block, x: f32, y: f32) {
        self.draw_on(self.contents.len() - 1, block, x, y);
    }

    fn draw_on(&mut self, page: usize, Block(lines, Style { size, colour, .. }): &Block, x: f32, y: f32) {
        let out = &mut self.contents[page];
        for (line, number) in lines.iter().zip(0u16..) {
            let (baseline, mut font) = (y - size * (1.05 + 1.45 * f32::from(number)), usize::MAX);
            // Shaping reorders and joins glyphs, so the line's text is given too.
            _ = write!(out, "/Span <</ActualText <FEFF{}>>> BDC BT {colour} rg", utf16_hex(&line.text));
            for glyph in &line.glyphs {
                if std::mem::replace(&mut font, glyph.font) != glyph.font {
                    _ = write!(out, " /F{font} {size} Tf");
                }
                let id = self.fonts[font].take(glyph.id, &glyph.meaning);
                _ = write!(out, " 1 0 0 1 {:.2} {:.2} Tm <{id:04X}> Tj", x + glyph.x * size, baseline + glyph.y * size);
            }
            out.push_str(" ET EMC\n");
        }
    }

    fn paint(&mut self, operators: &str) {
        self.contents.last_mut().into_iter().for_each(|out| out.push_str(operators));
    }

    pub(super) fn rule(&mut self, colour: &str, thickness: f32) {
        self.paint(&format!("{colour} rg {LEFT} {:.2} {WIDTH} {thickness} re f\n", self.y));
    }

    /// A QR code with its top left corner there.
    pub(super) fn code(&mut self, text: &str, x: f32, y: f32, side: f32) {
        let Ok(code) = QrCode::new(text) else { return };
        let (count, step) = (code.width(), side / code.width() as f32);
        let dark = code.to_colors().into_iter().enumerate().filter(|(_, colour)| *colour == Color::Dark);
        let squares: String = dark.map(|(at, _)| format!("{} {} 1 1 re ", at % count, at / count)).collect();
        self.paint(&format!("q 0 g {step:.4} 0 0 -{step:.4} {x:.2} {y:.2} cm {squares}f Q\n"));
    }

    pub(super) fn number(&mut self, footer: &str, style: Style) {
        for page in 0..self.contents.len() {
            let block = self.block(&format!("{footer} · {}/{}", page + 1, self.contents.len()), style, WIDTH);
            self.draw_on(page, &block, LEFT, BOTTOM - 18.0);
        }
    }

    /// Each sets all that a page could inherit from `parent`.
    pub(crate) fn write(&self, update: &mut Update<'_>, parent: ObjectId) -> Vec<ObjectId> {
        let named = |(index, font): (usize, &Font<'_>)| Some((format!("F{index}"), Object::from(font.write(update)?)));
        let fonts: Dictionary = self.fonts.iter().enumerate().filter_map(named).collect();
        let (resources, edges) =
            (update.add(dictionary! { "Font" => fonts }), || [0, 0, PAGE.0, PAGE.1].map(Object::from).to_vec());
        let page = |content: &String| {
            let content = update.add_stream(dictionary! {}, content.clone().into());
            update.add(dictionary! {
                "Type" => "Page", "Parent" => parent, "MediaBox" => edges(), "CropBox" => edges(), "Rotate" => 0,
                "Resources" => resources, "Contents" => content,
            })
        };
        self.contents.iter().map(page).collect()
    }
}
