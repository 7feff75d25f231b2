//! One request in the Standard Webhooks scheme, to an address that is allowed.

use std::{error::Error, time::Duration};

use base64::{Engine, prelude::BASE64_STANDARD};
use hmac::{Hmac, Mac};
use reqwest::{
    Client,
    dns::{Addrs, Name, Resolve, Resolving},
    header::CONTENT_TYPE,
    redirect::Policy,
};
use rubrica_domain::webhook::{Failure, Secret, Targets, Webhook};
use rubrica_evidence::{DeliveryId, Timestamp};
use sha2::Sha256;

const TIMEOUT: Duration = Duration::from_secs(15);

#[derive(Debug, thiserror::Error)]
#[error("the name has no address that is allowed")]
struct NotAllowed;

/// The client connects to what this gives it and looks nothing up again, so a name cannot change after its check.
struct Guard(Targets);

impl Resolve for Guard {
    fn resolve(&self, name: Name) -> Resolving {
        let targets = self.0;
        Box::pin(async move {
            let found = tokio::net::lookup_host((name.as_str(), 0)).await?;
            let allowed: Vec<_> = found.filter(|address| targets.allow(address.ip())).collect();
            if allowed.is_empty() { Err(NotAllowed.into()) } else { Ok(Box::new(allowed.into_iter()) as Addrs) }
        })
    }
}

pub(super) struct Poster {
    client: Client,
    targets: Targets,
}

impl Poster {
    pub(super) fn new(targets: Targets) -> reqwest::Result<Self> {
        // A proxy or a redirect would connect to an address that the guard has not seen.
        let client = Client::builder().dns_resolver(Guard(targets)).no_proxy().redirect(Policy::none());
        let client = client.timeout(TIMEOUT).user_agent(concat!("Rubrica/", env!("CARGO_PKG_VERSION")));
        Ok(Self { client: client.build()?, targets })
    }

    /// The status of the answer.
    pub(super) async fn post(
        &self,
        webhook: &Webhook,
        id: DeliveryId,
        body: String,
        now: Timestamp,
    ) -> Result<u16, Failure> {
        // An address in the URL itself never passes the resolver.
        let url = self.targets.read(&webhook.url).map_err(|_| Failure::NotAllowed)?;
        let signed = format!("{id}.{}.{body}", now.seconds());
        let secrets = [Some(&webhook.secret), webhook.former_secret(now).map(|(secret, _)| secret)];
        let signatures: Vec<_> = secrets.into_iter().flatten().map(|secret| signature(secret, &signed)).collect();
        let request = (self.client.post(url).header(CONTENT_TYPE, "application/json"))
            .header("webhook-id", id.to_string())
            .header("webhook-timestamp", now.seconds())
            .header("webhook-signature", signatures.join(" "));
        request.body(body).send().await.map(|answer| answer.status().as_u16()).map_err(|error| failure(&error))
    }
}

fn signature(secret: &Secret, signed: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(secret.0.as_slice()).expect("HMAC takes a key of any length");
    format!("v1,{}", BASE64_STANDARD.encode(mac.chain_update(signed).finalize().into_bytes()))
}

fn failure(error: &reqwest::Error) -> Failure {
    if std::iter::successors(error.source(), |&cause| cause.source()).any(|cause| cause.is::<NotAllowed>()) {
        Failure::NotAllowed
    } else if error.is_timeout() {
        Failure::Timeout
    } else {
        Failure::Unreachable
    }
}

#[cfg(test)]
mod tests {
    use std::{io::ErrorKind, net::TcpListener};

    use super::*;

    #[tokio::test]
    async fn a_name_that_leads_to_this_machine_is_never_connected_to() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let url = format!("https://localhost:{}/", listener.local_addr().unwrap().port());
        // Past the check of the text, as a public name with a private address would be.
        let error = Poster::new(Targets::default()).unwrap().client.post(url).send().await.unwrap_err();
        assert_eq!(failure(&error), Failure::NotAllowed);
        assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
    }
}
