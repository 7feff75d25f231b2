//! Rubrica's signed formats and their verification. No I/O: what must be asked of a chain is left to the caller.
//!
//! `docs/evidence.md` specifies every format here. Stored evidence depends on them, so they only ever grow.

pub mod audit;
pub mod canonical;
pub mod eip712;
pub mod event;
pub mod fact;
pub mod file;
pub mod history;
pub mod inspect;
pub mod json;
pub mod jwk;
pub mod keys;
pub mod passkey;
pub mod payload;
pub mod report;
pub mod sealing;
pub mod signature;
pub mod signer_receipt;
mod time;
pub mod two_phase;
pub mod values;

pub use time::Timestamp;
pub use values::{
    CompanyId, DeliveryId, DocumentHash, DocumentId, EnvelopeId, Invalid, KeyId, SignerId, SignerRole, UserId,
    WalletAddress, WebhookId,
};
