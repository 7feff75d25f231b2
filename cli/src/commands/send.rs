use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rubrica_domain::{Locale, StoredFile, rules::MAX_ORDER};
use rubrica_evidence::{CompanyId, DocumentId};
use rubrica_store::Contents;
use serde_json::{Value, json};

use super::{
    Exit,
    connection::Connection,
    import::{People, Sheet},
    invitees, status,
};
use crate::{
    client::{self, Api, document_path},
    hashing, output,
};

#[derive(Debug, clap::Args)]
pub(super) struct Send {
    /// A PDF, PNG or JPEG of up to 50 MiB is uploaded; any other file is signed by its hash alone
    file: PathBuf,
    /// A member's mail address or id, their role, and a wallet unless the member has one: maria@example.com:director.
    /// 'Rui Lima <rui@example.com>:witness' signs with a mailed code, and need not be a member
    #[arg(long = "signer", value_name = "WHO:ROLE[:WALLET]", required_unless_present_any = ["signers_file", "acknowledge"])]
    signers: Vec<String>,
    /// Signers from a CSV file
    #[arg(long = "signers", value_name = "CSV")]
    signers_file: Option<PathBuf>,
    /// Invite each --signer only once the one before has signed
    #[arg(long, conflicts_with = "signers_file")]
    in_order: bool,
    /// Have wallets sign twice, minutes apart, against phishing
    #[arg(long, conflicts_with = "acknowledge")]
    two_phase: bool,
    /// Collect acknowledgements from members, not signatures
    #[arg(long, conflicts_with_all = ["signers", "signers_file", "in_order"])]
    acknowledge: bool,
    /// Expect the members in this CSV file to acknowledge
    #[arg(long, value_name = "CSV", requires = "acknowledge")]
    readers: Option<PathBuf>,
    /// Expect every member to acknowledge
    #[arg(long, requires = "acknowledge", conflicts_with = "readers")]
    everyone: bool,
    /// [default: the file's name]
    #[arg(long)]
    title: Option<String>,
    /// Send the hash, and keep the file to yourself
    #[arg(long)]
    hash_only: bool,
    /// The language of the mails: pt-BR or en
    #[arg(long, value_parser = |text: &str| text.parse::<Locale>().map_err(|_| "must be pt-BR or en"))]
    locale: Option<Locale>,
    /// Your own name for the document; a second one under that name is refused
    #[arg(long, value_name = "ID")]
    external_id: Option<String>,
    /// An earlier version, which this one cancels
    #[arg(long, value_name = "DOCUMENT")]
    supersedes: Option<DocumentId>,
    #[command(flatten)]
    connection: Connection,
}

impl Send {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, company) = self.connection.company()?;
        let draft = Draft::of(&self.file, self.title.clone(), self.hash_only)?;
        // Everyone is resolved before anything is created, so that a typo leaves nothing behind.
        let people = self.people(&api, company).await?;
        let kind = self.acknowledge.then_some("ACKNOWLEDGEMENT");
        let extra = json!({ "kind": kind, "twoPhase": self.two_phase, "locale": self.locale, "externalId": self.external_id, "supersedes": self.supersedes });
        let path = draft.create(&api, company, extra).await?;
        eprintln!("{}", draft.describe());
        let asked = match self.acknowledge {
            true => invitees::expect(&api, &path, &people).await,
            false => invitees::request_all(&api, &path, &people).await,
        };
        asked.with_context(|| format!("{path} was created, but not all were asked"))?;
        status::print(&api.get(&format!("{path}/signers")).await?, self.connection.json);
        Ok(Exit::Done)
    }

    async fn people(&self, api: &Api, company: CompanyId) -> Result<Vec<Value>> {
        if let Some(file) = &self.readers {
            return Sheet::people(api, company, People::Readers, file).await;
        }
        let members = api.list(&format!("/api/v1/companies/{company}/signatories?"), usize::MAX).await?;
        if self.acknowledge {
            return Ok(if self.everyone { members } else { Vec::new() });
        }
        ensure!(
            !self.in_order || self.signers.len() <= MAX_ORDER as usize,
            "--in-order takes up to {MAX_ORDER} signers"
        );
        let mut signers = Vec::new();
        for (argument, order) in self.signers.iter().zip(1..) {
            let mut signer = invitees::resolve(argument, &members).with_context(|| format!("--signer {argument}"))?;
            signer["order"] = json!(self.in_order.then_some(order));
            signers.push(signer);
        }
        if let Some(file) = &self.signers_file {
            signers.extend(Sheet::people(api, company, People::Signers, file).await?);
        }
        invitees::ensure_distinct(&signers).map(|()| signers)
    }
}

/// A file that is about to become a document.
pub(super) struct Draft {
    path: PathBuf,
    name: String,
    title: String,
    pub(super) contents: Contents,
    /// Why the file will not be uploaded.
    kept_back: Option<&'static str>,
}

impl Draft {
    pub(super) fn of(path: &Path, title: Option<String>, hash_only: bool) -> Result<Self> {
        let contents = hashing::read_through(path)?;
        ensure!(contents.size > 0, "{} is empty", path.display());
        let kept_back = match contents {
            _ if hash_only => Some("as asked"),
            Contents { content_type: None, .. } => Some("it is not a PDF, PNG or JPEG"),
            Contents { size, .. } if size > StoredFile::MAX_BYTES => Some("it is larger than 50 MiB"),
            _ => None,
        };
        let text = |part: Option<&std::ffi::OsStr>| {
            part.unwrap_or_default().to_string_lossy().chars().take(200).collect::<String>()
        };
        let title = title.unwrap_or_else(|| text(path.file_stem()));
        Ok(Self { path: path.to_owned(), name: text(path.file_name()), title, contents, kept_back })
    }

    pub(super) fn describe(&self) -> String {
        let (name, Contents { hash, size, .. }) = (output::plain(&self.name), &self.contents);
        match self.kept_back {
            None => format!("Uploaded {name} ({size} bytes), SHA-256 {hash}"),
            Some(reason) => format!("Sent only the hash of {name} ({reason}), SHA-256 {hash}"),
        }
    }

    /// Creates the document with `fields` added, uploads the file, and gives the document's path.
    pub(super) async fn create(&self, api: &Api, company: CompanyId, mut fields: Value) -> Result<String> {
        (fields["title"], fields["documentHash"]) = (json!(self.title), json!(self.contents.hash));
        if self.kept_back.is_none() {
            fields["file"] =
                json!({ "name": self.name, "size": self.contents.size, "contentType": self.contents.content_type });
        }
        let mut created = api.post(&format!("/api/v1/companies/{company}/documents"), &fields).await?;
        let path = document_path(company, serde_json::from_value(created["id"].take())?);
        if let Some(upload) = serde_json::from_value(created["upload"].take())? {
            let spinner = output::progress("Uploading", None);
            client::upload(&upload, std::fs::read(&self.path)?).await?;
            let confirmed = api.post(&format!("{path}/confirm-upload"), &json!({})).await?;
            drop(spinner);
            if let Some(reason) = output::why_unsealed(&confirmed["sealability"]) {
                eprintln!("warning: it can be signed, but will get a certificate and no sealed copy: {reason}");
            }
        }
        Ok(path)
    }
}
