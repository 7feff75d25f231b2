use anyhow::Result;
use serde_json::json;

use super::{Exit, connection::Connection, status};

#[derive(Debug, clap::Args)]
pub(super) struct Close {
    /// The round's id
    document: String,
    #[command(flatten)]
    connection: Connection,
}

impl Close {
    pub(super) async fn run(self) -> Result<Exit> {
        let (api, path) = self.connection.document(&self.document).await?;
        api.post(&format!("{path}/close"), &json!({})).await?;
        status::print(&api.get(&format!("{path}/signers")).await?, self.connection.json);
        Ok(Exit::Done)
    }
}
