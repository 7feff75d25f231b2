//! The registry contract of `infra/contracts`.

use alloy_primitives::{Address, B256, Bytes, FixedBytes, U64, b256, hex, keccak256};
use alloy_sol_types::{SolCall, SolEvent, SolValue, sol};
use rubrica_evidence::{DocumentHash, DocumentId, Timestamp, canonical::Digest};
use serde::Deserialize;
use serde_json::json;

use crate::{BlockNumberOrTag, Rpc, RpcError};

sol! {
    function anchor(bytes16 documentId, bytes32 documentHash, bytes32 evidenceRoot);
    function anchoredAt(bytes16 documentId, bytes32 documentHash, bytes32 evidenceRoot) returns (uint64);
    function isSender(address account) returns (bool);
    function setSender(address sender, bool allowed);
    function recordKey(bytes32 fingerprint);
    function keyRecordedAt(bytes32 fingerprint) returns (uint64);
    function owner() returns (address);
    event Anchored(bytes16 indexed documentId, bytes32 indexed documentHash, bytes32 evidenceRoot);
}

/// The Keccak-256 of the code of every registry that was ever released. Evidence names them, so none is removed.
pub const CODE_HASHES: &[B256] = &[b256!("02b5afea9b2c6e409a622f610bc5bc30f0add87d50314a9588907186734723cb")];

/// Reads an artifact that `infra/contracts` wrote.
pub(crate) fn bytecode(artifact: &str) -> Vec<u8> {
    hex::decode(artifact.trim()).expect("a committed artifact is hex")
}

/// The input of the transaction that deploys a registry.
pub fn deployment(owner: Address, senders: &[Address], key_fingerprints: &[B256]) -> Bytes {
    let arguments = (owner, senders, key_fingerprints).abi_encode_params();
    [bytecode(include_str!("../artifacts/Registry.creation.hex")), arguments].concat().into()
}

pub fn set_sender(sender: Address, allowed: bool) -> Bytes {
    setSenderCall { sender, allowed }.abi_encode().into()
}

pub fn record_key(fingerprint: B256) -> Bytes {
    recordKeyCall { fingerprint }.abi_encode().into()
}

/// The three values that one anchor writes.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub document_id: DocumentId,
    pub document_hash: DocumentHash,
    pub evidence_root: Digest,
}

impl Entry {
    fn arguments(self) -> (FixedBytes<16>, B256, B256) {
        (self.document_id.0.into_bytes().into(), self.document_hash.0, self.evidence_root.0)
    }

    /// The input of the transaction that anchors it.
    pub fn input(self) -> Bytes {
        anchorCall::new(self.arguments()).abi_encode().into()
    }
}

/// What is at a registry's address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Genuine,
    Other,
    None,
}

#[derive(Debug, Clone, Copy)]
pub struct Registry<'a> {
    pub rpc: &'a Rpc,
    pub address: Address,
}

impl Registry<'_> {
    async fn view<C: SolCall>(self, call: C, block: BlockNumberOrTag) -> Result<Option<C::Return>, RpcError> {
        self.rpc.view(self.address, call, block).await
    }

    pub async fn code(self) -> Result<Code, RpcError> {
        Ok(match self.rpc.code(self.address).await? {
            code if code.is_empty() => Code::None,
            code if CODE_HASHES.contains(&keccak256(&code)) => Code::Genuine,
            _ => Code::Other,
        })
    }

    pub async fn anchored_at(
        self,
        entry: Entry,
        block: impl Into<BlockNumberOrTag>,
    ) -> Result<Option<Timestamp>, RpcError> {
        Ok(time(self.view(anchoredAtCall::new(entry.arguments()), block.into()).await?))
    }

    pub async fn key_recorded_at(self, fingerprint: B256) -> Result<Option<Timestamp>, RpcError> {
        Ok(time(self.view(keyRecordedAtCall { fingerprint }, BlockNumberOrTag::Latest).await?))
    }

    pub async fn is_sender(self, account: Address) -> Result<bool, RpcError> {
        Ok(self.view(isSenderCall { account }, BlockNumberOrTag::Latest).await?.unwrap_or(false))
    }

    pub async fn owner(self) -> Result<Option<Address>, RpcError> {
        self.view(ownerCall {}, BlockNumberOrTag::Latest).await
    }

    /// The transaction that anchored `entry` at `time`, for when our own record of it is gone, as after a restore.
    ///
    /// Nodes limit log ranges, some to ten blocks, so the blocks of that one second are found first.
    pub async fn find_transaction(self, entry: Entry, time: Timestamp, head: u64) -> Result<Option<B256>, RpcError> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Log {
            transaction_hash: B256,
            data: Bytes,
        }
        let first = self.first_block_from(time.seconds(), 0, head).await?;
        let last = self.first_block_from(time.seconds() + 1, first, head).await?.min(head);
        let (id, hash, root) = entry.arguments();
        for from in (first..=last).step_by(10) {
            let filter = json!([{
                "address": self.address,
                "fromBlock": U64::from(from),
                "toBlock": U64::from(last.min(from + 9)),
                "topics": [Anchored::SIGNATURE_HASH, B256::right_padding_from(id.as_slice()), hash],
            }]);
            let logs: Vec<Log> = self.rpc.request("eth_getLogs", filter).await?;
            if let Some(log) = logs.iter().find(|log| log.data[..] == root[..]) {
                return Ok(Some(log.transaction_hash));
            }
        }
        Ok(None)
    }

    /// The lowest block from `low` to `head` whose time is at least `seconds`, or the one after `head`.
    async fn first_block_from(self, seconds: u64, mut low: u64, head: u64) -> Result<u64, RpcError> {
        let mut high = head + 1;
        while low < high {
            let middle = low.midpoint(high);
            if self.rpc.block(middle).await?.timestamp < seconds { low = middle + 1 } else { high = middle }
        }
        Ok(low)
    }
}

pub(crate) fn time(seconds: Option<u64>) -> Option<Timestamp> {
    seconds.filter(|seconds| *seconds > 0).map(Timestamp::from_seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verifiers_know_the_registry_that_this_release_deploys() {
        assert!(CODE_HASHES.contains(&keccak256(bytecode(include_str!("../artifacts/Registry.runtime.hex")))));
    }
}
