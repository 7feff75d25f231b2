//! The built programs, run as a user runs them.

use std::{path::PathBuf, process::Stdio};

use rubrica::client::Link;
use serde_json::Value;
use tokio::{io::AsyncWriteExt, process::Command};

pub fn binary(name: &str) -> PathBuf {
    let path = std::env::current_exe().unwrap().parent().unwrap().with_file_name(name);
    assert!(path.exists(), "run `cargo build` first");
    path
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub async fn rubrica(environment: &[(&str, &str)], arguments: &[&str]) -> Run {
    typing(environment, arguments, async { String::new() }).await
}

/// Runs `rubrica`, and types `input` once that is known.
pub(crate) async fn typing(
    environment: &[(&str, &str)],
    arguments: &[&str],
    input: impl Future<Output = String>,
) -> Run {
    let mut command = Command::new(binary("rubrica"));
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("RUBRICA_") && name != "RUBRICA_CACHE") {
        command.env_remove(name);
    }
    command.envs(rubrica_toolbox::LOOPBACK_ENVIRONMENT.iter().chain(environment).copied());
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.kill_on_drop(true).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.await.as_bytes()).await.unwrap();
    let output = child.wait_with_output().await.unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), stdout, stderr }
}

impl Run {
    /// Gives all that it printed.
    #[track_caller]
    pub fn exits(self, code: i32) -> String {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self.stdout + &self.stderr
    }

    #[track_caller]
    pub fn json(self, code: i32) -> Value {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A file that is there for as long as the result is kept.
pub struct Saved(tempfile::NamedTempFile);

impl Saved {
    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        Self(file)
    }

    pub fn path(&self) -> &str {
        self.0.path().to_str().unwrap()
    }
}

impl crate::App {
    /// The link as a mail has it.
    pub fn address_of(&self, link: &Link) -> String {
        format!("{}/sign/{}/{}/{}#{}", self.stack.url, link.company_id, link.document_id, link.signer_id, link.token)
    }

    /// Runs `rubrica verify --json` on these bytes, with the chain and the issuer's registry.
    pub async fn verify_offline(&self, evidence: impl AsRef<[u8]>, document: Option<&[u8]>) -> Run {
        let (evidence, document, registry) =
            (Saved::new(evidence), document.map(Saved::new), self.stack.deployment.registry.to_string());
        let mut arguments =
            vec!["verify", evidence.path(), "--json", "--rpc", &self.stack.endpoints.rpc, "--registry", &registry];
        arguments.extend(document.iter().flat_map(|file| ["--file", file.path()]));
        rubrica(&[], &arguments).await
    }
}

impl crate::Company<'_> {
    /// Runs `rubrica` with the company's API key.
    pub async fn run(&self, arguments: &[&str]) -> Run {
        rubrica(&[("RUBRICA_URL", &self.admin.url), ("RUBRICA_API_KEY", &self.admin.token)], arguments).await
    }
}
