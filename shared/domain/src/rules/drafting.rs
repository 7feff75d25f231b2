//! Creating, editing and cancelling a document.

use rubrica_evidence::{
    DocumentHash, DocumentId, Invalid,
    canonical::Digest,
    eip712::Domain,
    event::Head,
    fact::{DocumentKind, Fact, Origin, personal},
};

use crate::{
    Anchor, AnchorStatus, Cancellation, Change, Context, Counts, Document, Locale, Refusal, Round, StoredFile, Turns,
    change::Personal, directory::Company, random_salt,
};

/// What is to be signed: a hash, and perhaps the file that has it.
#[derive(Debug, Clone)]
pub struct Content {
    pub document_hash: DocumentHash,
    pub file: Option<StoredFile>,
}

#[derive(Debug, Clone)]
pub struct NewDocument {
    pub id: DocumentId,
    pub title: String,
    pub content: Content,
    pub external_id: Option<String>,
    pub locale: Locale,
    pub supersedes: Option<DocumentId>,
}

#[derive(Debug, Clone, Default)]
pub struct Edit {
    pub title: Option<String>,
    pub locale: Option<Locale>,
    pub document_hash: Option<DocumentHash>,
    pub file: Option<StoredFile>,
}

/// How a document is answered. It is settled when the document is created.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Procedure {
    Signatures,
    TwoPhaseSignatures,
    Acknowledgements,
}

/// Creates a document that collects signatures.
pub fn create(company: &Company, domain: Domain, new: NewDocument, context: Context) -> Change {
    create_for(Procedure::Signatures, company, domain, new, context)
}

pub fn create_for(
    procedure: Procedure,
    company: &Company,
    domain: Domain,
    new: NewDocument,
    context: Context,
) -> Change {
    let round = (procedure == Procedure::Acknowledgements).then(Round::default);
    let document = Document {
        id: new.id,
        company_id: company.id,
        company_name: company.name.clone(),
        kind: if round.is_some() { DocumentKind::Acknowledgement } else { DocumentKind::Signature },
        title: new.title,
        document_hash: new.content.document_hash,
        file: new.content.file,
        external_id: new.external_id,
        locale: new.locale,
        domain,
        supersedes: new.supersedes,
        sender: None,
        counts: Counts::default(),
        list_open: false,
        cancellation: None,
        root: None,
        anchor: Anchor { status: AnchorStatus::None, inclusion: None },
        head: Head { seq: 0, hash: Digest([0; 32].into()) },
        link_salt: random_salt(),
        created_at: context.now,
        updated_at: context.now,
        turns: Turns::default(),
        round,
        two_phase: procedure == Procedure::TwoPhaseSignatures,
        sealability: None,
        version: 0,
    };
    let origin = Origin {
        company_id: company.id,
        company_name: company.name.clone(),
        kind: document.kind,
        document_hash: document.document_hash,
        file: document.file_facts(),
        domain: document.domain.clone(),
        supersedes: document.supersedes,
        two_phase: document.two_phase,
    };
    let mut change = Change::to(&document);
    change.record(context, &Fact::Created(origin), labels(&document));
    change
}

/// A new hash drops the old file, since that file no longer is the document.
pub fn edit(document: &Document, edit: Edit, context: Context) -> Result<Change, Refusal> {
    if document.counts.signed > 0 {
        return Err(Refusal::HasSignatures);
    }
    document.ensure_open()?;
    if edit.title.is_none() && edit.locale.is_none() && edit.document_hash.is_none() && edit.file.is_none() {
        return Err(Refusal::Field("body", Invalid::NothingToChange));
    }
    let mut change = Change::to(document);
    let next = &mut change.document;
    next.title = edit.title.unwrap_or_else(|| document.title.clone());
    next.locale = edit.locale.unwrap_or(document.locale);
    next.document_hash = edit.document_hash.unwrap_or(document.document_hash);
    let replaced = next.document_hash != document.document_hash;
    if replaced || edit.file.is_some() {
        let stored = document.file.as_ref().filter(|file| file.confirmed && !replaced);
        let is_stored =
            |file: &StoredFile| stored.is_some_and(|it| (it.size, &it.content_type) == (file.size, &file.content_type));
        next.file = edit.file.map(|file| StoredFile { confirmed: is_stored(&file), ..file });
    }
    next.sealability = next.sealability.filter(|_| next.file.as_ref().is_some_and(|file| file.confirmed));
    let fact = Fact::Updated { document_hash: next.document_hash, file: next.file_facts(), replaced };
    let labels = labels(next);
    change.record(context, &fact, labels);
    Ok(change)
}

/// Notes that the stored bytes are the document. `None` when there is nothing left to confirm.
pub fn confirm_upload(document: &Document, context: Context) -> Result<Option<Change>, Refusal> {
    let mut change = Change::to(document);
    let Some(file) = change.document.file.as_mut().filter(|file| !file.confirmed) else { return Ok(None) };
    document.ensure_open()?;
    file.confirmed = true;
    change.record(context, &Fact::UploadConfirmed { document_hash: document.document_hash }, Vec::new());
    Ok(Some(change))
}

/// Ends the document and every link to it.
pub fn cancel(
    document: &Document,
    reason: Option<String>,
    superseded_by: Option<DocumentId>,
    context: Context,
) -> Result<Change, Refusal> {
    document.ensure_open()?;
    let mut change = Change::to(document);
    change.document.cancellation = Some(Cancellation { at: context.now, reason: reason.clone(), superseded_by });
    change.document.link_salt = random_salt();
    change.record(context, &Fact::Cancelled { superseded_by }, vec![(personal::CANCEL_REASON.into(), reason)]);
    Ok(change)
}

// A title or a file's name often names a person.
fn labels(document: &Document) -> Personal {
    vec![
        (personal::TITLE.into(), Some(document.title.clone())),
        (personal::FILE_NAME.into(), document.file.as_ref().map(|file| file.name.clone())),
    ]
}
