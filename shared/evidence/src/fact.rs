//! The `type` and `data` of each event, and the names of its personal values.

use alloy_primitives::B256;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    CompanyId, DocumentHash, DocumentId, Invalid, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    canonical::Digest,
    eip712::Domain,
    named_enum,
    sealing::{FinalFile, SealKind},
    signature::Proof,
    two_phase::Intent,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all_fields = "camelCase")]
pub enum Fact {
    #[serde(rename = "DOCUMENT_CREATED")]
    Created(Origin),
    #[serde(rename = "DOCUMENT_UPDATED")]
    Updated {
        document_hash: DocumentHash,
        file: Option<FileFacts>,
        /// The hash is another than before.
        replaced: bool,
    },
    #[serde(rename = "DOCUMENT_UPLOAD_CONFIRMED")]
    UploadConfirmed { document_hash: DocumentHash },
    #[serde(rename = "DOCUMENT_SIGNATURE_REQUESTED")]
    Requested { signers: Vec<Invitee>, expires_at: Timestamp, more: bool },
    #[serde(rename = "DOCUMENT_SIGNED")]
    Signed { signer_id: SignerId, proof: Proof, credential: CredentialKind, wallet_binding: WalletBinding },
    #[serde(rename = "DOCUMENT_SIGNATURE_DECLINED")]
    Declined { signer_id: SignerId },
    #[serde(rename = "DOCUMENT_SIGNATURE_RESENT")]
    Resent {
        signer_id: SignerId,
        #[serde(with = "crate::values::nullable_wallet")]
        wallet_address: WalletAddress,
        expires_at: Timestamp,
        /// Tells `notify`. A verifier compares the wallets itself.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        wallet_replaced: bool,
    },
    #[serde(rename = "DOCUMENT_SIGNATURE_EXPIRED")]
    Expired { signer_id: SignerId },
    #[serde(rename = "DOCUMENT_SIGNERS_REMINDED")]
    Reminded { signer_ids: Vec<SignerId> },
    #[serde(rename = "DOCUMENT_SIGNER_REMOVED")]
    Removed { signer_id: SignerId },
    #[serde(rename = "DOCUMENT_SIGNER_ERASED")]
    Erased { signer_id: SignerId },
    #[serde(rename = "DOCUMENT_CANCELLED")]
    Cancelled { superseded_by: Option<DocumentId> },
    #[serde(rename = "DOCUMENT_FULLY_SIGNED")]
    FullySigned { document_hash: DocumentHash, signatures: u32 },
    #[serde(rename = "DOCUMENT_ANCHORED")]
    Anchored(Inclusion),
    #[serde(rename = "DOCUMENT_REANCHORED")]
    Reanchored(Inclusion),
    /// Everyone in the groups before this one has signed.
    #[serde(rename = "DOCUMENT_GROUP_OPENED")]
    GroupOpened { order: u32 },
    /// Their group is open, and their time starts.
    #[serde(rename = "DOCUMENT_SIGNERS_INVITED")]
    Invited { signer_ids: Vec<SignerId>, expires_at: Timestamp },
    #[serde(rename = "DOCUMENT_READERS_EXPECTED")]
    ReadersExpected { readers: Vec<ExpectedReader> },
    #[serde(rename = "DOCUMENT_ACKNOWLEDGED")]
    Acknowledged { signer_id: SignerId, user_id: UserId, document_hash: DocumentHash, nonce: String },
    #[serde(rename = "ROUND_CLOSED")]
    RoundClosed { document_hash: DocumentHash, acknowledgements: u32 },
    /// The service sealed a digest that a signer sent. Nothing ties that digest to the document's hash.
    #[serde(rename = "DOCUMENT_DIGEST_SEALED")]
    DigestSealed { signer_id: SignerId, seal: SealKind, byte_range_digest: DocumentHash, cms_hash: Digest },
    #[serde(rename = "DOCUMENT_FINALIZED")]
    Finalized(FinalFile),
    #[serde(rename = "DOCUMENT_INTENT_SIGNED")]
    IntentSigned(Intent),
    #[serde(rename = "DOCUMENT_INTENT_STOPPED")]
    IntentStopped { signer_id: SignerId },
    /// The stolen-wallet registry has the wallet of a party who is yet to sign, or who signed after the report.
    #[serde(rename = "DOCUMENT_WALLET_REPORTED")]
    WalletReported { signer_id: SignerId, wallet_address: WalletAddress, reported_at: Timestamp },
}

