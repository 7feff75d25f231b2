//! Follows the stolen-wallet registry into the table, so that inviting and signing need no node.

use std::collections::BTreeSet;

use futures::{StreamExt, TryStreamExt, stream};
use rubrica_chain::stolen::StolenWallets;
use rubrica_domain::{
    Refusal, rules,
    stolen::{Followed, StolenWallet},
};
use rubrica_evidence::{DocumentId, SignerId, WalletAddress};
use rubrica_http::ApiError;
use rubrica_store::{StoreError, retrying};

use crate::{Service, WorkError};

const REPORTS_PER_CALL: usize = 100;
const AT_ONCE: usize = 32;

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
    let followed = followed.unwrap_or(Followed { registry: registry.address, count: 0, version: 0 });
    // Before the reports, so that none of those that it counts can have changed since. A node without that block's
    // state only makes us read more.
    let (settled, mut next, mut untold) = (registry.final_count().await.unwrap_or(0), followed.count, Vec::new());
    // All are barred before anyone is told, which may take longer than one sweep has.
    loop {
        let reports = registry.reports(next, REPORTS_PER_CALL).await?;
        let known = table.records::<StolenWallet>(reports.iter().map(|(wallet, _)| *wallet)).await?;
        for &(wallet, reported_at) in &reports {
            let stored = known.iter().find(|it| it.wallet == wallet);
            let stolen = stored.cloned().unwrap_or(StolenWallet { wallet, reported_at, told: false, version: 1 });
            if stored.is_none() {
                table.put_record(&stolen).await?;
            }
            untold.extend((!stolen.told).then_some(stolen));
        }
        next += reports.len() as u64;
        if reports.len() < REPORTS_PER_CALL {
            break;
        }
    }
    for stolen in untold {
        let (requests, stolen) = (table.requests_to_wallet(stolen.wallet).await?, &stolen);
        let marks = stream::iter(requests).map(|request| retrying(move || mark(service, stolen, request)));
        marks.buffer_unordered(AT_ONCE).try_collect::<()>().await?;
        table.put_record(&StolenWallet { told: true, version: stolen.version + 1, ..*stolen }).await?;
    }
    if settled.min(next) > followed.count {
        table.put_record(&Followed { count: settled.min(next), version: followed.version + 1, ..followed }).await?;
    }
    Ok(())
}

async fn mark(
    service: &Service,
    stolen: &StolenWallet,
    (id, signer): (DocumentId, SignerId),
) -> Result<(), StoreError> {
    let (table, report) = (&service.table, (stolen.wallet, stolen.reported_at));
    let change = match tokio::try_join!(table.document(id), table.signer(id, signer)) {
        Ok((Some(document), Some(signer))) => rules::wallet_reported(&document, &signer, report, service.now()),
        // One damaged document must not keep the others' admins from being told.
        Ok(_) | Err(StoreError::Unreadable(_)) => None,
        Err(error) => return Err(error),
    };
    match change {
        Some(change) => table.save(&change).await,
        None => Ok(()),
    }
}
