//! The wallets that other people wrote, in `tests/clients`.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
    sync::{LazyLock, Mutex},
};

use serde_json::{Value, json};

// It ends when its input closes, which is when we do.
static PROCESS: LazyLock<Mutex<Child>> = LazyLock::new(|| {
    assert!(
        std::path::Path::new("clients/node_modules").is_dir(),
        "run `cargo xtask test`, or `npm ci` in tests/clients"
    );
    Mutex::new(
        Command::new("node").arg("clients/wallets.mjs").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap(),
    )
});

pub async fn wallets(request: Value) -> Value {
    let ask = move || {
        let (mut process, mut line) = (PROCESS.lock().unwrap(), String::new());
        writeln!(process.stdin.as_mut().unwrap(), "{request}").unwrap();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        line
    };
    let mut answer: Value = serde_json::from_str(&tokio::task::spawn_blocking(ask).await.unwrap()).unwrap();
    assert!(answer["error"].is_null(), "{answer}");
    answer["ok"].take()
}

impl crate::Person {
    /// viem's signature on `typed_data`.
    pub async fn signed_by_viem(&self, typed_data: &Value) -> Value {
        wallets(json!({ "op": "sign", "client": "viem", "key": self.key_hex(), "typedData": typed_data })).await
    }

    /// Has viem send a transaction from this person's key. Gives null, or the name of the contract's error.
    pub async fn calls(&self, app: &crate::App, address: &Value, function: &str, args: Value) -> Value {
        let (url, key) = (&app.stack.endpoints.rpc, self.key_hex());
        wallets(json!({ "op": "send", "rpcUrl": url, "key": key, "address": address, "functionName": function, "args": args })).await
    }
}
