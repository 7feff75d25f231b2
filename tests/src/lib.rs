//! What the end-to-end tests stand on: a stack for each test, over emulators that all tests share.
#![allow(clippy::unwrap_used, clippy::panic)]

mod answer;
mod app;
mod company;
mod function;
mod guest;
mod outsiders;
mod program;
mod proxy;
mod wallets;

use std::time::{Duration, Instant};

pub use answer::{Answer, Caller};
pub use app::{App, Builder};
pub use company::{Company, Doc, Party, Person};
pub use function::Function;
pub use guest::Guest;
pub use outsiders::{Calendar, TimeStampAuthority, pades, tool, verifier};
pub use program::{Run, Saved, binary, rubrica};
pub use proxy::{Fault, Proxy, Seen};
pub use wallets::wallets;

pub const DAY: u64 = 86_400;

/// Looks until there is something. The limit only ends a test that would hang; it measures nothing.
pub async fn eventually<T>(what: &str, look: impl AsyncFn() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look().await {
            return found;
        }
        assert!(started.elapsed() < Duration::from_secs(120), "waited in vain for {what}");
        tokio::time::sleep((started.elapsed() / 8).clamp(Duration::from_millis(25), Duration::from_millis(500))).await;
    }
}

/// The folder of other people's sample files, or `None` with a note that the test is skipped.
pub fn samples(folder: &str) -> Option<Vec<std::path::PathBuf>> {
    let Some(root) = std::env::var_os("RUBRICA_SAMPLES") else {
        // Past the test harness, which shows nothing that a passing test prints.
        std::io::Write::write_all(&mut std::io::stderr(), b"skipped: RUBRICA_SAMPLES is not set\n").unwrap();
        return None;
    };
    let mut files: Vec<_> =
        std::fs::read_dir(std::path::Path::new(&root).join(folder)).unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    Some(files)
}

/// A JSON value as the text or type that it is known to be.
pub fn read<T: serde::de::DeserializeOwned>(value: &serde_json::Value) -> T {
    T::deserialize(value).unwrap_or_else(|error| panic!("{error}: {value}"))
}

/// The values of one field over an array.
pub fn column(rows: &serde_json::Value, field: &str) -> serde_json::Value {
    rows.as_array().unwrap_or_else(|| panic!("not an array: {rows}")).iter().map(|row| row[field].clone()).collect()
}
