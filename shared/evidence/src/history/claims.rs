//! Everything that a party is said to have signed.

use alloy_primitives::B256;

use super::{History, Party};
use crate::{
    WalletAddress, canonical,
    jwk::Base64,
    report::Outcome,
    signature::{BlockRef, SignatureBytes},
    two_phase::Phase,
};

/// That a wallet signed a digest.
#[derive(Debug, Clone, Copy)]
pub struct Claim<'a> {
    pub digest: B256,
    pub signature: &'a SignatureBytes,
    /// Where its code accepted the signature, if it was not its key that made it.
    pub block: Option<BlockRef>,
}

impl Claim<'_> {
    /// `UNKNOWN` when a node has to be asked.
    pub fn check(&self, wallet: WalletAddress) -> Outcome {
        match self.block {
            Some(_) => Outcome::Unknown,
            None => Outcome::of(self.signature.stored_signer(&self.digest) == Some(wallet)),
        }
    }
}

impl History {
    /// None for a party whose proof is not a wallet's.
    pub fn claims<'a>(&self, party: &'a Party) -> Vec<Claim<'a>> {
        let domain = &self.origin.domain;
        let Some(claim) = party.proof().and_then(|proof| proof.claim(domain)) else { return Vec::new() };
        let mut claims = vec![claim];
        claims.extend(party.intent.as_ref().map(|intent| Claim {
            digest: Phase::Intent.digest(&intent.signed_message, domain),
            signature: &intent.signature,
            block: intent.block,
        }));
        claims.extend(party.final_file.as_ref().map(|file| Claim {
            digest: file.digest(domain, self.document_id, self.document_hash),
            signature: &file.signature,
            block: file.block,
        }));
        claims
    }

    /// The worst result of all that the party signed, as far as it shows without a node.
    pub(crate) fn check(&self, party: &Party) -> Option<Outcome> {
        let (proof, wallet) = (party.proof()?, party.invitee.wallet_address);
        let by_wallet = self.claims(party).iter().map(|claim| claim.check(wallet)).max();
        let final_file = proof.signed_payload().zip(party.final_file.as_ref()).map(|(signed, file)| {
            let text = canonical::text(&file.payload(self.document_id, self.document_hash));
            Outcome::of(signed.public_key.signed(&text, &Base64(file.signature.0.clone())))
        });
        by_wallet.or_else(|| final_file.max(Some(proof.check(&self.origin.domain, wallet))))
    }
}
