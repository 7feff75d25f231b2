//! The update that holds a seal.

use std::ops::Range;

use alloy_primitives::hex;
use lopdf::{Object, ObjectId, dictionary, text_string};
use rubrica_evidence::{Timestamp, canonical::Digest};

use super::{
    Attachment, Obstacle, Pdf, Update,
    open::{self, Room},
};
use crate::{certificate::Pages, pki::Validation};

/// A PDF without pages, on which a certificate that stands alone is built.
pub(super) const BLANK: &[u8] = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n\
    1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n\
    2 0 obj\n<</Type/Pages/Kids[]/Count 0>>\nendobj\n\
    xref\n0 3\n0000000000 65535 f \n0000000015 00000 n \n0000000060 00000 n \n\
    trailer\n<</Root 1 0 R/Size 3>>\nstartxref\n106\n%%EOF\n";
const RANGE_WIDTH: usize = 36;
const PRINTED_AND_LOCKED: i64 = 132;
const SIGNED_AND_APPEND_ONLY: i64 = 3;

/// What goes into the update.
pub struct Contents<'a> {
    /// Whose seal it is.
    pub name: &'a str,
    pub at: Timestamp,
    /// Only for a file that [takes pages](Pdf::takes_pages).
    pub pages: Option<&'a Pages<'a>>,
    pub attachments: &'a [Attachment<'a>],
    /// It goes in before the seal, which so covers the whole file.
    pub validation: &'a Validation,
}

/// An update that lacks only its CMS.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub struct Prepared {
    update: Vec<u8>,
    hex_digits: Range<usize>,
    /// Of the file and the update, but for the place of the CMS.
    pub digest: Digest,
}

impl Prepared {
    /// The room for a CMS.
    pub const CMS_BYTES: usize = 48 * 1024;

    /// The bytes that, put after the file's, seal it. `None` for a CMS that does not fit.
    pub fn with_cms(mut self, cms: &[u8]) -> Option<Vec<u8>> {
        self.update.get_mut(self.hex_digits)?.get_mut(..2 * cms.len())?.copy_from_slice(hex::encode(cms).as_bytes());
        Some(self.update)
    }
}

impl Pdf<'_> {
    pub const BLANK: &'static [u8] = BLANK;

    pub fn prepare(&self, contents: &Contents<'_>) -> Result<Prepared, Obstacle> {
        let mut update = Update::of(self)?;
        let added = contents.pages.filter(|_| self.takes_pages()).map(|pages| pages.write(&mut update, self.page_tree));
        let added = added.unwrap_or_default();
        if !added.is_empty() {
            update.append(self.page_tree, &["Kids"], added.iter().copied())?;
            let count = update.edit(self.page_tree, &["Count"])?;
            *count = (count.as_i64().unwrap_or(self.pages.len() as i64).saturating_add(added.len() as i64)).into();
        }
        let files = update.attach(contents.attachments)?;
        let page = *added.first().or(self.pages.first()).ok_or(Obstacle::Damaged("it has no pages"))?;
        let signature = update.add_signature(contents, page, &files)?;
        update.add_validation(contents.validation)?;

        let ending = format!("/ByteRange [{:RANGE_WIDTH$}]/Contents <{}>", "", "00".repeat(Prepared::CMS_BYTES));
        let (mut update, place) = update.finish(signature, ending.as_bytes())?;
        let (gap, base) = (place + ending.len() - 2 * Prepared::CMS_BYTES - 2..place + ending.len(), self.bytes.len());
        let range = format!("0 {} {} {}", base + gap.start, base + gap.end, update.len() - gap.end);
        update[place + "/ByteRange [".len()..][..range.len()].copy_from_slice(range.as_bytes());
        let digest = crate::sha256([self.bytes, &update[..gap.start], &update[gap.end..]]);
        Ok(Prepared { update, hex_digits: gap.start + 1..gap.end - 1, digest })
    }
}

impl Update<'_> {
    /// An invisible signature in a field of its own. A field that the file left for someone stays theirs.
    fn add_signature(
        &mut self,
        contents: &Contents<'_>,
        page: ObjectId,
        files: &[ObjectId],
    ) -> Result<ObjectId, Obstacle> {
        let signature = self.add(dictionary! {
            "Type" => "Sig", "Filter" => "Adobe.PPKLite", "SubFilter" => "ETSI.CAdES.detached",
            "M" => Object::string_literal(contents.at.format("D:%Y%m%d%H%M%SZ")), "Name" => text_string(contents.name),
        });
        let (name, nowhere) =
            (format!("Seal {} {:08x}", open::fields(&self.pdf.document).len() + 1, rand::random::<u32>()), || {
                vec![Object::from(0); 4]
            });
        let mut field = dictionary! {
            "Type" => "Annot", "Subtype" => "Widget", "FT" => "Sig", "T" => Object::string_literal(name), "V" => signature,
            "Rect" => nowhere(), "F" => PRINTED_AND_LOCKED, "P" => page,
        };
        if self.pdf.room == Room::Signatures && !files.is_empty() {
            let files: Vec<_> = files.iter().copied().map(Object::Reference).collect();
            let appearance =
                dictionary! { "Type" => "XObject", "Subtype" => "Form", "BBox" => nowhere(), "AF" => files };
            field.set("AP", dictionary! { "N" => self.add_stream(appearance, Vec::new()) });
        }
        let (field, catalog) = (self.add(field), self.pdf.catalog);
        self.append(page, &["Annots"], [field])?;
        self.append(catalog, &["AcroForm", "Fields"], [field])?;
        *self.edit(catalog, &["AcroForm", "SigFlags"])? = SIGNED_AND_APPEND_ONLY.into();
        Ok(signature)
    }

    fn add_validation(&mut self, validation: &Validation) -> Result<(), Obstacle> {
        for (key, der) in [("Certs", &validation.ca), ("CRLs", &validation.crl)] {
            let stream = self.add_stream(dictionary! {}, der.clone());
            self.append(self.pdf.catalog, &["DSS", key], [stream])?;
        }
        Ok(())
    }
}
