use axum::extract::State;
use base64::{Engine, prelude::BASE64_STANDARD};
use rubrica_domain::{
    directory::Right,
    text::Name,
    webhook::{EventType, MAX_WEBHOOKS, Secret, Targets, Webhook, Webhooks},
};
use rubrica_evidence::{CompanyId, Invalid, Timestamp, WebhookId};
use rubrica_http::{ApiError, Call, Code, CompanyPath, Data, List, Path, Plan, Reply, WebhookPath};
use rubrica_store::{Page, Transaction};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::Service;

#[derive(Deserialize, ToSchema)]
struct NewWebhook {
    /// HTTPS, on a public address.
    url: String,
    description: Option<Name>,
    /// Leave it out for every type, those of later releases too.
    events: Option<Vec<EventType>>,
}

#[derive(Deserialize, ToSchema)]
struct WebhookSettings {
    #[serde(flatten)]
    webhook: NewWebhook,
    /// Default true. Events that happen while it is off are not delivered.
    enabled: Option<bool>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Rotation {
    /// End the replaced secret now, and not in 24 hours.
    at_once: Option<bool>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Webhook)]
pub(super) struct WebhookView {
    id: WebhookId,
    url: String,
    description: Option<String>,
    /// Null for every type.
    events: Option<Vec<EventType>>,
    enabled: bool,
    /// Until then, deliveries are signed with the replaced secret too.
    former_secret_expires_at: Option<Timestamp>,
    created_at: Timestamp,
    /// Only in the answer that creates or rotates it, and not in that answer's repeat.
    #[serde(skip_serializing_if = "Option::is_none")]
    secret: Option<String>,
}

impl WebhookView {
    fn of(webhook: &Webhook, now: Timestamp) -> Self {
        let former_secret_expires_at = webhook.former_secret(now).map(|(_, until)| *until);
        let Webhook { id, url, description, events, enabled, created_at, .. } = webhook.clone();
        Self { id, url, description, events, enabled, former_secret_expires_at, created_at, secret: None }
    }

    fn with_secret(webhook: &Webhook, now: Timestamp) -> Self {
        Self { secret: Some(format!("whsec_{}", BASE64_STANDARD.encode(webhook.secret.0))), ..Self::of(webhook, now) }
    }
}

impl NewWebhook {
    fn applied(self, webhook: Webhook, targets: Targets) -> Result<Webhook, ApiError> {
        let url = targets.read(&self.url).map_err(|problem| ApiError::field("url", problem))?.into();
        let events =
            self.events.map(|chosen| EventType::ALL.iter().copied().filter(|it| chosen.contains(it)).collect());
        if events.as_ref().is_some_and(Vec::is_empty) {
            return Err(ApiError::field("events", Invalid::NoEvents));
        }
        Ok(Webhook { url, description: self.description.map(String::from), events, ..webhook })
    }
}

/// Admits an admin, and gives the company's webhooks as they will be written next.
pub(super) async fn admit(service: &Service, call: &Call, company: CompanyId) -> Result<(Webhooks, Targets), ApiError> {
    service.gate.company(&call.credential, company, Right::Administer).await?;
    let targets = service.settings.optional.webhooks.as_ref().ok_or(Code::Disabled)?.targets;
    Ok((Webhooks::next(service.table.record(company).await?, company), targets))
}

async fn view(service: &Service, call: &Call, company: CompanyId, id: WebhookId) -> Result<WebhookView, ApiError> {
    let (mut webhooks, _) = admit(service, call, company).await?;
    Ok(WebhookView::of(webhooks.find(id).ok_or(Code::WebhookNotFound)?, service.now()))
}

async fn change(
    service: &Service,
    call: &Call,
    path: WebhookPath,
    edit: impl Fn(&mut Vec<Webhook>, usize, Targets) -> Result<WebhookView, ApiError>,
) -> Reply<WebhookView> {
    let decide = || async {
        let (mut webhooks, targets) = admit(service, call, path.company_id).await?;
        let index = webhooks.list.iter().position(|it| it.id == path.webhook_id).ok_or(Code::WebhookNotFound)?;
        let answer = edit(&mut webhooks.list, index, targets)?;
        Ok(Plan::new(Transaction::new().record(&webhooks), answer))
    };
    call.commit(&service.gate, decide, |_| view(service, call, path.company_id, path.webhook_id)).await.map(Data::ok)
}

