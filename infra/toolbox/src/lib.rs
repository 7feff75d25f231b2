//! Installs pinned tools into a cache on first use, and runs them on loopback.

mod child;
mod fonts;
mod install;

use std::{env, path::PathBuf};

pub use child::{Child, free_port};
pub use fonts::{fonts, fonts_folder};
pub use install::{ANVIL_VERSION, PythonTool, anvil, ensure_node, install_once, run_quietly};

pub const MINISTACK: PythonTool = PythonTool {
    name: "ministack",
    packages: &["ministack==1.5.33", "cryptography==51.0.1", "aws-sam-translator==1.115.0", "boto3==1.43.106"],
};

/// With Zig, which links for Lambda's glibc and for the other architecture.
pub const CARGO_LAMBDA: PythonTool = PythonTool { name: "cargo-lambda", packages: &["cargo-lambda==1.9.2"] };
pub const CFN_LINT: PythonTool = PythonTool { name: "cfn-lint", packages: &["cfn-lint==1.58.0"] };
pub const SAM: PythonTool = PythonTool { name: "sam", packages: &["aws-sam-cli==1.170.0"] };

/// Verifiers of seals and time stamps that others wrote, and a linter for the script that calls them.
pub const VERIFIERS: PythonTool =
    PythonTool { name: "verifiers", packages: &["pyhanko==0.38.0", "opentimestamps-client==0.7.2", "ruff==0.17.8"] };

pub const SCHEMATHESIS: PythonTool = PythonTool { name: "schemathesis", packages: &["schemathesis==4.32.5"] };

pub const REGION: &str = "us-east-1";

/// For every tool and test, so that nobody's real account is touched and nothing phones home.
pub const LOOPBACK_ENVIRONMENT: &[(&str, &str)] = &[
    ("AWS_ACCESS_KEY_ID", "test"),
    ("AWS_SECRET_ACCESS_KEY", "test"),
    ("AWS_REGION", REGION),
    ("AWS_DEFAULT_REGION", REGION),
    // Nothing listens here. Whatever starts an emulator overrides it.
    ("AWS_ENDPOINT_URL", "http://127.0.0.1:9"),
    ("AWS_EC2_METADATA_DISABLED", "true"),
    ("SAM_CLI_TELEMETRY", "0"),
    ("CDK_DISABLE_CLI_TELEMETRY", "true"),
    ("NPM_CONFIG_AUDIT", "false"),
    ("NPM_CONFIG_FUND", "false"),
    ("NPM_CONFIG_UPDATE_NOTIFIER", "false"),
    ("PIP_DISABLE_PIP_VERSION_CHECK", "1"),
];

/// `RUBRICA_CACHE`, or `rubrica` in the user's cache folder.
pub fn cache() -> PathBuf {
    let set = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let users =
        || set("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache"))).unwrap_or_else(env::temp_dir);
    let cache = set("RUBRICA_CACHE").unwrap_or_else(|| users().join("rubrica"));
    std::path::absolute(&cache).unwrap_or(cache)
}
