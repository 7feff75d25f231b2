//! RFC 3161. Answers are walked and not decoded whole: the typed forms refuse the fractions of a second that real
//! authorities send.

use der::{
    Any, AnyRef, Decode, Encode, Reader, SliceReader, Tag, Tagged,
    asn1::{Int, OctetString},
};
use rubrica_evidence::canonical::Digest;
use x509_cert::spki::AlgorithmIdentifier;
use x509_tsp::{MessageImprint, TimeStampReq, TspVersion};

use super::{Error, SHA_256};

#[derive(Debug)]
pub struct Query {
    digest: Digest,
    nonce: [u8; 8],
}

fn parts(value: AnyRef<'_>) -> Option<Vec<AnyRef<'_>>> {
    let (mut reader, mut parts) = (SliceReader::new(value.value()).ok()?, Vec::new());
    while !reader.is_finished() {
        parts.push(AnyRef::decode(&mut reader).ok()?);
    }
    Some(parts)
}

fn part<'a>(value: AnyRef<'a>, path: &[usize]) -> Option<AnyRef<'a>> {
    path.iter().try_fold(value, |value, index| parts(value)?.get(*index).copied())
}

impl Query {
    pub fn new(digest: Digest) -> Self {
        // Positive and of full length, so that it comes back in the same bytes.
        Self { digest, nonce: (rand::random::<u64>() >> 2 | 1 << 62).to_be_bytes() }
    }

    pub fn der(&self) -> Result<Vec<u8>, Error> {
        let hash_algorithm = AlgorithmIdentifier { oid: SHA_256, parameters: Some(Any::null()) };
        let request = TimeStampReq {
            version: TspVersion::V1,
            message_imprint: MessageImprint {
                hash_algorithm,
                hashed_message: OctetString::new(self.digest.0.as_slice())?,
            },
            req_policy: None,
            nonce: Some(Int::new(&self.nonce)?),
            cert_req: true,
            extensions: None,
        };
        Ok(request.to_der()?)
    }

    /// The token in `answer`, if it was granted for this digest and nonce. Trusting its signer is up to each reader.
    pub fn token(&self, answer: &[u8]) -> Result<Vec<u8>, Error> {
        let granted = AnyRef::from_der(answer)
            .ok()
            .filter(|it| part(*it, &[0, 0]).is_some_and(|status| matches!(status.value(), [0 | 1])));
        let token = granted.and_then(|answer| part(answer, &[1])).ok_or(Error::Other("no time stamp was granted"))?;
        let is_ours = || {
            // ContentInfo, its SignedData, its encapsulated content.
            let info = parts(AnyRef::from_der(part(token, &[1, 0, 2, 1, 0])?.value()).ok()?)?;
            let nonce = info.iter().skip(5).find(|it| it.tag() == Tag::Integer)?;
            Some(part(*info.get(2)?, &[1])?.value() == self.digest.0.as_slice() && nonce.value() == self.nonce)
        };
        if is_ours() == Some(true) {
            Ok(token.to_der()?)
        } else {
            Err(Error::Other("the time stamp is for another request"))
        }
    }
}
