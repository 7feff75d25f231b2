//! The fonts to draw with, and their subsets in a PDF.

use std::{borrow::Cow, collections::BTreeMap, fmt::Write};

use lopdf::{Object, ObjectId, dictionary};
use rustybuzz::{
    Face,
    ttf_parser::{GlyphId, name_id},
};
use subsetter::GlyphRemapper;

use crate::pdf::Update;

/// Noto Sans, which has Latin, Greek and Cyrillic, and TrueType fonts for other scripts.
pub struct Fonts(Vec<Cow<'static, [u8]>>);

pub(super) const REGULAR: usize = 0;
pub(super) const BOLD: usize = 1;

impl Fonts {
    /// A character is drawn with the first of `others` that has it.
    pub fn new(others: impl IntoIterator<Item = Vec<u8>>) -> Self {
        Self(
            [notosans::REGULAR_TTF, notosans::BOLD_TTF]
                .map(Cow::Borrowed)
                .into_iter()
                .chain(others.into_iter().map(Cow::Owned))
                .collect(),
        )
    }

    /// Whether `text` needs no other font.
    pub fn suffice_for(text: &str) -> bool {
        Face::from_slice(notosans::REGULAR_TTF, 0)
            .is_some_and(|face| text.chars().all(|c| face.glyph_index(c).is_some()))
    }

    pub(super) fn open(&self) -> Vec<Font<'_>> {
        self.0.iter().filter_map(|data| Font::new(data)).collect()
    }
}

pub(super) struct Font<'a> {
    data: &'a [u8],
    pub(super) face: Face<'a>,
    glyphs: GlyphRemapper,
    /// The text behind each glyph of the subset, for copying and searching.
    meanings: BTreeMap<u16, String>,
}

impl<'a> Font<'a> {
    fn new(data: &'a [u8]) -> Option<Self> {
        let face = Face::from_slice(data, 0).filter(|face| face.tables().glyf.is_some())?;
        Some(Self { data, face, glyphs: GlyphRemapper::new(), meanings: BTreeMap::new() })
    }

    /// The glyph's number in the subset.
    pub(super) fn take(&mut self, glyph: u16, meaning: &str) -> u16 {
        let number = self.glyphs.remap(glyph);
        if !meaning.is_empty() {
            self.meanings.entry(number).or_insert_with(|| meaning.to_owned());
        }
        number
    }

    pub(super) fn width(&self, glyph: u16) -> f32 {
        self.ems(self.face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0).into())
    }

    pub(super) fn ems(&self, units: i32) -> f32 {
        units as f32 / self.face.units_per_em() as f32
    }

    /// `None` for a font that nothing was drawn with.
    pub(super) fn write(&self, update: &mut Update<'_>) -> Option<ObjectId> {
        self.meanings.first_key_value()?;
        let subset = subsetter::subset(self.data, 0, &self.glyphs).ok()?;
        let own_name = self
            .face
            .names()
            .into_iter()
            .filter(|it| it.name_id == name_id::POST_SCRIPT_NAME)
            .find_map(|it| it.to_string());
        let tag: String = crate::sha256([&subset[..]]).0[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let (name, scaled) = (format!("{tag}+{}", own_name.unwrap_or_default()), |units: i16| {
            Object::from((self.ems(units.into()) * 1000.0) as i64)
        });
        let (file, edges) = (
            update.add_stream(dictionary! { "Length1" => subset.len() as i64 }, subset),
            self.face.global_bounding_box(),
        );
        let descriptor = update.add(dictionary! {
            "Type" => "FontDescriptor", "FontName" => &*name, "Flags" => 4, "ItalicAngle" => 0, "StemV" => 80, "FontFile2" => file,
            "FontBBox" => [edges.x_min, edges.y_min, edges.x_max, edges.y_max].map(scaled).to_vec(),
            "Ascent" => scaled(self.face.ascender()), "Descent" => scaled(self.face.descender()), "CapHeight" => scaled(self.face.ascender()),
        });
        let widths: Vec<Object> =
            self.glyphs.remapped_gids().map(|glyph| ((self.width(glyph) * 1000.0).round() as i64).into()).collect();
        let system = dictionary! { "Registry" => Object::string_literal("Adobe"), "Ordering" => Object::string_literal("Identity"), "Supplement" => 0 };
        let glyphs = update.add(dictionary! {
            "Type" => "Font", "Subtype" => "CIDFontType2", "BaseFont" => &*name, "CIDSystemInfo" => system,
            "FontDescriptor" => descriptor, "CIDToGIDMap" => "Identity", "W" => vec![0.into(), widths.into()],
        });
        let meanings = update.add_stream(dictionary! {}, self.to_unicode().into());
        Some(update.add(dictionary! {
            "Type" => "Font", "Subtype" => "Type0", "BaseFont" => name, "Encoding" => "Identity-H",
            "DescendantFonts" => vec![glyphs.into()], "ToUnicode" => meanings,
        }))
    }

    fn to_unicode(&self) -> String {
        let mut map = "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n\
            /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def\n\
            1 begincodespacerange <0000> <FFFF> endcodespacerange\n"
            .to_owned();
        for (glyph, meaning) in &self.meanings {
            _ = writeln!(map, "1 beginbfchar <{glyph:04X}> <{}> endbfchar", utf16_hex(meaning));
        }
        map + "endcmap CMapName currentdict /CMap defineresource pop end end\n"
    }
}

pub(super) fn utf16_hex(text: &str) -> String {
    text.encode_utf16().map(|unit| format!("{unit:04X}")).collect()
}
