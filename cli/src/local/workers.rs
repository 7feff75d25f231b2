//! Does what Lambda's event source mappings and the schedule do: polls, and calls the workers with their events.

use std::{collections::HashSet, sync::Arc, time::Duration};

use anyhow::{Context, Result, anyhow};
use aws_config::SdkConfig;
use aws_sdk_dynamodbstreams::types::{OperationType, Record, ShardIteratorType};
use aws_sdk_sqs::types::DeleteMessageBatchRequestEntry;
use futures::{FutureExt, future::BoxFuture};
use rubrica_functions::{Service, anchor, dispatch, lambda, notify, sealer, settings::Settings, sweep, webhooks};
use serde_json::{Value, json};
use tokio::{task::JoinSet, time::sleep};

const POLL_INTERVAL: Duration = Duration::from_millis(50);
const SWEEP_INTERVAL: Duration = Duration::from_secs(5);
const AFTER_A_FAILURE: Duration = Duration::from_millis(300);
const STREAM_ATTEMPTS: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Worker {
    Dispatch,
    Anchor,
    Notify,
    Sweep,
    Sealer,
    Webhooks,
}

/// Calls a worker with an event, wherever that worker runs.
pub type Invoker = Arc<dyn Fn(Worker, Value) -> BoxFuture<'static, Result<Value>> + Send + Sync>;

impl Worker {
    pub const ALL: [Self; 6] = [Self::Dispatch, Self::Anchor, Self::Notify, Self::Sweep, Self::Sealer, Self::Webhooks];

    /// The name of its binary.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Runs the worker in this process.
    pub async fn invoke(self, service: Service, event: Value) -> Result<Value> {
        match self {
            Self::Dispatch => lambda::work(service, dispatch::handle, event).await,
            Self::Anchor => lambda::work(service, anchor::handle, event).await,
            Self::Notify => lambda::work(service, notify::handle, event).await,
            Self::Sweep => lambda::work(service, sweep::handle, event).await,
            Self::Sealer => lambda::work(service, sealer::handle, event).await,
            Self::Webhooks => lambda::work(service, webhooks::handle, event).await,
        }
        .map_err(|error| anyhow!(error))
    }

    /// Calls the workers through a Lambda Invoke API, such as that of `cargo lambda watch`.
    pub fn behind(lambda_url: &str) -> Invoker {
        let lambda_url = lambda_url.trim_end_matches('/').to_owned();
        Arc::new(move |worker, event| {
            // Without a time limit: the first call waits for the function to compile.
            let request =
                reqwest::Client::new().post(format!("{lambda_url}/2015-03-31/functions/{}/invocations", worker.name()));
            let call = async move {
                let answer: Value = request.json(&event).send().await?.error_for_status()?.json().await?;
                answer.get("errorMessage").cloned().map_or(Ok(answer), |message| Err(anyhow!("{message}")))
            };
            call.boxed()
        })
    }

    pub fn in_process(service: Service) -> Invoker {
        Arc::new(move |worker, event| worker.invoke(service.clone(), event).boxed())
    }
}

/// The pollers. They stop when this is dropped.
#[derive(Debug)]
pub struct Workers {
    _tasks: JoinSet<()>,
}

impl Workers {
    /// Feeds the workers in `which`. The stream is read from now on; `sweep` covers what came before.
    pub async fn start(aws: &SdkConfig, settings: &Settings, invoker: &Invoker, which: &[Worker]) -> Result<Self> {
        let (mut tasks, resources) = (JoinSet::new(), &settings.resources);
        for &worker in which {
            let (queue, pollers) = match worker {
                Worker::Anchor => (&resources.anchor_queue_url, settings.chain.anchor_key_ids.len()),
                Worker::Notify => (&resources.notify_queue_url, 2),
                Worker::Sealer => match &settings.optional.sealing {
                    Some(sealing) => (&sealing.queue_url, 1),
                    None => continue,
                },
                Worker::Webhooks => match &settings.optional.webhooks {
                    Some(webhooks) => (&webhooks.queue_url, 1),
                    None => continue,
                },
                Worker::Dispatch => {
                    tasks.spawn(StreamReader::open(aws, &resources.table).await?.feed(invoker.clone()));
                    continue;
                }
                Worker::Sweep => {
                    tasks.spawn(on_schedule(invoker.clone()));
                    continue;
                }
            };
            for _ in 0..pollers {
                tasks.spawn(feed_from_queue(aws_sdk_sqs::Client::new(aws), queue.clone(), worker, invoker.clone()));
            }
        }
        Ok(Self { _tasks: tasks })
    }
}

async fn pause_after(result: Result<()>, worker: Worker) {
    if let Err(error) = result {
        tracing::warn!(?worker, "{error:#}");
        sleep(AFTER_A_FAILURE).await;
    }
}

