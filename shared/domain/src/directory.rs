//! Companies, their members and their API keys.

use std::collections::BTreeSet;

use rubrica_evidence::{
    CompanyId, Invalid, KeyId, Timestamp, UserId, WalletAddress, canonical::Digest, fact::WalletBinding, named_enum,
};
use serde::{Deserialize, Serialize};

use crate::{Locale, Refusal};

/// Every admin is mailed about every document, and all are listed on one item.
pub(crate) const MAX_ADMINS: usize = 100;

named_enum!(MemberRole, Invalid::MemberRole, {
    Admin = "ADMIN", Legal = "LEGAL", Finance = "FINANCE", Investor = "INVESTOR", Employee = "EMPLOYEE"
});

/// What a role may do beyond reading the documents that it signs. Each includes the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Right {
    Own,
    Read,
    Manage,
    Administer,
}

impl MemberRole {
    pub fn may(self, right: Right) -> bool {
        right
            <= match self {
                Self::Admin => Right::Administer,
                Self::Legal => Right::Manage,
                Self::Finance => Right::Read,
                Self::Investor | Self::Employee => Right::Own,
            }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Company {
    pub id: CompanyId,
    pub name: String,
    pub admins: BTreeSet<UserId>,
    pub created_at: Timestamp,
    pub version: u64,
}

impl Company {
    /// The company after `user` takes `role`, or leaves. `None` when its admins stay the same.
    pub fn with_role(&self, user: UserId, role: Option<MemberRole>) -> Result<Option<Self>, Refusal> {
        let mut next = Self { version: self.version + 1, ..self.clone() };
        let changed =
            if role == Some(MemberRole::Admin) { next.admins.insert(user) } else { next.admins.remove(&user) };
        match next.admins.len() {
            0 => Err(Refusal::LastAdmin),
            count if count > MAX_ADMINS => Err(Refusal::TooManyAdmins),
            _ => Ok(changed.then_some(next)),
        }
    }
}

/// What an admin says about a member.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Profile {
    pub name: String,
    pub email: String,
    pub role: MemberRole,
    /// The `sub` of the member's JWTs. Without one, the place waits to be claimed by mail address.
    pub subject: Option<String>,
    pub wallet_address: Option<WalletAddress>,
    pub locale: Option<Locale>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Member {
    pub company_id: CompanyId,
    pub user_id: UserId,
    #[serde(flatten)]
    pub profile: Profile,
    /// The wallets that the identity provider lists for the member's subject.
    pub verified_wallets: Vec<WalletAddress>,
    pub created_at: Timestamp,
    pub version: u64,
}

impl Member {
    pub fn new(company_id: CompanyId, user_id: UserId, profile: Profile, now: Timestamp) -> Self {
        Self { company_id, user_id, profile, verified_wallets: Vec::new(), created_at: now, version: 1 }
    }

    /// An edit that names no subject keeps the member's sign-in, unless the mail address now is another person's.
    pub fn edited(&self, mut profile: Profile) -> Self {
        let was = &self.profile;
        if profile.subject.is_none() && profile.email == was.email {
            profile.subject.clone_from(&was.subject);
        }
        let same_person = profile.subject == was.subject;
        if same_person && (profile.subject.is_some() || profile.email == was.email) {
            profile.wallet_address = profile.wallet_address.or(was.wallet_address);
        }
        let verified_wallets = if same_person { self.verified_wallets.clone() } else { Vec::new() };
        Self { profile, verified_wallets, version: self.version + 1, ..self.clone() }
    }

    /// The member as `subject` holds it, with the wallets of their identity token, the preferred one first.
    pub fn claimed(&self, subject: &str, wallets: &[WalletAddress]) -> Self {
        let profile = Profile {
            subject: Some(subject.to_owned()),
            wallet_address: self.profile.wallet_address.or(wallets.first().copied()),
            ..self.profile.clone()
        };
        Self { profile, verified_wallets: wallets.to_vec(), version: self.version + 1, ..self.clone() }
    }
}

/// Who vouches for `wallet`, given the person's verified wallets.
pub fn wallet_binding(verified: &[WalletAddress], wallet: WalletAddress) -> WalletBinding {
    if verified.contains(&wallet) { WalletBinding::IdpVerified } else { WalletBinding::AdminAsserted }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ApiKey {
    pub id: KeyId,
    pub company_id: CompanyId,
    pub name: String,
    pub role: MemberRole,
    /// The key has 256 random bits, so a plain hash is enough.
    pub secret_hash: Digest,
    pub expires_at: Option<Timestamp>,
    pub created_at: Timestamp,
}
