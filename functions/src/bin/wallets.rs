use rubrica_functions::{lambda, wallets};

fn main() -> std::process::ExitCode {
    lambda::serve_routes(wallets::routes())
}
