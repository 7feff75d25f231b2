//! `rubrica sign --seal`: prepares a PDF here, and sends only its digest.

use std::{
    fs,
    io::Write,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    sync::Arc,
};

use alloy_primitives::B256;
use alloy_signer::SignerSync;
use alloy_signer_local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use rubrica_evidence::{
    DocumentHash, SignerId, Timestamp,
    eip712::Domain,
    jwk::Base64,
    sealing::{FinalFile, SealKind, seal_request},
    signature::SignatureBytes,
};
use rubrica_seal::{
    pdf::{Contents, Pdf, Prepared, differs_only_by_seals},
    pki::{Authority, Validation},
    seals::{self, Seal},
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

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

/// Kept beside the output until that is written. A signer gets one seal, for one digest and under the key that signed,
/// so a second run must use the same of both.
#[derive(Serialize, Deserialize)]
struct Pending {
    purpose: (SignerId, SealKind, DocumentHash),
    session_key: Base64,
    prepared: Prepared,
}

pub(super) struct Sealing {
    kind: SealKind,
    domain: Domain,
    document_hash: DocumentHash,
    base: Vec<u8>,
    pending: Pending,
    output: PathBuf,
    finalized: bool,
}

fn pending_path(output: &Path) -> PathBuf {
    output.with_added_extension("pending")
}

/// Whole or not at all.
fn write_new(path: &Path, bytes: &[u8], mode: u32) -> Result<()> {
    let write = || {
        let mut draft = tempfile::Builder::new()
            .permissions(fs::Permissions::from_mode(mode))
            .tempfile_in(std::path::absolute(path)?.parent().unwrap_or(path))?;
        draft.write_all(bytes)?;
        anyhow::Ok(draft.persist_noclobber(path).map(drop)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

fn ensure_only_sealed(original: &[u8], base: &[u8], ours: impl Fn(&Seal) -> bool) -> Result<()> {
    let added: Vec<_> = seals::of(base).into_iter().filter(|seal| seal.intact && seal.end > original.len()).collect();
    ensure!(
        base.starts_with(original) && added.last().is_some_and(|last| last.end == base.len()),
        "--onto is not a sealed copy of --file"
    );
    ensure!(added.iter().all(ours), "--onto has a seal of another document or service");
    ensure!(differs_only_by_seals(original, base), "--onto has changes to --file other than seals");
    Ok(())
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
        let (authority, id) =
            (Authority::read(&api.file("/.well-known/rubrica-ca.pem").await?)?, document["id"].as_str());
        if base != original {
            let (ca, id) = (Some(authority.fingerprint()), id.and_then(|id| id.parse().ok()));
            ensure_only_sealed(&original, &base, |seal| seal.signed.authority == ca && seal.document() == id)?;
        }

        let ca = authority.der().to_vec();
        let (validation, domain) = (
            Validation { ca, crl: api.file("/.well-known/rubrica-ca.crl").await? },
            serde_json::from_value::<Domain>(document["domain"].clone())?,
        );
        let name =
            if kind == SealKind::Signer { signer["signerName"].as_str().unwrap_or_default() } else { &domain.name };
        let contents = Contents { name, at: Timestamp::now(), pages: None, attachments: &[], validation: &validation };
        let (path, signer_id) = (pending_path(&output), serde_json::from_value(signer["id"].clone())?);
        let purpose = (signer_id, kind, DocumentHash::of(&base));
        let pending = if path.exists() {
            let kept = serde_json::from_slice::<Pending>(&read(&path)?).ok().filter(|it| it.purpose == purpose);
            kept.with_context(|| format!("{} is of another run; delete it, or choose another output", path.display()))?
        } else {
            ensure!(
                signer["method"] != "EMAIL" || signer["status"] != "SIGNED",
                CallError::Refused("a signer by mail can seal only with the key that signed, and that is gone".into())
            );
            let prepared = Pdf::open(&base).and_then(|pdf| pdf.prepare(&contents));
            let prepared = prepared.context("the file takes no seal; sign without --seal")?;
            let pending = Pending { purpose, session_key: SessionKey::generate(signer_id)?.to_pkcs8()?, prepared };
            write_new(&path, &serde_json::to_vec(&pending)?, 0o600)?;
            pending
        };
        Ok(Self { kind, domain, document_hash, base, pending, output, finalized: !signer["finalHash"].is_null() })
    }

    pub(super) fn session_key(&self, signer: SignerId) -> Result<SessionKey> {
        SessionKey::from_pkcs8(&self.pending.session_key, signer)
    }

    /// Writes the sealed file, records its hash unless an earlier one is, and gives that hash.
    pub(super) async fn finish(mut self, api: &Api, link: &Link, key: &Key) -> Result<DocumentHash> {
        let (path, digest) = (link.signer_path(), DocumentHash(self.pending.prepared.digest.0));
        let action = if self.kind == SealKind::Signer { "seal" } else { "platform-seal" };
        let body = json!({ "byteRangeDigest": digest, "signature": key.wallet_signature(seal_request(&self.domain, link.document_id, digest))? });
        let mut sealed = key.caller(api, action).post(&format!("{path}/{action}"), &body).await?;
        let Base64(cms) = serde_json::from_value(sealed["cms"].take())?;
        self.base.extend(self.pending.prepared.with_cms(&cms).context("the seal does not fit")?);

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
        write_new(&self.output, &self.base, 0o666)?;
        fs::remove_file(pending_path(&self.output))?;
        eprintln!("Sealed {}", self.output.display());
        Ok(final_hash)
    }
}
