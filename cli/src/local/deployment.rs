use std::collections::BTreeMap;

use alloy_primitives::{Address, Bytes, U256, keccak256};
use anyhow::{Context, Result};
use aws_sdk_kms::types::KeySpec;
use rubrica_chain::{
    Rpc, SendingKey, profiles,
    registry::{self, Code, Registry},
    stolen,
};
use rubrica_evidence::{WalletAddress, file::Contracts};
use rubrica_functions::notary::Notary;
use rubrica_store::Table;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{CHAIN_ID, OPERATOR, TokenMint, aws_config, resources};
use crate::transact;

/// Where the emulators listen. That changes from one start to the next.
#[derive(Debug, Clone)]
pub struct Endpoints {
    pub aws: String,
    pub rpc: String,
}

/// One set of resources in the emulators, and the secrets that go with it.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Deployment {
    /// Of the table and the bucket, and the start of the queues' names.
    pub name: String,
    pub anchor_key_ids: Vec<String>,
    pub receipt_key_id: String,
    pub owner_key_id: String,
    #[serde(default)]
    pub ca_key_id: Option<String>,
    #[serde(default)]
    pub relay_key_id: Option<String>,
    #[serde(default)]
    pub authoriser_key_id: Option<String>,
    #[serde(default)]
    pub contracts: Contracts,
    pub registry: WalletAddress,
    pub tokens: TokenMint,
    link_secret: String,
}

impl Deployment {
    /// Creates everything under `name`, with `lanes` sending keys, and deploys a registry.
    pub async fn create(endpoints: &Endpoints, name: &str, lanes: usize) -> Result<Self> {
        let aws = aws_config(&endpoints.aws).await;
        let mut deployment = Self {
            name: name.to_owned(),
            anchor_key_ids: Vec::new(),
            receipt_key_id: resources::create_key(&aws, KeySpec::EccNistEdwards25519).await?,
            owner_key_id: resources::create_key(&aws, KeySpec::EccSecgP256K1).await?,
            ca_key_id: None,
            relay_key_id: None,
            authoriser_key_id: None,
            contracts: Contracts::default(),
            registry: WalletAddress(Address::ZERO),
            tokens: TokenMint::generate()?,
            link_secret: rubrica_domain::random_salt(),
        };
        for _ in 0..lanes {
            deployment.anchor_key_ids.push(resources::create_key(&aws, KeySpec::EccSecgP256K1).await?);
        }
        resources::create_table(&aws, name).await?;
        resources::create_bucket(&aws, name).await?;
        deployment.complete(endpoints).await?;
        resources::verify_sender(&aws, &deployment.mail_from()).await?;
        deployment.ensure_registry(endpoints).await?;
        Ok(deployment)
    }

    /// Creates the queues, keys and optional contracts that are missing, as some are in a folder from an earlier release.
    pub async fn complete(&mut self, endpoints: &Endpoints) -> Result<()> {
        let aws = aws_config(&endpoints.aws).await;
        for queue in self.queue_names() {
            resources::create_queue(&aws, &queue).await?;
        }
        let keys = [
            (&mut self.ca_key_id, KeySpec::EccNistP256),
            (&mut self.relay_key_id, KeySpec::EccSecgP256K1),
            (&mut self.authoriser_key_id, KeySpec::EccSecgP256K1),
        ];
        for (id, spec) in keys.into_iter().filter(|(id, _)| id.is_none()) {
            *id = Some(resources::create_key(&aws, spec).await?);
        }
        let rpc = Rpc::new(CHAIN_ID, [endpoints.rpc.parse()?]);
        if let Some(profiles) = self.contracts.profiles
            && !rpc.code(profiles.0).await?.is_empty()
        {
            return Ok(());
        }
        let address = async |id: Option<&str>| {
            anyhow::Ok(
                SendingKey::open(aws_sdk_kms::Client::new(&aws), id.unwrap_or_default(), CHAIN_ID).await?.address(),
            )
        };
        fund(&rpc, address(self.relay_key_id.as_deref()).await?).await?;
        let profiles = profiles::deployment(
            address(Some(&self.owner_key_id)).await?,
            address(self.authoriser_key_id.as_deref()).await?,
        );
        let names = ["stolen wallets", "profiles"].map(|contract| format!("{} {contract}", self.name));
        let (stolen_wallets, profiles) =
            tokio::try_join!(deploy(&rpc, &names[0], stolen::deployment()), deploy(&rpc, &names[1], profiles))?;
        self.contracts = Contracts { stolen_wallets: Some(stolen_wallets), profiles: Some(profiles) };
        Ok(())
    }

    /// Whether the emulator still has this deployment. It forgets if it is killed before it can save.
    pub async fn exists(&self, endpoints: &Endpoints) -> bool {
        let dynamodb = aws_sdk_dynamodb::Client::new(&aws_config(&endpoints.aws).await);
        dynamodb.describe_table().table_name(&self.name).send().await.is_ok()
    }

