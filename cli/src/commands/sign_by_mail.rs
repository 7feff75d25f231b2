//! `rubrica sign` for a signer without a wallet.

use std::sync::Arc;

use anyhow::{Result, ensure};
use rubrica_evidence::{DocumentHash, payload::Payload};
use serde_json::{Value, json};

use crate::{
    client::{Api, CallError, Link},
    output::text,
    session::SessionKey,
};

/// Shows the consent text, and signs `hash` once the mailed code is typed.
pub(super) async fn sign(api: &Api, link: &Link, key: &Arc<SessionKey>, hash: DocumentHash) -> Result<Value> {
    let path = link.signer_path();
    let differs = |theirs| {
        CallError::Refused(format!("nothing was signed: the file has SHA-256 {hash}, but the document has {theirs}"))
    };
    let theirs: DocumentHash = serde_json::from_value(api.get(&link.document_path()).await?["documentHash"].take())?;
    ensure!(theirs == hash, differs(theirs));
    let mut session = api.post(&format!("{path}/session"), &json!({ "publicKey": key.public })).await?;
    key.set_clock(serde_json::from_value(session["serverTime"].take())?);
    api.signing(key, "code.send").post(&format!("{path}/code"), &json!({})).await?;
    eprintln!(
        "{}\n\nTo accept this and sign, type the code that was mailed to {}:",
        text(&session["consent"]["text"]),
        text(&session["email"])
    );
    loop {
        let mut code = String::new();
        ensure!(std::io::stdin().read_line(&mut code)? > 0, "no code was typed, so nothing was signed");
        match api.signing(key, "code.verify").post(&format!("{path}/code/verify"), &json!({ "code": code })).await {
            Err(error) if ["AUTH_CODE_WRONG", "VAL_INVALID_INPUT"].iter().any(|it| error.to_string().contains(it)) => {
                eprintln!("{error}")
            }
            checked => break checked.map(drop)?,
        }
    }
    let payload: Payload = serde_json::from_value(api.signing(key, "payload").get(&format!("{path}/payload")).await?)?;
    ensure!((payload.document_id, payload.document_hash) == (link.document_id, hash), differs(payload.document_hash));
    ensure!(json!(payload.consent) == session["consent"], "the consent text changed meanwhile; run this again");
    let body = json!({ "signature": key.sign(&payload), "payload": payload, "consentAccepted": true });
    api.signing(key, "sign").post(&format!("{path}/sign-payload"), &body).await
}
