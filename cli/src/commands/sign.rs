use std::{
    env, fs,
    path::{Path, PathBuf},
    time::Duration,
};

use alloy_signer::SignerSync;
use alloy_signer_local::PrivateKeySigner;
use anyhow::{Context, Result, anyhow, ensure};
use rubrica_evidence::{
    DocumentHash, eip712::TypedData, sealing::SealKind, signature::SignatureBytes, two_phase::Phase, values::parse_hex,
};
use serde_json::{Value, json};

use super::{
    Exit,
    connection::Connection,
    seal::{Key, Sealing},
    sign_by_mail,
};
use crate::{
    client::{self, Api, CallError, Link},
    hashing,
    output::{self, say, text},
    session::SessionKey,
};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "The key is RUBRICA_PRIVATE_KEY, in hex, or a keystore with its password in RUBRICA_KEYSTORE_PASSWORD. \
                  A signer without a wallet needs neither, and is asked for a mailed code."
)]
pub(super) struct Sign {
    /// The link from the request mail, in quotes
    link: String,
    /// Your copy of the document; nothing is signed unless it is the same
    #[arg(long, value_name = "DOCUMENT")]
    file: Option<PathBuf>,
    /// For a hash-only document: also write a copy of --file with a PDF seal in your name
    #[arg(long, value_name = "OUTPUT", requires = "file")]
    seal: Option<PathBuf>,
    /// Add your seal to another signer's sealed copy, not to --file itself
    #[arg(long, value_name = "PDF", requires = "seal")]
    onto: Option<PathBuf>,
    /// Seal in the name of the service's operator, not in yours
    #[arg(long, requires = "seal")]
    platform: bool,
    /// An Ethereum keystore file
    #[arg(long, value_name = "FILE", env = "RUBRICA_KEYSTORE")]
    keystore: Option<PathBuf>,
    #[command(flatten)]
    connection: Connection,
}

impl Sign {
    pub(super) async fn run(self) -> Result<Exit> {
        let link = self.link.parse::<Link>()?;
        let api = link.api(self.connection.url.as_deref()).await;
        let document = api.get(&link.document_path()).await?;
        let signer = own_record(&api, &link).await?;
        let wallet = if signer["method"] == "EMAIL" { None } else { Some(self.wallet()?) };
        // Before anything is signed, so that a file that takes no seal is found out in time.
        let sealing = match self.seal.clone().zip(self.file.as_deref()) {
            Some((output, file)) => {
                let kind = if self.platform { SealKind::Platform } else { SealKind::Signer };
                Some(Sealing::prepare(&api, (&document, &signer), (file, self.onto.as_deref()), output, kind).await?)
            }
            None => None,
        };
        let hash = match &self.file {
            Some(file) => hashing::read_through(file)?.hash,
            None if document["file"].is_null() => {
                eprintln!("warning: the document is a hash alone, and no --file was given to compare it with");
                serde_json::from_value(document["documentHash"].clone())?
            }
            None => DocumentHash::of(
                &client::download(&api.get(&format!("{}/download", link.document_path())).await?).await?,
            ),
        };
        let key = match (wallet, &sealing) {
            (Some(wallet), _) => Key::Wallet(wallet.into()),
            (None, Some(sealing)) => Key::Session(sealing.session_key(link.signer_id)?.into()),
            (None, None) => Key::Session(SessionKey::generate(link.signer_id)?.into()),
        };
        let mut signed = match &key {
            _ if sealing.is_some() && signer["status"] == "SIGNED" => signer,
            Key::Wallet(wallet) => sign_as(&api, &link, wallet, hash).await?,
            Key::Session(key) => sign_by_mail::sign(&api, &link, key, hash).await?,
        };
        if let Some(sealing) = sealing {
            signed["finalHash"] =
                json!(sealing.finish(&api, &link, &key).await.context(
                    "the document is signed, but sealing did not finish; the same command takes it up again"
                )?);
        }
        if self.connection.json {
            output::json(&signed);
        } else {
            let [title, company] = ["title", "companyName"].map(|key| text(&document[key]));
            say(format_args!(
                "Signed \"{title}\" for {company} as {}, at {}\nSHA-256 {hash}",
                text(&signed["role"]),
                text(&signed["signedAt"])
            ));
        }
        Ok(Exit::Done)
    }

