//! Compares a document with the chain, and records what the chain has done with it.

use rubrica_chain::{
    Block, BlockNumberOrTag, Call, Receipt, RpcError, SendingKey,
    registry::{Code, Entry, Registry},
};
use rubrica_domain::{AnchorStatus, Change, Document, rules};
use rubrica_evidence::{DocumentId, Timestamp, fact::Inclusion};
use rubrica_store::{AnchorJob, LaneId, Transaction, retrying};
use tokio::sync::OnceCell;

use crate::{Service, WorkError, metrics::Metric, queues::lane_of};

pub(super) enum Finding {
    /// Included or final, or not a document to anchor.
    AtRest,
    /// For its transaction in that lane, or for a node to catch up.
    Waiting(Option<LaneId>),
    /// It has no nonce, or its nonce went to another transaction.
    Unsent(AnchorJob, Call),
}

/// The chain at one block. The registry and the nonces are read at that same block: a nonce that is used there,
/// without an anchor there, was not used by this anchor.
pub(super) struct View<'a> {
    pub(super) service: &'a Service,
    pub(super) head: Block,
    keys: &'a [SendingKey],
    nonces: Vec<OnceCell<u64>>,
    finalized: OnceCell<Block>,
    usual_registry: OnceCell<Code>,
}

impl<'a> View<'a> {
    pub(super) async fn now(service: &'a Service) -> Result<Self, WorkError> {
        Self::for_keys(service, service.sending_keys().await?).await
    }

    pub(super) async fn for_keys(service: &'a Service, keys: &'a [SendingKey]) -> Result<Self, WorkError> {
        let head = service.rpc.head().await?;
        Ok(Self {
            service,
            head,
            keys,
            nonces: vec![OnceCell::new(); keys.len()],
            finalized: OnceCell::new(),
            usual_registry: OnceCell::new(),
        })
    }

    pub(super) fn lane_for(&self, document: DocumentId) -> LaneId {
        LaneId {
            chain_id: self.service.rpc.chain_id(),
            sender: self.keys[lane_of(document, self.keys.len())].address(),
        }
    }

    /// The lane's key and how many of its transactions are mined. `None` for a key that was retired.
    pub(super) async fn lane(&self, lane: LaneId) -> Result<Option<(&'a SendingKey, u64)>, RpcError> {
        let rpc = &self.service.rpc;
        let ours = |key: &SendingKey| key.address() == lane.sender && lane.chain_id == rpc.chain_id();
        let Some(index) = self.keys.iter().position(ours) else { return Ok(None) };
        let mined = self.nonces[index].get_or_try_init(|| rpc.nonce(lane.sender, self.head.number)).await?;
        Ok(Some((&self.keys[index], *mined)))
    }

    pub(super) async fn examine(&self, id: DocumentId) -> Result<Finding, WorkError> {
        let table = &self.service.table;
        let (Some(document), Some(job)) = tokio::try_join!(table.document(id), table.anchor_job(id))? else {
            return Ok(Finding::AtRest);
        };
        let Some(root) = document.root else { return Ok(Finding::Waiting(None)) };
        let entry = Entry { document_id: id, document_hash: document.document_hash, evidence_root: root.hash };
        let rpc = self.service.rpc.on(document.domain.chain_id)?;
        let registry = Registry { rpc, address: document.domain.verifying_contract.0 };
        if let Some(time) = registry.anchored_at(entry, self.head.number).await? {
            return self.record_inclusion(&document, &job, registry, entry, time).await;
        }
        match document.anchor.current() {
            // The node may merely be behind. Sending the same bytes again is harmless either way.
            Some(inclusion) if self.head.number < inclusion.block_number => {
                return Ok(Finding::Waiting(job.placements.last().map(|placement| placement.lane)));
            }
            Some(_) => {
                tracing::warn!(document = %id, "a reorg dropped an anchor");
                self.change(&document, rules::anchor_dropped, Transaction::new).await?;
            }
            None => {}
        }
        if let Some(placement) = job.placements.last()
            && self.lane(placement.lane).await?.is_some_and(|(_, mined)| mined <= placement.nonce)
        {
            return Ok(Finding::Waiting(Some(placement.lane)));
        }
        let call = self.call(registry, entry).await?;
        Ok(Finding::Unsent(job, call))
    }

