//! Other people's programs and services, for seals and time stamps.

use std::{
    ffi::OsStr,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use axum::{
    Router,
    body::Bytes,
    http::StatusCode,
    routing::{get, post},
};
use rubrica::local::Stack;
use serde_json::Value;
use tempfile::TempDir;
use tokio::{net::TcpListener, process::Command, task::JoinSet};

/// What a program prints, if it succeeds.
pub async fn tool(program: impl AsRef<OsStr>, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(&program).args(arguments).output().await.expect("run `cargo xtask test` to install it");
    let printed = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{:?} {arguments:?}: {printed}", program.as_ref());
    output.stdout
}

/// A program of pyHanko's or the `ots` client's environment.
pub fn verifier(name: &str) -> PathBuf {
    rubrica_toolbox::VERIFIERS.install().unwrap().join(name)
}

pub async fn pades(arguments: &[&str]) -> Value {
    serde_json::from_slice(&tool(verifier("python"), &[&["clients/pades.py"], arguments].concat()).await).unwrap()
}

async fn listen() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    (listener, url)
}

/// `openssl ts` behind HTTP.
pub struct TimeStampAuthority {
    pub url: String,
    pub down: Arc<AtomicBool>,
    folder: Arc<TempDir>,
    _server: JoinSet<std::io::Result<()>>,
}

impl TimeStampAuthority {
    pub async fn start() -> Self {
        let (folder, down, (listener, url)) =
            (Arc::new(TempDir::new().unwrap()), Arc::new(AtomicBool::new(false)), listen().await);
        let script = r#"cd "$0"; echo 01 > serial
            printf '[tsa]\ndefault_tsa=t\n[t]\nserial=serial\nsigner_cert=tsa.pem\nsigner_key=tsa.key\nsigner_digest=sha256\n' > conf
            printf 'default_policy=1.2.3.4\ndigests=sha256\nclock_precision_digits=3\ness_cert_id_alg=sha256\n' >> conf
            new='openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'
            $new -subj '/CN=Test root' -keyout root.key -out root.pem -addext keyUsage=keyCertSign,nonRepudiation &&
            $new -subj '/CN=Test TSA' -keyout tsa.key -out tsa.pem -CA root.pem -CAkey root.key \
                -addext basicConstraints=CA:FALSE -addext extendedKeyUsage=critical,timeStamping"#;
        tool("sh", &["-c", script, folder.path().to_str().unwrap()]).await;
        // Two runs of openssl would spoil each other's serial file.
        let (place, is_down) = (Arc::new(tokio::sync::Mutex::new(folder.clone())), down.clone());
        let reply = async move |query: Bytes| {
            let (query, place) = (crate::Saved::new(query), place.lock().await);
            let script = r#"cd "$0"; openssl ts -reply -config conf -queryfile "$1""#;
            let answer = tool("sh", &["-c", script, place.path().to_str().unwrap(), query.path()]).await;
            if is_down.load(Relaxed) { Err(StatusCode::SERVICE_UNAVAILABLE) } else { Ok(answer) }
        };
        Self { url, down, folder, _server: Stack::serve(listener, Router::new().route("/", post(reply))) }
    }

    /// `root.pem` or `root.key`.
    pub fn file(&self, name: &str) -> String {
        self.folder.path().join(name).to_str().unwrap().to_owned()
    }
}

/// An OpenTimestamps calendar, whose digests are all in block 900,000 once it has `mined`.
pub struct Calendar {
    pub url: String,
    pub down: Arc<AtomicBool>,
    pub mined: Arc<AtomicBool>,
    _server: JoinSet<std::io::Result<()>>,
}

impl Calendar {
    pub async fn start() -> Self {
        let (down, mined, (listener, url)) =
            (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default(), listen().await);
        let length = url.len() as u8;
        let pending =
            [b"\xf0\x02hi\x08\x00\x83\xdf\xe3\x0d\x2e\xf9\x0c\x8e".as_slice(), &[length + 1, length], url.as_bytes()]
                .concat();
        let (is_down, is_mined) = (down.clone(), mined.clone());
        let submit = async move || if is_down.load(Relaxed) { Err(StatusCode::BAD_GATEWAY) } else { Ok(pending) };
        let in_block = b"\xf1\x01x\x08\x00\x05\x88\x96\x0d\x73\xd7\x19\x01\x03\xa0\xf7\x36".to_vec();
        let upgrade = async move || if is_mined.load(Relaxed) { Ok(in_block) } else { Err(StatusCode::NOT_FOUND) };
        let router = Router::new().route("/digest", post(submit)).route("/timestamp/{commitment}", get(upgrade));
        Self { url, down, mined, _server: Stack::serve(listener, router) }
    }
}
