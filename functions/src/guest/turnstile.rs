//! Cloudflare's check against bots. Whatever is not a clear yes is a no.

use std::time::Duration;

use rubrica_http::{ApiError, Code};
use serde_json::{Value, json};

use crate::settings::Turnstile;

const MAX_TOKEN_CHARACTERS: usize = 2048;

pub(super) async fn check(turnstile: &Turnstile, token: Option<&str>) -> Result<(), ApiError> {
    let token = token.map(str::trim).filter(|token| (1..=MAX_TOKEN_CHARACTERS).contains(&token.len()));
    let body = json!({ "secret": turnstile.secret, "response": token.ok_or(Code::TurnstileFailed)? });
    let ask = async {
        let client = reqwest::Client::builder().timeout(Duration::from_secs(5)).build()?;
        client.post(turnstile.url.clone()).json(&body).send().await?.json::<Value>().await
    };
    let answer = ask.await.map_err(|error| Code::Unavailable.because(format!("Turnstile: {}", error.without_url())))?;
    let ours = |code: &Value| code.as_str().is_some_and(|code| code.ends_with("-secret") || code == "internal-error");
    match answer["success"].as_bool() {
        Some(true) => Ok(()),
        Some(false) if !answer["error-codes"].as_array().is_some_and(|codes| codes.iter().any(ours)) => {
            Err(Code::TurnstileFailed.into())
        }
        _ => Err(Code::Unavailable.because(format!("Turnstile: {:.200}", answer["error-codes"].to_string()))),
    }
}
