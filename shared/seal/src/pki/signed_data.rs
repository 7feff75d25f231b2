//! The detached CMS of a seal, in the PAdES baseline profile.

use cms::{
    cert::{CertificateChoices, IssuerAndSerialNumber},
    content_info::{CmsVersion, ContentInfo},
    signed_data::{EncapsulatedContentInfo, SignedData, SignerIdentifier, SignerInfo},
};
use der::{
    Any, Decode, Encode, Reader, SliceReader, Tag,
    asn1::{ObjectIdentifier, OctetString},
};
use rubrica_evidence::canonical::Digest;
use x509_cert::{
    Certificate,
    attr::{Attribute, Attributes},
    ext::pkix::{SubjectAltName, name::GeneralName},
};

use super::{
    Authority, ECDSA_WITH_SHA_256, Error, OneTimeKey, SHA_256, algorithm, authority::common_name, oid, signed_by,
};

const DATA: ObjectIdentifier = oid("1.2.840.113549.1.7.1");
const SIGNED_DATA: ObjectIdentifier = oid("1.2.840.113549.1.7.2");
const CONTENT_TYPE: ObjectIdentifier = oid("1.2.840.113549.1.9.3");
const MESSAGE_DIGEST: ObjectIdentifier = oid("1.2.840.113549.1.9.4");
const SIGNING_CERTIFICATE_V2: ObjectIdentifier = oid("1.2.840.113549.1.9.16.2.47");
const TIME_STAMP_TOKEN: ObjectIdentifier = oid("1.2.840.113549.1.9.16.2.14");
// Ours, made from a UUID under the arc that Microsoft keeps for that. Most readers cannot take the arc 2.25.
const EVIDENCE_HASH: ObjectIdentifier = oid("1.2.840.113556.1.8000.2554.9163.41872.30417.18554.40219.1");
const SIGNER_RECEIPT: ObjectIdentifier = oid("1.2.840.113556.1.8000.2554.9163.41872.30417.18554.40219.2");
const OTS_PROOF: ObjectIdentifier = oid("1.2.840.113556.1.8000.2554.9163.41872.30417.18554.40219.3");

/// What a seal says besides its digest. It is signed, so a seal of one kind cannot pass for the other.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Content {
    /// The service made the whole update, and attached the evidence file that has this hash.
    Evidence(Digest),
    /// A signer sent the digest, and the service never saw the file. This is their receipt, as JSON.
    Receipt(Vec<u8>),
}

/// A seal that is signed, and can still take proofs of time.
#[derive(Debug)]
pub struct Cms {
    signer: SignerInfo,
    chain: [Certificate; 2],
    proofs: Vec<Attribute>,
}

fn attribute(oid: ObjectIdentifier, value: Any) -> Result<Attribute, Error> {
    Ok(Attribute { oid, values: vec![value].try_into()? })
}

fn octets(bytes: &[u8]) -> Result<Any, Error> {
    Ok(Any::new(Tag::OctetString, bytes)?)
}

impl Cms {
    pub fn sign(
        digest: Digest,
        content: &Content,
        key: OneTimeKey,
        leaf: &[u8],
        authority: &Authority,
    ) -> Result<Self, Error> {
        // SigningCertificateV2 { certs { ESSCertIDv2 { certHash } } }
        let wrap = |inner: Any| Any::new(Tag::Sequence, inner.to_der()?);
        let certificate_id = wrap(wrap(wrap(octets(crate::sha256([leaf]).0.as_slice())?)?)?)?;
        let attributes: Attributes = vec![
            attribute(CONTENT_TYPE, Any::encode_from(&DATA)?)?,
            attribute(MESSAGE_DIGEST, octets(digest.0.as_slice())?)?,
            attribute(SIGNING_CERTIFICATE_V2, certificate_id)?,
            match content {
                Content::Evidence(hash) => attribute(EVIDENCE_HASH, octets(hash.0.as_slice())?)?,
                Content::Receipt(json) => attribute(SIGNER_RECEIPT, octets(json)?)?,
            },
        ]
        .try_into()?;
        let leaf = Certificate::from_der(leaf)?;
        let (issuer, serial_number) = (leaf.tbs_certificate.issuer.clone(), leaf.tbs_certificate.serial_number.clone());
        let signer = SignerInfo {
            version: CmsVersion::V1,
            sid: SignerIdentifier::IssuerAndSerialNumber(IssuerAndSerialNumber { issuer, serial_number }),
            digest_alg: algorithm(SHA_256),
            signature: OctetString::new(key.sign(&attributes.to_der()?)?)?,
            signed_attrs: Some(attributes),
            signature_algorithm: algorithm(ECDSA_WITH_SHA_256),
            unsigned_attrs: None,
        };
        Ok(Self { signer, chain: [leaf, authority.certificate.clone()], proofs: Vec::new() })
    }

