//! Files in S3. They travel by presigned URL and never through the API.

use std::{collections::BTreeMap, time::Duration};

use aws_config::SdkConfig;
use aws_sdk_s3::{Client, config::Builder, error::ProvideErrorMetadata, presigning::PresigningConfig};
use base64::{Engine, prelude::BASE64_STANDARD};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rubrica_domain::{Document, StoredFile};
use rubrica_evidence::{CompanyId, DocumentHash, Timestamp};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::StoreError;

const UPLOAD_LIFETIME: Duration = Duration::from_secs(15 * 60);
const DOWNLOAD_LIFETIME: Duration = Duration::from_secs(5 * 60);

/// Send the file's bytes to `url`, with all of `headers`, within 15 minutes. A 412 means that they are there already.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub struct Upload {
    pub url: String,
    pub method: String,
    pub headers: BTreeMap<String, String>,
}

#[derive(Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Download {
    pub download_url: String,
    pub expires_at: Timestamp,
    pub filename: String,
}

/// What reading a stored file through showed.
#[derive(Debug)]
pub struct Contents {
    pub hash: DocumentHash,
    pub size: u64,
    /// The type that its first bytes give away, if it is one that may be stored.
    pub content_type: Option<&'static str>,
}

#[derive(Debug, Clone)]
pub struct Files {
    client: Client,
    bucket: String,
}

fn document_key(document: &Document) -> String {
    format!("documents/{}/{}/{}", document.company_id, document.id, document.document_hash)
}

fn sealed_key(document: &Document) -> String {
    format!("sealed/{}/{}", document.company_id, document.id)
}

fn exports_prefix(company: CompanyId) -> String {
    format!("exports/{company}/")
}

fn lasting(lifetime: Duration) -> PresigningConfig {
    PresigningConfig::expires_in(lifetime).expect("under a week")
}

/// RFC 6266, with a plain name for clients that ignore the encoded one.
fn disposition(filename: &str) -> String {
    let plain = filename.replace(|c: char| !c.is_ascii_alphanumeric() && !" .-_".contains(c), "_");
    let encoded = utf8_percent_encode(&filename.replace(['/', '\\'], "_"), NON_ALPHANUMERIC).to_string();
    format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{encoded}")
}

impl Files {
    pub fn new(aws: &SdkConfig, bucket: &str) -> Self {
        // An emulator has no host name for each bucket.
        let config = Builder::from(aws).force_path_style(aws.endpoint_url().is_some());
        Self { client: Client::from_conf(config.build()), bucket: bucket.to_owned() }
    }

    /// A URL that takes the announced bytes and no others, once.
    pub async fn upload(&self, document: &Document, file: &StoredFile) -> Result<Upload, StoreError> {
        let request = self
            .client
            .put_object()
            .bucket(&self.bucket)
            .key(document_key(document))
            .content_type(&file.content_type)
            .content_length(i64::try_from(file.size).unwrap_or(i64::MAX))
            .checksum_sha256(BASE64_STANDARD.encode(document.document_hash.0))
            .if_none_match("*")
            .presigned(lasting(UPLOAD_LIFETIME))
            .await?;
        // Every client sets the length by itself, and a browser may not be told to.
        let headers = request.headers().filter(|(name, _)| *name != "content-length");
        let headers = headers.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Ok(Upload { url: request.uri().to_owned(), method: request.method().to_owned(), headers })
    }

    /// Hashes the stored bytes as a stream, taking S3's word for nothing. `None` when there is no file.
    pub async fn read_through(&self, document: &Document) -> Result<Option<Contents>, StoreError> {
        let mut body = match self.client.get_object().bucket(&self.bucket).key(document_key(document)).send().await {
            Ok(object) => object.body,
            Err(error) if error.as_service_error().is_some_and(|error| error.is_no_such_key()) => return Ok(None),
            Err(error) => return Err(error.into()),
        };
        let (mut hasher, mut size, mut start) = (Sha256::new(), 0, Vec::new());
        while let Some(chunk) = body.try_next().await.map_err(|error| StoreError::Unavailable(error.to_string()))? {
            start.extend(chunk.iter().take(2048 - start.len()));
            size += chunk.len() as u64;
            hasher.update(&chunk);
        }
        Ok(Some(Contents { hash: hasher.into(), size, content_type: StoredFile::sniff(&start) }))
    }

