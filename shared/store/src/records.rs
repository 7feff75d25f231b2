//! Small items that stand alone, each written under a version of its own.

use std::time::Duration;

use rubrica_domain::{
    guest::{CodeLog, Envelope, Passkeys, Session},
    sealing::{CaCertificate, DigestSeal, SealedCopy, Stamp},
    stolen::{Followed, StolenWallet},
    webhook::{Delivery, Webhooks},
};
use rubrica_evidence::{
    CompanyId, DeliveryId, DocumentId, EnvelopeId, SignerId, Timestamp, WalletAddress, WebhookId, canonical::Digest,
    sealing::SealKind,
};
use serde::{Serialize, de::DeserializeOwned};

use crate::{
    StoreError, Table, Transaction,
    key::{Key, number, text},
    schema::TTL,
    table::written,
    transaction::Condition,
};

const DAY: Duration = Duration::from_secs(86_400);

pub trait Record: Serialize + DeserializeOwned {
    type Id: Copy;

    /// The partition and sort keys.
    fn place(id: Self::Id) -> (String, String);
    fn id(&self) -> Self::Id;
    /// The version that it is written with, from one upwards.
    fn version(&self) -> u64;
    /// When DynamoDB may drop it.
    fn useless_at(&self) -> Option<Timestamp> {
        None
    }
}

/// Declares a record by the fields that name it: the first makes its partition, and a second its sort key.
macro_rules! record {
    ($type:ty, $name:literal, $field:ident: $id:ty $(, $useless_at:expr)?) => {
        record!(@ $type, $id, |it| it.$field, |id| (format!("{}#{id}", $name), $name.into()) $(, $useless_at)?);
    };
    ($type:ty, $name:literal, ($first:ident: $one:ty, $second:ident: $two:ty) $(, $useless_at:expr)?) => {
        record!(@ $type, ($one, $two), |it| (it.$first, it.$second), |id| (format!("{}#{}", $name, id.0), id.1.to_string()) $(, $useless_at)?);
    };
    (@ $type:ty, $id:ty, |$it:ident| $own:expr, |$key:ident| $place:expr $(, $useless_at:expr)?) => {
        impl Record for $type {
            type Id = $id;

            fn place($key: $id) -> (String, String) {
                $place
            }

            fn id(&self) -> $id {
                let $it = self;
                $own
            }

            fn version(&self) -> u64 {
                self.version
            }

            $(fn useless_at(&self) -> Option<Timestamp> {
                $useless_at(self)
            })?
        }
    };
}

record!(Session, "SESSION", signer_id: SignerId, |it: &Session| Some(it.bound_at + 60 * DAY));
record!(CodeLog, "CODES", scope: Digest, |it: &CodeLog| it.sent.first().map(|last| *last + DAY));
record!(Passkeys, "PASSKEYS", address: Digest);
record!(Envelope, "ENVELOPE", id: EnvelopeId, |it: &Envelope| Some(it.expires_at + 30 * DAY));
record!(SealedCopy, "SEALED", document_id: DocumentId);
record!(DigestSeal, "SEAL", (signer_id: SignerId, kind: SealKind));
record!(Stamp, "STAMP", (document_id: DocumentId, digest: Digest));
record!(CaCertificate, "CA", key: Digest);
record!(StolenWallet, "STOLEN", wallet: WalletAddress);
record!(Followed, "FOLLOWED", registry: WalletAddress);
record!(Webhooks, "WEBHOOKS", company_id: CompanyId);
record!(Delivery, "DELIVERY", (webhook_id: WebhookId, id: DeliveryId), |it: &Delivery| Some(it.due_at + 30 * DAY));

pub(crate) fn key<T: Record>(id: T::Id) -> Key {
    let (partition, sort) = T::place(id);
    Key::new(partition, sort)
}

impl Transaction {
    pub fn record<T: Record>(self, record: &T) -> Self {
        let mut item = key::<T>(record.id()).item(record);
        item.extend(record.useless_at().map(|at| (TTL.into(), number(at.seconds()))));
        self.put(item, Condition::before(record.version()))
    }

    /// Makes the transaction a `Conflict` if there is such a record.
    pub fn unless<T: Record>(self, id: T::Id) -> Self {
        self.check(key::<T>(id), Condition::Absent)
    }

    pub fn without<T: Record>(self, id: T::Id) -> Self {
        self.delete(key::<T>(id), Condition::Always)
    }
}

impl Table {
    pub async fn record<T: Record>(&self, id: T::Id) -> Result<Option<T>, StoreError> {
        self.get(&key::<T>(id)).await
    }

    /// Those of the distinct `ids` that have a record.
    pub async fn records<T: Record>(&self, ids: impl IntoIterator<Item = T::Id>) -> Result<Vec<T>, StoreError> {
        self.get_all(&ids.into_iter().map(key::<T>).collect::<Vec<_>>()).await
    }

    pub async fn put_record<T: Record>(&self, record: &T) -> Result<(), StoreError> {
        self.commit(Transaction::new().record(record)).await
    }

    /// Whether `nonce` was unused. It is remembered until `until` at least.
    pub async fn use_nonce(&self, nonce: Digest, until: Timestamp) -> Result<bool, StoreError> {
        // The SDK may repeat a write whose answer it lost, so our own is no obstacle.
        let holder = uuid::Uuid::new_v4();
        let item = Key::new(format!("NONCE#{nonce}"), "NONCE")
            .item(&serde_json::json!({ TTL: until.seconds(), "holder": holder }));
        let request = self.client.put_item().table_name(&self.name).set_item(Some(item));
        let request = request.condition_expression("attribute_not_exists(pk) OR holder = :me");
        written(request.expression_attribute_values(":me", text(holder)).send().await)
    }
}
