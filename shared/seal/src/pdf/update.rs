//! The objects of one incremental update, and their bytes.

use std::collections::BTreeMap;

use lopdf::{
    Dictionary, Object, ObjectId, Stream, StringFormat, Writer, dictionary, encryption::encrypt_object, xref::XrefType,
};

use super::{Obstacle, Pdf};

const MISSHAPEN: Obstacle = Obstacle::Damaged("its catalog or a page has a value of the wrong type");

pub(crate) struct Update<'a> {
    pub(super) pdf: &'a Pdf<'a>,
    objects: BTreeMap<ObjectId, Object>,
    next_number: u32,
}

fn write(out: &mut Vec<u8>, object: &Object) {
    Writer::write_object(out, object).expect("a Vec takes any bytes");
}

impl<'a> Update<'a> {
    pub(super) fn of(pdf: &'a Pdf<'a>) -> Result<Self, Obstacle> {
        let size =
            pdf.document.trailer.get(b"Size").and_then(Object::as_i64).ok().and_then(|size| u32::try_from(size).ok());
        let next_number = pdf.document.max_id.saturating_add(1).max(size.unwrap_or(0));
        // ISO 32000 allows 8,388,607.
        if next_number > 8_000_000 {
            return Err(Obstacle::Damaged("it claims too many objects"));
        }
        Ok(Self { pdf, objects: BTreeMap::new(), next_number })
    }

    pub(crate) fn reserve(&mut self) -> ObjectId {
        self.next_number += 1;
        (self.next_number - 1, 0)
    }

    pub(crate) fn set(&mut self, id: ObjectId, object: impl Into<Object>) {
        self.objects.insert(id, object.into());
    }

    pub(crate) fn add(&mut self, object: impl Into<Object>) -> ObjectId {
        let id = self.reserve();
        self.set(id, object);
        id
    }

    pub(crate) fn add_stream(&mut self, dictionary: Dictionary, content: Vec<u8>) -> ObjectId {
        let mut stream = Stream::new(dictionary, content);
        // Left as it is, it is still right.
        drop(stream.compress());
        self.add(stream)
    }

    fn current(&self, id: ObjectId) -> Option<&Object> {
        self.objects.get(&id).or_else(|| self.pdf.document.objects.get(&id))
    }

    /// The value at `path` below object `id`, to be changed. Only the object that holds it is written again, and
    /// dictionaries that are missing on the way are made.
    pub(super) fn edit(&mut self, mut id: ObjectId, path: &[&str]) -> Result<&mut Object, Obstacle> {
        let (mut holder, mut from) = (self.current(id), 0);
        for (index, key) in path.iter().enumerate() {
            holder = holder.and_then(|it| it.as_dict().ok()).and_then(|it| it.get(key.as_bytes()).ok());
            if let Some(Object::Reference(inner)) = holder
                && let Some(object) = self.current(*inner)
            {
                (id, from, holder) = (*inner, index + 1, Some(object));
            }
        }
        let copy = self.current(id).ok_or(MISSHAPEN)?.clone();
        let mut value = self.objects.entry(id).or_insert(copy);
        for key in &path[from..] {
            if matches!(value, Object::Null | Object::Reference(_)) {
                *value = Dictionary::new().into();
            }
            let dictionary = value.as_dict_mut().map_err(|_| MISSHAPEN)?;
            if !dictionary.has(key.as_bytes()) {
                dictionary.set(*key, Object::Null);
            }
            value = dictionary.get_mut(key.as_bytes()).map_err(|_| MISSHAPEN)?;
        }
        Ok(value)
    }

    pub(super) fn append(
        &mut self,
        id: ObjectId,
        path: &[&str],
        items: impl IntoIterator<Item = ObjectId>,
    ) -> Result<(), Obstacle> {
        let list = self.edit(id, path)?;
        if matches!(list, Object::Null | Object::Reference(_)) {
            *list = Object::Array(Vec::new());
        }
        list.as_array_mut().map_err(|_| MISSHAPEN)?.extend(items.into_iter().map(Object::Reference));
        Ok(())
    }

    /// The bytes to put after the file's. `ending` goes inside the dictionary `last`, unencrypted, and its place is given.
    pub(super) fn finish(mut self, last: ObjectId, ending: &[u8]) -> Result<(Vec<u8>, usize), Obstacle> {
        let (document, base) = (&self.pdf.document, self.pdf.bytes.len() - self.pdf.header);
        let (mut out, mut offsets, mut place) = (b"\n".to_vec(), Vec::new(), 0);
        for (id, mut object) in std::mem::take(&mut self.objects) {
            if let Some(state) = &document.encryption_state {
                encrypt_object(state, id, &mut object).map_err(|_| Obstacle::Password)?;
            }
            offsets.push((id, base + out.len()));
            out.extend(format!("{} {} obj\n", id.0, id.1).bytes());
            write(&mut out, &object);
            if id == last {
                place = out.len() - ">>".len();
                out.splice(place..place, ending.iter().copied());
            }
            out.extend(b"\nendobj\n");
        }
        let (start, mut trailer) = (base + out.len(), self.trailer()?);
        // An update has to be of the same kind as the table before it.
        if let XrefType::CrossReferenceStream = document.reference_table.cross_reference_type {
            let id = self.reserve();
            offsets.push((id, start));
            let row = |((_, generation), offset): &(ObjectId, usize)| {
                [&[1], &(*offset as u32).to_be_bytes()[..], &generation.to_be_bytes()].concat()
            };
            let index: Vec<Object> = offsets.iter().flat_map(|((number, _), _)| [(*number).into(), 1.into()]).collect();
            trailer.set("Type", "XRef");
            trailer.set("W", vec![1.into(), 4.into(), 2.into()]);
            trailer.set("Index", index);
            trailer.set("Size", self.next_number);
            out.extend(format!("{} 0 obj\n", id.0).bytes());
            write(&mut out, &Stream::new(trailer, offsets.iter().flat_map(row).collect()).into());
            out.extend(b"\nendobj");
        } else {
            out.extend(b"xref\n0 1\n0000000000 65535 f \n");
            for ((number, generation), offset) in offsets {
                out.extend(format!("{number} 1\n{offset:010} {generation:05} n \n").bytes());
            }
            out.extend(b"trailer\n");
            write(&mut out, &trailer.into());
        }
        out.extend(format!("\nstartxref\n{start}\n%%EOF\n").bytes());
        Ok((out, place))
    }

    fn trailer(&self) -> Result<Dictionary, Obstacle> {
        let document = &self.pdf.document;
        let random = || Object::String(rand::random::<[u8; 16]>().into(), StringFormat::Hexadecimal);
        // The first half names the document, and is part of an encrypted one's key.
        let name = super::open::list(document, &document.trailer, "ID").first().cloned();
        let mut trailer = dictionary! { "Root" => self.pdf.catalog, "Size" => self.next_number, "Prev" => document.xref_start as i64 };
        if name.is_some() || document.encryption_state.is_none() {
            trailer.set("ID", vec![name.unwrap_or_else(random), random()]);
        }
        if let Ok(info) = document.trailer.get(b"Info") {
            trailer.set("Info", info.clone());
        }
        if let Some(state) = &document.encryption_state {
            let inline = || state.encode().map(Object::from).map_err(|_| Obstacle::Password);
            trailer.set("Encrypt", state.encrypt_object_id().map_or_else(inline, |id| Ok(id.into()))?);
        }
        Ok(trailer)
    }
}
