//! Replays a chain of events into who was asked and who signed, and refuses a story that cannot have happened.

mod claims;
mod round;
mod signing;

use std::collections::{BTreeMap, HashMap};

pub use self::claims::Claim;
use crate::{
    DocumentHash, DocumentId, SignerId, Timestamp,
    canonical::{self, Digest},
    event::{Event, Head, VERSION},
    fact::{DocumentKind, Fact, FileFacts, Inclusion, Invitee, Origin, WalletBinding, personal},
    sealing::FinalFile,
    signature::Proof,
    two_phase::Intent,
};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ReplayError {
    #[error("event {seq} {problem}")]
    Impossible { seq: u64, problem: &'static str },
    #[error("event {seq} has a version, type or form that this verifier does not know")]
    Unknown { seq: u64 },
}

/// What a document's events say, taken together.
#[derive(Debug, Clone)]
pub struct History {
    pub document_id: DocumentId,
    pub origin: Origin,
    pub created_at: Timestamp,
    pub document_hash: DocumentHash,
    pub file: Option<FileFacts>,
    pub title: Option<String>,
    pub file_name: Option<String>,
    /// Everyone who was ever asked, in that order.
    pub parties: Vec<Party>,
    pub list_open: bool,
    pub cancelled: bool,
    /// The `DOCUMENT_FULLY_SIGNED` or `ROUND_CLOSED` event.
    pub root: Option<Head>,
    pub inclusion: Option<Inclusion>,
    positions: HashMap<SignerId, usize>,
    signatures: u32,
    /// For each group of the signing order, how many have yet to sign.
    unsigned: BTreeMap<u32, u32>,
    /// The latest group that was opened or has signed.
    turn: u32,
}

#[derive(Debug, Clone)]
pub struct Party {
    pub invitee: Invitee,
    pub name: Option<String>,
    pub email: Option<String>,
    pub requested_at: Timestamp,
    pub expires_at: Timestamp,
    /// The company named another wallet after the first request.
    pub wallet_replaced: bool,
    /// The company named another mail address for a party who signs by mail.
    pub address_replaced: bool,
    /// In a round, someone who acknowledged without being expected to.
    pub uninvited: bool,
    pub state: PartyState,
    /// The first phase that stands, or that the signature completed.
    pub intent: Option<Intent>,
    pub final_file: Option<FinalFile>,
    /// The event that last named the party.
    named_in: u64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PartyState {
    Pending,
    Signed { at: Timestamp, proof: Proof, wallet_binding: WalletBinding },
    Declined { at: Timestamp },
    Removed,
}

type Step = Result<(), &'static str>;

fn require(holds: bool, problem: &'static str) -> Step {
    if holds { Ok(()) } else { Err(problem) }
}

pub(crate) fn read(event: &Event) -> Result<(Fact, Timestamp), ReplayError> {
    match (event.body.v, event.fact(), event.body.at.parse()) {
        (VERSION, Ok(fact), Ok(at)) if canonical::spelt_as(&event.body.data, &canonical::value(&fact)["data"]) => {
            Ok((fact, at))
        }
        _ => Err(ReplayError::Unknown { seq: event.body.seq }),
    }
}

impl History {
    /// Replays events that [`crate::audit::check`] has found whole. Signatures are not checked here.
    pub fn replay(events: &[Event]) -> Result<Self, ReplayError> {
        let not_a_start = ReplayError::Impossible { seq: 1, problem: "does not create a document" };
        let Some((first, rest)) = events.split_first() else { return Err(not_a_start) };
        let ((Fact::Created(origin), created_at), Ok(document_id)) = (read(first)?, first.body.document_id.parse())
        else {
            return Err(not_a_start);
        };
        let mut history = Self {
            document_id,
            created_at,
            document_hash: origin.document_hash,
            file: origin.file.clone(),
            origin,
            title: None,
            file_name: None,
            parties: Vec::new(),
            list_open: false,
            cancelled: false,
            root: None,
            inclusion: None,
            positions: HashMap::new(),
            signatures: 0,
            unsigned: BTreeMap::new(),
            turn: 0,
        };
        history.take_labels(first);
        for event in rest {
            let (fact, at) = read(event)?;
            history
                .apply(event, fact, at, events)
                .map_err(|problem| ReplayError::Impossible { seq: event.body.seq, problem })?;
        }
        Ok(history)
    }

    /// The parties that were not removed.
    pub fn active_parties(&self) -> impl Iterator<Item = &Party> {
        self.parties.iter().filter(|party| party.state != PartyState::Removed)
    }

    pub fn party(&self, id: SignerId) -> Option<&Party> {
        self.parties.get(*self.positions.get(&id)?)
    }

    pub fn evidence_root(&self) -> Option<Digest> {
        self.root.map(|root| root.hash)
    }

    pub fn is_round(&self) -> bool {
        self.origin.kind == DocumentKind::Acknowledgement
    }

    fn apply(&mut self, event: &Event, fact: Fact, at: Timestamp, all: &[Event]) -> Step {
        let may_follow_the_end = match fact {
            Fact::Erased { .. } | Fact::Anchored(_) | Fact::Reanchored(_) => true,
            Fact::DigestSealed { .. } | Fact::Finalized(_) | Fact::WalletReported { .. } => !self.cancelled,
            _ => false,
        };
        require(may_follow_the_end || (self.root.is_none() && !self.cancelled), "changes a document that had ended")?;
        match fact {
            Fact::Created(_) => return Err("creates the document again"),
            Fact::Updated { document_hash, file, .. } => {
                require(self.signatures == 0, "edits a document that had a signature")?;
                (self.document_hash, self.file) = (document_hash, file);
                self.take_labels(event);
            }
            Fact::Removed { signer_id } => {
                require(self.signatures == 0 || self.is_round(), "removes a party after a signature")?;
                self.settle(signer_id, PartyState::Removed)?;
            }
            Fact::Erased { signer_id } => {
                let party = self.party_mut(signer_id)?;
                (party.name, party.email) = (None, None);
            }
            Fact::Cancelled { .. } => self.cancelled = true,
            Fact::Anchored(inclusion) | Fact::Reanchored(inclusion) => {
                require(self.evidence_root() == Some(inclusion.evidence_root), "anchors another root")?;
                self.inclusion = Some(inclusion);
            }
            Fact::UploadConfirmed { .. }
            | Fact::Expired { .. }
            | Fact::Reminded { .. }
            | Fact::WalletReported { .. } => {}
            fact if self.is_round() => self.apply_to_round(event, fact, at)?,
            fact => self.apply_to_signing(event, fact, at, all)?,
        }
        Ok(())
    }

    fn add(&mut self, invitee: Invitee, event: &Event, at: Timestamp, expires_at: Timestamp) -> Step {
        require(self.positions.insert(invitee.id, self.parties.len()).is_none(), "repeats a signer")?;
        if let Some(order) = invitee.order {
            *self.unsigned.entry(order).or_default() += 1;
        }
        let mut party = Party {
            invitee,
            name: None,
            email: None,
            requested_at: at,
            expires_at,
            wallet_replaced: false,
            address_replaced: false,
            uninvited: false,
            state: PartyState::Pending,
            intent: None,
            final_file: None,
            named_in: 0,
        };
        party.take_contact(event);
        self.parties.push(party);
        Ok(())
    }

    /// Gives a party its last state.
    fn settle(&mut self, id: SignerId, state: PartyState) -> Step {
        self.signatures += u32::from(state != PartyState::Removed);
        let party = self.unsigned_party(id)?;
        party.state = state;
        if let Some(unsigned) = party.invitee.order.and_then(|order| self.unsigned.get_mut(&order)) {
            *unsigned -= 1;
        }
        Ok(())
    }

    fn take_labels(&mut self, event: &Event) {
        self.title = event.value(personal::TITLE).map(str::to_owned);
        self.file_name = event.value(personal::FILE_NAME).map(str::to_owned);
    }

    fn party_mut(&mut self, id: SignerId) -> Result<&mut Party, &'static str> {
        self.positions.get(&id).and_then(|&at| self.parties.get_mut(at)).ok_or("names a signer who was never asked")
    }

    fn unsigned_party(&mut self, id: SignerId) -> Result<&mut Party, &'static str> {
        let party = self.party_mut(id)?;
        let open = matches!(party.state, PartyState::Pending | PartyState::Declined { .. });
        require(open, "names a signer who had signed or was removed").map(|()| party)
    }
}

impl Party {
    fn take_contact(&mut self, event: &Event) {
        let value = |field| event.value(&personal::of(self.invitee.id, field)).map(str::to_owned);
        (self.name, self.email) = (value(personal::NAME), value(personal::EMAIL));
        self.named_in = event.body.seq;
    }

    pub fn proof(&self) -> Option<&Proof> {
        match &self.state {
            PartyState::Signed { proof, .. } => Some(proof),
            _ => None,
        }
    }
}
