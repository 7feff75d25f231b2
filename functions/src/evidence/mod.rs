//! The `evidence` function: the audit trail, what is made from it, and erasure.

pub(crate) mod audit;
mod erasure;
mod export;
pub(crate) mod file;
mod readers;
mod sheet;

use utoipa_axum::routes;

use crate::Routes;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(file::get_evidence))
        .routes(routes!(file::get_receipt))
        .routes(routes!(readers::export_acknowledgements))
        .routes(routes!(audit::get_audit))
        .routes(routes!(export::export_audit))
        .routes(routes!(erasure::erase_member))
        .routes(routes!(erasure::erase_signer))
}
