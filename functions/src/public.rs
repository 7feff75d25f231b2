//! The `public` function: what needs no credential. It also answers the routes that the gateway does not know.

use alloy_primitives::{Address, B256};
use axum::{
    extract::State,
    http::{Uri, header},
    response::{IntoResponse, Json},
};
use rubrica_chain::registry::Registry;
use rubrica_evidence::{DocumentHash, WalletAddress, keys::KeySet};
use rubrica_http::{ApiError, Call, Data, Reply};
use rubrica_store::Anchored;
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use crate::{Routes, Service, admission::Counted, settings::Oidc};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(look_up))
        .routes(routes!(service_keys))
        .routes(routes!(openapi))
        .routes(routes!(health))
        .routes(routes!(features))
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
struct Lookup {
    document_hash: DocumentHash,
}

/// Find the anchored documents that have a hash.
#[utoipa::path(get, path = "/api/v1/verify", params(Lookup), responses((status = 200, body = Data<Vec<Anchored>>)))]
pub(crate) async fn look_up(State(service): State<Service>, _: Counted, uri: Uri) -> Reply<Vec<Anchored>> {
    let Lookup { document_hash } = Call::query_of(&uri)?;
    Ok(Data::ok(service.table.anchored_with_hash(document_hash).await?))
}

/// Get the keys that have signed receipts and manifests, retired ones too.
///
/// Only keys that the registry records are listed.
#[utoipa::path(get, path = "/.well-known/rubrica-keys.json", responses((status = 200, body = KeySet)))]
async fn service_keys(State(service): State<Service>, _: Counted) -> Result<Json<KeySet>, ApiError> {
    // The registry never forgets a key, so neither need we.
    static RECORDED: Mutex<Vec<(Address, B256)>> = Mutex::const_new(Vec::new());
    let registry = Registry { rpc: &service.rpc, address: service.settings.domain.verifying_contract.0 };
    let (mut recorded, mut keys) = (RECORDED.lock().await, Vec::new());
    for key in service.table.published_keys().await? {
        let entry = (registry.address, key.fingerprint());
        if !recorded.contains(&entry) && registry.key_recorded_at(entry.1).await?.is_some() {
            recorded.push(entry);
        }
        keys.extend(recorded.contains(&entry).then_some(key));
    }
    Ok(Json(KeySet { keys }))
}

/// Get this description.
#[utoipa::path(get, path = "/api/v1/openapi.json", responses((status = 200, body = Object)))]
async fn openapi(_: Counted) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], include_str!("../openapi.json"))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Health {
    status: &'static str,
    version: &'static str,
    /// The EIP-712 domain of new documents, which names the chain and the registry.
    domain: rubrica_evidence::eip712::Domain,
}

/// See that the service and its table answer.
#[utoipa::path(get, path = "/api/v1/health", responses((status = 200, body = Data<Health>)))]
async fn health(State(service): State<Service>, _: Counted) -> Reply<Health> {
    service.table.published_keys().await?;
    Ok(Data::ok(Health { status: "ok", version: env!("CARGO_PKG_VERSION"), domain: service.settings.domain.clone() }))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Features {
    self_service: bool,
    /// With one, taking an envelope over needs a Turnstile token.
    turnstile_site_key: Option<String>,
    /// An issuer to sign in with. Its ID token is the bearer.
    oidc: Option<Oidc>,
    /// The contracts' addresses, on the chain that `health` names.
    stolen_wallets: Option<WalletAddress>,
    profiles: Option<WalletAddress>,
    sealing: bool,
    open_timestamps: bool,
    /// Self-service signers may ask for the organisation's seal.
    self_service_platform_seal: bool,
    webhooks: bool,
}

/// See what this deployment has turned on.
#[utoipa::path(get, path = "/api/v1/features", responses((status = 200, body = Data<Features>)))]
async fn features(State(service): State<Service>) -> Data<Features> {
    let optional = &service.settings.optional;
    Data::ok(Features {
        self_service: optional.self_service,
        turnstile_site_key: optional.turnstile.as_ref().map(|it| it.site_key.clone()),
        oidc: optional.oidc.clone(),
        stolen_wallets: optional.contracts.stolen_wallets,
        profiles: optional.contracts.profiles,
        webhooks: optional.webhooks.is_some(),
        sealing: optional.sealing.is_some(),
        open_timestamps: optional.sealing.as_ref().is_some_and(|it| !it.calendars.is_empty()),
        self_service_platform_seal: optional.sealing.as_ref().is_some_and(|it| it.self_service_platform_seal),
    })
}
