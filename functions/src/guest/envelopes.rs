//! Self-service: a person without an account signs their own file by its hash.

use std::time::Duration;

use axum::extract::State;
use rubrica_domain::{
    Document, DocumentStatus, Locale, Signer,
    guest::{Envelope, Session, Takeover},
    rules::{self, Content, NewDocument, Person},
    text::{Email, Name, Title},
};
use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, EnvelopeId, SignerId, Timestamp, fact::Inclusion,
    signer_receipt::SignerReceipt,
};
use rubrica_http::{ApiError, Code, Data, EnvelopePath, OpenBody, Path, Reply, credentials::Purpose};
use rubrica_store::{Transaction, retrying};
use serde::{Deserialize, Serialize};
use tokio::sync::OnceCell;
use utoipa::ToSchema;

use super::{session::SessionKey, turnstile};
use crate::{Service, admission::Counted, receipts};

const LIFETIME: Duration = Duration::from_secs(7 * 86_400);

fn ensure_enabled(service: &Service) -> Result<(), ApiError> {
    if service.settings.optional.self_service { Ok(()) } else { Err(Code::Disabled.into()) }
}

async fn find(service: &Service, id: EnvelopeId) -> Result<Envelope, ApiError> {
    ensure_enabled(service)?;
    let found = service.table.record::<Envelope>(id).await?;
    found.filter(|it| it.taken.is_some() || service.now() < it.expires_at).ok_or_else(|| Code::EnvelopeNotFound.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct NewEnvelope {
    document_hash: DocumentHash,
    title: Option<Title>,
    locale: Option<Locale>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Envelope)]
pub(super) struct EnvelopeView {
    /// Whoever knows it can take the envelope over.
    id: EnvelopeId,
    document_hash: DocumentHash,
    title: Option<String>,
    expires_at: Timestamp,
    /// For the person who is to sign.
    signing_url: String,
    /// Once it is taken over.
    document_id: Option<DocumentId>,
    /// Once it is signed.
    result: Option<EnvelopeResult>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct EnvelopeResult {
    status: DocumentStatus,
    signed_at: Option<Timestamp>,
    final_hash: Option<DocumentHash>,
    anchor: Option<Inclusion>,
    /// Without the signer's name and address, which are theirs to hand on.
    receipt: SignerReceipt,
}

async fn result(service: &Service, taken: &Takeover) -> Result<Option<EnvelopeResult>, ApiError> {
    let table = &service.table;
    let found = tokio::try_join!(table.document(taken.document_id), table.signer(taken.document_id, taken.signer_id))?;
    let (Some(document), Some(signer)) = found else { return Ok(None) };
    Ok(receipts::of_signer(service, &signer).await?.map(|mut receipt| {
        receipt.events.iter_mut().for_each(|event| event.personal.clear());
        let (status, signed_at, final_hash) = (document.status(), signer.signed_at(), signer.final_hash);
        EnvelopeResult { status, signed_at, final_hash, anchor: document.anchor.inclusion, receipt }
    }))
}

fn view(service: &Service, Envelope { id, document_hash, title, expires_at, taken, .. }: Envelope) -> EnvelopeView {
    let signing_url = format!("{}/self#{id}", service.settings.mail.web_url);
    EnvelopeView {
        id,
        document_hash,
        title,
        expires_at,
        signing_url,
        document_id: taken.map(|it| it.document_id),
        result: None,
    }
}

/// Make an envelope for a hash.
///
/// Only where self-service is on. It waits seven days for a browser to take it over.
#[utoipa::path(post, path = "/api/v1/envelopes", request_body = NewEnvelope, responses((status = 201, body = Data<EnvelopeView>)))]
pub(super) async fn create_envelope(
    State(service): State<Service>,
    _: Counted,
    body: Result<OpenBody<NewEnvelope>, ApiError>,
) -> Reply<EnvelopeView> {
    ensure_enabled(&service)?;
    let OpenBody(NewEnvelope { document_hash, title, locale }) = body?;
    let envelope = Envelope {
        id: EnvelopeId::random(),
        document_hash,
        title: title.map(String::from),
        locale: locale.unwrap_or_default(),
        expires_at: service.now() + LIFETIME,
        taken: None,
        version: 1,
    };
    service.table.put_record(&envelope).await?;
    Ok(Data::created(view(&service, envelope)))
}

/// Get an envelope, and what came of it.
#[utoipa::path(get, path = "/api/v1/envelopes/{envelopeId}", params(EnvelopePath), responses((status = 200, body = Data<EnvelopeView>)))]
pub(super) async fn get_envelope(
    State(service): State<Service>,
    _: Counted,
    Path(path): Path<EnvelopePath>,
) -> Reply<EnvelopeView> {
    let envelope = find(&service, path.envelope_id).await?;
    let result = match &envelope.taken {
        Some(taken) => result(&service, taken).await?,
        None => None,
    };
    Ok(Data::ok(EnvelopeView { result, ..view(&service, envelope) }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Claimant {
    name: Name,
    email: Email,
    public_key: SessionKey,
    locale: Option<Locale>,
    turnstile_token: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct TakenEnvelope {
    company_id: CompanyId,
    document_id: DocumentId,
    signer_id: SignerId,
    /// A signing link, whose fragment is the bearer for the signer's routes.
    link: String,
}

/// Take an envelope over.
///
/// It becomes a document with one `EMAIL` signer, bound to the key for good. Another key gets 409. Until it has signed,
/// the same key may come again with a corrected name or address.
#[utoipa::path(
    post, path = "/api/v1/envelopes/{envelopeId}/session", params(EnvelopePath), request_body = Claimant,
    responses((status = 200, body = Data<TakenEnvelope>))
)]
pub(super) async fn take_envelope(
    State(service): State<Service>,
    _: Counted,
    Path(path): Path<EnvelopePath>,
    body: Result<OpenBody<Claimant>, ApiError>,
) -> Reply<TakenEnvelope> {
    ensure_enabled(&service)?;
    let OpenBody(Claimant { name, email, public_key: SessionKey(key), locale, turnstile_token }) = body?;
    let (table, name, email, passed) = (&service.table, String::from(name), String::from(email), OnceCell::new());
    let (document, signer) = retrying(|| async {
        let (mut envelope, mut transaction) = (find(&service, path.envelope_id).await?, Transaction::new());
        if let Some(taken) = envelope.taken {
            let (document, signer) = former(&service, taken, key.thumbprint()).await?;
            if (&signer.name, &signer.email) == (&Some(name.clone()), &Some(email.clone())) {
                return Ok((document, signer));
            }
            let context = rubrica_domain::Context::system(service.now());
            transaction =
                transaction.change(&rules::cancel(&document, None, None, context).map_err(|_| Code::EnvelopeTaken)?);
        }
        if let Some(turnstile) = &service.settings.optional.turnstile {
            // A token works once, so it is not asked about again after a lost race.
            passed.get_or_try_init(|| turnstile::check(turnstile, turnstile_token.as_deref())).await?;
        }
        let locale = locale.unwrap_or(envelope.locale);
        let new = NewDocument {
            id: DocumentId::random(),
            title: envelope.title.clone().unwrap_or_else(|| locale.pick("Documento", "Document").into()),
            content: Content { document_hash: envelope.document_hash, file: None },
            external_id: None,
            locale,
            supersedes: None,
        };
        let person = Person::by_mail(name.clone(), email.clone(), None);
        let change = rules::self_service(service.settings.domain.clone(), new, person, service.now())?;
        let signer = change.signers[0].clone();
        envelope.taken =
            Some(Takeover { key: key.thumbprint(), document_id: signer.document_id, signer_id: signer.id });
        envelope.version += 1;
        let session = Session::bind(None, &signer, key.clone(), service.now());
        table.commit(transaction.change(&change).record(&envelope).record(&session)).await?;
        Ok::<_, ApiError>((change.document, signer))
    })
    .await?;
    let link = service.link(&document, &signer, Purpose::Sign, signer.expires_at);
    Ok(Data::ok(TakenEnvelope { company_id: signer.company_id, document_id: document.id, signer_id: signer.id, link }))
}

/// What the envelope became, for the key that took it, while that is unsigned. Evidence shows the key to anyone.
async fn former(
    service: &Service,
    taken: Takeover,
    key: rubrica_evidence::canonical::Digest,
) -> Result<(Document, Signer), ApiError> {
    let table = &service.table;
    let (document, signer) =
        tokio::try_join!(table.document(taken.document_id), table.signer(taken.document_id, taken.signer_id))?;
    let unsigned = document.zip(signer).filter(|(document, _)| taken.key == key && document.ensure_open().is_ok());
    unsigned.ok_or_else(|| Code::EnvelopeTaken.into())
}
