//! Noto fonts for the certificate of completion, which has Latin, Greek and Cyrillic built in.

use std::{fs, path::PathBuf, process::Command};

use anyhow::{Context, Result};

use crate::{ensure_node, install::folder_for, install_once, run_quietly};

/// A character is drawn with the first that has it, so the Chinese font, which also has kana, comes before the Korean.
const FAMILIES: &str = "sans@0.4.2 sans-arabic@0.4.3 sans-hebrew@0.4.1 sans-devanagari@0.4.2 sans-bengali@0.4.4 \
    sans-gurmukhi@0.4.1 sans-gujarati@0.4.2 sans-oriya@0.4.2 sans-tamil@0.4.3 sans-telugu@0.4.2 sans-kannada@0.4.3 \
    sans-malayalam@0.4.2 sans-sinhala@0.4.2 sans-thai@0.4.2 sans-lao@0.4.2 sans-khmer@0.4.3 sans-myanmar@0.4.2 \
    sans-georgian@0.4.3 sans-armenian@0.4.2 sans-ethiopic@0.4.2 sans-thaana@0.4.2 serif-tibetan@0.4.2 sans-sc@0.4.3 \
    sans-kr@0.4.3";

/// Where [`fonts`] puts them. The folder appears only once it is whole.
pub fn fonts_folder() -> PathBuf {
    folder_for("fonts", FAMILIES).join("fonts")
}

pub fn fonts() -> Result<PathBuf> {
    install_once("fonts", FAMILIES, |folder| {
        ensure_node()?;
        let packages: Vec<_> = FAMILIES.split(' ').map(|family| format!("@expo-google-fonts/noto-{family}")).collect();
        run_quietly(
            Command::new("npm")
                .args(["install", "--ignore-scripts", "--no-save", "--prefix"])
                .arg(folder)
                .args(&packages),
        )?;
        let (installed, chosen) = (folder.join("node_modules"), folder.join("chosen"));
        fs::create_dir(&chosen)?;
        for (index, package) in packages.iter().enumerate() {
            let package = installed.join(package.rsplit_once('@').unwrap_or_default().0);
            let mut files = fs::read_dir(package.join("400Regular"))?.flatten().map(|entry| entry.path());
            let font =
                files.find(|path| path.extension().is_some_and(|it| it == "ttf")).context("a package has no font")?;
            let name = format!("{index:02}-{}", font.file_stem().unwrap_or_default().display());
            fs::copy(&font, chosen.join(format!("{name}.ttf")))?;
            fs::copy(package.join("LICENSE_FONT"), chosen.join(format!("{name}.txt")))?;
        }
        fs::remove_dir_all(installed)?;
        Ok(fs::rename(chosen, folder.join("fonts"))?)
    })?;
    Ok(fonts_folder())
}
