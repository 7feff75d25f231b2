//! Passkeys, through webauthn-rs.

use std::time::Duration;

use axum::extract::State;
use rubrica_domain::{
    Signer,
    guest::{Passkey, Passkeys, Session},
};
use rubrica_evidence::{
    Invalid, Timestamp,
    canonical::{self, Digest},
    jwk::{Base64, Jwk},
    passkey::{Assertion, PasskeyProof},
    payload::{Identity, Payload},
};
use rubrica_http::{ApiError, Call, Code, Data, Path, Reply, SignerPath};
use rubrica_store::{StoreError, Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use url::{Host, Url};
use utoipa::ToSchema;
use webauthn_rs_core::{
    WebauthnCore,
    proto::{COSEAlgorithm, COSEKeyType, Credential, UserVerificationPolicy},
};

use super::{
    session::{SessionHeaders, Visit},
    vouching,
};
use crate::Service;

/// A signature vouches for the address for this long.
const TIME_TO_ENROL: Duration = Duration::from_secs(3600);

/// The relying party's id and origin. WebAuthn takes no IP address, so a local stack's is `localhost`.
pub(super) fn site(service: &Service) -> Result<(String, Url), ApiError> {
    let mut url = Url::parse(&service.settings.mail.web_url).map_err(|error| Code::Internal.because(error))?;
    if matches!(url.host(), Some(Host::Ipv4(ip)) if ip.is_loopback()) {
        url.set_host(Some("localhost")).map_err(|error| Code::Internal.because(error))?;
    }
    url.set_path("");
    Ok((url.host_str().unwrap_or_default().to_owned(), url))
}

fn webauthn(service: &Service) -> Result<WebauthnCore, ApiError> {
    let ((id, origin), name) = (site(service)?, &service.settings.domain.name);
    // The library's simpler interface picks its own challenge, and ours is the payload's hash.
    Ok(WebauthnCore::new_unsafe_experts_only(name, &id, vec![origin], Duration::from_secs(300), None, None))
}

fn refused(reason: impl ToString) -> ApiError {
    Code::PasskeyRefused.with(json!({ "reason": reason.to_string() }))
}

pub(super) async fn of(service: &Service, signer: &Signer) -> Result<Passkeys, StoreError> {
    let address = Digest::of_bytes(signer.email.as_deref().unwrap_or_default());
    let mut passkeys = service.table.record(address).await?.unwrap_or_else(|| Passkeys::none(address));
    passkeys.keys.retain_mut(|key| {
        let vouches: Vec<_> = vouching::enrolment(service, address, &key.public_key, key.enrolled_at).collect();
        // One that is used moves to the newest link key.
        vouches.contains(&std::mem::replace(&mut key.vouch, vouches[0]))
    });
    Ok(passkeys)
}

/// What `navigator.credentials.get()` gave, as its `toJSON()` writes it.
#[derive(Deserialize, ToSchema)]
pub(super) struct PasskeyResponse {
    id: Base64,
    response: Assertion,
}

/// The proof that one of the signer's passkeys signed `payload`, and their passkeys with that one's new counter.
pub(super) async fn check(
    service: &Service,
    signer: &Signer,
    payload: &Payload,
    PasskeyResponse { id, response: assertion }: PasskeyResponse,
) -> Result<(PasskeyProof, Passkeys), ApiError> {
    let (passkeys, webauthn) = (of(service, signer).await?, webauthn(service)?);
    let passkey =
        passkeys.keys.iter().find(|key| key.id == id).ok_or_else(|| refused("not enrolled for this address"))?.clone();
    if payload.identity != (Identity::Passkey { rp_id: site(service)?.0 }) {
        return Err(refused("the payload names another rpId"));
    }
    let mut credential: Credential = serde_json::from_str(&passkey.credential).map_err(refused)?;
    let builder =
        webauthn.new_challenge_authenticate_builder(vec![credential.clone()], Some(UserVerificationPolicy::Required));
    // A passkey may begin to be synchronised between devices after its enrolment.
    let builder = builder.map_err(refused)?.allow_backup_eligible_upgrade(true);
    let mut state = json!(webauthn.generate_challenge_authenticate(builder).map_err(refused)?.1);
    state["challenge"] = json!(Base64(Digest::of(payload).0.to_vec()));
    let mut response = json!({ "id": id, "rawId": id, "type": "public-key", "response": assertion });
    response["response"]["userHandle"] = Value::Null;
    let (response, state) =
        (serde_json::from_value(response).map_err(refused)?, serde_json::from_value(state).map_err(refused)?);
    let result = webauthn.authenticate_credential(&response, &state).map_err(refused)?;
    credential.counter = result.counter();
    credential.backup_eligible |= result.backup_eligible();
    let proof = PasskeyProof { public_key: passkey.public_key.clone(), enrolled_at: passkey.enrolled_at, assertion };
    Ok((proof, passkeys.with(Passkey { credential: canonical::text(&credential), ..passkey })))
}

/// The address that a signature has just vouched for, to the key that made it.
fn vouched<'a>(signer: &'a Signer, session: &Session, now: Timestamp) -> Result<(&'a str, &'a str), ApiError> {
    if now > signer.signed_at().ok_or(Code::NotSigned)? + TIME_TO_ENROL {
        return Err(refused("a passkey is enrolled within an hour of a signature"));
    }
    if signer.proof().and_then(|proof| proof.signed_payload()).is_none_or(|signed| signed.public_key != session.key) {
        return Err(Code::SessionInvalid.into());
    }
    signer.email.as_deref().zip(signer.name.as_deref()).ok_or_else(|| Code::SignerNotFound.into())
}

