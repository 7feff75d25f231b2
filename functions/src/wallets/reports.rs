//! Reporting a wallet stolen. A browser with gas does it by itself, and asks us only how far it has come.

use std::time::Duration;

use alloy_primitives::{Address, U256};
use axum::{Extension, extract::State, http::Uri};
use futures::FutureExt;
use rubrica_chain::{
    RpcError,
    stolen::{self as contract, Message, StolenWallets},
};
use rubrica_evidence::{Invalid, Timestamp, WalletAddress, eip712::Domain, named_enum, signature::SignatureBytes};
use rubrica_http::{ApiError, Call, Code, Data, Integer, OpenBody, Path, Reply, SourceIp, WalletPath};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use crate::{Service, admission::Counted, anchor::relay, stolen};

const DAY: Duration = Duration::from_secs(86_400);
const REPEAT_AFTER: Duration = Duration::from_secs(60);
/// A report takes three transactions, so this is three tries, and four reports from one office.
const PER_WALLET: u64 = 9;
const PER_ADDRESS: u64 = 12;
/// Bounds what a contract wallet's own code can spend of the relay's gas.
const MAX_GAS: u64 = 1_000_000;

named_enum!(
    /// What is to be done next. `WAIT` lasts until `opensAt`; after `closesAt` it starts again.
    Step, Invalid::Kind, { Acknowledge = "ACKNOWLEDGE", Wait = "WAIT", Open = "OPEN", Register = "REGISTER", Done = "DONE" }
);

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct ReportState {
    step: Step,
    reported_at: Option<Timestamp>,
    /// The service's own forwarder, if it relays.
    relay: Option<WalletAddress>,
    domain: Domain,
    /// For the message of `ACKNOWLEDGE` or `REGISTER`, in decimal.
    nonce: Option<String>,
    opens_at: Option<Timestamp>,
    closes_at: Option<Timestamp>,
    /// Of the latest block. The contract goes by it.
    chain_time: Timestamp,
}

