//! Asking people to sign, and asking again.

use std::time::Duration;

use rubrica_evidence::{
    CompanyId, Invalid, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    eip712::Domain,
    fact::{DocumentKind, Fact, Invitee, SigningMethod, personal},
};

use super::{NewDocument, Reminders, create, following::withdraw, order, signing::complete_if_all_signed};
use crate::{
    Actor, Change, Context, Document, Locale, Refusal, Signer, SignerState, Window,
    change::Personal,
    directory::{Company, Member},
    random_salt,
};

pub const MAX_SIGNERS_PER_CALL: usize = 25;
pub const MAX_SIGNERS: usize = 1000;
pub(super) const REQUEST_LIFETIME: Duration = Duration::from_secs(30 * 24 * 3600);

/// A [`Request`] to a member with a wallet, in no order.
#[derive(Debug, Clone)]
pub struct Invitation {
    pub id: SignerId,
    pub member: Member,
    pub wallet_address: WalletAddress,
    pub role: SignerRole,
}

#[derive(Debug, Clone)]
pub struct Request {
    pub id: SignerId,
    pub person: Person,
    pub role: SignerRole,
    pub order: Option<u32>,
}

/// Whom to ask, and by which method.
#[derive(Debug, Clone)]
pub struct Person {
    method: SigningMethod,
    user_id: Option<UserId>,
    wallet_address: WalletAddress,
    pub(super) name: String,
    pub(super) email: String,
    locale: Option<Locale>,
}

impl Person {
    pub fn with_wallet(member: &Member, wallet_address: WalletAddress) -> Self {
        Self { method: SigningMethod::Wallet, wallet_address, ..Self::reader(member) }
    }

    pub fn by_mail(name: String, email: String, locale: Option<Locale>) -> Self {
        Self { method: SigningMethod::Email, user_id: None, wallet_address: WalletAddress::NONE, name, email, locale }
    }

    pub(super) fn reader(Member { user_id, profile, .. }: &Member) -> Self {
        let contact = Self::by_mail(profile.name.clone(), profile.email.clone(), profile.locale);
        Self { method: SigningMethod::SignIn, user_id: Some(*user_id), ..contact }
    }
}

impl Request {
    /// The signer as the next event of `document` brings them in, with no time running.
    pub(super) fn signer(&self, document: &Document, now: Timestamp) -> Signer {
        let person = self.person.clone();
        Signer {
            id: self.id,
            document_id: document.id,
            company_id: document.company_id,
            user_id: person.user_id.unwrap_or(UserId(self.id.0)),
            position: document.counts.invited(),
            method: person.method,
            wallet_address: person.wallet_address,
            wallet_replaced_late: false,
            role: self.role,
            name: Some(person.name),
            email: Some(person.email),
            locale: person.locale.unwrap_or(document.locale),
            state: SignerState::Pending { due_at: None },
            created_at: now,
            expires_at: now,
            not_before: now,
            request_seq: document.head.seq + 1,
            link_salt: random_salt(),
            order: self.order,
            queued: false,
            uninvited: false,
            window: None,
            wallet_reported: false,
            final_hash: None,
            version: 0,
        }
    }
}

/// [`request_all`], for members with wallets.
pub fn request(
    document: &Document,
    existing: &[Signer],
    invitations: &[Invitation],
    more: bool,
    reminders: Reminders,
    context: Context,
) -> Result<Change, Refusal> {
    let request = |it: &Invitation| Request {
        id: it.id,
        person: Person::with_wallet(&it.member, it.wallet_address),
        role: it.role,
        order: None,
    };
    request_all(document, existing, &invitations.iter().map(request).collect::<Vec<_>>(), more, reminders, context)
}

/// Adds signers to `existing`, the document's whole list. An open list may be closed with none.
pub fn request_all(
    document: &Document,
    existing: &[Signer],
    requests: &[Request],
    more: bool,
    reminders: Reminders,
    context: Context,
) -> Result<Change, Refusal> {
    document.ensure_kind(DocumentKind::Signature)?;
    document.ensure_signable()?;
    if requests.is_empty() && (more || !document.list_open) {
        return Err(Refusal::Field("signers", Invalid::NoSigners));
    }
    if document.counts.total as usize + requests.len() > MAX_SIGNERS {
        return Err(Refusal::Field("signers", Invalid::Over1000Signers));
    }
    let mut change = Change::to(document);
    for request in requests {
        order::join(&mut change, request.order)?;
        let signer = started(request.signer(&change.document, context.now), document, reminders, context.now);
        ensure_distinct(&signer, existing.iter().chain(&change.signers))?;
        change.put(signer);
        change.document.counts.total += 1;
    }
    change.document.list_open = more;
    change.note_sender(context);
    let invitee = |signer: &Signer| Invitee {
        id: signer.id,
        method: signer.method,
        user_id: signer.user_id,
        wallet_address: signer.wallet_address,
        role: signer.role,
        order: signer.order,
    };
    let (signers, expires_at) = (change.signers.iter().map(invitee).collect(), context.now + REQUEST_LIFETIME);
    let values = change.signers.iter().flat_map(contact).collect();
    change.record(context, &Fact::Requested { signers, expires_at, more }, values);
    order::advance(&mut change, context.now);
    complete_if_all_signed(&mut change, context.now);
    Ok(change)
}

