use std::slice;

use axum::extract::State;
use rubrica_domain::{Signer, directory::Right, rules, text::Email};
use rubrica_evidence::{
    Invalid, SignerId, WalletAddress,
    event::Event,
    fact::{DocumentKind, Fact},
};
use rubrica_http::{ApiError, Call, Code, Data, DocumentAccess, DocumentPath, Path, Plan, Reply, SignerPath};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Service, reminding::Roll, stolen, views::SignerView};

async fn active(service: &Service, call: &Call, path: SignerPath) -> Result<(DocumentAccess, Signer), ApiError> {
    let (access, signer) = service.gate.managed_signer(&call.credential, path, Right::Manage).await?;
    if signer.is_active() { Ok((access, signer)) } else { Err(Code::SignerNotFound.into()) }
}

async fn as_it_stands(service: &Service, call: &Call, path: SignerPath) -> Result<SignerView, ApiError> {
    let (_, signer) = service.gate.managed_signer(&call.credential, path, Right::Manage).await?;
    Ok(SignerView::changed(&signer, service.now()))
}

#[derive(Deserialize, ToSchema)]
// A misspelt wallet field would end the link and keep the old wallet.
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Resend {
    /// Another wallet for this signer. The change is recorded, and every verdict shows it.
    wallet_address: Option<WalletAddress>,
    /// Likewise another address, for a signer whose method is `EMAIL`.
    email: Option<Email>,
}

/// Send a pending, expired or declined request again.
///
/// The signer gets a new link and 30 days, at the member's present mail address. Earlier links end.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/resend", params(SignerPath),
    request_body = Option<Resend>, responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn resend_request(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let (table, reminders) = (&service.table, service.settings.mail.reminders);
    let decide = || async {
        let (DocumentAccess { document, context, .. }, signer) = active(&service, &call, path).await?;
        let Resend { wallet_address, email } = call.body()?;
        document.ensure_kind(DocumentKind::Signature)?;
        let (all, member) = tokio::try_join!(table.signers(&document), table.member(path.company_id, signer.user_id))?;
        let change = match (signer.member(), wallet_address, email) {
            (None, Some(_), _) => return Err(ApiError::field("walletAddress", Invalid::NotForThisMethod)),
            (Some(_), _, Some(_)) => return Err(ApiError::field("email", Invalid::NotForThisMethod)),
            (None, _, email) => {
                rules::resend_by_mail(&document, &all, &signer, email.map(String::from), reminders, context)?
            }
            (Some(_), wallet, _) => {
                rules::resend(&document, &all, &signer, member.as_ref(), wallet, reminders, context)?
            }
        };
        stolen::ensure_none(&service, [change.signers[0].wallet_address]).await?;
        Ok(Plan::of(&change, SignerView::changed(&change.signers[0], context.now)))
    };
    call.commit(&service.gate, decide, |_| as_it_stands(&service, &call, path)).await.map(Data::ok)
}

/// Take a signer off a document that nobody has signed.
#[utoipa::path(
    delete, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}", params(SignerPath),
    responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn remove_signer(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let decide = || async {
        let (access, signer) = active(&service, &call, path).await?;
        let change = rules::remove(&access.document, &signer, access.context)?;
        Ok(Plan::of(&change, SignerView::changed(&change.signers[0], access.context.now)))
    };
    call.commit(&service.gate, decide, |_| as_it_stands(&service, &call, path)).await.map(Data::ok)
}

/// Remind one signer. Their link and deadline stay.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/remind", params(SignerPath),
    responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn remind_signer(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let decide = || async {
        let (access, signer) = active(&service, &call, path).await?;
        let change = rules::remind(&access.document, slice::from_ref(&signer), access.context)?;
        Ok(Plan::of(&change, SignerView::changed(&signer, access.context.now)))
    };
    call.commit(&service.gate, decide, |_| as_it_stands(&service, &call, path)).await.map(Data::ok)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Reminded {
    signer_ids: Vec<SignerId>,
}

/// Remind everyone who can still sign or acknowledge.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/remind", params(DocumentPath),
    responses((status = 200, body = Data<Reminded>))
)]
pub(super) async fn remind_all(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Reminded> {
    let admit = || service.gate.document(&call.credential, path, Right::Manage);
    let roll = Roll::default();
    let decide = || async {
        let DocumentAccess { document, context, .. } = admit().await?;
        let change = rules::remind(&document, &roll.of(&service.table, &document, context.now).await?, context)?;
        let seqs = change.events.iter().map(|event| Uuid::from_u128(event.body.seq.into()));
        Ok(Plan::of(&change, reminded(&change.events)).making(seqs))
    };
    // A record holds the events' numbers, since a round's readers would not fit. An older one holds signers' ids.
    let (admit, table) = (&admit, &service.table);
    let recall = |ids: Vec<Uuid>| async move {
        admit().await?;
        let mut signers = Vec::new();
        for id in ids {
            match u64::try_from(id.as_u128()) {
                Ok(seq) => signers.extend(reminded(table.event(path.document_id, seq).await?.as_slice())),
                Err(_) => signers.push(SignerId(id)),
            }
        }
        Ok(signers)
    };
    let signer_ids = call.commit(&service.gate, decide, recall).await?;
    Ok(Data::ok(Reminded { signer_ids }))
}

fn reminded(events: &[Event]) -> Vec<SignerId> {
    let ids =
        |event: &Event| if let Ok(Fact::Reminded { signer_ids }) = event.fact() { signer_ids } else { Vec::new() };
    events.iter().flat_map(ids).collect()
}
