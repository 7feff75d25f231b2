use axum::extract::State;
use rubrica_domain::{
    Actor, Locale,
    directory::{Member, MemberRole, Profile, Right},
    text::{Email, Name},
};
use rubrica_evidence::{CompanyId, Timestamp, UserId, WalletAddress};
use rubrica_http::{ApiError, Call, Code, CompanyPath, Data, List, MemberPath, Path, Reply};
use rubrica_store::{Table, Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::Paging;
use crate::Service;

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct MemberProfile {
    name: Name,
    email: Email,
    role: MemberRole,
    /// The `sub` of their JWTs. Left out, a claimed place stays claimed unless someone else changes `email`.
    subject: Option<Name>,
    wallet_address: Option<WalletAddress>,
    locale: Option<Locale>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Member)]
pub(super) struct MemberView {
    company_id: CompanyId,
    user_id: UserId,
    name: String,
    email: String,
    role: MemberRole,
    subject: Option<String>,
    wallet_address: Option<WalletAddress>,
    /// The wallets that the identity provider lists for this person.
    verified_wallets: Vec<WalletAddress>,
    locale: Option<Locale>,
    created_at: Timestamp,
}

impl From<Member> for MemberView {
    fn from(Member { company_id, user_id, profile, verified_wallets, created_at, .. }: Member) -> Self {
        let Profile { name, email, role, subject, wallet_address, locale } = profile;
        Self { company_id, user_id, name, email, role, subject, wallet_address, verified_wallets, locale, created_at }
    }
}

/// A transaction that keeps the company's list of admins in step with a member's new role.
async fn giving_role(table: &Table, path: MemberPath, role: Option<MemberRole>) -> Result<Transaction, ApiError> {
    let company = table.company(path.company_id).await?.ok_or(Code::CompanyNotFound)?;
    Ok(company.with_role(path.user_id, role)?.iter().fold(Transaction::new(), Transaction::company))
}

pub(crate) async fn ensure_removable(table: &Table, path: MemberPath) -> Result<(), ApiError> {
    giving_role(table, path, None).await.map(drop)
}

/// Takes a member out of the company, if they are in it.
pub(crate) async fn remove(table: &Table, path: MemberPath) -> Result<Option<Member>, ApiError> {
    retrying(|| async {
        let Some(member) = table.member(path.company_id, path.user_id).await? else { return Ok(None) };
        table.commit(giving_role(table, path, None).await?.without_member(&member)).await?;
        Ok(Some(member))
    })
    .await
}

/// Add or change a member, under a UUID of your choice.
#[utoipa::path(
    put, path = "/api/v1/companies/{companyId}/members/{userId}", params(MemberPath), request_body = MemberProfile,
    responses((status = 200, body = Data<MemberView>))
)]
pub(super) async fn put_member(
    State(service): State<Service>,
    Path(path): Path<MemberPath>,
    call: Call,
) -> Reply<MemberView> {
    let (context, _) = service.gate.company(&call.credential, path.company_id, Right::Administer).await?;
    let MemberProfile { name, email, role, subject, wallet_address, locale } = call.body()?;
    let profile = Profile {
        name: name.into(),
        email: email.into(),
        role,
        subject: subject.map(String::from),
        wallet_address,
        locale,
    };
    // An admin who mistypes their own new address must not be locked out by it.
    let own = call.subject().ok().filter(|_| context.actor == Actor::User(path.user_id)).map(str::to_owned);
    let (table, profile) = (&service.table, Profile { subject: profile.subject.clone().or(own), ..profile });
    retrying(|| async {
        let former = table.member(path.company_id, path.user_id).await?;
        let member = match &former {
            Some(former) => former.edited(profile.clone()),
            None => Member::new(path.company_id, path.user_id, profile.clone(), context.now),
        };
        if let Some(subject) = &member.profile.subject
            && let Some(other) =
                table.membership(subject, path.company_id).await?.filter(|it| it.user_id != path.user_id)
        {
            return Err(Code::MemberDuplicate.with(json!({ "userId": other.user_id })));
        }
        table.commit(giving_role(table, path, Some(role)).await?.member(former.as_ref(), &member)).await?;
        Ok(Data::ok(member.into()))
    })
    .await
}

/// Get a member.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/members/{userId}", params(MemberPath),
    responses((status = 200, body = Data<MemberView>))
)]
pub(super) async fn get_member(
    State(service): State<Service>,
    Path(path): Path<MemberPath>,
    call: Call,
) -> Reply<MemberView> {
    service.gate.company(&call.credential, path.company_id, Right::Administer).await?;
    Ok(Data::ok(service.table.member(path.company_id, path.user_id).await?.ok_or(Code::MemberNotFound)?.into()))
}

/// Take a member out of the company.
///
/// They stay a party to their documents, and their links go on working.
#[utoipa::path(
    delete, path = "/api/v1/companies/{companyId}/members/{userId}", params(MemberPath),
    responses((status = 200, body = Data<MemberView>))
)]
pub(super) async fn delete_member(
    State(service): State<Service>,
    Path(path): Path<MemberPath>,
    call: Call,
) -> Reply<MemberView> {
    service.gate.company(&call.credential, path.company_id, Right::Administer).await?;
    Ok(Data::ok(remove(&service.table, path).await?.ok_or(Code::MemberNotFound)?.into()))
}

/// List members.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/members", params(CompanyPath, Paging),
    responses((status = 200, body = List<MemberView>))
)]
pub(super) async fn list_members(
    State(service): State<Service>,
    Path(path): Path<CompanyPath>,
    call: Call,
) -> Result<List<MemberView>, ApiError> {
    service.gate.company(&call.credential, path.company_id, Right::Administer).await?;
    let (after, limit) = Paging::of(&call)?;
    Ok(List::of(service.table.members(path.company_id, after, limit).await?, MemberView::from))
}

/// Who can be asked to sign.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Signatory {
    user_id: UserId,
    name: String,
    email: String,
    wallet_address: Option<WalletAddress>,
}

/// List the people who can be asked to sign.
///
/// For those who manage documents but not members.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/signatories", params(CompanyPath, Paging),
    responses((status = 200, body = List<Signatory>))
)]
pub(crate) async fn list_signatories(
    State(service): State<Service>,
    Path(path): Path<CompanyPath>,
    call: Call,
) -> Result<List<Signatory>, ApiError> {
    service.gate.company(&call.credential, path.company_id, Right::Manage).await?;
    let (after, limit) = Paging::of(&call)?;
    let view = |Member { user_id, profile: Profile { name, email, wallet_address, .. }, .. }| Signatory {
        user_id,
        name,
        email,
        wallet_address,
    };
    Ok(List::of(service.table.members(path.company_id, after, limit).await?, view))
}
