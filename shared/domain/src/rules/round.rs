//! A round of acknowledgements. Each step reads the document and the readers that it names, never the whole list.

use rubrica_evidence::{
    Invalid, SignerRole, Timestamp,
    fact::{DocumentKind, ExpectedReader, Fact, WalletBinding},
    signature::Proof,
};

use super::{
    Origin, Person, Reminders, Request, remind,
    requesting::{REQUEST_LIFETIME, contact},
    signing::traces,
};
use crate::{Actor, Change, Context, Document, Refusal, Round, Signer, SignerState, directory::Member, random_salt};

/// A transaction holds 100 writes.
pub const READERS_PER_CHANGE: usize = 80;
/// The evidence of a larger round would near the size that verifiers refuse.
const MAX_READERS: u32 = 20_000;

fn open(document: &Document) -> Result<Change, Refusal> {
    document.ensure_kind(DocumentKind::Acknowledgement)?;
    document.ensure_signable().map(|()| Change::to(document))
}

fn round(change: &mut Change) -> &mut Round {
    change.document.round.get_or_insert_default()
}

/// The member as a pending reader under their present name, counted on the round.
fn enter(change: &mut Change, member: &Member, stored: Option<&Signer>, now: Timestamp) -> Result<Signer, Refusal> {
    let id = ExpectedReader::of(change.document.id, member.user_id).id;
    let request = Request { id, person: Person::reader(member), role: SignerRole::Signer, order: None };
    let (new, counts) = (request.signer(&change.document, now), &mut change.document.counts);
    if stored.is_none() && counts.invited() >= MAX_READERS {
        return Err(Refusal::Field("userIds", Invalid::Over20000Readers));
    }
    counts.total += u32::from(!stored.is_some_and(Signer::is_active));
    let Some(stored) = stored else { return Ok(new) };
    counts.removed -= u32::from(!stored.is_active());
    Ok(Signer { name: new.name, email: new.email, state: new.state, request_seq: new.request_seq, ..stored.clone() })
}

/// Expects these members, of whom `stored` are on the round already. `None` when all were expected before.
pub fn expect_readers(
    document: &Document,
    members: &[Member],
    stored: &[Signer],
    reminders: Reminders,
    context: Context,
) -> Result<Option<Change>, Refusal> {
    let (mut change, mut values) = (open(document)?, Vec::new());
    for member in members {
        match stored.iter().find(|reader| reader.user_id == member.user_id) {
            Some(reader) if reader.uninvited => {
                round(&mut change).uninvited -= 1;
                change.put(Signer { uninvited: false, ..reader.clone() });
            }
            Some(reader) if reader.is_active() => {}
            stored => {
                let reader = enter(&mut change, member, stored, context.now)?;
                values.extend(contact(&reader));
                change.put(reader);
            }
        }
    }
    let readers: Vec<_> = change.signers.iter().map(|it| ExpectedReader { id: it.id, user_id: it.user_id }).collect();
    if readers.is_empty() {
        return Ok(None);
    }
    let round = round(&mut change);
    round.remind_at = round.remind_at.or(reminders.0.map(|interval| context.now + interval));
    round.remind_until = Some(context.now + REQUEST_LIFETIME);
    change.note_sender(context);
    change.record(context, &Fact::ReadersExpected { readers }, values);
    Ok(Some(change))
}

pub fn acknowledge(
    document: &Document,
    member: &Member,
    stored: Option<&Signer>,
    origin: Origin,
    now: Timestamp,
) -> Result<Change, Refusal> {
    if let Some(at) = stored.filter(|_| document.round.is_some()).and_then(Signer::signed_at) {
        return Err(Refusal::AlreadyAcknowledged(at));
    }
    let mut change = open(document)?;
    let (reader, nonce) = (enter(&mut change, member, stored, now)?, random_salt());
    let uninvited = !stored.is_some_and(Signer::is_active);
    round(&mut change).uninvited += u32::from(uninvited);
    change.document.counts.signed += 1;
    let (user_id, document_hash) = (member.user_id, document.document_hash);
    let fact = Fact::Acknowledged { signer_id: reader.id, user_id, document_hash, nonce: nonce.clone() };
    change.record(
        Context { actor: Actor::User(user_id), now },
        &fact,
        [contact(&reader), traces(&reader, origin)].concat(),
    );
    let proof = Proof::Acknowledgement { seq: change.document.head.seq, nonce };
    let state = SignerState::Signed { at: now, proof, wallet_binding: WalletBinding::None };
    change.put(Signer { state, uninvited, ..reader });
    Ok(change)
}

/// Ends the round, whoever is missing, and makes it ready for its anchor.
pub fn close_round(document: &Document, context: Context) -> Result<Change, Refusal> {
    let (mut change, acknowledgements) = (open(document)?, document.counts.signed);
    if acknowledgements == 0 {
        return Err(Refusal::RoundEmpty);
    }
    round(&mut change).remind_at = None;
    change.record(context, &Fact::RoundClosed { document_hash: document.document_hash, acknowledgements }, Vec::new());
    change.finish();
    Ok(change)
}

/// Reminds the rest of `readers`, the whole list, if that has fallen due.
pub fn follow_up_round(
    document: &Document,
    readers: &[Signer],
    reminders: Reminders,
    now: Timestamp,
) -> Option<Change> {
    document.round?.remind_at.filter(|at| *at <= now)?;
    let reminded = remind(document, readers, Context::system(now));
    let next = reminders.0.map(|interval| now + interval).filter(|_| reminded.is_ok());
    let mut change = reminded.unwrap_or_else(|_| Change::to(document));
    let round = round(&mut change);
    round.remind_at = next.filter(|next| Some(*next) < round.remind_until);
    Some(change)
}
