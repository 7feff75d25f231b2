use std::fmt;

use rubrica_evidence::{
    KeyId, SignerId, Timestamp, UserId,
    event::{Event, PersonalValue},
    fact::Fact,
};

use crate::{Document, Signer, random_salt};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actor {
    User(UserId),
    Key(KeyId),
    Signer(SignerId),
    System,
}

impl fmt::Display for Actor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(id) => write!(f, "user:{id}"),
            Self::Key(id) => write!(f, "key:{id}"),
            Self::Signer(id) => write!(f, "signer:{id}"),
            Self::System => f.write_str("system"),
        }
    }
}

/// Who acts, and when.
#[derive(Debug, Clone, Copy)]
pub struct Context {
    pub actor: Actor,
    pub now: Timestamp,
}

impl Context {
    pub fn system(now: Timestamp) -> Self {
        Self { actor: Actor::System, now }
    }
}

/// Personal values for one event, by name. Those that are `None` are left out.
pub(crate) type Personal = Vec<(String, Option<String>)>;

/// What one command writes, all or nothing. The document and each signer carry their next version.
#[derive(Debug, Clone)]
pub struct Change {
    pub document: Document,
    pub signers: Vec<Signer>,
    pub events: Vec<Event>,
}

impl Change {
    pub(crate) fn to(document: &Document) -> Self {
        let document = Document { version: document.version + 1, ..document.clone() };
        Self { document, signers: Vec::new(), events: Vec::new() }
    }

    pub(crate) fn put(&mut self, signer: Signer) {
        self.signers.push(Signer { version: signer.version + 1, ..signer });
    }

    pub(crate) fn note_sender(&mut self, context: Context) {
        if let Actor::User(sender) = context.actor {
            self.document.sender = Some(sender);
        }
    }

    /// Makes the latest event the evidence root, which is then anchored.
    pub(crate) fn finish(&mut self) {
        self.document.root = Some(self.document.head);
        self.document.anchor.status = crate::AnchorStatus::Pending;
    }

    /// Appends an event to the document's chain.
    pub(crate) fn record(&mut self, context: Context, fact: &Fact, personal: Personal) {
        let salted = |(name, value): (String, Option<String>)| {
            Some((name, PersonalValue { salt: random_salt(), value: value? }))
        };
        let document = &mut self.document;
        let event = Event::after(
            Some(document.head).filter(|head| head.seq > 0),
            document.id,
            context.now,
            context.actor.to_string(),
            fact,
            personal.into_iter().filter_map(salted).collect(),
        );
        (document.head, document.updated_at) = (event.head(), context.now);
        self.events.push(event);
    }

    /// Whether this change is the one that brought the last signature in.
    pub fn completes(&self) -> bool {
        self.events.iter().any(|event| Some(event.head()) == self.document.root)
    }
}
