use std::{
    collections::HashMap,
    path::PathBuf,
    sync::{Arc, LazyLock, Mutex},
};

use alloy_primitives::Address;
use aws_sdk_dynamodb::types::AttributeValue;
use rubrica::local::{
    Anvil, CHAIN_ID, Deployment, Endpoints, Ministack, MovableClock, Stack, Worker, Workers, aws_config,
};
use rubrica_chain::Rpc;
use rubrica_functions::metrics::Metric;
use serde_json::{Value, json};
use tokio::{net::TcpListener, task::JoinSet};

use crate::{Caller, Proxy, eventually};

fn folder() -> PathBuf {
    let folder = crate::binary("rubrica").with_file_name("emulator-logs");
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

// Never dropped. They end when this process does.
static MINISTACK: LazyLock<Ministack> = LazyLock::new(|| Ministack::start(&folder(), false).unwrap());
static ANVIL: LazyLock<Anvil> = LazyLock::new(|| Anvil::start(&folder(), false, Anvil::USUAL_MINING).unwrap());

pub struct Builder {
    name: String,
    workers: Vec<Worker>,
    settings: Vec<(&'static str, String)>,
    own_chain: bool,
    proxied: bool,
    lanes: usize,
}

impl Builder {
    /// Only these run by themselves. A test can call any worker with [`App::invoke`].
    pub fn workers(self, workers: &[Worker]) -> Self {
        Self { workers: workers.to_vec(), ..self }
    }

    pub fn setting(mut self, name: &'static str, value: &str) -> Self {
        self.settings.push((name, value.to_owned()));
        self
    }

    /// A chain that no other test uses, and that mines only when it is sent a transaction or told to.
    pub fn own_chain(self) -> Self {
        Self { own_chain: true, ..self }
    }

    /// The service's calls go through [`App::aws`] and [`App::node`].
    pub fn proxied(self) -> Self {
        Self { proxied: true, ..self }
    }

    pub fn sealer(mut self) -> Self {
        rubrica_toolbox::fonts().unwrap();
        self.workers.push(Worker::Sealer);
        self
    }

    pub fn lanes(self, lanes: usize) -> Self {
        Self { lanes, ..self }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub async fn start(self) -> App {
        let own_chain = self.own_chain.then(|| Anvil::start(&folder(), false, &[]).unwrap());
        let endpoints = Endpoints {
            aws: MINISTACK.endpoint.clone(),
            rpc: own_chain.as_ref().unwrap_or_else(|| &ANVIL).url.clone(),
        };
        let deployment = Deployment::create(&endpoints, &self.name, self.lanes).await.unwrap();
        let (aws, node) = (Proxy::before(&endpoints.aws).await, Proxy::before(&endpoints.rpc).await);
        let proxies =
            [("AWS_ENDPOINT_URL", &*aws.url), ("RUBRICA_RPC_URLS", &*node.url)].into_iter().filter(|_| self.proxied);
        let overrides: Vec<_> = proxies.chain(self.settings.iter().map(|(name, value)| (*name, &**value))).collect();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let metrics = Arc::new(Mutex::new(Vec::new()));
        let sink = metrics.clone();
        let sink = Arc::new(move |metric, value| sink.lock().unwrap().push((metric, value)));
        let stack = Stack::new(deployment, endpoints, url, &overrides, MovableClock::default(), sink).await.unwrap();
        let mut app = App {
            _server: Stack::serve(listener, stack.router(stack.api(), None)),
            workers: None,
            chain: Rpc::new(CHAIN_ID, [stack.endpoints.rpc.parse().unwrap()]),
            dynamodb: aws_sdk_dynamodb::Client::new(&aws_config(&stack.endpoints.aws).await),
            stack,
            aws,
            node,
            metrics,
            _own_chain: own_chain,
        };
        app.run_workers(&self.workers).await;
        app
    }
}

/// The service, with a table, queues, keys and a registry of its own.
pub struct App {
    pub stack: Stack,
    pub aws: Proxy,
    pub node: Proxy,
    /// The chain and the table, past the proxies.
    pub chain: Rpc,
    pub dynamodb: aws_sdk_dynamodb::Client,
    metrics: Arc<Mutex<Vec<(Metric, f64)>>>,
    workers: Option<Workers>,
    _server: JoinSet<std::io::Result<()>>,
    _own_chain: Option<Anvil>,
}

impl App {
    /// `sweep` runs only when the test moves the clock.
    pub fn with() -> Builder {
        let (name, workers) =
            (format!("test-{:08x}", rand::random::<u32>()), vec![Worker::Dispatch, Worker::Anchor, Worker::Notify]);
        Builder { name, workers, settings: Vec::new(), own_chain: false, proxied: false, lanes: 1 }
    }

    pub async fn start() -> Self {
        Self::with().start().await
    }

    /// Kills the running workers wherever they are, and starts these.
    pub async fn run_workers(&mut self, which: &[Worker]) {
        self.workers = None;
        self.workers = Some(self.other_workers(which).await);
    }

    pub async fn other_workers(&self, which: &[Worker]) -> Workers {
        let (aws, service) = (aws_config(&self.stack.endpoints.aws).await, &self.stack.service);
        Workers::start(&aws, &service.settings, &Worker::in_process(service.clone()), which).await.unwrap()
    }

    /// The same deployment under other settings, as after a new deploy.
    pub async fn redeployed(mut self, overrides: &[(&str, &str)]) -> Self {
        let Stack { deployment, endpoints, url, clock, .. } = self.stack.clone();
        self._server.shutdown().await;
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        self.stack = Stack::new(deployment, endpoints, url, overrides, clock, Arc::new(|_, _| {})).await.unwrap();
        self.stack.url = format!("http://{}", listener.local_addr().unwrap());
        self._server = Stack::serve(listener, self.stack.router(self.stack.api(), None));
        self.run_workers(&[Worker::Dispatch, Worker::Anchor, Worker::Notify]).await;
        self
    }

    pub fn caller(&self, token: &str) -> Caller {
        Caller::new(&self.stack.url, token)
    }

    pub fn signed_in(&self, subject: &str) -> Caller {
        self.caller(&self.stack.deployment.tokens.access_token(subject, self.stack.clock.now()).unwrap())
    }

    /// Moves the clock, and sweeps.
    pub async fn advance(&self, seconds: u64) {
        self.caller("").post("/dev/clock", &json!({ "advanceSeconds": seconds })).await.ok();
    }

    /// Calls a worker with one SQS message for each body.
    pub async fn invoke(&self, worker: Worker, bodies: &[String]) -> Value {
        let records: Vec<_> =
            bodies.iter().enumerate().map(|(id, body)| json!({ "messageId": id.to_string(), "body": body })).collect();
        worker.invoke(self.stack.service.clone(), json!({ "Records": records })).await.unwrap()
    }

    pub fn measured(&self, metric: Metric) -> Vec<f64> {
        self.metrics.lock().unwrap().iter().filter(|(it, _)| *it == metric).map(|(_, value)| *value).collect()
    }

    /// Waits until no event has a receipt or a mail outstanding, so that what was not sent never will be.
    pub async fn settle(&self) {
        eventually("the outbox to empty", async || (self.outbox().await == 0).then_some(())).await;
    }

    pub async fn outbox(&self) -> usize {
        let table =
            rubrica_store::Table::new(&aws_config(&self.stack.endpoints.aws).await, &self.stack.deployment.name);
        let due = table.due(self.stack.clock.now() + std::time::Duration::from_secs(3600), None).await.unwrap();
        due.iter().filter(|due| matches!(due.work, rubrica_store::DueWork::Event(_))).count()
    }

    pub async fn mail(&self, to: &str) -> Vec<Value> {
        crate::read(&self.caller("").get(&format!("/dev/mail?to={to}")).await.ok())
    }

    /// The subjects of all that `to` gets, sorted, since mails of different events race.
    pub async fn subjects(&self, to: &str) -> Vec<String> {
        self.settle().await;
        let mut subjects: Vec<String> = self.mail(to).await.iter().map(|mail| crate::read(&mail["subject"])).collect();
        subjects.sort();
        subjects
    }

    pub async fn items(&self) -> Vec<HashMap<String, AttributeValue>> {
        let scan = self.dynamodb.scan().table_name(&self.stack.deployment.name).into_paginator();
        scan.items().send().try_collect().await.unwrap()
    }

    /// The table as plain JSON, without the rate counters.
    pub async fn dump(&self) -> Vec<Value> {
        let items: Vec<Value> = serde_dynamo::from_items(self.items().await).unwrap();
        let mut items: Vec<_> = items.into_iter().filter(|item| item["sk"] != "RATE").collect();
        items.sort_by_key(|item| format!("{} {}", item["pk"], item["sk"]));
        items
    }

    pub async fn put_item(&self, item: &Value) {
        let item = serde_dynamo::to_item(item).unwrap();
        self.dynamodb.put_item().table_name(&self.stack.deployment.name).set_item(Some(item)).send().await.unwrap();
    }

    pub async fn delete_item(&self, item: &Value) {
        let key = serde_dynamo::to_item(json!({ "pk": item["pk"], "sk": item["sk"] })).unwrap();
        self.dynamodb.delete_item().table_name(&self.stack.deployment.name).set_key(Some(key)).send().await.unwrap();
    }

    pub async fn s3(&self) -> aws_sdk_s3::Client {
        let aws = aws_config(&self.stack.endpoints.aws).await;
        aws_sdk_s3::Client::from_conf(aws_sdk_s3::config::Builder::from(&aws).force_path_style(true).build())
    }

    pub async fn anvil(&self, method: &'static str, params: Value) -> Value {
        self.chain.request(method, params).await.unwrap()
    }

    /// The published certificate of the CA.
    pub async fn ca(&self) -> crate::Saved {
        crate::Saved::new(self.caller("").file("/.well-known/rubrica-ca.pem").await.unwrap())
    }

    pub async fn sender(&self) -> Address {
        self.stack.service.sending_keys().await.unwrap()[0].address()
    }

    /// Every `Anchored` event of the registry.
    pub async fn anchored(&self) -> Vec<Value> {
        let topic = alloy_primitives::keccak256("Anchored(bytes16,bytes32,bytes32)");
        let filter = json!([{ "address": self.stack.deployment.registry, "fromBlock": "0x0", "topics": [topic] }]);
        crate::read(&self.anvil("eth_getLogs", filter).await)
    }
}