    async fn record_inclusion(
        &self,
        document: &Document,
        job: &AnchorJob,
        registry: Registry<'_>,
        entry: Entry,
        anchored_at: Timestamp,
    ) -> Result<Finding, WorkError> {
        let rpc = registry.rpc;
        if let Some(known) = document.anchor.current() {
            // Finality is read first: a block that is final by then cannot change before we read its hash.
            let finalized = self.finalized.get_or_try_init(|| rpc.block(BlockNumberOrTag::Finalized)).await?;
            if known.block_number <= self.head.number && rpc.block(known.block_number).await?.hash == known.block_hash {
                if finalized.number >= known.block_number {
                    self.change(document, rules::anchor_finalized, || Transaction::new().without_anchor_job(job))
                        .await?;
                }
                return Ok(Finding::AtRest);
            }
        }
        let receipt = match self.our_receipt(job).await? {
            Some(receipt) => Some(receipt),
            None => match registry.find_transaction(entry, anchored_at, self.head.number).await? {
                Some(hash) => rpc.receipt(hash).await?,
                None => None,
            },
        };
        let Some(Receipt { transaction_hash: tx_hash, block_number, block_hash, .. }) = receipt else {
            return Ok(Finding::Waiting(None));
        };
        let inclusion =
            Inclusion { evidence_root: entry.evidence_root, tx_hash, block_number, block_hash, anchored_at };
        let now = self.service.now();
        self.change(document, |it| rules::anchor_included(it, inclusion.clone(), now), Transaction::new).await?;
        if document.anchor.inclusion.is_none() {
            self.service.measure(Metric::AnchorAge, now.since(job.completed_at).as_secs_f64());
        }
        Ok(Finding::AtRest)
    }

    async fn our_receipt(&self, job: &AnchorJob) -> Result<Option<Receipt>, WorkError> {
        for placement in job.placements.iter().rev() {
            let hashes = self.service.table.slot(*placement).await?.map(|slot| slot.hashes).unwrap_or_default();
            for hash in hashes.into_iter().rev() {
                if let Some(receipt) = self.service.rpc.receipt(hash).await?.filter(Receipt::succeeded) {
                    return Ok(Some(receipt));
                }
            }
        }
        Ok(None)
    }

    /// Applies `rule` to the document, read again if it has changed since, and commits that along with `also`.
    async fn change(
        &self,
        document: &Document,
        rule: impl Fn(&Document) -> Option<Change>,
        also: impl Fn() -> Transaction,
    ) -> Result<(), WorkError> {
        let table = &self.service.table;
        let apply = |document: Option<&Document>| {
            let change = document.filter(|it| it.anchor.status != AnchorStatus::Finalized).and_then(&rule);
            table.commit(change.map(|change| also().change(&change)).unwrap_or_default())
        };
        match apply(Some(document)).await {
            Err(rubrica_store::StoreError::Conflict) => {
                Ok(retrying(|| async { apply(table.document(document.id).await?.as_ref()).await }).await?)
            }
            result => Ok(result?),
        }
    }

    /// The call that anchors `entry`, once it is known to succeed: one that cannot would use up nonces and gas for ever.
    async fn call(&self, registry: Registry<'_>, entry: Entry) -> Result<Call, WorkError> {
        let (to, input, sender) = (Some(registry.address), entry.input(), self.lane_for(entry.document_id).sender);
        let code = async {
            match registry.address == self.service.settings.domain.verifying_contract.0 {
                true => self.usual_registry.get_or_try_init(|| registry.code()).await.copied(),
                false => registry.code().await,
            }
        };
        let (code, gas) = tokio::try_join!(code, registry.rpc.estimate_gas(sender, to, &input))?;
        if code != Code::Genuine {
            return Err(WorkError::Other(format!("{} is not a registry", registry.address)));
        }
        Ok(Call { to, input, gas_limit: gas + gas / 5 })
    }
}
