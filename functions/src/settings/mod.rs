//! Settings, read from the environment and checked at start. `docs/settings.md` describes each.

mod optional;
mod source;

use std::{str::FromStr, time::Duration};

use rubrica_chain::FeePolicy;
use rubrica_domain::{
    rules::Reminders,
    text::{Email, Name},
};
use rubrica_evidence::eip712::Domain;
use rubrica_http::credentials::{JwtKeys, LinkKeys};
use url::Url;

use self::source::{gwei, list, parsed, plain};
pub use self::{
    optional::{Oidc, Optional, Sealing, Turnstile, WebhookSettings},
    source::{Source, web_address},
};

/// Every setting that is missing or wrong. Values are never quoted: some are secrets.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.join("; "))]
pub struct SettingsError(Vec<String>);

#[derive(Debug, Clone)]
pub struct Settings {
    pub resources: Resources,
    pub chain: ChainSettings,
    pub auth: AuthSettings,
    pub mail: MailSettings,
    /// The domain of new documents.
    pub domain: Domain,
    /// Calls a minute; zero is no limit.
    pub sign_rate_limit: u64,
    pub public_rate_limit: u64,
    pub optional: Optional,
}

#[derive(Debug, Clone)]
pub struct Resources {
    pub table: String,
    pub bucket: String,
    pub anchor_queue_url: String,
    pub notify_queue_url: String,
}

/// All that `rubrica admin` needs to deploy a registry.
#[derive(Debug, Clone)]
pub struct ChainSettings {
    pub chain_id: u64,
    pub rpc_urls: Vec<Url>,
    pub anchor_key_ids: Vec<String>,
    pub receipt_key_id: String,
    pub fees: FeePolicy,
    pub replace_after: Duration,
}

#[derive(Debug, Clone)]
pub struct AuthSettings {
    pub issuer: String,
    pub audience: String,
    pub keys: JwtKeys,
    pub operators: Vec<String>,
    pub link_keys: LinkKeys,
}

#[derive(Debug, Clone)]
pub struct MailSettings {
    pub from: String,
    pub configuration_set: Option<String>,
    /// Without a trailing slash.
    pub web_url: String,
    pub reminders: Reminders,
}

impl Settings {
    pub fn read(lookup: &dyn Fn(&str) -> Option<String>) -> Result<Self, SettingsError> {
        Source::read(lookup, |source| {
            let (resources, chain) = (Resources::read(source), ChainSettings::read(source));
            let (auth, mail, registry) = (AuthSettings::read(source), MailSettings::read(source), source.registry());
            // The name is signed as it is written here, so it is checked but not cleaned.
            let name =
                source.optional("RUBRICA_NAME", |text| parsed::<Name>("must be one short line")(text).and(plain(text)));
            let sign_rate_limit = source.number("RUBRICA_SIGN_RATE_LIMIT", 100);
            let public_rate_limit = source.number("RUBRICA_PUBLIC_RATE_LIMIT", 100);
            let optional = Optional::read(source);
            let domain = Domain {
                name: name.unwrap_or_else(|| "Rubrica".into()),
                version: "1".into(),
                chain_id: chain.as_ref()?.chain_id,
                verifying_contract: registry?,
            };
            Some(Self {
                resources: resources?,
                chain: chain?,
                auth: auth?,
                mail: mail?,
                domain,
                sign_rate_limit,
                public_rate_limit,
                optional,
            })
        })
    }
}

impl Resources {
    pub fn read(source: &mut Source<'_>) -> Option<Self> {
        let [table, bucket, anchor_queue_url, notify_queue_url] =
            ["RUBRICA_TABLE", "RUBRICA_BUCKET", "RUBRICA_ANCHOR_QUEUE_URL", "RUBRICA_NOTIFY_QUEUE_URL"]
                .map(|name| source.required_text(name));
        Some(Self {
            table: table?,
            bucket: bucket?,
            anchor_queue_url: anchor_queue_url?,
            notify_queue_url: notify_queue_url?,
        })
    }
}

