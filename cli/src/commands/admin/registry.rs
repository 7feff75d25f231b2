//! The tasks that set up and change the registry.

use alloy_primitives::{Address, Bytes, utils::format_ether};
use anyhow::{Result, ensure};
use rubrica_chain::registry::{self, Code, Registry};
use rubrica_evidence::WalletAddress;
use serde_json::{Value, json};

use super::{Exit, Target};
use crate::{
    output::{self, say, text},
    transact,
};

pub(super) async fn addresses(target: &Target) -> Result<Exit> {
    let mut keys: Vec<_> = target.senders().await?.into_iter().map(|key| ("sender", key)).collect();
    for (purpose, name) in [("owner", "RUBRICA_OWNER_KEY_ID"), ("relay", "RUBRICA_RELAY_KEY_ID")] {
        if let Ok(id) = target.setting(name) {
            keys.push((purpose, target.key(&id).await?));
        }
    }
    let mut rows = Vec::new();
    for (purpose, key) in keys {
        let balance = target.rpc.balance(key.address()).await.ok().map(format_ether);
        rows.push(json!({ "key": purpose, "address": WalletAddress(key.address()), "balance": balance }));
    }
    target.report(&json!(rows), || {
        output::table(
            ["KEY", "ADDRESS", "ETH"],
            rows.iter().map(|row| ["key", "address", "balance"].map(|key| text(&row[key]))),
        );
        say(format_args!(
            "\nFund each sender on chain {}. The owner needs ETH only to change keys or add contracts, and a relay to pay for reports.",
            target.chain.chain_id
        ));
    });
    Ok(Exit::Done)
}

pub(super) async fn deploy(target: &Target, owner: Option<WalletAddress>) -> Result<Exit> {
    let owner = match owner {
        Some(owner) => owner.0,
        None => target.owner().await?.address(),
    };
    let (senders, notary) = (target.senders().await?, target.notary(None).await?);
    target.table.publish_key(notary.key()).await?;
    let address = transact::deploy_registry(&target.rpc, target.chain.fees, owner, &senders, notary.key()).await?;
    target.report(&json!({ "registry": address }), || {
        say(format_args!("The registry is at {address}.\nDeploy the stack again with RegistryAddress={address}."));
    });
    Ok(Exit::Done)
}

/// `key` is a KMS key's id, or an address.
pub(super) async fn address_of(target: &Target, key: &str) -> Result<WalletAddress> {
    match key.trim().starts_with("0x") {
        true => super::super::verify::address(key).map_err(|problem| anyhow::anyhow!("the key {problem}")),
        false => Ok(WalletAddress(target.key(key).await?.address())),
    }
}

pub(super) async fn set_sender(target: &Target, key: &str, allowed: bool) -> Result<Exit> {
    let sender = address_of(target, key).await?;
    let transaction = as_owner(target, registry::set_sender(sender.0, allowed)).await?;
    target.report(&json!({ "sender": sender, "allowed": allowed, "transaction": transaction }), || {
        say(format_args!("{sender} may {} anchor.", if allowed { "now" } else { "no longer" }));
    });
    Ok(Exit::Done)
}

pub(super) async fn record_key(target: &Target, id: Option<String>) -> Result<Exit> {
    let notary = target.notary(id.as_deref()).await?;
    let (key, mut transaction) = (notary.key(), Value::Null);
    if target.registry()?.key_recorded_at(key.fingerprint()).await?.is_none() {
        transaction = as_owner(target, registry::record_key(key.fingerprint())).await?;
    }
    target.table.publish_key(key).await?;
    target.report(&json!({ "key": key, "transaction": transaction }), || {
        say(format_args!("Key {} is recorded and published.", key.kid))
    });
    Ok(Exit::Done)
}

async fn as_owner(target: &Target, input: Bytes) -> Result<Value> {
    let registry = target.registry()?;
    ensure!(registry.code().await? == Code::Genuine, "{} is not a registry", registry.address);
    send_as_owner(target, ("the registry", registry.address), input).await
}

/// Sends `input` from the owner's KMS key. Where a Safe or a hardware wallet owns the contract, says what to send.
pub(super) async fn send_as_owner(target: &Target, (name, address): (&str, Address), input: Bytes) -> Result<Value> {
    // Both contracts that have an owner name it by the same call.
    let owner = Registry { rpc: &target.rpc, address }.owner().await?.unwrap_or_default();
    let key = target.owner().await?;
    ensure!(owner == key.address(), "{name} belongs to {owner}; have that account call {address} with {input}");
    Ok(json!(transact::send(&target.rpc, target.chain.fees, &key, Some(address), input).await?.transaction_hash))
}
