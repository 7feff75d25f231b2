//! OpenTimestamps calendars. One that fails is passed over, and its digest is tried again later.

use std::time::Duration;

use alloy_primitives::hex;
use futures::future::join_all;
use rubrica_evidence::canonical::Digest;
use rubrica_seal::ots::{Attestation, Proof};
use url::Url;

const TIMEOUT: Duration = Duration::from_secs(5);
/// The reference client's limit.
const MAX_ANSWER_BYTES: usize = 10_000;

fn base(calendar: &str) -> &str {
    calendar.trim_end_matches('/')
}

async fn ask(request: reqwest::RequestBuilder) -> Option<Vec<u8>> {
    super::fetch(request.header("accept", "application/vnd.opentimestamps.v1"), MAX_ANSWER_BYTES).await.ok()
}

/// `None` when no calendar took it.
pub(crate) async fn submit(calendars: &[Url], digest: Digest) -> Option<Proof> {
    let (client, (mut proof, commitment)) =
        (calendars.first().and_then(|_| super::client(TIMEOUT).ok())?, Proof::begin(digest));
    let post = |url: &Url| ask(client.post(format!("{}/digest", base(url.as_str()))).body(commitment.clone()));
    let answers = join_all(calendars.iter().map(post)).await;
    let taken = answers.iter().flatten().filter(|answer| proof.extend(&commitment, answer).is_ok()).count();
    if taken < calendars.len() {
        tracing::warn!(taken, of = calendars.len(), "a calendar did not take a digest");
    }
    (taken > 0).then_some(proof)
}

/// Adds what the calendars have by now. A proof may name any address, and only those of `calendars` are asked.
pub(crate) async fn upgrade(calendars: &[Url], proof: &mut Proof) {
    let Ok(client) = super::client(TIMEOUT) else { return };
    let pending = |attestation| match attestation {
        Attestation::Pending { calendar, commitment }
            if calendars.iter().any(|ours| base(ours.as_str()) == base(&calendar)) =>
        {
            let request = client.get(format!("{}/timestamp/{}", base(&calendar), hex::encode(&commitment)));
            Some(async { Some((commitment, ask(request).await?)) })
        }
        _ => None,
    };
    let asked: Vec<_> = proof.attestations().into_iter().filter_map(pending).take(2 * calendars.len()).collect();
    for (commitment, answer) in join_all(asked).await.into_iter().flatten() {
        if let Err(error) = proof.extend(&commitment, &answer) {
            tracing::warn!(%error, "a calendar's answer was passed over");
        }
    }
}
