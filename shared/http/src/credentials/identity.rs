//! What an identity token says of a person.

use rubrica_domain::text::Email;
use rubrica_evidence::WalletAddress;
use serde_json::Value;

use super::jwt::Claims;

/// Privy's account types whose mail address the provider has verified.
const VERIFIED_MAIL: [(&str, &str); 3] = [("email", "address"), ("google_oauth", "email"), ("apple_oauth", "email")];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Identity {
    pub subject: String,
    pub emails: Vec<String>,
    /// Ethereum wallets, the embedded one first.
    pub wallets: Vec<WalletAddress>,
    pub smart_wallet: Option<WalletAddress>,
    /// The id at X, which stays when the handle changes.
    pub x_account: Option<String>,
}

impl Identity {
    /// From Privy's `linked_accounts`, or from OIDC's `email` with `email_verified`. `None` for an access token.
    pub(super) fn from_claims(claims: Claims) -> Option<Self> {
        let mut accounts: Vec<Value> = match &claims.linked_accounts {
            Some(text) => serde_json::from_str(text).ok()?,
            None if claims.email.is_some() => Vec::new(),
            None => return None,
        };
        accounts.sort_by_key(|account| account["wallet_client_type"] != "privy");
        let linked_mail = accounts.iter().filter_map(|account| {
            let (_, field) = VERIFIED_MAIL.iter().find(|(kind, _)| account["type"] == *kind)?;
            account[field].as_str()
        });
        let oidc_mail =
            claims.email.as_deref().filter(|_| claims.email_verified == true || claims.email_verified == "true");
        let emails =
            linked_mail.chain(oidc_mail).filter_map(|text| text.parse::<Email>().ok()).map(String::from).collect();
        // An address of another chain does not parse.
        let wallets =
            accounts.iter().filter(|account| account["type"] == "wallet" || account["type"] == "smart_wallet");
        let wallets = wallets.filter_map(|account| account["address"].as_str()?.parse().ok()).collect();
        let first = |kind: &str, field: &str| accounts.iter().find(|account| account["type"] == kind)?[field].as_str();
        let smart_wallet = first("smart_wallet", "address").and_then(|address| address.parse().ok());
        let x_account = first("twitter_oauth", "subject").map(str::to_owned);
        Some(Self { subject: claims.sub, emails, wallets, smart_wallet, x_account })
    }
}