    /// The stored bytes, whole.
    pub async fn read(&self, document: &Document) -> Result<Vec<u8>, StoreError> {
        let mut body = self.client.get_object().bucket(&self.bucket).key(document_key(document)).send().await?.body;
        // With room for a seal, so that adding one copies nothing.
        let mut bytes = Vec::with_capacity(document.file.as_ref().map_or(0, |file| file.size as usize) + (1 << 20));
        while let Some(chunk) = body.try_next().await.map_err(|error| StoreError::Unavailable(error.to_string()))? {
            bytes.extend_from_slice(&chunk);
        }
        Ok(bytes)
    }

    /// Stores a document's sealed copy or certificate, unless one is there: people may have downloaded that.
    pub async fn keep_sealed(&self, document: &Document, bytes: Vec<u8>) -> Result<(), StoreError> {
        let request =
            self.client.put_object().bucket(&self.bucket).key(sealed_key(document)).content_type("application/pdf");
        match request.if_none_match("*").body(bytes.into()).send().await {
            Err(error) if error.code() != Some("PreconditionFailed") => Err(error.into()),
            _ => Ok(()),
        }
    }

    pub async fn download_sealed(&self, document: &Document, filename: &str) -> Result<Download, StoreError> {
        self.link(sealed_key(document), filename).await
    }

    /// Clears an upload that is not the document, so that the right one can take its place.
    pub async fn discard(&self, document: &Document) -> Result<(), StoreError> {
        self.client.delete_object().bucket(&self.bucket).key(document_key(document)).send().await?;
        Ok(())
    }

    pub async fn download(&self, document: &Document, file: &StoredFile) -> Result<Download, StoreError> {
        self.link(document_key(document), &file.name).await
    }

    /// Stores something made for one reader. The bucket's lifecycle rule drops it after a day.
    pub async fn export(
        &self,
        company: CompanyId,
        filename: &str,
        content_type: &str,
        bytes: Vec<u8>,
    ) -> Result<Download, StoreError> {
        let key = format!("{}{}", exports_prefix(company), Uuid::new_v4());
        self.client
            .put_object()
            .bucket(&self.bucket)
            .key(&key)
            .content_type(content_type)
            .body(bytes.into())
            .send()
            .await?;
        self.link(key, filename).await
    }

    /// Deletes every version of a company's exports, since any of them may hold values that were erased since.
    pub async fn purge_exports(&self, company: CompanyId) -> Result<(), StoreError> {
        self.purge(exports_prefix(company)).await
    }

    pub async fn purge_sealed(&self, document: &Document) -> Result<(), StoreError> {
        self.purge(sealed_key(document)).await
    }

    async fn purge(&self, prefix: String) -> Result<(), StoreError> {
        loop {
            let listing = self.client.list_object_versions().bucket(&self.bucket).prefix(&prefix);
            let versions = listing.max_keys(50).send().await?.versions.unwrap_or_default();
            if versions.is_empty() {
                return Ok(());
            }
            let deletions = versions.into_iter().map(|version| {
                self.client
                    .delete_object()
                    .bucket(&self.bucket)
                    .set_key(version.key)
                    .set_version_id(version.version_id)
                    .send()
            });
            futures::future::try_join_all(deletions).await?;
        }
    }

    async fn link(&self, key: String, filename: &str) -> Result<Download, StoreError> {
        let request = self.client.get_object().bucket(&self.bucket).key(key);
        let request = request.response_content_disposition(disposition(filename));
        let download_url = request.presigned(lasting(DOWNLOAD_LIFETIME)).await?.uri().to_owned();
        Ok(Download { download_url, expires_at: Timestamp::now() + DOWNLOAD_LIFETIME, filename: filename.to_owned() })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_file_name_stays_text_in_its_header() {
        assert_eq!(
            super::disposition("../Ação\";x.pdf"),
            "attachment; filename=\".._A__o__x.pdf\"; filename*=UTF-8''%2E%2E%5FA%C3%A7%C3%A3o%22%3Bx%2Epdf"
        );
    }
}
