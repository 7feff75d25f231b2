//! Files inside a PDF.

use std::collections::BTreeMap;

use lopdf::{Object, ObjectId, dictionary};
use rubrica_evidence::canonical::Digest;

use super::{
    Obstacle, Update,
    open::{self, MAX_INFLATED, Room},
};

const HIDDEN: i64 = 2;

#[derive(Debug, Clone, Copy)]
pub struct Attachment<'a> {
    pub name: &'static str,
    pub content_type: &'static str,
    pub bytes: &'a [u8],
}

impl Update<'_> {
    /// Attaches the files in the plainest way that earlier signatures allow, and gives their specifications. Under a
    /// certification that is none: they are then reached only from the new signature.
    pub(super) fn attach(&mut self, files: &[Attachment<'_>]) -> Result<Vec<ObjectId>, Obstacle> {
        let specifications: Vec<_> = files.iter().map(|file| self.specification(file)).collect();
        match self.pdf.room {
            _ if files.is_empty() => {}
            Room::Anything => self.name(files.iter().map(|file| file.name).zip(specifications.iter().copied()))?,
            Room::Annotations => {
                let (page, nowhere) = (self.pdf.pages[0], || vec![Object::from(0); 4]);
                let annotation = |file: &ObjectId| {
                    dictionary! { "Type" => "Annot", "Subtype" => "FileAttachment", "FS" => *file, "Rect" => nowhere(), "F" => HIDDEN, "P" => page }
                };
                let annotations: Vec<_> = specifications.iter().map(|file| self.add(annotation(file))).collect();
                self.append(page, &["Annots"], annotations)?;
            }
            Room::Signatures => {}
        }
        Ok(specifications)
    }

    fn specification(&mut self, file: &Attachment<'_>) -> ObjectId {
        let about = dictionary! { "Type" => "EmbeddedFile", "Subtype" => file.content_type, "Params" => dictionary! { "Size" => file.bytes.len() as i64 } };
        let (stream, name) = (self.add_stream(about, file.bytes.to_vec()), || Object::string_literal(file.name));
        self.add(dictionary! {
            "Type" => "Filespec", "F" => name(), "UF" => name(), "AFRelationship" => "Supplement",
            "EF" => dictionary! { "F" => stream, "UF" => stream },
        })
    }

    /// Writes the tree of attachments again as one sorted node, with ours added.
    fn name(&mut self, files: impl Iterator<Item = (&'static str, ObjectId)>) -> Result<(), Obstacle> {
        let document = &self.pdf.document;
        let names = document.catalog().ok().and_then(|catalog| open::dictionary_at(document, catalog, &["Names"]));
        let root = names.and_then(|names| names.get(b"EmbeddedFiles").ok()).map_or(&[][..], std::slice::from_ref);
        let mut all = BTreeMap::new();
        let mut insert = |mut name: Vec<u8>, file: Object| {
            if all.contains_key(&name) {
                name.extend(format!(" {:04}", all.len()).bytes());
            }
            all.insert(name, file);
        };
        for (_, node) in open::nodes(document, root).0 {
            for [name, file] in open::list(document, node, "Names").as_chunks().0 {
                let name = document.dereference(name).and_then(|(_, name)| name.as_str());
                insert(name.unwrap_or_default().to_vec(), file.clone());
            }
        }
        files.for_each(|(name, file)| insert(name.into(), file.into()));
        let pairs: Vec<_> = all.into_iter().flat_map(|(name, file)| [Object::string_literal(name), file]).collect();
        *self.edit(self.pdf.catalog, &["Names", "EmbeddedFiles"])? = dictionary! { "Names" => pairs }.into();
        Ok(())
    }
}

/// The newest attached JSON file, if it has this hash.
pub fn attached(bytes: &[u8], hash: Digest) -> Option<Vec<u8>> {
    let document = open::load(bytes, None).ok()?;
    let mut streams = document.objects.values().rev().filter_map(|object| object.as_stream().ok());
    let is_json = |stream: &&lopdf::Stream| {
        stream.dict.get(b"Subtype").and_then(Object::as_name).is_ok_and(|it| it == b"application/json")
    };
    streams
        .find(is_json)?
        .get_plain_content_with_limit(MAX_INFLATED)
        .ok()
        .filter(|content| crate::sha256([&content[..]]) == hash)
}
