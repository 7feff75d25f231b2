//! The API's envelope, errors, languages and credentials.

mod call;
mod codes;
pub mod credentials;
mod envelope;
mod error;
mod gate;
mod input;
mod paths;
mod problems;

pub use call::{Call, OpenBody, Plan, SheetCall, SourceIp};
pub use codes::Code;
pub use envelope::{Data, Failure, List, ListMeta, Reply, enveloped};
pub use error::ApiError;
pub use gate::{Clock, DocumentAccess, Gate, Reader, SignerAccess};
pub use input::{Flag, Integer, Limit, MAX_BODY_BYTES};
pub use paths::{
    CompanyPath, DeliveryPath, DocumentPath, EnvelopePath, KeyPath, MemberPath, Path, SignerPath, WalletPath,
    WebhookPath,
};
pub use problems::{field_key, field_message};
