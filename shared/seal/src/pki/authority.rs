//! The certificate authority, and what it issues. Its key is elsewhere, so each thing is first made [`Unsigned`].

use std::time::Duration;

use alloy_primitives::hex;
use aws_lc_rs::{
    encoding::AsDer,
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_ASN1_SIGNING, EcdsaKeyPair, KeyPair},
};
use der::{
    Any, DateTime, Decode, DecodePem, Encode, EncodePem, Tag,
    asn1::{BitString, GeneralizedTime, Ia5String, ObjectIdentifier, OctetString, Uint, UtcTime},
    oid::AssociatedOid,
    pem::LineEnding,
};
use rubrica_evidence::{Timestamp, canonical::Digest};
use x509_cert::{
    Certificate, TbsCertificate, Version,
    attr::AttributeTypeAndValue,
    crl::TbsCertList,
    ext::{
        Extension,
        pkix::{
            AuthorityKeyIdentifier, BasicConstraints, CrlNumber, KeyUsage, KeyUsages, SubjectAltName,
            SubjectKeyIdentifier, name::GeneralName,
        },
    },
    name::{Name, RdnSequence, RelativeDistinguishedName},
    serial_number::SerialNumber,
    spki::SubjectPublicKeyInfoOwned,
    time::{Time, Validity},
};

use super::{ECDSA_WITH_SHA_256, Error, algorithm, oid, signed_by};

const COMMON_NAME: ObjectIdentifier = oid("2.5.4.3");
const UNIT: ObjectIdentifier = oid("2.5.4.11");
const YEAR: u64 = 365 * 86_400;
const CA_YEARS: u64 = 30;
/// Its key is gone at once, but readers hold a certificate to today's date where no trusted time stamp says otherwise.
const LEAF_YEARS: u64 = 10;
/// For readers whose clock is behind.
const BACKDATED_SECONDS: u64 = 600;

/// A certificate or a CRL that waits for the CA's signature over [`Self::digest`].
#[derive(Debug)]
pub struct Unsigned(Vec<u8>);

impl Unsigned {
    pub fn digest(&self) -> Digest {
        crate::sha256([&self.0[..]])
    }

    /// Its DER, given an ECDSA signature in DER.
    pub fn signed(self, signature: &[u8]) -> Result<Vec<u8>, Error> {
        let parts = [self.0, algorithm(ECDSA_WITH_SHA_256).to_der()?, BitString::from_bytes(signature)?.to_der()?];
        Ok(Any::new(Tag::Sequence, parts.concat())?.to_der()?)
    }
}

/// What a reader needs, besides a seal, to check it years later. Both are DER.
#[derive(Debug, Clone)]
pub struct Validation {
    pub ca: Vec<u8>,
    pub crl: Vec<u8>,
}

/// Whom a certificate names.
#[derive(Debug, Clone, Copy)]
pub struct Holder<'a> {
    pub name: &'a str,
    /// What the seal is, for whoever reads only the certificate.
    pub unit: &'a str,
    pub email: Option<&'a str>,
}

/// A key that makes one seal and is dropped.
#[derive(Debug)]
pub struct OneTimeKey(EcdsaKeyPair);

impl OneTimeKey {
    pub fn generate() -> Result<Self, Error> {
        EcdsaKeyPair::generate(&ECDSA_P256_SHA256_ASN1_SIGNING)
            .map(Self)
            .map_err(|_| Error::Other("no key could be made"))
    }

    pub(super) fn sign(self, message: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(self
            .0
            .sign(&SystemRandom::new(), message)
            .map_err(|_| Error::Other("the key did not sign"))?
            .as_ref()
            .to_vec())
    }
}

#[derive(Debug, Clone)]
pub struct Authority {
    pub(super) certificate: Certificate,
    der: Vec<u8>,
}

impl Authority {
    /// The self-signed certificate of a new authority with this key, in SPKI.
    pub fn draft(name: &str, public_key: &[u8], now: Timestamp) -> Result<Unsigned, Error> {
        let (key, name) = (SubjectPublicKeyInfoOwned::from_der(public_key)?, distinguished(&[(COMMON_NAME, name)])?);
        let extensions = vec![
            extension(&BasicConstraints { ca: true, path_len_constraint: Some(0) }, true)?,
            extension(&KeyUsage(KeyUsages::KeyCertSign | KeyUsages::CRLSign), true)?,
        ];
        certificate(name.clone(), name, key, extensions, (now, CA_YEARS))
    }

