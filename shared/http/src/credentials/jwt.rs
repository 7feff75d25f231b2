//! JWTs of the identity provider. API Gateway's own authorizer takes no ES256, which is what Privy uses.

use std::time::{Duration, Instant};

use jsonwebtoken::{Algorithm, AlgorithmFamily, DecodingKey, Validation, jwk::Jwk};
use rubrica_evidence::Timestamp;
use serde::Deserialize;
use serde_json::Value;
use tokio::sync::Mutex;
use url::Url;

use super::Identity;
use crate::{ApiError, Code};

const LEEWAY_SECONDS: f64 = 30.0;
const KEYS_LIFETIME: Duration = Duration::from_secs(3600);
/// Tokens with made-up key ids must not turn into as many fetches.
const FETCH_COOLDOWN: Duration = Duration::from_secs(60);

#[derive(Debug, Clone)]
pub enum JwtKeys {
    /// One key, which saves a request on a cold start.
    Fixed(DecodingKey),
    Jwks(Url),
    /// Those that the issuer's OpenID configuration points at.
    Discovered,
}

impl JwtKeys {
    /// Reads a public key in PEM, whether its line breaks are real, written as `\n`, spaces or gone.
    pub fn from_pem(text: &str) -> Result<Self, &'static str> {
        let body =
            text.replace("\\n", "").replace("-----BEGIN PUBLIC KEY-----", "").replace("-----END PUBLIC KEY-----", "");
        let body: String = body.split_whitespace().collect();
        let pem = format!("-----BEGIN PUBLIC KEY-----\n{body}\n-----END PUBLIC KEY-----\n");
        let key = DecodingKey::from_ec_pem(pem.as_bytes()).or_else(|_| DecodingKey::from_rsa_pem(pem.as_bytes()));
        key.map(Self::Fixed).map_err(|_| "must be an EC or RSA public key in PEM")
    }
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Claims {
    pub(super) sub: String,
    exp: f64,
    nbf: Option<f64>,
    pub(super) linked_accounts: Option<String>,
    pub(super) email: Option<String>,
    #[serde(default)]
    pub(super) email_verified: Value,
}

#[derive(Debug, Default)]
struct Fetched {
    keys: Vec<(Option<String>, DecodingKey)>,
    at: Option<Instant>,
}

#[derive(Debug)]
pub struct JwtVerifier {
    issuer: String,
    audience: String,
    keys: JwtKeys,
    fetched: Mutex<Fetched>,
    second: Option<Box<Self>>,
}

impl JwtVerifier {
    pub fn new(issuer: &str, audience: &str, keys: JwtKeys) -> Self {
        Self { issuer: issuer.to_owned(), audience: audience.to_owned(), keys, fetched: Mutex::default(), second: None }
    }

    /// Also takes the tokens of a second issuer.
    pub fn beside(self, second: Option<Self>) -> Self {
        Self { second: second.map(Box::new), ..self }
    }

    /// The subject of an access token. Privy's identity token has the same key, issuer and audience, and is not one.
    pub async fn subject(&self, token: &str, now: Timestamp) -> Result<String, ApiError> {
        let claims = self.claims(token, now).await?;
        if claims.linked_accounts.is_some() { Err(Code::InvalidToken.into()) } else { Ok(claims.sub) }
    }

    pub async fn identity(&self, token: &str, now: Timestamp) -> Result<Identity, ApiError> {
        Identity::from_claims(self.claims(token, now).await?).ok_or_else(|| Code::InvalidToken.into())
    }

    async fn claims(&self, token: &str, now: Timestamp) -> Result<Claims, ApiError> {
        let issuer =
            || jsonwebtoken::dangerous::insecure_decode::<Value>(token).ok().map(|mut it| it.claims["iss"].take());
        let Some(second) = self.second.as_ref().filter(|second| issuer().is_some_and(|it| it == second.issuer)) else {
            return self.own_claims(token, now).await;
        };
        // Each issuer has subjects of its own, so that neither can sign in as the other's people.
        let claims = second.own_claims(token, now).await?;
        Ok(Claims { sub: format!("oidc:{}", claims.sub), linked_accounts: None, ..claims })
    }

