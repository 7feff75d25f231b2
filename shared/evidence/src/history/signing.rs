//! The events of a document that collects signatures.

use super::{History, Party, PartyState, Step, require};
use crate::{
    DocumentHash, DocumentId, Timestamp, WalletAddress,
    event::{Event, Head},
    fact::{Fact, Invitee, SigningMethod, WalletBinding, personal},
    signature::Proof,
    two_phase::SHORTEST_WAIT,
};

impl History {
    pub(super) fn apply_to_signing(&mut self, event: &Event, fact: Fact, at: Timestamp, all: &[Event]) -> Step {
        match fact {
            Fact::Requested { signers, expires_at, more } => {
                self.list_open = more;
                for invitee in signers {
                    require(
                        invitee.order.is_none_or(|order| order >= self.turn),
                        "adds a group whose turn has passed",
                    )?;
                    self.add(invitee, event, at, expires_at)?;
                }
            }
            Fact::GroupOpened { order } => self.reach(order, "opens a group out of turn")?,
            Fact::Invited { signer_ids, expires_at } => {
                for id in signer_ids {
                    self.unsigned_party(id)?.expires_at = expires_at;
                }
            }
            Fact::Signed { signer_id, proof, wallet_binding, .. } => {
                let (document, two_phase) = ((self.document_id, self.document_hash), self.origin.two_phase);
                let party = self.unsigned_party(signer_id)?;
                require(party.state == PartyState::Pending, "is a signature on a declined request")?;
                proof.fits(&party.invitee, document)?;
                let phases_kept = match &proof {
                    Proof::TwoPhase { signed_message, challenge, .. } => party
                        .intent
                        .as_ref()
                        .is_some_and(|intent| intent.is_completed_by(signed_message, *challenge, at)),
                    Proof::Key { .. } | Proof::Contract { .. } => !two_phase,
                    _ => true,
                };
                require(phases_kept, "does not keep to the two phases")?;
                let by_wallet = party.invitee.method == SigningMethod::Wallet;
                require(by_wallet != (wallet_binding == WalletBinding::None), "signs by another method")?;
                if let Some(seen) = proof.signed_payload().map(|signed| signed.payload.audit_head) {
                    require(party.saw(seen, event, all), "signs another history")?;
                }
                if let Some(order) = party.invitee.order {
                    self.reach(order, "is a signature out of turn")?;
                }
                self.settle(signer_id, PartyState::Signed { at, proof, wallet_binding })?;
            }
            Fact::IntentSigned(intent) => {
                let (document, two_phase) = ((self.document_id, self.document_hash), self.origin.two_phase);
                let (party, message) = (self.unsigned_party(intent.signer_id)?, &intent.signed_message);
                require(two_phase && party.invitee.method == SigningMethod::Wallet, "signs by another method")?;
                require(party.state == PartyState::Pending, "is a signature on a declined request")?;
                require((message.document_id, message.document_hash) == document, "signs another document")?;
                require(message.signer_role == party.invitee.role, "signs in another role")?;
                require(intent.opens_at >= at + SHORTEST_WAIT, "does not keep to the two phases")?;
                party.intent = Some(intent);
            }
            Fact::IntentStopped { signer_id } => self.unsigned_party(signer_id)?.intent = None,
            Fact::Declined { signer_id } => self.unsigned_party(signer_id)?.state = PartyState::Declined { at },
            Fact::Resent { signer_id, wallet_address, expires_at, .. } => {
                let party = self.unsigned_party(signer_id)?;
                let by_mail = party.invitee.method == SigningMethod::Email;
                require(by_mail == (wallet_address == WalletAddress::NONE), "changes a party's method")?;
                party.wallet_replaced |= party.invitee.wallet_address != wallet_address;
                party.address_replaced |=
                    by_mail && event.body.commitments.contains_key(&personal::of(signer_id, personal::FORMER_EMAIL));
                (party.invitee.wallet_address, party.expires_at) = (wallet_address, expires_at);
                (party.state, party.intent) = (PartyState::Pending, None);
                party.take_contact(event);
            }
            Fact::DigestSealed { signer_id, .. } => {
                require(self.party_mut(signer_id)?.proof().is_some(), "seals for a party who had not signed")?;
            }
            Fact::Finalized(file) => {
                let party = self.party_mut(file.signer_id)?;
                require(
                    party.proof().is_some() && party.final_file.is_none(),
                    "finalizes twice, or without a signature",
                )?;
                require(party.saw(file.audit_head, event, all), "signs another history")?;
                party.final_file = Some(file);
            }
            Fact::FullySigned { document_hash, signatures } => {
                let everyone = self.signatures > 0 && self.active_parties().count() == self.signatures as usize;
                require(everyone && !self.list_open, "completes the document without every party")?;
                require((document_hash, signatures) == (self.document_hash, self.signatures), "misstates the result")?;
                self.root = Some(event.head());
            }
            _ => return Err("belongs to another kind of document"),
        }
        Ok(())
    }

    fn reach(&mut self, order: u32, problem: &'static str) -> Step {
        self.turn = self.turn.max(order);
        require(self.unsigned.range(..order).all(|(_, unsigned)| *unsigned == 0), problem)
    }
}

impl Party {
    /// Whether `head` is an event from the party's last request up to `event`.
    fn saw(&self, head: Head, event: &Event, all: &[Event]) -> bool {
        (self.named_in..event.body.seq).contains(&head.seq)
            && all.get(head.seq as usize - 1).is_some_and(|it| it.head() == head)
    }
}

impl Proof {
    /// Whether it is by the party's method, and speaks of this document, party and role.
    pub(crate) fn fits(&self, party: &Invitee, document: (DocumentId, DocumentHash)) -> Step {
        let (method, signed, role) = match (self.signed(), self.signed_payload().map(|signed| &signed.payload)) {
            (Some((_, it)), _) => (SigningMethod::Wallet, (it.document_id, it.document_hash), it.signer_role),
            (_, Some(it)) => {
                require(it.signer_id == party.id, "signs for another party")?;
                (SigningMethod::Email, (it.document_id, it.document_hash), it.role)
            }
            _ => return require(*self == Self::Unknown, "signs by another method"),
        };
        require(method == party.method, "signs by another method")?;
        require(signed == document, "signs another document")?;
        require(role == party.role, "signs in another role")
    }
}
