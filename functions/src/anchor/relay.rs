//! The relay key's lane. Its writers are many, and take turns through the lane's version.

use std::slice;

use alloy_primitives::B256;
use rubrica_chain::{Call, SendingKey};
use rubrica_store::{LaneId, Transaction, retrying};

use super::{lane::Sender, progress::View};
use crate::{Service, WorkError};

fn lane(service: &Service, key: &SendingKey) -> LaneId {
    LaneId { chain_id: service.rpc.chain_id(), sender: key.address() }
}

/// Once the transaction is saved it will be sent, if not now then by [`tend`].
pub(crate) async fn send(service: &Service, key: &SendingKey, call: Call) -> Result<B256, WorkError> {
    let view = View::for_keys(service, slice::from_ref(key)).await?;
    let slot =
        retrying(|| async { Sender::new(&view, lane(service, key)).place(call.clone(), |_| Transaction::new()).await })
            .await?;
    let slot = slot.ok_or_else(|| WorkError::Other("the relay has no key".into()))?;
    if let Err(error) = service.rpc.broadcast(&slot.raw).await {
        tracing::warn!(%error, "a relayed transaction is left to the sweep");
    }
    Ok(slot.hashes[0])
}

pub(crate) async fn tend(service: &Service) -> Result<(), WorkError> {
    let Some(key) = service.relay_key().await? else { return Ok(()) };
    Sender::new(&View::for_keys(service, slice::from_ref(key)).await?, lane(service, key)).tend().await
}
