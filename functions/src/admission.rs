//! Who is let in: by rate limit, by credential, and by their wallet's signature.

use alloy_primitives::B256;
use axum::{extract::FromRequestParts, http::request::Parts};
use rubrica_chain::wallet;
use rubrica_domain::{Document, Refusal, SignatureProblem, Signer};
use rubrica_evidence::signature::{BlockRef, SignatureBytes};
use rubrica_http::{ApiError, Call, Code, SignerAccess, SignerPath, SourceIp, credentials::Purpose};
use tokio::sync::OnceCell;

use crate::Service;

/// Admits the signer, and counts the request against their rate limit in the same round trip.
pub(crate) struct Admission<'a> {
    pub(crate) service: &'a Service,
    pub(crate) call: &'a Call,
    pub(crate) route: &'static str,
    path: SignerPath,
    least: Purpose,
    counted: OnceCell<()>,
}

impl<'a> Admission<'a> {
    pub(crate) fn new(service: &'a Service, call: &'a Call, path: SignerPath, route: &'static str) -> Self {
        Self { service, call, path, route, least: Purpose::Sign, counted: OnceCell::new() }
    }

    /// For what a signer may do days later, from the completion mail. Each such call needs the wallet or the key that
    /// signed besides.
    pub(crate) fn after_signing(self) -> Self {
        Self { least: Purpose::Read, ..self }
    }

    // The limit is for each caller and not each address, so a whole office can sign at once.
    pub(crate) async fn admit(&self) -> Result<SignerAccess, ApiError> {
        let (gate, caller) = (&self.service.gate, format!("{} {}", self.route, self.call.caller));
        let count = self.counted.get_or_try_init(|| gate.count(&caller, self.service.settings.sign_rate_limit));
        let (counted, access) = tokio::join!(count, gate.signer_for(&self.call.credential, self.path, self.least));
        let access = counted.and(access)?;
        // It could be signed, but never anchored.
        if access.document.domain.chain_id != self.service.rpc.chain_id() && access.document.root.is_none() {
            return Err(Code::NotSignable
                .with(serde_json::json!({ "reason": "OTHER_CHAIN", "chainId": access.document.domain.chain_id })));
        }
        Ok(access)
    }
}

/// A request that is within its address's rate limit.
pub(crate) struct Counted;

impl FromRequestParts<Service> for Counted {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, service: &Service) -> Result<Self, ApiError> {
        let address = parts.extensions.get::<SourceIp>().map_or("", |ip| &ip.0);
        service.gate.count(&format!("address {address}"), service.settings.public_rate_limit).await.map(|()| Self)
    }
}

pub(crate) fn wrong_wallet(document: &Document, signer: &Signer) -> ApiError {
    Refusal::InvalidSignature(SignatureProblem::WrongWallet {
        expected_wallet: signer.wallet_address,
        chain_id: document.domain.chain_id,
    })
    .into()
}

/// The signature as it is stored and, for a contract wallet, the block at which it was accepted.
pub(crate) async fn by_wallet(
    service: &Service,
    (document, signer): (&Document, &Signer),
    digest: B256,
    signature: SignatureBytes,
) -> Result<(SignatureBytes, Option<BlockRef>), ApiError> {
    let confirmed =
        wallet::confirm(&service.rpc, document.domain.chain_id, signer.wallet_address, digest, signature).await?;
    confirmed.ok_or_else(|| wrong_wallet(document, signer))
}
