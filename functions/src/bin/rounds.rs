use rubrica_functions::{lambda, rounds};

fn main() -> std::process::ExitCode {
    lambda::serve_routes(rounds::routes())
}
