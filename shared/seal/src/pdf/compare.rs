//! Whether updates have added to a file anything but invisible signatures.

use std::collections::{BTreeSet, HashSet};

use lopdf::{Dictionary, Document, Object};

use super::{
    Pdf,
    open::{dictionary_at, entry, list, load},
};

/// A seal says that its bytes are whole, and not that they still show what the original did.
pub fn differs_only_by_seals(original: &[u8], sealed: &[u8]) -> bool {
    let read = |bytes| Pdf::open(bytes).and_then(|_| load(bytes, None)).ok();
    let Some((old, new)) = read(original).zip(read(sealed)).filter(|_| sealed.starts_with(original)) else {
        return false;
    };
    let Some(roots) = old.trailer.get(b"Root").ok().zip(new.trailer.get(b"Root").ok()) else { return false };
    let mut walk = Walk { old: &old, new: &new, pending: vec![roots], seen: HashSet::new() };
    while let Some(pair) = walk.pending.pop() {
        if !walk.objects(pair) {
            return false;
        }
    }
    true
}

/// Goes through both files' objects side by side, from the catalog.
struct Walk<'a> {
    old: &'a Document,
    new: &'a Document,
    pending: Vec<(&'a Object, &'a Object)>,
    seen: HashSet<(*const Object, *const Object)>,
}

impl<'a> Walk<'a> {
    fn objects(&mut self, (old, new): (&'a Object, &'a Object)) -> bool {
        let resolved = |document: &'a Document, object| document.dereference(object).map_or(&Object::Null, |it| it.1);
        match (resolved(self.old, old), resolved(self.new, new)) {
            (old, new) if !self.seen.insert((old, new)) => true,
            (Object::Array(old), Object::Array(new)) => self.lists(old, new),
            (Object::Dictionary(old), Object::Dictionary(new)) => self.dictionaries(Some(old), Some(new)),
            (Object::Stream(old), Object::Stream(new)) => {
                old.content == new.content && self.dictionaries(Some(&old.dict), Some(&new.dict))
            }
            (Object::String(old, _), Object::String(new, _)) => old == new,
            (old, new) => old == new || old.as_float().is_ok_and(|old| new.as_float().ok() == Some(old)),
        }
    }

    fn lists(&mut self, old: &'a [Object], new: &'a [Object]) -> bool {
        self.pending.extend(old.iter().zip(new));
        old.len() == new.len()
    }

    fn dictionaries(&mut self, old: Option<&'a Dictionary>, new: Option<&'a Dictionary>) -> bool {
        let (before, after) = (self.old, self.new);
        let keys: BTreeSet<_> =
            old.into_iter().chain(new).flat_map(Dictionary::iter).map(|(key, _)| &key[..]).collect();
        let is_catalog = old.zip(before.catalog().ok()).is_some_and(|(old, catalog)| std::ptr::eq(old, catalog));
        keys.into_iter().all(|key| match str::from_utf8(key) {
            Ok("DSS" | "SigFlags") => true,
            Ok(key @ "AcroForm") if is_catalog => self.dictionaries(
                old.and_then(|it| dictionary_at(before, it, &[key])),
                new.and_then(|it| dictionary_at(after, it, &[key])),
            ),
            Ok(key @ ("Annots" | "Fields")) => {
                let old = old.map_or(&[][..], |it| list(before, it, key));
                let new = new.map_or(&[][..], |it| list(after, it, key));
                let (kept, added) = new.split_at(old.len().min(new.len()));
                self.lists(old, kept) && added.iter().all(|field| is_invisible_signature(after, field))
            }
            _ => {
                let value = |of: Option<&'a Dictionary>| of.and_then(|it| it.get(key).ok()).unwrap_or(&Object::Null);
                self.pending.push((value(old), value(new)));
                true
            }
        })
    }
}

fn is_invisible_signature(document: &Document, field: &Object) -> bool {
    const KEYS: [&[u8]; 8] = [b"Type", b"Subtype", b"FT", b"T", b"V", b"Rect", b"F", b"P"];
    let Ok((_, Object::Dictionary(field))) = document.dereference(field) else { return false };
    let is = |key, name: &[u8]| entry(document, field, key).and_then(|it| it.as_name().ok()) == Some(name);
    let corners = list(document, field, "Rect");
    is("FT", b"Sig")
        && is("Subtype", b"Widget")
        && corners.len() == 4
        && corners.iter().all(|it| it.as_float().ok() == Some(0.0))
        && field.iter().all(|(key, _)| KEYS.contains(&&key[..]))
}
