//! The checks that need a node, and the verdict that they complete. The command line and the API share them.

use futures::{StreamExt, future, stream};
use rubrica_evidence::{
    Timestamp, WalletAddress,
    history::History,
    inspect::{Inspection, unreadable},
    keys::ServiceKey,
    report::{Check, CheckName, Outcome},
};

use crate::{
    Rpc, RpcError,
    registry::{Code, Entry, Registry},
    wallet,
};

const WALLETS_AT_ONCE: usize = 8;

/// What the verifier knows of the issuer from elsewhere than the evidence.
#[derive(Debug, Clone, Default)]
pub struct Issuer {
    pub keys: Option<Vec<ServiceKey>>,
    /// A registry of the issuer's. It need not be the document's: each records all of the issuer's keys.
    pub registry: Option<WalletAddress>,
}

/// Adds the contract wallets' results, and the `issuer`, `registry` and `anchor` checks.
/// Gives the time of the anchor as the registry tells it.
pub async fn complete(inspection: &mut Inspection, rpc: Option<&Rpc>, issuer: &Issuer) -> Option<Timestamp> {
    let (issuer_check, (wallets, (checks, anchored_at))) =
        futures::join!(check_issuer(inspection, rpc, issuer), async {
            match (&inspection.history, rpc) {
                (Some(history), Some(rpc)) => futures::join!(check_wallets(history, rpc), check_anchor(history, rpc)),
                (Some(_), None) => (Vec::new(), both(|name| name.found(Outcome::Skipped, "no node was given"))),
                (None, _) => (Vec::new(), both(unreadable)),
            }
        });
    inspection.signatures.extend(wallets);
    checks.into_iter().chain([issuer_check]).for_each(|check| inspection.add(check));
    anchored_at
}

type AnchorChecks = ([Check; 2], Option<Timestamp>);

fn both(check: impl Fn(CheckName) -> Check) -> AnchorChecks {
    ([CheckName::Registry, CheckName::Anchor].map(check), None)
}

async fn check_wallets(history: &History, rpc: &Rpc) -> Vec<(rubrica_evidence::SignerId, Outcome)> {
    let domain = &history.origin.domain;
    let Ok(rpc) = rpc.on(domain.chain_id) else { return Vec::new() };
    let mut checks = Vec::new();
    for party in &history.parties {
        let (claims, address) = (history.claims(party), party.invitee.wallet_address);
        if claims.iter().any(|claim| claim.block.is_some()) {
            checks.push(async move {
                let mut worst = Outcome::Pass;
                for claim in claims {
                    worst = worst.max(match claim.block {
                        Some(block) => wallet::recheck(rpc, address, claim.digest, claim.signature, block).await,
                        None => claim.check(address),
                    });
                }
                (party.invitee.id, worst)
            });
        }
    }
    stream::iter(checks).buffer_unordered(WALLETS_AT_ONCE).collect().await
}

async fn check_anchor(history: &History, rpc: &Rpc) -> AnchorChecks {
    read_anchor(history, rpc).await.unwrap_or_else(|error| both(|name| name.found(Outcome::Unknown, &error)))
}

async fn read_anchor(history: &History, rpc: &Rpc) -> Result<AnchorChecks, RpcError> {
    let domain = &history.origin.domain;
    let place = format!("{} on chain {}", domain.verifying_contract, domain.chain_id);
    let registry = Registry { rpc: rpc.on(domain.chain_id)?, address: domain.verifying_contract.0 };
    let (code, head) = futures::try_join!(registry.code(), rpc.head())?;
    let behind = history.inclusion.as_ref().is_some_and(|inclusion| head.number < inclusion.block_number);
    match code {
        Code::Genuine => {}
        Code::None if behind => return Ok(both(too_early)),
        Code::None | Code::Other => {
            let registry =
                CheckName::Registry.found(Outcome::Fail, format!("{place} does not have the registry's code"));
            return Ok(([registry, CheckName::Anchor.found(Outcome::Unknown, "there is no registry to ask")], None));
        }
    }
    let anchored_at = match history.evidence_root() {
        Some(evidence_root) => {
            let entry = Entry { document_id: history.document_id, document_hash: history.document_hash, evidence_root };
            registry.anchored_at(entry, head.number).await?
        }
        None => None,
    };
    let anchor = match (anchored_at, &history.inclusion) {
        (Some(time), _) => CheckName::Anchor.found(Outcome::Pass, format!("anchored at {time}")),
        (None, None) => CheckName::Anchor.found(Outcome::Skipped, "the document is not anchored"),
        (None, Some(_)) if behind => too_early(CheckName::Anchor),
        (None, Some(_)) => CheckName::Anchor.found(Outcome::Fail, "the registry does not have this id, hash and root"),
    };
    Ok(([CheckName::Registry.found(Outcome::Pass, format!("{place} has the registry's code")), anchor], anchored_at))
}

async fn check_issuer(inspection: &Inspection, rpc: Option<&Rpc>, issuer: &Issuer) -> Check {
    let used = &inspection.keys_used;
    let anchor_block =
        inspection.history.as_ref().and_then(|history| history.inclusion.as_ref()).map(|it| it.block_number);
    let found = |result, detail: &str| CheckName::Issuer.found(result, detail);
    let pinned = |key: &ServiceKey, keys: &[ServiceKey]| keys.iter().any(|it| it.fingerprint() == key.fingerprint());
    if let Some(stranger) = issuer.keys.as_ref().and_then(|keys| used.iter().find(|key| !pinned(key, keys))) {
        return found(
            Outcome::Fail,
            &format!("key {:.50?} is not among the pinned keys; if those are old, pin the registry", stranger.kid),
        );
    }
    match (&issuer.keys, issuer.registry.zip(rpc)) {
        _ if used.is_empty() => found(Outcome::Unknown, "no key vouches for the events"),
        (_, Some((address, rpc))) => check_recorded(used, Registry { rpc, address: address.0 }, anchor_block)
            .await
            .unwrap_or_else(|error| found(Outcome::Unknown, &error.to_string())),
        _ if issuer.registry.is_some() => found(Outcome::Unknown, "a node is needed to read the issuer's registry"),
        (Some(_), None) => found(Outcome::Pass, "signed with the issuer's keys"),
        (None, None) => {
            found(Outcome::Unknown, "only the file vouches for its keys; pin the issuer's keys or registry")
        }
    }
}

async fn check_recorded(
    used: &[ServiceKey],
    registry: Registry<'_>,
    anchor_block: Option<u64>,
) -> Result<Check, RpcError> {
    let address = WalletAddress(registry.address);
    let times = future::try_join_all(used.iter().map(|key| registry.key_recorded_at(key.fingerprint())));
    let (code, times) = futures::join!(registry.code(), times);
    let problem = match code? {
        Code::Genuine => used
            .iter()
            .zip(times?)
            .find(|(_, time)| time.is_none())
            .map(|(key, _)| format!("{address} has no record of key {:.50?}", key.kid)),
        Code::None | Code::Other => Some(format!("the issuer's {address} is no registry on this chain")),
    };
    Ok(match problem {
        None => CheckName::Issuer.found(Outcome::Pass, format!("signed with keys that {address} records")),
        Some(_) if anchor_block > Some(registry.rpc.head().await?.number) => too_early(CheckName::Issuer),
        Some(problem) => CheckName::Issuer.found(Outcome::Fail, problem),
    })
}

fn too_early(name: CheckName) -> Check {
    name.found(Outcome::Unknown, "the node has not reached the anchor's block")
}