/// Subscribe to the events of the company's documents.
///
/// Deliveries follow the Standard Webhooks scheme, under the `secret` in this answer.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/webhooks", params(CompanyPath), request_body = NewWebhook,
    responses((status = 201, body = Data<WebhookView>))
)]
pub(super) async fn create_webhook(
    State(service): State<Service>,
    Path(CompanyPath { company_id }): Path<CompanyPath>,
    call: Call,
) -> Reply<WebhookView> {
    let decide = || async {
        let ((mut webhooks, targets), now) = (admit(&service, &call, company_id).await?, service.now());
        let blank = Webhook {
            id: WebhookId::random(),
            url: String::new(),
            description: None,
            events: None,
            enabled: true,
            secret: Secret::random(),
            former_secret: None,
            created_at: now,
        };
        let webhook = call.body::<NewWebhook>()?.applied(blank, targets)?;
        if webhooks.list.len() >= MAX_WEBHOOKS {
            return Err(Code::TooManyWebhooks.into());
        }
        let (id, answer) = (webhook.id.0, WebhookView::with_secret(&webhook, now));
        webhooks.list.push(webhook);
        Ok(Plan::new(Transaction::new().record(&webhooks), answer).making([id]))
    };
    let recall = |ids: Vec<Uuid>| view(&service, &call, company_id, WebhookId(ids[0]));
    call.commit(&service.gate, decide, recall).await.map(Data::created)
}

/// List webhooks.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/webhooks", params(CompanyPath),
    responses((status = 200, body = List<WebhookView>))
)]
pub(super) async fn list_webhooks(
    State(service): State<Service>,
    Path(path): Path<CompanyPath>,
    call: Call,
) -> Result<List<WebhookView>, ApiError> {
    let page = Page { items: admit(&service, &call, path.company_id).await?.0.list, next: None::<WebhookId> };
    Ok(List::of(page, |webhook| WebhookView::of(&webhook, service.now())))
}

/// Replace a webhook's settings.
///
/// Its secret stays. Pending deliveries go to the new address.
#[utoipa::path(
    put, path = "/api/v1/companies/{companyId}/webhooks/{webhookId}", params(WebhookPath),
    request_body = WebhookSettings, responses((status = 200, body = Data<WebhookView>))
)]
pub(super) async fn put_webhook(
    State(service): State<Service>,
    Path(path): Path<WebhookPath>,
    call: Call,
) -> Reply<WebhookView> {
    change(&service, &call, path, |list, index, targets| {
        // Read first by itself, since a flattened field that is wrong loses its name.
        call.body::<NewWebhook>()?;
        let WebhookSettings { webhook, enabled } = call.body()?;
        list[index] = webhook.applied(Webhook { enabled: enabled.unwrap_or(true), ..list[index].clone() }, targets)?;
        Ok(WebhookView::of(&list[index], service.now()))
    })
    .await
}

/// Delete a webhook.
#[utoipa::path(
    delete, path = "/api/v1/companies/{companyId}/webhooks/{webhookId}", params(WebhookPath),
    responses((status = 200, body = Data<WebhookView>))
)]
pub(super) async fn delete_webhook(
    State(service): State<Service>,
    Path(path): Path<WebhookPath>,
    call: Call,
) -> Reply<WebhookView> {
    change(&service, &call, path, |list, index, _| Ok(WebhookView::of(&list.remove(index), service.now()))).await
}

/// Replace a webhook's secret.
///
/// For 24 hours, deliveries carry a signature under each.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/webhooks/{webhookId}/rotate-secret", params(WebhookPath),
    request_body = Rotation, responses((status = 200, body = Data<WebhookView>))
)]
pub(super) async fn rotate_webhook_secret(
    State(service): State<Service>,
    Path(path): Path<WebhookPath>,
    call: Call,
) -> Reply<WebhookView> {
    change(&service, &call, path, |list, index, _| {
        list[index].rotate(call.body::<Rotation>()?.at_once.unwrap_or_default(), service.now());
        Ok(WebhookView::with_secret(&list[index], service.now()))
    })
    .await
}
