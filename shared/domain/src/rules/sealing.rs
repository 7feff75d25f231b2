//! A signer's own seals, on a document that is a hash alone.

use rubrica_evidence::{
    DocumentHash, Timestamp,
    canonical::Digest,
    event::Head,
    fact::{DocumentKind, Fact},
    sealing::{FinalFile, SealKind},
};

use crate::{Actor, Change, Context, Document, DocumentStatus, Refusal, SignatureProblem, Signer};

pub fn ensure_can_seal(document: &Document, signer: &Signer) -> Result<(), Refusal> {
    document.ensure_kind(DocumentKind::Signature)?;
    match (&document.cancellation, &document.file, signer.proof(), &signer.name) {
        (Some(_), ..) => Err(Refusal::NotSignable(DocumentStatus::Cancelled)),
        (_, Some(_), ..) => Err(Refusal::HasFile),
        (.., None, _) => Err(Refusal::NotSigned),
        (.., None) => Err(Refusal::SignerNotPending),
        _ => Ok(()),
    }
}

pub fn digest_sealed(
    document: &Document,
    signer: &Signer,
    (seal, byte_range_digest, cms_hash): (SealKind, DocumentHash, Digest),
    now: Timestamp,
) -> Result<Change, Refusal> {
    ensure_can_seal(document, signer)?;
    let (mut change, fact) =
        (Change::to(document), Fact::DigestSealed { signer_id: signer.id, seal, byte_range_digest, cms_hash });
    change.record(Context { actor: Actor::Signer(signer.id), now }, &fact, Vec::new());
    Ok(change)
}

/// Records a final file whose signature the caller has checked. `seen` is the stored event at its `auditHead`.
pub fn finalize(
    document: &Document,
    signer: &Signer,
    file: FinalFile,
    seen: Option<Head>,
    now: Timestamp,
) -> Result<Change, Refusal> {
    ensure_can_seal(document, signer)?;
    if signer.final_hash.is_some() {
        return Err(Refusal::AlreadyFinalized);
    }
    if seen != Some(file.audit_head) || !(signer.request_seq..=document.head.seq).contains(&file.audit_head.seq) {
        return Err(Refusal::InvalidSignature(SignatureProblem::WrongAuditHead));
    }
    let mut change = Change::to(document);
    change.put(Signer { final_hash: Some(file.final_hash), ..signer.clone() });
    change.record(Context { actor: Actor::Signer(signer.id), now }, &Fact::Finalized(file), Vec::new());
    Ok(change)
}
