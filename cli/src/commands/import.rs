use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use rubrica_domain::import::MAX_BYTES;
use rubrica_evidence::{CompanyId, DocumentId};
use serde_json::Value;

use super::{Exit, connection::Connection, invitees};
use crate::{
    client::{Api, CallError, document_path},
    output::{self, say, text},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum People {
    Members,
    Signers,
    Readers,
}

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Columns, in English or Portuguese: name, email, role, wallet, locale; for signers also method and order."
)]
pub(super) struct Import {
    people: People,
    /// A CSV file, as any spreadsheet saves it
    file: PathBuf,
    /// The document to add signers or readers to
    #[arg(long, value_name = "ID")]
    document: Option<DocumentId>,
    /// Show how the file is understood, and change nothing
    #[arg(long)]
    preview: bool,
    #[command(flatten)]
    connection: Connection,
}

impl Import {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, company) = self.connection.company()?;
        let members = self.people == People::Members;
        ensure!(!members || self.document.is_none(), "members belong to the company; leave --document out");
        ensure!(members || self.preview || self.document.is_some(), "give the document with --document");
        let mut sheet = Sheet::read(&api, company, self.people, &self.file).await?;
        let apply = !self.preview && sheet.errors().next().is_none();
        match self.document.map(|id| document_path(company, id)).filter(|_| apply) {
            Some(path) if self.people == People::Signers => {
                sheet.count_as_added(invitees::request_missing(&api, &path, sheet.added()).await? as u64)
            }
            Some(path) => {
                let expected = async || anyhow::Ok(api.get(&path).await?["round"]["expected"].as_u64().unwrap_or(0));
                let before = expected().await?;
                invitees::expect(&api, &path, &sheet.added()).await?;
                sheet.count_as_added(expected().await?.saturating_sub(before));
            }
            None if apply => {
                sheet.0 =
                    api.post_csv(&format!("/api/v1/companies/{company}/members/import"), bytes(&self.file)?).await?
            }
            None => {}
        }
        if self.connection.json {
            output::json(&sheet.0)
        } else {
            sheet.print(self.preview, apply)
        }
        Ok(if sheet.errors().next().is_none() { Exit::Done } else { Exit::No })
    }
}

fn bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(bytes.len() <= MAX_BYTES, "{} is larger than 2 MiB; split it", path.display());
    Ok(bytes)
}

/// A file as the service understands it.
pub(super) struct Sheet(Value);

impl Sheet {
    async fn read(api: &Api, company: CompanyId, people: People, file: &Path) -> Result<Self> {
        let route = match people {
            People::Members => "members/import?preview=true",
            People::Signers => "signatories/read?list=signers",
            People::Readers => "signatories/read?list=readers",
        };
        let report = api.post_csv(&format!("/api/v1/companies/{company}/{route}"), bytes(file)?).await;
        report.map(Self).with_context(|| file.display().to_string())
    }

    /// The people of a file that has no error.
    pub(super) async fn people(api: &Api, company: CompanyId, people: People, file: &Path) -> Result<Vec<Value>> {
        let sheet = Self::read(api, company, people, file).await?;
        let errors: Vec<_> = sheet.errors().collect();
        ensure!(
            errors.is_empty(),
            CallError::Refused(format!("nothing was sent; {} has errors:\n{}", file.display(), errors.join("\n")))
        );
        Ok(sheet.added())
    }

    fn rows(&self) -> impl Iterator<Item = &Value> {
        self.0["rows"].as_array().into_iter().flatten()
    }

    fn added(&self) -> Vec<Value> {
        self.rows().filter(|row| row["action"] == "ADD").cloned().collect()
    }

    /// The rest were on the document already.
    fn count_as_added(&mut self, added: u64) {
        let people: u64 = ["added", "skipped"].iter().filter_map(|key| self.0[key].as_u64()).sum();
        (self.0["added"], self.0["skipped"]) = (added.into(), people.saturating_sub(added).into());
    }

    fn errors(&self) -> impl Iterator<Item = String> {
        self.0["errors"].as_array().into_iter().flatten().map(|error| {
            let field = error["field"].as_str().map(|field| format!(", {field}")).unwrap_or_default();
            format!("row {}{}: {}", error["row"], output::plain(&field), text(&error["message"]))
        })
    }

    fn print(&self, preview: bool, applied: bool) {
        if preview {
            let cells =
                |row: &Value| ["row", "action", "name", "email", "role", "method", "order"].map(|key| text(&row[key]));
            output::table(["ROW", "ACTION", "NAME", "EMAIL", "ROLE", "METHOD", "ORDER"], self.rows().map(cells));
        }
        self.errors().for_each(say);
        let [added, updated, skipped] = ["added", "updated", "skipped"].map(|key| &self.0[key]);
        say(match applied {
            true => format!("{added} added, {updated} updated, {skipped} unchanged."),
            false => format!("Nothing was changed. {added} to add, {updated} to update, {skipped} unchanged."),
        });
    }
}
