//! Documents and signers as several routes show them.

use rubrica_domain::{
    AnchorStatus, Document, DocumentStatus, Locale, Signer, SignerStatus, Window, sealing::Sealability,
};
use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    canonical::Digest,
    eip712::Domain,
    fact::{DocumentKind, SigningMethod, WalletBinding},
    signature::{Proof, ProofKind},
};
use rubrica_http::Reader;
use rubrica_store::{Delivery, DeliveryStatus, Upload};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Document)]
pub(crate) struct DocumentView {
    id: DocumentId,
    company_id: CompanyId,
    company_name: String,
    kind: DocumentKind,
    two_phase: bool,
    title: String,
    document_hash: DocumentHash,
    /// Null for a document that is a hash alone.
    file: Option<FileView>,
    /// Settled when the upload is confirmed. Null before, and where the deployment does not seal.
    sealability: Option<Sealability>,
    external_id: Option<String>,
    locale: Locale,
    status: DocumentStatus,
    domain: Domain,
    supersedes: Option<DocumentId>,
    superseded_by: Option<DocumentId>,
    cancel_reason: Option<String>,
    total_signers: u32,
    signed: u32,
    pending: u32,
    declined: u32,
    /// The list of signers is still open.
    more: bool,
    /// Null unless the kind is `ACKNOWLEDGEMENT`.
    round: Option<Completion>,
    evidence_root: Option<Digest>,
    anchor: AnchorView,
    blockchain_tx_hash: Option<String>,
    created_at: Timestamp,
    updated_at: Timestamp,
    /// Only in the answer that announces a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) upload: Option<Upload>,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = File)]
struct FileView {
    name: String,
    size: u64,
    content_type: String,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Anchor)]
pub(crate) struct AnchorView {
    status: AnchorStatus,
    pub(crate) tx_hash: Option<String>,
    anchored_at: Option<Timestamp>,
}

/// How far a round has come: `acknowledged` of `expected`.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Completion {
    expected: u32,
    acknowledged: u32,
    /// Those who acknowledged without being expected to.
    others: u32,
}

impl Completion {
    pub(crate) fn of(document: &Document) -> Option<Self> {
        let (others, counts) = (document.round?.uninvited, document.counts);
        Some(Self {
            expected: counts.total.saturating_sub(others),
            acknowledged: counts.signed.saturating_sub(others),
            others,
        })
    }
}

impl From<&Document> for AnchorView {
    fn from(document: &Document) -> Self {
        let inclusion = document.anchor.current();
        Self {
            status: document.anchor.status,
            tx_hash: inclusion.map(|it| it.tx_hash.to_string()),
            anchored_at: inclusion.map(|it| it.anchored_at),
        }
    }
}

impl From<Document> for DocumentView {
    fn from(document: Document) -> Self {
        let (anchor, counts) = (AnchorView::from(&document), document.counts);
        Self {
            status: document.status(),
            round: Completion::of(&document),
            id: document.id,
            company_id: document.company_id,
            company_name: document.company_name,
            kind: document.kind,
            two_phase: document.two_phase,
            title: document.title,
            document_hash: document.document_hash,
            file: document.file.map(|it| FileView { name: it.name, size: it.size, content_type: it.content_type }),
            sealability: document.sealability,
            external_id: document.external_id,
            locale: document.locale,
            domain: document.domain,
            supersedes: document.supersedes,
            superseded_by: document.cancellation.as_ref().and_then(|it| it.superseded_by),
            cancel_reason: document.cancellation.and_then(|it| it.reason),
            total_signers: counts.total,
            signed: counts.signed,
            pending: counts.pending(),
            declined: counts.declined,
            more: document.list_open,
            evidence_root: document.root.map(|root| root.hash),
            blockchain_tx_hash: anchor.tx_hash.clone(),
            anchor,
            created_at: document.created_at,
            updated_at: document.updated_at,
            upload: None,
        }
    }
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Signer)]
pub(crate) struct SignerView {
    id: SignerId,
    /// Null for `EMAIL`, as is `walletAddress`.
    user_id: Option<UserId>,
    /// Null once erased.
    signer_name: Option<String>,
    role: SignerRole,
    status: SignerStatus,
    signed_at: Option<Timestamp>,
    verified: bool,
    method: SigningMethod,
    /// How the party signed.
    proof: Option<ProofKind>,
    wallet_address: Option<WalletAddress>,
    wallet_binding: Option<WalletBinding>,
    /// The wallet was reported stolen, so the request needs a resend with another or, if signed since, is in doubt.
    wallet_stolen: bool,
    /// While the first of two phases waits to be confirmed.
    intent: Option<WindowView>,
    order: Option<u32>,
    /// The signer is invited when the groups before have signed. Until then `expiresAt` and `delivery` are null.
    queued: bool,
    expires_at: Option<Timestamp>,
    expired: bool,
    /// Of the file that the signer sealed for themselves, on their own word.
    final_hash: Option<DocumentHash>,
    declined_at: Option<Timestamp>,
    /// Null for other signers, as are `email` and `delivery`.
    decline_reason: Option<String>,
    email: Option<String>,
    delivery: Option<DeliveryView>,
}

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Delivery)]
struct DeliveryView {
    status: DeliveryStatus,
    at: Option<Timestamp>,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Window)]
pub(crate) struct WindowView {
    opens_at: Timestamp,
    closes_at: Timestamp,
    /// To count down from, whatever the client's clock says.
    server_time: Timestamp,
    /// An intent ends when the document gets another.
    document_hash: DocumentHash,
}

impl WindowView {
    pub(crate) fn new(Window { opens_at, closes_at, document_hash, .. }: Window, server_time: Timestamp) -> Self {
        Self { opens_at, closes_at, server_time, document_hash }
    }
}

impl SignerView {
    pub(crate) fn new(signer: &Signer, delivery: Option<&Delivery>, reader: Reader, now: Timestamp) -> Self {
        let private = reader.sees_all_of(signer.user_id);
        let delivery = delivery.filter(|delivery| delivery.seq >= signer.request_seq);
        Self {
            id: signer.id,
            user_id: signer.member(),
            signer_name: signer.name.clone(),
            role: signer.role,
            status: signer.status(),
            signed_at: signer.signed_at(),
            verified: signer.signed_at().is_some(),
            method: signer.method,
            proof: signer.proof().map(Proof::kind),
            wallet_address: signer.wallet_address.known(),
            wallet_binding: signer.wallet_binding(),
            wallet_stolen: signer.wallet_reported,
            intent: signer
                .window
                .and_then(|it| signer.live_window(it.document_hash, now))
                .map(|it| WindowView::new(it, now)),
            order: signer.order,
            queued: signer.queued,
            expires_at: signer.deadline(),
            expired: signer.is_expired(now),
            final_hash: signer.final_hash,
            declined_at: signer.decline().map(|(at, _)| at),
            decline_reason: signer.decline().and_then(|(_, reason)| reason).filter(|_| private).map(str::to_owned),
            email: signer.email.clone().filter(|_| private),
            delivery: (private && !signer.queued).then(|| DeliveryView {
                status: delivery.map_or(DeliveryStatus::Queued, |it| it.status),
                at: delivery.map(|it| it.at),
            }),
        }
    }

    /// As the answer to a change, for a caller who may see all of this signer.
    pub(crate) fn changed(signer: &Signer, now: Timestamp) -> Self {
        Self { delivery: None, ..Self::new(signer, None, Reader::Company, now) }
    }
}
