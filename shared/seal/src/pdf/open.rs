//! Reads a PDF far enough to say whether, and how, it can be added to.

use std::{collections::HashSet, panic::catch_unwind};

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, xref::XrefEntry};

use crate::find;

/// For one stream of objects or cross-references. Real ones are a hundredth of this.
pub(super) const MAX_INFLATED: usize = 128 * 1024 * 1024;

/// Why a file can have no seal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("it needs a password")]
    Password,
    #[error("its certification forbids changes")]
    Certified,
    #[error("it is not a whole PDF: {0}")]
    Damaged(&'static str),
}

/// What an update may add without voiding the signatures that are there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Room {
    Anything,
    /// It is signed: annotations and signatures, and no page.
    Annotations,
    /// It is certified: signatures alone.
    Signatures,
}

pub struct Pdf<'a> {
    pub(super) bytes: &'a [u8],
    /// Offsets count from the header, which junk may precede.
    pub(super) header: usize,
    /// Without the content of its streams.
    pub(super) document: Document,
    pub(super) catalog: ObjectId,
    pub(super) page_tree: ObjectId,
    pub(super) pages: Vec<ObjectId>,
    pub(super) room: Room,
}

pub(super) fn load(bytes: &[u8], filter: Option<lopdf::FilterFunc>) -> Result<Document, Obstacle> {
    let options = || LoadOptions { filter, max_decompressed_size: Some(MAX_INFLATED), ..LoadOptions::default() };
    match catch_unwind(|| Document::load_mem_with_options(bytes, options())) {
        Ok(Ok(document)) if document.trailer.has(b"Encrypt") => Err(Obstacle::Password),
        Ok(Ok(document)) => Ok(document),
        Ok(Err(
            lopdf::Error::InvalidPassword | lopdf::Error::Decryption(_) | lopdf::Error::UnsupportedSecurityHandler(_),
        )) => Err(Obstacle::Password),
        _ => Err(Obstacle::Damaged("its objects cannot be read")),
    }
}

fn without_content(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    if let Object::Stream(stream) = object
        && !stream.dict.has_type(b"ObjStm")
    {
        stream.content = Vec::new();
    }
    Some((id, object.clone()))
}

impl<'a> Pdf<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Obstacle> {
        let header = find(&bytes[..bytes.len().min(1029)], b"%PDF-").ok_or(Obstacle::Damaged("it has no header"))?;
        follow_revisions(&bytes[header..])?;
        let document = load(bytes, Some(without_content))?;
        // Readers repair such a file in memory, each in its own way, and an update would build on the broken table.
        if document.xref_recovery.is_some() || !objects_are_in_place(&document, &bytes[header..]) {
            return Err(Obstacle::Damaged("its cross-references are wrong"));
        }
        let catalog = document.trailer.get(b"Root").and_then(Object::as_reference);
        let page_tree = document.catalog().and_then(|catalog| catalog.get(b"Pages")).and_then(Object::as_reference);
        let (Ok(catalog), Ok(page_tree)) = (catalog, page_tree) else {
            return Err(Obstacle::Damaged("it has no pages"));
        };
        let (pages, room) = (pages(&document, page_tree)?, room(&document)?);
        if pages.is_empty() && bytes != super::signature::BLANK {
            return Err(Obstacle::Damaged("it has no pages"));
        }
        Ok(Self { bytes, header, document, catalog, page_tree, pages, room })
    }

    /// Whether a page can be added without voiding a signature.
    pub fn takes_pages(&self) -> bool {
        self.room == Room::Anything
    }
}

/// An offset of zero is passed over: macOS writes that for objects that it left out.
fn objects_are_in_place(document: &Document, bytes: &[u8]) -> bool {
    document.reference_table.entries.iter().all(|(id, entry)| match *entry {
        XrefEntry::Normal { offset: offset @ 1.., .. } => {
            bytes.get(offset as usize..).and_then(|it| number_at(&it[..it.len().min(64)])) == Some(*id as usize)
        }
        _ => true,
    })
}

fn number_after(bytes: &[u8], word: &[u8]) -> Option<usize> {
    number_at(&bytes[find(bytes, word)? + word.len()..])
}

fn number_at(bytes: &[u8]) -> Option<usize> {
    let digits = bytes.trim_ascii_start();
    str::from_utf8(&digits[..digits.iter().take_while(|byte| byte.is_ascii_digit()).count()]).ok()?.parse().ok()
}