async fn on_schedule(invoker: Invoker) {
    loop {
        sleep(SWEEP_INTERVAL).await;
        pause_after(invoker(Worker::Sweep, json!({})).await.map(drop), Worker::Sweep).await;
    }
}

fn failed_items(answer: &Value) -> HashSet<&str> {
    answer["batchItemFailures"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|it| it["itemIdentifier"].as_str())
        .collect()
}

async fn feed_from_queue(sqs: aws_sdk_sqs::Client, queue: String, worker: Worker, invoker: Invoker) {
    loop {
        pause_after(deliver_batch(&sqs, &queue, worker, &invoker).await, worker).await;
    }
}

async fn deliver_batch(sqs: &aws_sdk_sqs::Client, queue: &str, worker: Worker, invoker: &Invoker) -> Result<()> {
    let received =
        sqs.receive_message().queue_url(queue).max_number_of_messages(10).wait_time_seconds(1).send().await?;
    let messages = received.messages();
    if messages.is_empty() {
        return Ok(());
    }
    let records: Vec<_> = messages.iter().map(|it| json!({ "messageId": it.message_id, "body": it.body })).collect();
    let answer = invoker(worker, json!({ "Records": records })).await?;
    let failed = failed_items(&answer);
    let mut done = Vec::new();
    for message in messages.iter().filter(|message| !failed.contains(message.message_id().unwrap_or_default())) {
        let entry = DeleteMessageBatchRequestEntry::builder().id(done.len().to_string());
        done.push(entry.set_receipt_handle(message.receipt_handle.clone()).build()?);
    }
    if !done.is_empty() {
        sqs.delete_message_batch().queue_url(queue).set_entries(Some(done)).send().await?;
    }
    Ok(())
}

/// Reads the emulator's one shard.
struct StreamReader {
    client: aws_sdk_dynamodbstreams::Client,
    iterator: Option<String>,
}

impl StreamReader {
    async fn open(aws: &SdkConfig, table: &str) -> Result<Self> {
        let described = aws_sdk_dynamodb::Client::new(aws).describe_table().table_name(table).send().await?;
        let arn = described.table.and_then(|table| table.latest_stream_arn).context("the table has no stream")?;
        let client = aws_sdk_dynamodbstreams::Client::new(aws);
        let stream = client.describe_stream().stream_arn(&arn).send().await?.stream_description;
        let shard = stream.and_then(|stream| stream.shards?.pop()?.shard_id).context("the stream has no shard")?;
        let request =
            client.get_shard_iterator().stream_arn(arn).shard_id(shard).shard_iterator_type(ShardIteratorType::Latest);
        Ok(Self { iterator: request.send().await?.shard_iterator, client })
    }

    async fn feed(mut self, invoker: Invoker) {
        loop {
            pause_after(self.deliver_batch(&invoker).await, Worker::Dispatch).await;
        }
    }

    async fn deliver_batch(&mut self, invoker: &Invoker) -> Result<()> {
        let page = self.client.get_records().set_shard_iterator(self.iterator.clone()).limit(500).send().await?;
        self.iterator = page.next_shard_iterator;
        let records = page.records.unwrap_or_default();
        if records.is_empty() {
            sleep(POLL_INTERVAL).await;
        }
        let mut records: Vec<_> = records.into_iter().filter_map(inserted_event).collect();
        for _ in 0..STREAM_ATTEMPTS {
            if records.is_empty() {
                return Ok(());
            }
            if let Ok(answer) = invoker(Worker::Dispatch, json!({ "Records": records })).await {
                let failed = failed_items(&answer);
                let is_failed = |record: &Value| {
                    record["dynamodb"]["SequenceNumber"].as_str().is_some_and(|it| failed.contains(it))
                };
                records.drain(..records.iter().position(is_failed).unwrap_or(records.len()));
            }
        }
        if records.is_empty() { Ok(()) } else { Err(anyhow!("left {} stream records to the sweep", records.len())) }
    }
}

/// A record as Lambda would deliver it, if it passes the filter that the template sets.
fn inserted_event(record: Record) -> Option<Value> {
    let change = record.dynamodb.filter(|_| record.event_name == Some(OperationType::Insert))?;
    let image = change
        .new_image
        .filter(|image| image.get("sk").and_then(|sk| sk.as_s().ok()).is_some_and(|sk| sk.starts_with("EVENT#")))?;
    Some(json!({
        "eventID": record.event_id,
        "eventName": "INSERT",
        "awsRegion": record.aws_region,
        "dynamodb": {
            "NewImage": serde_dynamo::Item::from(image),
            "SequenceNumber": change.sequence_number,
            "SizeBytes": change.size_bytes.unwrap_or_default(),
        },
    }))
}
