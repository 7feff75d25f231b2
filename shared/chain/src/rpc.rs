//! JSON-RPC over a list of nodes. Answers are read into the few fields that we use, since Base's blocks hold
//! transaction types that Ethereum's do not.

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

pub use alloy_eips::BlockNumberOrTag;
use alloy_primitives::{Address, B256, Bytes, U64, U256};
use alloy_rpc_client::RpcClient;
use alloy_sol_types::SolCall;
use alloy_transport::{TransportError, TransportErrorKind};
use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use serde_json::{Value, json};
use url::Url;

use crate::Rejection;

const TIMEOUT: Duration = Duration::from_secs(4);
const PAUSE_BETWEEN_ROUNDS: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum RpcError {
    /// Nothing is known. A transaction that was sent may still be mined.
    #[error("no node answered: {0}")]
    Unavailable(String),
    #[error("the node is on chain {found}, not {wanted}")]
    WrongChain { found: u64, wanted: u64 },
    #[error(transparent)]
    Rejected(Rejection),
}

impl From<TransportError> for RpcError {
    // A node's URL often holds its API key, and transport errors quote it.
    fn from(error: TransportError) -> Self {
        match &error {
            TransportError::ErrorResp(answer) => Rejection::from_text(&answer.message)
                .map_or_else(|| Self::Unavailable(format!("{:.120}", answer.message)), Self::Rejected),
            TransportError::Transport(TransportErrorKind::HttpError(http)) => {
                Self::Unavailable(format!("HTTP {}", http.status))
            }
            TransportError::Transport(_) => Self::Unavailable("the connection failed or timed out".into()),
            _ => Self::Unavailable("the answer was not JSON-RPC".into()),
        }
    }
}

fn quantity<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    U64::deserialize(deserializer).map(|quantity| quantity.to())
}

#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Block {
    #[serde(deserialize_with = "quantity")]
    pub number: u64,
    pub hash: B256,
    #[serde(deserialize_with = "quantity")]
    pub timestamp: u64,
    #[serde(rename = "baseFeePerGas", default, deserialize_with = "quantity")]
    pub base_fee: u64,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Receipt {
    pub transaction_hash: B256,
    #[serde(deserialize_with = "quantity")]
    pub block_number: u64,
    pub block_hash: B256,
    #[serde(deserialize_with = "quantity")]
    pub gas_used: u64,
    pub contract_address: Option<Address>,
    status: U64,
}

impl Receipt {
    pub fn succeeded(&self) -> bool {
        !self.status.is_zero()
    }
}

#[derive(Debug)]
struct Node {
    url: Url,
    client: OnceLock<RpcClient>,
    on_our_chain: AtomicBool,
}

/// One chain, reached through the first of several nodes that answers.
#[derive(Debug)]
pub struct Rpc {
    chain_id: u64,
    nodes: Vec<Node>,
    /// The node that answered last, so that an outage costs one timeout and not one for each call.
    preferred: AtomicUsize,
}

impl Node {
    // Made on first use: loading TLS roots is slow, and a key's signature needs no node.
    fn client(&self) -> Result<&RpcClient, RpcError> {
        if let Some(client) = self.client.get() {
            return Ok(client);
        }
        let http = reqwest::Client::builder().timeout(TIMEOUT).build();
        let http = http.map_err(|error| RpcError::Unavailable(error.to_string()))?;
        Ok(self.client.get_or_init(|| RpcClient::new_http_with_client(http, self.url.clone())))
    }

    async fn request(&self, wanted: u64, method: &'static str, params: &Value) -> Result<Value, RpcError> {
        let client = self.client()?;
        if !self.on_our_chain.load(Relaxed) {
            let found = client.request::<_, U64>("eth_chainId", json!([])).await?.to();
            if found != wanted {
                return Err(RpcError::WrongChain { found, wanted });
            }
            self.on_our_chain.store(true, Relaxed);
        }
        Ok(client.request(method, params.clone()).await?)
    }
}

impl Rpc {
    /// A node is used only once it has said that it is on `chain_id`.
    pub fn new(chain_id: u64, urls: impl IntoIterator<Item = Url>) -> Self {
        let node = |url| Node { url, client: OnceLock::new(), on_our_chain: AtomicBool::new(false) };
        Self { chain_id, nodes: urls.into_iter().map(node).collect(), preferred: AtomicUsize::new(0) }
    }

