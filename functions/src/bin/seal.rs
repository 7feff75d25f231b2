use rubrica_functions::{lambda, seal};

fn main() -> std::process::ExitCode {
    lambda::serve_routes(seal::routes())
}
