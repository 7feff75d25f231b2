use rubrica_functions::{lambda, mcp};

fn main() -> std::process::ExitCode {
    lambda::serve_routes(mcp::routes())
}
