//! Someone who signs without a wallet, in one browser.

use reqwest::Method;
use rubrica::{client::Link, session::SessionKey};
use rubrica_evidence::{DocumentHash, SignerId};
use serde_json::{Value, json};

use crate::{Answer, App, Caller, Doc, Person, Run, eventually, program::typing, read};

pub struct Guest<'a> {
    pub app: &'a App,
    pub email: String,
    pub link: Link,
    pub key: SessionKey,
}

impl Person {
    pub fn by_mail(&self, role: &str) -> Value {
        json!({ "name": self.name, "email": self.email, "role": role, "method": "EMAIL" })
    }
}

impl<'a> Doc<'a> {
    pub async fn request(&self, signers: Value) -> Answer {
        self.admin.post(&self.at("signers"), &json!({ "signers": signers })).await
    }

    /// Asks a new person by mail, who opens the link.
    pub async fn guest(&self, name: &str) -> Guest<'a> {
        let person = Person::new(name);
        self.request(json!([person.by_mail("WITNESS")])).await.created();
        Guest::invited(self.app, &person.email).await
    }
}

impl<'a> Guest<'a> {
    /// Opens the newest link that was mailed to `email`.
    pub async fn invited(app: &'a App, email: &str) -> Self {
        app.settle().await;
        let newest = async || app.mail(email).await.iter().rev().find_map(|mail| Link::find(mail["text"].as_str()?));
        let guest = Self::with_link(app, email, eventually("a link", newest).await);
        guest.bind().await.ok();
        guest
    }

    /// Takes a new envelope over.
    pub async fn self_served(app: &'a App) -> Self {
        let (anyone, email, mut key) =
            (app.caller(""), Person::new("").email, SessionKey::generate(SignerId::random()).unwrap());
        let envelope =
            anyone.post("/api/v1/envelopes", &json!({ "documentHash": DocumentHash::of(b"text") })).await.created();
        let path = format!("/api/v1/envelopes/{}/session", read::<String>(&envelope["id"]));
        let taken = anyone.post(&path, &json!({ "name": "Rui", "email": email, "publicKey": key.public })).await.ok();
        key.request = read(&taken["signerId"]);
        Self { app, email, key, link: read::<String>(&taken["link"]).parse().unwrap() }
    }

    pub fn with_link(app: &'a App, email: &str, link: Link) -> Self {
        Self { app, email: email.to_owned(), key: SessionKey::generate(link.signer_id).unwrap(), link }
    }

    pub fn at(&self, rest: &str) -> String {
        format!("{}/{rest}", self.link.signer_path())
    }

    pub fn caller(&self) -> Caller {
        self.app.caller(&self.link.token)
    }

    pub async fn bind(&self) -> Answer {
        self.caller().post(&self.at("session"), &json!({ "publicKey": self.key.public })).await
    }

    /// A caller with the headers of one signed call.
    pub fn signing(&self, action: &str, body: &[u8]) -> Caller {
        self.key.set_clock(self.app.stack.clock.now());
        self.key.headers(action, body).iter().fold(self.caller(), |caller, (name, value)| caller.with(name, value))
    }

    pub async fn post(&self, action: &str, route: &str, body: &Value) -> Answer {
        self.signing(action, body.to_string().as_bytes()).post(&self.at(route), body).await
    }

    pub async fn ask_for_code(&self) -> Answer {
        self.post("code.send", "code", &json!({})).await
    }

    pub async fn mailed_code(&self) -> String {
        let code = |mail: &Value| {
            mail["text"]
                .as_str()?
                .lines()
                .find_map(|line| line.strip_prefix("Code: ").or(line.strip_prefix("Código: ")))
                .map(str::to_owned)
        };
        self.app.mail(&self.email).await.iter().rev().find_map(code).unwrap()
    }

    pub async fn type_code(&self, code: &str) -> Answer {
        self.post("code.verify", "code/verify", &json!({ "code": code })).await
    }

    pub async fn prove_address(&self) -> Value {
        self.ask_for_code().await.ok();
        self.type_code(&self.mailed_code().await).await.ok()
    }

    pub async fn payload(&self) -> Answer {
        self.signing("payload", b"").send(Method::GET, &self.at("payload"), Vec::new()).await
    }

    pub fn signature(&self, payload: &Value) -> Value {
        json!({ "payload": payload, "signature": self.key.sign(payload), "consentAccepted": true })
    }

    pub async fn submit(&self, signature: &Value) -> Answer {
        self.post("sign", "sign-payload", signature).await
    }

    pub async fn sign(&self) -> Value {
        self.prove_address().await;
        self.submit(&self.signature(&self.payload().await.ok())).await.ok()
    }

    /// Runs `rubrica sign` with the link, and types what `typed` makes of the code that it has mailed.
    pub async fn run_sign(&self, arguments: &[&str], typed: impl FnOnce(String) -> String) -> Run {
        let (link, mails) = (self.app.address_of(&self.link), self.app.mail(&self.email).await.len());
        let input = async {
            eventually("the code", async || (self.app.mail(&self.email).await.len() > mails).then_some(())).await;
            typed(self.mailed_code().await)
        };
        typing(&[], &[&["sign", &link], arguments].concat(), input).await
    }
}
