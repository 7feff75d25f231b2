//! Documents, signers and the rules of signing. No I/O.
//!
//! A rule takes state, a command and the time, and gives a [`Change`]: the new state with the events that record it.

mod change;
pub mod consent;
pub mod directory;
mod document;
pub mod guest;
pub mod import;
pub mod reconcile;
mod refusal;
pub mod rules;
pub mod sealing;
mod signer;
pub mod stolen;
pub mod text;
pub mod webhook;

pub use change::{Actor, Change, Context};
pub use document::{Anchor, AnchorStatus, Cancellation, Counts, Document, DocumentStatus, Round, StoredFile, Turns};
pub use refusal::{CodeProblem, Refusal, SignatureProblem};
pub use signer::{Signer, SignerState, SignerStatus, Window};
pub use text::Locale;

/// 128 random bits in hex.
pub fn random_salt() -> String {
    format!("{:032x}", rand::random::<u128>())
}
