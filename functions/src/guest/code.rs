//! The six-digit code.

use axum::extract::State;
use rubrica_domain::{
    guest::{CODE_COOLDOWN, CODE_LIFETIME, CodeLog, MailedCode},
    rules,
};
use rubrica_evidence::{Invalid, Timestamp, canonical::Digest, fact::SigningMethod, payload::Identity};
use rubrica_http::{ApiError, Call, Code, Data, Path, Reply, SignerPath};
use rubrica_mail::{Letter, News};
use rubrica_store::{Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{
    session::{SessionHeaders, Visit},
    vouching,
};
use crate::{Service, metrics::Metric};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct CodeSent {
    code_id: Uuid,
    expires_at: Timestamp,
    /// No other code is sent before then.
    resend_at: Timestamp,
}

/// Mail a code to the signer.
///
/// The action is `code.send`. The code replaces any earlier one. The limits are one in 30 seconds, five in 15 minutes
/// and 20 a day.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/code",
    params(SignerPath, SessionHeaders), responses((status = 200, body = Data<CodeSent>))
)]
pub(super) async fn send_code(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<CodeSent> {
    let (visit, table) = (Visit::begin(&service, &call, path, "code.send").await?, &service.table);
    let (code_id, digits) = (Uuid::new_v4(), format!("{:06}", rand::random_range(0..1_000_000)));
    let (document, signer, log) = retrying(|| async {
        let ((document, signer, session), now) = (visit.state().await?, service.now());
        rules::ensure_can_sign(&document, &signer, SigningMethod::Email, now)?;
        // Anyone can name an address in self-service, so that must not use up the codes of a company's request.
        let scope =
            Digest::of(signer.email.as_ref().filter(|_| document.is_self_service()).unwrap_or(&signer.link_salt));
        let log = CodeLog::after_sending(table.record(scope).await?, scope, now)
            .map_err(|(until, limit)| ApiError::rate_limited(limit, until, now))?;
        let mac = vouching::code(&service, (&signer, &session), (code_id, &digits)).next().ok_or(Code::Internal)?;
        table.commit(Transaction::new().record(&log).record(&session.with_code(code_id, mac, now))).await?;
        Ok::<_, ApiError>((document, signer, log))
    })
    .await?;
    let (to, name, sent_at) = (signer.email.unwrap_or_default(), signer.name.unwrap_or_default(), log.sent[0]);
    // Not through the outbox: the code is stored nowhere, and the signer is waiting to hear whether it left.
    let letter = Letter { to, name, locale: signer.locale, news: News::Code { digits }, link: None };
    service.mailer().send(&letter.render(&document), None).await.map_err(|error| Code::Unavailable.because(error))?;
    service.measure(Metric::MailSent, 1.0);
    Ok(Data::ok(CodeSent { code_id, expires_at: sent_at + CODE_LIFETIME, resend_at: sent_at + CODE_COOLDOWN }))
}

/// Six digits, with any spaces or dashes between them.
#[derive(Deserialize, ToSchema)]
#[serde(try_from = "Value")]
#[schema(value_type = String)]
struct Digits(String);

impl TryFrom<Value> for Digits {
    type Error = Invalid;

    fn try_from(value: Value) -> Result<Self, Invalid> {
        let typed = value.as_u64().map(|number| format!("{number:06}")).or(value.as_str().map(str::to_owned));
        let digits: String = typed.unwrap_or_default().chars().filter(|c| c.is_alphanumeric()).collect();
        if digits.len() == 6 && digits.bytes().all(|it| it.is_ascii_digit()) {
            Ok(Self(digits))
        } else {
            Err(Invalid::SixDigits)
        }
    }
}

#[derive(Deserialize, ToSchema)]
struct TypedCode {
    code: Digits,
}

/// Check the code.
///
/// The action is `code.verify`. The right code again gives the same answer. Five wrong ones end it.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/code/verify",
    params(SignerPath, SessionHeaders), request_body = TypedCode, responses((status = 200, body = Data<Identity>))
)]
pub(super) async fn verify_code(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Identity> {
    let visit = Visit::begin(&service, &call, path, "code.verify").await?;
    let TypedCode { code: Digits(digits) } = call.body()?;
    retrying(|| async {
        let (_, signer, session) = visit.state().await?;
        let is_right = |code: &MailedCode| {
            vouching::code(&service, (&signer, &session), (code.id, &digits)).any(|it| it == code.mac)
        };
        let (mut next, result) = session.try_code(is_right, service.now());
        if let Some(next) = next.as_mut().filter(|_| result.is_ok()) {
            let vouch = vouching::check(&service, &signer, next).next();
            next.code.iter_mut().for_each(|code| code.vouch = vouch);
        }
        // Under the session's version, so that tries made at once are counted one after another.
        service.table.commit(next.iter().fold(Transaction::new(), Transaction::record)).await?;
        Ok(Data::ok(result?))
    })
    .await
}
