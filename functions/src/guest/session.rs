//! The browser's key, and the calls that it signs.

use std::time::Duration;

use axum::extract::State;
use rubrica_domain::{Document, Signer, guest::Session, rules};
use rubrica_evidence::{
    Invalid, Timestamp,
    canonical::{self, Digest},
    fact::SigningMethod,
    jwk::{Base64, Jwk},
    payload::SignedCall,
};
use rubrica_http::{ApiError, Call, Code, Data, Path, Reply, SignerAccess, SignerPath};
use rubrica_store::retrying;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::{IntoParams, ToSchema};

use super::{passkeys, vouching};
use crate::{Service, admission::Admission};

const CLOCK_SKEW: Duration = Duration::from_secs(300);

/// A P-256 public key as a JWK, as `crypto.subtle.exportKey` gives it.
#[derive(Deserialize, ToSchema)]
#[serde(try_from = "Value")]
#[schema(value_type = Object, as = PublicKey)]
pub(super) struct SessionKey(pub(super) Jwk);

impl TryFrom<Value> for SessionKey {
    type Error = Invalid;

    fn try_from(value: Value) -> Result<Self, Invalid> {
        match Jwk::deserialize(&value) {
            _ if value.get("d").is_some() => Err(Invalid::PrivateKey),
            Ok(Jwk::Ec { crv, x, y }) if crv == "P-256" => Jwk::p256(&x.0, &y.0).map(Self).ok_or(Invalid::PublicKey),
            _ => Err(Invalid::PublicKey),
        }
    }
}

/// Describes the headers of a signed call. [`Visit::begin`] reads them.
#[derive(Serialize, IntoParams)]
#[into_params(parameter_in = Header)]
pub(super) struct SessionHeaders {
    /// 16 to 128 characters, new for each call.
    #[serde(rename = "X-Session-Nonce")]
    nonce: String,
    /// RFC 3339, within five minutes of the service's clock.
    #[serde(rename = "X-Session-Timestamp")]
    timestamp: String,
    /// By the session's key, over the RFC 8785 form of `{action, request, nonce, timestamp, bodyHash}`.
    #[serde(rename = "X-Session-Signature")]
    signature: String,
}

/// A call that the session's key signed.
pub(crate) struct Visit<'a> {
    service: &'a Service,
    admission: Admission<'a>,
    key: Jwk,
}

impl<'a> Visit<'a> {
    /// Checks the call's signature for `action`, and uses its nonce up.
    pub(crate) async fn begin(
        service: &'a Service,
        call: &'a Call,
        path: SignerPath,
        action: &'static str,
    ) -> Result<Self, ApiError> {
        Self::admitted_by(Admission::new(service, call, path, action)).await
    }

    /// The same, for the action that is `admission`'s route.
    pub(crate) async fn admitted_by(admission: Admission<'a>) -> Result<Self, ApiError> {
        let Admission { service, call, route: action, .. } = admission;
        let now = service.now();
        let (_, signer, session) = read(service, &admission).await?;
        let key = session.filter(|it| it.is_for(&signer)).ok_or_else(|| refused("NO_SESSION", now))?.key;
        let [nonce, timestamp, signature] =
            ["nonce", "timestamp", "signature"].map(|name| call.header(&format!("x-session-{name}")));
        let (Some(nonce), Some(timestamp), Some(Ok(signature))) =
            (nonce, timestamp, signature.map(str::parse::<Base64>))
        else {
            return Err(refused("UNSIGNED", now));
        };
        let signed =
            SignedCall { action, request: signer.id, nonce, timestamp, body_hash: Digest::of_bytes(call.bytes()) };
        if !key.signed(&canonical::text(&signed), &signature.as_p256_signature()) {
            return Err(refused("WRONG_SIGNATURE", now));
        }
        let in_time = |at: &Timestamp| at.since(now).max(now.since(*at)) <= CLOCK_SKEW;
        let at = timestamp.parse().ok().filter(in_time).ok_or_else(|| refused("WRONG_TIME", now))?;
        let id = Digest::of(&(signer.id, nonce));
        if !(16..=128).contains(&nonce.len()) || !service.table.use_nonce(id, at + 2 * CLOCK_SKEW).await? {
            return Err(refused("WRONG_NONCE", now));
        }
        Ok(Self { service, admission, key })
    }

