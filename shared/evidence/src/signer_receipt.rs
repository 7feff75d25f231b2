//! One signer's receipt: the few events that show their signature, for use without the whole evidence file.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, WalletAddress,
    canonical::Digest,
    event::Event,
    fact::{Fact, personal},
    history,
    inspect::{Inspection, finding},
    keys::ServiceKey,
    report::{Check, CheckName, Outcome},
    signature::{Proof, ProofKind},
};

pub const FORMAT: &str = "rubrica-signer-receipt/1";

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct SignerReceipt {
    pub format: String,
    /// The document's first event, the signer's request and latest resend, and the signature.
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

    pub fn check(&self) -> Checked {
        let mut inspection = Inspection::default();
        let receipts = inspection.check_receipts(&self.events, &self.keys);
        let (statement, signature) = match self.read() {
            _ if self.is_from_a_later_release() => {
                (None, CheckName::Signatures.found(Outcome::Unknown, finding(ProofKind::Unknown, Outcome::Unknown)))
            }
            Ok((statement, result)) => {
                let check = match result {
                    Outcome::Unknown => {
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
        const INCOMPLETE: &str = "lacks the events of a signature";
        let [first, requests @ .., last] = &self.events[..] else { return Err(INCOMPLETE) };
        let whole = |it: &Event| {
            Digest::of(&it.body) == it.hash
                && it.keeps_its_commitments()
                && it.body.document_id == first.body.document_id
        };
        if !self.events.iter().all(whole) || !self.events.is_sorted_by(|a, b| a.body.seq < b.body.seq) {
            return Err("was changed");
        }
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
        let value = |field| named.value(&personal::of(signer_id, field)).map(str::to_owned);
        let statement = Statement {
            document_id,
            document_hash,
            company_name: origin.company_name,
            self_service: origin.company_id == crate::CompanyId::SELF_SERVICE,
            chain_id: origin.domain.chain_id,
            signer_id,
            signer_name: value(personal::NAME),
            email: value(personal::EMAIL),
            role: party.role,
            wallet_address: party.wallet_address.known(),
            signed_at,
            proof: proof.kind(),
        };
        Ok((statement, proof.check(&origin.domain, party.wallet_address)))
    }
}
