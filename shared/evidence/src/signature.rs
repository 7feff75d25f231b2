//! Wallet signatures, and the proofs of every method.

use std::{fmt, str::FromStr, sync::LazyLock};

use alloy_primitives::{Address, B256, Signature, hex};
use secp256k1::{
    Message, Secp256k1, VerifyOnly,
    ecdsa::{RecoverableSignature, RecoveryId},
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Invalid, WalletAddress,
    eip712::{Domain, SignedMessage},
    history::Claim,
    named_enum,
    payload::SignedPayload,
    report::Outcome,
    text_serde,
    two_phase::Phase,
    values::parse_hex,
};

const MAX_BYTES: usize = 16 * 1024;

/// A signature in hex, of at most 16 KiB. A contract wallet's may have any length, zero included.
#[derive(Debug, Clone, PartialEq, Eq, ToSchema)]
#[schema(value_type = String, pattern = "^(0[xX])?([0-9a-fA-F]{2})*$")]
pub struct SignatureBytes(pub Vec<u8>);

impl SignatureBytes {
    /// The key that signed `digest`, and the signature in its stored form: 65 bytes, low s, v of 27 or 28.
    ///
    /// Takes 65 bytes with v of 0, 1, 27 or 28 and any s, or the 64 bytes of ERC-2098.
    pub fn recover(&self, digest: &B256) -> Option<(WalletAddress, Self)> {
        let signature = match self.0.as_slice() {
            bytes if bytes.len() == 64 => Signature::from_erc2098(bytes),
            bytes @ [.., 0 | 1 | 27 | 28] => Signature::from_raw(bytes).ok()?,
            _ => return None,
        };
        // Checks the range of r and s, which lowering an out-of-range s would hide.
        signature.to_k256().ok()?;
        let signature = signature.normalized_s();
        let signer = signature.recover_address_from_prehash(digest).ok()?;
        Some((WalletAddress(signer), Self(signature.as_bytes().to_vec())))
    }

    /// The key that signed `digest`, if the signature is in its stored form.
    ///
    /// A verifier does this up to a thousand times, and libsecp256k1 takes a fraction of k256's time. A property test
    /// holds the two to each other.
    pub fn stored_signer(&self, digest: &B256) -> Option<WalletAddress> {
        static CONTEXT: LazyLock<Secp256k1<VerifyOnly>> = LazyLock::new(Secp256k1::verification_only);
        let (scalars, &[v @ (27 | 28)]) = self.0.split_first_chunk::<64>()? else { return None };
        if Signature::from_bytes_and_parity(scalars, false).normalize_s().is_some() {
            return None;
        }
        let signature = RecoverableSignature::from_compact(scalars, RecoveryId::from_u8_masked(v - 27)).ok()?;
        let key = CONTEXT.recover_ecdsa(Message::from_digest(digest.0), &signature).ok()?;
        Some(WalletAddress(Address::from_raw_public_key(&key.serialize_uncompressed()[1..])))
    }
}

impl fmt::Display for SignatureBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode_prefixed(&self.0))
    }
}

impl FromStr for SignatureBytes {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if text.trim().is_empty() {
            return Err(Invalid::Blank);
        }
        let bytes = parse_hex(text)?;
        if bytes.len() > MAX_BYTES { Err(Invalid::SignatureTooLong) } else { Ok(Self(bytes)) }
    }
}

text_serde!(SignatureBytes);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct BlockRef {
    pub number: u64,
    pub hash: B256,
}

