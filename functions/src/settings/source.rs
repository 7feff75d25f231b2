//! Reading settings by name.

use std::{fmt::Display, str::FromStr};

use rubrica_evidence::WalletAddress;
use url::Url;

use super::SettingsError;

/// Reads settings by name and gathers what is wrong, so that one message names it all.
pub struct Source<'a> {
    lookup: &'a dyn Fn(&str) -> Option<String>,
    problems: Vec<String>,
}

pub(super) fn parsed<T: FromStr>(expected: &'static str) -> impl Fn(&str) -> Result<T, &'static str> {
    move |text| text.parse().map_err(|_| expected)
}

pub(super) fn plain(text: &str) -> Result<String, &'static str> {
    Ok(text.to_owned())
}

pub fn web_address(text: &str) -> Result<Url, &'static str> {
    Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https")).ok_or("must be an http or https URL")
}

pub(super) fn list<T>(item: impl Fn(&str) -> Result<T, &'static str>) -> impl Fn(&str) -> Result<Vec<T>, &'static str> {
    move |text| {
        let items: Vec<_> =
            text.split(',').map(str::trim).filter(|it| !it.is_empty()).map(&item).collect::<Result<_, _>>()?;
        if items.is_empty() { Err("must list at least one value") } else { Ok(items) }
    }
}

pub(super) fn gwei(text: &str) -> Result<u64, &'static str> {
    let gwei = text.parse::<f64>().ok().filter(|gwei| (0.000_001..1e9).contains(gwei));
    gwei.map(|gwei| (gwei * 1e9) as u64).ok_or("must be a positive number of gwei")
}

impl Source<'_> {
    /// Runs `read`, and gives its result only if no setting was missing or wrong.
    pub fn read<T>(
        lookup: &dyn Fn(&str) -> Option<String>,
        read: impl FnOnce(&mut Source<'_>) -> Option<T>,
    ) -> Result<T, SettingsError> {
        let mut source = Source { lookup, problems: Vec::new() };
        read(&mut source).filter(|_| source.problems.is_empty()).ok_or(SettingsError(source.problems))
    }

    // CloudFormation passes an unset parameter as empty text.
    pub(super) fn text(&self, name: &str) -> Option<String> {
        (self.lookup)(name).map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    pub(super) fn optional<T, E: Display>(&mut self, name: &str, parse: impl Fn(&str) -> Result<T, E>) -> Option<T> {
        parse(&self.text(name)?).map_err(|problem| self.problems.push(format!("{name} {problem}"))).ok()
    }

    pub(super) fn required<T, E: Display>(&mut self, name: &str, parse: impl Fn(&str) -> Result<T, E>) -> Option<T> {
        if self.text(name).is_none() {
            self.problems.push(format!("{name} is not set"));
        }
        self.optional(name, parse)
    }

    pub(super) fn number(&mut self, name: &str, default: u32) -> u64 {
        self.optional(name, parsed::<u32>("must be a whole number")).unwrap_or(default).into()
    }

    pub(super) fn flag(&mut self, name: &str) -> bool {
        self.optional(name, |text| parsed("must be true or false")(&text.to_ascii_lowercase())).unwrap_or(false)
    }

    pub fn required_text(&mut self, name: &str) -> Option<String> {
        self.required(name, plain)
    }

    pub fn registry(&mut self) -> Option<WalletAddress> {
        self.required("RUBRICA_REGISTRY", parsed("must be the address that `rubrica admin deploy-registry` printed"))
    }
}
