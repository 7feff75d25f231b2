use rubrica_functions::{lambda, sealer};

fn main() -> std::process::ExitCode {
    lambda::serve_events(sealer::handle)
}
