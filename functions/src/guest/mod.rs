//! The `guest` function: signing without a wallet, by mailed code or passkey, and self-service.

mod code;
mod envelopes;
mod passkeys;
mod payload;
pub(crate) mod session;
mod turnstile;
mod vouching;

use utoipa_axum::routes;

use crate::Routes;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(session::bind_session))
        .routes(routes!(code::send_code))
        .routes(routes!(code::verify_code))
        .routes(routes!(payload::get_payload))
        .routes(routes!(payload::sign_payload))
        .routes(routes!(passkeys::passkey_options))
        .routes(routes!(passkeys::enrol_passkey))
        .routes(routes!(envelopes::create_envelope))
        .routes(routes!(envelopes::get_envelope))
        .routes(routes!(envelopes::take_envelope))
}
