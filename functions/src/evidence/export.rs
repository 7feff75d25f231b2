use std::collections::BTreeMap;

use axum::extract::State;
use futures::{StreamExt, TryStreamExt, stream};
use rubrica_domain::{Document, directory::Right};
use rubrica_evidence::{Invalid, canonical, event::Event, fact::personal, named_enum};
use rubrica_http::{Call, Code, CompanyPath, Data, Path, Reply};
use rubrica_store::{Download, ListCursor, Page};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use super::sheet::Sheet;
use crate::Service;

/// What one call can read and write well within the gateway's 30 seconds.
const DOCUMENTS_IN_A_PART: usize = 200;
const EVENTS_IN_A_PART: u64 = 20_000;

named_enum!(ExportFormat, Invalid::ExportFormat, { Csv = "csv", Json = "json" });

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ExportQuery {
    /// Default `json`.
    #[param(inline)]
    format: Option<ExportFormat>,
    #[param(value_type = Option<String>)]
    cursor: Option<ListCursor>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Export {
    #[serde(flatten)]
    download: Download,
    /// Pass it as `cursor` for the next part. Null for the last.
    #[schema(value_type = Option<String>)]
    next_cursor: Option<ListCursor>,
}

/// Export the company's audit events.
///
/// Each part has the events of up to 200 documents, newest document first. It ends sooner rather than pass 20,000
/// events, but no document is split.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/audit/export", params(CompanyPath, ExportQuery),
    responses((status = 200, body = Data<Export>))
)]
pub(super) async fn export_audit(
    State(service): State<Service>,
    Path(path): Path<CompanyPath>,
    call: Call,
) -> Reply<Export> {
    let (context, _) = service.gate.company(&call.credential, path.company_id, Right::Read).await?;
    let ExportQuery { format, cursor } = call.query()?;
    let table = &service.table;
    let page = one_part(table.company_documents(path.company_id, None, cursor, DOCUMENTS_IN_A_PART).await?);
    let with_events = |document: Document| async move {
        table.paging_for(&document).trail(document.id).await.map(|it| (document, it.events))
    };
    let trails: Vec<_> = stream::iter(page.items).map(with_events).buffered(16).try_collect().await?;
    let format = format.unwrap_or(ExportFormat::Json);
    let (content_type, bytes) = match format {
        ExportFormat::Csv => (Sheet::CONTENT_TYPE, csv(&trails).map_err(|error| Code::Internal.because(error))?),
        ExportFormat::Json => {
            let events: Vec<_> = trails.iter().flat_map(|(_, events)| events).collect();
            let export = json!({ "format": "rubrica-audit/1", "companyId": path.company_id, "events": events });
            ("application/json", format!("{export:#}\n").into_bytes())
        }
    };
    let filename = format!("audit-{}.{format}", context.now.format("%Y-%m-%d-%H%M%S"));
    let download = service.files().export(path.company_id, &filename, content_type, bytes).await?;
    Ok(Data::ok(Export { download, next_cursor: page.next }))
}

fn one_part(page: Page<Document, ListCursor>) -> Page<Document, ListCursor> {
    let mut events = 0u64;
    let fits = |document: &&Document| {
        events = events.saturating_add(document.head.seq);
        events <= EVENTS_IN_A_PART
    };
    let documents = page.items.iter().take_while(fits).count().max(1);
    let part = Page::cut(page.items, documents, |last| Some(ListCursor::after(last)));
    Page { next: part.next.or(page.next), ..part }
}

fn csv(trails: &[(Document, Vec<Event>)]) -> Result<Vec<u8>, csv::Error> {
    let mut writer = Sheet::new();
    writer.row([
        "documentId",
        "title",
        "seq",
        "type",
        "at",
        "actor",
        "signerName",
        "data",
        "personal",
        "prevHash",
        "hash",
    ])?;
    for (document, events) in trails {
        let mut names = BTreeMap::new();
        for event in events {
            let (body, values) = (&event.body, event.personal.iter().map(|(name, entry)| (name, &entry.value)));
            names.extend(values.clone());
            let name_key = body.data["signerId"].as_str().map(|signer| format!("{signer}.{}", personal::NAME));
            let row: [&str; 11] = [
                &body.document_id,
                &document.title,
                &body.seq.to_string(),
                &body.kind,
                &body.at,
                &body.actor,
                name_key.and_then(|key| names.get(&key)).map_or("", |name| name),
                &canonical::text(&body.data),
                &canonical::text(&values.collect::<BTreeMap<_, _>>()),
                &body.prev_hash.map(|hash| hash.to_string()).unwrap_or_default(),
                &event.hash.to_string(),
            ];
            writer.row(row)?;
        }
    }
    writer.finish()
}
