//! The outcome of a verification.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Invalid, named_enum};

named_enum!(
    /// `UNKNOWN` could not be decided; `SKIPPED` had nothing to work on. Neither counts as passed.
    Outcome, Invalid::Kind, { Pass = "PASS", Skipped = "SKIPPED", Unknown = "UNKNOWN", Fail = "FAIL" }
);

named_enum!(Verdict, Invalid::Kind, { Valid = "VALID", Unknown = "UNKNOWN", Invalid = "INVALID" });

named_enum!(CheckName, Invalid::Kind, {
    AuditChain = "auditChain",
    History = "history",
    Records = "records",
    File = "file",
    Signatures = "signatures",
    Completion = "completion",
    Receipts = "receipts",
    Manifest = "manifest",
    Issuer = "issuer",
    Registry = "registry",
    Anchor = "anchor",
    Seal = "seal",
    Custody = "custody",
});

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Check {
    pub name: CheckName,
    pub result: Outcome,
    /// What was found, in English.
    pub detail: String,
}

impl Outcome {
    pub fn of(holds: bool) -> Self {
        if holds { Self::Pass } else { Self::Fail }
    }
}

impl CheckName {
    pub fn found(self, result: Outcome, detail: impl ToString) -> Check {
        Check { name: self, result, detail: detail.to_string() }
    }
}

impl Verdict {
    /// `VALID` only when there are checks and every one passed.
    pub fn of<'a>(checks: impl IntoIterator<Item = &'a Check>) -> Self {
        match checks.into_iter().map(|check| check.result).max() {
            Some(Outcome::Pass) => Self::Valid,
            Some(Outcome::Fail) => Self::Invalid,
            _ => Self::Unknown,
        }
    }
}
