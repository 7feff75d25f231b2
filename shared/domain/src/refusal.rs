use rubrica_evidence::{
    Invalid, Timestamp, UserId, WalletAddress,
    fact::{DocumentKind, SigningMethod},
};
use serde::Serialize;

/// Why a rule said no.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{self:?}")]
pub enum Refusal {
    AllSignaturesComplete,
    AlreadySigned,
    /// The document is cancelled, or its file has not arrived.
    NotSignable(crate::DocumentStatus),
    HasSignatures,
    RequestExpired,
    SignerNotPending,
    SignerNotMember(UserId),
    DuplicateSigner(UserId),
    DuplicateWallet(WalletAddress),
    InvalidSignature(SignatureProblem),
    FileTooLarge,
    FileType,
    LastAdmin,
    TooManyAdmins,
    Field(&'static str, Invalid),
    DuplicateAddress(String),
    WrongKind(DocumentKind),
    WrongMethod(SigningMethod),
    NotYourTurn,
    /// There is no proof of identity, or it is not this session's, or too old.
    IdentityRequired,
    IdentityAmbiguous,
    AlreadyAcknowledged(Timestamp),
    RoundClosed,
    RoundEmpty,
    NotSigned,
    /// The service seals a stored file itself.
    HasFile,
    AlreadyFinalized,
    WalletStolen(WalletAddress),
    NotTwoPhase,
    /// There is no intent, or it was stopped, or its window has closed.
    IntentRequired,
    IntentPending(crate::Window),
    WindowNotOpen(crate::Window),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CodeProblem {
    Wrong {
        tries_left: u32,
    },
    /// None was sent to this session, or its time is over.
    Expired,
    Locked,
}

/// The `details.reason` of `DOC_SIGNATURE_INVALID`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(tag = "reason", rename_all = "SCREAMING_SNAKE_CASE", rename_all_fields = "camelCase")]
pub enum SignatureProblem {
    WrongDocument,
    WrongHash,
    WrongRole,
    TimestampInMilliseconds,
    TimestampTooOld,
    TimestampInFuture,
    WrongSigner,
    WrongKey,
    WrongConsent,
    WrongAuditHead,
    WrongChallenge,
    /// Another wallet signed, or the right one signed other data, such as another chain's. The two look alike.
    WrongWallet {
        expected_wallet: WalletAddress,
        chain_id: u64,
    },
}
