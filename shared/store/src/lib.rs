//! DynamoDB and S3. `docs/architecture.md` lists the items.

mod anchoring;
mod directory;
mod documents;
mod due;
mod error;
mod events;
mod files;
mod idempotency;
mod jobs;
mod key;
mod lists;
mod mail_log;
mod rate;
mod records;
pub mod schema;
mod seal;
mod service_keys;
mod signer_item;
mod table;
mod transaction;
mod wallets;

pub use anchoring::{AnchorJob, Lane, LaneId, Placement, Slot};
pub use directory::Membership;
pub use documents::Anchored;
pub use due::{Due, DueWork};
pub use error::{Contended, StoreError, retrying};
pub use events::{Committed, Trail};
pub use files::{Contents, Download, Files, Upload};
pub use idempotency::IdempotencyRecord;
pub use jobs::Job;
pub use lists::{ListCursor, Page, addressee};
pub use mail_log::{Claim, Delivery, DeliveryStatus, MailId};
pub use records::Record;
pub use seal::SealKeys;
pub use table::Table;
pub use transaction::Transaction;