/// Begin to enrol a passkey.
///
/// The action is `passkey.options`. Within an hour of signing. The answer is for
/// `PublicKeyCredential.parseCreationOptionsFromJSON()`.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/passkeys/options",
    params(SignerPath, SessionHeaders), responses((status = 200, body = Data<CreationOptions>))
)]
pub(super) async fn passkey_options(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<CreationOptions> {
    let (visit, webauthn) = (Visit::begin(&service, &call, path, "passkey.options").await?, webauthn(&service)?);
    retrying(|| async {
        let (_, signer, session) = visit.state().await?;
        let (email, name) = vouched(&signer, &session, service.now())?;
        // The same for an address, so that a device keeps one passkey for it. Keyed, since it must name nobody.
        let handle = service.gate.links.mac("passkey", email.to_owned());
        let builder = webauthn.new_challenge_register_builder(handle.0.as_slice(), email, name).map_err(refused)?;
        let builder = builder
            .user_verification_policy(UserVerificationPolicy::Required)
            .credential_algorithms(vec![COSEAlgorithm::ES256, COSEAlgorithm::RS256]);
        let (options, state) = webauthn.generate_challenge_register(builder).map_err(refused)?;
        let mut session = session.next();
        session.enrolment = Some(canonical::text(&state));
        service.table.put_record(&session).await?;
        Ok(Data::ok(CreationOptions(json!(options.public_key))))
    })
    .await
}

#[derive(Serialize, ToSchema)]
#[schema(value_type = Object)]
pub(super) struct CreationOptions(Value);

#[derive(Deserialize, ToSchema)]
struct Enrolment {
    /// What `navigator.credentials.create()` gave, as its `toJSON()` writes it.
    #[schema(value_type = Object)]
    credential: Value,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Enrolled {
    id: Base64,
    enrolled_at: Timestamp,
}

/// Enrol a passkey for the signer's address.
///
/// The action is `passkey.enrol`. The same one again changes nothing.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/passkeys",
    params(SignerPath, SessionHeaders), request_body = Enrolment, responses((status = 200, body = Data<Enrolled>))
)]
pub(super) async fn enrol_passkey(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Enrolled> {
    let (visit, webauthn) = (Visit::begin(&service, &call, path, "passkey.enrol").await?, webauthn(&service)?);
    let Enrolment { credential } = call.body()?;
    let response =
        serde_json::from_value(credential).map_err(|_| ApiError::field("credential", Invalid::Credential))?;
    retrying(|| async {
        let (_, signer, session) = visit.state().await?;
        vouched(&signer, &session, service.now())?;
        vouching::ensure_named(&service, &signer).await?;
        let state = session.enrolment.as_deref().ok_or_else(|| refused("no enrolment was begun"))?;
        let credential = webauthn
            .register_credential(&response, &serde_json::from_str(state).map_err(refused)?, None)
            .map_err(refused)?;
        let (id, passkeys) = (Base64(credential.cred_id.clone()), of(&service, &signer).await?);
        if let Some(known) = passkeys.keys.iter().find(|key| key.id == id) {
            return Ok(Data::ok(Enrolled { id, enrolled_at: known.enrolled_at }));
        }
        let public_key = match &credential.cred.key {
            COSEKeyType::EC_EC2(key) => Jwk::p256(&key.x, &key.y),
            COSEKeyType::RSA(key) => Some(Jwk::Rsa { n: Base64(key.n.clone()), e: Base64(key.e.to_vec()) }),
            COSEKeyType::EC_OKP(_) => None,
        };
        let (public_key, enrolled_at) = (public_key.ok_or_else(|| refused("neither ES256 nor RS256"))?, service.now());
        let vouch =
            vouching::enrolment(&service, passkeys.address, &public_key, enrolled_at).next().ok_or(Code::Internal)?;
        let passkey =
            Passkey { id: id.clone(), public_key, credential: canonical::text(&credential), enrolled_at, vouch };
        service.table.commit(Transaction::new().record(&passkeys.with(passkey))).await?;
        Ok(Data::ok(Enrolled { id, enrolled_at }))
    })
    .await
}
