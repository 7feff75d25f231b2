use anyhow::Result;
use serde_json::json;

use super::{Exit, connection::Connection, status};

#[derive(Debug, clap::Args)]
pub(super) struct Cancel {
    /// The document's id
    document: String,
    /// Told to those who were asked
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    #[command(flatten)]
    connection: Connection,
}

impl Cancel {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, path) = self.connection.document(&self.document).await?;
        api.post(&format!("{path}/cancel"), &json!({ "reason": self.reason })).await?;
        status::print(&api.get(&format!("{path}/signers")).await?, self.connection.json);
        Ok(Exit::Done)
    }
}
