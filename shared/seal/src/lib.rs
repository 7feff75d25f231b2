//! PAdES seals: the PDF update that holds one, its CMS and certificates, the certificate of completion, and time stamps.
//! No I/O: keys in KMS, authorities and calendars are the caller's to ask.

pub mod certificate;
pub mod ots;
pub mod pdf;
pub mod pki;
pub mod seals;

use aws_lc_rs::digest::{Context, SHA256};
use rubrica_evidence::canonical::Digest;

/// The SHA-256 of the parts, one after another.
pub fn sha256<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> Digest {
    let mut context = Context::new(&SHA256);
    parts.into_iter().for_each(|part| context.update(part));
    Digest(alloy_primitives::B256::from_slice(context.finish().as_ref()))
}

/// Where `needle` first is in `bytes`.
fn find(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    bytes.windows(needle.len()).position(|window| window[0] == needle[0] && window == needle)
}