    fn wallet(&self) -> Result<PrivateKeySigner> {
        if let Some(keystore) = &self.keystore {
            let password = env::var("RUBRICA_KEYSTORE_PASSWORD").ok().context("set RUBRICA_KEYSTORE_PASSWORD")?;
            return open_keystore(keystore, &password).with_context(|| format!("cannot open {}", keystore.display()));
        }
        let key = env::var("RUBRICA_PRIVATE_KEY").ok().context("set RUBRICA_PRIVATE_KEY, or give --keystore")?;
        let bytes = parse_hex(&key).ok().filter(|bytes| bytes.len() == 32);
        bytes
            .and_then(|bytes| PrivateKeySigner::from_slice(&bytes).ok())
            .context("RUBRICA_PRIVATE_KEY is not a key of 64 hex digits")
    }
}

async fn own_record(api: &Api, link: &Link) -> Result<Value> {
    let status = api.get(&format!("{}/signers", link.document_path())).await?;
    let own = |signer: &&Value| signer["id"] == link.signer_id.to_string();
    Ok(status["signers"].as_array().into_iter().flatten().find(own).cloned().unwrap_or_default())
}

/// ethers and MyEtherWallet write `Crypto` where the library wants `crypto`, and the library reads only files.
fn open_keystore(path: &Path, password: &str) -> Result<PrivateKeySigner> {
    let mut keystore = rubrica_evidence::json::parse(&fs::read(path)?)?;
    let crypto = keystore.get("crypto").or(keystore.get("Crypto")).context("it is not a keystore")?.clone();
    keystore["crypto"] = crypto;
    let copy = tempfile::NamedTempFile::new()?;
    fs::write(&copy, keystore.to_string())?;
    PrivateKeySigner::decrypt_keystore(&copy, password)
        .map_err(|error| anyhow!("a wrong password, or a damaged keystore ({error})"))
}

/// Signs, in one phase or two, provided that the service asks for a signature on `hash` and on the link's own document.
pub(super) async fn sign_as(api: &Api, link: &Link, wallet: &PrivateKeySigner, hash: DocumentHash) -> Result<Value> {
    let (path, mut intended) = (link.signer_path(), false);
    loop {
        let asked = match api.get(&format!("{path}/typed-data")).await {
            Err(error) if error.to_string().contains("DOC_WINDOW_NOT_OPEN") => {
                intended = true;
                tokio::time::sleep(Duration::from_secs(2)).await;
                continue;
            }
            asked => asked?,
        };
        let TypedData { domain, message, primary_type, .. } = serde_json::from_value(asked.clone())?;
        ensure!(
            message.document_id == link.document_id,
            CallError::Refused("the service asks to sign another document".into())
        );
        let differs =
            format!("nothing was signed: the file has SHA-256 {hash}, but the document has {}", message.document_hash);
        ensure!(message.document_hash == hash, CallError::Refused(differs));
        let (route, digest) = match serde_json::from_value(asked["message"]["challenge"].clone())? {
            Some(challenge) => ("sign", Phase::Confirmation { challenge }.digest(&message, &domain)),
            None if primary_type == "SigningIntent" => ("intent", Phase::Intent.digest(&message, &domain)),
            None => ("sign", message.digest(&domain)),
        };
        ensure!(
            route == "sign" || !std::mem::replace(&mut intended, true),
            CallError::Refused("the intent was stopped, so nothing was signed".into())
        );
        let signature = SignatureBytes(wallet.sign_hash_sync(&digest)?.as_bytes().to_vec());
        let answer = api
            .post(&format!("{path}/{route}"), &json!({ "signature": signature, "signedMessage": asked["message"] }))
            .await?;
        if route == "sign" {
            return Ok(answer);
        }
        eprintln!("The intent is signed. Waiting until {} to confirm it.", text(&answer["intent"]["opensAt"]));
    }
}
