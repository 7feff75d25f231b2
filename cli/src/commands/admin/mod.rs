//! `rubrica admin`: works on a deployment's AWS resources and registry, with the caller's own AWS credentials.

mod contracts;
mod doctor;
mod registry;
mod target;
mod work;

use std::path::PathBuf;

use anyhow::Result;
use rubrica_evidence::WalletAddress;

use self::target::Target;
use super::Exit;

#[derive(Debug, clap::Args)]
pub struct Admin {
    /// A file of NAME=value settings, such as the stack's AdminSettings output [default: the environment]
    #[arg(long, value_name = "FILE", global = true, env = "RUBRICA_ENV_FILE")]
    env: Option<PathBuf>,
    /// Print JSON, for scripts
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    task: Task,
}

#[derive(Debug, clap::Subcommand)]
enum Task {
    /// Show the addresses to fund, and their balances
    Addresses,
    /// Deploy a registry that allows the sending keys and records the receipt key
    DeployRegistry {
        /// Who may change its senders and keys [default: the KMS key RUBRICA_OWNER_KEY_ID]
        #[arg(long, value_name = "ADDRESS", value_parser = super::verify::address)]
        owner: Option<WalletAddress>,
    },
    /// Deploy the stolen-wallet registry, which has no owner
    DeployStolenWallets,
    /// Deploy the profile contract, which takes authorisations from RUBRICA_AUTHORISER_KEY_ID
    DeployProfiles {
        /// Who may change its authoriser [default: the KMS key RUBRICA_OWNER_KEY_ID]
        #[arg(long, value_name = "ADDRESS", value_parser = super::verify::address)]
        owner: Option<WalletAddress>,
    },
    /// Have the profile contract take authorisations from another key
    SetAuthoriser {
        /// A KMS key's id, or an address
        key: String,
    },
    /// Let a sending key anchor
    AllowKey {
        /// A KMS key's id, or an address
        key: String,
    },
    /// Stop a sending key from anchoring
    RetireKey {
        /// A KMS key's id, or an address
        key: String,
    },
    /// Record a receipt key in the registry and publish it; do so before the service uses it
    RecordKey {
        /// An Ed25519 KMS key's id [default: RUBRICA_RECEIPT_KEY_ID]
        key: Option<String>,
    },
    /// List the work that should have finished by now
    Stuck,
    /// Hand stuck work to the queues again
    Redrive,
    /// Check the chain, the registry, the keys, the table and SES
    Doctor,
}

impl Admin {
    pub(super) async fn run(self) -> Result<Exit> {
        let target = Target::open(self.env.as_deref(), self.json).await?;
        match self.task {
            Task::Addresses => registry::addresses(&target).await,
            Task::DeployRegistry { owner } => registry::deploy(&target, owner).await,
            Task::DeployStolenWallets => contracts::stolen_wallets(&target).await,
            Task::DeployProfiles { owner } => contracts::profiles(&target, owner).await,
            Task::SetAuthoriser { key } => contracts::set_authoriser(&target, &key).await,
            Task::AllowKey { key } => registry::set_sender(&target, &key, true).await,
            Task::RetireKey { key } => registry::set_sender(&target, &key, false).await,
            Task::RecordKey { key } => registry::record_key(&target, key).await,
            Task::Stuck => work::list(&target).await,
            Task::Redrive => work::redrive(&target).await,
            Task::Doctor => doctor::run(&target).await,
        }
    }
}
