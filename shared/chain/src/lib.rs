//! Base: our contracts, the keys that send to them, contract wallets, and the checks that need a node.

mod fees;
pub mod profiles;
pub mod registry;
mod rejection;
mod rpc;
mod sender;
pub mod standing;
pub mod stolen;
pub mod verify;
pub mod wallet;

pub use fees::{FeePolicy, Fees};
pub use rejection::Rejection;
pub use rpc::{Block, BlockNumberOrTag, Receipt, Rpc, RpcError};
pub use sender::{Call, SendingKey, SignError, Signed};
