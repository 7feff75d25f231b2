//! The stolen-wallet registry of `infra/contracts`.

use alloy_primitives::{Address, B256, Bytes, U256};
use alloy_sol_types::{SolCall, sol};
use rubrica_evidence::{Timestamp, WalletAddress, eip712::Domain};

use crate::{
    BlockNumberOrTag, Rpc, RpcError,
    registry::{bytecode, time},
};

sol! {
    struct AcknowledgementOfRegistry { address owner; address forwarder; uint256 nonce; uint256 deadline; }
    struct Registration { address owner; address forwarder; uint256 nonce; uint256 deadline; }

    function acknowledge(address owner, uint256 deadline, bytes signature);
    function open(address owner);
    function register(address owner, uint256 deadline, bytes signature);
    function nonces(address owner) returns (uint256);
    function attemptOf(address owner, address forwarder) returns (uint64 opensAt, uint64 closesAt, uint256 nonce);
    function reportedAtEach(address[] wallets) returns (uint64[]);
    function count() returns (uint256);
    function reports(uint256 from, uint256 limit) returns (address[] wallets, uint64[] times);
}

/// The input of the transaction that deploys it.
pub fn deployment() -> Bytes {
    bytecode(include_str!("../artifacts/StolenWallets.creation.hex")).into()
}

/// One forwarder's try at reporting one wallet.
#[derive(Debug, Clone, Copy)]
pub struct Attempt {
    pub opens_at: Timestamp,
    pub closes_at: Timestamp,
    /// Known once the window has been opened.
    pub nonce: Option<U256>,
}

/// What the owner signs, in either phase.
#[derive(Debug, Clone, Copy)]
pub struct Message {
    pub registers: bool,
    pub owner: Address,
    pub forwarder: Address,
    pub nonce: U256,
    pub deadline: u64,
}

impl Message {
    pub fn digest(self, domain: &Domain) -> B256 {
        let Self { owner, forwarder, nonce, .. } = self;
        match (self.registers, U256::from(self.deadline)) {
            (false, deadline) => domain.digest(&AcknowledgementOfRegistry { owner, forwarder, nonce, deadline }),
            (true, deadline) => domain.digest(&Registration { owner, forwarder, nonce, deadline }),
        }
    }

    /// The input of the transaction that hands it in.
    pub fn input(self, signature: Bytes) -> Bytes {
        let arguments = (self.owner, U256::from(self.deadline), signature);
        if self.registers {
            registerCall::new(arguments).abi_encode()
        } else {
            acknowledgeCall::new(arguments).abi_encode()
        }
        .into()
    }
}

pub fn open_window(owner: Address) -> Bytes {
    openCall { owner }.abi_encode().into()
}

#[derive(Debug, Clone, Copy)]
pub struct StolenWallets<'a> {
    pub rpc: &'a Rpc,
    pub address: WalletAddress,
}

impl StolenWallets<'_> {
    pub fn domain(self) -> Domain {
        Domain {
            name: "StolenWalletRegistry".into(),
            version: "4".into(),
            chain_id: self.rpc.chain_id(),
            verifying_contract: self.address,
        }
    }

    pub async fn nonce(self, owner: Address) -> Result<U256, RpcError> {
        self.rpc.read(self.address.0, noncesCall { owner }).await
    }

    pub async fn attempt(self, owner: Address, forwarder: Address) -> Result<Option<Attempt>, RpcError> {
        let found = self.rpc.read(self.address.0, attemptOfCall { owner, forwarder }).await?;
        let (window, nonce) =
            (time(Some(found.opensAt)).zip(time(Some(found.closesAt))), Some(found.nonce).filter(|it| !it.is_zero()));
        Ok(window.map(|(opens_at, closes_at)| Attempt { opens_at, closes_at, nonce }))
    }

    pub async fn reported_at(self, wallets: Vec<Address>) -> Result<Vec<Option<Timestamp>>, RpcError> {
        let times = self.rpc.read(self.address.0, reportedAtEachCall { wallets }).await?;
        Ok(times.into_iter().map(|seconds| time(Some(seconds))).collect())
    }

    /// How many reports no reorg can take back.
    pub async fn final_count(self) -> Result<u64, RpcError> {
        Ok(self
            .rpc
            .view(self.address.0, countCall {}, BlockNumberOrTag::Finalized)
            .await?
            .unwrap_or_default()
            .saturating_to())
    }

    /// From the contract's state, since nodes limit the range of logs.
    pub async fn reports(self, from: u64, limit: usize) -> Result<Vec<(WalletAddress, Timestamp)>, RpcError> {
        let found =
            self.rpc.read(self.address.0, reportsCall { from: U256::from(from), limit: U256::from(limit) }).await?;
        Ok(found
            .wallets
            .into_iter()
            .map(WalletAddress)
            .zip(found.times.into_iter().map(Timestamp::from_seconds))
            .collect())
    }
}
