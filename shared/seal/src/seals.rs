//! Finds our seals in a file and checks each against its bytes. The PDF's own structure is not asked: a changed file
//! may have none left.

use alloy_primitives::hex;
use aws_lc_rs::digest::{Context, SHA256};
use rubrica_evidence::{DocumentId, canonical::Digest, signer_receipt::SignerReceipt};

use crate::{
    find,
    pki::{self, Content, Signed},
};

const MARK: &[u8] = b"/ByteRange [";
const MAX_SEALS: usize = 2000;

#[derive(Debug, Clone)]
pub struct Seal {
    pub signed: Signed,
    /// Its signature holds, and it covers every byte up to `end` but its own.
    pub intact: bool,
    pub end: usize,
}

impl Seal {
    /// The document of the receipt in a signer's seal, unchecked.
    pub fn document(&self) -> Option<DocumentId> {
        let Content::Receipt(json) = &self.signed.content else { return None };
        serde_json::from_slice::<SignerReceipt>(json).ok()?.events.first()?.body.document_id.parse().ok()
    }
}

/// Oldest first. Other programs' signatures are passed over.
pub fn of(bytes: &[u8]) -> Vec<Seal> {
    let (mut seals, mut from) = (Vec::new(), 0);
    let mut hasher = Hasher { bytes, so_far: Context::new(&SHA256), position: 0, budget: bytes.len() };
    while let Some(found) = find(&bytes[from..], MARK).filter(|_| seals.len() < MAX_SEALS) {
        from += found + MARK.len();
        seals.extend(at(bytes, from, &mut hasher));
    }
    seals
}

/// Reads the file at most twice, however many seals it has.
struct Hasher<'a> {
    bytes: &'a [u8],
    so_far: Context,
    position: usize,
    /// For what follows each CMS. In honest seals those parts do not overlap.
    budget: usize,
}

impl Hasher<'_> {
    fn digest(&mut self, gap: usize, rest: &[u8]) -> Option<Digest> {
        self.budget = self.budget.checked_sub(rest.len())?;
        self.so_far.update(self.bytes.get(self.position..gap)?);
        self.position = gap;
        let mut whole = self.so_far.clone();
        whole.update(rest);
        whole.finish().as_ref().try_into().ok().map(Digest)
    }
}

fn at(bytes: &[u8], start: usize, hasher: &mut Hasher<'_>) -> Option<Seal> {
    const BETWEEN: &[u8] = b"]/Contents ";
    let near = &bytes[start..bytes.len().min(start + 64)];
    let (numbers, gap) = find(near, BETWEEN).map(|at| (&near[..at], start + at + BETWEEN.len()))?;
    let digits = bytes[gap..].strip_prefix(b"<")?;
    let digits = &digits[..digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()];
    let (signed, after) = (pki::read(&hex::decode(&digits[..digits.len() & !1]).ok()?)?, gap + digits.len() + 2);
    let range: Option<Vec<usize>> =
        String::from_utf8_lossy(numbers).split_whitespace().map(|it| it.parse().ok()).collect();
    let rest = match range.as_deref() {
        Some(&[0, to, from, length]) if (to, from) == (gap, after) && bytes.get(after - 1) == Some(&b'>') => {
            bytes[after..].get(..length)
        }
        _ => None,
    };
    let intact = signed.authority.is_some()
        && rest.and_then(|rest| hasher.digest(gap, rest)).is_some_and(|it| signed.digest == Some(it));
    Some(Seal { signed, intact, end: rest.map_or(bytes.len(), |rest| after + rest.len()) })
}
