//! What a signer without a wallet agrees to. A text never changes: a new wording is a new version.

use rubrica_evidence::payload::Consent;

use crate::Locale;

/// Version, Portuguese and English. The last is offered, and all are accepted, since a page may be open over a release.
const TEXTS: &[(&str, &str, &str)] = &[(
    "1",
    "Li o documento e quero assiná-lo eletronicamente. Aceito que esta assinatura me obriga como uma de próprio punho, \
     e que meu nome, e-mail, endereço IP, navegador e o horário sejam guardados como prova.",
    "I have read the document and want to sign it electronically. I accept that this signature binds me as a \
     handwritten one does, and that my name, mail address, IP address, browser and the time are kept as evidence.",
)];

fn all(locale: Locale) -> impl Iterator<Item = Consent> {
    TEXTS.iter().map(move |&(version, portuguese, english)| Consent {
        version: version.into(),
        locale: locale.to_string(),
        text: locale.pick(portuguese, english).into(),
    })
}

pub fn current(locale: Locale) -> Consent {
    all(locale).last().expect("there is a text")
}

pub(crate) fn is_ours(consent: &Consent) -> bool {
    [Locale::PtBr, Locale::En].into_iter().flat_map(all).any(|ours| ours == *consent)
}
