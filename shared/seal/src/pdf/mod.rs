//! Adds to a PDF by incremental update, so that its own bytes stay as they are.

mod attach;
mod compare;
mod open;
mod signature;
mod update;

pub use attach::{Attachment, attached};
pub use compare::differs_only_by_seals;
pub use open::{Obstacle, Pdf};
pub use signature::{Contents, Prepared};
pub(crate) use update::Update;