impl ChainSettings {
    pub fn read(source: &mut Source<'_>) -> Option<Self> {
        let chain_id = source.required("RUBRICA_CHAIN_ID", parsed("must be a chain id, such as 84532"));
        let rpc_urls = source.required("RUBRICA_RPC_URLS", list(web_address));
        let anchor_key_ids = source.required("RUBRICA_ANCHOR_KEY_IDS", list(plain));
        let receipt_key_id = source.required_text("RUBRICA_RECEIPT_KEY_ID");
        Some(Self {
            fees: FeePolicy { cap: source.optional("RUBRICA_MAX_FEE_GWEI", gwei).unwrap_or(5_000_000_000) },
            replace_after: Duration::from_secs(source.number("RUBRICA_REPLACE_AFTER_SECONDS", 8)),
            chain_id: chain_id?,
            rpc_urls: rpc_urls?,
            anchor_key_ids: anchor_key_ids?,
            receipt_key_id: receipt_key_id?,
        })
    }
}

impl AuthSettings {
    fn read(source: &mut Source<'_>) -> Option<Self> {
        let link_keys = source.required("RUBRICA_LINK_KEYS", LinkKeys::from_str);
        let operators = source.optional("RUBRICA_OPERATORS", list(plain)).unwrap_or_default();
        let fixed_key = source.optional("RUBRICA_JWT_PUBLIC_KEY", JwtKeys::from_pem);
        let (issuer, audience, jwks) = if let Some(issuer) = source.text("RUBRICA_JWT_ISSUER") {
            let audience = source.required_text("RUBRICA_JWT_AUDIENCE");
            let jwks = if fixed_key.is_some() { None } else { source.required("RUBRICA_JWKS_URL", web_address) };
            (issuer, audience?, jwks)
        } else {
            let app = source.required_text("RUBRICA_PRIVY_APP_ID")?;
            let privys = || web_address(&format!("https://api.privy.io/v1/apps/{app}/jwks.json")).ok();
            let jwks = source.optional("RUBRICA_JWKS_URL", web_address).or_else(privys);
            ("privy.io".to_owned(), app, jwks)
        };
        Some(Self { issuer, audience, keys: fixed_key.or(jwks.map(JwtKeys::Jwks))?, operators, link_keys: link_keys? })
    }
}

impl MailSettings {
    fn read(source: &mut Source<'_>) -> Option<Self> {
        let from = source.required("RUBRICA_MAIL_FROM", parsed::<Email>("must be a mail address, without a name"));
        let web_url = source.required("RUBRICA_WEB_URL", web_address);
        let days = source.number("RUBRICA_REMINDER_DAYS", 7);
        Some(Self {
            from: from?.into(),
            configuration_set: source.text("RUBRICA_MAIL_CONFIGURATION_SET"),
            web_url: web_url?.as_str().trim_end_matches('/').to_owned(),
            reminders: Reminders((days > 0).then(|| Duration::from_secs(days * 86_400))),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_message_names_every_missing_or_wrong_setting_and_no_secret() {
        let lookup = |name: &str| match name {
            "RUBRICA_LINK_KEYS" => Some("a:hunter2".to_owned()),
            "RUBRICA_TABLE" => Some(" ".to_owned()),
            "RUBRICA_SIGN_RATE_LIMIT" => Some("many".to_owned()),
            _ => None,
        };
        let message = Settings::read(&lookup).unwrap_err().to_string();
        for part in [
            "RUBRICA_TABLE is not set",
            "RUBRICA_PRIVY_APP_ID is not set",
            "RUBRICA_REGISTRY is not set",
            "RUBRICA_LINK_KEYS must be id:secret pairs",
            "RUBRICA_SIGN_RATE_LIMIT must be a whole number",
        ] {
            assert!(message.contains(part), "{message}");
        }
        assert!(!message.contains("hunter2"));
    }
}
