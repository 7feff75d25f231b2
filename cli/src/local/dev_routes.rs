//! The `/dev` routes, which only the local stack has.

use axum::{
    Router,
    body::Bytes,
    extract::State,
    http::Uri,
    routing::{get, post},
};
use rubrica_domain::text::{Email, Name};
use rubrica_evidence::Timestamp;
use rubrica_http::{ApiError, Call, Code, Data, Integer, Reply};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{OPERATOR, Stack, Worker};

/// Times must keep a four-digit year.
const FURTHEST_AHEAD_SECONDS: u64 = 1000 * 365 * 86_400;

pub(super) fn router(stack: Stack) -> Router {
    let routes = Router::new().route("/info", get(info)).route("/token", post(token)).route("/mail", get(mail));
    rubrica_http::enveloped(routes.route("/clock", post(clock)).with_state(stack))
}

fn internal(error: impl ToString) -> ApiError {
    Code::Internal.because(error)
}

async fn info(State(stack): State<Stack>) -> Data<Value> {
    let domain = &stack.service.settings.domain;
    Data::ok(json!({
        "rpcUrl": stack.endpoints.rpc,
        "awsEndpoint": stack.endpoints.aws,
        "tableName": stack.deployment.name,
        "bucketName": stack.deployment.name,
        "chainId": domain.chain_id,
        "registry": domain.verifying_contract,
        "stolenWallets": stack.deployment.contracts.stolen_wallets,
        "profiles": stack.deployment.contracts.profiles,
        "operatorSubject": OPERATOR,
    }))
}

async fn token(State(stack): State<Stack>, body: Bytes) -> Reply<Value> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Person {
        subject: Name,
        linked_accounts: Option<Vec<Value>>,
    }
    let Person { subject, linked_accounts } = Call::body_of(&body)?;
    let (tokens, subject, now) = (&stack.deployment.tokens, String::from(subject), stack.clock.now());
    let mut answer = json!({ "token": tokens.access_token(&subject, now).map_err(internal)? });
    if let Some(accounts) = linked_accounts {
        answer["identityToken"] = tokens.identity_token(&subject, &accounts, now).map_err(internal)?.into();
    }
    Ok(Data::ok(answer))
}

/// Oldest first. Without `to`, everyone's.
async fn mail(State(stack): State<Stack>, uri: Uri) -> Reply<Vec<Value>> {
    #[derive(Deserialize)]
    struct Filter {
        to: Option<String>,
    }
    // A `+` that was not escaped arrives as a space.
    let to = Call::query_of::<Filter>(&uri)?.to.map(|to| to.trim().replace(' ', "+").parse::<Email>());
    let to = to.transpose().map_err(|problem| ApiError::field("to", problem))?.map(String::from);
    let sent = stack.sent_mail().await.map_err(internal)?;
    Ok(Data::ok(sent.into_iter().filter(|mail| to.as_ref().is_none_or(|to| mail["to"] == **to)).collect()))
}

async fn clock(State(stack): State<Stack>, body: Bytes) -> Reply<Value> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Advance {
        advance_seconds: Integer,
    }
    let Integer(seconds) = Call::body_of::<Advance>(&body)?.advance_seconds;
    if seconds > FURTHEST_AHEAD_SECONDS.saturating_sub(stack.clock.seconds_ahead()) {
        return Err(Code::InvalidInput.with(json!({ "reason": "the clock goes at most 1,000 years ahead" })));
    }
    stack.clock.advance(seconds);
    let swept = Worker::Sweep.invoke(stack.service.clone(), json!({})).await.map_err(internal)?;
    Ok(Data::ok(json!({ "now": stack.clock.now(), "swept": swept })))
}

impl Stack {
    /// Every mail that the emulator took from this deployment.
    pub async fn sent_mail(&self) -> reqwest::Result<Vec<Value>> {
        let request = crate::client::http().get(format!("{}/_ministack/ses/messages", self.endpoints.aws));
        let accounts: Value = request.send().await?.json().await?;
        let from = format!("<{}>", self.deployment.mail_from());
        let all =
            accounts["messages"].as_object().into_iter().flatten().filter_map(|(_, mails)| mails.as_array()).flatten();
        let view = |mail: &Value| {
            let at = mail["Timestamp"].as_f64().map(|seconds| Timestamp::from_seconds(seconds as u64));
            json!({ "to": mail["To"][0], "subject": mail["Subject"], "text": mail["BodyText"], "html": mail["BodyHtml"], "at": at })
        };
        Ok(all.filter(|mail| mail["Source"].as_str().is_some_and(|source| source.ends_with(&from))).map(view).collect())
    }
}
