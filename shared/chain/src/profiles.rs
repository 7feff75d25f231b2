//! The profile contract of `infra/contracts`, and the authorisations that it consumes.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{SolCall, SolValue, sol};
use rubrica_evidence::{WalletAddress, eip712::Domain};

use crate::{Rpc, RpcError, registry::bytecode};

sol! {
    struct CreateAttestation { uint256 profileId; uint256 randValue; uint256 deadline; string service; string account; string evidence; }
    struct RegisterAddress { uint256 profileId; uint256 randValue; uint256 deadline; address wallet; }
    struct CreateSlash {
        uint256 profileId; uint256 randValue; uint256 deadline;
        address subject; uint256 amount; string comment; string metadata; string service; string account;
    }

    struct Attestation { string service; string account; uint64 at; }
    struct Dispute { uint256 authorProfileId; uint256 amount; string comment; uint64 at; }
    struct Standing { uint256 profileId; Attestation[] attestations; uint256 disputeCount; Dispute[] disputes; }

    function authoriser() returns (address);
    function setAuthoriser(address authoriser);
    function profileIdOf(address wallet) returns (uint256);
    function profileIdOfAccount(string service, string account) returns (uint256);
    function standingOf(address[] wallets) returns (Standing[]);
}

/// The input of the transaction that deploys it.
pub fn deployment(owner: Address, authoriser: Address) -> Bytes {
    [bytecode(include_str!("../artifacts/Profiles.creation.hex")), (owner, authoriser).abi_encode_params()]
        .concat()
        .into()
}

pub fn set_authoriser(authoriser: Address) -> Bytes {
    setAuthoriserCall { authoriser }.abi_encode().into()
}

#[derive(Debug, Clone, Copy)]
pub struct Profiles<'a> {
    pub rpc: &'a Rpc,
    pub address: WalletAddress,
}

fn id(number: U256) -> Option<u64> {
    Some(number.saturating_to()).filter(|id| *id > 0)
}

impl Profiles<'_> {
    pub fn domain(self) -> Domain {
        Domain {
            name: "RubricaProfiles".into(),
            version: "1".into(),
            chain_id: self.rpc.chain_id(),
            verifying_contract: self.address,
        }
    }

    pub async fn authoriser(self) -> Result<Address, RpcError> {
        self.rpc.read(self.address.0, authoriserCall {}).await
    }

    pub async fn of_wallet(self, wallet: WalletAddress) -> Result<Option<u64>, RpcError> {
        self.rpc.read(self.address.0, profileIdOfCall { wallet: wallet.0 }).await.map(id)
    }

    pub async fn of_account(self, service: &str, account: &str) -> Result<Option<u64>, RpcError> {
        self.rpc
            .read(self.address.0, profileIdOfAccountCall { service: service.into(), account: account.into() })
            .await
            .map(id)
    }

    pub(crate) async fn standing(self, wallets: Vec<Address>) -> Result<Vec<Standing>, RpcError> {
        self.rpc.read(self.address.0, standingOfCall { wallets }).await
    }
}
