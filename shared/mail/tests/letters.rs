//! Every mail, in both languages.

use rubrica_domain::{
    Context, Document, Locale,
    directory::Company,
    rules::{self, Content, NewDocument},
};
use rubrica_evidence::{CompanyId, DocumentHash, DocumentId, SignerRole, Timestamp, WalletAddress, eip712::Domain};
use rubrica_mail::{Letter, News};

fn document(title: &str, company: &str) -> Document {
    let now = Timestamp::from_seconds(1_768_919_400);
    let company =
        Company { id: CompanyId::random(), name: company.into(), admins: [].into(), created_at: now, version: 1 };
    let registry = WalletAddress([7; 20].into());
    let domain = Domain { name: "Rubrica".into(), version: "1".into(), chain_id: 8453, verifying_contract: registry };
    let content = Content { document_hash: DocumentHash::of(b"text"), file: None };
    let new = NewDocument {
        id: DocumentId::random(),
        title: title.into(),
        content,
        external_id: None,
        locale: Locale::PtBr,
        supersedes: None,
    };
    rules::create(&company, domain, new, Context::system(now)).document
}

fn letters(locale: Locale, person: &str, reason: &str) -> Vec<Letter> {
    let (role, expires_at) = (SignerRole::Shareholder, Timestamp::from_seconds(1_771_511_400));
    let (name, reason) = (|| person.to_owned(), || Some(reason.to_owned()));
    let link = || Some("https://sign.example.com/link#token".to_owned());
    [
        (News::Request { role, expires_at }, link()),
        (News::Reminder { role, expires_at }, link()),
        (News::Changed { role, expires_at }, link()),
        (News::Redirected, None),
        (News::WalletReplaced { name: name(), wallet: WalletAddress([9; 20].into()) }, None),
        (News::YourRequestExpired, None),
        (News::Removed, None),
        (News::Cancelled { reason: reason(), superseded: false }, None),
        (News::Cancelled { reason: None, superseded: true }, None),
        (News::Signed { name: name(), role }, link()),
        (News::Declined { name: name(), role, reason: reason() }, link()),
        (News::Expired { name: name(), role }, link()),
        (News::Completed, link()),
        (News::AddressReplaced { name: name() }, None),
        (News::Code { digits: "042917".into() }, None),
        (News::PleaseRead { again: false }, link()),
        (News::PleaseRead { again: true }, link()),
        (News::RoundClosed, link()),
        (News::IntentSigned { opens_at: expires_at }, link()),
        (News::IntentStopped { name: name() }, link()),
        (News::SignedWhenStolen { name: name(), wallet: WalletAddress([9; 20].into()) }, link()),
        (News::WalletStolen { name: name(), wallet: WalletAddress([9; 20].into()) }, link()),
    ]
    .map(|(news, link)| Letter { to: "joao@example.com".into(), name: name(), locale, news, link })
    .into()
}

#[test]
fn every_mail_reads_as_agreed() {
    let document = document("Acordo de Acionistas", "Ipê Ltda.");
    for locale in [Locale::PtBr, Locale::En] {
        let mails: Vec<_> =
            letters(locale, "João Conceição", "Cláusula 3").iter().map(|it| it.render(&document)).collect();
        let texts: String = mails.iter().map(|mail| format!("=== {}\n{}\n", mail.subject, mail.text)).collect();
        insta::assert_snapshot!(format!("text-{locale}"), texts);
        insta::assert_snapshot!(format!("request-html-{locale}"), mails[0].html);
    }
}

#[test]
fn what_people_type_stays_text() {
    let markup = "<img src=x> =?UTF-8?B?QQ==?=";
    for letter in letters(Locale::En, markup, markup) {
        let mail = letter.render(&document(markup, markup));
        assert!(!mail.html.contains("<img") && mail.html.contains("&#60;img src=x&#62;"), "{}", mail.html);
        assert!(mail.text.contains(markup) && !mail.subject.contains("=?"));
    }
}