/// What shows that a party signed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all_fields = "camelCase")]
pub enum Proof {
    /// The wallet's own key signed.
    #[serde(rename = "EIP712")]
    Key { signature: SignatureBytes, signed_message: SignedMessage },
    /// The wallet's code accepted these bytes at `block`, by ERC-1271 or ERC-6492.
    #[serde(rename = "ERC1271")]
    Contract { signature: SignatureBytes, signed_message: SignedMessage, block: BlockRef },
    /// The second phase, by the wallet's key or, at `block`, by its code. The first is an event of its own.
    #[serde(rename = "TWO_PHASE")]
    TwoPhase { signature: SignatureBytes, signed_message: SignedMessage, challenge: B256, block: Option<BlockRef> },
    /// A browser's key signed, after its holder typed the code that was mailed to the party.
    #[serde(rename = "EMAIL_CODE")]
    Code(Box<SignedPayload>),
    /// A browser's key signed, and so did a passkey that was enrolled for the party's address.
    #[serde(rename = "PASSKEY")]
    Passkey(Box<SignedPayload>),
    /// A member who was signed in acknowledged, in event `seq`.
    #[serde(rename = "ACKNOWLEDGEMENT")]
    Acknowledgement { seq: u64, nonce: String },
    /// A type from a later release.
    #[serde(other, rename = "UNKNOWN")]
    Unknown,
}

impl Proof {
    pub fn signed(&self) -> Option<(&SignatureBytes, &SignedMessage)> {
        match self {
            Self::Key { signature, signed_message }
            | Self::Contract { signature, signed_message, .. }
            | Self::TwoPhase { signature, signed_message, .. } => Some((signature, signed_message)),
            _ => None,
        }
    }

    pub fn signed_payload(&self) -> Option<&SignedPayload> {
        match self {
            Self::Code(signed) | Self::Passkey(signed) => Some(signed),
            _ => None,
        }
    }

    pub fn kind(&self) -> ProofKind {
        match self {
            Self::Key { .. } => ProofKind::Key,
            Self::Contract { .. } => ProofKind::Contract,
            Self::TwoPhase { .. } => ProofKind::TwoPhase,
            Self::Code(_) => ProofKind::Code,
            Self::Passkey(_) => ProofKind::Passkey,
            Self::Acknowledgement { .. } => ProofKind::Acknowledgement,
            Self::Unknown => ProofKind::Unknown,
        }
    }

    /// What the proof shows by itself. `UNKNOWN` for one that needs a node, or its event's receipt.
    pub fn check(&self, domain: &Domain, wallet: WalletAddress) -> Outcome {
        match self {
            Self::Code(signed) => Outcome::of(signed.passkey.is_none() && signed.holds()),
            Self::Passkey(signed) => Outcome::of(signed.passkey.is_some() && signed.holds()),
            _ => self.claim(domain).map_or(Outcome::Unknown, |claim| claim.check(wallet)),
        }
    }

    /// `None` for a proof that is not a wallet's.
    pub fn claim(&self, domain: &Domain) -> Option<Claim<'_>> {
        let (signature, message) = self.signed()?;
        let (digest, block) = match *self {
            Self::TwoPhase { challenge, block, .. } => {
                (Phase::Confirmation { challenge }.digest(message, domain), block)
            }
            Self::Contract { block, .. } => (message.digest(domain), Some(block)),
            _ => (message.digest(domain), None),
        };
        Some(Claim { digest, signature, block })
    }
}

named_enum!(ProofKind, Invalid::Kind, {
    Key = "EIP712",
    Contract = "ERC1271",
    TwoPhase = "TWO_PHASE",
    Code = "EMAIL_CODE",
    Passkey = "PASSKEY",
    Acknowledgement = "ACKNOWLEDGEMENT",
    Unknown = "UNKNOWN",
});

impl ProofKind {
    /// What a proof of this kind shows when it passes, and what rests on the issuer's word.
    pub fn proves(self) -> &'static str {
        match self {
            Self::Key | Self::Contract => "made by the party's wallet",
            Self::TwoPhase => "made by the party's wallet in two phases, which the issuer says were minutes apart",
            Self::Code => "made by a key whose holder, on the issuer's word, typed a code mailed to the party",
            Self::Passkey => "made with a passkey that, on the issuer's word, was enrolled for the party's address",
            Self::Acknowledgement => "acknowledged, on the issuer's word, by a member who was signed in",
            Self::Unknown => "of a type that this verifier does not know",
        }
    }
}
