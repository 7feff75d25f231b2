//! Members, signers and readers from a CSV file.

use axum::extract::State;
use futures::{StreamExt, TryStreamExt, stream};
use rubrica_domain::{
    Locale,
    directory::Right,
    import::{self, Action, Column, MemberRow, Problem, Row, SignerRow},
};
use rubrica_evidence::{CompanyId, Invalid, UserId, WalletAddress, fact::SigningMethod, named_enum};
use rubrica_http::{ApiError, Call, Code, CompanyPath, Data, Flag, Path, Reply, SheetCall, field_key, field_message};
use rubrica_store::{Table, Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use crate::Service;

/// A member takes up to three of a transaction's 100 writes.
const MEMBERS_PER_TRANSACTION: usize = 30;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct ImportReport {
    added: usize,
    updated: usize,
    skipped: usize,
    errors: Vec<RowError>,
    rows: Vec<ImportRow>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RowError {
    /// As the spreadsheet numbers it.
    row: u64,
    /// Null for the row as a whole.
    field: Option<Column>,
    message: &'static str,
    message_key: String,
}

/// A row as it was understood. One with an error has its name and address as they were typed.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ImportRow {
    row: u64,
    action: Action,
    name: Option<String>,
    email: Option<String>,
    /// A member's role or a signer's.
    role: Option<&'static str>,
    user_id: Option<UserId>,
    wallet_address: Option<WalletAddress>,
    locale: Option<Locale>,
    method: Option<SigningMethod>,
    order: Option<u32>,
}

impl ImportRow {
    fn of(action: Action, name: Option<&String>, email: Option<&String>) -> Self {
        let (name, email) = (name.cloned(), email.cloned());
        Self {
            row: 0,
            action,
            name,
            email,
            role: None,
            user_id: None,
            wallet_address: None,
            locale: None,
            method: None,
            order: None,
        }
    }

    fn member(action: Action, member: &rubrica_domain::directory::Member) -> Self {
        let profile = &member.profile;
        Self {
            role: Some(profile.role.as_str()),
            user_id: Some(member.user_id),
            wallet_address: profile.wallet_address,
            locale: profile.locale,
            ..Self::of(action, Some(&profile.name), Some(&profile.email))
        }
    }

    fn signer((action, SignerRow { name, email, role, wallet, locale, order }): (Action, SignerRow)) -> Self {
        let (user_id, wallet_address) = wallet.unzip();
        let method = Some(if wallet.is_some() { SigningMethod::Wallet } else { SigningMethod::Email });
        Self {
            role: Some(role.as_str()),
            user_id,
            wallet_address,
            locale,
            method,
            order,
            ..Self::of(action, Some(&name), Some(&email))
        }
    }
}

impl ImportReport {
    fn new(sheet: &[Row], understood: impl Iterator<Item = Option<ImportRow>>, locale: Locale) -> Self {
        let as_typed =
            |row: &Row| ImportRow::of(Action::Error, row.cells.get(&Column::Name), row.cells.get(&Column::Email));
        let shown =
            |(row, view): (&Row, Option<_>)| ImportRow { row: row.number, ..view.unwrap_or_else(|| as_typed(row)) };
        let rows: Vec<_> = sheet.iter().zip(understood).map(shown).collect();
        let error = |(row, Problem { column: field, invalid })| RowError {
            row,
            field,
            message: field_message(invalid, locale),
            message_key: field_key(invalid),
        };
        let [added, updated, skipped] = [Action::Add, Action::Update, Action::Skip]
            .map(|action| rows.iter().filter(|row| row.action == action).count());
        Self { added, updated, skipped, errors: problems(sheet).map(error).collect(), rows }
    }
}

fn problems(sheet: &[Row]) -> impl Iterator<Item = (u64, Problem)> {
    sheet.iter().flat_map(|row| row.problems.iter().map(|problem| (row.number, *problem)))
}

fn sheet(call: &Call) -> Result<Vec<Row>, ApiError> {
    import::read(call.bytes()).map_err(|invalid| ApiError::field("body", invalid))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
// A misspelt `preview` would import.
#[serde(deny_unknown_fields)]
struct ImportQuery {
    /// Say what would happen, errors included, and change nothing.
    #[serde(default)]
    #[param(value_type = Option<bool>)]
    preview: Flag,
}

/// Import members from a CSV file.
///
/// People are matched by mail address. If any row has an error nothing is changed, and `details.errors` has them all.
/// Importing a file again is safe, and finishes an import that was cut off.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/members/import", params(CompanyPath, ImportQuery),
    request_body(content = String, content_type = "text/csv"), responses((status = 200, body = Data<ImportReport>))
)]
pub(super) async fn import_members(
    State(service): State<Service>,
    Path(CompanyPath { company_id }): Path<CompanyPath>,
    SheetCall(call): SheetCall,
) -> Reply<ImportReport> {
    let (context, _) = service.gate.company(&call.credential, company_id, Right::Administer).await?;
    let (ImportQuery { preview: Flag(preview) }, sheet) = (call.query()?, sheet(&call)?);
    // The same for a day, so that a file sent twice at once adds nobody twice. Keyed, so that it names nobody.
    let day = context.now.format("%F");
    let new_id = |email: &str| UserId(service.gate.links.mac("member", format!("{company_id} {day} {email}")).uuid());
    retrying(|| async {
        let (existing, mut sheet) = (service.table.all_members(company_id).await?, sheet.clone());
        let taken: std::collections::HashSet<_> = existing.iter().map(|member| member.user_id).collect();
        let new_id = |email: &str| Some(new_id(email)).filter(|id| !taken.contains(id)).unwrap_or_else(UserId::random);
        let planned = import::members(&mut sheet, company_id, &existing, new_id, context.now);
        let views = planned.iter().map(|plan| plan.as_ref().map(|plan| ImportRow::member(plan.action, &plan.member)));
        let report = ImportReport::new(&sheet, views, call.locale());
        if !preview {
            if let Some((row, Problem { column, invalid })) = problems(&sheet).next() {
                let field = format!("rows[{row}]{}", column.map(|column| format!(".{column}")).unwrap_or_default());
                return Err(ApiError::field_with(field, invalid, json!({ "errors": report.errors })));
            }
            apply(&service.table, company_id, planned.into_iter().flatten().collect()).await?;
        }
        Ok(Data::ok(report))
    })
    .await
}

