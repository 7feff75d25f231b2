//! The commands on a document.

mod anchoring;
mod drafting;
mod following;
mod order;
mod payload;
mod requesting;
mod round;
mod sealing;
mod signing;
mod two_phase;

pub use anchoring::{anchor_dropped, anchor_finalized, anchor_included};
pub use drafting::{Content, Edit, NewDocument, Procedure, cancel, confirm_upload, create, create_for, edit};
pub use following::{Reminders, erase, follow_up, remind, remove, wallet_reported};
pub use order::{MAX_ORDER, invite_queued};
pub use payload::{payload_for, sign_payload};
pub use requesting::{
    Invitation, MAX_SIGNERS, MAX_SIGNERS_PER_CALL, Person, Request, request, request_all, resend, resend_by_mail,
    self_service,
};
pub use round::{READERS_PER_CHANGE, acknowledge, close_round, expect_readers, follow_up_round};
pub use sealing::{digest_sealed, ensure_can_seal, finalize};
pub use signing::{Attempt, Origin, check_message, decline, ensure_can_sign, message_for, sign};
pub use two_phase::{intend, open_window, stop_intent};
