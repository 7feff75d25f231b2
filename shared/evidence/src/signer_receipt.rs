//! One party's receipt: the few events that show their signature or acknowledgement, for use without the evidence file.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, WalletAddress,
    canonical::Digest,
    event::Event,
    fact::{DocumentKind, ExpectedReader, Fact, Origin, personal},
    history,
    inspect::{Inspection, finding},
    keys::ServiceKey,
    report::{Check, CheckName, Outcome},
    signature::{Proof, ProofKind},
};

pub const FORMAT: &str = "rubrica-signer-receipt/1";
/// A name of its own, so that a verifier that knows only signatures cannot read such a receipt, and does not call it false.
pub const READER_FORMAT: &str = "rubrica-reader-receipt/1";

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct SignerReceipt {
    pub format: String,
    /// The document's first event, the signer's request and latest resend, and the signature. A reader's has the first
    /// event and the acknowledgement.
    pub events: Vec<Event>,
    pub keys: Vec<ServiceKey>,
}

/// What a receipt says.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Statement {
    pub document_id: DocumentId,
    pub document_hash: DocumentHash,
    pub company_name: String,
    /// The signer gave their own name.
    pub self_service: bool,
    pub chain_id: u64,
    pub signer_id: SignerId,
    pub signer_name: Option<String>,
    pub email: Option<String>,
    pub role: SignerRole,
    pub wallet_address: Option<WalletAddress>,
    pub signed_at: Timestamp,
    pub proof: ProofKind,
}

impl Statement {
    /// Without a wallet. The party's name and address are those in the event `named`.
    fn new(
        origin: Origin,
        (document_id, document_hash): (DocumentId, DocumentHash),
        (signer_id, role, named): (SignerId, SignerRole, &Event),
        signed_at: Timestamp,
        proof: ProofKind,
    ) -> Self {
        let value = |field| named.value(&personal::of(signer_id, field)).map(str::to_owned);
        Self {
            document_id,
            document_hash,
            company_name: origin.company_name,
            self_service: origin.company_id == crate::CompanyId::SELF_SERVICE,
            chain_id: origin.domain.chain_id,
            signer_id,
            signer_name: value(personal::NAME),
            email: value(personal::EMAIL),
            role,
            wallet_address: None,
            signed_at,
            proof,
        }
    }
}

/// A receipt that was checked. The issuer is left to the caller, who has `keys_used` for that.
#[derive(Debug)]
pub struct Checked {
    pub statement: Option<Statement>,
    pub checks: Vec<Check>,
    pub keys_used: Vec<ServiceKey>,
}

impl SignerReceipt {
    /// Keeps, of the events' personal values, the title and those of `signer`.
    pub fn new(mut events: Vec<Event>, signer: SignerId, keys: Vec<ServiceKey>) -> Self {
        for event in &mut events {
            event.personal.retain(|name, _| match personal::owner(name) {
                Some((owner, field)) => owner == signer && [personal::NAME, personal::EMAIL].contains(&field),
                None => name == personal::TITLE,
            });
        }
        Self { format: FORMAT.into(), events, keys }
    }

    /// From a round's first event and the reader's acknowledgement.
    pub fn of_reader(events: [Event; 2], reader: SignerId, keys: Vec<ServiceKey>) -> Self {
        Self { format: READER_FORMAT.into(), ..Self::new(events.into(), reader, keys) }
    }

    pub fn check(&self) -> Checked {
        let mut inspection = Inspection::default();
        let receipts = inspection.check_receipts(&self.events, &self.keys);
        let (statement, signature) = match self.read() {
            _ if self.is_from_a_later_release() => {
                (None, CheckName::Signatures.found(Outcome::Unknown, finding(ProofKind::Unknown, Outcome::Unknown)))
            }
            Ok((statement, result)) => {
                let check = match result {
                    Outcome::Unknown if statement.proof != ProofKind::Acknowledgement => {
                        CheckName::Signatures.found(result, "a contract wallet is checked with the evidence file")
                    }
                    _ => CheckName::Signatures.found(result, finding(statement.proof, result)),
                };
                (Some(statement).filter(|_| receipts.result != Outcome::Fail), check)
            }
            Err(problem) => (None, CheckName::Signatures.found(Outcome::Fail, format!("the receipt {problem}"))),
        };
        Checked { statement, checks: vec![signature, receipts], keys_used: inspection.keys_used }
    }

