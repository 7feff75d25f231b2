//! Gives out a sending key's nonces and keeps its transactions moving. Whatever is broadcast was saved first.

use std::time::Duration;

use alloy_primitives::Bytes;
use rubrica_chain::{Call, Fees, Rejection, RpcError, SendingKey};
use rubrica_store::{AnchorJob, Lane, LaneId, Placement, Slot, Transaction};

use super::progress::View;
use crate::WorkError;

/// A transaction that is not mined by then is sent again, in case a node lost it.
const REBROADCAST_AFTER: Duration = Duration::from_secs(2);
/// How many of a lane's oldest transactions one invocation looks after.
const SLOTS_TENDED: usize = 25;
const TRANSFER_GAS: u64 = 21_000;

pub(super) struct Sender<'a> {
    view: &'a View<'a>,
    pub(super) id: LaneId,
    known: Option<Lane>,
    market: Option<Fees>,
}

impl<'a> Sender<'a> {
    pub(super) fn new(view: &'a View<'a>, id: LaneId) -> Self {
        Self { view, id, known: None, market: None }
    }

    /// Takes the lane's next nonce for `job`, and broadcasts without waiting for a receipt.
    pub(super) async fn send(&mut self, mut job: AnchorJob, call: Call) -> Result<(), WorkError> {
        let note = |placement| {
            job.placements.push(placement);
            job.version += 1;
            Transaction::new().anchor_job(&job)
        };
        let Some(slot) = self.place(call, note).await? else { return Ok(()) };
        Ok(self.view.service.rpc.broadcast(&slot.raw).await?)
    }

    /// Signs `call` with the lane's next nonce, and saves it along with `also`. `None` for a key that was retired.
    pub(super) async fn place(
        &mut self,
        call: Call,
        also: impl FnOnce(Placement) -> Transaction,
    ) -> Result<Option<Slot>, WorkError> {
        let (service, id) = (self.view.service, self.id);
        let Some((key, mined)) = self.view.lane(id).await? else { return Ok(None) };
        // Taken out, so that after a failed or doubtful write it is read again.
        let lane = match self.known.take() {
            Some(lane) => lane,
            None => service.table.lane(id).await?,
        };
        let placement = Placement { lane: id, nonce: lane.next_nonce.max(mined) };
        let fees = self.market().await?;
        let slot = self.signed(key, placement, call, fees, None).await?;
        let lane = Lane { id, next_nonce: placement.nonce + 1, version: lane.version + 1 };
        service.table.commit(also(placement).lane(&lane).slot(&slot)).await?;
        self.known = Some(lane);
        Ok(Some(slot))
    }

    /// Sends the lane's unmined transactions again, and outbids those that have waited too long. It starts at the
    /// lowest nonce, whosever that is, since that one holds up all the others.
    pub(super) async fn tend(&mut self) -> Result<(), WorkError> {
        let (service, id) = (self.view.service, self.id);
        let Some((key, mined)) = self.view.lane(id).await? else { return Ok(()) };
        let slots = service.table.slots_from(id, mined, SLOTS_TENDED).await?;
        if slots.first().is_some_and(|first| first.nonce > mined) {
            self.fill_gap(key, Placement { lane: id, nonce: mined }).await?;
        }
        let replace_after = service.settings.chain.replace_after;
        for slot in slots {
            let age = service.now().since(slot.signed_at);
            if age < REBROADCAST_AFTER.min(replace_after) {
                continue;
            }
            match service.rpc.broadcast(&slot.raw).await {
                Ok(()) | Err(RpcError::Rejected(Rejection::Underpriced)) => {}
                Err(RpcError::Rejected(Rejection::NonceUsed)) => continue,
                // A higher fee mends neither an empty balance nor an outage.
                Err(error) => return Err(error.into()),
            }
            if age >= replace_after && (slot.nonce == mined || slot.max_fee < self.view.head.base_fee) {
                self.outbid(key, slot).await?;
            }
        }
        Ok(())
    }

    async fn outbid(&mut self, key: &SendingKey, slot: Slot) -> Result<(), WorkError> {
        let former = Fees { max_fee: slot.max_fee, tip: slot.tip };
        let Some(fees) = self.view.service.settings.chain.fees.replacement(former, self.market().await?) else {
            tracing::warn!(
                nonce = slot.nonce,
                base_fee = self.view.head.base_fee,
                "the fee cap holds a transaction back"
            );
            return Ok(());
        };
        let call = Call { to: Some(slot.to), input: slot.input.clone(), gas_limit: slot.gas_limit };
        let placement = Placement { lane: slot.lane, nonce: slot.nonce };
        self.save_and_broadcast(&self.signed(key, placement, call, fees, Some(slot)).await?).await
    }

    /// A nonce that was skipped because another sender had used it is free again after a reorg, and has to be used.
    async fn fill_gap(&mut self, key: &SendingKey, placement: Placement) -> Result<(), WorkError> {
        let (call, fees) =
            (Call { to: Some(key.address()), input: Bytes::new(), gas_limit: TRANSFER_GAS }, self.market().await?);
        self.save_and_broadcast(&self.signed(key, placement, call, fees, None).await?).await
    }

    async fn save_and_broadcast(&self, slot: &Slot) -> Result<(), WorkError> {
        self.view.service.table.commit(Transaction::new().slot(slot)).await?;
        match self.view.service.rpc.broadcast(&slot.raw).await {
            Ok(()) | Err(RpcError::Rejected(Rejection::NonceUsed | Rejection::Underpriced)) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    async fn signed(
        &self,
        key: &SendingKey,
        Placement { lane, nonce }: Placement,
        call: Call,
        fees: Fees,
        former: Option<Slot>,
    ) -> Result<Slot, WorkError> {
        let signed = key.sign(&call, nonce, fees).await?;
        let (mut hashes, version) = former.map(|slot| (slot.hashes, slot.version)).unwrap_or_default();
        hashes.push(signed.hash);
        Ok(Slot {
            lane,
            nonce,
            to: call.to.unwrap_or_default(),
            input: call.input,
            gas_limit: call.gas_limit,
            max_fee: fees.max_fee,
            tip: fees.tip,
            raw: signed.raw,
            hashes,
            signed_at: self.view.service.now(),
            version: version + 1,
        })
    }

    async fn market(&mut self) -> Result<Fees, RpcError> {
        if let Some(fees) = self.market {
            return Ok(fees);
        }
        let service = self.view.service;
        let tip = service.rpc.suggested_tip().await?;
        Ok(*self.market.insert(service.settings.chain.fees.first(self.view.head.base_fee, tip)))
    }
}
