//! The `documents` function: documents, their files, and an admin's steps on a request.

pub(crate) mod drafting;
pub(crate) mod reading;
mod requests;

use utoipa_axum::routes;

use crate::Routes;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(drafting::create_document, reading::list_documents))
        .routes(routes!(reading::get_document, drafting::edit_document))
        .routes(routes!(drafting::cancel_document))
        .routes(routes!(reading::download_document))
        .routes(routes!(requests::resend_request))
        .routes(routes!(requests::remove_signer))
        .routes(routes!(requests::remind_signer))
        .routes(routes!(requests::remind_all))
}
