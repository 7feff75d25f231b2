//! The service's signature on what the identity provider says of a person, for the profile contract to consume.

use alloy_primitives::U256;
use alloy_sol_types::SolStruct;
use axum::extract::State;
use rubrica_chain::profiles::{CreateAttestation, CreateSlash, Profiles, RegisterAddress};
use rubrica_domain::text::Reason;
use rubrica_evidence::{Invalid, WalletAddress, canonical, signature::SignatureBytes};
use rubrica_http::{ApiError, Call, Code, Data, Integer, Reply, credentials::Identity};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use crate::{Service, stolen};

const X: &str = "x.com";
const LIFETIME_SECONDS: u64 = 15 * 60;
/// What JSON's readers can all hold exactly.
const MAX_NUMBER: u64 = (1 << 53) - 1;
/// Each costs a call to the node.
const WALLETS_LOOKED_AT: usize = 10;

#[derive(Serialize, IntoParams)]
#[into_params(parameter_in = Header)]
struct IdentityHeader {
    /// The caller's identity token. It may be sent as `identityToken` in the body instead.
    #[serde(rename = "privy-id-token")]
    token: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Authorisation {
    profile_id: u64,
    rand_value: u64,
    /// In seconds, by the chain's clock.
    deadline: u64,
    signature: SignatureBytes,
    /// The profile contract.
    contract: WalletAddress,
}

/// Someone whose bearer and identity token are of one subject.
struct Applicant<'a> {
    service: &'a Service,
    profiles: Profiles<'a>,
    identity: Identity,
}

impl<'a> Applicant<'a> {
    async fn admit(service: &'a Service, call: &Call) -> Result<Self, ApiError> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Body {
            identity_token: Option<String>,
        }
        let (subject, address) = (call.subject()?, service.settings.optional.contracts.profiles.ok_or(Code::Disabled)?);
        service.gate.count(&format!("authorise {}", call.caller), service.settings.sign_rate_limit).await?;
        let token = call.body::<Body>()?.identity_token.or(call.header("privy-id-token").map(str::to_owned));
        let identity = match service.gate.jwt.identity(token.unwrap_or_default().trim(), service.now()).await {
            Ok(identity) if identity.subject == subject => identity,
            Err(error) if error.code.status().is_server_error() => return Err(error),
            _ => return Err(Code::Forbidden.with(json!({ "field": "identityToken" }))),
        };
        Ok(Self { service, profiles: Profiles { rpc: &service.rpc, address }, identity })
    }

    /// The profile of `connected`, or of the first of their wallets that has one.
    async fn profile(&self, connected: Option<WalletAddress>) -> Result<u64, ApiError> {
        let wallets = &self.identity.wallets;
        if connected.is_some_and(|wallet| !wallets.contains(&wallet)) {
            return Err(Code::NotLinked.with(json!({ "field": "connectedAddress" })));
        }
        for wallet in wallets.iter().filter(|it| connected.is_none_or(|wallet| wallet == **it)).take(WALLETS_LOOKED_AT)
        {
            if let Some(id) = self.profiles.of_wallet(*wallet).await? {
                return stolen::ensure_none(self.service, [*wallet]).await.map(|()| id);
            }
        }
        Err(Code::NoProfile.into())
    }

    /// `message` is given the profile's id, the random value and the deadline.
    async fn authorise<M: SolStruct>(
        &self,
        profile_id: u64,
        message: impl FnOnce([U256; 3]) -> M,
    ) -> Result<Authorisation, ApiError> {
        let (rand_value, deadline) =
            (rand::random_range(1..=MAX_NUMBER), self.service.rpc.head().await?.timestamp + LIFETIME_SECONDS);
        let digest = self.profiles.domain().digest(&message([profile_id, rand_value, deadline].map(U256::from)));
        let failed = |error| Code::Unavailable.because(error);
        let signature = self
            .service
            .authoriser()
            .await
            .map_err(failed)?
            .ok_or(Code::Disabled)?
            .sign_digest(digest)
            .await
            .map_err(failed)?;
        Ok(Authorisation {
            profile_id,
            rand_value,
            deadline,
            signature: SignatureBytes(signature.into()),
            contract: self.profiles.address,
        })
    }
}

