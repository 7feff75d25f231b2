//! The ids in a route's path.

use axum::{
    extract::{FromRequestParts, RawPathParams},
    http::request::Parts,
};
use rubrica_evidence::{CompanyId, DeliveryId, DocumentId, EnvelopeId, Invalid, KeyId, SignerId, UserId, WebhookId};
use serde::{Deserialize, de::DeserializeOwned};
use utoipa::IntoParams;

use crate::{ApiError, input};

/// Like axum's, but it fails in our envelope.
#[derive(Debug)]
pub struct Path<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let params = RawPathParams::from_request_parts(parts, state).await;
        input::from_pairs(&params.map_err(|_| ApiError::field("path", Invalid::Uuid))?).map(Self)
    }
}

macro_rules! paths {
    ($($name:ident { $($field:ident: $type:ty),+ })+) => {$(
        #[derive(Debug, Clone, Copy, Deserialize, IntoParams)]
        #[serde(rename_all = "camelCase")]
        #[into_params(parameter_in = Path)]
        pub struct $name {
            $(#[param(value_type = uuid::Uuid)] pub $field: $type),+
        }
    )+};
}

paths! {
    CompanyPath { company_id: CompanyId }
    MemberPath { company_id: CompanyId, user_id: UserId }
    KeyPath { company_id: CompanyId, key_id: KeyId }
    DocumentPath { company_id: CompanyId, document_id: DocumentId }
    WebhookPath { company_id: CompanyId, webhook_id: WebhookId }
    DeliveryPath { company_id: CompanyId, webhook_id: WebhookId, delivery_id: DeliveryId }
    EnvelopePath { envelope_id: EnvelopeId }
    SignerPath { company_id: CompanyId, document_id: DocumentId, signer_id: SignerId }
}

impl SignerPath {
    pub fn document(self) -> DocumentPath {
        DocumentPath { company_id: self.company_id, document_id: self.document_id }
    }
}

#[derive(Debug, Clone, Copy, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Path)]
pub struct WalletPath {
    pub wallet_address: rubrica_evidence::WalletAddress,
}
