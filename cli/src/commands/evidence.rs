use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rubrica_evidence::{DocumentHash, file::EvidenceFile};
use rubrica_seal::ots::Proof;
use serde_json::json;

use super::{Exit, connection::Connection};
use crate::{
    client,
    output::{self, say},
};

#[derive(Debug, clap::Args)]
pub(super) struct Evidence {
    /// A document's id, or a link from a request or completion mail
    document: String,
    /// A file, or - for standard output [default: evidence-{id}.json]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The sealed PDF or, where there can be none, the certificate of completion
    #[arg(long)]
    sealed: bool,
    /// The OpenTimestamps proof of the evidence root
    #[arg(long, conflicts_with = "sealed")]
    ots: bool,
    /// With --ots, the proof of a signer's seal: its byteRangeDigest
    #[arg(long, value_name = "SHA256", requires = "ots")]
    digest: Option<DocumentHash>,
    #[command(flatten)]
    connection: Connection,
}

impl Evidence {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, path) = self.connection.document(&self.document).await?;
        let spinner = output::progress("Fetching", None);
        let (bytes, kind, extension) = if self.ots {
            let digest = self.digest.map(|digest| digest.to_string()).unwrap_or_default();
            (api.file(&format!("{path}/proof.ots?digest={digest}")).await?, "proof", "ots")
        } else if self.sealed {
            let answer = api.get(&format!("{path}/sealed")).await?;
            if answer["sealed"] == false {
                eprintln!(
                    "The document has no sealed copy ({}), so this is its certificate.",
                    output::why_unsealed(&answer["sealability"]).unwrap_or_default()
                );
            }
            (client::download(&answer).await?, if answer["sealed"] == true { "sealed" } else { "certificate" }, "pdf")
        } else {
            (client::download(&api.get(&format!("{path}/evidence")).await?).await?, "evidence", "json")
        };
        drop(spinner);
        // The name is ours and not the server's, which could point anywhere.
        let id = path.rsplit('/').next().unwrap_or_default();
        let file = self.output.unwrap_or_else(|| format!("{kind}-{id}.{extension}").into());
        if file.as_os_str() == "-" {
            drop(std::io::Write::write_all(&mut std::io::stdout(), &bytes));
            return Ok(Exit::Done);
        }
        let is_an_earlier_copy = |old: &[u8]| match kind {
            "evidence" => EvidenceFile::parse(old).is_ok(),
            "proof" => Proof::read(old).is_ok_and(|old| Proof::read(&bytes).is_ok_and(|new| new.digest == old.digest)),
            _ => *old == bytes,
        };
        let taken =
            file.is_file() && std::fs::read(&file).is_ok_and(|old| !old.is_empty() && !is_an_earlier_copy(&old));
        ensure!(!taken, "{} exists and is not {kind}, so it was left alone", file.display());
        std::fs::write(&file, &bytes).with_context(|| format!("cannot write {}", file.display()))?;
        if self.connection.json {
            output::json(&json!({ "file": file.to_string_lossy(), "size": bytes.len() }));
        } else {
            let advice = match kind {
                "proof" => "`ots info` reads it.",
                "sealed" => "`rubrica verify` checks it.",
                _ => "Keep it with the document; `rubrica verify` checks the two.",
            };
            say(format_args!("Saved {}. {advice}", file.display()));
        }
        Ok(Exit::Done)
    }
}
