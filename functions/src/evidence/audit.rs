use axum::{Json, extract::State};
use rubrica_chain::verify::{self, Issuer};
use rubrica_domain::directory::Right;
use rubrica_evidence::{
    audit::{Break, BreakReason},
    canonical::Digest,
    event::Event,
    fact::Fact,
    report::{CheckName, Outcome},
};
use rubrica_http::{ApiError, Call, DocumentPath, ListMeta, Path};
use rubrica_store::Page;
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Service,
    directory::Paging,
    snapshot::{Scope, Snapshot},
};

#[derive(Serialize, ToSchema)]
pub(crate) struct AuditPage {
    success: bool,
    data: Vec<Event>,
    meta: AuditMeta,
}

#[derive(Serialize, ToSchema)]
struct AuditMeta {
    #[serde(flatten)]
    list: ListMeta,
    chain: ChainVerdict,
}

/// The verdict on the whole chain, whichever page this is.
#[derive(Serialize, ToSchema)]
struct ChainVerdict {
    /// `result` is `PASS`.
    valid: bool,
    /// `UNKNOWN` when the chain is whole but its anchored root could not be read.
    result: Outcome,
    events: usize,
    head: Digest,
    /// The first event that is wrong.
    seq: Option<u64>,
    reason: Option<BreakReason>,
}

/// List a document's events, oldest first.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/audit", params(DocumentPath, Paging),
    responses((status = 200, body = AuditPage))
)]
pub(crate) async fn get_audit(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Result<Json<AuditPage>, ApiError> {
    let access = service.gate.document(&call.credential, path, Right::Read).await?;
    let (skip, limit) = Paging::of::<usize>(&call)?;
    let snapshot = Snapshot::take(&service.table, access.document, Scope::Events).await?;
    let chain = judge(&service, &snapshot).await;
    // The cursor counts events and is not a `seq`, so that a damaged chain can be paged through too.
    let skip = skip.unwrap_or(0);
    let page = Page::cut(snapshot.trail.events.into_iter().skip(skip).collect(), limit, |_| Some(skip + limit));
    let list = ListMeta { next_cursor: page.next.map(|next| next.to_string()) };
    Ok(Json(AuditPage { success: true, data: page.items, meta: AuditMeta { list, chain } }))
}

async fn judge(service: &Service, snapshot: &Snapshot) -> ChainVerdict {
    let mut inspection = snapshot.inspect();
    let mut anchor = Outcome::Pass;
    let root = snapshot
        .trail
        .events
        .iter()
        .find(|event| matches!(event.fact(), Ok(Fact::FullySigned { .. } | Fact::RoundClosed { .. })));
    if let Some(inclusion) = snapshot.document.anchor.current() {
        verify::complete(&mut inspection, Some(&service.rpc), &Issuer::default()).await;
        let on_chain =
            inspection.checks().iter().find(|check| check.name == CheckName::Anchor).map(|check| check.result);
        let same_root = root.is_some_and(|root| root.hash == inclusion.evidence_root);
        anchor = if same_root { on_chain.unwrap_or(Outcome::Unknown) } else { Outcome::Fail };
    }
    let head = snapshot.document.head;
    let mismatch = Break { seq: root.map_or(head.seq, |root| root.body.seq), reason: BreakReason::RootMismatch };
    let broken = match inspection.broken {
        Some(broken) if broken.reason != BreakReason::FalseReceipt => Some(broken),
        _ if anchor == Outcome::Fail => Some(mismatch),
        other => other,
    };
    let result = match (broken, anchor) {
        (Some(_), _) => Outcome::Fail,
        (None, Outcome::Pass) => Outcome::Pass,
        (None, _) => Outcome::Unknown,
    };
    let (seq, reason) = broken.map(|broken| (broken.seq, broken.reason)).unzip();
    ChainVerdict {
        valid: result == Outcome::Pass,
        result,
        events: snapshot.trail.events.len(),
        head: head.hash,
        seq,
        reason,
    }
}
