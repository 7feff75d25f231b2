//! Every sentence of every mail, with its translation beside it.

use std::time::Duration;

use rubrica_domain::{Document, Locale, sealing::Sealability};
use rubrica_evidence::{SignerRole, Timestamp};

use crate::{Letter, News};

pub(crate) struct Words {
    pub(crate) subject: String,
    pub(crate) greeting: String,
    pub(crate) message: String,
    pub(crate) facts: Vec<(&'static str, String)>,
    pub(crate) action: Option<(&'static str, String)>,
    pub(crate) second_action: Option<(&'static str, String)>,
    pub(crate) note: Option<&'static str>,
    /// For the few who will check, so below the button.
    pub(crate) small_print: Vec<(&'static str, String)>,
    pub(crate) footer: String,
}

/// Formats whichever of the two sentences is in the locale.
macro_rules! say {
    ($locale:expr, $portuguese:literal, $english:literal) => {
        $locale.pick(format!($portuguese), format!($english))
    };
}

impl Words {
    pub(crate) fn new(letter: &Letter, document: &Document) -> Self {
        let (locale, name, company, service) =
            (letter.locale, &letter.name, &document.company_name, &document.domain.name);
        let (subject, message) = message(&letter.news, locale, document);
        let (action, note) = call_to_action(&letter.news, locale);
        Self {
            subject,
            greeting: match is_from_a_stranger(&letter.news, document) {
                true => locale.pick("Olá.", "Hello,").into(),
                false => say!(locale, "Olá, {name}.", "Hello {name},"),
            },
            message,
            facts: facts(&letter.news, locale, document),
            action: letter.link.clone().map(|link| (action, link)),
            second_action: letter.link.as_deref().and_then(|link| sealed_copy(&letter.news, locale, document, link)),
            // Only a link with a token is personal.
            note: note.filter(|_| letter.link.as_ref().is_some_and(|link| link.contains('#'))),
            small_print: if matches!(letter.news, News::Completed | News::RoundClosed) {
                hashes(locale, document)
            } else {
                Vec::new()
            },
            footer: match document.is_self_service() {
                true => say!(locale, "Enviado por {service}.", "Sent by {service}."),
                false => {
                    say!(locale, "Enviado em nome de {company} por {service}.", "Sent for {company} by {service}.")
                }
            },
        }
    }
}

/// Anyone can have such a mail sent to any address, so it holds no text of theirs.
fn is_from_a_stranger(news: &News, document: &Document) -> bool {
    document.is_self_service() && matches!(news, News::Code { .. })
}

fn message(news: &News, locale: Locale, document: &Document) -> (String, String) {
    let (title, company) = (&document.title, &document.company_name);
    match news {
        News::Request { .. } => (
            say!(locale, "{title} precisa da sua assinatura", "{title} requires your signature"),
            say!(
                locale,
                "{company} pede que você leia e assine este documento.",
                "{company} asks you to read and sign this document."
            ),
        ),
        News::Reminder { .. } => (
            say!(locale, "Lembrete: {title} aguarda sua assinatura", "Reminder: {title} is waiting for your signature"),
            say!(locale, "{company} ainda aguarda sua resposta.", "{company} is still waiting for your answer."),
        ),
        News::Changed { .. } => (
            say!(locale, "{title} foi alterado", "{title} was changed"),
            say!(
                locale,
                "{company} trocou o conteúdo antes da primeira assinatura. Leia-o de novo antes de assinar.",
                "{company} replaced the content before anyone had signed. Please read it again before you sign."
            ),
        ),
        News::Redirected => (
            say!(
                locale,
                "O pedido para {title} foi para outro endereço",
                "The request for {title} went to another address"
            ),
            say!(
                locale,
                "{company} reenviou seu pedido de assinatura para outro e-mail, e seu link anterior não vale mais. Se você não esperava por isso, fale com a empresa.",
                "{company} sent your signature request again to another mail address, and your earlier link no longer works. If you did not expect this, contact the company."
            ),
        ),
        News::WalletReplaced { name, .. } => (
            say!(locale, "A carteira de {name} em {title} foi trocada", "The wallet of {name} on {title} was replaced"),
            say!(
                locale,
                "{company} indicou outra carteira para a assinatura de {name}. Se isso não era esperado, fale com a empresa.",
                "{company} named another wallet for the signature of {name}. If that was not expected, contact the company."
            ),
        ),
        News::YourRequestExpired => (
            say!(locale, "O prazo para assinar {title} terminou", "The time to sign {title} has run out"),
            say!(
                locale,
                "Se ainda quiser assinar, peça a {company} um novo link.",
                "If you still want to sign, ask {company} for a new link."
            ),
        ),
        News::Removed => (
            say!(locale, "Você não precisa mais assinar {title}", "You no longer need to sign {title}"),
            say!(
                locale,
                "{company} retirou o pedido. Você não precisa fazer nada.",
                "{company} withdrew the request. There is nothing for you to do."
            ),
        ),
        News::Cancelled { superseded: true, .. } => (
            say!(locale, "{title} foi substituído por uma nova versão", "{title} was replaced by a new version"),
            say!(
                locale,
                "Esta versão não será concluída, e suas assinaturas não valem para a nova. Quem precisar assinar receberá um novo pedido.",
                "This version will not be completed, and its signatures do not carry over. Whoever has to sign will get a new request."
            ),
        ),
        News::Cancelled { .. } => (
            say!(locale, "{title} foi cancelado", "{title} was cancelled"),
            say!(
                locale,
                "{company} cancelou este documento. Ele não será concluído.",
                "{company} cancelled this document. It will not be completed."
            ),
        ),
        News::Signed { name, .. } if document.list_open && document.counts.signed == document.counts.total => (
            say!(locale, "{name} assinou {title}", "{name} signed {title}"),
            say!(
                locale,
                "Todos os convidados assinaram, mas a lista de signatários continua aberta. O documento só será concluído quando você a fechar.",
                "Everyone who was asked has signed, but the list of signers is still open. The document completes only when you close it."
            ),
        ),
        News::Signed { name, .. } => (
            say!(locale, "{name} assinou {title}", "{name} signed {title}"),
            say!(
                locale,
                "A assinatura de {name} foi verificada e registrada.",
                "The signature of {name} was verified and recorded."
            ),
        ),
        News::Declined { name, .. } => (
            say!(locale, "{name} recusou assinar {title}", "{name} declined to sign {title}"),
            say!(
                locale,
                "O documento continua aberto. Você pode reenviar o pedido ou cancelá-lo.",
                "The document stays open. You can send the request again or cancel the document."
            ),
        ),
        News::Expired { name, .. } => (
            say!(locale, "O pedido a {name} para {title} expirou", "The request to {name} for {title} expired"),
            say!(
                locale,
                "Passaram-se 30 dias sem resposta. Você pode reenviar o pedido ou cancelar o documento.",
                "There was no answer in 30 days. You can send the request again or cancel the document."
            ),
        ),
        News::AddressReplaced { name } => (
            say!(
                locale,
                "O e-mail de {name} em {title} foi trocado",
                "The mail address of {name} on {title} was replaced"
            ),
            say!(
                locale,
                "{company} indicou outro e-mail para a assinatura de {name}. Se isso não era esperado, fale com a empresa.",
                "{company} named another mail address for the signature of {name}. If that was not expected, contact the company."
            ),
        ),
        News::Code { .. } => (
            say!(locale, "Seu código para assinar", "Your code for signing"),
            say!(
                locale,
                "Digite este código na página de assinatura em até 10 minutos. Não o passe a ninguém: com ele, outra pessoa assina em seu nome. Se você não o pediu, ignore este e-mail.",
                "Type this code on the signing page within 10 minutes. Give it to nobody: with it, someone else can sign in your name. If you did not ask for it, ignore this mail."
            ),
        ),
        News::PleaseRead { again } => (
            match again {
                false => say!(locale, "Leia e confirme: {title}", "Please read and acknowledge {title}"),
                true => {
                    say!(locale, "Lembrete: {title} aguarda sua leitura", "Reminder: {title} is waiting to be read")
                }
            },
            say!(
                locale,
                "{company} pede que você leia este documento e confirme a leitura. Para isso, entre com este e-mail.",
                "{company} asks you to read this document and confirm that you have. Sign in with this mail address to do so."
            ),
        ),
        News::IntentSigned { .. } => (
            say!(locale, "Você começou a assinar {title}?", "Did you begin to sign {title}?"),
            say!(
                locale,
                "Sua carteira deu o primeiro de dois passos para assinar este documento. Se foi você, volte à página e confirme. Se não foi, interrompa agora e não aprove mais nada na carteira.",
                "Your wallet took the first of two steps to sign this document. If that was you, go back to the page and confirm. If it was not, stop it now, and approve nothing more in your wallet."
            ),
        ),
        News::IntentStopped { name } => (
            say!(locale, "{name} interrompeu a assinatura de {title}", "{name} stopped the signing of {title}"),
            say!(
                locale,
                "O pedido continua aberto. Se não foi {name} quem começou a assinar, reenvie o pedido, o que invalida o link anterior.",
                "The request stays open. If it was not {name} who began to sign, send the request again, which ends the earlier link."
            ),
        ),
        News::SignedWhenStolen { name, .. } => (
            say!(locale, "Uma carteira roubada assinou {title}", "A stolen wallet signed {title}"),
            say!(
                locale,
                "A carteira de {name} foi registrada como roubada pouco antes de assinar. Não confie nessa assinatura: fale com {name} e envie o documento de novo, para outra carteira.",
                "The wallet of {name} was reported stolen shortly before it signed. Do not rely on that signature: talk to {name}, and send the document anew, for another wallet."
            ),
        ),
        News::WalletStolen { name, .. } => (
            say!(
                locale,
                "A carteira de {name} em {title} foi registrada como roubada",
                "The wallet of {name} on {title} was reported stolen"
            ),
            say!(
                locale,
                "Ela não pode mais assinar. Confirme com {name} uma nova carteira, por um meio de sua confiança, e reenvie o pedido com ela.",
                "It can no longer sign. Agree on a new wallet with {name}, in a way that you trust, and send the request again with it."
            ),
        ),
        News::RoundClosed => (
            say!(
                locale,
                "As confirmações de {title} foram registradas",
                "The acknowledgements of {title} are recorded"
            ),
            say!(
                locale,
                "A rodada foi encerrada e ficou em um registro permanente. Guarde o documento junto com o arquivo de evidências.",
                "The round is closed, and that is now in a permanent record. Keep the document together with its evidence file."
            ),
        ),
        News::Completed => (
            say!(locale, "{title} foi assinado por todos", "{title} is fully signed"),
            say!(
                locale,
                "Todas as partes assinaram, e a conclusão ficou em um registro permanente. Guarde o documento junto com o arquivo de evidências: com os dois, qualquer pessoa pode conferir as assinaturas.",
                "Every party has signed, and that is now in a permanent record. Keep the document together with its evidence file: with the two, anyone can check the signatures."
            ),
        ),
    }
}

fn facts(news: &News, locale: Locale, document: &Document) -> Vec<(&'static str, String)> {
    let mut facts = vec![(locale.pick("Documento", "Document"), document.title.clone())];
    let reason = |reason: &Option<String>| reason.clone().map(|text| (locale.pick("Motivo", "Reason"), text));
    let their = |role| (locale.pick("Papel", "Role"), role_name(role, locale));
    match news {
        News::Request { role, expires_at }
        | News::Reminder { role, expires_at }
        | News::Changed { role, expires_at } => {
            facts.push((locale.pick("Seu papel", "Your role"), role_name(*role, locale)));
            facts.push((locale.pick("Assine até", "Sign by"), date(*expires_at, locale)));
        }
        News::Signed { role, .. } | News::Expired { role, .. } => facts.push(their(*role)),
        News::Declined { role, reason: why, .. } => facts.extend([their(*role)].into_iter().chain(reason(why))),
        News::Cancelled { reason: why, .. } => facts.extend(reason(why)),
        News::Code { digits } => {
            facts.retain(|_| !is_from_a_stranger(news, document));
            facts.insert(0, (locale.pick("Código", "Code"), digits.clone()));
        }
        News::Completed | News::RoundClosed => {
            let recorded = document.anchor.inclusion.as_ref().map(|inclusion| date(inclusion.anchored_at, locale));
            facts.extend(recorded.map(|date| (locale.pick("Registrado em", "Recorded on"), date)));
        }
        News::IntentSigned { opens_at } => {
            facts.push((locale.pick("Confirmação a partir de", "Can be confirmed from"), date(*opens_at, locale)))
        }
        News::WalletStolen { wallet, .. } | News::SignedWhenStolen { wallet, .. } => {
            facts.push((locale.pick("Carteira", "Wallet"), wallet.to_string()))
        }
        News::WalletReplaced { wallet, .. } => {
            facts.push((locale.pick("Nova carteira", "New wallet"), wallet.to_string()))
        }
        News::Redirected
        | News::YourRequestExpired
        | News::Removed
        | News::AddressReplaced { .. }
        | News::PleaseRead { .. }
        | News::IntentStopped { .. } => {}
    }
    facts
}

fn hashes(locale: Locale, document: &Document) -> Vec<(&'static str, String)> {
    let transaction =
        document.anchor.inclusion.iter().map(|it| (locale.pick("Transação", "Transaction"), it.tx_hash.to_string()));
    [("SHA-256", document.document_hash.to_string())].into_iter().chain(transaction).collect()
}

/// The same page, told to fetch the sealed copy at once.
fn sealed_copy(news: &News, locale: Locale, document: &Document, link: &str) -> Option<(&'static str, String)> {
    let label = match document.sealability.filter(|_| matches!(news, News::Completed | News::RoundClosed))? {
        Sealability::Sealable => locale.pick("Baixar o PDF selado", "Get the sealed PDF"),
        _ => locale.pick("Baixar o certificado de conclusão", "Get the certificate of completion"),
    };
    let (page, token) = link.split_at(link.find('#').unwrap_or(link.len()));
    Some((label, format!("{page}?get=sealed{token}")))
}

fn call_to_action(news: &News, locale: Locale) -> (&'static str, Option<&'static str>) {
    let personal = locale.pick("Este link é só seu. Não o encaminhe.", "This link is yours alone. Do not forward it.");
    match news {
        News::Request { .. } | News::Reminder { .. } | News::Changed { .. } => {
            (locale.pick("Revisar e assinar", "Review and sign"), Some(personal))
        }
        News::Completed => (locale.pick("Baixar os arquivos", "Get the files"), Some(personal)),
        News::IntentSigned { .. } => (locale.pick("Ver ou interromper", "See it, or stop it"), Some(personal)),
        News::PleaseRead { .. } => (locale.pick("Ler e confirmar", "Read and acknowledge"), None),
        _ => (locale.pick("Ver o documento", "See the document"), None),
    }
}

pub fn role_name(role: SignerRole, locale: Locale) -> String {
    match role {
        SignerRole::Shareholder => locale.pick("Acionista", "Shareholder"),
        SignerRole::Director => locale.pick("Diretor(a)", "Director"),
        SignerRole::Employee => locale.pick("Funcionário(a)", "Employee"),
        SignerRole::Witness => locale.pick("Testemunha", "Witness"),
        SignerRole::Signer => locale.pick("Signatário(a)", "Signer"),
    }
    .to_owned()
}

fn date(time: Timestamp, locale: Locale) -> String {
    // Brasília has kept no summer time since 2019.
    let brasilia = time.on_clock(Duration::from_secs(3 * 3600));
    locale.pick(brasilia.format("%d/%m/%Y, %H:%M, horário de Brasília (UTC-3)"), time.format("%-d %B %Y, %H:%M UTC"))
}
