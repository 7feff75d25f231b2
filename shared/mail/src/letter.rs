use askama::Template;
use rubrica_domain::{Document, Locale};
use rubrica_evidence::{SignerRole, Timestamp, WalletAddress};

use crate::words::Words;

/// What a mail is about.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum News {
    Request {
        role: SignerRole,
        expires_at: Timestamp,
    },
    Reminder {
        role: SignerRole,
        expires_at: Timestamp,
    },
    /// The text was replaced before anyone signed.
    Changed {
        role: SignerRole,
        expires_at: Timestamp,
    },
    /// To a former address, when a request was sent again to another.
    Redirected,
    WalletReplaced {
        name: String,
        wallet: WalletAddress,
    },
    YourRequestExpired,
    Removed,
    Cancelled {
        reason: Option<String>,
        superseded: bool,
    },
    Signed {
        name: String,
        role: SignerRole,
    },
    Declined {
        name: String,
        role: SignerRole,
        reason: Option<String>,
    },
    Expired {
        name: String,
        role: SignerRole,
    },
    Completed,
    /// The company named another mail address for a party who signs by mail.
    AddressReplaced {
        name: String,
    },
    Code {
        digits: String,
    },
    PleaseRead {
        again: bool,
    },
    RoundClosed,
    /// To the signer, whose wallet has signed the first of two phases.
    IntentSigned {
        opens_at: Timestamp,
    },
    IntentStopped {
        name: String,
    },
    SignedWhenStolen {
        name: String,
        wallet: WalletAddress,
    },
    WalletStolen {
        name: String,
        wallet: WalletAddress,
    },
}

/// A mail before it is put into words.
#[derive(Debug, Clone)]
pub struct Letter {
    pub to: String,
    pub name: String,
    pub locale: Locale,
    pub news: News,
    pub link: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Mail {
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
}

#[derive(Template)]
#[template(path = "mail.txt")]
struct Text<'a> {
    words: &'a Words,
}

#[derive(Template)]
#[template(path = "mail.html")]
struct Html<'a> {
    words: &'a Words,
    locale: Locale,
    company: &'a str,
}

impl Letter {
    pub fn render(&self, document: &Document) -> Mail {
        let words = Words::new(self, document);
        let html = Html { words: &words, locale: self.locale, company: &document.company_name }.to_string();
        // A mail client would decode a title that looks like a MIME encoded-word.
        let subject = words.subject.replace("=?", "= ?");
        Mail { to: self.to.clone(), subject, text: Text { words: &words }.to_string(), html }
    }
}
