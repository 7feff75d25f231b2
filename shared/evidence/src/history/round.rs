//! The events of a round of acknowledgements.

use super::{History, Party, PartyState, Step, require};
use crate::{
    SignerRole, Timestamp, WalletAddress,
    event::Event,
    fact::{ExpectedReader, Fact, Invitee, SigningMethod, WalletBinding},
    signature::Proof,
};

impl History {
    pub(super) fn apply_to_round(&mut self, event: &Event, fact: Fact, at: Timestamp) -> Step {
        match fact {
            Fact::ReadersExpected { readers } => {
                for reader in readers {
                    self.enter(reader, event, at)?.0.uninvited = false;
                }
            }
            Fact::Acknowledged { signer_id: id, user_id, document_hash, nonce } => {
                require(document_hash == self.document_hash, "acknowledges another document")?;
                let (party, was_there) = self.enter(ExpectedReader { id, user_id }, event, at)?;
                party.uninvited = !was_there;
                let proof = Proof::Acknowledgement { seq: event.body.seq, nonce };
                self.settle(id, PartyState::Signed { at, proof, wallet_binding: WalletBinding::None })?;
            }
            Fact::RoundClosed { document_hash, acknowledgements } => {
                let stated = (document_hash, acknowledgements) == (self.document_hash, self.signatures);
                require(stated && acknowledgements > 0, "misstates the result")?;
                self.root = Some(event.head());
            }
            _ => return Err("belongs to another kind of document"),
        }
        Ok(())
    }

    /// The reader's party, added or brought back if need be, and whether it was on the round before.
    fn enter(
        &mut self,
        reader: ExpectedReader,
        event: &Event,
        at: Timestamp,
    ) -> Result<(&mut Party, bool), &'static str> {
        require(reader == ExpectedReader::of(self.document_id, reader.user_id), "gives a reader another id")?;
        let was = self.party(reader.id).map(|party| party.state != PartyState::Removed);
        if was.is_none() {
            let invitee = Invitee {
                id: reader.id,
                method: SigningMethod::SignIn,
                user_id: reader.user_id,
                wallet_address: WalletAddress::NONE,
                role: SignerRole::Signer,
                order: None,
            };
            self.add(invitee, event, at, at)?;
        }
        let party = self.party_mut(reader.id)?;
        if party.state == PartyState::Removed {
            party.state = PartyState::Pending;
        }
        // An acknowledgement keeps the name under which it was given.
        if party.state == PartyState::Pending {
            party.take_contact(event);
        }
        Ok((party, was == Some(true)))
    }
}