    fn is_from_a_later_release(&self) -> bool {
        let unknown =
            |event| matches!(history::read(event), Err(_) | Ok((Fact::Signed { proof: Proof::Unknown, .. }, _)));
        self.events.iter().all(|event| Digest::of(&event.body) == event.hash) && self.events.iter().any(unknown)
    }

    fn read(&self) -> Result<(Statement, Outcome), &'static str> {
        let whole = |it: &Event| {
            Digest::of(&it.body) == it.hash
                && it.keeps_its_commitments()
                && it.body.document_id == self.events[0].body.document_id
        };
        if !self.events.iter().all(whole) || !self.events.is_sorted_by(|a, b| a.body.seq < b.body.seq) {
            return Err("was changed");
        }
        if self.format == READER_FORMAT { self.read_acknowledgement() } else { self.read_signature() }
    }

    fn read_acknowledgement(&self) -> Result<(Statement, Outcome), &'static str> {
        const INCOMPLETE: &str = "lacks the events of an acknowledgement";
        let [first, last] = &self.events[..] else { return Err(INCOMPLETE) };
        let (
            Ok((Fact::Created(origin @ Origin { kind: DocumentKind::Acknowledgement, .. }), _)),
            Ok((Fact::Acknowledged { signer_id, user_id, document_hash, .. }, signed_at)),
            Ok(document_id),
        ) = (history::read(first), history::read(last), first.body.document_id.parse())
        else {
            return Err(INCOMPLETE);
        };
        if ExpectedReader::of(document_id, user_id).id != signer_id {
            return Err("gives the reader another id");
        }
        let party = (signer_id, SignerRole::Signer, last);
        let statement =
            Statement::new(origin, (document_id, document_hash), party, signed_at, ProofKind::Acknowledgement);
        let result = last.receipt.as_ref().map(|_| Outcome::of(last.vouching_key(&self.keys).is_some()));
        Ok((statement, result.unwrap_or(Outcome::Unknown)))
    }

    fn read_signature(&self) -> Result<(Statement, Outcome), &'static str> {
        const INCOMPLETE: &str = "lacks the events of a signature";
        let [first, requests @ .., last] = &self.events[..] else { return Err(INCOMPLETE) };
        let (Ok((Fact::Created(origin), _)), Ok((Fact::Signed { signer_id, proof, .. }, signed_at))) =
            (history::read(first), history::read(last))
        else {
            return Err(INCOMPLETE);
        };
        let mut party = None;
        for event in requests {
            party = match (history::read(event).map(|(fact, _)| fact), party) {
                (Ok(Fact::Requested { signers, .. }), None) => signers.into_iter().find(|it| it.id == signer_id),
                (Ok(Fact::Resent { signer_id: id, wallet_address, .. }), Some(party)) if id == signer_id => {
                    Some(crate::fact::Invitee { wallet_address, ..party })
                }
                _ => return Err(INCOMPLETE),
            };
        }
        let (party, named) = party.zip(requests.last()).ok_or(INCOMPLETE)?;
        let signed_hash = proof.signed().map(|(_, message)| message.document_hash);
        let document_hash =
            signed_hash.or(proof.signed_payload().map(|it| it.payload.document_hash)).ok_or(INCOMPLETE)?;
        let document_id = first.body.document_id.parse().map_err(|_| INCOMPLETE)?;
        proof.fits(&party, (document_id, document_hash))?;
        let named = if party.wallet_address.known().is_some() { named } else { last };
        let result = proof.check(&origin.domain, party.wallet_address);
        let statement = Statement::new(
            origin,
            (document_id, document_hash),
            (signer_id, party.role, named),
            signed_at,
            proof.kind(),
        );
        Ok((Statement { wallet_address: party.wallet_address.known(), ..statement }, result))
    }
}
