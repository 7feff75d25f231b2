//! The `records` check: the document and signer items say what the events say.

use rubrica_domain::reconcile;
use rubrica_evidence::{
    inspect::{Inspection, unreadable},
    report::{CheckName, Outcome},
};

use crate::snapshot::Snapshot;

/// A signed record that differs from its events also fails as a signature.
pub(super) fn check(inspection: &mut Inspection, snapshot: &Snapshot) {
    let Some(history) = &inspection.history else { return inspection.add(unreadable(CheckName::Records)) };
    let mut problem = reconcile::document_difference(&snapshot.document, history, &snapshot.trail.events)
        .map(|field| format!("the document's record differs from its events: {field}"));
    if snapshot.damaged_signers > 0 || snapshot.signers.len() != history.parties.len() {
        problem.get_or_insert_with(|| "a signer's record is damaged, missing or extra".to_owned());
    }
    for signer in &snapshot.signers {
        let party = history.party(signer.id);
        if let Some(field) = party.map_or(Some("id"), |party| reconcile::signer_difference(signer, party, history)) {
            problem
                .get_or_insert_with(|| format!("the record of signer {} differs from its events: {field}", signer.id));
            if signer.signed_at().is_some() {
                inspection.signatures.insert(signer.id, Outcome::Fail);
            }
        }
    }
    inspection.add(match problem {
        Some(problem) => CheckName::Records.found(Outcome::Fail, problem),
        None => CheckName::Records.found(Outcome::Pass, "the records agree with the events"),
    });
}
