//! The tasks that deploy the optional contracts.

use alloy_primitives::Bytes;
use anyhow::{Context, Result};
use rubrica_chain::{profiles, stolen};
use rubrica_evidence::WalletAddress;
use serde_json::json;

use super::{Exit, Target};
use crate::{output::say, transact};

pub(super) async fn stolen_wallets(target: &Target) -> Result<Exit> {
    deploy(target, stolen::deployment(), "StolenWalletsAddress").await
}

pub(super) async fn profiles(target: &Target, owner: Option<WalletAddress>) -> Result<Exit> {
    let owner = match owner {
        Some(owner) => owner.0,
        None => target.owner().await?.address(),
    };
    let authoriser = target.key(&target.setting("RUBRICA_AUTHORISER_KEY_ID")?).await?;
    deploy(target, profiles::deployment(owner, authoriser.address()), "ProfilesAddress").await
}

/// The owner's key pays: a sending key's nonces are the anchor function's to give out.
async fn deploy(target: &Target, input: Bytes, parameter: &str) -> Result<Exit> {
    let receipt = transact::send(&target.rpc, target.chain.fees, &target.owner().await?, None, input).await?;
    let address = receipt.contract_address.map(WalletAddress).context("the receipt names no contract")?;
    target.report(&json!({ "address": address }), || {
        say(format_args!("It is at {address}.\nDeploy the stack again with {parameter}={address}."))
    });
    Ok(Exit::Done)
}
