//! The Lambda functions. Each has a module here and a binary of a few lines, which links that module alone.

pub mod anchor;
pub mod api;
pub mod directory;
pub mod dispatch;
pub mod documents;
pub mod evidence;
pub mod guest;
pub mod lambda;
pub mod mcp;
pub mod notify;
pub mod public;
pub mod request_signers;
pub mod rounds;
pub mod seal;
pub mod sealer;
pub mod sign;
pub mod status;
pub mod sweep;
pub mod verify;
pub mod wallets;
pub mod webhooks;

mod admission;
pub mod aws;
mod issuing;
mod jobs;
pub mod metrics;
pub mod notary;
pub mod queues;
mod receipts;
mod reminding;
mod sealing;
mod service;
pub mod settings;
mod snapshot;
mod stolen;
mod views;

pub use service::{Platform, Service, WorkError};

/// The routes of one function.
pub type Routes = utoipa_axum::router::OpenApiRouter<Service>;
