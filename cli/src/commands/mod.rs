//! The subcommands.

pub mod admin;
mod cancel;
mod close;
mod connection;
mod demo;
mod dev;
mod evidence;
mod import;
mod invitees;
mod list;
mod seal;
mod send;
mod sign;
mod sign_by_mail;
mod status;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::client::CallError;

/// How a command ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// A check failed, or the service said no.
    No = 1,
    WrongUse = 2,
    /// There is no answer yet.
    Unknown = 3,
}

/// Collects signatures on documents, anchors them on Base, and verifies the evidence.
#[derive(Debug, Parser)]
#[command(
    name = "rubrica",
    version,
    after_help = "Exit codes: 0 done; 1 refused, or a check failed; 2 wrong use or unreadable input; 3 no answer yet."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run the whole service on this machine
    Dev(dev::Dev),
    /// Take a file through three signers to the anchor, on a local stack
    Demo(demo::Demo),
    /// Send a file for signatures or acknowledgements
    Send(send::Send),
    /// Show who has signed a document
    Status(status::Status),
    /// List a company's documents
    List(list::List),
    /// Add members, signers or readers from a CSV file
    Import(import::Import),
    /// Close a round of acknowledgements, which is then anchored
    Close(close::Close),
    /// Cancel a document or a round that is not complete
    Cancel(cancel::Cancel),
    /// Sign with the link from a request mail
    Sign(sign::Sign),
    /// Download a document's evidence file, sealed copy or time stamp
    Evidence(evidence::Evidence),
    /// Check a sealed PDF, an evidence file or a receipt, without the service
    Verify(verify::Verify),
    /// Set up and look after a deployment
    Admin(admin::Admin),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

impl Cli {
    pub async fn run(self) -> ExitCode {
        let result = match self.command {
            Command::Dev(command) => command.run().await,
            Command::Demo(command) => command.run().await,
            Command::Send(command) => command.run().await,
            Command::Status(command) => command.run().await,
            Command::List(command) => command.run().await,
            Command::Import(command) => command.run().await,
            Command::Close(command) => command.run().await,
            Command::Cancel(command) => command.run().await,
            Command::Sign(command) => command.run().await,
            Command::Evidence(command) => command.run().await,
            Command::Verify(command) => command.run().await,
            Command::Admin(command) => command.run().await,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "rubrica", &mut script);
                crate::output::say(String::from_utf8_lossy(&script));
                Ok(Exit::Done)
            }
        };
        let exit = result.unwrap_or_else(|error| {
            eprintln!("error: {error:#}");
            match (error.downcast_ref::<CallError>(), error.is::<rubrica_chain::RpcError>()) {
                (Some(CallError::Refused(_)), _) => Exit::No,
                (Some(CallError::Unreachable(_)), _) | (_, true) => Exit::Unknown,
                _ => Exit::WrongUse,
            }
        });
        ExitCode::from(exit as u8)
    }
}
