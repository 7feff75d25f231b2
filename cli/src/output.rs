//! What goes to the terminal.

use std::{io::Write, time::Duration};

use comfy_table::{Table, presets};
use indicatif::{ProgressBar, ProgressStyle};
use rubrica_domain::sealing::Sealability;
use serde_json::Value;

/// Text from a server or a file, with nothing in it that a terminal would obey.
pub(crate) fn plain(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'), "\u{fffd}")
}

pub(crate) fn text(value: &Value) -> String {
    match value {
        Value::Null => "-".into(),
        Value::String(text) => plain(text),
        other => other.to_string(),
    }
}

/// Prints a line. A reader that has gone, as `head` does, is no error.
pub(crate) fn say(line: impl std::fmt::Display) {
    drop(writeln!(std::io::stdout(), "{line}"));
}

pub(crate) fn json(value: &Value) {
    say(format_args!("{value:#}"));
}

pub(crate) fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(header);
    table.add_rows(rows.into_iter().map(|row| row.map(|cell| plain(&cell))));
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    say(table.trim_fmt());
}

/// Shown on a terminal only, and gone when dropped.
pub(crate) fn progress(label: &'static str, bytes: Option<u64>) -> ProgressBar {
    let template =
        if bytes.is_some() { "{prefix} {bar:30} {bytes}/{total_bytes}" } else { "{spinner} {prefix} {msg} {elapsed}" };
    let style = ProgressStyle::with_template(template).expect("the templates are fixed");
    let bar = ProgressBar::new(bytes.unwrap_or(0)).with_style(style).with_prefix(label);
    bar.enable_steady_tick(Duration::from_millis(150));
    bar
}

pub(crate) fn why_unsealed(sealability: &Value) -> Option<&'static str> {
    Some(match sealability.as_str()?.parse().ok()? {
        Sealability::Sealable => return None,
        Sealability::NeedsPassword => "the PDF needs a password",
        Sealability::Certified => "the PDF's certification forbids changes",
        Sealability::Damaged => "the PDF is damaged; saving it again from a reader may mend it",
        Sealability::NotPdf => "it is not a PDF",
        Sealability::HashOnly => "the service has only its hash",
    })
}