async fn state(
    registry: StolenWallets<'_>,
    owner: Address,
    forwarder: Address,
    relay: Option<Address>,
) -> Result<(ReportState, Option<U256>), RpcError> {
    let (head, reported, first_nonce, attempt) = tokio::try_join!(
        registry.rpc.head(),
        registry.reported_at(vec![owner]),
        registry.nonce(owner),
        registry.attempt(owner, forwarder)
    )?;
    let (chain_time, reported_at) = (Timestamp::from_seconds(head.timestamp), reported.into_iter().flatten().next());
    let attempt = attempt.filter(|attempt| chain_time < attempt.closes_at);
    let (step, nonce) = match attempt {
        _ if reported_at.is_some() => (Step::Done, None),
        None => (Step::Acknowledge, Some(first_nonce)),
        Some(attempt) if chain_time < attempt.opens_at => (Step::Wait, None),
        Some(attempt) => (if attempt.nonce.is_some() { Step::Register } else { Step::Open }, attempt.nonce),
    };
    let (opens_at, closes_at) = attempt.map(|it| (it.opens_at, it.closes_at)).unzip();
    let (relay, domain, decimal) = (relay.map(WalletAddress), registry.domain(), nonce.map(|nonce| nonce.to_string()));
    Ok((ReportState { step, reported_at, relay, domain, nonce: decimal, opens_at, closes_at, chain_time }, nonce))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Forwarder {
    /// Who sends the transactions. Default the service's relay or, without one, the wallet itself.
    forwarder: Option<WalletAddress>,
}

/// See how far a report of theft has come.
#[utoipa::path(
    get, path = "/api/v1/wallets/{walletAddress}/report", params(WalletPath, Forwarder),
    responses((status = 200, body = Data<ReportState>))
)]
pub(super) async fn report_state(
    State(service): State<Service>,
    _: Counted,
    Path(path): Path<WalletPath>,
    uri: Uri,
) -> Reply<ReportState> {
    let (registry, owner) = (stolen::registry(&service).ok_or(Code::Disabled)?, path.wallet_address.0);
    let relay = service.relay_key().await.map_err(|error| Code::Unavailable.because(error))?.map(|key| key.address());
    let forwarder = Call::query_of::<Forwarder>(&uri)?.forwarder.map(|it| it.0).or(relay).unwrap_or(owner);
    Ok(Data::ok(state(registry, owner, forwarder, relay).await?.0))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct RelayedStep {
    /// `ACKNOWLEDGE`, `OPEN` or `REGISTER`.
    step: Step,
    /// In seconds. With `signature`, for all but `OPEN`.
    deadline: Option<Integer>,
    signature: Option<SignatureBytes>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Relayed {
    /// A higher fee may give it another, so follow the report's state and not this.
    tx_hash: String,
}

/// Have the service send one step of a report, and pay for it.
///
/// The messages name `relay` as their forwarder. Limited by the day, for each wallet, each IP address and everyone.
#[utoipa::path(
    post, path = "/api/v1/wallets/{walletAddress}/report", params(WalletPath), request_body = RelayedStep,
    responses((status = 200, body = Data<Relayed>))
)]
pub(super) async fn relay_report(
    State(service): State<Service>,
    _: Counted,
    Path(WalletPath { wallet_address: owner }): Path<WalletPath>,
    source: Option<Extension<SourceIp>>,
    OpenBody(RelayedStep { step, deadline, signature }): OpenBody<RelayedStep>,
) -> Reply<Relayed> {
    let key = service.relay_key().await.map_err(|error| Code::Unavailable.because(error))?;
    let (registry, key) = stolen::registry(&service).zip(key).ok_or(Code::Disabled)?;
    let (state, nonce) = state(registry, owner.0, key.address(), None).await?;
    let refused = |reason: &str| Code::ReportRefused.with(json!({ "reason": reason, "step": state.step }));
    let input = match (step, nonce) {
        _ if step != state.step => return Err(refused("WRONG_STEP")),
        (Step::Open, _) => contract::open_window(owner.0),
        (_, None) => return Err(refused("WRONG_STEP")),
        (_, Some(nonce)) => {
            let Integer(deadline) = deadline.ok_or_else(|| ApiError::field("deadline", Invalid::Required))?;
            let signature = signature.ok_or_else(|| ApiError::field("signature", Invalid::Required))?;
            if deadline <= state.chain_time.seconds() {
                return Err(refused("DEADLINE_PASSED"));
            }
            let message = Message {
                registers: step == Step::Register,
                owner: owner.0,
                forwarder: key.address(),
                nonce,
                deadline,
            };
            // Wallets encode a key's signature in several ways, and the contract takes one.
            let plain = signature.recover(&message.digest(&state.domain)).filter(|(signer, _)| *signer == owner);
            message.input(plain.map_or(signature, |(_, plain)| plain).0.into())
        }
    };
    let to = Some(registry.address.0);
    let gas = match service.rpc.estimate_gas(key.address(), to, &input).await {
        Ok(gas) if gas <= MAX_GAS => gas,
        Ok(_) | Err(RpcError::Rejected(rubrica_chain::Rejection::Reverted)) => return Err(refused("WRONG_SIGNATURE")),
        Err(error) => return Err(error.into()),
    };
    if service.rpc.balance(key.address()).await?.is_zero() {
        return Err(Code::Unavailable.because("the relay key has no ether"));
    }
    // The chain shows a step only once it is mined. Until then each repeat would be paid for, and `OPEN` needs no signature.
    service.gate.ration(&format!("relay step {owner} {step} {nonce:?} {:?}", state.opens_at), 1, REPEAT_AFTER).await?;
    charge(&service, owner, source.as_ref().map_or("", |source| &source.0.0)).await?;
    let call = rubrica_chain::Call { to, input, gas_limit: gas + gas / 5 };
    let hash = relay::send(&service, key, call).boxed().await.map_err(|error| Code::Unavailable.because(error))?;
    Ok(Data::ok(Relayed { tx_hash: hash.to_string() }))
}

/// Only a step that would succeed is counted, so that nobody can use up another's wallet's share.
async fn charge(service: &Service, owner: WalletAddress, address: &str) -> Result<(), ApiError> {
    let everyone = service.settings.optional.relay_daily_limit;
    let per_address = if service.settings.public_rate_limit == 0 { everyone } else { PER_ADDRESS };
    for (who, limit) in [(address, per_address), (&owner.to_string(), PER_WALLET), ("everyone", everyone)] {
        service.gate.ration(&format!("relay {who}"), limit, DAY).await?;
    }
    Ok(())
}
