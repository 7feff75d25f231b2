mod sealed;
mod show;

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use rubrica_chain::{
    Rpc, standing,
    verify::{self, Issuer},
};
use rubrica_evidence::{
    DocumentHash, WalletAddress,
    canonical::Digest,
    file::{EvidenceFile, MAX_BYTES, Unreadable},
    inspect::{Inspection, file_check},
    json,
    keys::{KeySet, ServiceKey},
    report::{Check, CheckName, Outcome, Verdict},
    signer_receipt::{self, Checked, SignerReceipt},
};
use rubrica_functions::settings::web_address;
use rubrica_seal::{
    pki::Authority,
    seals::{self, Seal},
};
use serde_json::{Value, json};
use url::Url;

pub(super) use self::show::print_checks;
use super::Exit;
use crate::{hashing, output};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Exit codes: 0 every check passed; 1 one failed; 2 unreadable input; 3 none failed, but one could not be made."
)]
pub(super) struct Verify {
    /// A sealed PDF, an evidence file, or one signer's or reader's receipt
    evidence: PathBuf,
    /// The document, to compare with the hash that was signed
    #[arg(long, value_name = "DOCUMENT")]
    file: Option<PathBuf>,
    /// Any node of the chain, to read the anchor and ask contract wallets
    #[arg(long, value_name = "URL", value_parser = web_address)]
    rpc: Option<Url>,
    /// Pins the issuer: a file with its published keys
    #[arg(long, value_name = "JWKS")]
    keys: Option<PathBuf>,
    /// Pins the issuer: the address of its registry, which records its keys
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    registry: Option<WalletAddress>,
    /// Pins the CA of a PDF's seals: the issuer's rubrica-ca.pem
    #[arg(long, value_name = "PEM")]
    ca: Option<PathBuf>,
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
}

pub(super) fn address(text: &str) -> Result<WalletAddress, &'static str> {
    text.parse().map_err(|_| "must be an address of 40 hex digits, with a right checksum if in mixed case")
}

/// Reads no more than an evidence file may be, whatever the file claims of its size.
fn read_limited(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        ensure!(file.metadata()?.len() <= MAX_BYTES, Unreadable::TooLarge);
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn read_keys(path: &Path) -> Result<KeySet> {
    let bytes = read_limited(path)?;
    let parse = || {
        let value = json::parse(&bytes)?;
        ensure!(value.get("events").is_none(), "it is an evidence file, which cannot vouch for itself");
        let set: KeySet = serde_json::from_value(value)?;
        ensure!(!set.keys.is_empty(), "it has no key");
        ensure!(set.keys.iter().all(ServiceKey::is_usable), "one of its keys is of another kind, or damaged");
        Ok(set)
    };
    parse().with_context(|| format!("{} is not a JWKS of Ed25519 keys", path.display()))
}

fn read_ca(path: &Path) -> Result<Digest> {
    let authority = Authority::read(&read_limited(path)?);
    Ok(authority.with_context(|| format!("{} is not a CA's certificate", path.display()))?.fingerprint())
}

enum Subject {
    Evidence(Box<EvidenceFile>),
    Receipt(SignerReceipt),
    Pdf(Vec<Seal>),
}

impl Subject {
    fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        if bytes[..bytes.len().min(1029)].windows(5).any(|it| it == b"%PDF-")
            || bytes.trim_ascii_end().ends_with(b"%%EOF")
        {
            match seals::of(bytes) {
                seals if seals.is_empty() => {}
                seals => return Ok(Self::Pdf(seals)),
            }
        }
        match EvidenceFile::parse(bytes) {
            Err(Unreadable::Format) => {
                let value = json::parse(bytes)?;
                // Also as the API's answers hold it.
                let mut places = [&value, &value["receipt"], &value["data"], &value["data"]["receipt"]].into_iter();
                let formats = [signer_receipt::FORMAT, signer_receipt::READER_FORMAT];
                let receipt = places.find(|it| formats.iter().any(|format| it["format"] == *format));
                let receipt = receipt.ok_or(Unreadable::Format)?;
                Ok(Self::Receipt(serde_json::from_value(receipt.clone())?))
            }
            evidence => Ok(Self::Evidence(evidence?.into())),
        }
    }
}

