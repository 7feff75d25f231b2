use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, Invalid, Timestamp, UserId,
    eip712::Domain,
    event::Head,
    fact::{DocumentKind, FileFacts, Inclusion},
    named_enum,
};
use serde::{Deserialize, Serialize};

use crate::{Locale, Refusal, Signer, SignerStatus, sealing::Sealability};

named_enum!(DocumentStatus, Invalid::Status, {
    Draft = "DRAFT",
    Generated = "GENERATED",
    PendingSignatures = "PENDING_SIGNATURES",
    PartiallySigned = "PARTIALLY_SIGNED",
    FullySigned = "FULLY_SIGNED",
    Cancelled = "CANCELLED",
    Closed = "CLOSED",
});

named_enum!(AnchorStatus, Invalid::Status, {
    None = "NONE", Pending = "PENDING", Included = "INCLUDED", Finalized = "FINALIZED"
});

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Document {
    pub id: DocumentId,
    pub company_id: CompanyId,
    pub company_name: String,
    pub kind: DocumentKind,
    pub title: String,
    pub document_hash: DocumentHash,
    pub file: Option<StoredFile>,
    pub external_id: Option<String>,
    pub locale: Locale,
    pub domain: Domain,
    pub supersedes: Option<DocumentId>,
    /// The member who last asked for signatures, who hears of progress along with the admins.
    pub sender: Option<UserId>,
    pub counts: Counts,
    /// More signers are to come, so the document cannot complete yet.
    pub list_open: bool,
    pub cancellation: Option<Cancellation>,
    /// The `DOCUMENT_FULLY_SIGNED` or `ROUND_CLOSED` event.
    pub root: Option<Head>,
    pub anchor: Anchor,
    pub head: Head,
    /// Under the MAC of every link to this document, so that one write ends a thousand links.
    pub link_salt: String,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
    #[serde(default, skip_serializing_if = "Turns::is_unused")]
    pub turns: Turns,
    /// Only for the kind `ACKNOWLEDGEMENT`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub round: Option<Round>,
    /// Wallets sign an intent first, and confirm it after a wait.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_phase: bool,
    /// Of the confirmed file, where the deployment seals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sealability: Option<Sealability>,
    pub version: u64,
}

/// The signing order, kept here so that a signature need not read the other signers.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Turns {
    /// The latest group that was opened, or zero.
    pub open: u32,
    /// How many have yet to sign, by their group's number.
    pub unsigned: Vec<u32>,
}

impl Turns {
    fn is_unused(&self) -> bool {
        self.unsigned.is_empty()
    }

    pub fn has_come(&self, order: Option<u32>) -> bool {
        order.is_none_or(|order| order <= self.open)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Round {
    /// How many acknowledged without being expected to.
    pub uninvited: u32,
    pub remind_at: Option<Timestamp>,
    /// Reminders stop by themselves then.
    pub remind_until: Option<Timestamp>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StoredFile {
    pub name: String,
    pub size: u64,
    pub content_type: String,
    /// The stored bytes were found to have the document's hash.
    pub confirmed: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    /// Signers on the document, the removed ones not counted.
    pub total: u32,
    pub signed: u32,
    pub declined: u32,
    pub removed: u32,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Cancellation {
    pub at: Timestamp,
    pub reason: Option<String>,
    pub superseded_by: Option<DocumentId>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Anchor {
    pub status: AnchorStatus,
    /// The latest inclusion. It stays while a reorg has put the status back to `PENDING`.
    pub inclusion: Option<Inclusion>,
}

impl Anchor {
    /// The inclusion that stands on the chain now.
    pub fn current(&self) -> Option<&Inclusion> {
        self.inclusion.as_ref().filter(|_| self.status != AnchorStatus::Pending)
    }
}

impl Counts {
    pub fn of(signers: &[Signer]) -> Self {
        let count = |status| signers.iter().filter(|signer| signer.status() == status).count() as u32;
        let [signed, declined, removed] =
            [SignerStatus::Signed, SignerStatus::Declined, SignerStatus::Removed].map(count);
        Self { total: signers.len() as u32 - removed, signed, declined, removed }
    }

    pub fn pending(self) -> u32 {
        self.total.saturating_sub(self.signed + self.declined)
    }

    /// How many signer items the document has.
    pub fn invited(self) -> u32 {
        self.total + self.removed
    }
}

impl Document {
    pub fn status(&self) -> DocumentStatus {
        if self.cancellation.is_some() {
            DocumentStatus::Cancelled
        } else if self.anchor.inclusion.is_some() {
            if self.round.is_some() { DocumentStatus::Closed } else { DocumentStatus::FullySigned }
        } else if self.file.as_ref().is_some_and(|file| !file.confirmed) {
            DocumentStatus::Draft
        } else if self.counts.signed > 0 {
            DocumentStatus::PartiallySigned
        } else if self.counts.total > 0 {
            DocumentStatus::PendingSignatures
        } else {
            DocumentStatus::Generated
        }
    }

    /// Refuses once everyone has signed or the document is cancelled.
    pub fn ensure_open(&self) -> Result<(), Refusal> {
        match (self.root, &self.cancellation) {
            (Some(_), _) if self.round.is_some() => Err(Refusal::RoundClosed),
            (Some(_), _) => Err(Refusal::AllSignaturesComplete),
            (_, Some(_)) => Err(Refusal::NotSignable(DocumentStatus::Cancelled)),
            _ => Ok(()),
        }
    }

    /// Also refuses while there is no file to read.
    pub fn ensure_signable(&self) -> Result<(), Refusal> {
        self.ensure_open()?;
        match self.status() {
            DocumentStatus::Draft => Err(Refusal::NotSignable(DocumentStatus::Draft)),
            _ => Ok(()),
        }
    }

    pub fn ensure_kind(&self, kind: DocumentKind) -> Result<(), Refusal> {
        if self.kind == kind { Ok(()) } else { Err(Refusal::WrongKind(self.kind)) }
    }

    pub fn is_self_service(&self) -> bool {
        self.company_id == CompanyId::SELF_SERVICE
    }

    pub(crate) fn file_facts(&self) -> Option<FileFacts> {
        self.file.as_ref().map(|file| FileFacts { size: file.size, content_type: file.content_type.clone() })
    }
}

impl StoredFile {
    pub const MAX_BYTES: u64 = 50 * 1024 * 1024;

    /// A file that is yet to be uploaded. Only what a signing page can show is stored; the rest is signed by hash.
    pub fn announced(name: String, size: u64, content_type: &str) -> Result<Self, Refusal> {
        let content_type = content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
        match size {
            0 => Err(Refusal::Field("file.size", Invalid::EmptyFile)),
            _ if size > Self::MAX_BYTES => Err(Refusal::FileTooLarge),
            _ if !["application/pdf", "image/png", "image/jpeg"].contains(&&*content_type) => Err(Refusal::FileType),
            _ => Ok(Self { name, size, content_type, confirmed: false }),
        }
    }

    /// The type of a file that can be stored, judged by its first kilobyte.
    pub fn sniff(start: &[u8]) -> Option<&'static str> {
        if start.starts_with(b"\x89PNG\r\n\x1a\n") {
            Some("image/png")
        } else if start.starts_with(b"\xff\xd8\xff") {
            Some("image/jpeg")
        } else {
            // Readers accept up to a kilobyte of anything before a PDF's header.
            start.windows(5).take(1024).any(|window| window == b"%PDF-").then_some("application/pdf")
        }
    }
}
