//! The `sign` function: what a signer does.

mod intent;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use axum::extract::State;
use rubrica_domain::{
    Refusal, SignatureProblem, Signer, SignerStatus,
    directory::wallet_binding,
    rules::{self, Attempt},
    stolen::StolenWallet,
    text::Reason,
};
use rubrica_evidence::{
    DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    eip712::{Domain, SignedMessage, TypedData},
    signature::{Proof, SignatureBytes},
    two_phase::Phase,
    values::lenient_integer,
};
use rubrica_http::{ApiError, Call, Data, Path, Plan, Reply, SignerAccess, SignerPath};
use rubrica_store::Transaction;
use serde::{Deserialize, Serialize};
use tokio::sync::OnceCell;
use utoipa::ToSchema;
use utoipa_axum::routes;

use crate::{
    Routes, Service,
    admission::{Admission, by_wallet, wrong_wallet},
    stolen,
    views::SignerView,
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(sign))
        .routes(routes!(typed_data))
        .routes(routes!(decline))
        .routes(routes!(intent::sign_intent))
        .routes(routes!(intent::stop_intent))
}

/// The argument of `eth_signTypedData_v4`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = TypedData)]
struct ToSign {
    domain: Domain,
    /// Includes `EIP712Domain`, without which some wallets sign over an empty domain. With ethers, remove it.
    #[schema(value_type = Object)]
    types: serde_json::Value,
    /// `DocumentSignature`. With two phases, `SigningIntent` and then `SigningConfirmation`.
    primary_type: String,
    message: Message,
}

#[derive(Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = SignedMessage)]
struct Message {
    document_hash: DocumentHash,
    document_id: DocumentId,
    /// Unix time in seconds.
    #[serde(deserialize_with = "lenient_integer")]
    timestamp: u64,
    signer_role: SignerRole,
    /// Only in a `SigningConfirmation`.
    #[serde(skip_serializing_if = "Option::is_none")]
    challenge: Option<DocumentHash>,
}

impl Message {
    fn plain(&self) -> SignedMessage {
        let &Self { document_hash, document_id, timestamp, signer_role, .. } = self;
        SignedMessage { document_hash, document_id, timestamp, signer_role }
    }
}

