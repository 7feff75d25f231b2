//! Seals for a PDF that the signer prepared and we never see.

use std::time::Duration;

use axum::extract::State;
use base64::{Engine, prelude::BASE64_STANDARD};
use futures::FutureExt;
use rubrica_domain::{
    Refusal, SignatureProblem, rules,
    sealing::{DigestSeal, Stamp},
};
use rubrica_evidence::{
    DocumentHash, Invalid, Timestamp,
    canonical::{self, Digest},
    event::Head,
    fact::{CredentialKind, SigningMethod},
    jwk::Base64,
    sealing::{SealKind, seal_request},
    signature::SignatureBytes,
};
use rubrica_http::{ApiError, Call, Code, Data, Path, Reply, SignerAccess, SignerPath};
use rubrica_seal::{
    pdf::Prepared,
    pki::{Content, Holder},
};
use rubrica_store::{Job, Transaction, retrying};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use super::{copies::StampView, failed, settings};
use crate::{
    Service,
    admission::{Admission, by_wallet},
    guest::session::Visit,
    receipts,
    sealing::{Ca, Made, calendars},
    stolen,
};

/// When a digest that a calendar has is first asked about, or one that none took is sent again.
const FIRST_LOOK: Duration = Duration::from_secs(300);

/// Describes what a signer by mail sends here, as to `sign-payload`. A wallet signer sends none.
#[derive(Serialize, IntoParams)]
#[into_params(parameter_in = Header)]
pub(super) struct GuestHeaders {
    #[serde(rename = "X-Session-Nonce")]
    nonce: Option<String>,
    #[serde(rename = "X-Session-Timestamp")]
    timestamp: Option<String>,
    #[serde(rename = "X-Session-Signature")]
    signature: Option<String>,
}

