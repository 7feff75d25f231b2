//! A secp256k1 key in KMS that signs transactions.

use alloy_consensus::{SignableTransaction, TxEip1559, TxEnvelope};
use alloy_eips::Encodable2718;
use alloy_primitives::{Address, B256, Bytes};
use alloy_signer::Signer;
use alloy_signer_aws::AwsSigner;

use crate::Fees;

#[derive(Debug, thiserror::Error)]
#[error("KMS key {key_id} could not be used: {cause}")]
pub struct SignError {
    key_id: String,
    cause: String,
}

/// A transaction without its nonce and fees.
#[derive(Debug, Clone)]
pub struct Call {
    /// `None` deploys `input` as a contract.
    pub to: Option<Address>,
    pub input: Bytes,
    pub gas_limit: u64,
}

#[derive(Debug, Clone)]
pub struct Signed {
    pub raw: Bytes,
    pub hash: B256,
}

#[derive(Debug, Clone)]
pub struct SendingKey {
    key_id: String,
    chain_id: u64,
    signer: AwsSigner,
}

fn failed(key_id: &str, error: &dyn std::error::Error) -> SignError {
    let causes: Vec<_> = std::iter::successors(Some(error), |error| error.source()).map(ToString::to_string).collect();
    SignError { key_id: key_id.to_owned(), cause: causes.join(": ") }
}

impl SendingKey {
    /// Fetches the public key.
    pub async fn open(kms: aws_sdk_kms::Client, key_id: &str, chain_id: u64) -> Result<Self, SignError> {
        let signer = AwsSigner::new(kms, key_id.to_owned(), None).await.map_err(|error| failed(key_id, &error))?;
        Ok(Self { key_id: key_id.to_owned(), chain_id, signer })
    }

    pub fn address(&self) -> Address {
        self.signer.address()
    }

    /// 65 bytes, low s, with v of 27 or 28.
    pub async fn sign_digest(&self, digest: B256) -> Result<[u8; 65], SignError> {
        Ok(self.signer.sign_hash(&digest).await.map_err(|error| failed(&self.key_id, &error))?.as_bytes())
    }

    pub async fn sign(&self, call: &Call, nonce: u64, fees: Fees) -> Result<Signed, SignError> {
        let transaction = TxEip1559 {
            chain_id: self.chain_id,
            nonce,
            gas_limit: call.gas_limit,
            max_fee_per_gas: fees.max_fee.into(),
            max_priority_fee_per_gas: fees.tip.into(),
            to: call.to.into(),
            input: call.input.clone(),
            ..TxEip1559::default()
        };
        let signature = self.signer.sign_hash(&transaction.signature_hash()).await;
        let signature = signature.map_err(|error| failed(&self.key_id, &error))?;
        let envelope = TxEnvelope::from(transaction.into_signed(signature));
        Ok(Signed { raw: envelope.encoded_2718().into(), hash: *envelope.tx_hash() })
    }
}