/// What the first event says.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Origin {
    pub company_id: CompanyId,
    pub company_name: String,
    pub kind: DocumentKind,
    pub document_hash: DocumentHash,
    pub file: Option<FileFacts>,
    pub domain: Domain,
    pub supersedes: Option<DocumentId>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_phase: bool,
}

impl CompanyId {
    /// Holds the documents that people without an account made for themselves. It has no members.
    pub const SELF_SERVICE: Self = Self(uuid::Uuid::nil());
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FileFacts {
    pub size: u64,
    pub content_type: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "InviteeForm", into = "InviteeForm")]
pub struct Invitee {
    pub id: SignerId,
    pub method: SigningMethod,
    /// For `EMAIL`, which needs no member, the signer's own id.
    pub user_id: UserId,
    /// [`WalletAddress::NONE`] unless the method is `WALLET`.
    pub wallet_address: WalletAddress,
    pub role: SignerRole,
    pub order: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct InviteeForm {
    id: SignerId,
    method: SigningMethod,
    user_id: Option<UserId>,
    wallet_address: Option<WalletAddress>,
    role: SignerRole,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    order: Option<u32>,
}

impl TryFrom<InviteeForm> for Invitee {
    type Error = Invalid;

    fn try_from(
        InviteeForm { id, method, user_id, wallet_address, role, order }: InviteeForm,
    ) -> Result<Self, Invalid> {
        let (user_id, wallet_address) = match (method, user_id, wallet_address) {
            (SigningMethod::Wallet, Some(user), Some(wallet)) => (user, wallet),
            (SigningMethod::Email, None, None) => (UserId(id.0), WalletAddress::NONE),
            _ => return Err(Invalid::Method),
        };
        Ok(Self { id, method, user_id, wallet_address, role, order })
    }
}

impl From<Invitee> for InviteeForm {
    fn from(Invitee { id, method, user_id, wallet_address, role, order }: Invitee) -> Self {
        let user_id = (method != SigningMethod::Email).then_some(user_id);
        Self { id, method, user_id, wallet_address: wallet_address.known(), role, order }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ExpectedReader {
    pub id: SignerId,
    pub user_id: UserId,
}

impl ExpectedReader {
    /// A member has one id in a round, so that they are found in one read and cannot acknowledge twice.
    pub fn of(document: DocumentId, user_id: UserId) -> Self {
        Self { id: SignerId(Digest::of_bytes(format!("{document}:{user_id}")).uuid()), user_id }
    }
}

/// The transaction that anchored a document.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Inclusion {
    pub evidence_root: Digest,
    #[schema(value_type = String)]
    pub tx_hash: B256,
    pub block_number: u64,
    #[schema(value_type = String)]
    pub block_hash: B256,
    /// The block's time.
    pub anchored_at: Timestamp,
}

named_enum!(DocumentKind, Invalid::Kind, { Signature = "SIGNATURE", Acknowledgement = "ACKNOWLEDGEMENT" });
named_enum!(
    /// `EMAIL` signs with a mailed code or a passkey. `SIGN_IN` is a reader in a round of acknowledgements.
    SigningMethod, Invalid::Method, { Wallet = "WALLET", Email = "EMAIL", SignIn = "SIGN_IN" }
);
named_enum!(CredentialKind, Invalid::Kind, { Jwt = "JWT", Link = "LINK" });
named_enum!(
    /// Who says that the wallet is this person's: the identity provider, or only the company.
    WalletBinding, Invalid::Kind, { IdpVerified = "IDP_VERIFIED", AdminAsserted = "ADMIN_ASSERTED", None = "NONE" }
);

/// Names of personal values. A signer's are `{signerId}.{field}`.
pub mod personal {
    use crate::SignerId;

    pub const TITLE: &str = "document.title";
    pub const FILE_NAME: &str = "document.fileName";
    pub const CANCEL_REASON: &str = "document.cancelReason";

    pub const NAME: &str = "name";
    pub const EMAIL: &str = "email";
    pub const FORMER_EMAIL: &str = "formerEmail";
    pub const IP: &str = "ip";
    pub const USER_AGENT: &str = "userAgent";
    pub const DECLINE_REASON: &str = "declineReason";

    pub fn of(signer: SignerId, field: &str) -> String {
        format!("{signer}.{field}")
    }

    /// The signer and field that a name speaks of, or `None` for the document's own values.
    pub fn owner(name: &str) -> Option<(SignerId, &str)> {
        let (signer, field) = name.split_once('.')?;
        Some((signer.parse().ok()?, field))
    }
}