fn ensure_x(service: &str, field: &str) -> Result<(), ApiError> {
    if service.trim().eq_ignore_ascii_case(X) { Ok(()) } else { Err(ApiError::field(field, Invalid::Service)) }
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewAttestation {
    /// `x.com`.
    service: String,
    /// One of the caller's wallets, which has a profile.
    connected_address: WalletAddress,
}

#[derive(Serialize, ToSchema)]
pub(super) struct AttestationAuthorisation {
    #[serde(flatten)]
    authorisation: Authorisation,
    /// The caller's id at X.
    account: String,
    /// JSON in a string. It goes on the chain, and has the caller's subject.
    evidence: String,
}

/// Authorise linking the caller's X account to their profile.
#[utoipa::path(
    post, path = "/api/v1/signatures/create-attestation", params(IdentityHeader), request_body = NewAttestation,
    responses((status = 200, body = Data<AttestationAuthorisation>))
)]
pub(super) async fn create_attestation(State(service): State<Service>, call: Call) -> Reply<AttestationAuthorisation> {
    let (applicant, body) = (Applicant::admit(&service, &call).await?, call.body::<NewAttestation>()?);
    ensure_x(&body.service, "service")?;
    let profile = applicant.profile(Some(body.connected_address)).await?;
    let account = applicant.identity.x_account.clone().ok_or_else(|| Code::NotLinked.with(json!({ "service": X })))?;
    if applicant.profiles.of_account(X, &account).await? == Some(profile) {
        return Err(Code::AlreadyConnected.into());
    }
    let evidence = json!({ "source": "privy", "type": "OAuth2", "id": applicant.identity.subject, "approver": service.settings.domain.name });
    let evidence = canonical::text(&evidence);
    let message = |[id, random, deadline]: [U256; 3]| CreateAttestation {
        profileId: id,
        randValue: random,
        deadline,
        service: X.into(),
        account: account.clone(),
        evidence: evidence.clone(),
    };
    let authorisation = applicant.authorise(profile, message).await?;
    Ok(Data::ok(AttestationAuthorisation { authorisation, account, evidence }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct WhichProfile {
    /// For someone whose wallets have several profiles.
    connected_address: Option<WalletAddress>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct AddressAuthorisation {
    #[serde(flatten)]
    authorisation: Authorisation,
    wallet_address: WalletAddress,
}

/// Authorise adding the caller's smart wallet to their profile.
#[utoipa::path(
    post, path = "/api/v1/signatures/register-address", params(IdentityHeader), request_body = Option<WhichProfile>,
    responses((status = 200, body = Data<AddressAuthorisation>))
)]
pub(super) async fn register_address(State(service): State<Service>, call: Call) -> Reply<AddressAuthorisation> {
    let applicant = Applicant::admit(&service, &call).await?;
    let profile = applicant.profile(call.body::<WhichProfile>()?.connected_address).await?;
    let wallet_address =
        applicant.identity.smart_wallet.ok_or_else(|| Code::NotLinked.with(json!({ "field": "smartWallet" })))?;
    if applicant.profiles.of_wallet(wallet_address).await?.is_some() {
        return Err(Code::AlreadyConnected.into());
    }
    let message = |[id, random, deadline]: [U256; 3]| RegisterAddress {
        profileId: id,
        randValue: random,
        deadline,
        wallet: wallet_address.0,
    };
    Ok(Data::ok(AddressAuthorisation { authorisation: applicant.authorise(profile, message).await?, wallet_address }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewSlash {
    /// The wallet that is disputed. Without it, the account in `attestationDetails` is.
    #[serde(default, deserialize_with = "wallet_or_none")]
    subject: Option<WalletAddress>,
    /// How grave it is. No funds move.
    amount: Integer,
    comment: Reason,
    /// JSON in a string, of up to 2,000 characters.
    metadata: String,
    attestation_details: Option<Account>,
    connected_address: Option<WalletAddress>,
}

/// Forms and command lines say "none" in several ways, and the contract says it with the zero address.
fn wallet_or_none<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<WalletAddress>, D::Error> {
    match String::deserialize(deserializer)?.trim() {
        "" | "null" | "0x0000000000000000000000000000000000000000" => Ok(None),
        text => text.parse().map(Some).map_err(serde::de::Error::custom),
    }
}

#[derive(Default, Deserialize, ToSchema)]
#[schema(as = AttestationDetails)]
struct Account {
    service: String,
    account: String,
}

/// The contract's `Slash`, as it was signed. It is the request's, cleaned.
#[derive(Serialize, ToSchema)]
struct Slash {
    /// The zero address for an account.
    subject: String,
    amount: u64,
    comment: String,
    metadata: String,
    service: String,
    account: String,
}

#[derive(Serialize, ToSchema)]
pub(super) struct SlashAuthorisation {
    #[serde(flatten)]
    authorisation: Authorisation,
    slash: Slash,
}

/// Authorise a public dispute against a wallet or an X account.
///
/// Only for operators and the subjects in `RUBRICA_SLASHERS`.
#[utoipa::path(
    post, path = "/api/v1/signatures/create-slash", params(IdentityHeader), request_body = NewSlash,
    responses((status = 200, body = Data<SlashAuthorisation>))
)]
pub(super) async fn create_slash(State(service): State<Service>, call: Call) -> Reply<SlashAuthorisation> {
    let (applicant, settings) = (Applicant::admit(&service, &call).await?, &service.settings);
    if !settings
        .auth
        .operators
        .iter()
        .chain(&settings.optional.slashers)
        .any(|subject| *subject == applicant.identity.subject)
    {
        return Err(Code::Forbidden.with(json!({ "code": "FORBIDDEN_SLASH" })));
    }
    let NewSlash { subject, amount: Integer(amount), comment, metadata, attestation_details, connected_address } =
        call.body()?;
    let (comment, details) = (String::from(comment), attestation_details.unwrap_or_default());
    let account = details.account.trim().to_owned();
    let problems = [
        (!(1..=MAX_NUMBER).contains(&amount), "amount", Invalid::Positive),
        (comment.is_empty(), "comment", Invalid::Blank),
        (metadata.chars().count() > 2000, "metadata", Invalid::Over2000Characters),
        (serde_json::from_str::<serde::de::IgnoredAny>(&metadata).is_err(), "metadata", Invalid::JsonText),
        (subject.is_none() && account.is_empty(), "subject", Invalid::NoSubject),
        // X's ids are numbers. A handle would match no attestation, and can pass to someone else.
        (
            account.len() > 20 || !account.bytes().all(|digit| digit.is_ascii_digit()),
            "attestationDetails.account",
            Invalid::NotInteger,
        ),
    ];
    if let Some((_, field, problem)) = problems.into_iter().find(|(found, ..)| *found) {
        return Err(ApiError::field(field, problem));
    }
    let service_name =
        if account.is_empty() { "" } else { ensure_x(&details.service, "attestationDetails.service").map(|()| X)? };
    let (subject, profile) = (subject.unwrap_or(WalletAddress::NONE), applicant.profile(connected_address).await?);
    let slash =
        Slash { subject: subject.to_string(), amount, comment, metadata, service: service_name.into(), account };
    let message = |[id, random, deadline]: [U256; 3]| CreateSlash {
        profileId: id,
        randValue: random,
        deadline,
        subject: subject.0,
        amount: U256::from(amount),
        comment: slash.comment.clone(),
        metadata: slash.metadata.clone(),
        service: slash.service.clone(),
        account: slash.account.clone(),
    };
    let authorisation = applicant.authorise(profile, message).await?;
    Ok(Data::ok(SlashAuthorisation { authorisation, slash }))
}
