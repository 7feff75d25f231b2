//! A client of the API, and of signing links.

use std::{
    str::FromStr,
    sync::{Arc, LazyLock},
    time::Duration,
};

use anyhow::{Context, Result, anyhow};
use reqwest::{Method, StatusCode};
use rubrica_evidence::{CompanyId, DocumentId, SignerId};
use rubrica_store::Upload;
use serde_json::Value;
use url::Url;

use crate::{output::text, session::SessionKey};

const ATTEMPTS: u32 = 4;

pub fn http() -> &'static reqwest::Client {
    static CLIENT: LazyLock<reqwest::Client> = LazyLock::new(|| {
        let builder = reqwest::Client::builder().user_agent(concat!("rubrica/", env!("CARGO_PKG_VERSION")));
        // Tests use it from many runtimes, and a pooled connection dies with the runtime that made it.
        let builder = builder
            .connect_timeout(Duration::from_secs(10))
            // API Gateway gives up far sooner. The local stack does not, and its emulator is slow over a large round.
            .read_timeout(Duration::from_secs(180))
            .pool_max_idle_per_host(0);
        builder.build().expect("TLS can be set up")
    });
    &CLIENT
}

/// The service's answer was a failure, or there was none.
#[derive(Debug)]
pub enum CallError {
    Refused(String),
    Unreachable(String),
}