fn no_document() -> Check {
    CheckName::File.found(Outcome::Skipped, "no document was given")
}

/// The checks that were made, and the members that the report has besides.
type Findings = (Vec<Check>, Value);

impl Verify {
    async fn evidence_file(&self, evidence: &EvidenceFile, issuer: &Issuer, hash: Option<DocumentHash>) -> Findings {
        let mut inspection = evidence.inspect();
        match hash {
            Some(hash) => inspection.check_file(hash),
            None => inspection.add(no_document()),
        }
        let rpc = self.node(inspection.history.as_ref().map(|history| history.origin.domain.chain_id));
        let anchored_at = verify::complete(&mut inspection, rpc.as_ref(), issuer).await;
        let standings = standing::complete(&mut inspection, rpc.as_ref(), evidence.contracts()).await;
        let document =
            inspection.vouched_history().map(|history| show::describe(history, &inspection, anchored_at, &standings));
        (inspection.checks(), json!({ "document": document }))
    }

    async fn receipt(&self, receipt: &SignerReceipt, issuer: &Issuer, hash: Option<DocumentHash>) -> Findings {
        let Checked { mut statement, mut checks, keys_used } = receipt.check();
        let mut inspection = Inspection::default();
        inspection.keys_used = keys_used;
        verify::complete(&mut inspection, self.node(statement.as_ref().map(|it| it.chain_id)).as_ref(), issuer).await;
        checks.extend(inspection.checks().into_iter().filter(|check| check.name == CheckName::Issuer));
        statement.take_if(|_| checks.last().is_some_and(|issuer| issuer.result == Outcome::Fail));
        checks.push(
            hash.map_or_else(no_document, |hash| file_check(statement.as_ref().map(|it| it.document_hash), hash)),
        );
        (checks, json!({ "receipt": statement }))
    }

    fn node(&self, chain_id: Option<u64>) -> Option<Rpc> {
        chain_id.zip(self.rpc.clone()).map(|(chain_id, url)| Rpc::new(chain_id, [url]))
    }

    pub(super) async fn run(self) -> Result<Exit> {
        let bytes = read_limited(&self.evidence)?;
        let subject = Subject::read(&bytes).map_err(|error| {
            anyhow::anyhow!(
                "{} is not an evidence file: {}",
                self.evidence.display(),
                output::plain(&error.to_string())
            )
        })?;
        let issuer = Issuer {
            keys: self.keys.as_deref().map(read_keys).transpose()?.map(|set| set.keys),
            registry: self.registry,
        };
        let hash = self.file.as_deref().map(hashing::read_through).transpose()?.map(|contents| contents.hash);
        let pinned = issuer.keys.is_some() || issuer.registry.is_some();
        let file_given = self.file.is_some()
            || (matches!(subject, Subject::Pdf(_)) && !bytes.starts_with(rubrica_seal::pdf::Pdf::BLANK));
        let given = [("--file", file_given), ("--rpc", self.rpc.is_some()), ("--registry or --keys", pinned)];
        let missing: Vec<_> = given.into_iter().filter(|(_, given)| !given).map(|(option, _)| option).collect();
        let (checks, mut report) = match &subject {
            Subject::Evidence(evidence) => self.evidence_file(evidence, &issuer, hash).await,
            Subject::Receipt(receipt) => self.receipt(receipt, &issuer, hash).await,
            Subject::Pdf(seals) => {
                self.sealed_pdf(&bytes, seals, &issuer, (hash, self.ca.as_deref().map(read_ca).transpose()?)).await
            }
        };
        let verdict = Verdict::of(&checks);
        (report["verdict"], report["checks"]) = (json!(verdict), json!(checks));
        if self.json {
            output::json(&report)
        } else {
            show::print(&report, verdict, &missing);
            let sealed = |file: &&PathBuf| read_limited(file).is_ok_and(|bytes| !seals::of(&bytes).is_empty());
            if let Some(file) = self.file.iter().filter(|_| verdict == Verdict::Invalid).find(sealed) {
                eprintln!("{} is a sealed copy, not the original. Give it alone, without --file.", file.display());
            }
        }
        Ok(match verdict {
            Verdict::Valid => Exit::Done,
            Verdict::Invalid => Exit::No,
            Verdict::Unknown => Exit::Unknown,
        })
    }
}