/// Get what to sign.
///
/// The answer is ready for `eth_signTypedData_v4`, and its `message` is the `signedMessage` to send back. With two
/// phases it is the intent, then `DOC_WINDOW_NOT_OPEN`, and then the confirmation.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/typed-data",
    params(SignerPath), responses((status = 200, body = Data<ToSign>))
)]
async fn typed_data(State(service): State<Service>, Path(path): Path<SignerPath>, call: Call) -> Reply<ToSign> {
    let SignerAccess { document, signer, .. } = Admission::new(&service, &call, path, "typed-data").admit().await?;
    let now = service.now();
    let plain = TypedData::new(document.domain.clone(), rules::message_for(&document, &signer, now)?);
    stolen::ensure_none(&service, [signer.wallet_address]).await?;
    let (TypedData { domain, types, primary_type, message }, challenge) =
        match rules::open_window(&document, &signer, now) {
            Err(Refusal::NotTwoPhase) => (plain, None),
            Err(Refusal::IntentRequired) => (Phase::Intent.typed(plain), None),
            window => {
                let challenge = intent::challenge(&service, window?).ok_or(Refusal::IntentRequired)?;
                (Phase::Confirmation { challenge }.typed(plain), Some(DocumentHash(challenge)))
            }
        };
    let SignedMessage { document_hash, document_id, timestamp, signer_role } = message;
    let message = Message { document_hash, document_id, timestamp, signer_role, challenge };
    Ok(Data::ok(ToSign { domain, types, primary_type, message }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Signature {
    signature: SignatureBytes,
    signed_message: Message,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Signed {
    id: SignerId,
    document_id: DocumentId,
    user_id: UserId,
    wallet_address: WalletAddress,
    role: SignerRole,
    status: SignerStatus,
    verified: bool,
    signed_at: Option<Timestamp>,
    verified_at: Option<Timestamp>,
}

impl From<&Signer> for Signed {
    fn from(signer: &Signer) -> Self {
        Self {
            id: signer.id,
            document_id: signer.document_id,
            user_id: signer.user_id,
            wallet_address: signer.wallet_address,
            role: signer.role,
            status: signer.status(),
            verified: signer.signed_at().is_some(),
            signed_at: signer.signed_at(),
            verified_at: signer.signed_at(),
        }
    }
}

/// Sign.
///
/// The signature is checked against the stored document, role and wallet. Keys, ERC-1271 and ERC-6492 are taken.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/sign",
    params(SignerPath), request_body = Signature, responses((status = 200, body = Data<Signed>))
)]
async fn sign(State(service): State<Service>, Path(path): Path<SignerPath>, call: Call) -> Reply<Signed> {
    let admission = Admission::new(&service, &call, path, "sign");
    // Kept from one race to the next, so that a crowd of signers does not multiply the calls to a node.
    let (proven, again) = (OnceCell::<(WalletAddress, Proof)>::new(), AtomicBool::new(false));
    let decide = || async {
        let SignerAccess { document, signer, credential, verified_wallets } = admission.admit().await?;
        let (Signature { signature, signed_message: message }, wallet) = (call.body()?, signer.wallet_address);
        let signed_message = message.plain();
        rules::check_message(&document, &signer, &signed_message, service.now())?;
        // The commit is conditioned on there being no report, so one is looked for only after a commit has failed.
        if again.swap(true, Relaxed) {
            stolen::ensure_none(&service, [wallet]).await?;
        }
        let (mut challenge, mut digest) = (None, signed_message.digest(&document.domain));
        if document.two_phase {
            rules::open_window(&document, &signer, service.now())?;
            let DocumentHash(given) =
                message.challenge.ok_or(Refusal::InvalidSignature(SignatureProblem::WrongChallenge))?;
            (challenge, digest) =
                (Some(given), Phase::Confirmation { challenge: given }.digest(&signed_message, &document.domain));
        }
        let prove = || async {
            let proof = match (by_wallet(&service, (&document, &signer), digest, signature).await?, challenge) {
                ((signature, block), Some(challenge)) => {
                    Proof::TwoPhase { signature, signed_message, challenge, block }
                }
                ((signature, Some(block)), None) => Proof::Contract { signature, signed_message, block },
                ((signature, None), None) => Proof::Key { signature, signed_message },
            };
            Ok::<_, ApiError>((wallet, proof))
        };
        let (prover, proof) = proven.get_or_try_init(prove).await?.clone();
        if prover != wallet {
            return Err(wrong_wallet(&document, &signer));
        }
        let wallet_binding = wallet_binding(&verified_wallets, wallet);
        let attempt = Attempt { proof, credential, wallet_binding, origin: call.origin.clone() };
        let change = rules::sign(&document, &signer, attempt, service.now())?;
        let transaction = stolen::registry(&service)
            .iter()
            .fold(Transaction::new().change(&change), |all, _| all.unless::<StolenWallet>(wallet));
        Ok(Plan::new(transaction, Signed::from(&change.signers[0])))
    };
    let recall = |_| async { Ok(Signed::from(&admission.admit().await?.signer)) };
    call.commit(&service.gate, decide, recall).await.map(Data::ok)
}

#[derive(Deserialize, ToSchema)]
struct Decline {
    reason: Option<Reason>,
}

/// Decline to sign.
///
/// The document stays open, for a resend or a cancellation.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/decline",
    params(SignerPath), request_body = Option<Decline>, responses((status = 200, body = Data<SignerView>))
)]
async fn decline(State(service): State<Service>, Path(path): Path<SignerPath>, call: Call) -> Reply<SignerView> {
    let admission = Admission::new(&service, &call, path, "decline");
    let decide = || async {
        let SignerAccess { document, signer, .. } = admission.admit().await?;
        let (reason, now) = (Reason::given(call.body::<Decline>()?.reason), service.now());
        let change = rules::decline(&document, &signer, reason, call.origin.clone(), now)?;
        Ok(Plan::of(&change, SignerView::changed(&change.signers[0], now)))
    };
    let recall = |_| async { Ok(SignerView::changed(&admission.admit().await?.signer, service.now())) };
    call.commit(&service.gate, decide, recall).await.map(Data::ok)
}
