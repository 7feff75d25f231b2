//! An authenticated request, and the way in which it takes effect once.

use axum::{
    body::{Bytes, to_bytes},
    extract::{FromRequest, Request},
    http::{HeaderMap, Method, Uri, header},
};
use rubrica_domain::{Change, Locale, import, rules::Origin};
use rubrica_evidence::{Invalid, canonical::Digest};
use rubrica_store::{IdempotencyRecord, Transaction, retrying};
use serde::de::DeserializeOwned;
use uuid::Uuid;

use crate::{ApiError, Code, Gate, MAX_BODY_BYTES, credentials::Credential, input};

const MAX_USER_AGENT: usize = 400;

/// The TCP peer, as the gateway or the local server saw it. Never from a header, which a client can write.
#[derive(Debug, Clone)]
pub struct SourceIp(pub String);

/// Its body and query are read only when the handler asks, after it has checked the caller's rights.
#[derive(Debug)]
pub struct Call {
    pub credential: Credential,
    /// Stands for the caller in counters. Anyone can write a signer's id into a token, so it is the whole token's hash.
    pub caller: String,
    pub origin: Origin,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
    idempotency_scope: Option<Digest>,
}

/// What a request has decided to write, and its answer once that is written.
#[derive(Debug)]
pub struct Plan<T> {
    pub transaction: Transaction,
    /// What a repeat needs to find the result again, beyond the ids in the path.
    pub ids: Vec<Uuid>,
    pub answer: T,
}

impl<T> Plan<T> {
    pub fn new(transaction: Transaction, answer: T) -> Self {
        Self { transaction, ids: Vec::new(), answer }
    }

    pub fn of(change: &Change, answer: T) -> Self {
        Self::new(Transaction::new().change(change), answer)
    }

    pub fn making(self, ids: impl IntoIterator<Item = Uuid>) -> Self {
        Self { ids: ids.into_iter().collect(), ..self }
    }
}

fn text(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<String> {
    headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned())
}

impl<S: AsRef<Gate> + Send + Sync> FromRequest<S> for Call {
    type Rejection = ApiError;

    async fn from_request(request: Request, state: &S) -> Result<Self, ApiError> {
        Self::read(request, state.as_ref(), (MAX_BODY_BYTES, Code::BodyTooLarge)).await
    }
}

/// A call whose body is a CSV file, which may be larger than other bodies.
#[derive(Debug)]
pub struct SheetCall(pub Call);

impl<S: AsRef<Gate> + Send + Sync> FromRequest<S> for SheetCall {
    type Rejection = ApiError;

    async fn from_request(request: Request, state: &S) -> Result<Self, ApiError> {
        Call::read(request, state.as_ref(), (import::MAX_BYTES, Code::FileTooLarge)).await.map(Self)
    }
}

/// The JSON body of a route that takes no credential.
#[derive(Debug)]
pub struct OpenBody<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for OpenBody<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, _: &S) -> Result<Self, ApiError> {
        Call::body_of(&to_bytes(request.into_body(), MAX_BODY_BYTES).await.map_err(|_| Code::BodyTooLarge)?).map(Self)
    }
}

impl Call {
    async fn read(request: Request, gate: &Gate, (limit, too_large): (usize, Code)) -> Result<Self, ApiError> {
        let (parts, body) = request.into_parts();
        let body = to_bytes(body, limit).await.map_err(|_| too_large)?;
        let authorization = text(&parts.headers, header::AUTHORIZATION).unwrap_or_default();
        let credential = gate.credential(&authorization).await?;
        let caller = match &credential {
            Credential::Jwt { subject } => format!("subject {subject}"),
            _ => format!("token {}", Digest::of_bytes(authorization.split_whitespace().last().unwrap_or_default())),
        };
        let idempotency_scope = match text(&parts.headers, "idempotency-key").filter(|_| parts.method == Method::POST) {
            Some(key) if key.is_ascii() && (1..=255).contains(&key.trim().len()) => {
                Some(Digest::of(&[&caller, &parts.uri.path().to_ascii_lowercase(), key.trim()]))
            }
            Some(_) => return Err(ApiError::field("Idempotency-Key", Invalid::IdempotencyKey)),
            None => None,
        };
        let origin = Origin {
            ip: parts.extensions.get::<SourceIp>().map(|ip| ip.0.clone()),
            user_agent: text(&parts.headers, header::USER_AGENT).map(|it| it.chars().take(MAX_USER_AGENT).collect()),
        };
        Ok(Self { credential, caller, origin, uri: parts.uri, headers: parts.headers, body, idempotency_scope })
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok().map(str::trim)
    }

    pub fn locale(&self) -> Locale {
        crate::envelope::language(&self.headers)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.body
    }

    pub fn body<T: DeserializeOwned>(&self) -> Result<T, ApiError> {
        Self::body_of(&self.body)
    }

    /// For routes that take no credential.
    pub fn body_of<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, ApiError> {
        input::from_value(input::body_value(bytes)?)
    }

    pub fn query<T: DeserializeOwned>(&self) -> Result<T, ApiError> {
        Self::query_of(&self.uri)
    }

    /// For routes that take no credential.
    pub fn query_of<T: DeserializeOwned>(uri: &Uri) -> Result<T, ApiError> {
        input::from_pairs(url::form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes()))
    }

    /// The subject of a JWT. Keys and links are not people.
    pub fn subject(&self) -> Result<&str, ApiError> {
        match &self.credential {
            Credential::Jwt { subject } => Ok(subject),
            _ => Err(Code::Forbidden.into()),
        }
    }

    /// Reads and decides by `decide`, and commits, again and again until no other write comes between.
    ///
    /// A repeat under the same `Idempotency-Key` writes nothing and is answered by `recall`, from the plan's ids.
    /// Both check the caller's rights themselves.
    pub async fn commit<T, D, R>(
        &self,
        gate: &Gate,
        decide: impl Fn() -> D,
        recall: impl Fn(Vec<Uuid>) -> R,
    ) -> Result<T, ApiError>
    where
        D: Future<Output = Result<Plan<T>, ApiError>>,
        R: Future<Output = Result<T, ApiError>>,
    {
        retrying(|| async {
            let (plan, earlier) = tokio::join!(decide(), self.earlier(gate));
            let earlier = match (&plan, earlier?) {
                (Err(error), _) if error.code == Code::RateLimited => None,
                // The refusal may be the work of our own twin, which committed between the two reads.
                (Err(_), None) => self.earlier(gate).await?,
                (_, earlier) => earlier,
            };
            match earlier {
                Some(record) if record.body_hash == self.body_hash() => recall(record.ids).await,
                Some(_) => Err(Code::IdempotencyConflict.into()),
                None => {
                    let Plan { mut transaction, ids, answer } = plan?;
                    if let Some(scope) = self.idempotency_scope {
                        transaction = transaction.idempotent(scope, self.body_hash(), ids, gate.now());
                    }
                    gate.table.commit(transaction).await?;
                    Ok(answer)
                }
            }
        })
        .await
    }

    async fn earlier(&self, gate: &Gate) -> Result<Option<IdempotencyRecord>, ApiError> {
        match self.idempotency_scope {
            Some(scope) => Ok(gate.table.idempotency(scope, gate.now()).await?),
            None => Ok(None),
        }
    }

    /// The same JSON counts as the same body, however it is laid out.
    fn body_hash(&self) -> Digest {
        input::body_value(&self.body).map_or_else(|_| Digest::of_bytes(&self.body), |value| Digest::of(&value))
    }
}
