//! `rubrica sign --seal`: prepares a PDF here, and sends only its digest.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    sync::Arc,
};

use alloy_primitives::B256;
use alloy_signer::SignerSync;
use alloy_signer_local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use rubrica_evidence::{
    DocumentHash, Timestamp,
    eip712::Domain,
    jwk::Base64,
    sealing::{FinalFile, SealKind, seal_request},
    signature::SignatureBytes,
};
use rubrica_seal::{
    pdf::{Contents, Pdf, Prepared},
    pki::{Authority, Validation},
};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::{
    client::{Api, CallError, Link},
    session::SessionKey,
};

/// What the signer signed with.
pub(super) enum Key {
    Wallet(Box<PrivateKeySigner>),
    Session(Arc<SessionKey>),
}

impl Key {
    fn caller(&self, api: &Api, action: &'static str) -> Api {
        if let Self::Session(key) = self { api.signing(key, action) } else { api.clone() }
    }

    fn wallet_signature(&self, digest: B256) -> Result<Option<SignatureBytes>> {
        let Self::Wallet(wallet) = self else { return Ok(None) };
        Ok(Some(SignatureBytes(wallet.sign_hash_sync(&digest)?.as_bytes().to_vec())))
    }
}

pub(super) struct Sealing {
    kind: SealKind,
    domain: Domain,
    document_hash: DocumentHash,
    base: Vec<u8>,
    prepared: Prepared,
    /// Beside `output`, which it becomes.
    draft: NamedTempFile,
    output: PathBuf,
    finalized: bool,
}

impl Sealing {
    pub(super) async fn prepare(
        api: &Api,
        (document, signer): (&Value, &Value),
        (file, onto): (&Path, Option<&Path>),
        output: PathBuf,
        kind: SealKind,
    ) -> Result<Self> {
        ensure!(
            document["file"].is_null(),
            "the service seals a stored file itself; get it with `rubrica evidence --sealed`"
        );
        ensure!(!output.exists(), "{} exists, so it was left alone", output.display());
        let read = |path: &Path| fs::read(path).with_context(|| format!("cannot read {}", path.display()));
        let (original, document_hash) = (read(file)?, serde_json::from_value(document["documentHash"].clone())?);
        ensure!(
            DocumentHash::of(&original) == document_hash,
            CallError::Refused(format!("{} is not the document", file.display()))
        );
        let base = onto.map_or_else(|| Ok(original.clone()), read)?;
        let only_sealed = base == original
            || rubrica_seal::seals::of(&base).last().is_some_and(|it| it.intact && it.end == base.len());
        ensure!(base.starts_with(&original) && only_sealed, "--onto is not a sealed copy of --file");

        let ca = Authority::read(&api.file("/.well-known/rubrica-ca.pem").await?)?.der().to_vec();
        let (validation, domain) = (
            Validation { ca, crl: api.file("/.well-known/rubrica-ca.crl").await? },
            serde_json::from_value::<Domain>(document["domain"].clone())?,
        );
        let name =
            if kind == SealKind::Signer { signer["signerName"].as_str().unwrap_or_default() } else { &domain.name };
        let contents = Contents { name, at: Timestamp::now(), pages: None, attachments: &[], validation: &validation };
        let prepared = Pdf::open(&base)
            .and_then(|pdf| pdf.prepare(&contents))
            .context("the file takes no seal; sign without --seal")?;
        let draft = NamedTempFile::new_in(std::path::absolute(&output)?.parent().unwrap_or(&output));
        let draft = draft.with_context(|| format!("cannot write {}", output.display()))?;
        Ok(Self {
            kind,
            domain,
            document_hash,
            base,
            prepared,
            draft,
            output,
            finalized: !signer["finalHash"].is_null(),
        })
    }

    /// Writes the sealed file, records its hash unless an earlier one is, and gives that hash.
    pub(super) async fn finish(mut self, api: &Api, link: &Link, key: &Key) -> Result<DocumentHash> {
        let (path, digest) = (link.signer_path(), DocumentHash(self.prepared.digest.0));
        let action = if self.kind == SealKind::Signer { "seal" } else { "platform-seal" };
        let body = json!({ "byteRangeDigest": digest, "signature": key.wallet_signature(seal_request(&self.domain, link.document_id, digest))? });
        let mut sealed = key.caller(api, action).post(&format!("{path}/{action}"), &body).await?;
        let Base64(cms) = serde_json::from_value(sealed["cms"].take())?;
        self.base.extend(self.prepared.with_cms(&cms).context("the seal does not fit")?);
        self.draft.write_all(&self.base)?;
        self.draft.persist_noclobber(&self.output)?;
        eprintln!("Sealed {}", self.output.display());

        let (final_hash, audit_head) =
            (DocumentHash::of(&self.base), serde_json::from_value(sealed["auditHead"].take())?);
        let file = FinalFile {
            signer_id: link.signer_id,
            final_hash,
            audit_head,
            signature: SignatureBytes(Vec::new()),
            block: None,
        };
        let signature = match key {
            Key::Session(key) => json!(key.sign(&file.payload(link.document_id, self.document_hash))),
            Key::Wallet(_) => {
                json!(key.wallet_signature(file.digest(&self.domain, link.document_id, self.document_hash))?)
            }
        };
        if !self.finalized {
            let body = json!({ "finalHash": final_hash, "auditHead": audit_head, "signature": signature });
            key.caller(api, "finalize").post(&format!("{path}/finalize"), &body).await?;
        }
        Ok(final_hash)
    }
}
