//! Whom a reminder is chosen from.

use std::{borrow::Cow, sync::OnceLock};

use rubrica_domain::{Document, Signer};
use rubrica_evidence::Timestamp;
use rubrica_store::{StoreError, Table};

/// A document's signers, over the tries of one commit.
#[derive(Default)]
pub(crate) struct Roll(OnceLock<Vec<Signer>>);

impl Roll {
    /// A round's list is read only once: in the time that takes, someone acknowledges, and every try would lose its race.
    /// The event may then name a reader who has just acknowledged, and `notify` passes them over.
    pub(crate) async fn of(
        &self,
        table: &Table,
        document: &Document,
        now: Timestamp,
    ) -> Result<Cow<'_, [Signer]>, StoreError> {
        if let Some(readers) = self.0.get() {
            return Ok(readers.into());
        }
        let signers = table.signers(document).await?;
        // A list on which nobody waits ends the reminders, so it is never used once readers may have been added.
        let keep = document.round.is_some() && signers.iter().any(|reader| reader.is_waiting(now));
        Ok(if keep { self.0.get_or_init(|| signers).into() } else { signers.into() })
    }
}
