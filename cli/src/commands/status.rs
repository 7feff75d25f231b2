use std::time::{Duration, Instant};

use anyhow::Result;
use serde_json::Value;

use super::{Exit, connection::Connection};
use crate::output::{self, say, text};

#[derive(Debug, clap::Args)]
pub(super) struct Status {
    /// A document's id, or a signing link
    document: String,
    /// Wait until it is fully signed or closed (exit 0), or is cancelled, declined or expired (exit 1)
    #[arg(long)]
    wait: bool,
    /// Stop waiting after this long (exit 3)
    #[arg(long, value_name = "SECONDS", requires = "wait")]
    timeout: Option<u64>,
    #[command(flatten)]
    connection: Connection,
}

impl Status {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, path) = self.connection.document(&self.document).await?;
        let (started, spinner) = (Instant::now(), self.wait.then(|| output::progress("Waiting:", None)));
        let (status, exit) = loop {
            let status = api.get(&format!("{path}/signers")).await?;
            let Some(spinner) = &spinner else { break (status, Exit::Done) };
            if let Some(exit) = ending(&status) {
                break (status, exit);
            }
            if self.timeout.is_some_and(|seconds| started.elapsed().as_secs() >= seconds) {
                break (status, Exit::Unknown);
            }
            spinner.set_message(format!("{} of {} signed", status["signed"], status["totalSigners"]));
            tokio::time::sleep((started.elapsed() / 10).clamp(Duration::from_millis(250), Duration::from_secs(15)))
                .await;
        };
        drop(spinner);
        print(&status, self.connection.json);
        Ok(exit)
    }
}

fn signers(status: &Value) -> impl Iterator<Item = &Value> {
    status["signers"].as_array().into_iter().flatten()
}

/// `None` while waiting can still end in completion without an admin's step.
fn ending(status: &Value) -> Option<Exit> {
    let stalled = signers(status).any(|signer| {
        signer["status"] == "DECLINED"
            || signer["expired"] == true
            || (signer["walletStolen"] == true && signer["status"] != "SIGNED")
    });
    if status["status"] == "FULLY_SIGNED" || status["status"] == "CLOSED" {
        Some(Exit::Done)
    } else {
        (status["status"] == "CANCELLED" || stalled).then_some(Exit::No)
    }
}

pub(super) fn print(status: &Value, json: bool) {
    if json {
        return output::json(status);
    }
    let [id, state, signed, total] = ["documentId", "status", "signed", "totalSigners"].map(|key| text(&status[key]));
    if let round @ Value::Object(_) = &status["round"] {
        let state = if status["anchor"]["status"] == "NONE" && state != "CANCELLED" {
            "OPEN"
        } else if state == "CANCELLED" {
            "CANCELLED"
        } else {
            "CLOSED"
        };
        let [acknowledged, expected, others] = ["acknowledged", "expected", "others"].map(|key| text(&round[key]));
        say(format_args!(
            "Round {id} is {state}: {acknowledged} of {expected} acknowledged, and {others} who were not expected"
        ));
    } else {
        say(format_args!("Document {id} is {state}: {signed} of {total} signed\n"));
        output::table(["SIGNER", "ROLE", "STATUS", "SIGNED AT", "MAIL", "METHOD"], signers(status).map(row));
    }
    if status["anchor"]["status"] != "NONE" {
        say(format_args!(
            "\nAnchor {}, transaction {}",
            text(&status["anchor"]["status"]),
            text(&status["anchor"]["txHash"])
        ));
    }
}

fn row(signer: &Value) -> [String; 6] {
    let state = match signer {
        _ if signer["walletStolen"] == true => "WALLET STOLEN".into(),
        _ if signer["expired"] == true => "EXPIRED".into(),
        _ if signer["queued"] == true => format!("QUEUED, group {}", signer["order"]),
        _ => text(&signer["status"]),
    };
    let [name, role, at, method] = ["signerName", "role", "signedAt", "method"].map(|key| text(&signer[key]));
    [name, role, state, at, text(&signer["delivery"]["status"]), method]
}
