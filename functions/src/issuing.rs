//! Makes an evidence file.

use rubrica_domain::{Document, reconcile};
use rubrica_evidence::{canonical::Digest, file::Draft, history::History};
use rubrica_http::{ApiError, Code, Reader};
use rubrica_store::Trail;
use serde_json::json;

use crate::{
    Service,
    snapshot::{Scope, Snapshot},
};

pub(crate) struct Issued {
    /// As of the file.
    pub(crate) document: Document,
    pub(crate) bytes: Vec<u8>,
    /// What the file tells its reader.
    pub(crate) history: History,
    pub(crate) has_every_receipt: bool,
}

/// `authority` is the CA of the PDF into which the file will go.
pub(crate) async fn evidence(
    service: &Service,
    document: Document,
    reader: Reader,
    authority: Option<Digest>,
) -> Result<Issued, ApiError> {
    let notary = service.notary().await.map_err(|error| Code::Unavailable.because(error))?;
    let snapshot = Snapshot::take(&service.table, document, Scope::Events).await?;
    // The manifest is our word for the file, and is not given for events that we can see were changed.
    let inspection = snapshot.inspect();
    let damaged = || Code::RecordsDamaged.with(json!({ "seq": inspection.broken.map(|broken| broken.seq) }));
    let whole = inspection
        .vouched_history()
        .filter(|_| reconcile::only_erased_values_are_missing(&snapshot.trail.events))
        .ok_or_else(damaged)?;
    let Snapshot { document, trail: Trail { mut events, .. }, keys, .. } = snapshot;
    for event in &mut events {
        event.personal.retain(|name, _| reader.sees(name, whole));
    }
    let history = History::replay(&events).map_err(|_| damaged())?;
    let draft = Draft::new(&history, &events, document.head, &keys, &notary.key().kid, service.now());
    let draft = authority.into_iter().fold(draft.with_contracts(service.contracts_for(&document)), Draft::sealed_under);
    let signature = notary.sign(&draft.text_to_sign()).await.map_err(|error| Code::Unavailable.because(error))?;
    let (bytes, has_every_receipt) =
        (format!("{:#}\n", draft.signed(&signature)).into(), events.iter().all(|it| it.receipt.is_some()));
    Ok(Issued { document, bytes, history, has_every_receipt })
}