/// A document that one person without an account makes for themselves to sign. Nobody is reminded of it.
pub fn self_service(domain: Domain, new: NewDocument, person: Person, now: Timestamp) -> Result<Change, Refusal> {
    let (id, name) = (SignerId::random(), new.locale.pick("Autoatendimento", "Self-service").to_owned());
    let company = Company { id: CompanyId::SELF_SERVICE, name, admins: [].into(), created_at: now, version: 0 };
    let (request, context) =
        (Request { id, person, role: SignerRole::Signer, order: None }, Context { actor: Actor::Signer(id), now });
    let created = create(&company, domain, new, context);
    let mut change = request_all(&created.document, &[], &[request], false, Reminders(None), context)?;
    change.document.version = created.document.version;
    change.events.splice(..0, created.events);
    Ok(change)
}

/// Gives a pending, expired or declined request a new link and 30 days, at the member's present mail address.
///
/// Once anyone has signed, the party's name stays: they signed beside that person. So an erased party cannot be
/// asked again. A changed address or wallet is recorded, and those whom it concerns are told.
pub fn resend(
    document: &Document,
    all: &[Signer],
    signer: &Signer,
    member: Option<&Member>,
    wallet_address: Option<WalletAddress>,
    reminders: Reminders,
    context: Context,
) -> Result<Change, Refusal> {
    let change = reopen(document, signer, SigningMethod::Wallet)?;
    let member = member.ok_or(Refusal::SignerNotMember(signer.user_id))?;
    let person = Person::with_wallet(member, wallet_address.unwrap_or(signer.wallet_address));
    renew(change, all, signer, person, reminders, context)
}

/// The same for a party who signs by mail, at their address or at `email`.
pub fn resend_by_mail(
    document: &Document,
    all: &[Signer],
    signer: &Signer,
    email: Option<String>,
    reminders: Reminders,
    context: Context,
) -> Result<Change, Refusal> {
    let change = reopen(document, signer, SigningMethod::Email)?;
    let (name, email) =
        signer.name.clone().zip(email.or_else(|| signer.email.clone())).ok_or(Refusal::SignerNotPending)?;
    renew(change, all, signer, Person::by_mail(name, email, Some(signer.locale)), reminders, context)
}

fn reopen(document: &Document, signer: &Signer, method: SigningMethod) -> Result<Change, Refusal> {
    document.ensure_signable()?;
    signer.ensure_method(method)?;
    let mut change = Change::to(document);
    withdraw(&mut change, signer)?;
    if signer.name.is_none() && document.counts.signed > 0 { Err(Refusal::HasSignatures) } else { Ok(change) }
}

fn renew(
    mut change: Change,
    all: &[Signer],
    signer: &Signer,
    person: Person,
    reminders: Reminders,
    context: Context,
) -> Result<Change, Refusal> {
    let (document, wallet_address) = (&change.document, person.wallet_address);
    let (wallet_replaced, late) = (wallet_address != signer.wallet_address, document.counts.signed > 0);
    let former = signer.email.clone().filter(|email| *email != person.email);
    let renewed = Signer {
        wallet_address,
        wallet_replaced_late: signer.wallet_replaced_late || (wallet_replaced && late),
        wallet_reported: signer.wallet_reported && !wallet_replaced,
        window: signer.window.map(|window| Window { stopped: true, ..window }),
        name: signer.name.clone().filter(|_| late).or(Some(person.name)),
        email: Some(person.email),
        locale: person.locale.unwrap_or(document.locale),
        request_seq: document.head.seq + 1,
        link_salt: random_salt(),
        ..signer.clone()
    };
    let renewed = started(renewed, document, reminders, context.now);
    ensure_distinct(&renewed, all)?;
    let mut values = contact(&renewed);
    values.push((personal::of(signer.id, personal::FORMER_EMAIL), former));
    let fact = Fact::Resent { signer_id: signer.id, wallet_address, expires_at: renewed.expires_at, wallet_replaced };
    change.record(context, &fact, values);
    change.put(renewed);
    Ok(change)
}

/// The signer with their 30 days running, unless they have to wait for their turn.
pub(super) fn started(signer: Signer, document: &Document, reminders: Reminders, now: Timestamp) -> Signer {
    let (expires_at, queued) = (now + REQUEST_LIFETIME, !document.turns.has_come(signer.order));
    let state = if queued { SignerState::Pending { due_at: None } } else { reminders.pending(now, expires_at) };
    Signer { state, expires_at, queued, ..signer }
}

fn ensure_distinct<'a>(signer: &Signer, others: impl IntoIterator<Item = &'a Signer>) -> Result<(), Refusal> {
    for other in others.into_iter().filter(|other| other.is_active() && other.id != signer.id) {
        if signer.member().is_none() || other.member().is_none() {
            if let Some(email) =
                signer.email.as_ref().filter(|_| (&other.email, other.role) == (&signer.email, signer.role))
            {
                return Err(Refusal::DuplicateAddress(email.clone()));
            }
        } else if other.user_id == signer.user_id && other.role == signer.role {
            return Err(Refusal::DuplicateSigner(signer.user_id));
        } else if other.user_id != signer.user_id && other.wallet_address == signer.wallet_address {
            return Err(Refusal::DuplicateWallet(signer.wallet_address));
        }
    }
    Ok(())
}

pub(super) fn contact(signer: &Signer) -> Personal {
    vec![
        (personal::of(signer.id, personal::NAME), signer.name.clone()),
        (personal::of(signer.id, personal::EMAIL), signer.email.clone()),
    ]
}
