//! A local stack with a folder of its own, from start to stop.

use std::{
    fs::{self, File},
    net::Ipv4Addr,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};
use tokio::{net::TcpListener, task::spawn_blocking};

use super::{Anvil, Deployment, Endpoints, Ministack, MovableClock, Stack};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Saved {
    deployment: Deployment,
    clock_seconds_ahead: u64,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Options<'a> {
    /// Zero picks a free one.
    pub port: u16,
    /// Settings to replace or add.
    pub overrides: &'a [(&'a str, &'a str)],
    /// Seconds from one block to the next. Without it, a transaction is mined at once.
    pub block_time: Option<f64>,
    /// How many sending keys a new stack gets, and one at least.
    pub lanes: usize,
}

/// The data folder.
#[derive(Debug, Clone)]
pub struct Home(PathBuf);

/// The emulators, and a stack over them that is not served yet. Dropping it stops them and saves their data.
pub struct Running {
    pub stack: Stack,
    home: Home,
    ministack: Ministack,
    anvil: Anvil,
    // Last, so that it is held until the emulators have saved.
    _lock: File,
}

impl Home {
    pub fn new(folder: &Path) -> Result<Self> {
        Ok(Self(std::path::absolute(folder)?))
    }

    /// The file with the running stack's settings, one `NAME=value` a line.
    pub fn environment_file(&self) -> PathBuf {
        self.0.join("env")
    }

    /// Where the stack in this folder was last served.
    pub fn last_url(&self) -> Option<String> {
        let environment = fs::read_to_string(self.environment_file()).ok()?;
        environment.lines().find_map(|line| line.strip_prefix("RUBRICA_URL=")).map(str::to_owned)
    }

    pub async fn start(
        self,
        Options { port, overrides, block_time, lanes }: Options<'_>,
    ) -> Result<(Running, TcpListener)> {
        let folder = self.0.clone();
        fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
        let lock =
            File::create(folder.join("lock")).with_context(|| format!("cannot write in {}", folder.display()))?;
        lock.try_lock().map_err(|_| {
            anyhow!("another stack is using {}; stop it, or choose a folder with --data", folder.display())
        })?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
        let listener = listener.with_context(|| format!("cannot listen on port {port}; choose another with --port"))?;
        let url = format!("http://{}", listener.local_addr()?);
        let mining = block_time.map(|seconds| seconds.to_string());
        let emulators = move || {
            anyhow::Ok((
                Ministack::start(&folder, true)?,
                Anvil::start(
                    &folder,
                    true,
                    &mining.as_deref().map_or(Anvil::USUAL_MINING.to_vec(), |seconds| vec!["--block-time", seconds]),
                )?,
            ))
        };
        let (ministack, anvil) = spawn_blocking(emulators).await??;
        let endpoints = Endpoints { aws: ministack.endpoint.clone(), rpc: anvil.url.clone() };
        let (saved, clock) = (self.restore(&endpoints, lanes).await?, MovableClock::default());
        clock.advance(saved.clock_seconds_ahead);
        let stack = Stack::new(saved.deployment, endpoints, url, overrides, clock, Arc::new(|_, _| {})).await?;
        let settings: String = stack.environment.iter().map(|(name, value)| format!("{name}={value}\n")).collect();
        fs::write(self.environment_file(), format!("{settings}RUBRICA_URL={}\n", stack.url))?;
        let running = Running { stack, home: self, ministack, anvil, _lock: lock };
        running.save()?;
        Ok((running, listener))
    }

    async fn restore(&self, endpoints: &Endpoints, lanes: usize) -> Result<Saved> {
        if let Ok(bytes) = fs::read(self.state_file()) {
            let mut saved: Saved = serde_json::from_slice(&bytes)
                .with_context(|| format!("{} is damaged", self.state_file().display()))?;
            if saved.deployment.exists(endpoints).await {
                saved.deployment.complete(endpoints).await?;
                saved.deployment.ensure_registry(endpoints).await?;
                return Ok(saved);
            }
            eprintln!("The AWS emulator was killed before it could save, so the stack starts empty.");
        }
        Ok(Saved { deployment: Deployment::create(endpoints, "rubrica", lanes.max(1)).await?, clock_seconds_ahead: 0 })
    }

    fn state_file(&self) -> PathBuf {
        self.0.join("stack.json")
    }
}

impl Running {
    /// Saves what the emulators do not.
    pub fn save(&self) -> Result<()> {
        let saved =
            Saved { deployment: self.stack.deployment.clone(), clock_seconds_ahead: self.stack.clock.seconds_ahead() };
        let draft = self.home.state_file().with_extension("new");
        fs::write(&draft, serde_json::to_vec_pretty(&saved)?)?;
        Ok(fs::rename(draft, self.home.state_file())?)
    }

    pub fn ensure_running(&mut self) -> Result<()> {
        self.ministack.process.ensure_running()?;
        self.anvil.process.ensure_running()
    }
}
