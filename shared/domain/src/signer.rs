use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, Invalid, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    canonical::Digest,
    fact::{SigningMethod, WalletBinding},
    named_enum,
    signature::Proof,
};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Locale;

named_enum!(SignerStatus, Invalid::Status, {
    Pending = "PENDING", Signed = "SIGNED", Declined = "DECLINED", Removed = "REMOVED"
});

/// One person asked to sign one document in one role.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signer {
    pub id: SignerId,
    pub document_id: DocumentId,
    pub company_id: CompanyId,
    /// For `EMAIL`, which needs no member, the signer's own id. See [`Self::member`].
    pub user_id: UserId,
    /// The order in which the signers were asked.
    pub position: u32,
    pub method: SigningMethod,
    /// [`WalletAddress::NONE`] unless the method is `WALLET`.
    pub wallet_address: WalletAddress,
    /// The company named this wallet after someone had signed. It could also have changed whose sign-in counts, so
    /// the identity provider's word for the wallet is not taken.
    pub wallet_replaced_late: bool,
    pub role: SignerRole,
    /// `None` once erased, as is `email`.
    pub name: Option<String>,
    pub email: Option<String>,
    pub locale: Locale,
    pub state: SignerState,
    pub created_at: Timestamp,
    pub expires_at: Timestamp,
    /// The first request or the latest decline. A signature made before it is not accepted.
    pub not_before: Timestamp,
    /// The event that made the current link. Mail and delivery reports from before it are stale.
    pub request_seq: u64,
    /// Under the MAC of this signer's links.
    pub link_salt: String,
    /// The group, where there is a signing order.
    pub order: Option<u32>,
    /// Not invited yet, so the request's time has not started.
    pub queued: bool,
    /// A reader who acknowledged without being expected to.
    pub uninvited: bool,
    /// The latest first phase, on a document that has two.
    pub window: Option<Window>,
    /// The registry has this signer's wallet, and the company was told.
    pub wallet_reported: bool,
    /// Of the file that the signer sealed for themselves.
    pub final_hash: Option<DocumentHash>,
    pub version: u64,
}

/// The time in which an intent can be confirmed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Window {
    pub opens_at: Timestamp,
    pub closes_at: Timestamp,
    pub stopped: bool,
    /// The intent's own. The next must have a later one, so that none can be handed in twice.
    pub timestamp: u64,
    pub document_hash: DocumentHash,
    /// The challenge is this under a key that is not in the table.
    pub seed: Uuid,
    pub challenge_hash: Digest,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SignerState {
    /// `due_at` is when the next reminder, or the notice of expiry, is to go out.
    Pending {
        due_at: Option<Timestamp>,
    },
    Signed {
        at: Timestamp,
        proof: Proof,
        wallet_binding: WalletBinding,
    },
    Declined {
        at: Timestamp,
        reason: Option<String>,
    },
    /// Kept so that the person's values can still be found and erased.
    Removed,
}

impl Signer {
    pub fn status(&self) -> SignerStatus {
        match self.state {
            SignerState::Pending { .. } => SignerStatus::Pending,
            SignerState::Signed { .. } => SignerStatus::Signed,
            SignerState::Declined { .. } => SignerStatus::Declined,
            SignerState::Removed => SignerStatus::Removed,
        }
    }

    pub fn is_active(&self) -> bool {
        self.state != SignerState::Removed
    }

    pub fn is_expired(&self, now: Timestamp) -> bool {
        self.status() == SignerStatus::Pending && self.deadline().is_some_and(|end| now >= end)
    }

    /// Whether the person was asked, and can still answer.
    pub fn is_waiting(&self, now: Timestamp) -> bool {
        self.status() == SignerStatus::Pending && !self.queued && !self.is_expired(now) && self.name.is_some()
    }

    /// A reader has none, nor has a signer who waits for their turn.
    pub fn deadline(&self) -> Option<Timestamp> {
        (!self.queued && self.method != SigningMethod::SignIn).then_some(self.expires_at)
    }

    /// The window that is yet to open, or is open.
    pub fn live_window(&self, document_hash: DocumentHash, now: Timestamp) -> Option<Window> {
        let stands = |it: &Window| !it.stopped && now < it.closes_at && it.document_hash == document_hash;
        self.window.filter(|it| self.status() == SignerStatus::Pending && stands(it))
    }

    pub fn member(&self) -> Option<UserId> {
        (self.method != SigningMethod::Email).then_some(self.user_id)
    }

    pub fn proof(&self) -> Option<&Proof> {
        match &self.state {
            SignerState::Signed { proof, .. } => Some(proof),
            _ => None,
        }
    }

    pub fn ensure_method(&self, method: SigningMethod) -> Result<(), crate::Refusal> {
        if self.method == method { Ok(()) } else { Err(crate::Refusal::WrongMethod(self.method)) }
    }

    pub fn signed_at(&self) -> Option<Timestamp> {
        match self.state {
            SignerState::Signed { at, .. } => Some(at),
            _ => None,
        }
    }

    pub fn wallet_binding(&self) -> Option<WalletBinding> {
        match self.state {
            SignerState::Signed { wallet_binding, .. } if wallet_binding != WalletBinding::None => Some(wallet_binding),
            _ => None,
        }
    }

    /// When and why the signer declined.
    pub fn decline(&self) -> Option<(Timestamp, Option<&str>)> {
        match &self.state {
            SignerState::Declined { at, reason } => Some((*at, reason.as_deref())),
            _ => None,
        }
    }
}
