//! The `wallets` function: reports of theft, and authorisations for the profile contract.

mod authorisations;
mod reports;

use axum::extract::State;
use rubrica_chain::standing::{self, Standing};
use rubrica_evidence::file::Contracts;
use rubrica_http::{Code, Data, Path, Reply, WalletPath};
use utoipa_axum::routes;

use crate::{Routes, Service, admission::Counted};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(wallet_standing))
        .routes(routes!(reports::report_state, reports::relay_report))
        .routes(routes!(authorisations::create_attestation))
        .routes(routes!(authorisations::register_address))
        .routes(routes!(authorisations::create_slash))
}

/// See what the chain says of a wallet: a report of theft, its profile, attestations and disputes.
#[utoipa::path(get, path = "/api/v1/wallets/{walletAddress}", params(WalletPath), responses((status = 200, body = Data<Standing>)))]
async fn wallet_standing(
    State(service): State<Service>,
    _: Counted,
    Path(WalletPath { wallet_address }): Path<WalletPath>,
) -> Reply<Standing> {
    let contracts =
        Some(service.settings.optional.contracts).filter(|it| *it != Contracts::default()).ok_or(Code::Disabled)?;
    Ok(Data::ok(
        standing::read(&service.rpc, contracts, &[wallet_address]).await?.remove(&wallet_address).unwrap_or_default(),
    ))
}