    async fn own_claims(&self, token: &str, now: Timestamp) -> Result<Claims, ApiError> {
        let header = jsonwebtoken::decode_header(token).map_err(|_| Code::InvalidToken)?;
        let key = self.key(header.kid.as_deref()).await?;
        // The key decides the algorithm; the token's header has no say.
        let mut validation = Validation::new(match key.family() {
            AlgorithmFamily::Ec => Algorithm::ES256,
            AlgorithmFamily::Rsa => Algorithm::RS256,
            _ => return Err(Code::InvalidToken.into()),
        });
        validation.set_issuer(&[&self.issuer]);
        validation.set_audience(&[&self.audience]);
        validation.set_required_spec_claims(&["iss", "aud", "sub", "exp"]);
        // Times are held to the service's clock, below.
        validation.validate_exp = false;
        let claims = jsonwebtoken::decode::<Claims>(token, &key, &validation).map_err(|_| Code::InvalidToken)?.claims;
        let now = now.seconds() as f64;
        if claims.sub.is_empty() || claims.nbf.is_some_and(|start| start > now + LEEWAY_SECONDS) {
            Err(Code::InvalidToken.into())
        } else if claims.exp + LEEWAY_SECONDS < now {
            Err(Code::TokenExpired.into())
        } else {
            Ok(claims)
        }
    }

    async fn key(&self, id: Option<&str>) -> Result<DecodingKey, ApiError> {
        let url = match &self.keys {
            JwtKeys::Fixed(key) => return Ok(key.clone()),
            JwtKeys::Jwks(url) => Some(url),
            JwtKeys::Discovered => None,
        };
        let find = |fetched: &Fetched| {
            fetched.keys.iter().find(|(known, _)| id.is_none() || known.as_deref() == id).map(|(_, key)| key.clone())
        };
        let mut fetched = self.fetched.lock().await;
        let patience = if find(&fetched).is_some() { KEYS_LIFETIME } else { FETCH_COOLDOWN };
        if fetched.at.is_none_or(|at| at.elapsed() > patience) {
            match fetch(url, &self.issuer).await {
                Ok(keys) => *fetched = Fetched { keys, at: Some(Instant::now()) },
                // An outage of the provider is not the caller's fault, and keys that we have still serve.
                Err(error) if find(&fetched).is_none() => return Err(Code::Unavailable.because(error)),
                Err(_) => fetched.at = Instant::now().checked_sub(KEYS_LIFETIME - FETCH_COOLDOWN),
            }
        }
        find(&fetched).ok_or_else(|| Code::InvalidToken.into())
    }
}

async fn fetch(url: Option<&Url>, issuer: &str) -> Result<Vec<(Option<String>, DecodingKey)>, reqwest::Error> {
    #[derive(Deserialize)]
    struct Set {
        keys: Vec<Value>,
    }
    let client = reqwest::Client::builder().timeout(Duration::from_secs(4)).build()?;
    #[derive(Deserialize)]
    struct Configuration {
        jwks_uri: String,
    }
    let url = match url {
        Some(url) => url.to_string(),
        None => {
            let request = client.get(format!("{}/.well-known/openid-configuration", issuer.trim_end_matches('/')));
            request.send().await?.error_for_status()?.json::<Configuration>().await?.jwks_uri
        }
    };
    let set: Set = client.get(url).send().await?.error_for_status()?.json().await?;
    let usable = |key: Value| {
        let jwk: Jwk = serde_json::from_value(key).ok()?;
        Some((jwk.common.key_id.clone(), DecodingKey::from_jwk(&jwk).ok()?))
    };
    Ok(set.keys.into_iter().filter_map(usable).collect())
}
