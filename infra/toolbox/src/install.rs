use std::{
    env::consts,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use crate::{LOOPBACK_ENVIRONMENT, cache};

pub const ANVIL_VERSION: &str = "1.7.1";

/// A PyPI package in a virtual environment of its own.
#[derive(Debug, Clone, Copy)]
pub struct PythonTool {
    pub name: &'static str,
    pub packages: &'static [&'static str],
}

impl PythonTool {
    /// The folder that has the tool's programs.
    pub fn install(self) -> Result<PathBuf> {
        let folder = install_once(self.name, &self.packages.join(" "), |folder| {
            ensure_python()?;
            run_quietly(Command::new("python3").args(["-m", "venv"]).arg(folder))
                .context("Python cannot make a virtual environment; on Debian or Ubuntu, install python3-venv")?;
            run_quietly(Command::new(folder.join("bin/pip")).arg("install").args(self.packages))
        })?;
        Ok(folder.join("bin"))
    }
}

/// The anvil binary. npm ships it, in a package for each platform.
pub fn anvil() -> Result<PathBuf> {
    let package = match (consts::OS, consts::ARCH) {
        ("linux", "x86_64") => "anvil-linux-amd64",
        ("linux", "aarch64") => "anvil-linux-arm64",
        ("macos", "x86_64") => "anvil-darwin-amd64",
        ("macos", "aarch64") => "anvil-darwin-arm64",
        (os, arch) => bail!("the local stack runs on Linux and macOS, not on {os} ({arch}); on Windows, use WSL"),
    };
    let (pinned, binary) =
        (format!("@foundry-rs/{package}@{ANVIL_VERSION}"), format!("node_modules/@foundry-rs/{package}/bin/anvil"));
    let folder = install_once("anvil", &pinned, |folder| {
        ensure_node()?;
        run_quietly(
            Command::new("npm").args(["install", "--ignore-scripts", "--no-save", &pinned, "--prefix"]).arg(folder),
        )?;
        run_quietly(Command::new("chmod").arg("+x").arg(folder.join(&binary)))
    })?;
    Ok(folder.join(binary))
}

pub(crate) fn folder_for(name: &str, pin: &str) -> PathBuf {
    // FNV-1a: two releases with different pins must not share a folder, and std's hasher may change between builds.
    let tag = pin.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    cache().join(format!("{name}-{tag:08x}"))
}

/// Runs `install` in an empty folder of the cache, unless that was done for this `pin`. Safe from several processes.
pub fn install_once(name: &str, pin: &str, install: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let folder = folder_for(name, pin);
    let ready = folder.join(".ready");
    fs::create_dir_all(cache()).with_context(|| format!("cannot create {}; set RUBRICA_CACHE", cache().display()))?;
    let lock = File::create(folder.with_extension("lock"))?;
    lock.lock()?;
    if !ready.exists() {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir(&folder)?;
        eprintln!("Installing {name} into {} (first use only)", folder.display());
        let (started, spinner) = (Instant::now(), ProgressBar::new_spinner());
        spinner.set_style(ProgressStyle::with_template("  {spinner} {elapsed}")?);
        spinner.enable_steady_tick(Duration::from_millis(120));
        let result = install(&folder);
        spinner.finish_and_clear();
        result.with_context(|| format!("could not install {name}"))?;
        fs::write(ready, pin)?;
        eprintln!("Installed {name} in {} s", started.elapsed().as_secs());
    }
    Ok(folder)
}

/// Runs a command, and shows the end of its output only if it fails.
pub fn run_quietly(command: &mut Command) -> Result<()> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.envs(LOOPBACK_ENVIRONMENT.iter().copied()).stdin(Stdio::null()).output();
    let output = output.with_context(|| format!("cannot run {program}"))?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let lines: Vec<_> = text.lines().collect();
    ensure!(output.status.success(), "{program} failed:\n{}", lines[lines.len().saturating_sub(25)..].join("\n"));
    Ok(())
}

fn version_of(program: &str) -> Option<Vec<u32>> {
    let text = String::from_utf8(Command::new(program).arg("--version").output().ok()?.stdout).ok()?;
    Some(text.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect())
}

fn ensure_python() -> Result<()> {
    let recent = version_of("python3").is_some_and(|version| version >= vec![3, 10]);
    ensure!(recent, "Python 3.10 or later is needed, as `python3` on PATH; install it and run this again");
    Ok(())
}

pub fn ensure_node() -> Result<()> {
    let recent = version_of("node").is_some_and(|version| version >= vec![20]) && version_of("npm").is_some();
    ensure!(recent, "Node.js 20 or later is needed, as `node` and `npm` on PATH; install it and run this again");
    Ok(())
}
