//! Checks a signature against a wallet: by its key first, and failing that by its code (ERC-1271, ERC-6492).

use alloy_primitives::{B256, Bytes, U64};
use alloy_sol_types::SolValue;
use rubrica_evidence::{
    WalletAddress,
    eip712::{Domain, SignedMessage},
    report::Outcome,
    signature::{BlockRef, Proof, SignatureBytes},
};
use serde_json::json;

use crate::{BlockNumberOrTag, Rpc, RpcError, registry::bytecode};

/// Too little gas reads as "invalid", and deploying a wallet with a passkey owner takes millions.
const GAS: u64 = 16_000_000;

/// The proof that `wallet` signed, or `None` if it did not.
pub async fn prove(
    rpc: &Rpc,
    domain: &Domain,
    wallet: WalletAddress,
    signed_message: SignedMessage,
    signature: SignatureBytes,
) -> Result<Option<Proof>, RpcError> {
    let confirmed = confirm(rpc, domain.chain_id, wallet, signed_message.digest(domain), signature).await?;
    Ok(confirmed.map(|(signature, block)| match block {
        Some(block) => Proof::Contract { signature, signed_message, block },
        None => Proof::Key { signature, signed_message },
    }))
}

/// The signature as it is stored and, for a contract, the block at which it was accepted. `None` if it is not `wallet`'s.
///
/// Recovery comes first, whether or not the address has code: under EIP-7702 it may have both.
pub async fn confirm(
    rpc: &Rpc,
    chain_id: u64,
    wallet: WalletAddress,
    digest: B256,
    signature: SignatureBytes,
) -> Result<Option<(SignatureBytes, Option<BlockRef>)>, RpcError> {
    if let Some((_, signature)) = signature.recover(&digest).filter(|(signer, _)| *signer == wallet) {
        return Ok(Some((signature, None)));
    }
    let head = rpc.on(chain_id)?.head().await?;
    let accepted = accepts(rpc, wallet, digest, &signature, head.number.into()).await?;
    Ok(accepted.then_some((signature, Some(BlockRef { number: head.number, hash: head.hash }))))
}

/// Asks the wallet again at the block at which it first answered. A wallet's owners may have changed since, so where
/// the node lacks that block's state, today's "yes" passes and today's "no" proves nothing.
pub async fn recheck(
    rpc: &Rpc,
    wallet: WalletAddress,
    digest: B256,
    signature: &SignatureBytes,
    block: BlockRef,
) -> Outcome {
    if rpc.block(block.number).await.is_ok_and(|found| found.hash == block.hash)
        && let Ok(accepted) = accepts(rpc, wallet, digest, signature, block.number.into()).await
    {
        return if accepted { Outcome::Pass } else { Outcome::Fail };
    }
    match accepts(rpc, wallet, digest, signature, BlockNumberOrTag::Latest).await {
        Ok(true) => Outcome::Pass,
        _ => Outcome::Unknown,
    }
}

/// Runs `WalletCheck` as creation code. It deploys the wallet if need be, inside the call, and answers one byte.
async fn accepts(
    rpc: &Rpc,
    wallet: WalletAddress,
    digest: B256,
    signature: &SignatureBytes,
    block: BlockNumberOrTag,
) -> Result<bool, RpcError> {
    let arguments = (wallet.0, digest, Bytes::copy_from_slice(&signature.0)).abi_encode_params();
    let input = Bytes::from([bytecode(include_str!("../artifacts/WalletCheck.creation.hex")), arguments].concat());
    match rpc.request::<Bytes>("eth_call", json!([{ "data": input, "gas": U64::from(GAS) }, block])).await?[..] {
        [0] => Ok(false),
        [1] => Ok(true),
        _ => Err(RpcError::Unavailable("an odd answer to the wallet check".into())),
    }
}
