//! `cargo xtask package`.

use std::{
    env::consts,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use rubrica_toolbox::CARGO_LAMBDA;

use crate::shell::{cargo, command, node_packages, npm, path_with, root, run, target};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Architecture {
    #[value(name = "x86_64")]
    X86_64,
    Arm64,
}

impl Architecture {
    pub(crate) fn of_this_machine() -> Option<Self> {
        [("x86_64", Self::X86_64), ("aarch64", Self::Arm64)]
            .into_iter()
            .find(|(name, _)| *name == consts::ARCH)
            .map(|it| it.1)
    }

    fn name(self) -> &'static str {
        if self == Self::Arm64 { "arm64" } else { "x86_64" }
    }
}

/// Writes each executable as `bootstrap`, and the fonts beside the sealer's. The dates are fixed, so that the same
/// files give the same zip.
const ZIP: &str = "
import os, sys, zipfile
fonts = sys.argv[1]
for binary, archive in zip(sys.argv[2::2], sys.argv[3::2]):
    files = [('bootstrap', binary, 0o100755)]
    if os.path.basename(archive) == 'sealer.zip':
        files += [('fonts/' + name, os.path.join(fonts, name), 0o100644) for name in sorted(os.listdir(fonts))]
    with zipfile.ZipFile(archive, 'w') as out:
        for name, path, mode in files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = mode << 16
            with open(path, 'rb') as source:
                out.writestr(entry, source.read(), zipfile.ZIP_DEFLATED, 1)
";

pub(crate) fn function_names() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root().join("functions/src/bin"))? {
        names.extend(entry?.path().file_stem().and_then(|stem| stem.to_str()).map(str::to_owned));
    }
    names.sort();
    Ok(names)
}

/// Builds one package's binaries for Lambda, and gives the folder that has `{name}/bootstrap` for each.
pub(crate) fn build_for_lambda(package: &str, architecture: Architecture) -> Result<PathBuf> {
    let mut build = cargo(&["lambda", "build", "--release", "--locked", "--package", package]);
    build.arg(if architecture == Architecture::Arm64 { "--arm64" } else { "--x86-64" });
    run(build.env("PATH", path_with(&CARGO_LAMBDA.install()?)?))?;
    Ok(target().join("lambda"))
}

/// Builds `rubrica` for this machine. Where that is of Lambda's kind, one build of the dependencies serves both.
pub(crate) fn build_program(functions_for: Architecture) -> Result<PathBuf> {
    if consts::OS == "linux" && Some(functions_for) == Architecture::of_this_machine() {
        return Ok(build_for_lambda("rubrica", functions_for)?.join("rubrica/bootstrap"));
    }
    run(&mut cargo(&["build", "--release", "--locked", "--package", "rubrica"]))?;
    Ok(target().join("release/rubrica"))
}

pub(crate) fn make(architecture: Architecture, from: Option<&Path>, out: &Path) -> Result<()> {
    let (out, names) = (std::path::absolute(out)?, function_names()?);
    let (functions, program): (Vec<_>, _) = match from.map(std::path::absolute).transpose()? {
        Some(folder) => (names.iter().map(|name| folder.join(name)).collect(), folder.join("rubrica")),
        None => {
            let folder = build_for_lambda("rubrica-functions", architecture)?;
            (names.iter().map(|name| folder.join(name).join("bootstrap")).collect(), build_program(architecture)?)
        }
    };
    fs::create_dir_all(out.join("functions"))?;
    let mut zip = command("python3", &["-c", ZIP]);
    zip.arg(rubrica_toolbox::fonts()?);
    for (name, binary) in names.iter().zip(functions) {
        zip.arg(binary).arg(out.join(format!("functions/{name}.zip")));
    }
    ensure!(zip.status()?.success(), "could not zip the functions");
    fs::copy(&program, out.join("rubrica")).with_context(|| format!("cannot copy {}", program.display()))?;
    fs::copy(root().join("LICENSE"), out.join("LICENSE"))?;
    fs::write(
        out.join("template.yaml"),
        prebuilt(&fs::read_to_string(root().join("template.yaml"))?, architecture, &names)?,
    )?;
    eprintln!("The release for {} is in {}", architecture.name(), out.display());
    Ok(())
}

/// Builds the pages, and then Privy's part of them, into `web` of the release.
pub(crate) fn add_pages(out: &Path) -> Result<()> {
    for package in ["web", "web/privy"] {
        node_packages(package)?;
        run(&mut npm(package, &["run", "build"]))?;
    }
    let pages = std::path::absolute(out)?.join("web");
    if pages.join("index.html").exists() {
        fs::remove_dir_all(&pages)?;
    }
    run(command("cp", &["-R", "web/dist/."]).arg(pages))
}

/// The template with each function's build settings replaced by its zip, and no other architecture to choose.
fn prebuilt(template: &str, architecture: Architecture, names: &[String]) -> Result<String> {
    let (mut lines, mut function, mut zipped) = (Vec::new(), None, Vec::new());
    for line in template.lines() {
        let (indent, entry) = line.split_at(line.len() - line.trim_start().len());
        if let Some((_, rest)) = entry.split_once("Binary: ").filter(|_| entry.starts_with("Metadata: ")) {
            function = Some(rest.trim_end_matches([' ', '}']));
        } else if let Some(name) = function.take_if(|_| entry.starts_with("CodeUri: ")) {
            lines.push(format!("{indent}CodeUri: functions/{name}.zip"));
            zipped.push(name);
        } else if entry == "Default: x86_64" {
            lines.push(format!("{indent}Default: {}", architecture.name()));
        } else if entry == "AllowedValues: [x86_64, arm64]" {
            lines.push(format!("{indent}AllowedValues: [{}]", architecture.name()));
        } else {
            lines.push(line.to_owned());
        }
    }
    zipped.sort_unstable();
    ensure!(zipped == names, "template.yaml builds {zipped:?}, but the functions are {names:?}");
    Ok(lines.join("\n") + "\n")
}
