//! The `sign` function: what a signer does.

use axum::extract::State;
use rubrica_chain::wallet;
use rubrica_domain::{
    Refusal, SignatureProblem, Signer, SignerStatus,
    directory::wallet_binding,
    rules::{self, Attempt},
    text::Reason,
};
use rubrica_evidence::{
    DocumentId, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    eip712::{SignedMessage, TypedData},
    signature::{Proof, SignatureBytes},
};
use rubrica_http::{ApiError, Call, Data, Path, Plan, Reply, SignerAccess, SignerPath};
use serde::{Deserialize, Serialize};
use tokio::sync::OnceCell;
use utoipa::ToSchema;
use utoipa_axum::routes;

use crate::{Routes, Service, admission::Admission, views::SignerView};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(sign)).routes(routes!(typed_data)).routes(routes!(decline))
}

/// Get what to sign.
///
/// The answer is ready for `eth_signTypedData_v4`, and its `message` is the `signedMessage` to send back.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/typed-data",
    params(SignerPath), responses((status = 200, body = Data<TypedData>))
)]
async fn typed_data(State(service): State<Service>, Path(path): Path<SignerPath>, call: Call) -> Reply<TypedData> {
    let SignerAccess { document, signer, .. } = Admission::new(&service, &call, path, "typed-data").admit().await?;
    let message = rules::message_for(&document, &signer, service.now())?;
    Ok(Data::ok(TypedData::new(document.domain, message)))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Signature {
    signature: SignatureBytes,
    signed_message: SignedMessage,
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
    let proven = OnceCell::<(WalletAddress, Proof)>::new();
    let decide = || async {
        let SignerAccess { document, signer, credential, verified_wallets } = admission.admit().await?;
        let Signature { signature, signed_message } = call.body()?;
        rules::check_message(&document, &signer, &signed_message, service.now())?;
        let (wallet, chain_id) = (signer.wallet_address, document.domain.chain_id);
        let wrong_wallet =
            || Refusal::InvalidSignature(SignatureProblem::WrongWallet { expected_wallet: wallet, chain_id });
        let prove = || async {
            let proof = wallet::prove(&service.rpc, &document.domain, wallet, signed_message, signature).await?;
            Ok::<_, ApiError>((wallet, proof.ok_or_else(wrong_wallet)?))
        };
        let (prover, proof) = proven.get_or_try_init(prove).await?.clone();
        if prover != wallet {
            return Err(wrong_wallet().into());
        }
        let wallet_binding = wallet_binding(&verified_wallets, wallet);
        let attempt = Attempt { proof, credential, wallet_binding, origin: call.origin.clone() };
        let change = rules::sign(&document, &signer, attempt, service.now())?;
        Ok(Plan::of(&change, Signed::from(&change.signers[0])))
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
