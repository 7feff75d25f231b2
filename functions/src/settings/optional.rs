//! What a deployment may do without.

use std::path::PathBuf;

use rubrica_domain::webhook::Targets;
use rubrica_evidence::file::Contracts;
use serde::Serialize;
use url::Url;
use utoipa::ToSchema;

use super::{
    Source,
    source::{list, parsed, plain},
    web_address,
};

#[derive(Debug, Clone)]
pub struct Optional {
    pub self_service: bool,
    pub turnstile: Option<Turnstile>,
    pub oidc: Option<Oidc>,
    pub sealing: Option<Sealing>,
    pub webhooks: Option<WebhookSettings>,
    pub contracts: Contracts,
    /// Pays for reports of theft. It is a key of its own, so that strangers cannot hold up or drain the anchors'.
    pub relay_key_id: Option<String>,
    /// Transactions a day, for everyone together.
    pub relay_daily_limit: u64,
    pub authoriser_key_id: Option<String>,
    /// Subjects who may record disputes, besides the operators.
    pub slashers: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Sealing {
    pub ca_key_id: String,
    pub queue_url: String,
    pub time_stamp_url: Option<Url>,
    pub calendars: Vec<Url>,
    /// A folder of fonts for scripts other than Latin, Greek and Cyrillic.
    pub fonts: Option<PathBuf>,
    pub self_service_platform_seal: bool,
}

#[derive(Debug, Clone)]
pub struct WebhookSettings {
    pub queue_url: String,
    pub targets: Targets,
}

#[derive(Clone)]
pub struct Turnstile {
    pub site_key: String,
    pub secret: String,
    pub url: Url,
}

impl std::fmt::Debug for Turnstile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Turnstile").field("site_key", &self.site_key).finish_non_exhaustive()
    }
}

#[derive(Debug, Clone, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Oidc {
    pub issuer: String,
    pub client_id: String,
}

impl Optional {
    pub(super) fn read(source: &mut Source<'_>) -> Self {
        let [stolen_wallets, profiles] = ["RUBRICA_STOLEN_WALLETS", "RUBRICA_PROFILES"]
            .map(|name| source.optional(name, parsed("must be a contract's address")));
        Self {
            self_service: source.flag("RUBRICA_SELF_SERVICE"),
            turnstile: turnstile(source),
            oidc: oidc(source),
            sealing: sealing(source),
            webhooks: source.text("RUBRICA_WEBHOOK_QUEUE_URL").map(|queue_url| WebhookSettings {
                queue_url,
                targets: source.optional("RUBRICA_WEBHOOK_TARGETS", str::parse::<Targets>).unwrap_or_default(),
            }),
            contracts: Contracts { stolen_wallets, profiles },
            relay_key_id: stolen_wallets.and_then(|_| source.text("RUBRICA_RELAY_KEY_ID")),
            relay_daily_limit: source.number("RUBRICA_RELAY_DAILY_LIMIT", 300),
            authoriser_key_id: profiles.and_then(|_| source.required_text("RUBRICA_AUTHORISER_KEY_ID")),
            slashers: source.optional("RUBRICA_SLASHERS", list(plain)).unwrap_or_default(),
        }
    }
}

/// Half of it is an error, so that the check cannot be off by mistake.
fn turnstile(source: &mut Source<'_>) -> Option<Turnstile> {
    let names = ["RUBRICA_TURNSTILE_SITE_KEY", "RUBRICA_TURNSTILE_SECRET"];
    names.iter().find_map(|name| source.text(name))?;
    let [site_key, secret] = names.map(|name| source.required_text(name));
    let cloudflares = || web_address("https://challenges.cloudflare.com/turnstile/v0/siteverify").ok();
    let url = source.optional("RUBRICA_TURNSTILE_URL", web_address).or_else(cloudflares)?;
    Some(Turnstile { site_key: site_key?, secret: secret?, url })
}

fn oidc(source: &mut Source<'_>) -> Option<Oidc> {
    // Kept as written: a token's `iss` has to match it to the letter.
    let issuer = source.optional("RUBRICA_OIDC_ISSUER", |text| web_address(text).and(plain(text)))?;
    Some(Oidc { issuer, client_id: source.required_text("RUBRICA_OIDC_CLIENT_ID")? })
}

fn sealing(source: &mut Source<'_>) -> Option<Sealing> {
    Some(Sealing {
        ca_key_id: source.text("RUBRICA_CA_KEY_ID")?,
        time_stamp_url: source.optional("RUBRICA_TSA_URL", web_address),
        calendars: source.optional("RUBRICA_OTS_CALENDARS", list(web_address)).unwrap_or_default(),
        fonts: source.text("RUBRICA_FONTS").map(PathBuf::from),
        self_service_platform_seal: source.flag("RUBRICA_SELF_SERVICE_PLATFORM_SEAL"),
        queue_url: source.required_text("RUBRICA_SEAL_QUEUE_URL")?,
    })
}
