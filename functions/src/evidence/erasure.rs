use axum::extract::State;
use futures::{StreamExt, TryStreamExt, stream};
use rubrica_domain::{
    Actor, Context,
    directory::Right,
    guest::Passkeys,
    rules,
    sealing::{DigestSeal, SealedCopy},
};
use rubrica_evidence::{CompanyId, DocumentId, SignerId, UserId, canonical::Digest, sealing::SealKind};
use rubrica_http::{Call, Code, Data, MemberPath, Path, Reply, SignerPath};
use rubrica_store::{StoreError, Transaction, addressee, retrying};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Service, directory::members};

/// Requests are found through an index, which DynamoDB usually has up to date in a fraction of this.
const INDEX_LAG: std::time::Duration = std::time::Duration::from_secs(1);

#[derive(Serialize, ToSchema)]
pub(super) struct Erased {
    /// How many signer records now hold none of the person's values.
    signers: usize,
}

/// The event comes first: from then on no reader gets the values, and `dispatch` strips them should we stop here.
async fn erase(
    service: &Service,
    document_id: DocumentId,
    signer_id: SignerId,
    actor: Actor,
) -> Result<(), StoreError> {
    let table = &service.table;
    retrying(|| async {
        let (Some(document), Some(signer)) =
            tokio::try_join!(table.document(document_id), table.signer(document_id, signer_id))?
        else {
            return Ok(());
        };
        match rules::erase(&document, &signer, Context { actor, now: service.now() }) {
            Some(change) => {
                // Only someone who signed by mail has shown that the address is theirs.
                let proven =
                    signer.email.as_ref().filter(|_| signer.member().is_none() && signer.signed_at().is_some());
                let forget = |all: Transaction, email| all.without::<Passkeys>(Digest::of_bytes(email));
                let unseal = |all: Transaction, kind: &SealKind| all.without::<DigestSeal>((signer.id, *kind));
                let transaction = SealKind::ALL.iter().fold(Transaction::new().change(&change), unseal);
                table.commit(proven.into_iter().fold(transaction, forget)).await
            }
            None => Ok(()),
        }
    })
    .await?;
    retrying(|| table.strip_erased(document_id)).await?;
    // The sealed copy names them. It is made again when someone asks for it.
    if let Some(document) = table.document(document_id).await?.filter(|it| it.anchor.inclusion.is_some()) {
        service.files().purge_sealed(&document).await?;
        retrying(|| table.commit(Transaction::new().without::<SealedCopy>(document_id))).await?;
    }
    Ok(())
}

/// Erase one signer's personal values from a document.
///
/// Their links end, their passkeys are forgotten, and the sealed copy is made anew without their name. Every proof
/// still verifies. In self-service, signers erase themselves.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/erase", params(SignerPath),
    responses((status = 200, body = Data<Erased>))
)]
pub(super) async fn erase_signer(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Erased> {
    let right = if path.company_id == CompanyId::SELF_SERVICE { Right::Own } else { Right::Administer };
    let (access, signer) = service.gate.managed_signer(&call.credential, path, right).await?;
    erase(&service, signer.document_id, signer.id, access.context.actor).await?;
    service.files().purge_exports(path.company_id).await?;
    Ok(Data::ok(Erased { signers: 1 }))
}

/// Erase a present or former member: their record, and their personal values in every document.
///
/// If the call times out, call again: it goes on where it stopped.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/members/{userId}/erase", params(MemberPath),
    responses((status = 200, body = Data<Erased>))
)]
pub(super) async fn erase_member(
    State(service): State<Service>,
    Path(path): Path<MemberPath>,
    call: Call,
) -> Reply<Erased> {
    let (context, _) = service.gate.company(&call.credential, path.company_id, Right::Administer).await?;
    // While the member's address is known, what they signed by mail can be found. So that comes first.
    let mut signers = 0;
    if let Some(member) = service.table.member(path.company_id, path.user_id).await? {
        members::ensure_removable(&service.table, path).await?;
        signers += erase_all_of(&service, path.company_id, addressee(&member.profile.email), context.actor).await?;
    }
    // Before the rest, so that no new request can name them meanwhile.
    let member = members::remove(&service.table, path).await?;
    if member.is_some() {
        tokio::time::sleep(INDEX_LAG).await;
    }
    signers += erase_all_of(&service, path.company_id, path.user_id, context.actor).await?;
    if member.is_none() && signers == 0 {
        return Err(Code::MemberNotFound.into());
    }
    service.files().purge_exports(path.company_id).await?;
    Ok(Data::ok(Erased { signers }))
}

async fn erase_all_of(service: &Service, company: CompanyId, owner: UserId, actor: Actor) -> Result<usize, StoreError> {
    let (mut signers, mut cursor) = (0, None);
    loop {
        let page = service.table.requests_of(company, owner, false, cursor, 100).await?;
        signers += page.items.len();
        let named: Vec<_> =
            page.items.iter().filter(|(_, it)| it.name.is_some()).map(|(_, it)| (it.document_id, it.id)).collect();
        let erasures = stream::iter(named).map(|(document, signer)| erase(service, document, signer, actor));
        erasures.buffer_unordered(8).try_collect::<()>().await?;
        cursor = page.next;
        if cursor.is_none() {
            return Ok(signers);
        }
    }
}
