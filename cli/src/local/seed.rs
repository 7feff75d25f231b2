//! A company and two documents with fixed ids and credentials, which the payloads in `events/` speak of.

use alloy_primitives::keccak256;
use alloy_signer::SignerSync;
use alloy_signer_local::PrivateKeySigner;
use anyhow::{Context as _, Result};
use rubrica_domain::{
    Actor, Change, Context, Locale,
    directory::{ApiKey, Company, Member, MemberRole, Profile},
    rules::{self, Attempt, Content, Invitation, NewDocument, Origin},
};
use rubrica_evidence::{
    CompanyId, DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, UserId, WalletAddress,
    fact::{CredentialKind, WalletBinding},
    signature::{Proof, SignatureBytes},
};
use rubrica_http::credentials::KeySecret;
use rubrica_store::Transaction;
use uuid::Uuid;

use super::Stack;
use crate::SAMPLE_PDF;

/// The key of the link token in `events/`. Only a local stack accepts it.
pub(super) const LINK_KEY: &str = "seed:only-for-the-local-stack-and-no-secret";
const API_KEY: &str = "rbk_XuUAAAAAQACAAAAAAAAAAV7lAAAAAEAAgAAAAAAAAAJvbmx5LWZvci10aGUtbG9jYWwtc3RhY2stLS0tLS0tLQ";
/// The payload's signature is from then, so the request has to be too.
const REQUESTED_AT: u64 = 1_768_919_400;

const fn id(number: u128) -> Uuid {
    Uuid::from_u128(0x5ee5_0000_0000_4000_8000_0000_0000_0000 + number)
}

pub const COMPANY: CompanyId = CompanyId(id(0x01));
/// João is yet to sign it.
pub const OPEN_DOCUMENT: DocumentId = DocumentId(id(0xd1));
/// João has signed it.
pub const SIGNED_DOCUMENT: DocumentId = DocumentId(id(0xd2));
/// Maria is expected to read it.
pub const ROUND: DocumentId = DocumentId(id(0xd3));
const PEOPLE: [(u128, &str, &str, MemberRole); 3] = [
    (0xa1, "Ana Souza", "ana", MemberRole::Admin),
    (0xa2, "João Conceição", "joao", MemberRole::Investor),
    (0xa3, "Maria Araújo", "maria", MemberRole::Investor),
];

/// Does nothing where it was done before.
pub async fn plant(stack: &Stack) -> Result<()> {
    let (table, now) = (&stack.service.table, stack.clock.now());
    if table.company(COMPANY).await?.is_some() {
        return Ok(());
    }
    let members = PEOPLE.map(|(number, name, mailbox, role)| {
        let (name, email) = (name.to_owned(), format!("{mailbox}@example.com"));
        let profile = Profile {
            name,
            subject: Some(format!("did:privy:{email}")),
            email,
            role,
            wallet_address: None,
            locale: None,
        };
        Member::new(COMPANY, UserId(id(number)), profile, now)
    });
    let admins = [members[0].user_id].into();
    let company = Company { id: COMPANY, name: "Ipê Tecnologia".into(), admins, created_at: now, version: 1 };
    let KeySecret { key_id, hash: secret_hash, .. } =
        KeySecret::parse(API_KEY).context("the seed's API key is damaged")?;
    let key = ApiKey {
        id: key_id,
        company_id: COMPANY,
        name: "Seed".into(),
        role: MemberRole::Admin,
        secret_hash,
        expires_at: None,
        created_at: now,
    };
    let directory =
        members.iter().fold(Transaction::new().company(&company).api_key(&key), |all, it| all.member(None, it));
    table.commit(directory).await?;
    for (document, signer, signed) in [(OPEN_DOCUMENT, 0xe1, false), (SIGNED_DOCUMENT, 0xe2, true)] {
        for change in story(stack, &company, &members[1], document, SignerId(id(signer)), signed)? {
            table.save(&change).await?;
        }
    }
    let (domain, context) = (stack.service.settings.domain.clone(), Context::system(now));
    let round = rules::create_for(
        rules::Procedure::Acknowledgements,
        &company,
        domain,
        draft(ROUND, "Código de Conduta"),
        context,
    );
    let expected =
        rules::expect_readers(&round.document, &members[2..], &[], stack.service.settings.mail.reminders, context)?;
    for change in [round].iter().chain(&expected) {
        table.save(change).await?;
    }
    Ok(())
}

fn draft(id: DocumentId, title: &str) -> NewDocument {
    let content = Content { document_hash: DocumentHash::of(SAMPLE_PDF), file: None };
    NewDocument { id, title: title.into(), content, external_id: None, locale: Locale::PtBr, supersedes: None }
}

fn story(
    stack: &Stack,
    company: &Company,
    member: &Member,
    id: DocumentId,
    signer_id: SignerId,
    signed: bool,
) -> Result<Vec<Change>> {
    let (settings, wallet) =
        (&stack.service.settings, PrivateKeySigner::from_bytes(&keccak256("rubrica test signer 1"))?);
    let actor = Actor::User(UserId(self::id(PEOPLE[0].0)));
    let (then, now) =
        (Context { actor, now: Timestamp::from_seconds(REQUESTED_AT) }, Context { actor, now: stack.clock.now() });
    let mut created = rules::create(company, settings.domain.clone(), draft(id, "Acordo de Acionistas"), then);
    created.document.link_salt = "seed".into();

    let wallet_address = WalletAddress(wallet.address());
    let invitation =
        Invitation { id: signer_id, member: member.clone(), wallet_address, role: SignerRole::Shareholder };
    let requested = rules::request(&created.document, &[], &[invitation], false, settings.mail.reminders, then)?;
    // That request has long expired.
    let mut resent = rules::resend(
        &requested.document,
        &[],
        &requested.signers[0],
        Some(member),
        None,
        settings.mail.reminders,
        now,
    )?;
    resent.signers[0].link_salt = "seed".into();
    if !signed {
        return Ok(vec![created, requested, resent]);
    }
    let signed_message = rules::message_for(&resent.document, &resent.signers[0], now.now)?;
    let signature =
        SignatureBytes(wallet.sign_hash_sync(&signed_message.digest(&settings.domain))?.as_bytes().to_vec());
    let attempt = Attempt {
        proof: Proof::Key { signature, signed_message },
        credential: CredentialKind::Link,
        wallet_binding: WalletBinding::AdminAsserted,
        origin: Origin::default(),
    };
    let signature = rules::sign(&resent.document, &resent.signers[0], attempt, now.now)?;
    Ok(vec![created, requested, resent, signature])
}
