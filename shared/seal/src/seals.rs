//! Finds our seals in a file and checks each against its bytes. The PDF's own structure is not asked: a changed file
//! may have none left.

use alloy_primitives::hex;

use crate::{
    find,
    pki::{self, Signed},
};

const MARK: &[u8] = b"/ByteRange [";
/// Each costs a hash of the file.
const MAX_SEALS: usize = 2000;

#[derive(Debug, Clone)]
pub struct Seal {
    pub signed: Signed,
    /// Its signature holds, and it covers every byte up to `end` but its own.
    pub intact: bool,
    pub end: usize,
}

/// Oldest first. Other programs' signatures are passed over.
pub fn of(bytes: &[u8]) -> Vec<Seal> {
    let (mut seals, mut from) = (Vec::new(), 0);
    while let Some(found) = find(&bytes[from..], MARK).filter(|_| seals.len() < MAX_SEALS) {
        from += found + MARK.len();
        seals.extend(at(bytes, from));
    }
    seals
}

fn at(bytes: &[u8], start: usize) -> Option<Seal> {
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
        && rest.is_some_and(|rest| signed.digest == Some(crate::sha256([&bytes[..gap], rest])));
    Some(Seal { signed, intact, end: rest.map_or(bytes.len(), |rest| after + rest.len()) })
}
