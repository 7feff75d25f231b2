use aws_sdk_dynamodb::{
    operation::transact_write_items::TransactWriteItemsError,
    types::{AttributeValue, ConditionCheck, Delete, Put, TransactWriteItem},
};

use rubrica_evidence::canonical::Digest;

use crate::{
    StoreError, Table,
    key::{Item, Key, number, text},
};

/// Writes that happen together or not at all. Each module adds the methods for its own items.
#[derive(Debug, Default)]
#[must_use]
pub struct Transaction {
    writes: Vec<(Write, Condition)>,
    /// Sealed when they are committed.
    pub(crate) events: Vec<(Item, Digest)>,
}

#[derive(Debug)]
enum Write {
    Put(Item),
    Delete(Key),
    Check(Key),
}

#[derive(Debug)]
pub(crate) enum Condition {
    Always,
    Absent,
    /// The stored item has this version; zero means that there is none.
    Version(u64),
    /// There is no item, or its time to live ended before this second.
    AbsentOrExpired(u64),
}

impl Condition {
    /// For an item that is written with `version`.
    pub(crate) fn before(version: u64) -> Self {
        Self::Version(version - 1)
    }

    fn expression(&self) -> (Option<&'static str>, Option<(&'static str, AttributeValue)>) {
        match *self {
            Self::Always => (None, None),
            Self::Absent | Self::Version(0) => (Some("attribute_not_exists(pk)"), None),
            Self::Version(version) => (Some("#a = :a"), Some(("version", number(version)))),
            Self::AbsentOrExpired(now) => {
                (Some("attribute_not_exists(pk) OR #a <= :a"), Some((crate::schema::TTL, number(now))))
            }
        }
    }
}

impl Transaction {
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn put(mut self, item: Item, condition: Condition) -> Self {
        self.writes.push((Write::Put(item), condition));
        self
    }

    pub(crate) fn check(mut self, key: Key, condition: Condition) -> Self {
        self.writes.push((Write::Check(key), condition));
        self
    }

    pub(crate) fn delete(mut self, key: Key, condition: Condition) -> Self {
        self.writes.push((Write::Delete(key), condition));
        self
    }
}

impl Table {
    /// Commits, or gives `Conflict` when the step should be read and decided again.
    pub async fn commit(&self, mut transaction: Transaction) -> Result<(), StoreError> {
        for (mut item, hash) in std::mem::take(&mut transaction.events) {
            item.extend(self.seal_keys.seal(hash).map(|seal| (crate::events::SEAL.into(), text(seal))));
            transaction = transaction.put(item, Condition::Absent);
        }
        if transaction.writes.is_empty() {
            return Ok(());
        }
        let writes = transaction.writes.into_iter().map(|(write, condition)| self.action(write, &condition)).collect();
        let Err(error) = self.client.transact_write_items().set_transact_items(Some(writes)).send().await else {
            return Ok(());
        };
        let Some(TransactWriteItemsError::TransactionCanceledException(cancelled)) = error.as_service_error() else {
            return Err(error.into());
        };
        // Throttling and a clash with another transaction arrive the same way as a failed condition, and pass too.
        let mut codes = cancelled.cancellation_reasons().iter().filter_map(|reason| reason.code());
        match codes.find(|code| matches!(*code, "ValidationError" | "ItemCollectionSizeLimitExceeded")) {
            Some(code) => Err(StoreError::Unavailable(code.to_owned())),
            None => Err(StoreError::Conflict),
        }
    }

    fn action(&self, write: Write, condition: &Condition) -> TransactWriteItem {
        let (expression, operand) = condition.expression();
        let expression = expression.map(str::to_owned);
        let names = operand.as_ref().map(|(name, _)| [("#a".to_owned(), (*name).to_owned())].into());
        let values = operand.map(|(_, value)| [(":a".to_owned(), value)].into());
        let action = match write {
            Write::Put(item) => Put::builder()
                .table_name(&self.name)
                .set_item(Some(item))
                .set_condition_expression(expression)
                .set_expression_attribute_names(names)
                .set_expression_attribute_values(values)
                .build()
                .map(|put| TransactWriteItem::builder().put(put)),
            Write::Delete(key) => Delete::builder()
                .table_name(&self.name)
                .set_key(Some(key.attributes()))
                .set_condition_expression(expression)
                .set_expression_attribute_names(names)
                .set_expression_attribute_values(values)
                .build()
                .map(|delete| TransactWriteItem::builder().delete(delete)),
            Write::Check(key) => ConditionCheck::builder()
                .table_name(&self.name)
                .set_key(Some(key.attributes()))
                .set_condition_expression(expression)
                .set_expression_attribute_names(names)
                .set_expression_attribute_values(values)
                .build()
                .map(|check| TransactWriteItem::builder().condition_check(check)),
        };
        action.expect("the table and the item are set").build()
    }
}
