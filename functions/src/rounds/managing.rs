use std::collections::{BTreeMap, HashSet};

use axum::extract::State;
use futures::future::try_join_all;
use rubrica_domain::{
    Document, Refusal, Signer,
    directory::Right,
    rules::{self, READERS_PER_CHANGE},
};
use rubrica_evidence::{
    Invalid, SignerId, Timestamp, UserId,
    event::Event,
    fact::{DocumentKind, ExpectedReader},
    named_enum,
    signature::Proof,
};
use rubrica_http::{ApiError, Call, Data, DocumentPath, List, Path, Plan, Reply};
use rubrica_store::{Page, retrying};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{Service, directory::Paging, views::DocumentView};

const READERS_PER_CALL: usize = 1000;

async fn round(
    service: &Service,
    call: &Call,
    path: DocumentPath,
    right: Right,
) -> Result<rubrica_http::DocumentAccess, ApiError> {
    let access = service.gate.document(&call.credential, path, right).await?;
    access.document.ensure_kind(DocumentKind::Acknowledgement)?;
    Ok(access)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Readers {
    /// 1 to 1,000 members.
    user_ids: Vec<UserId>,
}

/// Expect members to read.
///
/// Each gets a mail, and reminders for 30 days. Those who are expected already are passed over, so it is safe to repeat.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/readers", params(DocumentPath),
    request_body = Readers, responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn expect_readers(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    let (table, mut document) = (&service.table, round(&service, &call, path, Right::Manage).await?.document);
    let Readers { user_ids } = call.body()?;
    if !(1..=READERS_PER_CALL).contains(&user_ids.len()) {
        return Err(ApiError::field("userIds", Invalid::ReaderCount));
    }
    let members = table.members_among(path.company_id, user_ids.iter().copied()).await?;
    let known: HashSet<_> = members.iter().map(|member| member.user_id).collect();
    if let Some(stranger) = user_ids.iter().find(|user| !known.contains(user)) {
        return Err(Refusal::SignerNotMember(*stranger).into());
    }
    for members in members.chunks(READERS_PER_CHANGE) {
        let ids: Vec<_> =
            members.iter().map(|member| ExpectedReader::of(path.document_id, member.user_id).id).collect();
        let step = || async {
            let access = round(&service, &call, path, Right::Manage).await?;
            let (stored, reminders) =
                (table.signers_among(path.document_id, &ids).await?, service.settings.mail.reminders);
            let Some(change) = rules::expect_readers(&access.document, members, &stored, reminders, access.context)?
            else {
                return Ok::<Document, ApiError>(access.document);
            };
            table.save(&change).await?;
            Ok(change.document)
        };
        document = retrying(step).await?;
    }
    Ok(Data::ok(document.into()))
}

named_enum!(ReaderStatus, Invalid::ReaderStatus, { Pending = "PENDING", Acknowledged = "ACKNOWLEDGED" });

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Filter {
    #[param(inline)]
    status: Option<ReaderStatus>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Reader)]
pub(super) struct ReaderView {
    /// As a `signerId`, it serves to remind, remove or erase this reader.
    id: SignerId,
    user_id: UserId,
    /// Null once erased, as is `email`.
    name: Option<String>,
    email: Option<String>,
    expected: bool,
    status: ReaderStatus,
    acknowledged_at: Option<Timestamp>,
    /// The acknowledgement, with its nonce, hash and receipt, and without personal values.
    event: Option<Event>,
}

fn status_of(reader: &Signer) -> ReaderStatus {
    if reader.signed_at().is_some() { ReaderStatus::Acknowledged } else { ReaderStatus::Pending }
}

/// List who has acknowledged, and who is yet to.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/acknowledgements",
    params(DocumentPath, Filter, Paging), responses((status = 200, body = List<ReaderView>))
)]
pub(super) async fn list_acknowledgements(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Result<List<ReaderView>, ApiError> {
    round(&service, &call, path, Right::Read).await?;
    let (Filter { status }, (after, limit)) = (call.query()?, Paging::of(&call)?);
    let wanted = |reader: &Signer| reader.is_active() && status.is_none_or(|status| status == status_of(reader));
    let Page { items, next } = service.table.signers_after(path.document_id, after, limit, wanted).await?;
    let event = async |reader: &Signer| match reader.proof() {
        Some(Proof::Acknowledgement { seq, .. }) => service.table.event(path.document_id, *seq).await,
        _ => Ok(None),
    };
    let events = try_join_all(items.iter().map(event)).await?;
    let view = |(reader, event): (Signer, Option<Event>)| ReaderView {
        event: event.map(|event| Event { personal: BTreeMap::new(), ..event }),
        status: status_of(&reader),
        acknowledged_at: reader.signed_at(),
        id: reader.id,
        user_id: reader.user_id,
        name: reader.name,
        email: reader.email,
        expected: !reader.uninvited,
    };
    Ok(List::of(Page { items: items.into_iter().zip(events).collect(), next }, view))
}

/// Close a round.
///
/// Nobody can acknowledge afterwards. The status becomes `CLOSED` once the round is anchored.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/close", params(DocumentPath),
    responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn close_round(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    let admit = || round(&service, &call, path, Right::Manage);
    let decide = || async {
        let access = admit().await?;
        let change = rules::close_round(&access.document, access.context)?;
        Ok(Plan::of(&change, change.document.clone()))
    };
    call.commit(&service.gate, decide, |_| async { Ok(admit().await?.document) }).await.map(|it| Data::ok(it.into()))
}
