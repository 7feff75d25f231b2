//! Certificates, CMS and RFC 3161, with P-256 and SHA-256 throughout.

mod authority;
mod signed_data;
pub mod timestamp;

pub use authority::{Authority, Holder, OneTimeKey, Unsigned, Validation};
use aws_lc_rs::signature::{ECDSA_P256_SHA256_ASN1, UnparsedPublicKey};
use der::asn1::ObjectIdentifier;
pub use signed_data::{Cms, Content, Signed, read};
use x509_cert::{Certificate, spki::AlgorithmIdentifierOwned};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("bad DER: {0}")]
    Der(#[from] der::Error),
    #[error("{0}")]
    Other(&'static str),
}

const fn oid(text: &str) -> ObjectIdentifier {
    ObjectIdentifier::new_unwrap(text)
}

const SHA_256: ObjectIdentifier = oid("2.16.840.1.101.3.4.2.1");
const ECDSA_WITH_SHA_256: ObjectIdentifier = oid("1.2.840.10045.4.3.2");

fn algorithm(oid: ObjectIdentifier) -> AlgorithmIdentifierOwned {
    AlgorithmIdentifierOwned { oid, parameters: None }
}

fn signed_by(certificate: &Certificate, message: &[u8], signature: &[u8]) -> bool {
    let point = certificate.tbs_certificate.subject_public_key_info.subject_public_key.raw_bytes();
    UnparsedPublicKey::new(&ECDSA_P256_SHA256_ASN1, point).verify(message, signature).is_ok()
}