    /// The records as they stand now, unless another browser has taken over meanwhile.
    pub(crate) async fn state(&self) -> Result<(Document, Signer, Session), ApiError> {
        let (document, signer, session) = read(self.service, &self.admission).await?;
        let session = session.filter(|it| it.is_for(&signer) && it.key == self.key);
        Ok((document, signer, session.ok_or_else(|| refused("NO_SESSION", self.service.now()))?))
    }
}

/// `serverTime` lets a browser whose clock is wrong go on.
fn refused(reason: &str, now: Timestamp) -> ApiError {
    Code::SessionInvalid.with(json!({ "reason": reason, "serverTime": now }))
}

async fn read(service: &Service, admission: &Admission<'_>) -> Result<(Document, Signer, Option<Session>), ApiError> {
    let SignerAccess { document, signer, .. } = admission.admit().await?;
    signer.ensure_method(SigningMethod::Email)?;
    let mut session = service.table.record::<Session>(signer.id).await?;
    if let Some(session) = &mut session {
        let vouches: Vec<_> = vouching::check(service, &signer, session).map(Some).collect();
        session.code.take_if(|code| code.verified_at.is_some() && !vouches.contains(&code.vouch));
    }
    Ok((document, signer, session))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewSession {
    public_key: SessionKey,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Session)]
pub(super) struct SessionView {
    /// The key's RFC 7638 thumbprint.
    key: Digest,
    bound_at: Timestamp,
    server_time: Timestamp,
    /// Where codes go.
    email: Option<String>,
    /// While a code that was sent can still be typed.
    code_expires_at: Option<Timestamp>,
    /// A code was checked within the last hour, so the payload can be signed.
    verified: bool,
    /// The domain of this service's passkeys.
    rp_id: String,
    /// Those that are enrolled for the signer's address.
    passkey_ids: Vec<Base64>,
    /// What the signer is to accept, in the language of `Accept-Language`.
    consent: rubrica_evidence::payload::Consent,
}

/// Bind a browser's key to a request.
///
/// The same key again changes nothing. Another key starts over, and needs a new code or a passkey. After the
/// signature, and in self-service, the key stays.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/session",
    params(SignerPath), request_body = NewSession, responses((status = 200, body = Data<SessionView>))
)]
pub(super) async fn bind_session(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SessionView> {
    let admission = Admission::new(&service, &call, path, "session").after_signing();
    let (signer, session) = retrying(|| async {
        let (document, signer, former) = read(&service, &admission).await?;
        let NewSession { public_key: SessionKey(key) } = call.body()?;
        if let Some(same) = former.clone().filter(|it| it.is_for(&signer) && it.key == key) {
            return Ok((signer, same));
        }
        rules::ensure_can_sign(&document, &signer, SigningMethod::Email, service.now())?;
        if document.is_self_service() {
            return Err(Code::EnvelopeTaken.into());
        }
        let session = Session::bind(former.as_ref(), &signer, key, service.now());
        service.table.put_record(&session).await?;
        Ok::<_, ApiError>((signer, session))
    })
    .await?;
    let now = service.now();
    Ok(Data::ok(SessionView {
        key: session.key.thumbprint(),
        bound_at: session.bound_at,
        server_time: now,
        code_expires_at: session.code.as_ref().filter(|code| code.is_open(now)).map(|code| code.expires_at),
        verified: session.identity(now).is_some(),
        rp_id: passkeys::site(&service)?.0,
        passkey_ids: passkeys::of(&service, &signer).await?.keys.into_iter().map(|key| key.id).collect(),
        consent: rubrica_domain::consent::current(call.locale()),
        email: signer.email,
    }))
}
