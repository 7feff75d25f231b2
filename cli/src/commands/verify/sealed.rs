//! A PDF with one or more of our seals.

use std::collections::HashSet;

use rubrica_chain::verify::Issuer;
use rubrica_evidence::{
    DocumentHash,
    canonical::Digest,
    file::EvidenceFile,
    report::{Check, CheckName, Outcome},
    signer_receipt::SignerReceipt,
};
use rubrica_seal::{
    pdf::{self, Pdf},
    pki::Content,
    seals::Seal,
};
use serde_json::{Value, json};

use super::{Findings, Verify};

impl Verify {
    pub(super) async fn sealed_pdf(
        &self,
        bytes: &[u8],
        seals: &[Seal],
        issuer: &Issuer,
        (given, ca): (Option<DocumentHash>, Option<Digest>),
    ) -> Findings {
        let (last, stacked) = (&seals[seals.len() - 1], seals.len() > 1);
        // A seal of completion covers the original, whose hash was signed, with any seals inside that.
        let vouched = last.intact && matches!(last.signed.content, Content::Evidence(_));
        let seals: Vec<_> = seals.iter().filter(|seal| seal.intact || !vouched).collect();
        let mut seal_check = coverage(&seals, bytes.len(), ca);
        let (mut checks, mut report) = match &last.signed.content {
            _ if !last.intact => (Vec::new(), json!({})),
            Content::Evidence(hash) => {
                match pdf::attached(&bytes[..last.end], *hash).and_then(|it| EvidenceFile::parse(&it).ok()) {
                    Some(evidence) => {
                        if evidence.seal_authority() != last.signed.authority {
                            seal_check =
                                CheckName::Seal.found(Outcome::Fail, "it is under another CA than the evidence names");
                        }
                        self.evidence_file(&evidence, issuer, given.or_else(|| original(bytes, stacked, &evidence)))
                            .await
                    }
                    None => (
                        vec![CheckName::Manifest.found(Outcome::Fail, "the evidence that was sealed is not attached")],
                        json!({}),
                    ),
                }
            }
            Content::Receipt(_) => self.signers_seals(&seals, issuer).await,
        };
        checks.push(seal_check);
        report["seals"] = seals.iter().map(|seal| describe(seal, bytes.len())).collect();
        (checks, report)
    }

    /// The worst of each check over the signers' receipts.
    async fn signers_seals(&self, seals: &[&Seal], issuer: &Issuer) -> Findings {
        let (mut checks, mut statements) = (Vec::new(), Vec::new());
        for seal in seals.iter().filter(|seal| seal.intact) {
            let Content::Receipt(json) = &seal.signed.content else { continue };
            match serde_json::from_slice::<SignerReceipt>(json) {
                Ok(receipt) => {
                    let (found, mut report) = self.receipt(&receipt, issuer, None).await;
                    checks.extend(found.into_iter().filter(|check| check.name != CheckName::File));
                    statements.push(report["receipt"].take());
                }
                Err(_) => checks.push(CheckName::Receipts.found(Outcome::Fail, "a seal's receipt cannot be read")),
            }
        }
        checks.push(CheckName::File.found(
            Outcome::Unknown,
            "the service never saw this file, so nothing shows that it is the document that was signed",
        ));
        checks.sort_by_key(|check| (check.name, std::cmp::Reverse(check.result)));
        checks.dedup_by_key(|check| check.name);
        (checks, json!({ "receipts": statements }))
    }
}

/// The hash of the bytes that the sealed copy starts with. A certificate that stands alone has none.
fn original(bytes: &[u8], stacked: bool, evidence: &EvidenceFile) -> Option<DocumentHash> {
    let size = usize::try_from(evidence.file_size()?).ok()?;
    let hash = DocumentHash::of(&bytes[..size.min(bytes.len())]);
    // A certificate can be sent for signing too, and then has the seal that it came with.
    (!bytes.starts_with(Pdf::BLANK) || stacked).then_some(hash)
}

fn coverage(seals: &[&Seal], length: usize, ca: Option<Digest>) -> Check {
    let (count, last) = (seals.len(), seals[seals.len() - 1]);
    let by_signer = matches!(last.signed.content, Content::Receipt(_));
    let documents: HashSet<_> = seals.iter().map(|seal| seal.document()).collect();
    let (result, detail) = match seals.iter().position(|seal| !seal.intact) {
        Some(broken) if !last.intact => {
            (Outcome::Fail, format!("the file was changed: seal {} of {count} no longer holds", broken + 1))
        }
        _ if length > last.end => {
            (Outcome::Fail, format!("{} bytes were added after the last seal", length - last.end))
        }
        _ if ca.is_some() && last.signed.authority != ca => (Outcome::Fail, "it is under another CA than --ca".into()),
        Some(broken) => (
            Outcome::Unknown,
            format!("seal {} of {count} was broken before the last, or is of an attached file", broken + 1),
        ),
        _ if by_signer && documents.len() > 1 => {
            (Outcome::Unknown, "the last seal is of another document than one before, and may have changed it".into())
        }
        // Anyone can make a CA, and put a genuine receipt into a seal under it.
        _ if by_signer && seals.iter().any(|seal| seal.signed.authority != ca) => {
            (Outcome::Unknown, "intact, but its CA is not confirmed; give the issuer's with --ca".into())
        }
        _ => (Outcome::Pass, "intact, and covers the whole file".into()),
    };
    CheckName::Seal.found(result, detail)
}

fn describe(Seal { signed, intact, end }: &Seal, length: usize) -> Value {
    json!({
        "name": signed.name,
        "email": signed.email,
        "sawTheFile": matches!(signed.content, Content::Evidence(_)),
        "intact": intact,
        "coversWholeFile": *intact && *end == length,
        "authority": signed.authority,
        "timeStamped": signed.time_stamped,
        "openTimestamps": signed.ots_proof.is_some(),
    })
}
