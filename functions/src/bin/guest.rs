use rubrica_functions::{guest, lambda};

fn main() -> std::process::ExitCode {
    lambda::serve_routes(guest::routes())
}
