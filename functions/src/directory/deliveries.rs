use axum::extract::State;
use rubrica_domain::webhook::{Attempt, Delivery, DeliveryState, EventType, Webhook};
use rubrica_evidence::{CompanyId, DeliveryId, DocumentId, Timestamp, WebhookId};
use rubrica_http::{ApiError, Call, Code, Data, DeliveryPath, List, Path, Plan, Reply, WebhookPath};
use rubrica_store::{Job, Transaction};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Paging, webhooks::admit};
use crate::{Service, jobs};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct WebhookDelivery {
    /// The `webhook-id` header of each attempt.
    id: DeliveryId,
    document_id: DocumentId,
    seq: u64,
    #[serde(rename = "type")]
    event_type: EventType,
    status: DeliveryState,
    /// The last 20, oldest first.
    attempts: Vec<Attempt>,
    next_attempt_at: Option<Timestamp>,
    created_at: Timestamp,
}

impl From<Delivery> for WebhookDelivery {
    fn from(Delivery { id, document_id, seq, event_type, state, attempts, due_at, created_at, .. }: Delivery) -> Self {
        let next_attempt_at = (state == DeliveryState::Pending).then_some(due_at);
        Self { id, document_id, seq, event_type, status: state, attempts, next_attempt_at, created_at }
    }
}

async fn webhook(service: &Service, call: &Call, company: CompanyId, id: WebhookId) -> Result<Webhook, ApiError> {
    Ok(admit(service, call, company).await?.0.find(id).ok_or(Code::WebhookNotFound)?.clone())
}

/// List a webhook's deliveries, newest first.
///
/// Each is kept for 30 days after its last attempt.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/webhooks/{webhookId}/deliveries", params(WebhookPath, Paging),
    responses((status = 200, body = List<WebhookDelivery>))
)]
pub(super) async fn list_deliveries(
    State(service): State<Service>,
    Path(path): Path<WebhookPath>,
    call: Call,
) -> Result<List<WebhookDelivery>, ApiError> {
    let webhook = webhook(&service, &call, path.company_id, path.webhook_id).await?;
    let (before, limit) = Paging::of(&call)?;
    Ok(List::of(service.table.webhook_deliveries(webhook.id, before, limit).await?, WebhookDelivery::from))
}

/// Deliver an event again.
///
/// It goes out at once, under the same id, and is retried like a new one.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/webhooks/{webhookId}/deliveries/{deliveryId}/redeliver",
    params(DeliveryPath), responses((status = 200, body = Data<WebhookDelivery>))
)]
pub(super) async fn redeliver(
    State(service): State<Service>,
    Path(path): Path<DeliveryPath>,
    call: Call,
) -> Reply<WebhookDelivery> {
    let webhook = webhook(&service, &call, path.company_id, path.webhook_id).await?;
    // Each call makes us call somebody else.
    service.gate.count(&format!("redeliver {}", path.company_id), service.settings.public_rate_limit).await?;
    let stored = || async {
        let found = service.table.record::<Delivery>((webhook.id, path.delivery_id)).await?;
        found.ok_or(ApiError::from(Code::DeliveryNotFound))
    };
    let decide = || async {
        let delivery = stored().await?.again(service.now());
        if !webhook.enabled {
            return Err(Code::WebhookDisabled.into());
        }
        Ok(Plan::new(Transaction::new().delivery(&delivery, service.now() + jobs::GRACE), delivery))
    };
    let delivery = call.commit(&service.gate, decide, |_| stored()).await?;
    jobs::hasten(&service, delivery.document_id, Job::Deliver(webhook.id, delivery.id)).await;
    Ok(Data::ok(delivery.into()))
}
