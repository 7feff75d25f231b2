//! The way from a wallet to the requests that wait for it.

use std::time::Duration;

use rubrica_domain::{Signer, SignerStatus};
use rubrica_evidence::{DocumentId, SignerId, WalletAddress};
use serde::{Deserialize, Serialize};

use crate::{StoreError, Table, Transaction, key::Key, table::values, transaction::Condition};

/// A request that has expired can be sent again, and so is still open.
const KEPT_AFTER_EXPIRY: Duration = Duration::from_secs(365 * 86_400);

/// It is left to expire, so that signing writes no more than before. The signer's own item says what holds.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Pointer {
    document_id: DocumentId,
    signer_id: SignerId,
    ttl: u64,
}

fn partition(wallet: WalletAddress) -> String {
    format!("WALLET#{wallet}")
}

impl Transaction {
    pub(crate) fn waiting_for_wallet(self, signer: &Signer) -> Self {
        let Some(wallet) = signer.wallet_address.known().filter(|_| signer.status() == SignerStatus::Pending) else {
            return self;
        };
        let pointer = Pointer {
            document_id: signer.document_id,
            signer_id: signer.id,
            ttl: (signer.expires_at + KEPT_AFTER_EXPIRY).seconds(),
        };
        self.put(Key::new(partition(wallet), format!("REQUEST#{}", signer.id)).item(&pointer), Condition::Always)
    }
}

impl Table {
    /// Requests that have waited for `wallet`, and may still.
    pub async fn requests_to_wallet(&self, wallet: WalletAddress) -> Result<Vec<(DocumentId, SignerId)>, StoreError> {
        let found: Vec<Pointer> = values(self.with_prefix(&partition(wallet), "REQUEST#")).await?;
        Ok(found.into_iter().map(|it| (it.document_id, it.signer_id)).collect())
    }
}
