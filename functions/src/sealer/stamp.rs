use std::time::Duration;

use rubrica_domain::sealing::Stamp;
use rubrica_evidence::{DocumentId, canonical::Digest, jwk::Base64};
use rubrica_seal::ots::Proof;
use rubrica_store::{Job, Transaction};

use crate::{Service, WorkError, sealing::calendars};

/// Calendars reach Bitcoin every few hours.
const PAUSES: (Duration, Duration) = (Duration::from_secs(300), Duration::from_secs(6 * 3600));
/// After this the proof stays as it is. `ots upgrade` can still complete it.
const GIVE_UP_AFTER: Duration = Duration::from_secs(30 * 86_400);

/// Takes one step: to the calendars, or from them to Bitcoin.
pub(super) async fn advance(service: &Service, document_id: DocumentId, digest: Digest) -> Result<(), WorkError> {
    let (now, job, sealing) = (service.now(), Job::Stamp(digest), service.settings.optional.sealing.as_ref());
    let calendars = sealing.map_or(&[][..], |sealing| &sealing.calendars);
    let stamp = service.table.record((document_id, digest)).await?;
    let stamp = stamp.unwrap_or(Stamp { document_id, digest, proof: None, created_at: now, version: 0 });
    let proof = match stamp.proof.as_ref().and_then(|file| Proof::read(&file.0).ok()) {
        Some(mut proof) if proof.bitcoin_height().is_none() => {
            calendars::upgrade(calendars, &mut proof).await;
            Some(proof)
        }
        None => calendars::submit(calendars, digest).await,
        complete => complete,
    };
    let age = now.since(stamp.created_at);
    let ended = proof.as_ref().is_some_and(|proof| proof.bitcoin_height().is_some()) || age > GIVE_UP_AFTER;
    let next = Transaction::new().record(&Stamp {
        proof: proof.map(|it| Base64(it.to_bytes())),
        version: stamp.version + 1,
        ..stamp
    });
    let again_at = now + (age / 2).clamp(PAUSES.0, PAUSES.1);
    Ok(service
        .table
        .commit(if ended { next.without_job(document_id, job) } else { next.job(document_id, job, again_at) })
        .await?)
}
