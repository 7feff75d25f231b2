use axum::response::{IntoResponse, Response};
use rubrica_chain::RpcError;
use rubrica_domain::{CodeProblem, Refusal, SignatureProblem};
use rubrica_evidence::{Invalid, Timestamp};
use rubrica_store::{Contended, StoreError};
use serde_json::{Value, json};

use crate::Code;

/// A failed request, before it is put into the caller's language.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", code.as_str())]
pub struct ApiError {
    pub code: Code,
    pub(crate) extra: Extra,
}

#[derive(Debug, Clone)]
pub(crate) enum Extra {
    None,
    Details(Value),
    Field {
        field: String,
        problem: Invalid,
        details: Option<Value>,
    },
    Signature(SignatureProblem),
    RateLimit {
        limit: u64,
        reset: u64,
        retry_after: u64,
    },
    /// For the log only.
    Cause(String),
    LostRace,
}

impl ApiError {
    /// A field's problem, with more to say.
    pub fn field_with(field: impl Into<String>, problem: Invalid, details: Value) -> Self {
        Self { code: Code::InvalidInput, extra: Extra::Field { field: field.into(), problem, details: Some(details) } }
    }

    pub fn rate_limited(limit: u64, until: Timestamp, now: Timestamp) -> Self {
        let retry_after = until.since(now).as_millis().div_ceil(1000) as u64;
        Self {
            code: Code::RateLimited,
            extra: Extra::RateLimit {
                limit,
                reset: (until + std::time::Duration::from_millis(999)).seconds(),
                retry_after,
            },
        }
    }

    pub fn field(field: impl Into<String>, problem: Invalid) -> Self {
        Self { code: Code::InvalidInput, extra: Extra::Field { field: field.into(), problem, details: None } }
    }
}

impl Code {
    pub fn with(self, details: Value) -> ApiError {
        ApiError { code: self, extra: Extra::Details(details) }
    }

    /// `cause` goes to the log and not to the caller.
    pub fn because(self, cause: impl ToString) -> ApiError {
        ApiError { code: self, extra: Extra::Cause(cause.to_string()) }
    }
}

impl Contended for ApiError {
    fn is_conflict(&self) -> bool {
        matches!(self.extra, Extra::LostRace)
    }
}

impl From<Code> for ApiError {
    fn from(code: Code) -> Self {
        Self { code, extra: Extra::None }
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::AllSignaturesComplete => Code::AllSignaturesComplete.into(),
            Refusal::AlreadySigned => Code::AlreadySigned.into(),
            Refusal::NotSignable(status) => Code::NotSignable.with(json!({ "status": status })),
            Refusal::HasSignatures => Code::HasSignatures.into(),
            Refusal::RequestExpired => Code::SignatureExpired.into(),
            Refusal::SignerNotPending => Code::SignerNotPending.into(),
            Refusal::SignerNotMember(user) => Code::SignerNotMember.with(json!({ "userId": user })),
            Refusal::DuplicateSigner(user) => Code::SignerDuplicate.with(json!({ "userId": user })),
            Refusal::DuplicateWallet(wallet) => Code::SignerDuplicate.with(json!({ "walletAddress": wallet })),
            Refusal::InvalidSignature(problem) => {
                Self { code: Code::SignatureInvalid, extra: Extra::Signature(problem) }
            }
            Refusal::FileTooLarge => Code::UploadTooLarge.into(),
            Refusal::FileType => Code::InvalidFileType.into(),
            Refusal::LastAdmin => Code::LastAdmin.into(),
            Refusal::TooManyAdmins => Code::TooManyAdmins.into(),
            Refusal::Field(field, problem) => Self::field(field, problem),
            Refusal::DuplicateAddress(email) => Code::SignerDuplicate.with(json!({ "email": email })),
            Refusal::WrongKind(kind) => Code::WrongKind.with(json!({ "kind": kind })),
            Refusal::WrongMethod(method) => Code::WrongMethod.with(json!({ "method": method })),
            Refusal::NotYourTurn => Code::NotYourTurn.into(),
            Refusal::IdentityRequired => Code::IdentityRequired.into(),
            Refusal::IdentityAmbiguous => Code::IdentityAmbiguous.into(),
            Refusal::AlreadyAcknowledged(at) => Code::AlreadyAcknowledged.with(json!({ "acknowledgedAt": at })),
            Refusal::RoundClosed => Code::RoundClosed.into(),
            Refusal::RoundEmpty => Code::RoundEmpty.into(),
            Refusal::NotSigned => Code::NotSigned.into(),
            Refusal::HasFile => Code::HasFile.into(),
            Refusal::WalletStolen(wallet) => Code::WalletStolen.with(json!({ "walletAddress": wallet })),
            Refusal::NotTwoPhase => Code::NotTwoPhase.into(),
            Refusal::IntentRequired => Code::IntentRequired.into(),
            Refusal::IntentPending(it) => {
                Code::IntentPending.with(json!({ "opensAt": it.opens_at, "closesAt": it.closes_at }))
            }
            Refusal::WindowNotOpen(it) => {
                Code::WindowNotOpen.with(json!({ "opensAt": it.opens_at, "closesAt": it.closes_at }))
            }
            Refusal::AlreadyFinalized => Code::AlreadyFinalized.into(),
        }
    }
}

impl From<CodeProblem> for ApiError {
    fn from(problem: CodeProblem) -> Self {
        match problem {
            CodeProblem::Wrong { tries_left } => Code::CodeWrong.with(json!({ "triesLeft": tries_left })),
            CodeProblem::Expired => Code::CodeExpired.into(),
            CodeProblem::Locked => Code::CodeLocked.into(),
        }
    }
}

impl From<StoreError> for ApiError {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Conflict => Self { code: Code::Unavailable, extra: Extra::LostRace },
            StoreError::Unavailable(_) => Code::Unavailable.because(error),
            StoreError::Unreadable(_) => Code::Internal.because(error),
        }
    }
}

impl From<RpcError> for ApiError {
    fn from(error: RpcError) -> Self {
        Code::RpcUnavailable.because(error)
    }
}

impl IntoResponse for ApiError {
    // The envelope's middleware knows the caller's language, and writes the body.
    fn into_response(self) -> Response {
        (self.code.status(), axum::Extension(self)).into_response()
    }
}
