//! Whom a reminder is chosen from.

use std::borrow::Cow;

use rubrica_domain::{Document, Signer};
use rubrica_store::{StoreError, Table};
use tokio::sync::OnceCell;

/// A document's signers, over the tries of one commit.
#[derive(Default)]
pub(crate) struct Roll(OnceCell<Vec<Signer>>);

impl Roll {
    /// A round's list is read only once: in the time that takes, someone acknowledges, and every try would lose its race.
    /// The event may then name a reader who has just acknowledged, and `notify` passes them over.
    pub(crate) async fn of(&self, table: &Table, document: &Document) -> Result<Cow<'_, [Signer]>, StoreError> {
        Ok(match document.round {
            Some(_) => self.0.get_or_try_init(|| table.signers(document)).await?.into(),
            None => table.signers(document).await?.into(),
        })
    }
}
