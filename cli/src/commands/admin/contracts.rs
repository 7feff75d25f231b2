//! The tasks that deploy and change the optional contracts.

use alloy_primitives::Bytes;
use anyhow::{Context, Result};
use rubrica_chain::{profiles, stolen};
use rubrica_evidence::WalletAddress;
use serde_json::json;

use super::{Exit, Target, registry};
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

pub(super) async fn set_authoriser(target: &Target, key: &str) -> Result<Exit> {
    let contract = target.setting("RUBRICA_PROFILES")?.parse::<WalletAddress>().context("RUBRICA_PROFILES")?;
    let authoriser = registry::address_of(target, key).await?;
    let input = profiles::set_authoriser(authoriser.0);
    let transaction = registry::send_as_owner(target, ("the profile contract", contract.0), input).await?;
    target.report(&json!({ "authoriser": authoriser, "transaction": transaction }), || {
        say(format_args!("Only {authoriser} may now authorise."))
    });
    Ok(Exit::Done)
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
