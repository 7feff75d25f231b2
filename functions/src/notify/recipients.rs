//! Who hears of each event. Letters are made from today's records, so a request that was replaced or erased before
//! its mail left gets none.

use std::{collections::HashSet, time::Duration};

use rubrica_domain::{Document, Signer};
use rubrica_evidence::{
    SignerId, Timestamp,
    event::Event,
    fact::{Fact, personal},
};
use rubrica_http::credentials::Purpose;
use rubrica_mail::{Letter, News};
use rubrica_store::retrying;

use crate::{Service, WorkError};

const READ_LINK_LIFETIME: Duration = Duration::from_secs(365 * 86_400);

pub(super) struct Addressed {
    /// Tells this mail from the event's others.
    pub(super) recipient: String,
    pub(super) letter: Letter,
    /// The signer whose delivery state follows this mail.
    pub(super) tracked: Option<SignerId>,
}

/// Whether anyone may have to be told.
pub(crate) fn concerns(fact: &Fact) -> bool {
    !matches!(
        fact,
        Fact::Created(_)
            | Fact::Erased { .. }
            | Fact::FullySigned { .. }
            | Fact::Reanchored(_)
            | Fact::GroupOpened { .. }
            | Fact::Acknowledged { .. }
            | Fact::RoundClosed { .. }
            | Fact::DigestSealed { .. }
            | Fact::Finalized(_)
    )
}

pub(super) async fn letters(
    service: &Service,
    document: &Document,
    event: &Event,
) -> Result<Vec<Addressed>, WorkError> {
    let fact = event.fact().map_err(|_| WorkError::Other("the event's type is from a later release".into()))?;
    let mut post = Post { service, document, event, now: service.now(), letters: Vec::new() };
    match fact {
        // Until they sign, nobody has shown that the address is theirs.
        _ if document.is_self_service() && !matches!(fact, Fact::Anchored(_)) => {}
        Fact::Requested { signers, .. } => post.ask(&signers.iter().map(|it| it.id).collect::<Vec<_>>()).await?,
        Fact::Resent { signer_id, wallet_address, wallet_replaced, .. } => {
            post.ask(&[signer_id]).await?;
            if wallet_replaced {
                post.warn(signer_id, |name| News::WalletReplaced { name, wallet: wallet_address }).await?;
            } else if wallet_address.known().is_none()
                && event.value(&personal::of(signer_id, personal::FORMER_EMAIL)).is_some()
            {
                post.warn(signer_id, |name| News::AddressReplaced { name }).await?;
            }
        }
        Fact::Invited { signer_ids, .. } => post.ask(&signer_ids).await?,
        Fact::ReadersExpected { readers } => post.ask(&readers.iter().map(|it| it.id).collect::<Vec<_>>()).await?,
        Fact::Reminded { signer_ids } => {
            let signers = post.signers(&signer_ids).await?;
            post.urge(&signers, |it| News::Reminder { role: it.role, expires_at: it.expires_at });
        }
        // With a file, the signers hear of the change once it has arrived.
        Fact::Updated { file: None, .. } | Fact::UploadConfirmed { .. }
            if document.counts.total > 0 && document.round.is_none() && post.follows_a_new_text().await? =>
        {
            let signers = post.parties().await?;
            post.urge(&signers, |it| News::Changed { role: it.role, expires_at: it.expires_at });
        }
        Fact::Signed { signer_id, .. } => {
            post.report(signer_id, |name, it| News::Signed { name, role: it.role }).await?
        }
        Fact::Declined { signer_id } => {
            let reason = event.value(&personal::of(signer_id, personal::DECLINE_REASON)).map(str::to_owned);
            post.report(signer_id, |name, it| News::Declined { name, role: it.role, reason }).await?;
        }
        Fact::IntentSigned(intent) => {
            let signers = post.signers(&[intent.signer_id]).await?;
            // Even after the signature, so that a late mail still tells them.
            for signer in signers.iter().filter(|it| it.request_seq < event.body.seq && document.cancellation.is_none())
            {
                post.write(signer, News::IntentSigned { opens_at: intent.opens_at }, Some(Purpose::Sign));
            }
        }
        Fact::IntentStopped { signer_id } => post.report(signer_id, |name, _| News::IntentStopped { name }).await?,
        Fact::WalletReported { signer_id, wallet_address: wallet, .. } => {
            let signed =
                post.signers(&[signer_id]).await?.iter().any(|it| it.wallet_reported && it.signed_at().is_some());
            let news = |name| {
                if signed { News::SignedWhenStolen { name, wallet } } else { News::WalletStolen { name, wallet } }
            };
            post.report(signer_id, |name, _| news(name)).await?
        }
        Fact::Expired { signer_id } => {
            for signer in post.signers(&[signer_id]).await?.iter().filter(|signer| signer.request_seq < event.body.seq)
            {
                post.write(signer, News::YourRequestExpired, None);
            }
            post.report(signer_id, |name, it| News::Expired { name, role: it.role }).await?;
        }
        Fact::Removed { signer_id } if document.round.is_none() => {
            for signer in post.signers(&[signer_id]).await? {
                post.write(&signer, News::Removed, None);
            }
        }
        Fact::Cancelled { superseded_by } if document.counts.total > 0 && document.round.is_none() => {
            let reason = event.value(personal::CANCEL_REASON).map(str::to_owned);
            post.tell_everyone(News::Cancelled { reason, superseded: superseded_by.is_some() }, false).await?;
        }
        Fact::Anchored(_) if document.round.is_some() => post.tell_company(&News::RoundClosed, &HashSet::new()).await?,
        Fact::Anchored(_) => post.tell_everyone(News::Completed, true).await?,
        _ => {}
    }
    Ok(post.letters)
}

