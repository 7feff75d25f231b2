//! What a deployment may do without.

use serde::Serialize;
use url::Url;
use utoipa::ToSchema;

use super::{Source, source::plain, web_address};

#[derive(Debug, Clone)]
pub struct Optional {
    pub self_service: bool,
    pub turnstile: Option<Turnstile>,
    pub oidc: Option<Oidc>,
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
        Self { self_service: source.flag("RUBRICA_SELF_SERVICE"), turnstile: turnstile(source), oidc: oidc(source) }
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
