//! The `DocumentSigner` item: a signer's state, spread over flat attributes.

use rubrica_domain::{Locale, Signer, SignerState, SignerStatus, Window};
use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, UserId, WalletAddress, canonical,
    eip712::SignedMessage,
    fact::{SigningMethod, WalletBinding},
    signature::{BlockRef, Proof, SignatureBytes},
};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentSigner {
    id: SignerId,
    document_id: DocumentId,
    user_id: Option<UserId>,
    wallet_address: Option<WalletAddress>,
    signer_role: SignerRole,
    signature: Option<SignatureBytes>,
    signature_type: String,
    signed_message: Option<SignedMessage>,
    status: SignerStatus,
    signed_at: Option<Timestamp>,
    declined_at: Option<Timestamp>,
    decline_reason: Option<String>,
    verified: bool,
    verified_at: Option<Timestamp>,
    created_at: Timestamp,

    company_id: CompanyId,
    position: u32,
    method: SigningMethod,
    signer_name: Option<String>,
    email: Option<String>,
    locale: Locale,
    /// The block at which a contract wallet accepted the signature.
    checked_at_block: Option<BlockRef>,
    wallet_binding: Option<WalletBinding>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    wallet_replaced_late: bool,
    expires_at: Timestamp,
    follow_up_at: Option<Timestamp>,
    not_before: Timestamp,
    request_seq: u64,
    link_salt: String,
    /// As JSON, for a proof that the attributes above cannot hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proof: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    order: Option<u32>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    queued: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    uninvited: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    window: Option<Window>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    wallet_reported: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    final_hash: Option<DocumentHash>,
    version: u64,
}

impl From<&Signer> for DocumentSigner {
    fn from(signer: &Signer) -> Self {
        let (proof, follow_up_at) = match &signer.state {
            SignerState::Signed { proof, .. } => (Some(proof), None),
            SignerState::Pending { due_at } => (None, *due_at),
            SignerState::Declined { .. } | SignerState::Removed => (None, None),
        };
        let signed = proof.and_then(Proof::signed);
        Self {
            id: signer.id,
            document_id: signer.document_id,
            user_id: signer.member(),
            wallet_address: signer.wallet_address.known(),
            signer_role: signer.role,
            signature: signed.map(|(signature, _)| signature.clone()),
            signature_type: if signer.method == SigningMethod::Wallet { "EIP712" } else { signer.method.as_str() }
                .into(),
            signed_message: signed.map(|(_, message)| message.clone()),
            status: signer.status(),
            signed_at: signer.signed_at(),
            declined_at: signer.decline().map(|(at, _)| at),
            decline_reason: signer.decline().and_then(|(_, reason)| reason.map(str::to_owned)),
            verified: proof.is_some(),
            verified_at: signer.signed_at(),
            created_at: signer.created_at,
            company_id: signer.company_id,
            position: signer.position,
            method: signer.method,
            signer_name: signer.name.clone(),
            email: signer.email.clone(),
            locale: signer.locale,
            checked_at_block: match proof {
                Some(Proof::Contract { block, .. }) => Some(*block),
                _ => None,
            },
            wallet_binding: signer.wallet_binding(),
            wallet_replaced_late: signer.wallet_replaced_late,
            expires_at: signer.expires_at,
            follow_up_at,
            not_before: signer.not_before,
            request_seq: signer.request_seq,
            link_salt: signer.link_salt.clone(),
            proof: proof.filter(|it| !matches!(it, Proof::Key { .. } | Proof::Contract { .. })).map(canonical::text),
            order: signer.order,
            queued: signer.queued,
            uninvited: signer.uninvited,
            window: signer.window,
            wallet_reported: signer.wallet_reported,
            final_hash: signer.final_hash,
            version: signer.version,
        }
    }
}

impl DocumentSigner {
    /// `None` when the attributes contradict each other.
    pub(crate) fn signer(&self) -> Option<Signer> {
        let state = match self.status {
            SignerStatus::Pending => SignerState::Pending { due_at: self.follow_up_at },
            SignerStatus::Declined => {
                SignerState::Declined { at: self.declined_at?, reason: self.decline_reason.clone() }
            }
            SignerStatus::Removed => SignerState::Removed,
            SignerStatus::Signed => {
                let signed = self.signature.clone().zip(self.signed_message.clone());
                let proof = match (&self.proof, signed, self.checked_at_block) {
                    (Some(text), ..) => serde_json::from_str(text).ok()?,
                    (_, Some((signature, signed_message)), Some(block)) => {
                        Proof::Contract { signature, signed_message, block }
                    }
                    (_, Some((signature, signed_message)), None) => Proof::Key { signature, signed_message },
                    _ => return None,
                };
                let wallet_binding =
                    self.wallet_binding.or(self.wallet_address.is_none().then_some(WalletBinding::None))?;
                SignerState::Signed { at: self.signed_at?, proof, wallet_binding }
            }
        };
        let signer = Signer {
            id: self.id,
            document_id: self.document_id,
            company_id: self.company_id,
            user_id: self.user_id.unwrap_or(UserId(self.id.0)),
            position: self.position,
            method: self.method,
            wallet_address: self.wallet_address.unwrap_or(WalletAddress::NONE),
            role: self.signer_role,
            name: self.signer_name.clone(),
            email: self.email.clone(),
            locale: self.locale,
            state,
            created_at: self.created_at,
            wallet_replaced_late: self.wallet_replaced_late,
            expires_at: self.expires_at,
            not_before: self.not_before,
            request_seq: self.request_seq,
            link_salt: self.link_salt.clone(),
            order: self.order,
            queued: self.queued,
            uninvited: self.uninvited,
            window: self.window,
            wallet_reported: self.wallet_reported,
            final_hash: self.final_hash,
            version: self.version,
        };
        (Self::from(&signer) == *self).then_some(signer)
    }
}