struct Post<'a> {
    service: &'a Service,
    document: &'a Document,
    event: &'a Event,
    now: Timestamp,
    letters: Vec<Addressed>,
}

impl Post<'_> {
    async fn signers(&self, ids: &[SignerId]) -> Result<Vec<Signer>, WorkError> {
        Ok(self.service.table.signers_among(self.document.id, ids).await?)
    }

    async fn parties(&self) -> Result<Vec<Signer>, WorkError> {
        let signers = retrying(|| self.service.table.signers(self.document)).await?;
        Ok(signers.into_iter().filter(Signer::is_active).collect())
    }

    /// Whether the hash was replaced since the signers could last read the document.
    async fn follows_a_new_text(&self) -> Result<bool, WorkError> {
        let trail = self.service.table.trail(self.document.id).await?;
        let up_to_this = trail.events.iter().rev().filter(|event| event.body.seq <= self.event.body.seq);
        for (steps_back, fact) in up_to_this.filter_map(|event| event.fact().ok()).enumerate() {
            match fact {
                Fact::Updated { file: None, .. } | Fact::UploadConfirmed { .. } if steps_back > 0 => break,
                Fact::Updated { replaced: true, .. } => return Ok(true),
                _ => {}
            }
        }
        Ok(false)
    }

    async fn ask(&mut self, ids: &[SignerId]) -> Result<(), WorkError> {
        for signer in self.signers(ids).await? {
            let former = self.event.value(&personal::of(signer.id, personal::FORMER_EMAIL));
            if let Some((to, name)) = former.map(str::to_owned).zip(signer.name.clone()).filter(|_| !signer.queued) {
                let letter = Letter { to, name, locale: signer.locale, news: News::Redirected, link: None };
                self.letters.push(Addressed { recipient: format!("former-{}", signer.id), letter, tracked: None });
            }
            if signer.request_seq == self.event.body.seq
                && signer.is_active()
                && self.document.cancellation.is_none()
                && (self.document.round.is_none() || signer.is_waiting(self.now))
            {
                self.write(
                    &signer,
                    News::Request { role: signer.role, expires_at: signer.expires_at },
                    Some(Purpose::Sign),
                );
            }
        }
        Ok(())
    }

    /// Tells those who have signed beside a party that its wallet or address was replaced, and a member too.
    async fn warn(&mut self, id: SignerId, news: impl Fn(String) -> News) -> Result<(), WorkError> {
        let parties = self.parties().await?;
        let Some(name) = parties.iter().find(|it| it.id == id).and_then(|it| it.name.clone()) else { return Ok(()) };
        let mut told = HashSet::new();
        for signer in parties.iter().filter(|it| {
            ((it.id == id && it.member().is_some() && !it.queued) || it.signed_at().is_some())
                && told.insert(it.user_id)
        }) {
            if let Some((to, own_name)) = signer.email.clone().zip(signer.name.clone()) {
                let news = news(name.clone());
                let letter = Letter { to, name: own_name, locale: signer.locale, news, link: None };
                self.letters.push(Addressed { recipient: format!("wallet-{}", signer.id), letter, tracked: None });
            }
        }
        Ok(())
    }

    /// Writes to those who were asked before this event and can still sign.
    fn urge(&mut self, signers: &[Signer], news: impl Fn(&Signer) -> News) {
        for signer in signers {
            if signer.request_seq < self.event.body.seq
                && signer.is_waiting(self.now)
                && self.document.ensure_signable().is_ok()
            {
                self.write(signer, news(signer), Some(Purpose::Sign));
            }
        }
    }

    /// Tells the company what a signer did.
    async fn report(&mut self, id: SignerId, news: impl FnOnce(String, &Signer) -> News) -> Result<(), WorkError> {
        let Some(signer) = self.signers(&[id]).await?.pop() else { return Ok(()) };
        let name =
            signer.name.clone().unwrap_or_else(|| self.document.locale.pick("(nome apagado)", "(name erased)").into());
        self.tell_company(&news(name, &signer), &HashSet::new()).await
    }

    /// One mail for each person, however many roles they have.
    async fn tell_everyone(&mut self, news: News, with_link: bool) -> Result<(), WorkError> {
        let (mut told, mut addresses) = (HashSet::new(), HashSet::new());
        for signer in self.parties().await? {
            let new_address = addresses.insert(signer.email.clone()) || signer.member().is_some();
            if signer.email.is_some() && !signer.queued && new_address && told.insert(signer.user_id) {
                self.write(&signer, news.clone(), with_link.then_some(Purpose::Read));
            }
        }
        self.tell_company(&news, &told).await
    }

    /// Writes to the admins, and to the member who asked for the signatures while they still manage documents.
    async fn tell_company(&mut self, news: &News, except: &HashSet<rubrica_evidence::UserId>) -> Result<(), WorkError> {
        let (table, document) = (&self.service.table, self.document);
        let admins = table.company(document.company_id).await?.map(|company| company.admins).unwrap_or_default();
        let users: Vec<_> = admins.into_iter().chain(document.sender).filter(|user| !except.contains(user)).collect();
        let link = format!(
            "{}/companies/{}/documents/{}",
            self.service.settings.mail.web_url, document.company_id, document.id
        );
        for member in table.members_among(document.company_id, users).await? {
            let profile = member.profile;
            if profile.role.may(rubrica_domain::directory::Right::Manage) {
                let locale = profile.locale.unwrap_or(document.locale);
                let letter = Letter {
                    to: profile.email,
                    name: profile.name,
                    locale,
                    news: news.clone(),
                    link: Some(link.clone()),
                };
                self.letters.push(Addressed { recipient: format!("member-{}", member.user_id), letter, tracked: None });
            }
        }
        Ok(())
    }

    fn write(&mut self, signer: &Signer, news: News, purpose: Option<Purpose>) {
        let (Some(to), Some(name), false) =
            (signer.email.clone(), signer.name.clone(), signer.queued && signer.window.is_none())
        else {
            return;
        };
        let (web_url, reads) = (&self.service.settings.mail.web_url, self.document.round.is_some());
        let news = if reads { News::PleaseRead { again: matches!(news, News::Reminder { .. }) } } else { news };
        let link = purpose.map(|purpose| {
            if reads {
                return format!("{web_url}/acknowledge/{}/{}", signer.company_id, signer.document_id);
            }
            let expires_at = if purpose == Purpose::Sign { signer.expires_at } else { self.now + READ_LINK_LIFETIME };
            self.service.link(self.document, signer, purpose, expires_at)
        });
        self.letters.push(Addressed {
            recipient: format!("signer-{}", signer.id),
            letter: Letter { to, name, locale: signer.locale, news, link },
            tracked: (purpose == Some(Purpose::Sign)).then_some(signer.id),
        });
    }
}
