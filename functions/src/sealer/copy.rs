use std::{fs, io, path::Path};

use rubrica_domain::sealing::{Sealability, SealedCopy};
use rubrica_evidence::{DocumentId, Timestamp};
use rubrica_http::Reader;
use rubrica_seal::{
    certificate::{Certificate, Fonts},
    pdf::{Attachment, Contents, Obstacle, Pdf, Prepared},
    pki::{Content, Holder, Validation},
};
use rubrica_store::{Job, Transaction};

use super::certificate;
use crate::{
    Service, WorkError, issuing,
    sealing::{self, Ca},
};

fn failed(error: impl ToString) -> WorkError {
    WorkError::Other(error.to_string())
}

/// Stores the sealed copy or, for a file that can have none, the certificate alone. If any step fails, nothing is stored.
pub(super) async fn make(service: &Service, id: DocumentId) -> Result<(), WorkError> {
    let (table, done) = (&service.table, Transaction::new().without_job(id, Job::Seal));
    let (document, copy) = tokio::try_join!(table.document(id), table.record::<SealedCopy>(id))?;
    let Some(document) = document.filter(|it| it.anchor.inclusion.is_some() && copy.is_none()) else {
        return Ok(table.commit(done).await?);
    };
    let ca = Ca::of(service).await?;
    let issued =
        issuing::evidence(service, document, Reader::Anyone, Some(ca.authority.fingerprint())).await.map_err(failed)?;
    if !issued.has_every_receipt {
        return Err(failed("an event has no receipt yet"));
    }
    let ((sealability, original), validation) =
        (sealing::judge(service, &issued.document).await?, ca.validation().await?);
    let mut file = if sealability == Sealability::Sealable { original } else { Pdf::BLANK.to_vec() };
    let (settings, evidence_hash) = (&service.settings, rubrica_seal::sha256([&issued.bytes[..]]));
    let certificate = certificate::of(&issued.history, issued.document.locale, sealability, &settings.mail.web_url);
    let fonts = fonts(settings.optional.sealing.as_ref().and_then(|it| it.fonts.as_deref()), &certificate);
    let parts = Parts {
        name: &settings.domain.name,
        certificate: &certificate,
        fonts: &fonts.map_err(|error| failed(format!("RUBRICA_FONTS: {error}")))?,
        evidence: &issued.bytes,
        validation: &validation,
    };

    let holder = Holder { name: parts.name, unit: "Seal of completion", email: None };
    let content = Content::Evidence(evidence_hash);
    let seal = async |prepared: Prepared| {
        let cms = ca.seal(prepared.digest, holder, &content, None).await?.cms;
        prepared.with_cms(&cms).ok_or_else(|| failed("the CMS does not fit"))
    };
    let (takes_pages, mut own_file) = (Pdf::open(&file).map_err(failed)?.takes_pages(), None);
    if !takes_pages {
        own_file = Some([Pdf::BLANK, &seal(parts.prepare(Pdf::BLANK, None).map_err(failed)?).await?].concat());
    }
    file.extend(seal(parts.prepare(&file, own_file.as_deref()).map_err(failed)?).await?);
    service.files().keep_sealed(&issued.document, file).await?;
    Ok(table.commit(done.record(&SealedCopy { document_id: id, sealability, version: 1 })).await?)
}

struct Parts<'a> {
    name: &'a str,
    certificate: &'a Certificate,
    fonts: &'a Fonts,
    evidence: &'a [u8],
    validation: &'a Validation,
}

impl Parts<'_> {
    /// The certificate is added as pages or, given as a file of its own, attached.
    fn prepare(&self, file: &[u8], certificate: Option<&[u8]>) -> Result<Prepared, Obstacle> {
        let mut attachments =
            vec![Attachment { name: "rubrica-evidence.json", content_type: "application/json", bytes: self.evidence }];
        attachments.extend(certificate.map(|bytes| Attachment {
            name: "rubrica-certificate.pdf",
            content_type: "application/pdf",
            bytes,
        }));
        let (pages, validation) = (certificate.is_none().then(|| self.certificate.draw(self.fonts)), self.validation);
        Pdf::open(file)?.prepare(&Contents {
            name: self.name,
            at: Timestamp::now(),
            pages: pages.as_ref(),
            attachments: &attachments,
            validation,
        })
    }
}

/// The folder is read only for a certificate that needs it, in the order of its files' names.
fn fonts(folder: Option<&Path>, certificate: &Certificate) -> io::Result<Fonts> {
    let Some(folder) = folder.filter(|_| !Fonts::suffice_for(&certificate.text())) else { return Ok(Fonts::new([])) };
    // A build from source by SAM has none. The attached evidence still has each name in full.
    if !folder.exists() {
        tracing::warn!("RUBRICA_FONTS names no folder, so some letters are drawn as boxes");
        return Ok(Fonts::new([]));
    }
    let mut paths: Vec<_> = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ttf"));
    paths.sort();
    paths.iter().map(fs::read).collect::<io::Result<Vec<_>>>().map(Fonts::new)
}
