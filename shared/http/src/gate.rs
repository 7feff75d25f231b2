//! Who may reach what. Whatever a caller may not see answers as if it did not exist.

use std::{sync::Arc, time::Duration};

use rubrica_domain::{
    Actor, Context, Document, Signer,
    directory::{MemberRole, Right},
};
use rubrica_evidence::{
    CompanyId, Timestamp, UserId, WalletAddress,
    fact::{CredentialKind, personal},
    history::{History, Party, PartyState},
};
use rubrica_store::{StoreError, Table, retrying};
use tokio::{join, try_join};

use crate::{
    ApiError, Code, DocumentPath, SignerPath,
    credentials::{Credential, JwtVerifier, KeySecret, LinkKeys, LinkToken, Purpose},
};

const MINUTE: Duration = Duration::from_secs(60);

/// The service's idea of the time.
pub type Clock = Arc<dyn Fn() -> Timestamp + Send + Sync>;

pub struct Gate {
    pub table: Table,
    pub jwt: JwtVerifier,
    pub links: LinkKeys,
    pub clock: Clock,
}

/// How much of a document's personal values a caller may see.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Company,
    /// A signer sees their own values, and of the others only their names. In a round, not even those.
    Party(UserId),
    /// Whoever is handed a sealed copy sees the parties' names alone.
    Anyone,
}

impl Reader {
    pub fn sees_all_of(self, user: UserId) -> bool {
        self == Self::Company || self == Self::Party(user)
    }

    /// Whether the personal value called `name` is for this reader.
    pub fn sees(self, name: &str, history: &History) -> bool {
        let Some((signer, field)) = personal::owner(name) else { return true };
        let named =
            |party: &Party| field == personal::NAME && party.state != PartyState::Removed && !history.is_round();
        history.party(signer).is_some_and(|party| named(party) || self.sees_all_of(party.invitee.user_id))
    }
}

#[derive(Debug)]
pub struct DocumentAccess {
    pub document: Document,
    pub reader: Reader,
    pub context: Context,
}

/// A signer, reached by that very person.
#[derive(Debug)]
pub struct SignerAccess {
    pub document: Document,
    pub signer: Signer,
    pub credential: CredentialKind,
    pub verified_wallets: Vec<WalletAddress>,
}

/// A member or an API key of the company in the path.
#[derive(Debug)]
struct Insider {
    actor: Actor,
    role: MemberRole,
    verified_wallets: Vec<WalletAddress>,
}

fn in_company(document: Option<Document>, company: CompanyId) -> Result<Document, ApiError> {
    document.filter(|document| document.company_id == company).ok_or_else(|| Code::DocumentNotFound.into())
}

impl Gate {
    pub fn now(&self) -> Timestamp {
        (self.clock)()
    }

    pub(crate) async fn credential(&self, authorization: &str) -> Result<Credential, ApiError> {
        let bearer = authorization.trim().split_once(' ').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        let token = bearer.ok_or(Code::InvalidToken)?.1.trim();
        Ok(if token.starts_with(KeySecret::PREFIX) {
            Credential::Key(KeySecret::parse(token).ok_or(Code::InvalidToken)?)
        } else if token.starts_with(LinkToken::PREFIX) {
            Credential::Link(LinkToken::parse(token).ok_or(Code::InvalidToken)?)
        } else {
            Credential::Jwt { subject: self.jwt.subject(token, self.now()).await? }
        })
    }

    /// Admits a member or key of `company` that has `right`.
    pub async fn company(
        &self,
        credential: &Credential,
        company: CompanyId,
        right: Right,
    ) -> Result<(Context, MemberRole), ApiError> {
        if matches!(credential, Credential::Link(_)) {
            return Err(Code::Forbidden.into());
        }
        let insider = self.insider(credential, company).await?.ok_or(Code::CompanyNotFound)?;
        if !insider.role.may(right) {
            return Err(Code::Forbidden.into());
        }
        Ok((Context { actor: insider.actor, now: self.now() }, insider.role))
    }

    /// Admits whoever has `right` over the document. `Right::Own` admits its signers too.
    pub async fn document(
        &self,
        credential: &Credential,
        path: DocumentPath,
        right: Right,
    ) -> Result<DocumentAccess, ApiError> {
        let (document, actor, reader, allowed) = if let Credential::Link(token) = credential {
            let (document, signer) = self.link_holder(token, path).await?;
            if token.is_expired(self.now()) {
                return Err(Code::TokenExpired.into());
            }
            (document, Actor::Signer(signer.id), Reader::Party(signer.user_id), right == Right::Own)
        } else {
            let (insider, document) =
                join!(self.insider(credential, path.company_id), self.table.document(path.document_id));
            let insider = insider?.ok_or(Code::DocumentNotFound)?;
            let document = in_company(document?, path.company_id)?;
            let reader = self.reader(&insider, &document).await?;
            (document, insider.actor, reader, insider.role.may(right))
        };
        let access = DocumentAccess { document, reader, context: Context { actor, now: self.now() } };
        if allowed { Ok(access) } else { Err(Code::Forbidden.into()) }
    }

    /// Admits a manager of the document, and finds the signer in the path.
    pub async fn managed_signer(
        &self,
        credential: &Credential,
        path: SignerPath,
        right: Right,
    ) -> Result<(DocumentAccess, Signer), ApiError> {
        let access = self.document(credential, path.document(), right).await?;
        let signer = self.table.signer(path.document_id, path.signer_id).await?;
        Ok((access, signer.ok_or(Code::SignerNotFound)?))
    }

    /// Admits only the signer in the path, in one round trip however many signers the document has.
    pub async fn signer(&self, credential: &Credential, path: SignerPath) -> Result<SignerAccess, ApiError> {
        self.signer_for(credential, path, Purpose::Sign).await
    }