async fn apply(table: &Table, company: CompanyId, mut plans: Vec<MemberRow<'_>>) -> Result<(), ApiError> {
    plans.retain(|plan| plan.action != Action::Skip);
    let (mut admins, others): (Vec<_>, Vec<_>) = plans.into_iter().partition(|plan| plan.admins_added() != 0);
    // One at a time, since each changes the company's item, and in an order that never leaves too few or too many.
    while !admins.is_empty() {
        let company = table.company(company).await?.ok_or(Code::CompanyNotFound)?;
        let wanted = if company.admins.len() > 1 { -1 } else { 1 };
        let plan = admins.swap_remove(admins.iter().position(|plan| plan.admins_added() == wanted).unwrap_or(0));
        let company = company.with_role(plan.member.user_id, Some(plan.member.profile.role))?;
        table
            .commit(company.iter().fold(Transaction::new(), Transaction::company).member(plan.former, &plan.member))
            .await?;
    }
    let batch =
        |plans: &[MemberRow<'_>]| plans.iter().fold(Transaction::new(), |all, it| all.member(it.former, &it.member));
    let batches: Vec<_> = others.chunks(MEMBERS_PER_TRANSACTION).map(batch).collect();
    Ok(stream::iter(batches).map(|batch| table.commit(batch)).buffer_unordered(4).try_collect().await?)
}

named_enum!(ListKind, Invalid::ListKind, { Signers = "signers", Readers = "readers" });

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ListQuery {
    #[param(inline)]
    list: ListKind,
}

/// Read a CSV file of signers or readers.
///
/// It changes nothing. Each row whose action is `ADD` is a signer for `POST D/signers`, or has a `userId` for
/// `POST D/readers`.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/signatories/read", params(CompanyPath, ListQuery),
    request_body(content = String, content_type = "text/csv"), responses((status = 200, body = Data<ImportReport>))
)]
pub(super) async fn read_signatories(
    State(service): State<Service>,
    Path(CompanyPath { company_id }): Path<CompanyPath>,
    SheetCall(call): SheetCall,
) -> Reply<ImportReport> {
    service.gate.company(&call.credential, company_id, Right::Manage).await?;
    let (ListQuery { list }, mut sheet) = (call.query()?, sheet(&call)?);
    let members = service.table.all_members(company_id).await?;
    let views: Vec<_> = match list {
        ListKind::Signers => {
            import::signers(&mut sheet, &members).into_iter().map(|it| it.map(ImportRow::signer)).collect()
        }
        ListKind::Readers => {
            // A member's role is not for those who only manage documents.
            let view = |(action, member)| ImportRow { role: None, ..ImportRow::member(action, member) };
            import::readers(&mut sheet, &members).into_iter().map(|it| it.map(view)).collect()
        }
    };
    Ok(Data::ok(ImportReport::new(&sheet, views.into_iter(), call.locale())))
}
