//! The people whom a document is sent to, each as the API takes them.

use anyhow::{Context, Result, anyhow, bail, ensure};
use rubrica_domain::{
    rules::MAX_SIGNERS_PER_CALL,
    text::{Email, Name},
};
use rubrica_evidence::{SignerRole, UserId, WalletAddress};
use serde_json::{Value, json};

use crate::client::Api;

const READERS_PER_CALL: usize = 1000;

/// `WHO:ROLE[:WALLET]`, where `Name <address>` is someone who signs by mail.
pub(super) fn resolve(argument: &str, members: &[Value]) -> Result<Value> {
    let (who, rest) =
        argument.split_at(argument.rfind('>').map(|at| at + 1).or(argument.find(':')).unwrap_or(argument.len()));
    let mut parts = rest.splitn(3, ':').skip(1);
    let role: Option<SignerRole> = parts.next().and_then(|role| role.parse().ok());
    let role = role.context("add a role after a colon: shareholder, director, employee, witness or signer")?;
    if let Some((name, email)) = who.strip_suffix('>').and_then(|who| who.rsplit_once('<')) {
        ensure!(parts.next().is_none(), "someone who signs by mail has no wallet");
        let name = name.trim().trim_matches('"').parse::<Name>().ok().context("give a name before the address")?;
        let email = email.parse::<Email>().map_err(|_| anyhow!("{email:?} is not a mail address"))?;
        return Ok(
            json!({ "method": "EMAIL", "name": String::from(name), "email": String::from(email), "role": role }),
        );
    }
    let member = member(who, members).context("for someone without a wallet, write 'Name <address>:role'")?;
    let wallet = parts.next().or(member["walletAddress"].as_str());
    let wallet =
        wallet.context("the member has no wallet yet; add one after the role, or write 'Name <address>:role'")?;
    let wallet: WalletAddress =
        wallet.parse().map_err(|_| anyhow!("{wallet:?} is not a wallet address, or has a typo"))?;
    Ok(json!({ "userId": member["userId"], "email": member["email"], "walletAddress": wallet, "role": role }))
}

fn member<'a>(who: &str, members: &'a [Value]) -> Result<&'a Value> {
    let (field, value) = match (who.parse::<UserId>(), who.parse::<Email>()) {
        (Ok(id), _) => ("userId", id.to_string()),
        (_, Ok(email)) => ("email", email.into()),
        _ => bail!("{who:?} is neither a mail address nor a member's id"),
    };
    match members.iter().filter(|member| member[field] == value).collect::<Vec<_>>()[..] {
        [member] => Ok(member),
        [] => bail!("the company has no such member"),
        _ => bail!("several members have that mail address; give the member's id"),
    }
}

fn is_same_request(one: &Value, other: &Value) -> bool {
    let person = if one["userId"].is_null() || other["userId"].is_null() { "email" } else { "userId" };
    one[person] == other[person] && one["role"] == other["role"]
}

pub(super) fn ensure_distinct(signers: &[Value]) -> Result<()> {
    for (index, one) in signers.iter().enumerate() {
        for other in &signers[..index] {
            ensure!(!is_same_request(one, other), "a signer is given twice as {}", crate::output::text(&one["role"]));
            let (wallet, two_people) = (&one["walletAddress"], one["userId"] != other["userId"]);
            ensure!(
                wallet.is_null() || !two_people || *wallet != other["walletAddress"],
                "two signers have the wallet {}",
                crate::output::text(wallet)
            );
        }
    }
    Ok(())
}

/// Asks in as many calls as it takes, holding the list open until the last.
pub(super) async fn request_all(api: &Api, document: &str, signers: &[Value]) -> Result<()> {
    let mut calls = signers.chunks(MAX_SIGNERS_PER_CALL).peekable();
    while let Some(signers) = calls.next() {
        api.post(&format!("{document}/signers"), &json!({ "signers": signers, "more": calls.peek().is_some() }))
            .await?;
    }
    Ok(())
}

/// Passes over those who are on the document, so that an import that was cut off can be run again. Gives how
/// many were asked.
pub(super) async fn request_missing(api: &Api, document: &str, mut signers: Vec<Value>) -> Result<usize> {
    let status = api.get(&format!("{document}/signers")).await?;
    signers.retain(|new| !status["signers"].as_array().into_iter().flatten().any(|old| is_same_request(old, new)));
    request_all(api, document, &signers).await.map(|()| signers.len())
}

pub(super) async fn expect(api: &Api, round: &str, readers: &[Value]) -> Result<()> {
    for readers in readers.chunks(READERS_PER_CALL) {
        let ids: Vec<_> = readers.iter().map(|reader| &reader["userId"]).collect();
        api.post(&format!("{round}/readers"), &json!({ "userIds": ids })).await?;
    }
    Ok(())
}