impl std::fmt::Display for CallError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Refused(message) | Self::Unreachable(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for CallError {}

// The URL is left out: a presigned one is a credential.
fn unreachable(what: &str, error: reqwest::Error) -> CallError {
    CallError::Unreachable(format!("{what}: {}", anyhow!(error.without_url()).root_cause()))
}

#[derive(Debug, Clone)]
pub struct Api {
    url: String,
    token: String,
    /// Signs each call, as this action.
    session: Option<(Arc<SessionKey>, &'static str)>,
}

impl Api {
    pub fn new(url: &str, token: &str) -> Self {
        Self { url: url.trim().trim_end_matches('/').to_owned(), token: token.trim().to_owned(), session: None }
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    pub fn with_token(&self, token: &str) -> Self {
        Self::new(&self.url, token)
    }

    pub fn signing(&self, key: &Arc<SessionKey>, action: &'static str) -> Self {
        Self { session: Some((key.clone(), action)), ..self.clone() }
    }

    pub async fn get(&self, path: &str) -> Result<Value> {
        Ok(self.call(Method::GET, path, None).await?["data"].take())
    }

    pub async fn post(&self, path: &str, body: &Value) -> Result<Value> {
        Ok(self.call(Method::POST, path, Some(json_body(body))).await?["data"].take())
    }

    pub async fn put(&self, path: &str, body: &Value) -> Result<Value> {
        Ok(self.call(Method::PUT, path, Some(json_body(body))).await?["data"].take())
    }

    pub async fn post_csv(&self, path: &str, bytes: Vec<u8>) -> Result<Value> {
        Ok(self.call(Method::POST, path, Some(("text/csv", bytes))).await?["data"].take())
    }

    /// The bytes of a route that answers with a file.
    pub async fn file(&self, path: &str) -> Result<Vec<u8>> {
        let request =
            http().get(format!("{}{path}", self.url)).bearer_auth(&self.token).header("accept-language", "en");
        match request.send().await {
            Ok(response) if response.status().is_success() => Ok(response.bytes().await?.into()),
            failure => Err(self.read(failure).await.err().context("the answer is no file")?.into()),
        }
    }

    /// Up to `most` items of a list. `path` ends in `?` or `&`.
    pub async fn list(&self, path: &str, most: usize) -> Result<Vec<Value>> {
        let (mut items, mut cursor) = (Vec::new(), String::new());
        while items.len() < most {
            let limit = (most - items.len()).min(100);
            let page = self.call(Method::GET, &format!("{path}limit={limit}&cursor={cursor}"), None).await?;
            items.extend(page["data"].as_array().into_iter().flatten().cloned());
            let Some(next) = page["meta"]["nextCursor"].as_str() else { break };
            next.clone_into(&mut cursor);
        }
        Ok(items)
    }

    /// Gives the whole envelope. What may pass is tried again, under one `Idempotency-Key`.
    async fn call(&self, method: Method, path: &str, body: Option<(&str, Vec<u8>)>) -> Result<Value, CallError> {
        let mut request = http().request(method, format!("{}{path}", self.url)).bearer_auth(&self.token);
        request = request.header("accept-language", "en").header("idempotency-key", uuid::Uuid::new_v4().to_string());
        if let Some((content_type, bytes)) = &body {
            request = request.header("content-type", *content_type).body(bytes.clone());
        }
        let bytes = body.map(|(_, bytes)| bytes).unwrap_or_default();
        let mut attempt = 1;
        loop {
            let copy =
                request.try_clone().ok_or_else(|| CallError::Unreachable(format!("{:?} is not a URL", self.url)))?;
            let headers = self.session.iter().flat_map(|(key, action)| key.headers(action, &bytes));
            match self.read(headers.fold(copy, |copy, (name, value)| copy.header(name, value)).send().await).await {
                Err(CallError::Unreachable(_)) if attempt < ATTEMPTS => {
                    tokio::time::sleep(Duration::from_millis(100 << attempt)).await
                }
                result => return result,
            }
            attempt += 1;
        }
    }

    async fn read(&self, response: reqwest::Result<reqwest::Response>) -> Result<Value, CallError> {
        let response = response.map_err(|error| unreachable(&format!("cannot reach {}", self.url), error))?;
        let (status, envelope) = (response.status(), response.json::<Value>().await.unwrap_or_default());
        if envelope["success"] == true {
            return Ok(envelope);
        }
        let error = &envelope["error"];
        if !error.is_object() {
            return Err(CallError::Unreachable(format!("{} answered {status}, and not as Rubrica does", self.url)));
        }
        let mut message = format!("{} ({})", text(&error["message"]), text(&error["code"]));
        for field in error["validationErrors"].as_array().into_iter().flatten() {
            message += &format!("; {}: {}", text(&field["field"]), text(&field["message"]));
        }
        match &error["details"] {
            Value::Null => {}
            details => message += &format!("; {}", text(details.get("message").unwrap_or(details))),
        }
        let passing = status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS;
        Err(if passing { CallError::Unreachable(message) } else { CallError::Refused(message) })
    }
}

fn json_body(body: &Value) -> (&'static str, Vec<u8>) {
    ("application/json", body.to_string().into())
}

pub async fn upload(target: &Upload, bytes: Vec<u8>) -> Result<()> {
    let request =
        target.headers.iter().fold(http().put(&target.url), |request, (name, value)| request.header(name, value));
    let sent = request.body(bytes).send().await.and_then(reqwest::Response::error_for_status);
    Ok(sent.map(drop).map_err(|error| unreachable("the upload failed", error))?)
}

/// Fetches what an answer's `downloadUrl` points at.
pub async fn download(answer: &Value) -> Result<Vec<u8>> {
    let url = answer["downloadUrl"].as_str().context("the answer has no downloadUrl")?;
    let fetch = async { http().get(url).send().await?.error_for_status()?.bytes().await };
    Ok(fetch.await.map_err(|error| unreachable("the download failed", error))?.into())
}

pub fn document_path(company: CompanyId, document: DocumentId) -> String {
    format!("/api/v1/companies/{company}/documents/{document}")
}

/// `{webUrl}/sign/{companyId}/{documentId}/{signerId}#{token}`.
#[derive(Debug, Clone)]
pub struct Link {
    pub web_url: String,
    pub company_id: CompanyId,
    pub document_id: DocumentId,
    pub signer_id: SignerId,
    pub token: String,
}

impl FromStr for Link {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = || {
            let mut url = Url::parse(text.trim().trim_matches(['<', '>'])).ok()?;
            let token = url.fragment().unwrap_or_default().to_owned();
            url.set_fragment(None);
            url.set_query(None);
            let (web_url, ids) = url.as_str().rsplit_once("/sign/")?;
            let mut ids = ids.split('/');
            let (company_id, document_id) = (ids.next()?.parse().ok()?, ids.next()?.parse().ok()?);
            Some(Self {
                web_url: web_url.to_owned(),
                company_id,
                document_id,
                signer_id: ids.next()?.parse().ok()?,
                token,
            })
        };
        let link = parse().context("that is not a signing link")?;
        anyhow::ensure!(!link.token.is_empty(), "the link lacks the part after #; copy all of it, in quotes");
        Ok(link)
    }
}

impl Link {
    /// The first signing link in a mail's text.
    pub fn find(text: &str) -> Option<Self> {
        text.split_whitespace().find_map(|word| word.parse().ok())
    }

    pub fn document_path(&self) -> String {
        document_path(self.company_id, self.document_id)
    }

    pub fn signer_path(&self) -> String {
        format!("{}/signers/{}", self.document_path(), self.signer_id)
    }

    /// A client with this link's token, for the API that the link's own pages use unless `url` names one.
    pub async fn api(&self, url: Option<&str>) -> Api {
        let configured = async {
            let config: Value =
                http().get(format!("{}/config.json", self.web_url)).send().await.ok()?.json().await.ok()?;
            config["apiUrl"].as_str().filter(|url| !url.is_empty()).map(str::to_owned)
        };
        match url {
            Some(url) => Api::new(url, &self.token),
            None => Api::new(configured.await.as_deref().unwrap_or(&self.web_url), &self.token),
        }
    }
}
