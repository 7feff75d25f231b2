use std::collections::HashMap;

use aws_config::SdkConfig;
use aws_sdk_dynamodb::{
    Client,
    operation::{query::builders::QueryFluentBuilder, update_item::builders::UpdateItemFluentBuilder},
    types::KeysAndAttributes,
};
use rubrica_domain::Document;
use serde::de::DeserializeOwned;

use crate::{
    SealKeys, StoreError,
    key::{Item, Key, read, text},
    retrying,
};

/// Under DynamoDB's own megabyte, to bound the memory of a page.
const PAGE_ITEMS: usize = 150;
/// Past this, what was read outweighs any page, and round trips are the cost. No list of signers is so long.
const LONG_READ: usize = 1200;
/// More than fit into that megabyte.
const LONG_PAGE_ITEMS: usize = 5000;

/// The one table. Reads of items are strongly consistent; indexes only ever supply keys.
#[derive(Debug, Clone)]
pub struct Table {
    pub(crate) client: Client,
    pub(crate) name: String,
    pub(crate) seal_keys: SealKeys,
    long_pages: bool,
}

impl Table {
    pub fn new(aws: &SdkConfig, name: &str) -> Self {
        Self { client: Client::new(aws), name: name.to_owned(), seal_keys: SealKeys::default(), long_pages: false }
    }

    /// Needed wherever events are written or given their receipts.
    pub fn sealing_with(self, seal_keys: SealKeys) -> Self {
        Self { seal_keys, ..self }
    }

    /// For reading all of `document`: a long one comes in long pages from the start.
    pub fn paging_for(&self, document: &Document) -> Self {
        let items = document.head.seq.max(document.counts.invited().into());
        Self { long_pages: items > LONG_READ as u64, ..self.clone() }
    }

    pub(crate) async fn item(&self, key: &Key) -> Result<Option<Item>, StoreError> {
        let request = self.client.get_item().table_name(&self.name).set_key(Some(key.attributes()));
        Ok(request.consistent_read(true).send().await?.item)
    }

    pub(crate) async fn get<T: DeserializeOwned>(&self, key: &Key) -> Result<Option<T>, StoreError> {
        self.item(key).await?.map(read).transpose()
    }

    /// The values of the items that exist among `keys`, which must be distinct, in that order.
    pub(crate) async fn get_all<T: DeserializeOwned>(&self, keys: &[Key]) -> Result<Vec<T>, StoreError> {
        self.items_among(keys).await?.into_iter().map(read).collect()
    }

    pub(crate) async fn items_among(&self, keys: &[Key]) -> Result<Vec<Item>, StoreError> {
        let mut found = HashMap::new();
        for chunk in keys.chunks(100) {
            found.extend(retrying(|| self.batch(chunk)).await?.into_iter().map(|item| (Key::of(&item), item)));
        }
        Ok(keys.iter().filter_map(|key| found.remove(key)).collect())
    }

    async fn batch(&self, keys: &[Key]) -> Result<Vec<Item>, StoreError> {
        let wanted = KeysAndAttributes::builder().set_keys(Some(keys.iter().map(Key::attributes).collect()));
        let wanted = wanted.consistent_read(true).build().expect("the keys are set");
        let output = self.client.batch_get_item().request_items(&self.name, wanted).send().await?;
        if output.unprocessed_keys.is_some_and(|rest| rest.values().any(|it| !it.keys.is_empty())) {
            return Err(StoreError::Conflict);
        }
        Ok(output.responses.into_iter().flat_map(HashMap::into_values).flatten().collect())
    }

    pub(crate) fn query(&self) -> QueryFluentBuilder {
        self.client.query().table_name(&self.name)
    }

    /// A query for the items of `partition` with a sort key from `from` to `to`, both included.
    pub(crate) fn range(&self, partition: &str, from: &str, to: &str) -> QueryFluentBuilder {
        self.query()
            .consistent_read(true)
            .set_limit(self.long_pages.then_some(LONG_PAGE_ITEMS as i32))
            .key_condition_expression("pk = :pk AND sk BETWEEN :from AND :to")
            .expression_attribute_values(":pk", text(partition))
            .expression_attribute_values(":from", text(from))
            .expression_attribute_values(":to", text(to))
    }

    pub(crate) fn with_prefix(&self, partition: &str, prefix: &str) -> QueryFluentBuilder {
        self.range(partition, prefix, &format!("{prefix}~"))
    }

    /// An update of an item that must exist; a missing one is a `Conflict`.
    pub(crate) fn update(&self, key: &Key, expression: impl Into<String>) -> UpdateItemFluentBuilder {
        let request = self.client.update_item().table_name(&self.name).set_key(Some(key.attributes()));
        request.update_expression(expression).condition_expression("attribute_exists(pk)")
    }
}

/// Follows a query's pages, up to `limit` items. Each page is converted as it comes: an item in the SDK's form takes
/// several times the room of its value.
pub(crate) async fn converted<T>(
    query: QueryFluentBuilder,
    limit: Option<usize>,
    mut convert: impl FnMut(Item) -> T,
) -> Result<Vec<T>, StoreError> {
    let (mut found, mut start) = (Vec::new(), None);
    loop {
        let long = query.get_limit().is_some() || found.len() >= LONG_READ;
        let most = if long { LONG_PAGE_ITEMS } else { PAGE_ITEMS };
        let wanted = limit.map_or(most, |limit| limit - found.len());
        let page = query.clone().limit(wanted as i32).set_exclusive_start_key(start).send().await?;
        found.extend(page.items.unwrap_or_default().into_iter().map(&mut convert));
        start = page.last_evaluated_key;
        if start.is_none() || Some(found.len()) == limit {
            return Ok(found);
        }
    }
}

pub(crate) async fn items(query: QueryFluentBuilder, limit: Option<usize>) -> Result<Vec<Item>, StoreError> {
    converted(query, limit, |item| item).await
}

pub(crate) async fn values<T: DeserializeOwned>(query: QueryFluentBuilder) -> Result<Vec<T>, StoreError> {
    converted(query, None, read).await?.into_iter().collect()
}

/// Whether a conditional write happened. A failed condition is an answer here, not a race to run again.
pub(crate) fn written<T, E, R>(result: Result<T, aws_sdk_dynamodb::error::SdkError<E, R>>) -> Result<bool, StoreError>
where
    E: aws_sdk_dynamodb::error::ProvideErrorMetadata,
{
    use aws_sdk_dynamodb::error::ProvideErrorMetadata;
    match result {
        Ok(_) => Ok(true),
        Err(error) if error.code() == Some("ConditionalCheckFailedException") => Ok(false),
        Err(error) => Err(error.into()),
    }
}