    /// Funds the keys and deploys the registry, unless the chain has it. On a new chain it gets its old address.
    pub async fn ensure_registry(&mut self, endpoints: &Endpoints) -> Result<()> {
        let rpc = Rpc::new(CHAIN_ID, [endpoints.rpc.parse()?]);
        if (Registry { rpc: &rpc, address: self.registry.0 }).code().await? == Code::Genuine {
            return Ok(());
        }
        let aws = aws_config(&endpoints.aws).await;
        let kms = aws_sdk_kms::Client::new(&aws);
        let mut keys = Vec::new();
        for id in [&self.owner_key_id].into_iter().chain(&self.anchor_key_ids) {
            let key = SendingKey::open(kms.clone(), id, CHAIN_ID).await?;
            fund(&rpc, key.address()).await?;
            keys.push(key);
        }
        let notary = Notary::open(kms, &self.receipt_key_id).await?;
        let senders: Vec<_> = keys[1..].iter().map(SendingKey::address).collect();
        let input = registry::deployment(keys[0].address(), &senders, &[notary.key().fingerprint()]);
        self.registry = deploy(&rpc, &self.name, input).await?;
        Ok(Table::new(&aws, &self.name).publish_key(notary.key()).await?)
    }

    fn queue_names(&self) -> [String; 4] {
        ["anchor.fifo", "notify", "seal", "webhooks"].map(|queue| format!("{}-{queue}", self.name))
    }

    pub(super) fn mail_from(&self) -> String {
        format!("{}@example.com", self.name)
    }

    /// The environment variables under which the functions use this deployment.
    pub fn environment(&self, endpoints: &Endpoints, web_url: &str) -> BTreeMap<String, String> {
        let [anchor_queue, notify_queue, seal_queue, webhook_queue] =
            self.queue_names().map(|name| format!("{}/000000000000/{name}", endpoints.aws));
        let ours = [
            ("AWS_ENDPOINT_URL", endpoints.aws.clone()),
            ("RUBRICA_TABLE", self.name.clone()),
            ("RUBRICA_BUCKET", self.name.clone()),
            ("RUBRICA_ANCHOR_QUEUE_URL", anchor_queue),
            ("RUBRICA_NOTIFY_QUEUE_URL", notify_queue),
            ("RUBRICA_SEAL_QUEUE_URL", seal_queue),
            ("RUBRICA_WEBHOOK_QUEUE_URL", webhook_queue),
            ("RUBRICA_WEBHOOK_TARGETS", "loopback".to_owned()),
            ("RUBRICA_CA_KEY_ID", self.ca_key_id.clone().unwrap_or_default()),
            ("RUBRICA_FONTS", rubrica_toolbox::fonts_folder().display().to_string()),
            ("RUBRICA_STOLEN_WALLETS", self.contracts.stolen_wallets.map(|it| it.to_string()).unwrap_or_default()),
            ("RUBRICA_PROFILES", self.contracts.profiles.map(|it| it.to_string()).unwrap_or_default()),
            ("RUBRICA_RELAY_KEY_ID", self.relay_key_id.clone().unwrap_or_default()),
            ("RUBRICA_AUTHORISER_KEY_ID", self.authoriser_key_id.clone().unwrap_or_default()),
            ("RUBRICA_CHAIN_ID", CHAIN_ID.to_string()),
            ("RUBRICA_RPC_URLS", endpoints.rpc.clone()),
            ("RUBRICA_REGISTRY", self.registry.to_string()),
            ("RUBRICA_ANCHOR_KEY_IDS", self.anchor_key_ids.join(",")),
            ("RUBRICA_RECEIPT_KEY_ID", self.receipt_key_id.clone()),
            ("RUBRICA_OWNER_KEY_ID", self.owner_key_id.clone()),
            ("RUBRICA_PRIVY_APP_ID", TokenMint::APP_ID.to_owned()),
            ("RUBRICA_JWT_PUBLIC_KEY", self.tokens.public_key.clone()),
            ("RUBRICA_OPERATORS", OPERATOR.to_owned()),
            ("RUBRICA_LINK_KEYS", format!("1:{},{}", self.link_secret, super::seed::LINK_KEY)),
            ("RUBRICA_MAIL_FROM", self.mail_from()),
            ("RUBRICA_WEB_URL", web_url.to_owned()),
        ];
        let aws = rubrica_toolbox::LOOPBACK_ENVIRONMENT.iter().filter(|(name, _)| name.starts_with("AWS_"));
        aws.map(|(name, value)| (*name, (*value).to_owned()))
            .chain(ours)
            .map(|(name, value)| (name.to_owned(), value))
            .collect()
    }
}

/// From an account that depends on `name` alone, so that the address does too, and signed payloads can be kept.
async fn deploy(rpc: &Rpc, name: &str, input: Bytes) -> Result<WalletAddress> {
    let deployer = Address::from_word(keccak256(name));
    fund(rpc, deployer).await?;
    rpc.request::<Value>("anvil_impersonateAccount", json!([deployer])).await?;
    let hash = rpc.request("eth_sendTransaction", json!([{ "from": deployer, "data": input }])).await?;
    transact::mined(rpc, hash).await?.contract_address.map(WalletAddress).context("no contract was deployed")
}

async fn fund(rpc: &Rpc, account: Address) -> Result<()> {
    rpc.request::<Value>("anvil_setBalance", json!([account, U256::from(10u128.pow(20))])).await?;
    Ok(())
}