    /// Reads a certificate in DER or PEM, which has to be signed by its own key.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let certificate = Certificate::from_der(bytes).or_else(|_| Certificate::from_pem(bytes.trim_ascii()))?;
        let authority = Self { der: certificate.to_der()?, certificate };
        if authority.issued(&authority.certificate) {
            Ok(authority)
        } else {
            Err(Error::Other("the CA's certificate is not self-signed"))
        }
    }

    pub fn has_key(&self, public_key: &[u8]) -> bool {
        self.certificate.tbs_certificate.subject_public_key_info.to_der().is_ok_and(|ours| ours == public_key)
    }

    pub(super) fn issued(&self, other: &Certificate) -> bool {
        other.tbs_certificate.issuer == self.certificate.tbs_certificate.subject
            && other
                .tbs_certificate
                .to_der()
                .is_ok_and(|signed| signed_by(&self.certificate, &signed, other.signature.raw_bytes()))
    }

    pub fn der(&self) -> &[u8] {
        &self.der
    }

    pub fn fingerprint(&self) -> Digest {
        crate::sha256([self.der()])
    }

    pub fn pem(&self) -> Result<String, Error> {
        Ok(self.certificate.to_pem(LineEnding::LF)?)
    }

    /// A file that has Acrobat offer to import the certificate as a trusted identity.
    pub fn fdf(&self) -> String {
        let name: Vec<_> =
            format!("\u{feff}{}", common_name(&self.certificate)).encode_utf16().flat_map(u16::to_be_bytes).collect();
        let (name, certificate, fingerprint) = (hex::encode(name), hex::encode(self.der()), self.fingerprint());
        format!(
            "%FDF-1.2\n% SHA-256 {fingerprint}\n1 0 obj\n<</FDF<<>>/PPK<</Type/Import/V 131072/Name<{name}>\
             /Import[<</CN<{name}>/Certs[<{certificate}>]>>]>>>>\nendobj\ntrailer\n<</Root 1 0 R>>\n%%EOF\n"
        )
    }

    pub fn leaf(&self, holder: Holder<'_>, key: &OneTimeKey, now: Timestamp) -> Result<Unsigned, Error> {
        let key = key.0.public_key().as_der().map_err(|_| Error::Other("the key has no DER form"))?;
        let mut extensions = vec![
            extension(&BasicConstraints { ca: false, path_len_constraint: None }, true)?,
            extension(&KeyUsage(KeyUsages::DigitalSignature | KeyUsages::NonRepudiation), true)?,
            self.identifier()?,
        ];
        if let Some(email) = holder.email {
            extensions.push(extension(&SubjectAltName(vec![GeneralName::Rfc822Name(Ia5String::new(email)?)]), false)?);
        }
        let (issuer, subject) = (
            self.certificate.tbs_certificate.subject.clone(),
            distinguished(&[(UNIT, holder.unit), (COMMON_NAME, holder.name)])?,
        );
        certificate(issuer, subject, SubjectPublicKeyInfoOwned::from_der(key.as_ref())?, extensions, (now, LEAF_YEARS))
    }

    /// It is empty: a key that was dropped after one use cannot be stolen later.
    pub fn crl(&self, now: Timestamp) -> Result<Unsigned, Error> {
        let number = extension(&CrlNumber(Uint::new(&now.seconds().to_be_bytes())?), false)?;
        let list = TbsCertList {
            version: Version::V2,
            signature: algorithm(ECDSA_WITH_SHA_256),
            issuer: self.certificate.tbs_certificate.subject.clone(),
            this_update: time(now.seconds().saturating_sub(BACKDATED_SECONDS))?,
            next_update: Some(time(now.seconds() + YEAR)?),
            revoked_certificates: None,
            crl_extensions: Some(vec![self.identifier()?, number]),
        };
        Ok(Unsigned(list.to_der()?))
    }

    fn identifier(&self) -> Result<Extension, Error> {
        let key_identifier = Some(key_id(&self.certificate.tbs_certificate.subject_public_key_info)?);
        extension(&AuthorityKeyIdentifier { key_identifier, ..<_>::default() }, false)
    }
}

pub(super) fn common_name(certificate: &Certificate) -> String {
    let mut parts = certificate.tbs_certificate.subject.0.iter().flat_map(|part| part.0.iter());
    parts
        .find(|part| part.oid == COMMON_NAME)
        .map(|part| String::from_utf8_lossy(part.value.value()).into())
        .unwrap_or_default()
}

/// Built from parts, so that no character of a name means anything. RFC 5280 allows 64 of them.
fn distinguished(parts: &[(ObjectIdentifier, &str)]) -> Result<Name, Error> {
    let part = |&(oid, text): &(ObjectIdentifier, &str)| {
        let text: String =
            if text.chars().count() > 64 { text.chars().take(63).chain(['…']).collect() } else { text.into() };
        let value = Any::new(Tag::Utf8String, text.into_bytes())?;
        Ok(RelativeDistinguishedName(vec![AttributeTypeAndValue { oid, value }].try_into()?))
    };
    parts.iter().map(part).collect::<Result<_, Error>>().map(RdnSequence)
}

fn extension<T: AssociatedOid + Encode>(value: &T, critical: bool) -> Result<Extension, Error> {
    Ok(Extension { extn_id: T::OID, critical, extn_value: OctetString::new(value.to_der()?)? })
}

/// RFC 7093, method 1.
fn key_id(key: &SubjectPublicKeyInfoOwned) -> Result<OctetString, Error> {
    Ok(OctetString::new(&crate::sha256([key.subject_public_key.raw_bytes()]).0[..20])?)
}

/// RFC 5280 wants the short form through 2049.
fn time(seconds: u64) -> Result<Time, Error> {
    let at = DateTime::from_unix_duration(Duration::from_secs(seconds))?;
    Ok(UtcTime::from_date_time(at).map_or_else(|_| GeneralizedTime::from_date_time(at).into(), Time::from))
}

fn certificate(
    issuer: Name,
    subject: Name,
    key: SubjectPublicKeyInfoOwned,
    mut extensions: Vec<Extension>,
    (now, years): (Timestamp, u64),
) -> Result<Unsigned, Error> {
    extensions.push(extension(&SubjectKeyIdentifier(key_id(&key)?), false)?);
    let certificate: TbsCertificate = TbsCertificate {
        version: Version::V3,
        serial_number: SerialNumber::new(&(rand::random::<u128>() >> 2 | 1 << 126).to_be_bytes())?,
        signature: algorithm(ECDSA_WITH_SHA_256),
        issuer,
        validity: Validity {
            not_before: time(now.seconds().saturating_sub(BACKDATED_SECONDS))?,
            not_after: time(now.seconds() + years * YEAR)?,
        },
        subject,
        subject_public_key_info: key,
        issuer_unique_id: None,
        subject_unique_id: None,
        extensions: Some(extensions),
    };
    Ok(Unsigned(certificate.to_der()?))
}
