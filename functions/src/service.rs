use std::{
    ops::Deref,
    sync::{Arc, OnceLock},
};

use aws_config::SdkConfig;
use rubrica_chain::{Rpc, RpcError, SendingKey, SignError};
use rubrica_domain::{Document, Signer};
use rubrica_evidence::{Timestamp, file::Contracts};
use rubrica_http::{
    Clock, Gate,
    credentials::{JwtKeys, JwtVerifier, Purpose},
};
use rubrica_mail::{Mailer, SendError};
use rubrica_store::{Contended, Files, StoreError, Table};
use tokio::sync::OnceCell;

use crate::{
    metrics::{Metric, Sink},
    notary::{Notary, NotaryError},
    queues::Queues,
    sealing::Ca,
    settings::Settings,
};

/// What the functions get from wherever they run.
#[derive(Clone)]
pub struct Platform {
    pub aws: SdkConfig,
    pub clock: Clock,
    pub metrics: Sink,
}

/// Why a piece of background work did not finish. It is tried again.
#[derive(Debug, thiserror::Error)]
pub enum WorkError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Rpc(#[from] RpcError),
    #[error(transparent)]
    Sign(#[from] SignError),
    #[error(transparent)]
    Notary(#[from] NotaryError),
    #[error(transparent)]
    Mail(#[from] SendError),
    #[error(transparent)]
    Pki(#[from] rubrica_seal::pki::Error),
    #[error("the time-stamp authority failed: {0}")]
    TimeStamp(String),
    #[error("{0}")]
    Other(String),
}

impl Contended for WorkError {
    fn is_conflict(&self) -> bool {
        matches!(self, Self::Store(StoreError::Conflict))
    }
}

/// The state that a function keeps between invocations. A client is made when first needed, so a function neither
/// links nor starts one that it does not use.
#[derive(Clone)]
pub struct Service(Arc<Parts>);

pub struct Parts {
    pub settings: Settings,
    pub gate: Gate,
    pub table: Table,
    pub rpc: Rpc,
    platform: Platform,
    files: OnceLock<Files>,
    queues: OnceLock<Queues>,
    mailer: OnceLock<Mailer>,
    notary: OnceCell<Notary>,
    pub(crate) ca: OnceCell<Ca>,
    sending_keys: OnceCell<Vec<SendingKey>>,
    relay_key: OnceCell<SendingKey>,
    authoriser: OnceCell<SendingKey>,
}

impl Deref for Service {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl AsRef<Gate> for Service {
    fn as_ref(&self) -> &Gate {
        &self.gate
    }
}

impl Service {
    pub fn new(settings: Settings, platform: Platform) -> Self {
        let auth = &settings.auth;
        let table = Table::new(&platform.aws, &settings.resources.table).sealing_with(auth.link_keys.seal_keys());
        // The pages may also sign in with the first issuer, whose subjects then stay as they are.
        let oidc = settings.optional.oidc.as_ref().filter(|oidc| oidc.issuer != auth.issuer);
        let second = oidc.map(|oidc| JwtVerifier::new(&oidc.issuer, &oidc.client_id, JwtKeys::Discovered));
        let gate = Gate {
            table: table.clone(),
            jwt: JwtVerifier::new(&auth.issuer, &auth.audience, auth.keys.clone()).beside(second),
            links: auth.link_keys.clone(),
            clock: platform.clock.clone(),
        };
        Self(Arc::new(Parts {
            rpc: Rpc::new(settings.chain.chain_id, settings.chain.rpc_urls.clone()),
            settings,
            gate,
            table,
            platform,
            files: OnceLock::new(),
            queues: OnceLock::new(),
            mailer: OnceLock::new(),
            notary: OnceCell::new(),
            ca: OnceCell::new(),
            sending_keys: OnceCell::new(),
            relay_key: OnceCell::new(),
            authoriser: OnceCell::new(),
        }))
    }

    pub fn now(&self) -> Timestamp {
        self.gate.now()
    }

    /// The address of a signer's page, with its token.
    pub(crate) fn link(&self, document: &Document, signer: &Signer, purpose: Purpose, expires_at: Timestamp) -> String {
        let token = self.gate.links.issue(document, signer, purpose, expires_at);
        format!(
            "{}/sign/{}/{}/{}#{token}",
            self.settings.mail.web_url, signer.company_id, signer.document_id, signer.id
        )
    }

    /// None for a document of a chain that the deployment has left.
    pub(crate) fn contracts_for(&self, document: &Document) -> Contracts {
        if document.domain.chain_id == self.rpc.chain_id() {
            self.settings.optional.contracts
        } else {
            Contracts::default()
        }
    }

    pub(crate) fn measure(&self, metric: Metric, value: f64) {
        (self.platform.metrics)(metric, value);
    }

    pub(crate) fn files(&self) -> &Files {
        self.files.get_or_init(|| Files::new(&self.platform.aws, &self.settings.resources.bucket))
    }

    pub fn queues(&self) -> &Queues {
        let lanes = self.settings.chain.anchor_key_ids.len();
        self.queues.get_or_init(|| Queues::new(&self.platform.aws, &self.settings.resources, lanes))
    }

    pub(crate) fn mailer(&self) -> &Mailer {
        let (name, mail) = (&self.settings.domain.name, &self.settings.mail);
        self.mailer.get_or_init(|| Mailer::new(&self.platform.aws, name, &mail.from, mail.configuration_set.clone()))
    }

    /// The receipt key, published before its first use.
    pub(crate) async fn notary(&self) -> Result<&Notary, WorkError> {
        let open = async || {
            let notary = Notary::open(self.kms(), &self.settings.chain.receipt_key_id).await?;
            self.table.publish_key(notary.key()).await?;
            Ok(notary)
        };
        self.notary.get_or_try_init(open).await
    }

    pub async fn sending_keys(&self) -> Result<&[SendingKey], SignError> {
        let chain = &self.settings.chain;
        let open = || {
            let keys = chain.anchor_key_ids.iter().map(|id| SendingKey::open(self.kms(), id, chain.chain_id));
            futures::future::try_join_all(keys)
        };
        self.sending_keys.get_or_try_init(open).await.map(Vec::as_slice)
    }

    pub(crate) async fn relay_key(&self) -> Result<Option<&SendingKey>, SignError> {
        self.optional_key(&self.relay_key, self.settings.optional.relay_key_id.as_deref()).await
    }

    pub(crate) async fn authoriser(&self) -> Result<Option<&SendingKey>, SignError> {
        self.optional_key(&self.authoriser, self.settings.optional.authoriser_key_id.as_deref()).await
    }

    async fn optional_key<'a>(
        &self,
        cell: &'a OnceCell<SendingKey>,
        id: Option<&str>,
    ) -> Result<Option<&'a SendingKey>, SignError> {
        let Some(id) = id else { return Ok(None) };
        cell.get_or_try_init(|| SendingKey::open(self.kms(), id, self.rpc.chain_id())).await.map(Some)
    }

    pub(crate) fn kms(&self) -> aws_sdk_kms::Client {
        aws_sdk_kms::Client::new(&self.platform.aws)
    }
}
