//! What the certificate of completion says. It is made from the evidence that goes with it, and from nothing else.

use std::time::Duration;

use rubrica_domain::{Locale, sealing::Sealability};
use rubrica_evidence::{
    CompanyId, Timestamp,
    fact::WalletBinding,
    history::{History, Party, PartyState},
    signature::ProofKind,
};
use rubrica_mail::role_name;
use rubrica_seal::certificate::{Certificate, Entry};

pub(super) fn of(history: &History, locale: Locale, sealability: Sealability, web_url: &str) -> Certificate {
    let (domain, verify_url) = (&history.origin.domain, format!("{web_url}/verify"));
    let (inclusion, signed) =
        (history.inclusion.as_ref(), history.parties.iter().filter(|it| it.proof().is_some()).count());
    let facts = [
        (locale.pick("Enviado por", "Sent by"), Some(history.origin.company_name.clone())),
        (locale.pick("Documento", "Document"), Some(history.document_id.to_string())),
        (locale.pick("SHA-256 do original", "SHA-256 of the original"), Some(history.document_hash.to_string())),
        (locale.pick("Leituras confirmadas", "Acknowledgements"), history.is_round().then(|| signed.to_string())),
        (locale.pick("Registrado em", "Anchored at"), inclusion.map(|it| time(it.anchored_at, locale))),
        (
            locale.pick("Registro", "Registry"),
            Some(format!("{}, {} {}", domain.verifying_contract, locale.pick("rede", "chain"), domain.chain_id)),
        ),
        (locale.pick("Raiz das evidências", "Evidence root"), history.evidence_root().map(|root| root.to_string())),
        (locale.pick("Transação", "Transaction"), inclusion.map(|it| it.tx_hash.to_string())),
    ];
    let how_to_check = locale.pick(
        format!(
            "Para conferir, abra este arquivo em {verify_url} ou com “rubrica verify”. As evidências vão anexas a ele."
        ),
        format!(
            "To check it, open this file at {verify_url} or with “rubrica verify”. The evidence is attached to it."
        ),
    );
    let whose_word = match history.origin.company_id {
        CompanyId::SELF_SERVICE => {
            locale.pick("O nome foi informado pela própria pessoa.", "The signer gave their own name.")
        }
        _ => locale.pick("Os nomes foram informados pelo remetente.", "The sender gave the names."),
    };
    let limits = locale.pick(
        "O selo é de quem opera o serviço. Não é uma assinatura ICP-Brasil, qualificada pelo eIDAS nem da AATL.",
        "The seal is the service operator's. It is not an ICP-Brasil, eIDAS-qualified or AATL signature.",
    );
    Certificate {
        heading: locale.pick("Certificado de conclusão", "Certificate of completion"),
        title: history.title.clone().unwrap_or_default(),
        facts: facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect(),
        entries_heading: locale.pick("Signatários", "Signers"),
        entries: history
            .parties
            .iter()
            .filter(|_| !history.is_round())
            .filter_map(|party| entry(party, locale))
            .collect(),
        notes: why_apart(sealability, locale)
            .map(String::from)
            .into_iter()
            .chain([how_to_check, format!("{whose_word} {limits}")])
            .collect(),
        verify_url: format!("{verify_url}?documentHash={}", history.document_hash),
        footer: format!("{} · {}", domain.name, history.document_id),
    }
}

fn entry(party: &Party, locale: Locale) -> Option<Entry> {
    let PartyState::Signed { at, proof, wallet_binding } = &party.state else { return None };
    let method = match proof.kind() {
        ProofKind::Key => locale.pick("Carteira (EIP-712)", "Wallet (EIP-712)"),
        ProofKind::Contract => locale.pick("Carteira de contrato (ERC-1271)", "Contract wallet (ERC-1271)"),
        ProofKind::TwoPhase => locale.pick("Carteira, em duas fases", "Wallet, in two phases"),
        ProofKind::Code => locale.pick("Código enviado por e-mail", "Code sent by mail"),
        ProofKind::Passkey => locale.pick("Chave de acesso", "Passkey"),
        other => other.as_str(),
    };
    let mut facts = vec![
        (locale.pick("Papel", "Role"), role_name(party.invitee.role, locale)),
        (locale.pick("Assinou em", "Signed at"), time(*at, locale)),
        (locale.pick("Método", "Method"), method.to_owned()),
    ];
    let vouched = match wallet_binding {
        WalletBinding::IdpVerified => locale.pick("confirmada no login", "confirmed at sign-in"),
        _ => locale.pick("indicada pelo remetente", "named by the sender"),
    };
    facts.extend(
        party
            .invitee
            .wallet_address
            .known()
            .map(|wallet| (locale.pick("Carteira", "Wallet"), format!("{wallet}, {vouched}"))),
    );
    let replaced = [
        (
            party.wallet_replaced,
            locale.pick(
                "O remetente trocou a carteira após o primeiro pedido.",
                "The sender replaced the wallet after the first request.",
            ),
        ),
        (
            party.address_replaced,
            locale.pick(
                "O remetente trocou o e-mail após o primeiro pedido.",
                "The sender replaced the mail address after the first request.",
            ),
        ),
    ];
    facts.extend(
        replaced.into_iter().filter(|(was, _)| *was).map(|(_, text)| (locale.pick("Atenção", "Note"), text.to_owned())),
    );
    Some(Entry {
        name: party.name.clone().unwrap_or_else(|| locale.pick("(nome apagado)", "(name erased)").into()),
        facts,
    })
}

fn why_apart(sealability: Sealability, locale: Locale) -> Option<&'static str> {
    Some(match sealability {
        Sealability::Sealable => return None,
        Sealability::NeedsPassword => locale.pick(
            "O original pede senha, e por isso não foi selado. Guarde os dois juntos.",
            "The original needs a password, and so has no seal. Keep the two together.",
        ),
        Sealability::Certified => locale.pick(
            "A certificação do original proíbe alterações, e por isso ele não foi selado. Guarde os dois juntos.",
            "The original's certification forbids changes, and so it has no seal. Keep the two together.",
        ),
        Sealability::Damaged | Sealability::NotPdf => locale.pick(
            "O original não é um PDF que possa ser selado. Guarde os dois juntos.",
            "The original is not a PDF that can be sealed. Keep the two together.",
        ),
        Sealability::HashOnly => locale.pick(
            "O serviço recebeu só o hash do original. Guarde os dois juntos.",
            "The service got only the original's hash. Keep the two together.",
        ),
    })
}

fn time(at: Timestamp, locale: Locale) -> String {
    let brasilia = at.on_clock(Duration::from_secs(3 * 3600));
    locale
        .pick(brasilia.format("%d/%m/%Y, %H:%M:%S, horário de Brasília (UTC-3)"), at.format("%-d %B %Y, %H:%M:%S UTC"))
}
