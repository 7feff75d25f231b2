//! Follows the stolen-wallet registry into the table, so that inviting and signing need no node.

use std::collections::BTreeSet;

use rubrica_chain::stolen::StolenWallets;
use rubrica_domain::{
    Refusal, rules,
    stolen::{Followed, StolenWallet},
};
use rubrica_evidence::{Timestamp, WalletAddress};
use rubrica_http::ApiError;
use rubrica_store::{StoreError, retrying};

use crate::{Service, WorkError};

const REPORTS_PER_CALL: usize = 100;

pub(crate) fn registry(service: &Service) -> Option<StolenWallets<'_>> {
    service.settings.optional.contracts.stolen_wallets.map(|address| StolenWallets { rpc: &service.rpc, address })
}

pub(crate) async fn ensure_none(
    service: &Service,
    wallets: impl IntoIterator<Item = WalletAddress>,
) -> Result<(), ApiError> {
    let wallets: BTreeSet<_> =
        wallets.into_iter().filter(|it| it.known().is_some() && registry(service).is_some()).collect();
    match service.table.records::<StolenWallet>(wallets).await?.first() {
        Some(stolen) => Err(Refusal::WalletStolen(stolen.wallet).into()),
        None => Ok(()),
    }
}

/// Takes in every report up to the latest block. A reorg may renumber those that are not final, so they are read again
/// until they are. One that it drops stays in the table: the wallet's key did sign it.
pub(crate) async fn follow(service: &Service) -> Result<(), WorkError> {
    let (Some(registry), table) = (registry(service), &service.table) else { return Ok(()) };
    let followed = table.record(registry.address).await?;
    let mut followed = followed.unwrap_or(Followed { registry: registry.address, count: 0, version: 0 });
    let mut next = followed.count;
    loop {
        // Before the reports, so that none of those that it counts can have changed since. A node without that
        // block's state only makes us read more.
        let settled = registry.final_count().await.unwrap_or(0);
        let reports = registry.reports(next, REPORTS_PER_CALL).await?;
        let known = table.records::<StolenWallet>(reports.iter().map(|(wallet, _)| *wallet)).await?;
        for report in reports.iter().filter(|(wallet, _)| !known.iter().any(|it| it.wallet == *wallet && it.told)) {
            retrying(|| take_in(service, *report)).await?;
        }
        next += reports.len() as u64;
        if settled.min(next) > followed.count {
            followed = Followed { count: settled.min(next), version: followed.version + 1, ..followed };
            table.put_record(&followed).await?;
        }
        if reports.len() < REPORTS_PER_CALL {
            return Ok(());
        }
    }
}

/// The wallet is barred first, and its requests are marked after.
async fn take_in(service: &Service, (wallet, reported_at): (WalletAddress, Timestamp)) -> Result<(), StoreError> {
    let table = &service.table;
    let stolen = table.record(wallet).await?.unwrap_or(StolenWallet { wallet, reported_at, told: false, version: 0 });
    table.put_record(&StolenWallet { version: stolen.version + 1, ..stolen }).await?;
    for (document, signer) in table.requests_to_wallet(wallet).await? {
        match tokio::try_join!(table.document(document), table.signer(document, signer)) {
            Ok((Some(document), Some(signer))) => {
                if let Some(change) = rules::wallet_reported(&document, &signer, (wallet, reported_at), service.now()) {
                    table.save(&change).await?;
                }
            }
            // One damaged document must not keep later reports out.
            Ok(_) | Err(StoreError::Unreadable(_)) => {}
            Err(error) => return Err(error),
        }
    }
    table.put_record(&StolenWallet { told: true, version: stolen.version + 2, ..stolen }).await
}
