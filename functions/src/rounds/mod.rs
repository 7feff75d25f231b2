//! The `rounds` function: acknowledgements, and the readers who are expected to give them.

mod acknowledging;
mod managing;

use utoipa_axum::routes;

use crate::Routes;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(acknowledging::acknowledge, managing::list_acknowledgements))
        .routes(routes!(acknowledging::own_acknowledgement))
        .routes(routes!(managing::expect_readers))
        .routes(routes!(managing::close_round))
}
