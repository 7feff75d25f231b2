use rubrica_functions::{lambda, webhooks};

fn main() -> std::process::ExitCode {
    lambda::serve_events(webhooks::handle)
}