/// Admits a party who has signed. One who did so by mail has to sign the call with the same key.
pub(super) async fn admit<'a>(
    service: &'a Service,
    call: &'a Call,
    path: SignerPath,
    action: &'static str,
) -> Result<(Admission<'a>, SignerAccess), ApiError> {
    let admit_to = |route| Admission::new(service, call, path, route).after_signing();
    let admission = admit_to("sealing");
    let access = admission.admit().await?;
    settings(service)?;
    rules::ensure_can_seal(&access.document, &access.signer)?;
    stolen::ensure_none(service, [access.signer.wallet_address]).await?;
    if let Some(signed) = access.signer.proof().and_then(|proof| proof.signed_payload())
        && Visit::admitted_by(admit_to(action)).await?.state().await?.2.key != signed.public_key
    {
        return Err(Refusal::InvalidSignature(SignatureProblem::WrongKey).into());
    }
    Ok((admission, access))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct SealRequest {
    /// The SHA-256 of the bytes that the prepared PDF's `ByteRange` names. Leave 48 KiB for the CMS.
    byte_range_digest: DocumentHash,
    /// A wallet's, over `PdfSeal(string documentId,bytes32 byteRangeDigest)`. A signer by mail signs the call instead.
    signature: Option<SignatureBytes>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Sealed {
    /// DER in base64, for the PDF's `Contents`.
    cms: String,
    /// The one-time key's certificate, likewise.
    certificate: String,
    byte_range_digest: DocumentHash,
    /// `PAdES-B-B` or `PAdES-B-T`. The second is B-LT in a PDF whose DSS has the CA and its CRL.
    profile: &'static str,
    sealed_at: Timestamp,
    /// The event that records this seal, for `finalize`.
    audit_head: Head,
    /// The SHA-256 of the CMS, as that event has it.
    cms_hash: Digest,
    /// Of the digest. The proof in the CMS stays pending; `proof.ots?digest=` gives the one that is followed up.
    open_timestamps: Option<StampView>,
}

/// Seal a digest in the signer's name.
///
/// For a signer of a hash-only document, after signing; the action is `seal`. The same digest again gives the same
/// CMS, and another is 409. The certificate has the mail address where the mailed link was used.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/seal",
    params(SignerPath, GuestHeaders),
    request_body = SealRequest, responses((status = 200, body = Data<Sealed>))
)]
pub(super) async fn seal_digest(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Sealed> {
    seal(&service, &call, path, SealKind::Signer).boxed().await
}

/// Seal a digest in the organisation's name.
///
/// Like `seal`, with the action `platform-seal`. In self-service, only where the operator allows it.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/platform-seal",
    params(SignerPath, GuestHeaders), request_body = SealRequest, responses((status = 200, body = Data<Sealed>))
)]
pub(super) async fn platform_seal(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Sealed> {
    seal(&service, &call, path, SealKind::Platform).boxed().await
}

async fn seal(service: &Service, call: &Call, path: SignerPath, kind: SealKind) -> Reply<Sealed> {
    let (admission, access) =
        admit(service, call, path, if kind == SealKind::Signer { "seal" } else { "platform-seal" }).await?;
    let (table, settings, SignerAccess { document, signer, .. }) = (&service.table, settings(service)?, &access);
    if kind == SealKind::Platform && document.is_self_service() && !settings.self_service_platform_seal {
        return Err(Code::Forbidden.with(json!({ "reason": "SELF_SERVICE" })));
    }
    let SealRequest { byte_range_digest, signature } = call.body()?;
    if signer.method == SigningMethod::Wallet {
        let signature = signature.ok_or_else(|| ApiError::field("signature", Invalid::Required))?;
        by_wallet(
            service,
            (document, signer),
            seal_request(&document.domain, document.id, byte_range_digest),
            signature,
        )
        .await?;
    }
    let (digest, made) = (Digest(byte_range_digest.0), tokio::sync::OnceCell::new());
    let kept = retrying(|| async {
        if let Some(earlier) = table.record::<DigestSeal>((signer.id, kind)).await? {
            return Ok(earlier);
        }
        let (Made { cms, certificate, time_stamped }, proof) =
            made.get_or_try_init(|| make(service, &access, kind, digest)).await?;
        let (SignerAccess { document, signer, .. }, now) = (admission.admit().await?, service.now());
        let change = rules::digest_sealed(&document, &signer, (kind, byte_range_digest, Digest::of_bytes(cms)), now)?;
        let seal = DigestSeal {
            signer_id: signer.id,
            kind,
            byte_range_digest,
            cms: Base64(cms.clone()),
            certificate: Base64(certificate.clone()),
            time_stamped: *time_stamped,
            sealed_at: now,
            event: change.document.head,
            version: 1,
        };
        let mut transaction = Transaction::new().change(&change).record(&seal);
        if !settings.calendars.is_empty() && table.record::<Stamp>((document.id, digest)).await?.is_none() {
            let stamp = Stamp {
                document_id: document.id,
                digest,
                proof: proof.clone().map(Base64),
                created_at: now,
                version: 1,
            };
            transaction = transaction.record(&stamp).job(document.id, Job::Stamp(digest), now + FIRST_LOOK);
        }
        table.commit(transaction).await?;
        Ok::<_, ApiError>(seal)
    })
    .await?;
    if kept.byte_range_digest != byte_range_digest {
        return Err(Code::AlreadySealed.with(json!({ "byteRangeDigest": kept.byte_range_digest })));
    }
    Ok(Data::ok(Sealed {
        cms_hash: Digest::of_bytes(&kept.cms.0),
        open_timestamps: StampView::of(service, document.id, digest).await?,
        cms: BASE64_STANDARD.encode(kept.cms.0),
        certificate: BASE64_STANDARD.encode(kept.certificate.0),
        byte_range_digest,
        profile: if kept.time_stamped { "PAdES-B-T" } else { "PAdES-B-B" },
        sealed_at: kept.sealed_at,
        audit_head: kept.event,
    }))
}

/// The CMS, and the OpenTimestamps proof in it if a calendar answered.
async fn make(
    service: &Service,
    access: &SignerAccess,
    kind: SealKind,
    digest: Digest,
) -> Result<(Made, Option<Vec<u8>>), ApiError> {
    let (signer, organisation) = (&access.signer, &service.settings.domain.name);
    let (receipt, ca, proof) = tokio::join!(
        receipts::of_signer(service, signer),
        Ca::of(service),
        calendars::submit(&settings(service)?.calendars, digest)
    );
    let receipt = receipt?.ok_or(Code::NotSigned)?;
    if receipt.events.iter().any(|event| event.receipt.is_none()) {
        return Err(Code::Unavailable.because("an event has no receipt yet"));
    }
    let holder = match kind {
        SealKind::Platform => Holder { name: organisation, unit: "Sealed unseen, at a signer's request", email: None },
        SealKind::Signer => Holder {
            name: signer.name.as_deref().unwrap_or_default(),
            unit: if access.document.is_self_service() {
                "Name given by the signer"
            } else {
                "Name given by the sender"
            },
            email: signer.email.as_deref().filter(|_| access.credential == CredentialKind::Link),
        },
    };
    let (content, proof) = (Content::Receipt(canonical::text(&receipt).into()), proof.map(|proof| proof.to_bytes()));
    let made = ca.map_err(failed)?.seal(digest, holder, &content, proof.as_deref()).await.map_err(failed)?;
    if made.cms.len() > Prepared::CMS_BYTES {
        return Err(ApiError::field("signature", Invalid::SignatureTooLong));
    }
    Ok((made, proof))
}