/// Refuses a file that is cut off, or whose revisions point at each other. lopdf would make the best of either.
fn follow_revisions(bytes: &[u8]) -> Result<(), Obstacle> {
    const CUT_OFF: Obstacle = Obstacle::Damaged("its end is missing");
    let end = &bytes[bytes.len().saturating_sub(2048)..];
    let last = end.windows(9).rposition(|word| word == b"startxref").map(|at| &end[at..]).ok_or(CUT_OFF)?;
    let rest = find(last, b"%%EOF").map(|at| &last[at..]).ok_or(CUT_OFF)?;
    if find(rest, b" obj").is_some() {
        return Err(CUT_OFF);
    }
    let (mut next, mut seen, mut budget) = (number_after(last, b"startxref"), HashSet::new(), 2 * bytes.len());
    while let Some(offset) = next.filter(|offset| *offset > 0) {
        let section = bytes.get(offset..).ok_or(Obstacle::Damaged("its cross-references are wrong"))?;
        let ending: &[u8] = if section.trim_ascii_start().starts_with(b"xref") { b"startxref" } else { b"stream" };
        let length = find(section, ending).unwrap_or(section.len());
        // Sections do not overlap, so reading more than the file is a loop too.
        budget = budget
            .checked_sub(length)
            .filter(|_| seen.insert(offset))
            .ok_or(Obstacle::Damaged("its revisions form a loop"))?;
        next = number_after(&section[..length], b"/Prev");
    }
    Ok(())
}

pub(super) fn entry<'a>(document: &'a Document, dictionary: &'a Dictionary, key: &str) -> Option<&'a Object> {
    dictionary.get_deref(key.as_bytes(), document).ok().filter(|object| **object != Object::Null)
}

pub(super) fn list<'a>(document: &'a Document, dictionary: &'a Dictionary, key: &str) -> &'a [Object] {
    entry(document, dictionary, key).and_then(|list| list.as_array().ok()).map_or(&[], Vec::as_slice)
}

pub(super) fn dictionary_at<'a>(
    document: &'a Document,
    mut dictionary: &'a Dictionary,
    path: &[&str],
) -> Option<&'a Dictionary> {
    for key in path {
        dictionary = entry(document, dictionary, key)?.as_dict().ok()?;
    }
    Some(dictionary)
}

/// Each node of a tree of `Kids` once, in order. The flag says whether one was met twice.
pub(super) fn nodes<'a>(
    document: &'a Document,
    roots: &'a [Object],
) -> (Vec<(Option<ObjectId>, &'a Dictionary)>, bool) {
    let (mut found, mut seen, mut repeated) = (Vec::new(), HashSet::new(), false);
    let mut pending: Vec<_> = roots.iter().rev().collect();
    let mut lists = HashSet::new();
    while let Some(node) = pending.pop() {
        let Ok((id, Object::Dictionary(node))) = document.dereference(node) else { continue };
        let kids = list(document, node, "Kids");
        if id.is_some_and(|id| !seen.insert(id)) || (!kids.is_empty() && !lists.insert(kids.as_ptr())) {
            repeated |= !kids.is_empty();
            continue;
        }
        found.push((id, node));
        pending.extend(kids.iter().rev());
    }
    (found, repeated)
}

fn pages(document: &Document, root: ObjectId) -> Result<Vec<ObjectId>, Obstacle> {
    let root = [Object::Reference(root)];
    match nodes(document, &root) {
        (_, true) => Err(Obstacle::Damaged("its pages form a loop")),
        (nodes, _) => Ok(nodes.into_iter().filter(|(_, node)| !node.has(b"Kids")).filter_map(|(id, _)| id).collect()),
    }
}

pub(super) fn fields(document: &Document) -> Vec<&Dictionary> {
    let form = document.catalog().ok().and_then(|catalog| dictionary_at(document, catalog, &["AcroForm"]));
    nodes(document, form.map_or(&[], |form| list(document, form, "Fields")))
        .0
        .into_iter()
        .map(|(_, field)| field)
        .collect()
}

fn room(document: &Document) -> Result<Room, Obstacle> {
    let permission = |rules: &Dictionary| entry(document, rules, "P").and_then(|level| level.as_i64().ok());
    let certification =
        document.catalog().ok().and_then(|catalog| dictionary_at(document, catalog, &["Perms", "DocMDP"]));
    let (mut signatures, mut levels) = (Vec::from_iter(certification), Vec::from_iter(certification.map(|_| 2)));
    for field in fields(document) {
        if let Some(signature) = dictionary_at(document, field, &["V"]).filter(|value| value.has(b"ByteRange")) {
            signatures.push(signature);
            levels.extend(dictionary_at(document, field, &["Lock"]).and_then(permission));
        }
    }
    for reference in signatures.iter().flat_map(|signature| list(document, signature, "Reference")) {
        let reference = document.dereference(reference).ok().and_then(|(_, reference)| reference.as_dict().ok());
        levels.extend(reference.and_then(|it| dictionary_at(document, it, &["TransformParams"])).and_then(permission));
    }
    match levels.into_iter().min() {
        Some(1) => Err(Obstacle::Certified),
        Some(_) => Ok(Room::Signatures),
        None if signatures.is_empty() => Ok(Room::Anything),
        None => Ok(Room::Annotations),
    }
}
