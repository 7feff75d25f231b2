use axum::extract::State;
use futures::future::try_join_all;
use rubrica_domain::{Document, SignerStatus};
use rubrica_evidence::{CompanyId, DocumentId, SignerId, SignerRole, Timestamp};
use rubrica_http::{ApiError, Call, Code, Data, Reply, credentials::Identity};
use rubrica_store::{Membership, StoreError, Table, Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::members::MemberView;
use crate::Service;

/// Of each company's requests, this many of the newest are looked at.
const NEWEST_REQUESTS: usize = 200;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Me {
    subject: String,
    /// May create companies.
    operator: bool,
    memberships: Vec<Place>,
    /// What waits for this person's signature.
    pending: Vec<Waiting>,
    /// What they are expected to read.
    to_acknowledge: Vec<Unread>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Unread {
    company_id: CompanyId,
    company_name: String,
    document_id: DocumentId,
    title: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Place {
    company_name: String,
    #[serde(flatten)]
    member: MemberView,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Waiting {
    company_id: CompanyId,
    company_name: String,
    document_id: DocumentId,
    title: String,
    signer_id: SignerId,
    role: SignerRole,
    expires_at: Timestamp,
    expired: bool,
}

async fn me(service: &Service, subject: &str) -> Reply<Me> {
    let (table, now) = (&service.table, service.now());
    let read = |Membership { company_id, user_id, .. }| async move {
        let requests = table.requests_of(company_id, user_id, true, None, NEWEST_REQUESTS);
        tokio::try_join!(table.company(company_id), table.member(company_id, user_id), requests)
    };
    let operator = service.settings.auth.operators.iter().any(|operator| operator == subject);
    let mut me = Me {
        subject: subject.to_owned(),
        operator,
        memberships: Vec::new(),
        pending: Vec::new(),
        to_acknowledge: Vec::new(),
    };
    for found in try_join_all(table.memberships(subject).await?.into_iter().map(read)).await? {
        let (Some(company), Some(member), requests) = found else { continue };
        me.memberships.push(Place { company_name: company.name, member: member.into() });
        for (document, signer) in requests.items {
            if signer.status() != SignerStatus::Pending || signer.queued || document.ensure_signable().is_err() {
                continue;
            }
            if document.round.is_some() {
                let Document { company_id, company_name, id: document_id, title, .. } = document;
                me.to_acknowledge.push(Unread { company_id, company_name, document_id, title });
            } else {
                me.pending.push(Waiting {
                    company_id: document.company_id,
                    company_name: document.company_name,
                    document_id: document.id,
                    title: document.title,
                    signer_id: signer.id,
                    role: signer.role,
                    expires_at: signer.expires_at,
                    expired: signer.is_expired(now),
                });
            }
        }
    }
    Ok(Data::ok(me))
}

/// Get your memberships, and what waits for your signature.
#[utoipa::path(get, path = "/api/v1/users/me", responses((status = 200, body = Data<Me>)))]
pub(super) async fn get_me(State(service): State<Service>, call: Call) -> Reply<Me> {
    me(&service, call.subject()?).await
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct IdentityClaim {
    /// Privy's identity token, or an OIDC ID token, of the same subject as the bearer.
    identity_token: String,
}

/// Claim your places and wallets.
///
/// Takes the unclaimed memberships made out to the token's verified mail address, and records its wallets as verified.
#[utoipa::path(
    post, path = "/api/v1/users/me/identity", request_body = IdentityClaim, responses((status = 200, body = Data<Me>))
)]
pub(super) async fn claim_identity(State(service): State<Service>, call: Call) -> Reply<Me> {
    let (subject, table) = (call.subject()?, &service.table);
    let IdentityClaim { identity_token } = call.body()?;
    let about_the_field = |error: ApiError| match error.code {
        Code::InvalidToken | Code::TokenExpired => error.code.with(json!({ "field": "identityToken" })),
        _ => error,
    };
    let identity = service.gate.jwt.identity(identity_token.trim(), service.now()).await.map_err(about_the_field)?;
    if identity.subject != subject {
        return Err(Code::Forbidden.with(json!({ "field": "identityToken" })));
    }
    let mut places = table.memberships(subject).await?;
    for email in &identity.emails {
        places.extend(table.unclaimed(email).await?);
    }
    for place in &places {
        retrying(|| claim(table, &identity, place)).await?;
    }
    me(&service, subject).await
}

/// A subject holds one place in a company, and never takes another subject's.
async fn claim(table: &Table, identity: &Identity, place: &Membership) -> Result<(), StoreError> {
    let (member, held) = tokio::try_join!(
        table.member(place.company_id, place.user_id),
        table.membership(&identity.subject, place.company_id)
    )?;
    let Some(member) = member else { return Ok(()) };
    let due = match &member.profile.subject {
        Some(subject) => *subject == identity.subject && member.verified_wallets != identity.wallets,
        None => held.is_none() && identity.emails.contains(&member.profile.email),
    };
    if !due {
        return Ok(());
    }
    table.commit(Transaction::new().member(Some(&member), &member.claimed(&identity.subject, &identity.wallets))).await
}
