//! A PDF with one or more of our seals.

use rubrica_chain::verify::Issuer;
use rubrica_evidence::{
    DocumentHash,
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
        given: Option<DocumentHash>,
    ) -> Findings {
        let (mut seal_check, last) = (coverage(seals, bytes.len()), &seals[seals.len() - 1]);
        let (mut checks, mut report) = match &last.signed.content {
            _ if !last.intact => (Vec::new(), json!({})),
            Content::Evidence(hash) => {
                match pdf::attached(&bytes[..last.end], *hash).and_then(|it| EvidenceFile::parse(&it).ok()) {
                    Some(evidence) => {
                        if evidence.seal_authority() != last.signed.authority {
                            seal_check =
                                CheckName::Seal.found(Outcome::Fail, "it is under another CA than the evidence names");
                        }
                        self.evidence_file(&evidence, issuer, given.or_else(|| original(bytes, &evidence))).await
                    }
                    None => (
                        vec![CheckName::Manifest.found(Outcome::Fail, "the evidence that was sealed is not attached")],
                        json!({}),
                    ),
                }
            }
            Content::Receipt(_) => self.signers_seals(seals, issuer).await,
        };
        checks.push(seal_check);
        report["seals"] = seals.iter().map(|seal| describe(seal, bytes.len())).collect();
        (checks, report)
    }

    /// The worst of each check over the signers' receipts.
    async fn signers_seals(&self, seals: &[Seal], issuer: &Issuer) -> Findings {
        let (mut checks, mut statements) = (Vec::new(), Vec::new());
        for seal in seals {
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
fn original(bytes: &[u8], evidence: &EvidenceFile) -> Option<DocumentHash> {
    let size = usize::try_from(evidence.file_size().filter(|_| !bytes.starts_with(Pdf::BLANK))?).ok()?;
    Some(DocumentHash::of(&bytes[..size.min(bytes.len())]))
}

fn coverage(seals: &[Seal], length: usize) -> Check {
    let added = seals.last().map_or(0, |last| length - last.end);
    if let Some(broken) = seals.iter().position(|seal| !seal.intact) {
        CheckName::Seal.found(
            Outcome::Fail,
            format!("the file was changed: seal {} of {} no longer holds", broken + 1, seals.len()),
        )
    } else if added > 0 {
        CheckName::Seal.found(Outcome::Fail, format!("{added} bytes were added after the last seal"))
    } else {
        CheckName::Seal.found(Outcome::Pass, "intact, and covers the whole file")
    }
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