    /// With `Purpose::Read`, a link to read serves too once they have signed. The completion mail has such a link.
    pub async fn signer_for(
        &self,
        credential: &Credential,
        path: SignerPath,
        least: Purpose,
    ) -> Result<SignerAccess, ApiError> {
        if let Credential::Link(token) = credential {
            return self.signer_by_link(token, path, least).await;
        }
        let (insider, document, signer) = join!(
            self.insider(credential, path.company_id),
            self.table.document(path.document_id),
            self.table.signer(path.document_id, path.signer_id),
        );
        let insider = insider?.ok_or(Code::DocumentNotFound)?;
        let document = in_company(document?, path.company_id)?;
        match signer?.filter(Signer::is_active) {
            Some(signer) if signer.member().map(Actor::User) == Some(insider.actor) => {
                let verified_wallets = insider.verified_wallets;
                Ok(SignerAccess { document, signer, credential: CredentialKind::Jwt, verified_wallets })
            }
            other => {
                self.reader(&insider, &document).await?;
                Err(if other.is_some() { Code::NotYourSignature } else { Code::SignerNotFound }.into())
            }
        }
    }

    async fn signer_by_link(
        &self,
        token: &LinkToken,
        path: SignerPath,
        least: Purpose,
    ) -> Result<SignerAccess, ApiError> {
        let (holder, member) =
            join!(self.link_holder(token, path.document()), self.table.member(path.company_id, token.user_id));
        let ((document, signer), now) = (holder?, self.now());
        if token.is_expired(now) {
            return Err(if signer.is_expired(now) { Code::SignatureExpired } else { Code::TokenExpired }.into());
        }
        if signer.id != path.signer_id {
            let other = self.table.signer(path.document_id, path.signer_id).await?.filter(Signer::is_active);
            return Err(if other.is_some() { Code::NotYourSignature } else { Code::SignerNotFound }.into());
        }
        if token.purpose != Purpose::Sign && (least == Purpose::Sign || signer.signed_at().is_none()) {
            return Err(Code::Forbidden.into());
        }
        let verified_wallets = member?.map(|member| member.verified_wallets).unwrap_or_default();
        Ok(SignerAccess { document, signer, credential: CredentialKind::Link, verified_wallets })
    }

    async fn link_holder(&self, token: &LinkToken, path: DocumentPath) -> Result<(Document, Signer), ApiError> {
        let found =
            try_join!(self.table.document(token.document_id), self.table.signer(token.document_id, token.signer_id))?;
        match found {
            (Some(document), Some(signer)) if self.links.made(token, &document, &signer) => {
                let own = Some(document).filter(|document| document.id == path.document_id);
                Ok((in_company(own, path.company_id)?, signer))
            }
            _ => Err(Code::InvalidToken.into()),
        }
    }

    /// `None` for a good credential that has no place in `company`.
    async fn insider(&self, credential: &Credential, company: CompanyId) -> Result<Option<Insider>, ApiError> {
        match credential {
            Credential::Jwt { subject } => Ok(self.table.membership(subject, company).await?.map(|it| Insider {
                actor: Actor::User(it.user_id),
                role: it.role,
                verified_wallets: it.verified_wallets,
            })),
            Credential::Key(secret) => {
                let key = self.table.api_key(secret.company_id, secret.key_id).await?;
                let key = key.filter(|key| key.secret_hash == secret.hash).ok_or(Code::InvalidToken)?;
                if key.expires_at.is_some_and(|end| end <= self.now()) {
                    return Err(Code::TokenExpired.into());
                }
                let insider = Insider { actor: Actor::Key(key.id), role: key.role, verified_wallets: Vec::new() };
                Ok((key.company_id == company).then_some(insider))
            }
            Credential::Link(_) => Ok(None),
        }
    }

    async fn reader(&self, insider: &Insider, document: &Document) -> Result<Reader, ApiError> {
        if insider.role.may(Right::Read) {
            return Ok(Reader::Company);
        }
        // Any member may acknowledge, expected or not.
        if document.round.is_some() {
            return if let Actor::User(user) = insider.actor {
                Ok(Reader::Party(user))
            } else {
                Err(Code::DocumentNotFound.into())
            };
        }
        let signers = retrying(|| self.table.signers(document)).await?;
        let own =
            signers.iter().find(|signer| signer.is_active() && signer.member().map(Actor::User) == Some(insider.actor));
        own.map(|signer| Reader::Party(signer.user_id)).ok_or_else(|| Code::DocumentNotFound.into())
    }

    /// Counts a call against `limit` a minute; zero is no limit. A counter that fails refuses nobody.
    pub async fn count(&self, caller: &str, limit: u64) -> Result<(), ApiError> {
        if limit == 0 {
            return Ok(());
        }
        self.tally(caller, limit, MINUTE).await.unwrap_or_else(|error| {
            tracing::warn!(%error, "a call went uncounted");
            Ok(())
        })
    }

    /// Counts one use of `what` against `limit` in each `window`. For what costs money or stays for good, so a counter
    /// that fails refuses.
    pub async fn ration(&self, what: &str, limit: u64, window: Duration) -> Result<(), ApiError> {
        self.tally(what, limit, window).await?
    }

    /// The inner error is the refusal.
    async fn tally(&self, what: &str, limit: u64, window: Duration) -> Result<Result<(), ApiError>, StoreError> {
        let (now, window) = (self.now(), window.as_secs().max(1));
        let end = (now.seconds() / window + 1) * window;
        let within = self.table.count_call(what, end).await? <= limit;
        Ok(if within { Ok(()) } else { Err(ApiError::rate_limited(limit, Timestamp::from_seconds(end), now)) })
    }
}
