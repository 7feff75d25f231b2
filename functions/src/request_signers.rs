//! The `request-signers` function.

use std::str::FromStr;

use axum::extract::State;
use rubrica_domain::{
    Document, Locale, Refusal, Signer, SignerStatus,
    directory::{Member, Right},
    rules::{self, MAX_ORDER, MAX_SIGNERS_PER_CALL, Person, Request},
    text::{Email, Name},
};
use rubrica_evidence::{
    DocumentId, Invalid, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    fact::{DocumentKind, SigningMethod},
};
use rubrica_http::{ApiError, Call, Data, DocumentPath, Integer, Path, Plan, Reply};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;
use utoipa_axum::routes;

use crate::{Routes, Service, stolen};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(request_signers))
}

#[derive(Deserialize, ToSchema)]
struct SignatureRequest {
    /// 1 to 25. None only closes a list that `more` left open.
    signers: Vec<NewSigner>,
    /// More signers follow: the document cannot complete before a call without this.
    #[serde(default)]
    more: bool,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewSigner {
    role: SignerRole,
    /// `WALLET`, the default, needs `userId` and `walletAddress`. `EMAIL` needs `name` and `email`, or a `userId`.
    method: Option<SigningMethod>,
    user_id: Option<UserId>,
    wallet_address: Option<WalletAddress>,
    #[schema(value_type = Option<Name>)]
    name: Option<Value>,
    #[schema(value_type = Option<Email>)]
    email: Option<Value>,
    /// The language of an `EMAIL` signer's mails.
    #[schema(value_type = Option<Locale>)]
    locale: Option<Value>,
    /// The signer's group, from 1 to 100. A group is invited once those before it have signed and the list is closed.
    order: Option<Integer>,
}

impl NewSigner {
    /// `name`, `email` and `locale` are read for `EMAIL` alone: a member's own are used whatever is sent.
    fn request(&self, index: usize, members: &[Member]) -> Result<Request, ApiError> {
        let wrong = |field: &str, problem| ApiError::field(format!("signers[{index}].{field}"), problem);
        let member = |user| members.iter().find(|it| it.user_id == user).ok_or(Refusal::SignerNotMember(user));
        let person = match (self.method.unwrap_or(SigningMethod::Wallet), self.user_id, self.wallet_address) {
            (SigningMethod::SignIn, ..) => return Err(wrong("method", Invalid::Method)),
            (SigningMethod::Wallet, None, _) => return Err(wrong("userId", Invalid::Required)),
            (SigningMethod::Wallet, _, None) => return Err(wrong("walletAddress", Invalid::Required)),
            (SigningMethod::Wallet, Some(user), Some(wallet)) => Person::with_wallet(member(user)?, wallet),
            (SigningMethod::Email, _, Some(_)) => return Err(wrong("walletAddress", Invalid::NotForThisMethod)),
            (SigningMethod::Email, user, None) => {
                let profile = user.map(member).transpose()?.map(|member| member.profile.clone());
                let (name, email, locale) =
                    profile.map_or_else(Default::default, |it| (Some(it.name), Some(it.email), it.locale));
                let required =
                    |given: Result<Option<String>, _>, known: Option<_>| given?.or(known).ok_or(Invalid::Required);
                Person::by_mail(
                    required(parsed::<Name>(&self.name).map(|it| it.map(String::from)), name)
                        .map_err(|it| wrong("name", it))?,
                    required(parsed::<Email>(&self.email).map(|it| it.map(String::from)), email)
                        .map_err(|it| wrong("email", it))?,
                    parsed(&self.locale).map_err(|it| wrong("locale", it))?.or(locale),
                )
            }
        };
        let in_range = |Integer(order)| u32::try_from(order).ok().filter(|order| (1..=MAX_ORDER).contains(order));
        let order =
            self.order.map(|order| in_range(order).ok_or_else(|| wrong("order", Invalid::Order))).transpose()?;
        Ok(Request { id: SignerId::random(), person, role: self.role, order })
    }
}

fn parsed<T: FromStr<Err = Invalid>>(value: &Option<Value>) -> Result<Option<T>, Invalid> {
    value.as_ref().map(|value| value.as_str().ok_or(Invalid::NotText)?.parse()).transpose()
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Requested {
    document_id: DocumentId,
    /// The signers of this call. The counts are the whole document's.
    signers: Vec<RequestedSigner>,
    total_signers: u32,
    signed: u32,
    pending: u32,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RequestedSigner {
    id: SignerId,
    method: SigningMethod,
    /// Null for `EMAIL`, as is `walletAddress`.
    user_id: Option<UserId>,
    wallet_address: Option<WalletAddress>,
    role: SignerRole,
    order: Option<u32>,
    status: SignerStatus,
    created_at: Timestamp,
}

impl Requested {
    fn new(document: &Document, signers: &[Signer]) -> Self {
        let view = |signer: &Signer| RequestedSigner {
            id: signer.id,
            method: signer.method,
            order: signer.order,
            user_id: signer.member(),
            wallet_address: signer.wallet_address.known(),
            role: signer.role,
            status: signer.status(),
            created_at: signer.created_at,
        };
        let (counts, signers) = (document.counts, signers.iter().map(view).collect());
        Self {
            document_id: document.id,
            signers,
            total_signers: counts.total,
            signed: counts.signed,
            pending: counts.pending(),
        }
    }
}

/// Ask people to sign.
///
/// Each gets a mail with a link of their own, good for 30 days.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers", params(DocumentPath),
    request_body = SignatureRequest, responses((status = 201, body = Data<Requested>))
)]
async fn request_signers(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Requested> {
    let (gate, table) = (&service.gate, &service.table);
    let decide = || async {
        let access = gate.document(&call.credential, path, Right::Manage).await?;
        let request: SignatureRequest = call.body()?;
        if request.signers.len() > MAX_SIGNERS_PER_CALL {
            return Err(ApiError::field("signers", Invalid::Over25Signers));
        }
        access.document.ensure_kind(DocumentKind::Signature)?;
        access.document.ensure_signable()?;
        let users: Vec<_> = request.signers.iter().filter_map(|signer| signer.user_id).collect();
        let (existing, members) =
            tokio::try_join!(table.signers(&access.document), table.members_among(path.company_id, users))?;
        let requests = request.signers.iter().enumerate().map(|(index, signer)| signer.request(index, &members));
        let requests: Vec<_> = requests.collect::<Result<_, _>>()?;
        stolen::ensure_none(
            &service,
            request.signers.iter().filter_map(|signer| signer.wallet_address).collect::<Vec<_>>(),
        )
        .await?;
        let reminders = service.settings.mail.reminders;
        let change =
            rules::request_all(&access.document, &existing, &requests, request.more, reminders, access.context)?;
        let ids: Vec<_> = change.signers.iter().map(|signer| signer.id.0).collect();
        Ok(Plan::of(&change, Requested::new(&change.document, &change.signers)).making(ids))
    };
    let credential = &call.credential;
    let recall = |ids: Vec<uuid::Uuid>| async move {
        let document = gate.document(credential, path, Right::Manage).await?.document;
        let mut signers = table.signers(&document).await?;
        signers.retain(|signer| ids.contains(&signer.id.0));
        Ok(Requested::new(&document, &signers))
    };
    call.commit(gate, decide, recall).await.map(Data::created)
}
