//! The `directory` function: companies, members, API keys, webhooks, and a person's own view.

mod companies;
mod deliveries;
mod import;
mod keys;
mod me;
pub(crate) mod members;
mod webhooks;

use rubrica_evidence::Invalid;
use rubrica_http::{ApiError, Call, Limit};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use crate::Routes;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(companies::create_company))
        .routes(routes!(members::list_members))
        .routes(routes!(members::list_signatories))
        .routes(routes!(import::import_members))
        .routes(routes!(import::read_signatories))
        .routes(routes!(members::put_member, members::get_member, members::delete_member))
        .routes(routes!(keys::create_api_key, keys::list_api_keys))
        .routes(routes!(keys::delete_api_key))
        .routes(routes!(webhooks::create_webhook, webhooks::list_webhooks))
        .routes(routes!(webhooks::put_webhook, webhooks::delete_webhook))
        .routes(routes!(webhooks::rotate_webhook_secret))
        .routes(routes!(deliveries::list_deliveries))
        .routes(routes!(deliveries::redeliver))
        .routes(routes!(me::get_me))
        .routes(routes!(me::claim_identity))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Paging {
    #[serde(default)]
    #[param(value_type = Option<u32>, minimum = 1, maximum = 100, default = 20)]
    limit: Limit,
    cursor: Option<String>,
}

impl Paging {
    /// The place to go on from, and the page's size.
    pub(crate) fn of<C: std::str::FromStr>(call: &Call) -> Result<(Option<C>, usize), ApiError> {
        let Self { limit: Limit(limit), cursor } = call.query()?;
        let cursor = cursor.map(|text| text.trim().parse().map_err(|_| ApiError::field("cursor", Invalid::Cursor)));
        Ok((cursor.transpose()?, limit))
    }
}
