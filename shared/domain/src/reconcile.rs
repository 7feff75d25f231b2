//! Holds the stored records to the audit log. Pages and mails read the records, so a record that says something
//! else than the events is a failure even when the events are whole.

use std::collections::HashMap;

use rubrica_evidence::{
    SignerId,
    event::Event,
    fact::{Fact, personal},
    history::{History, Party, PartyState},
};

use crate::{AnchorStatus, Counts, Document, Signer, SignerState};

/// The first field of the document's record that differs from its events.
pub fn document_difference(document: &Document, history: &History, events: &[Event]) -> Option<&'static str> {
    let origin = &history.origin;
    let count = |is: fn(&PartyState) -> bool| history.parties.iter().filter(|party| is(&party.state)).count() as u32;
    let counts = Counts {
        total: count(|state| *state != PartyState::Removed),
        signed: count(|state| matches!(state, PartyState::Signed { .. })),
        declined: count(|state| matches!(state, PartyState::Declined { .. })),
        removed: count(|state| *state == PartyState::Removed),
    };
    let anchor_follows = match document.anchor.status {
        AnchorStatus::None => history.root.is_none(),
        AnchorStatus::Pending => history.root.is_some(),
        AnchorStatus::Included | AnchorStatus::Finalized => history.inclusion.is_some(),
    };
    let uninvited = history.is_round().then(|| history.parties.iter().filter(|party| party.uninvited).count() as u32);
    let confirmed = document.file.as_ref().is_none_or(|file| file.confirmed);
    first_false([
        ("id", document.id == history.document_id && document.created_at == history.created_at),
        ("company", (document.company_id, &document.company_name) == (origin.company_id, &origin.company_name)),
        ("title", Some(&document.title) == history.title.as_ref()),
        ("hash", document.document_hash == history.document_hash),
        ("file", document.file_facts() == history.file && (confirmed || counts.signed == 0)),
        ("file name", document.file.as_ref().map(|file| &file.name) == history.file_name.as_ref()),
        ("kind", document.kind == origin.kind && document.round.map(|round| round.uninvited) == uninvited),
        ("phases", document.two_phase == origin.two_phase),
        ("domain", document.domain == origin.domain),
        ("earlier version", document.supersedes == origin.supersedes),
        ("signer counts", document.counts == counts && document.list_open == history.list_open),
        ("cancellation", document.cancellation.is_some() == history.cancelled),
        ("evidence root", document.root == history.root),
        ("anchor", document.anchor.inclusion == history.inclusion && anchor_follows),
        ("personal values", only_erased_values_are_missing(events)),
    ])
}

/// The first field of a signer's record that differs from the events about `party`.
pub fn signer_difference(signer: &Signer, party: &Party, history: &History) -> Option<&'static str> {
    let same_state = match (&signer.state, &party.state) {
        (SignerState::Pending { .. }, PartyState::Pending) | (SignerState::Removed, PartyState::Removed) => true,
        (SignerState::Declined { at, .. }, PartyState::Declined { at: logged }) => at == logged,
        (SignerState::Signed { at, proof, wallet_binding }, logged) => {
            *logged == PartyState::Signed { at: *at, proof: proof.clone(), wallet_binding: *wallet_binding }
        }
        _ => false,
    };
    let invitee = &party.invitee;
    first_false([
        ("document", (signer.document_id, signer.company_id) == (history.document_id, history.origin.company_id)),
        ("user", signer.user_id == invitee.user_id),
        ("wallet", signer.wallet_address == invitee.wallet_address),
        ("method", signer.method == invitee.method),
        ("role", signer.role == invitee.role),
        ("order", (signer.order, signer.uninvited) == (invitee.order, party.uninvited)),
        ("final file", signer.final_hash == party.final_file.as_ref().map(|file| file.final_hash)),
        ("name", signer.name == party.name),
        ("mail address", signer.email == party.email),
        ("dates", (signer.created_at, signer.expires_at) == (party.requested_at, party.expires_at)),
        ("signature or status", same_state),
    ])
}

/// For each erased signer, the last event that erased them. Their values in earlier events are to be gone.
pub fn erasures(events: &[Event]) -> HashMap<SignerId, u64> {
    let erasure = |event: &Event| match event.fact() {
        Ok(Fact::Erased { signer_id }) => Some((signer_id, event.body.seq)),
        _ => None,
    };
    events.iter().filter(|event| event.body.kind == "DOCUMENT_SIGNER_ERASED").filter_map(erasure).collect()
}

/// Whether the value called `name` in event `seq` falls under one of `erasures`.
pub fn is_erased(erasures: &HashMap<SignerId, u64>, seq: u64, name: &str) -> bool {
    personal::owner(name).and_then(|(signer, _)| erasures.get(&signer)).is_some_and(|&erased_at| seq < erased_at)
}

/// Whether every committed value is there, but for those of signers who were erased since.
pub fn only_erased_values_are_missing(events: &[Event]) -> bool {
    let erasures = erasures(events);
    events.iter().all(|event| {
        let accounted_for =
            |name: &String| event.personal.contains_key(name) || is_erased(&erasures, event.body.seq, name);
        event.body.commitments.keys().all(accounted_for)
    })
}

fn first_false<const N: usize>(fields: [(&'static str, bool); N]) -> Option<&'static str> {
    fields.into_iter().find(|(_, same)| !same).map(|(name, _)| name)
}
