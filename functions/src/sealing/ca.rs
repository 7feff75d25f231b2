//! The certificate authority, whose P-256 key is in KMS. Certificates go by the real time, since their readers do.

use std::time::Duration;

use aws_sdk_kms::{
    error::ProvideErrorMetadata,
    types::{MessageType, SigningAlgorithmSpec},
};
use rubrica_domain::sealing::CaCertificate;
use rubrica_evidence::{Timestamp, canonical::Digest, jwk::Base64};
use rubrica_seal::pki::{Authority, Cms, Content, Holder, OneTimeKey, Unsigned, Validation, timestamp::Query};
use rubrica_store::retrying;
use tokio::sync::Mutex;
use url::Url;

use crate::{Service, WorkError};

const CRL_KEPT_FOR: Duration = Duration::from_secs(3600);
const MAX_TOKEN_BYTES: usize = 24 * 1024;

struct Key {
    kms: aws_sdk_kms::Client,
    id: String,
}

pub(crate) struct Ca {
    key: Key,
    pub(crate) authority: Authority,
    time_stamp_url: Option<Url>,
    crl: Mutex<Option<(Timestamp, Vec<u8>)>>,
}

pub(crate) struct Made {
    pub(crate) cms: Vec<u8>,
    pub(crate) certificate: Vec<u8>,
    pub(crate) time_stamped: bool,
}

fn failed(error: impl ProvideErrorMetadata) -> WorkError {
    WorkError::Other(format!("the CA's key could not be used: {}", error.code().unwrap_or("no answer")))
}

impl Key {
    async fn sign(&self, unsigned: Unsigned) -> Result<Vec<u8>, WorkError> {
        let request = self.kms.sign().key_id(&self.id).message(unsigned.digest().0.to_vec().into());
        let request = request.message_type(MessageType::Digest).signing_algorithm(SigningAlgorithmSpec::EcdsaSha256);
        let signature = request.send().await.map_err(failed)?.signature.unwrap_or_default();
        Ok(unsigned.signed(signature.as_ref())?)
    }
}

impl Ca {
    /// The deployment's CA. Its certificate is made on first use.
    pub(crate) async fn of(service: &Service) -> Result<&Self, WorkError> {
        service.ca.get_or_try_init(|| Self::open(service)).await
    }

    async fn open(service: &Service) -> Result<Self, WorkError> {
        let settings =
            service.settings.optional.sealing.as_ref().ok_or_else(|| WorkError::Other("sealing is off".into()))?;
        let found = service.kms().get_public_key().key_id(&settings.ca_key_id).send().await.map_err(failed)?;
        let public_key = found.public_key.unwrap_or_default().into_inner();
        let (key, id) =
            (Key { kms: service.kms(), id: found.key_id.unwrap_or_default() }, Digest::of_bytes(&public_key));
        let authority = retrying(|| async {
            if let Some(kept) = service.table.record::<CaCertificate>(id).await? {
                return Ok(Authority::read(&kept.der.0)?);
            }
            let name = format!("{} Signing CA {:.8}", service.settings.domain.name, id.to_string());
            let authority = Authority::read(&key.sign(Authority::draft(&name, &public_key, Timestamp::now())?).await?)?;
            service
                .table
                .put_record(&CaCertificate { key: id, der: Base64(authority.der().into()), version: 1 })
                .await?;
            Ok::<_, WorkError>(authority)
        })
        .await?;
        if !authority.has_key(&public_key) {
            return Err(WorkError::Other("the stored CA certificate is another key's".into()));
        }
        Ok(Self { key, authority, time_stamp_url: settings.time_stamp_url.clone(), crl: Mutex::default() })
    }

    pub(crate) async fn validation(&self) -> Result<Validation, WorkError> {
        let (mut kept, now) = (self.crl.lock().await, Timestamp::now());
        let crl = match kept.as_ref().filter(|(made, _)| now < *made + CRL_KEPT_FOR) {
            Some((_, crl)) => crl.clone(),
            None => kept.insert((now, self.key.sign(self.authority.crl(now)?).await?)).1.clone(),
        };
        Ok(Validation { ca: self.authority.der().into(), crl })
    }

    /// Seals `digest` with a new key, certified for `holder`. With an authority configured, there is no seal without
    /// its time stamp.
    pub(crate) async fn seal(
        &self,
        digest: Digest,
        holder: Holder<'_>,
        content: &Content,
        ots_proof: Option<&[u8]>,
    ) -> Result<Made, WorkError> {
        let key = OneTimeKey::generate()?;
        let certificate = self.key.sign(self.authority.leaf(holder, &key, Timestamp::now())?).await?;
        let mut cms = Cms::sign(digest, content, key, &certificate, &self.authority)?;
        if let Some(url) = &self.time_stamp_url {
            cms.add_time_stamp(&time_stamp(url, cms.signature_digest()).await.map_err(WorkError::TimeStamp)?)?;
        }
        if let Some(proof) = ots_proof {
            cms.add_ots_proof(proof)?;
        }
        Ok(Made { cms: cms.finish()?, certificate, time_stamped: self.time_stamp_url.is_some() })
    }
}

async fn time_stamp(url: &Url, digest: Digest) -> Result<Vec<u8>, String> {
    let (query, client) =
        (Query::new(digest), super::client(Duration::from_secs(10)).map_err(|error| error.to_string())?);
    let request = client.post(url.clone()).header("content-type", "application/timestamp-query");
    let answer = super::fetch(request.body(query.der().map_err(|error| error.to_string())?), MAX_TOKEN_BYTES).await?;
    query.token(&answer).map_err(|error| error.to_string())
}
