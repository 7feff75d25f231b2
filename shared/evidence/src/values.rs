//! Ids, hashes and addresses. Each is read as people write it and has one form on the way out.

use std::{fmt, str::FromStr};

use alloy_primitives::{Address, B256, hex};
use serde::{Deserialize, Deserializer, Serialize, de};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;
use uuid::Uuid;

/// Why a value was refused. It displays as its name, which is how it crosses serde; the API words it per language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{self:?}")]
pub enum Invalid {
    Required,
    UnknownField,
    NotText,
    NotObject,
    NotList,
    NotBoolean,
    NotInteger,
    NotJson,
    Uuid,
    Hash,
    Hex,
    Address,
    AddressChecksum,
    Time,
    TimeInPast,
    SignerRole,
    MemberRole,
    Status,
    Kind,
    Locale,
    Email,
    EmailNotAscii,
    Blank,
    ControlCharacter,
    Over200Characters,
    Over300Characters,
    Over500Characters,
    SignatureTooLong,
    NoSigners,
    Over25Signers,
    Over1000Signers,
    EmptyFile,
    NothingToChange,
    PageLimit,
    Cursor,
    IdempotencyKey,
    ExportFormat,
    Method,
    NotForThisMethod,
    Order,
    OrderPassed,
    Base64,
    PublicKey,
    PrivateKey,
    SixDigits,
    ConsentNotAccepted,
    Identity,
    Credential,
    ReaderCount,
    ReaderStatus,
    Over20000Readers,
    ListKind,
    NotCsv,
    NoHeader,
    NoRows,
    Over10000Rows,
    UnclosedQuote,
    ExtraCells,
    RepeatedColumn,
    RepeatedRow,
    NotMember,
    SeveralMembers,
    WalletTaken,
    SubjectTaken,
    AdminCount,
    NotForRounds,
    Service,
    Positive,
    JsonText,
    NoSubject,
    Over2000Characters,
    EventType,
    WebhookUrl,
    TargetNotAllowed,
    NoEvents,
}

/// Implements serde for a type through its `FromStr` and `Display`.
#[macro_export]
macro_rules! text_serde {
    ($name:ty) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// Declares an enum whose names are read in either case and written as given.
#[macro_export]
macro_rules! named_enum {
    ($(#[$doc:meta])* $name:ident, $invalid:expr, { $($variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, utoipa::ToSchema)]
        pub enum $name {
            $(#[schema(rename = $text)] $variant),+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text),+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Invalid;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|it| it.as_str().eq_ignore_ascii_case(text.trim())).ok_or($invalid)
            }
        }

        $crate::text_serde!($name);
    };
}

macro_rules! ids {
    ($($name:ident),+) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, ToSchema)]
        pub struct $name(pub Uuid);

        impl $name {
            pub fn random() -> Self {
                Self(Uuid::new_v4())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl FromStr for $name {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                text.trim().parse().map(Self).map_err(|_| Invalid::Uuid)
            }
        }

        text_serde!($name);
    )+};
}

ids!(CompanyId, DocumentId, SignerId, UserId, KeyId, EnvelopeId, WebhookId, DeliveryId);

named_enum!(
    /// The capacity in which a person signs. It is part of the signed message.
    SignerRole, Invalid::SignerRole,
    { Shareholder = "SHAREHOLDER", Director = "DIRECTOR", Employee = "EMPLOYEE", Witness = "WITNESS", Signer = "SIGNER" }
);

/// The SHA-256 of a document's bytes. Read with or without `0x`, in either case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ToSchema)]
#[schema(value_type = String, pattern = "^(0[xX])?[0-9a-fA-F]{64}$")]
pub struct DocumentHash(pub B256);

impl DocumentHash {
    pub fn of(bytes: &[u8]) -> Self {
        Sha256::new_with_prefix(bytes).into()
    }
}

impl From<Sha256> for DocumentHash {
    fn from(hasher: Sha256) -> Self {
        Self(B256::new(hasher.finalize().into()))
    }
}

impl fmt::Display for DocumentHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode_prefixed(self.0))
    }
}

impl FromStr for DocumentHash {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        B256::try_from(parse_hex(text).map_err(|_| Invalid::Hash)?.as_slice()).map(Self).map_err(|_| Invalid::Hash)
    }
}

text_serde!(DocumentHash);

/// An Ethereum address, written in EIP-55. Mixed case with a wrong checksum is refused as a typo.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, ToSchema)]
#[schema(value_type = String, pattern = "^(0[xX])?[0-9a-fA-F]{40}$")]
pub struct WalletAddress(pub Address);

impl WalletAddress {
    /// Stands where a party has no wallet. No text is read as it, and it is written as `null`.
    pub const NONE: Self = Self(Address::ZERO);

    pub fn known(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// For `#[serde(with)]` on an address that may be [`WalletAddress::NONE`].
pub mod nullable_wallet {
    use super::*;

    pub fn serialize<S: serde::Serializer>(wallet: &WalletAddress, serializer: S) -> Result<S::Ok, S::Error> {
        wallet.known().serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<WalletAddress, D::Error> {
        Ok(Option::deserialize(deserializer)?.unwrap_or(WalletAddress::NONE))
    }
}

impl fmt::Display for WalletAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.to_checksum_buffer(None).as_str())
    }
}

impl FromStr for WalletAddress {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let bytes = parse_hex(text).map_err(|_| Invalid::Address)?;
        let address = Address::try_from(bytes.as_slice()).ok().filter(|it| !it.is_zero()).ok_or(Invalid::Address)?;
        let digits = hex_digits(text);
        let mixed = digits.bytes().any(|b| b.is_ascii_lowercase()) && digits.bytes().any(|b| b.is_ascii_uppercase());
        if mixed && !address.to_checksum_buffer(None).as_str().ends_with(digits) {
            return Err(Invalid::AddressChecksum);
        }
        Ok(Self(address))
    }
}

text_serde!(WalletAddress);

fn hex_digits(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")).unwrap_or(text)
}

/// Reads hex with or without `0x`, in either case.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, Invalid> {
    let digits = hex_digits(text);
    // The decoder would strip a second prefix.
    if !digits.bytes().all(|b| b.is_ascii_hexdigit()) {
        return Err(Invalid::Hex);
    }
    hex::decode(digits).map_err(|_| Invalid::Hex)
}

/// Reads a whole number as wallets and forms send it: a JSON number, decimal text or `0x` hex.
pub fn lenient_integer<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    use serde_json::Value;
    let whole = |float: f64| (float.fract() == 0.0 && (0.0..9e15).contains(&float)).then_some(float as u64);
    match Value::deserialize(deserializer)? {
        Value::Number(number) => number.as_u64().or_else(|| number.as_f64().and_then(whole)),
        Value::String(text) if hex_digits(&text) != text.trim() => u64::from_str_radix(hex_digits(&text), 16).ok(),
        Value::String(text) => text.trim().parse().ok(),
        _ => None,
    }
    .ok_or_else(|| de::Error::custom(Invalid::NotInteger))
}