    /// What an RFC 3161 authority is to stamp.
    pub fn signature_digest(&self) -> Digest {
        crate::sha256([self.signer.signature.as_bytes()])
    }

    pub fn add_time_stamp(&mut self, token: &[u8]) -> Result<(), Error> {
        self.proofs.push(attribute(TIME_STAMP_TOKEN, Any::from_der(token)?)?);
        Ok(())
    }

    pub fn add_ots_proof(&mut self, proof: &[u8]) -> Result<(), Error> {
        self.proofs.push(attribute(OTS_PROOF, octets(proof)?)?);
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<u8>, Error> {
        let unsigned_attrs = (!self.proofs.is_empty()).then(|| self.proofs.try_into()).transpose()?;
        let data = SignedData {
            version: CmsVersion::V1,
            digest_algorithms: vec![algorithm(SHA_256)].try_into()?,
            encap_content_info: EncapsulatedContentInfo { econtent_type: DATA, econtent: None },
            certificates: Some(Vec::from(self.chain.map(CertificateChoices::Certificate)).try_into()?),
            crls: None,
            signer_infos: vec![SignerInfo { unsigned_attrs, ..self.signer }].try_into()?,
        };
        Ok(ContentInfo { content_type: SIGNED_DATA, content: Any::encode_from(&data)? }.to_der()?)
    }
}

/// One of our seals, as it was read.
#[derive(Debug, Clone)]
pub struct Signed {
    pub content: Content,
    pub digest: Option<Digest>,
    pub name: String,
    pub email: Option<String>,
    /// The fingerprint of the authority that issued the certificate whose key signed. `None` if any of that is false.
    pub authority: Option<Digest>,
    /// It has an RFC 3161 token. Whose, and whether that holds, is not checked here.
    pub time_stamped: bool,
    pub ots_proof: Option<Vec<u8>>,
}

/// Reads a CMS with its padding. `None` for one that is not in the form of ours.
pub fn read(padded: &[u8]) -> Option<Signed> {
    let mut reader = SliceReader::new(padded).ok()?;
    let data: SignedData = ContentInfo::decode(&mut reader).ok()?.content.decode_as().ok()?;
    let clean = reader.read_slice(reader.remaining_len()).ok()?.iter().all(|byte| *byte == 0);
    let [signer] = data.signer_infos.0.as_slice() else { return None };
    let value = |attributes: &Option<Attributes>, oid| {
        Some(attributes.as_ref()?.iter().find(|it| it.oid == oid)?.values.get(0)?.value().to_vec())
    };
    let hash = |oid| Some(Digest(value(&signer.signed_attrs, oid)?.as_slice().try_into().ok()?));
    let content = hash(EVIDENCE_HASH)
        .map(Content::Evidence)
        .or_else(|| value(&signer.signed_attrs, SIGNER_RECEIPT).map(Content::Receipt))?;

    let certificates = data.certificates.iter().flat_map(|set| set.0.iter());
    let certificates: Vec<_> = certificates
        .filter_map(|it| if let CertificateChoices::Certificate(it) = it { Some(it) } else { None })
        .take(2)
        .collect();
    let attributes = signer.signed_attrs.as_ref()?.to_der().ok()?;
    let leaf = certificates.iter().find(|it| clean && signed_by(it, &attributes, signer.signature.as_bytes()));
    let authorities = certificates.iter().filter_map(|it| Authority::read(&it.to_der().ok()?).ok());
    let address = |names: SubjectAltName| {
        names
            .0
            .into_iter()
            .find_map(|it| if let GeneralName::Rfc822Name(it) = it { Some(it.to_string()) } else { None })
    };
    Some(Signed {
        content,
        digest: hash(MESSAGE_DIGEST),
        name: leaf.map(|leaf| common_name(leaf)).unwrap_or_default(),
        email: leaf.and_then(|leaf| address(leaf.tbs_certificate.get().ok()??.1)),
        authority: leaf.and_then(|leaf| authorities.into_iter().find(|it| it.issued(leaf))).map(|it| it.fingerprint()),
        time_stamped: value(&signer.unsigned_attrs, TIME_STAMP_TOKEN).is_some(),
        ots_proof: value(&signer.unsigned_attrs, OTS_PROOF),
    })
}
