use std::{path::PathBuf, time::Duration};

use anyhow::Result;
use tokio::signal::unix::{SignalKind, signal};
use tracing::Level;
use tracing_subscriber::{filter::Targets, prelude::*};

use super::Exit;
use crate::{
    local::{Home, Options, Pages, Running, Stack, Worker, Workers, aws_config, seed},
    output::say,
};

pub(super) const DEFAULT_PORT: u16 = 4700;
pub(super) const DEFAULT_DATA: &str = ".rubrica";

#[derive(Debug, clap::Args)]
pub(super) struct Dev {
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, default_value_t = DEFAULT_PORT)]
    port: u16,
    /// Where the stack keeps its data between runs
    #[arg(long, value_name = "DIR", default_value = DEFAULT_DATA)]
    data: PathBuf,
    /// Turn the rate limits off
    #[arg(long)]
    no_rate_limit: bool,
    /// A setting of docs/settings.md, such as RUBRICA_SELF_SERVICE=true
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
    /// Serve the pages from this build of web/, not from the sources in this program
    #[arg(long, value_name = "DIR")]
    web: Option<PathBuf>,
    /// Mine a block this often, as Base does every 0.2, and not for each transaction
    #[arg(long, value_name = "SECONDS")]
    block_time: Option<f64>,
    /// How many sending keys a new stack gets
    #[arg(long, default_value_t = 1)]
    lanes: u8,
    /// Add the company and documents that the payloads in events/ speak of
    #[arg(long)]
    seed: bool,
    /// Hand queue, stream and schedule events to the functions behind this Lambda API, not to those in this process
    #[arg(long, value_name = "URL")]
    lambda: Option<String>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|(name, _)| name.starts_with("RUBRICA_"));
    pair.map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or("must be like RUBRICA_SELF_SERVICE=true")
}

/// Serves a stack and feeds its workers, for as long as the result is kept.
pub(super) async fn serve(
    stack: &Stack,
    listener: tokio::net::TcpListener,
    pages: Option<Pages>,
    lambda: Option<&str>,
) -> Result<impl Sized + use<>> {
    let invoker = lambda.map_or_else(|| Worker::in_process(stack.service.clone()), Worker::behind);
    let aws = aws_config(&stack.endpoints.aws).await;
    let workers = Workers::start(&aws, &stack.service.settings, &invoker, &Worker::ALL).await?;
    Ok((workers, Stack::serve(listener, stack.router(stack.api(), pages))))
}

impl Dev {
    pub(super) async fn run(self) -> Result<Exit> {
        let filter = Targets::new().with_default(Level::ERROR).with_target("rubrica", Level::WARN);
        tracing_subscriber::registry()
            .with(tracing_subscriber::fmt::layer().with_writer(std::io::stderr))
            .with(filter)
            .init();
        let unlimited = [("RUBRICA_SIGN_RATE_LIMIT", "0"), ("RUBRICA_PUBLIC_RATE_LIMIT", "0")];
        let given = self.settings.iter().map(|(name, value)| (&**name, &**value));
        let overrides = &unlimited.into_iter().filter(|_| self.no_rate_limit).chain(given).collect::<Vec<_>>();
        let options = Options { port: self.port, overrides, block_time: self.block_time, lanes: self.lanes.into() };
        let home = Home::new(&self.data)?;
        let (mut running, listener) = home.start(options).await?;
        // Only a certificate with names in other scripts waits for them.
        std::thread::spawn(|| rubrica_toolbox::fonts().inspect_err(|error| eprintln!("{error:#}")));
        let pages = self.web.clone().map_or_else(Pages::built_in, Pages::in_folder);
        let serving = serve(&running.stack, listener, Some(pages), self.lambda.as_deref()).await?;
        if self.seed {
            seed::plant(&running.stack).await?;
        }
        let stopped = until_stopped(&mut running, |stack| self.greet(stack)).await;
        drop(serving);
        running.save()?;
        drop(running);
        say(format_args!("Stopped. The data is in {}.", self.data.display()));
        stopped.map(|()| Exit::Done)
    }

    fn greet(&self, stack: &Stack) {
        let (url, endpoints) = (&stack.url, &stack.endpoints);
        let program = if std::env::var_os("CARGO").is_some() { "cargo run --" } else { "rubrica" };
        let target = if self.data.as_os_str() == DEFAULT_DATA { String::new() } else { format!(" --url {url}") };
        say(format_args!(
            "Rubrica is running at {url}\n  \
               AWS emulator  {}\n  \
               Chain         {} (registry {})\n  \
               Settings      {}\n\n\
             Open that address to click through it, or try in another terminal:\n  \
               {program} demo{target} [FILE]\n  \
               curl {url}/dev/mail\n  \
               curl {url}/api/v1/openapi.json\n\n\
             Ctrl-C stops it and keeps the data.",
            endpoints.aws,
            endpoints.rpc,
            stack.deployment.registry,
            self.data.join("env").display(),
        ));
    }
}

/// Waits for a signal to stop, or for an emulator to die. `ready` is called once signals are being caught.
async fn until_stopped(running: &mut Running, ready: impl FnOnce(&Stack)) -> Result<()> {
    let [mut interrupt, mut terminate, mut hangup] =
        [signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?, signal(SignalKind::hangup())?];
    ready(&running.stack);
    let mut saved_clock = running.stack.clock.seconds_ahead();
    loop {
        tokio::select! {
            _ = interrupt.recv() => return Ok(()),
            _ = terminate.recv() => return Ok(()),
            _ = hangup.recv() => return Ok(()),
            () = tokio::time::sleep(Duration::from_secs(1)) => running.ensure_running()?,
        }
        if saved_clock != running.stack.clock.seconds_ahead() {
            saved_clock = running.stack.clock.seconds_ahead();
            running.save()?;
        }
    }
}
