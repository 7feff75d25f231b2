//! From text to lines of glyphs: a font for each character, direction, shaping and wrapping.

use std::ops::Range;

use rustybuzz::{Direction, UnicodeBuffer};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};

use super::fonts::{BOLD, Font};

/// Distances are in ems.
pub(super) struct Glyph {
    pub(super) font: usize,
    pub(super) id: u16,
    pub(super) x: f32,
    pub(super) y: f32,
    pub(super) meaning: String,
}

pub(super) struct Line {
    pub(super) text: String,
    pub(super) glyphs: Vec<Glyph>,
    width: f32,
}

fn has(font: &Font<'_>, c: char) -> bool {
    font.face.glyph_index(c).is_some()
}

/// Joiners and variation selectors, which the shaper hides.
fn is_unseen(c: char) -> bool {
    matches!(c, '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}')
}

/// Lines no wider than `width`. A character that no font has is spelt as its number, so that nothing is lost.
pub(super) fn lines(fonts: &[Font<'_>], first: usize, text: &str, width: f32) -> Vec<Line> {
    let drawable = |c: char| is_unseen(c) || fonts.iter().any(|font| has(font, c));
    let text: String =
        text.chars().map(|c| if drawable(c) { c.to_string() } else { format!("[U+{:04X}]", c as u32) }).collect();
    let (bidi, mut lines, mut start) = (ParagraphBidiInfo::new(&text, None), Vec::new(), 0);
    while start < text.len() {
        let line = |end: usize| line(fonts, first, &bidi, start..end);
        let mut end = text.len();
        if line(end).width > width {
            let rest = text[start..].char_indices().skip(1).filter(|(_, c)| c.script() != Script::Inherited);
            let places: Vec<_> = rest.map(|(at, c)| (start + at, c)).collect();
            let fitting = &places[..places.partition_point(|(at, _)| line(*at).width <= width)];
            let place = fitting.iter().rfind(|(_, c)| *c == ' ').or(fitting.last()).or(places.first());
            end = place.map_or(end, |(at, _)| *at);
        }
        lines.push(line(end));
        start = text.len() - text[end..].trim_start().len();
    }
    lines
}

fn line(fonts: &[Font<'_>], first: usize, bidi: &ParagraphBidiInfo<'_>, range: Range<usize>) -> Line {
    let mut line = Line { text: bidi.text[range.clone()].to_owned(), glyphs: Vec::new(), width: 0.0 };
    let (levels, runs) = bidi.visual_runs(range);
    for run in runs {
        let leftwards = levels[run.start].is_rtl();
        let mut pieces = pieces(fonts, first, &bidi.text[run]);
        if leftwards {
            pieces.reverse();
        }
        pieces.iter().for_each(|(font, text)| line.shape(fonts, *font, text, leftwards));
    }
    line
}

/// Stretches of one font each. A mark or joiner stays with its letter.
fn pieces(fonts: &[Font<'_>], first: usize, text: &str) -> Vec<(usize, String)> {
    let mut pieces = Vec::<(usize, String)>::new();
    for c in text.chars() {
        let clings = |font: &usize| is_unseen(c) || (c.script() == Script::Inherited && has(&fonts[*font], c));
        let before = pieces.last().map(|(font, _)| *font).filter(clings);
        let mut candidates = [first].into_iter().chain((0..fonts.len()).filter(|font| *font != BOLD));
        let font = before.or_else(|| candidates.find(|font| has(&fonts[*font], c))).unwrap_or(first);
        match pieces.last_mut() {
            Some((last, text)) if *last == font => text.push(c),
            _ => pieces.push((font, c.into())),
        }
    }
    pieces
}

impl Line {
    fn shape(&mut self, fonts: &[Font<'_>], index: usize, text: &str, leftwards: bool) {
        let (font, mut buffer) = (&fonts[index], UnicodeBuffer::new());
        buffer.push_str(text);
        buffer.set_direction(if leftwards { Direction::RightToLeft } else { Direction::LeftToRight });
        // Without ligatures, a hash that is copied from the page is the hash.
        let plain = ["-liga".parse().expect("a feature's name")];
        let shaped = rustybuzz::shape(&font.face, if index <= BOLD { &plain } else { &[] }, buffer);
        let mut starts: Vec<_> = shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize).collect();
        starts.sort_unstable();
        for (glyph, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let start = glyph.cluster as usize;
            let end = starts.get(starts.partition_point(|other| *other <= start)).copied().unwrap_or(text.len());
            let (x, y) = (self.width + font.ems(place.x_offset), font.ems(place.y_offset));
            self.glyphs.push(Glyph {
                font: index,
                id: glyph.glyph_id as u16,
                x,
                y,
                meaning: text[start..end].to_owned(),
            });
            self.width += font.ems(place.x_advance);
        }
    }
}
