//! `cargo xtask test`.

use std::{
    env, fs, thread,
    time::{Instant, SystemTime},
};

use anyhow::{Context, Result, anyhow};
use clap::ValueEnum;
use rubrica_toolbox::{CFN_LINT, MINISTACK, SAM, SCHEMATHESIS, VERIFIERS, anvil, fonts};

use crate::{
    package::{self, Architecture},
    shell::{cargo, command, node_packages, npm, run, target},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Part {
    /// rustfmt and clippy
    Lint,
    /// The Solidity contracts, and that the committed bytecode is theirs
    Contracts,
    /// Unit, property and end-to-end tests
    Rust,
    /// The pages: their own checks, Chromium, and the second verifier
    Web,
    /// The template, the CDK construct and the benchmark's code
    Infra,
    /// Deploy with the CDK into the emulator, and sign a document there
    Cdk,
    /// The same with SAM. Only when named: SAM is slow to install
    Sam,
}

pub(crate) fn run_all(chosen: &[Part]) -> Result<()> {
    if !chosen.is_empty() {
        return run_each(chosen);
    }
    // A first build leaves a core idle now and then, and installing mostly waits. What starts servers runs alone.
    thread::scope(|scope| {
        let beside = scope.spawn(|| run_each(&[Part::Contracts, Part::Infra]).and_then(|()| install_the_rest()));
        run_each(&[Part::Lint])?;
        run(&mut cargo(&["build", "--locked", "--all-targets"]))?;
        beside.join().map_err(|_| anyhow!("a check panicked"))?
    })?;
    run_each(&[Part::Rust, Part::Web, Part::Cdk])
}

fn run_each(parts: &[Part]) -> Result<()> {
    for &part in parts {
        let started = Instant::now();
        check(part).with_context(|| format!("{part:?} failed"))?;
        eprintln!("== {part:?} passed in {} s\n", started.elapsed().as_secs());
    }
    Ok(())
}

fn install_the_rest() -> Result<()> {
    for tool in [MINISTACK, VERIFIERS, SCHEMATHESIS] {
        tool.install()?;
    }
    anvil()?;
    fonts()?;
    ["tests/clients", "web", "web/privy"].into_iter().try_for_each(node_packages)
}

fn ensure_pdf_tools() -> Result<()> {
    ensure_installed(&["pdfsig"], "poppler-utils")?;
    ensure_installed(&["qpdf"], "qpdf")?;
    ensure_installed(&["openssl"], "openssl")
}

fn check(part: Part) -> Result<()> {
    match part {
        Part::Lint => {
            run(&mut cargo(&["fmt", "--all", "--check"]))?;
            run(&mut cargo(&["clippy", "--locked", "--all-targets", "--", "-D", "warnings"]))
        }
        Part::Contracts => npm_check("infra/contracts"),
        Part::Rust => {
            npm_check("tests/clients")?;
            for task in [&["format", "--check"][..], &["check"]] {
                run(command(VERIFIERS.install()?.join("ruff"), task).args(["--no-cache", "tests/clients"]))?;
            }
            ensure_pdf_tools()?;
            build()?;
            // The end-to-end tests mostly wait, so they gain from more threads than a small machine has cores.
            run(&mut cargo(&["test", "--locked", "--no-fail-fast", "--", "--test-threads", "4"]))
        }
        Part::Web => {
            ensure_pdf_tools()?;
            npm_check("web")?;
            npm_check("web/privy")?;
            node_packages("tests/clients")?;
            ensure_chromium()?;
            build()?;
            run(npm("web", &["run", "test:e2e"]).env("RUBRICA_BIN", target().join("debug/rubrica")))
        }
        Part::Infra => {
            run(&mut command(CFN_LINT.install()?.join("cfn-lint"), &["template.yaml"]))?;
            npm_check("infra/cdk")?;
            npm_check("infra/bench")
        }
        Part::Cdk | Part::Sam => deploy(part),
    }
}

fn build() -> Result<()> {
    MINISTACK.install()?;
    anvil()?;
    fonts()?;
    run(&mut cargo(&["build", "--locked"]))
}

fn npm_check(package: &str) -> Result<()> {
    node_packages(package)?;
    run(&mut npm(package, &["run", "check"]))
}

/// With the debug binaries: a release build would double the time of a whole run.
fn deploy(part: Part) -> Result<()> {
    build()?;
    node_packages("infra/cdk")?;
    let release = target().join("debug-release");
    package::make(
        Architecture::of_this_machine().unwrap_or(Architecture::X86_64),
        Some(&target().join("debug")),
        &release,
    )?;
    let mut test = npm("infra/cdk", &["run", "test:deploy", "--", if part == Part::Sam { "sam" } else { "cdk" }]);
    test.env("RUBRICA_RELEASE", release)
        .env("MINISTACK_BIN", MINISTACK.install()?.join("ministack"))
        .env("ANVIL_BIN", anvil()?);
    if part == Part::Sam {
        let sam = SAM.install()?.join("sam");
        // SAM asks PyPI for a newer version unless it thinks that it just did.
        let (home, now) = (target().join("sam-home"), SystemTime::UNIX_EPOCH.elapsed()?.as_secs());
        fs::create_dir_all(&home)?;
        fs::write(home.join("metadata.json"), format!(r#"{{"lastVersionCheck": {now}}}"#))?;
        run(command(&sam, &["validate", "--lint"]).env("__SAM_CLI_APP_DIR", home))?;
        test.env("SAM_BIN", sam);
    }
    run(&mut test)
}

fn ensure_chromium() -> Result<()> {
    if env::var_os("RUBRICA_CHROMIUM").is_some() {
        return Ok(());
    }
    ensure_installed(&["chromium", "chromium-browser", "google-chrome"], "chromium")
        .context("or name a browser in RUBRICA_CHROMIUM")
}

/// Installs Debian's `package` unless one of `programs` is on the PATH.
fn ensure_installed(programs: &[&str], package: &str) -> Result<()> {
    let path = env::var_os("PATH").unwrap_or_default();
    if programs.iter().any(|name| env::split_paths(&path).any(|folder| folder.join(name).is_file())) {
        return Ok(());
    }
    let script = r#"[ "$(id -u)" = 0 ] || as_root="sudo -n"; $as_root apt-get update -qq && $as_root apt-get install -y -qq "$0""#;
    run(command("sh", &["-c", script, package]).env("DEBIAN_FRONTEND", "noninteractive"))
        .with_context(|| format!("the tests need {}; install {package}", programs[0]))
}
