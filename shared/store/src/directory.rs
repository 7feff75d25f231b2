//! Companies, members and API keys, and the items by which a subject or a mail address finds its memberships.

use rubrica_domain::directory::{ApiKey, Company, Member, MemberRole};
use rubrica_evidence::{CompanyId, KeyId, UserId, WalletAddress, canonical::Digest};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Page, StoreError, Table, Transaction,
    key::{Key, company_partition, read},
    table::{items, values},
    transaction::Condition,
};

const MEMBER_PREFIX: &str = "MEMBER#";
const KEY_PREFIX: &str = "KEY#";

fn company_key(id: CompanyId) -> Key {
    Key::new(company_partition(id), "COMPANY")
}

fn member_key(company: CompanyId, user: UserId) -> Key {
    Key::new(company_partition(company), format!("{MEMBER_PREFIX}{user}"))
}

fn api_key_key(company: CompanyId, id: KeyId) -> Key {
    Key::new(company_partition(company), format!("{KEY_PREFIX}{id}"))
}

// Hashed, so that any text fits a key and a key in a log names nobody.
fn subject_partition(subject: &str) -> String {
    format!("SUBJECT#{}", Digest::of_bytes(subject))
}

fn email_partition(email: &str) -> String {
    format!("EMAIL#{}", Digest::of_bytes(email))
}

/// Where a member is found: by their subject once they have one, by their mail address until then.
fn membership_key(member: &Member) -> Key {
    let company = company_partition(member.company_id);
    match &member.profile.subject {
        Some(subject) => Key::new(subject_partition(subject), company),
        None => Key::new(email_partition(&member.profile.email), format!("{company}#{}", member.user_id)),
    }
}

/// All that authorising a request needs of a member, in one read.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Membership {
    pub company_id: CompanyId,
    pub user_id: UserId,
    pub role: MemberRole,
    pub verified_wallets: Vec<WalletAddress>,
}

impl Transaction {
    pub fn company(self, company: &Company) -> Self {
        self.put(company_key(company.id).item(company), Condition::before(company.version))
    }

    /// Writes `member` over `former`. A subject that another member of the company holds is a `Conflict`.
    pub fn member(mut self, former: Option<&Member>, member: &Member) -> Self {
        let (key, former_key) = (membership_key(member), former.map(membership_key));
        let membership = Membership {
            company_id: member.company_id,
            user_id: member.user_id,
            role: member.profile.role,
            verified_wallets: member.verified_wallets.clone(),
        };
        let condition = if former_key.as_ref() == Some(&key) { Condition::Always } else { Condition::Absent };
        if let Some(former_key) = former_key.filter(|former_key| *former_key != key) {
            self = self.delete(former_key, Condition::Always);
        }
        self.put(key.item(&membership), condition)
            .put(member_key(member.company_id, member.user_id).item(member), Condition::before(member.version))
    }

    pub fn without_member(self, member: &Member) -> Self {
        self.delete(membership_key(member), Condition::Always)
            .delete(member_key(member.company_id, member.user_id), Condition::Version(member.version))
    }

    pub fn api_key(self, key: &ApiKey) -> Self {
        self.put(api_key_key(key.company_id, key.id).item(key), Condition::Absent)
    }

    pub fn without_api_key(self, key: &ApiKey) -> Self {
        self.delete(api_key_key(key.company_id, key.id), Condition::Always)
    }
}

impl Table {
    pub async fn company(&self, id: CompanyId) -> Result<Option<Company>, StoreError> {
        self.get(&company_key(id)).await
    }

    pub async fn member(&self, company: CompanyId, user: UserId) -> Result<Option<Member>, StoreError> {
        self.get(&member_key(company, user)).await
    }

    /// Those of `users` who are members.
    pub async fn members_among(
        &self,
        company: CompanyId,
        users: impl IntoIterator<Item = UserId>,
    ) -> Result<Vec<Member>, StoreError> {
        let users: std::collections::BTreeSet<_> = users.into_iter().collect();
        self.get_all(&users.into_iter().map(|user| member_key(company, user)).collect::<Vec<_>>()).await
    }

    pub async fn members(
        &self,
        company: CompanyId,
        after: Option<UserId>,
        limit: usize,
    ) -> Result<Page<Member, UserId>, StoreError> {
        let found = self.after(company, MEMBER_PREFIX, after, limit + 1).await?;
        Ok(Page::cut(found, limit, |last: &Member| Some(last.user_id)))
    }

    pub async fn all_members(&self, company: CompanyId) -> Result<Vec<Member>, StoreError> {
        values(self.with_prefix(&company_partition(company), MEMBER_PREFIX)).await
    }

    pub async fn membership(&self, subject: &str, company: CompanyId) -> Result<Option<Membership>, StoreError> {
        self.get(&Key::new(subject_partition(subject), company_partition(company))).await
    }

    pub async fn memberships(&self, subject: &str) -> Result<Vec<Membership>, StoreError> {
        values(self.with_prefix(&subject_partition(subject), "COMPANY#")).await
    }

    /// The places made out to a mail address that nobody has claimed.
    pub async fn unclaimed(&self, email: &str) -> Result<Vec<Membership>, StoreError> {
        values(self.with_prefix(&email_partition(email), "COMPANY#")).await
    }

    pub async fn api_key(&self, company: CompanyId, id: KeyId) -> Result<Option<ApiKey>, StoreError> {
        self.get(&api_key_key(company, id)).await
    }

    pub async fn api_keys(
        &self,
        company: CompanyId,
        after: Option<KeyId>,
        limit: usize,
    ) -> Result<Page<ApiKey, KeyId>, StoreError> {
        let found = self.after(company, KEY_PREFIX, after, limit + 1).await?;
        Ok(Page::cut(found, limit, |last: &ApiKey| Some(last.id)))
    }

    async fn after<T: DeserializeOwned>(
        &self,
        company: CompanyId,
        prefix: &str,
        after: Option<impl std::fmt::Display>,
        limit: usize,
    ) -> Result<Vec<T>, StoreError> {
        let from = after.map_or_else(|| prefix.to_owned(), |id| format!("{prefix}{id}#"));
        let query = self.range(&company_partition(company), &from, &format!("{prefix}~"));
        items(query, Some(limit)).await?.into_iter().map(read).collect()
    }
}