    pub fn chain_id(&self) -> u64 {
        self.chain_id
    }

    /// These nodes, if they serve `chain_id`.
    pub fn on(&self, chain_id: u64) -> Result<&Self, RpcError> {
        let wrong = RpcError::WrongChain { found: self.chain_id, wanted: chain_id };
        if chain_id == self.chain_id { Ok(self) } else { Err(wrong) }
    }

    /// Asks each node in turn, twice round, until one answers or refuses.
    pub async fn request<T: DeserializeOwned>(&self, method: &'static str, params: Value) -> Result<T, RpcError> {
        let (first, count) = (self.preferred.load(Relaxed), self.nodes.len());
        let mut last = RpcError::Unavailable("none is configured".into());
        for attempt in 0..2 * count {
            if attempt == count {
                tokio::time::sleep(PAUSE_BETWEEN_ROUNDS).await;
            }
            let index = (first + attempt) % count;
            let answer = self.nodes[index].request(self.chain_id, method, &params).await.and_then(|value| {
                serde_json::from_value(value).map_err(|_| RpcError::Unavailable(format!("an odd answer to {method}")))
            });
            match answer {
                Ok(_) | Err(RpcError::Rejected(_)) => {
                    self.preferred.store(index, Relaxed);
                    return answer;
                }
                Err(error) => last = error,
            }
        }
        Err(last)
    }

    /// `None` where no such contract answers, as before its block.
    pub(crate) async fn view<C: SolCall>(
        &self,
        to: Address,
        call: C,
        block: BlockNumberOrTag,
    ) -> Result<Option<C::Return>, RpcError> {
        let params = json!([{ "to": to, "data": Bytes::from(call.abi_encode()) }, block]);
        Ok(C::abi_decode_returns(&self.request::<Bytes>("eth_call", params).await?).ok())
    }

    /// From a contract that has to be there.
    pub(crate) async fn read<C: SolCall>(&self, to: Address, call: C) -> Result<C::Return, RpcError> {
        let found = self.view(to, call, BlockNumberOrTag::Latest).await?;
        found.ok_or_else(|| RpcError::Unavailable(format!("{to} does not answer {}", C::SIGNATURE)))
    }

    pub async fn block(&self, which: impl Into<BlockNumberOrTag>) -> Result<Block, RpcError> {
        self.request("eth_getBlockByNumber", json!([which.into(), false])).await
    }

    pub async fn head(&self) -> Result<Block, RpcError> {
        self.block(BlockNumberOrTag::Latest).await
    }

    /// How many of `account`'s transactions were mined up to a block. What `pending` counts differs between nodes.
    pub async fn nonce(&self, account: Address, block: u64) -> Result<u64, RpcError> {
        Ok(self.request::<U64>("eth_getTransactionCount", json!([account, U64::from(block)])).await?.to())
    }

    pub async fn balance(&self, account: Address) -> Result<U256, RpcError> {
        self.request("eth_getBalance", json!([account, "latest"])).await
    }

    pub async fn code(&self, account: Address) -> Result<Bytes, RpcError> {
        self.request("eth_getCode", json!([account, "latest"])).await
    }

    pub async fn suggested_tip(&self) -> Result<u64, RpcError> {
        Ok(self.request::<U64>("eth_maxPriorityFeePerGas", json!([])).await?.to())
    }

    pub async fn estimate_gas(&self, from: Address, to: Option<Address>, input: &Bytes) -> Result<u64, RpcError> {
        Ok(self.request::<U64>("eth_estimateGas", json!([{ "from": from, "to": to, "data": input }])).await?.to())
    }

    /// Sending the same bytes twice is harmless, so a node that already has them counts as having taken them.
    pub async fn broadcast(&self, raw: &Bytes) -> Result<(), RpcError> {
        match self.request::<B256>("eth_sendRawTransaction", json!([raw])).await {
            Ok(_) | Err(RpcError::Rejected(Rejection::AlreadyKnown)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    pub async fn receipt(&self, hash: B256) -> Result<Option<Receipt>, RpcError> {
        self.request("eth_getTransactionReceipt", json!([hash])).await
    }
}
