//! The table's copy of the stolen-wallet registry.

use rubrica_evidence::{Timestamp, WalletAddress};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StolenWallet {
    pub wallet: WalletAddress,
    pub reported_at: Timestamp,
    /// Its open requests have all been marked.
    pub told: bool,
    pub version: u64,
}

/// How many of a registry's reports are final, and in the table.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Followed {
    pub registry: WalletAddress,
    pub count: u64,
    pub version: u64,
}
