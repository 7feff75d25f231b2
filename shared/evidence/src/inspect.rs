//! The checks that need nothing but the events. `rubrica_chain::verify` adds those that need a node.

use std::collections::{BTreeMap, HashMap};

use crate::{
    DocumentHash, SignerId,
    audit::{self, Break, BreakReason},
    event::{Event, Head},
    history::{History, Party, ReplayError},
    keys::ServiceKey,
    report::{Check, CheckName, Outcome},
    signature::{Proof, ProofKind},
};

/// A verification in progress.
#[derive(Debug, Default)]
pub struct Inspection {
    /// What the events say, when they form a whole and possible chain.
    pub history: Option<History>,
    /// The first broken link of the chain or, if it has none, the first false receipt.
    pub broken: Option<Break>,
    /// The result for each party who signed. A contract wallet's is `UNKNOWN` until a node is asked.
    pub signatures: HashMap<SignerId, Outcome>,
    /// The keys that signed a receipt or the manifest.
    pub keys_used: Vec<ServiceKey>,
    checks: Vec<Check>,
}

impl Inspection {
    /// Checks the chain up to `head`, the story that it tells, key signatures, and the receipts under `keys`.
    pub fn of(events: &[Event], head: Head, keys: &[ServiceKey]) -> Self {
        let mut it = Self::default();
        match audit::check(events, head) {
            Ok(()) => {
                it.add(CheckName::AuditChain.found(Outcome::Pass, format!("{} events, unbroken", events.len())));
                it.replay(events);
            }
            Err(broken) => {
                it.broken = Some(broken);
                it.add(CheckName::AuditChain.found(Outcome::Fail, broken));
                it.add(unreadable(CheckName::History));
            }
        }
        let receipts = it.check_receipts(events, keys);
        it.add(receipts);
        it
    }

    pub fn add(&mut self, check: Check) {
        self.checks.push(check);
    }

    /// Fails the receipts: the caller knows that event `seq`, which has none, is not the issuer's.
    pub fn disown(&mut self, seq: u64) {
        self.broken.get_or_insert(Break { seq, reason: BreakReason::FalseReceipt });
        self.checks.retain(|check| check.name != CheckName::Receipts);
        self.add(CheckName::Receipts.found(Outcome::Fail, format!("event {seq} was not written by the service")));
    }

    /// Notes that `key` vouches for part of the evidence, so that the issuer check covers it.
    pub fn rely_on(&mut self, key: &ServiceKey) {
        if !self.keys_used.contains(key) {
            self.keys_used.push(key.clone());
        }
    }

    /// Compares the hash of the document's bytes with the one that was signed.
    pub fn check_file(&mut self, actual: DocumentHash) {
        self.add(file_check(self.history.as_ref().map(|history| history.document_hash), actual));
    }

    /// Every check made so far, in a fixed order.
    pub fn checks(&self) -> Vec<Check> {
        let mut checks = self.checks.clone();
        match &self.history {
            Some(history) => checks.extend([self.signatures_check(history), completion(history)]),
            None => checks.extend([CheckName::Signatures, CheckName::Completion].map(unreadable)),
        }
        checks.sort_by_key(|check| check.name);
        checks
    }

    /// What the events say, unless a check has shown that they are not the issuer's.
    pub fn vouched_history(&self) -> Option<&History> {
        let forged = |check: &Check| {
            check.result == Outcome::Fail
                && matches!(check.name, CheckName::Receipts | CheckName::Manifest | CheckName::Issuer)
        };
        self.history.as_ref().filter(|_| !self.checks.iter().any(forged))
    }

    fn replay(&mut self, events: &[Event]) {
        let check = match History::replay(events) {
            Ok(history) => {
                let results = history.parties.iter().filter_map(|it| Some((it.invitee.id, history.check(it)?)));
                self.signatures = results.collect();
                self.history = Some(history);
                CheckName::History.found(Outcome::Pass, "every step keeps to the rules of signing")
            }
            Err(error @ ReplayError::Unknown { .. }) => CheckName::History.found(Outcome::Unknown, error),
            Err(error) => CheckName::History.found(Outcome::Fail, error),
        };
        self.add(check);
    }

