//! The `rubrica` command line, and the local stack that it and the tests run.

pub mod client;
pub mod commands;
mod hashing;
pub mod local;
mod output;
pub mod session;
pub mod transact;

/// A one-page PDF of our own.
pub const SAMPLE_PDF: &[u8] = include_bytes!("../assets/sample.pdf");
