//! The queues and their messages. A message only points at work that the table holds, so any may be lost or
//! repeated.

use std::time::Duration;

use aws_config::SdkConfig;
use aws_sdk_sqs::{Client, error::ProvideErrorMetadata, operation::send_message::builders::SendMessageFluentBuilder};
use rubrica_evidence::{DocumentId, Timestamp, canonical};
use serde::{Deserialize, Serialize};

use crate::{WorkError, settings::Resources};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AnchorMessage {
    pub document_id: DocumentId,
    /// While there is one, the message is queued again for as long as its anchor waits. After it, `sweep` takes over.
    pub follow: Option<Follow>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Follow {
    pub from: Timestamp,
    pub until: Timestamp,
}

impl AnchorMessage {
    pub fn following(document_id: DocumentId, from: Timestamp, span: Duration) -> Self {
        Self { document_id, follow: Some(Follow { from, until: from + span }) }
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NotifyMessage {
    pub document_id: DocumentId,
    pub seq: u64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct JobMessage {
    pub document_id: DocumentId,
    pub job: rubrica_store::Job,
}

/// Which of `lanes` sending keys anchors a document.
pub fn lane_of(document: DocumentId, lanes: usize) -> usize {
    (document.0.as_u128() % lanes as u128) as usize
}

#[derive(Debug)]
pub struct Queues {
    client: Client,
    anchor_url: String,
    notify_url: String,
    lanes: usize,
}

impl Queues {
    pub fn new(aws: &SdkConfig, resources: &Resources, lanes: usize) -> Self {
        let (anchor_url, notify_url) = (resources.anchor_queue_url.clone(), resources.notify_queue_url.clone());
        Self { client: Client::new(aws), anchor_url, notify_url, lanes }
    }

    /// Each send has a new deduplication id: SQS would swallow a retry that reused one.
    pub async fn anchor(&self, message: AnchorMessage) -> Result<(), WorkError> {
        let request = self.client.send_message().queue_url(&self.anchor_url);
        let request = request.message_group_id(format!("lane-{}", lane_of(message.document_id, self.lanes)));
        send(request.message_deduplication_id(uuid::Uuid::new_v4()), &message).await
    }

    pub async fn notify(&self, message: NotifyMessage) -> Result<(), WorkError> {
        send(self.client.send_message().queue_url(&self.notify_url), &message).await
    }

    pub async fn job(&self, queue_url: &str, message: JobMessage) -> Result<(), WorkError> {
        send(self.client.send_message().queue_url(queue_url), &message).await
    }
}

async fn send(request: SendMessageFluentBuilder, message: &impl Serialize) -> Result<(), WorkError> {
    let sent = request.message_body(canonical::text(message)).send().await;
    sent.map(drop)
        .map_err(|error| WorkError::Other(format!("SQS took no message: {}", error.code().unwrap_or("no answer"))))
}