    /// An acknowledgement has no proof but its event's receipt, so it takes that receipt's result.
    pub(crate) fn check_receipts(&mut self, events: &[Event], keys: &[ServiceKey]) -> Check {
        let acknowledged = |party: &Party| match party.proof()? {
            Proof::Acknowledgement { seq, .. } => Some((*seq, party.invitee.id)),
            _ => None,
        };
        let readers: HashMap<_, _> = self.history.iter().flat_map(|it| &it.parties).filter_map(acknowledged).collect();
        let mut missing = None;
        for event in events {
            let seq = event.body.seq;
            if event.receipt.is_none() {
                missing = missing.or(Some(seq));
                continue;
            }
            let key = event.vouching_key(keys);
            let result = Outcome::of(key.is_some());
            self.signatures.extend(readers.get(&seq).map(|reader| (*reader, result)));
            let Some(key) = key else {
                let broken = Break { seq, reason: BreakReason::FalseReceipt };
                self.broken.get_or_insert(broken);
                return CheckName::Receipts.found(Outcome::Fail, broken);
            };
            self.rely_on(key);
        }
        match missing {
            Some(seq) => CheckName::Receipts.found(Outcome::Unknown, format!("event {seq} has no receipt")),
            None if events.is_empty() => unreadable(CheckName::Receipts),
            None => CheckName::Receipts.found(Outcome::Pass, "every event has the service's receipt"),
        }
    }

    fn signatures_check(&self, history: &History) -> Check {
        let total = self.signatures.len();
        let Some(worst) = self.signatures.values().copied().max() else {
            return CheckName::Signatures.found(Outcome::Skipped, "nobody has signed");
        };
        let mut findings = BTreeMap::<_, usize>::new();
        for (id, _) in self.signatures.iter().filter(|(_, result)| **result == worst) {
            let kind = history.party(*id).and_then(Party::proof).map_or(ProofKind::Unknown, Proof::kind);
            *findings.entry(finding(kind, worst)).or_default() += 1;
        }
        let findings: Vec<_> = findings.iter().map(|(text, count)| format!("{count} of {total} {text}")).collect();
        CheckName::Signatures.found(worst, findings.join("; "))
    }
}

pub(crate) fn finding(kind: ProofKind, result: Outcome) -> String {
    match (result, kind) {
        (Outcome::Pass, _) | (Outcome::Unknown, ProofKind::Unknown) => kind.proves().to_owned(),
        (Outcome::Fail, _) => format!("not confirmed as {}", kind.proves()),
        (_, ProofKind::Acknowledgement) => "could not be checked (an acknowledgement needs its receipt)".to_owned(),
        _ => "could not be checked (a contract wallet needs a node with the state of its block)".to_owned(),
    }
}

pub fn file_check(signed: Option<DocumentHash>, actual: DocumentHash) -> Check {
    match signed {
        Some(signed) if signed == actual => CheckName::File.found(Outcome::Pass, format!("SHA-256 {actual}")),
        Some(signed) => CheckName::File.found(Outcome::Fail, format!("the file has SHA-256 {actual}, not {signed}")),
        None => unreadable(CheckName::File),
    }
}

/// The result of a check that has no trustworthy events to work on.
pub fn unreadable(name: CheckName) -> Check {
    name.found(Outcome::Unknown, "the events cannot be relied on")
}

fn completion(history: &History) -> Check {
    match history.root {
        Some(_) if history.is_round() => CheckName::Completion.found(Outcome::Pass, "the round was closed"),
        Some(_) => CheckName::Completion.found(Outcome::Pass, "every party signed"),
        None if history.cancelled => CheckName::Completion.found(Outcome::Skipped, "the document was cancelled"),
        None if history.is_round() => CheckName::Completion.found(Outcome::Skipped, "the round is still open"),
        None => CheckName::Completion.found(Outcome::Skipped, "the document still waits for signatures"),
    }
}
