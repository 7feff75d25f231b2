//! What the chain says of signers' wallets today: reports of theft, attestations and disputes. None of it voids a
//! signature, or its maker could take it back at will.

use std::collections::HashMap;

use futures::{StreamExt, TryStreamExt, stream};
use rubrica_evidence::{
    Timestamp, WalletAddress,
    file::Contracts,
    history::{Party, PartyState},
    inspect::Inspection,
    report::{CheckName, Outcome},
};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Rpc, RpcError, profiles::Profiles, stolen::StolenWallets};

/// So that one call stays within a node's gas limit, however much has been said of each.
const WALLETS_PER_CALL: usize = 8;

#[derive(Debug, Clone, Default, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Standing {
    /// When the wallet's own key reported it stolen.
    pub reported_stolen_at: Option<Timestamp>,
    pub profile_id: Option<u64>,
    pub attestations: Vec<Attestation>,
    pub dispute_count: u64,
    /// The newest ten.
    pub disputes: Vec<Dispute>,
}

#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Attestation {
    pub service: String,
    pub account: String,
    pub at: Timestamp,
}

#[derive(Debug, Clone, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Dispute {
    pub author_profile_id: u64,
    pub amount: u64,
    pub comment: String,
    pub at: Timestamp,
}

pub type Standings = HashMap<WalletAddress, Standing>;

pub async fn read(rpc: &Rpc, contracts: Contracts, wallets: &[WalletAddress]) -> Result<Standings, RpcError> {
    let calls: Vec<_> = wallets.chunks(WALLETS_PER_CALL).map(|wallets| read_some(rpc, contracts, wallets)).collect();
    let found: Vec<_> = stream::iter(calls).buffer_unordered(8).try_collect().await?;
    Ok(found.into_iter().flatten().collect())
}

async fn read_some(
    rpc: &Rpc,
    contracts: Contracts,
    wallets: &[WalletAddress],
) -> Result<Vec<(WalletAddress, Standing)>, RpcError> {
    let addresses = || wallets.iter().map(|wallet| wallet.0).collect();
    let mut found: Vec<_> = wallets.iter().map(|wallet| (*wallet, Standing::default())).collect();
    if let Some(address) = contracts.stolen_wallets {
        let times = StolenWallets { rpc, address }.reported_at(addresses()).await?;
        found.iter_mut().zip(times).for_each(|((_, standing), time)| standing.reported_stolen_at = time);
    }
    if let Some(address) = contracts.profiles {
        for ((_, standing), said) in found.iter_mut().zip(Profiles { rpc, address }.standing(addresses()).await?) {
            let attestation = |it: crate::profiles::Attestation| Attestation {
                service: it.service,
                account: it.account,
                at: Timestamp::from_seconds(it.at),
            };
            let dispute = |it: crate::profiles::Dispute| Dispute {
                author_profile_id: it.authorProfileId.saturating_to(),
                amount: it.amount.saturating_to(),
                comment: it.comment,
                at: Timestamp::from_seconds(it.at),
            };
            standing.profile_id = Some(said.profileId.saturating_to()).filter(|id| *id > 0);
            standing.attestations = said.attestations.into_iter().map(attestation).collect();
            standing.dispute_count = said.disputeCount.saturating_to();
            standing.disputes = said.disputes.into_iter().map(dispute).collect();
        }
    }
    Ok(found)
}

/// Reads the standing of each wallet that signed. Adds a `custody` check only where there is doubt: a wallet was
/// reported before it signed, or a node that was given could not say.
pub async fn complete(inspection: &mut Inspection, rpc: Option<&Rpc>, contracts: Contracts) -> Standings {
    let Some((history, rpc)) = inspection.vouched_history().zip(rpc).filter(|_| contracts != Contracts::default())
    else {
        return Standings::new();
    };
    let signed = |party: &Party| match party.state {
        PartyState::Signed { at, .. } => Some((party.invitee.wallet_address.known()?, at)),
        _ => None,
    };
    let signatures: Vec<_> = history.parties.iter().filter_map(signed).collect();
    let wallets: Vec<_> = signatures.iter().map(|(wallet, _)| *wallet).collect();
    let standings = async { read(rpc.on(history.origin.domain.chain_id)?, contracts, &wallets).await }.await;
    let doubt = match &standings {
        Ok(standings) => signatures.iter().find_map(|(wallet, signed_at)| {
            let reported_at = standings.get(wallet)?.reported_stolen_at.filter(|at| at < signed_at)?;
            Some(format!("{wallet} was reported stolen at {reported_at}, before it signed at {signed_at}"))
        }),
        Err(error) => (!wallets.is_empty() && contracts.stolen_wallets.is_some())
            .then(|| format!("reports of theft could not be read: {error}")),
    };
    if let Some(doubt) = doubt {
        inspection.add(CheckName::Custody.found(Outcome::Unknown, doubt));
    }
    standings.unwrap_or_default()
}
