use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use alloy_signer_local::PrivateKeySigner;
use anyhow::{Context, Result, bail};
use rubrica_evidence::{CompanyId, SignerRole, UserId, WalletAddress};
use serde_json::{Value, json};

use super::{Exit, dev, invitees, send::Draft, sign, verify};
use crate::{
    SAMPLE_PDF,
    client::{self, Api, Link},
    local::{Home, Options},
    output::{say, text},
};

const PEOPLE: [(&str, &str, SignerRole); 3] = [
    ("João Conceição", "joao", SignerRole::Shareholder),
    ("Maria Araújo", "maria", SignerRole::Shareholder),
    ("Li Wei", "li", SignerRole::Director),
];
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Debug, clap::Args)]
pub(super) struct Demo {
    /// The file to sign [default: a sample PDF]
    file: Option<PathBuf>,
    /// A running local stack [default: the one that `dev` runs here, or a new one for this demo]
    #[arg(long)]
    url: Option<String>,
    /// Call the API here, as under `cargo lambda watch`, and the stack only for tokens and mail
    #[arg(long, value_name = "URL", requires = "url")]
    api: Option<String>,
    /// Save the evidence file here
    #[arg(long, value_name = "FILE")]
    evidence: Option<PathBuf>,
}

impl Demo {
    pub(super) async fn run(self) -> Result<Exit> {
        let scratch = tempfile::tempdir()?;
        let sample = scratch.path().join("Acordo de Acionistas.pdf");
        std::fs::write(&sample, SAMPLE_PDF)?;
        let draft = Draft::of(self.file.as_deref().unwrap_or(&sample), None, false)?;
        if let Some(url) = self.running_stack().await? {
            say(format_args!("Using the stack at {url}"));
            return self.play(&Api::new(&url, ""), &draft, true).await;
        }
        say("Starting a local stack for this demo");
        let (running, listener) = Home::new(&scratch.path().join("stack"))?.start(Options::default()).await?;
        let _serving = dev::serve(&running.stack, listener, None, None).await?;
        self.play(&Api::new(&running.stack.url, ""), &draft, false).await
    }

    async fn running_stack(&self) -> Result<Option<String>> {
        if self.url.is_some() {
            return Ok(self.url.clone());
        }
        let usual = format!("http://127.0.0.1:{}", dev::DEFAULT_PORT);
        let url = Home::new(Path::new(dev::DEFAULT_DATA))?.last_url().unwrap_or(usual);
        let answer = async {
            client::http()
                .get(format!("{url}/dev/info"))
                .timeout(Duration::from_secs(3))
                .send()
                .await?
                .json::<Value>()
                .await
        };
        Ok(answer.await.is_ok_and(|answer| answer["data"]["registry"].is_string()).then_some(url))
    }

    async fn play(&self, stack: &Api, draft: &Draft, stack_stays: bool) -> Result<Exit> {
        let info = stack.get("/dev/info").await.context("the demo needs a local stack, as `rubrica dev` runs")?;
        let api = Api::new(self.api.as_deref().unwrap_or(stack.url()), "");
        let (admin, company, domain) = found_company(stack, &api, &info).await?;
        let mut people = Vec::new();
        for (name, mailbox, role) in PEOPLE {
            let (user_id, email, wallet) =
                (UserId::random(), format!("{mailbox}@{domain}"), PrivateKeySigner::random());
            let wallet_address = WalletAddress(wallet.address());
            let profile = json!({ "name": name, "email": email, "role": "INVESTOR", "walletAddress": wallet_address });
            admin.put(&format!("/api/v1/companies/{company}/members/{user_id}"), &profile).await?;
            people.push((
                name,
                email,
                wallet,
                json!({ "userId": user_id, "walletAddress": wallet_address, "role": role }),
            ));
        }
        say("1. Created the company Ipê Tecnologia, with an admin and three members");

        let path = draft.create(&admin, company, json!({})).await?;
        say(format_args!("2. {}", draft.describe()));
        let invitees: Vec<_> = people.iter().map(|(.., invitee)| invitee.clone()).collect();
        invitees::request_all(&admin, &path, &invitees).await?;
        say("3. Asked the three to sign; each got a mail with a link of their own");

        let mut last_signature = Instant::now();
        for (name, email, wallet, invitee) in &people {
            let mails = format!("/dev/mail?to={email}");
            let link = until("the request mail", async || {
                Ok(Link::find(stack.get(&mails).await?[0]["text"].as_str().unwrap_or_default()))
            })
            .await?;
            sign::sign_as(&api.with_token(&link.token), &link, wallet, draft.contents.hash).await?;
            last_signature = Instant::now();
            say(format_args!(
                "   {name} signed as {} with {}",
                text(&invitee["role"]),
                text(&invitee["walletAddress"])
            ));
        }
        let status = until("the anchor", async || {
            Ok(Some(admin.get(&format!("{path}/signers")).await?).filter(|it| it["status"] == "FULLY_SIGNED"))
        })
        .await?;
        say(format_args!("4. FULLY_SIGNED {:.2} s after the last signature", last_signature.elapsed().as_secs_f64()));
        say(format_args!("   Anchored in transaction {}", text(&status["blockchainTxHash"])));

        let verification = admin.get(&format!("{path}/verify")).await?;
        say("5. Verified it all again\n");
        verify::print_checks(&verification["checks"]);
        say(format_args!("\nVerdict: {}", text(&verification["verdict"])));

        if let Some(file) = &self.evidence {
            let bytes = client::download(&admin.get(&format!("{path}/evidence")).await?).await?;
            std::fs::write(file, bytes).with_context(|| format!("cannot write {}", file.display()))?;
            say(format_args!("The evidence is in {}", file.display()));
        }
        if stack_stays {
            let key = admin
                .post(&format!("/api/v1/companies/{company}/api-keys"), &json!({ "name": "Demo", "role": "ADMIN" }))
                .await?;
            say(format_args!(
                "\nTo go on as this company (admin ana@{domain}):\n  export RUBRICA_URL={} RUBRICA_API_KEY={}",
                api.url(),
                text(&key["key"])
            ));
        }
        Ok(if verification["verdict"] == "VALID" { Exit::Done } else { Exit::No })
    }
}

/// A new company: its admin's client, its id, and a mail domain of its own.
async fn found_company(stack: &Api, api: &Api, info: &Value) -> Result<(Api, CompanyId, String)> {
    let signed_in = async |subject: &Value| {
        anyhow::Ok(api.with_token(&text(&stack.post("/dev/token", &json!({ "subject": subject })).await?["token"])))
    };
    let domain = format!("ipe-{:06x}.example", rand::random_range(0..1 << 24));
    let email = format!("ana@{domain}");
    let subject = json!(format!("did:privy:{email}"));
    let company =
        json!({ "name": "Ipê Tecnologia", "admin": { "name": "Ana Souza", "email": email, "subject": subject } });
    let created = signed_in(&info["operatorSubject"]).await?.post("/api/v1/companies", &company).await?;
    Ok((signed_in(&subject).await?, serde_json::from_value(created["id"].clone())?, domain))
}

async fn until<T>(what: &str, look: impl AsyncFn() -> Result<Option<T>>) -> Result<T> {
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        if let Some(found) = look().await? {
            return Ok(found);
        }
        tokio::time::sleep(Duration::from_millis(40)).await;
    }
    bail!("{what} did not come within a minute")
}
