//! Lists of documents and of a person's requests, newest first.

use std::{fmt, str::FromStr};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use rubrica_domain::{Document, DocumentStatus, Signer, SignerStatus};
use rubrica_evidence::{CompanyId, DocumentId, Invalid, Timestamp, UserId, text_serde};

use crate::{
    StoreError, Table,
    documents::document_key,
    key::{Item, Key, company_partition, text, text_of},
    schema::{BY_OWNER, BY_STATUS, Index},
    signer_item::DocumentSigner,
    table::items,
};

/// Part of a list, and where the rest starts.
#[derive(Debug)]
pub struct Page<T, C> {
    pub items: Vec<T>,
    pub next: Option<C>,
}

impl<T, C> Page<T, C> {
    /// Makes a page of `limit` from up to one more, so that the last page is known to be the last.
    pub fn cut(mut items: Vec<T>, limit: usize, cursor: impl FnOnce(&T) -> Option<C>) -> Self {
        let more = items.len() > limit;
        items.truncate(limit);
        Self { next: items.last().filter(|_| more).and_then(cursor), items }
    }
}

/// A place in a list of documents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ListCursor(Timestamp, DocumentId);

impl ListCursor {
    /// Where a list goes on after `document`.
    pub fn after(document: &Document) -> Self {
        Self(document.created_at, document.id)
    }

    fn order(self) -> String {
        format!("{}#{}", self.0, self.1)
    }

    fn from_order(order: &str) -> Option<Self> {
        let (time, id) = order.split_once('#')?;
        Some(Self(time.parse().ok()?, id.parse().ok()?))
    }
}

impl fmt::Display for ListCursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&BASE64.encode(self.order()))
    }
}

impl FromStr for ListCursor {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let order = BASE64.decode(text.trim()).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        order.as_deref().and_then(Self::from_order).ok_or(Invalid::Cursor)
    }
}

text_serde!(ListCursor);

fn user_partition(company: CompanyId, user: UserId) -> String {
    format!("USER#{company}#{user}")
}

fn with_status(owner: &str, status: impl fmt::Display) -> String {
    format!("{owner}#{status}")
}

fn index(item: &mut Item, document: &Document, owner: &str, status: Option<&str>) {
    item.insert(BY_OWNER.partition_key.into(), text(owner));
    item.insert(BY_OWNER.sort_key.into(), text(ListCursor::after(document).order()));
    item.extend(status.map(|status| (BY_STATUS.partition_key.into(), text(with_status(owner, status)))));
}

pub(crate) fn index_document(item: &mut Item, document: &Document) {
    index(item, document, &company_partition(document.company_id), Some(document.status().as_str()));
}

/// Whoever signs by mail is listed by their address, until that is erased.
pub(crate) fn index_signer(item: &mut Item, document: &Document, signer: &Signer) {
    let Some(owner) = signer.member().or(signer.email.as_deref().map(addressee)) else { return };
    let waiting = Some(signer.status()).filter(|status| *status == SignerStatus::Pending);
    index(item, document, &user_partition(signer.company_id, owner), waiting.map(SignerStatus::as_str));
}

/// The id under which [`Table::requests_of`] finds the requests to sign by mail that went to `email`.
pub fn addressee(email: &str) -> UserId {
    UserId(rubrica_evidence::canonical::Digest::of_bytes(email).uuid())
}

impl Table {
    pub async fn company_documents(
        &self,
        company: CompanyId,
        status: Option<DocumentStatus>,
        after: Option<ListCursor>,
        limit: usize,
    ) -> Result<Page<Document, ListCursor>, StoreError> {
        let owner = company_partition(company);
        let page = match status {
            Some(status) => self.listed(BY_STATUS, &with_status(&owner, status), after, limit).await?,
            None => self.listed(BY_OWNER, &owner, after, limit).await?,
        };
        let mut documents: Vec<Document> = self.get_all(&page.items).await?;
        documents.retain(|document| status.is_none_or(|status| document.status() == status));
        Ok(Page { items: documents, next: page.next })
    }

    /// A member's requests, removed ones too, each with its document. With `pending`, only those not answered.
    pub async fn requests_of(
        &self,
        company: CompanyId,
        user: UserId,
        pending: bool,
        after: Option<ListCursor>,
        limit: usize,
    ) -> Result<Page<(Document, Signer), ListCursor>, StoreError> {
        let owner = user_partition(company, user);
        let page = if pending {
            self.listed(BY_STATUS, &with_status(&owner, SignerStatus::Pending), after, limit).await?
        } else {
            self.listed(BY_OWNER, &owner, after, limit).await?
        };
        let mut document_keys: Vec<_> = page.items.iter().filter_map(Key::document_id).map(document_key).collect();
        document_keys.dedup();
        let (signers, documents) =
            futures::try_join!(self.get_all::<DocumentSigner>(&page.items), self.get_all::<Document>(&document_keys))?;
        let with_document =
            |signer: Signer| Some((documents.iter().find(|it| it.id == signer.document_id)?.clone(), signer));
        let items = signers.iter().filter_map(DocumentSigner::signer).filter_map(with_document).collect();
        Ok(Page { items, next: page.next })
    }

    /// The keys of one page. A person may be on a document several times; a page never ends between those.
    async fn listed(
        &self,
        index: Index,
        partition: &str,
        after: Option<ListCursor>,
        limit: usize,
    ) -> Result<Page<Key, ListCursor>, StoreError> {
        let query = |comparison: &str, order: String| {
            self.query()
                .index_name(index.name)
                .scan_index_forward(false)
                .key_condition_expression(format!(
                    "{} = :owner AND {} {comparison} :at",
                    index.partition_key, index.sort_key
                ))
                .expression_attribute_values(":owner", text(partition))
                .expression_attribute_values(":at", text(order))
        };
        let order = |item: &Item| text_of(item, index.sort_key).to_owned();
        let found = items(query("<", after.map_or_else(|| "~".to_owned(), ListCursor::order)), Some(limit + 1)).await?;
        let split = found.get(limit).map(order).filter(|beyond| *beyond == order(&found[limit - 1]));
        let mut page = Page::cut(found, limit, |last| ListCursor::from_order(&order(last)));
        if let Some(split) = split {
            page.items.retain(|item| order(item) != split);
            page.items.extend(items(query("=", split), None).await?);
        }
        Ok(Page { items: page.items.iter().map(Key::of).collect(), next: page.next })
    }
}
