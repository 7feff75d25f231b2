//! Reads a CSV file as spreadsheets save it.

use std::{collections::BTreeMap, str::FromStr};

use rubrica_evidence::{Invalid, named_enum};
use unicode_normalization::UnicodeNormalization;

use super::encoding::decode;

pub const MAX_BYTES: usize = 2 * 1024 * 1024;
const MAX_ROWS: usize = 10_000;
/// Titles and notes may come before the header.
const ROWS_BEFORE_HEADER: usize = 30;

named_enum!(Column, Invalid::Kind, {
    Name = "name",
    Email = "email",
    Role = "role",
    Wallet = "walletAddress",
    Subject = "subject",
    Locale = "locale",
    Method = "method",
    Order = "order",
});

/// Headers as [`folded`] gives them, the likeliest first.
const HEADERS: [(Column, &[&str]); 8] = [
    (
        Column::Name,
        &["name", "fullname", "nome", "nomecompleto", "signername", "signatario", "colaborador", "funcionario"],
    ),
    (Column::Email, &["email", "mail", "emailaddress", "enderecodeemail", "correioeletronico", "emailcorporativo"]),
    (Column::Role, &["role", "papel", "perfil", "funcao", "cargo"]),
    (Column::Wallet, &["walletaddress", "wallet", "carteira", "enderecodacarteira", "enderecodecarteira"]),
    (Column::Subject, &["subject"]),
    (Column::Locale, &["locale", "language", "idioma", "lingua"]),
    (Column::Method, &["method", "metodo", "formadeassinatura"]),
    (Column::Order, &["order", "ordem", "ordemdeassinatura"]),
];

/// Lower case letters and digits, without accents.
pub(super) fn folded(text: &str) -> String {
    text.nfkd().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Problem {
    /// `None` for the row as a whole.
    pub column: Option<Column>,
    pub invalid: Invalid,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// As the spreadsheet numbers it.
    pub number: u64,
    /// Those that are not blank.
    pub cells: BTreeMap<Column, String>,
    pub problems: Vec<Problem>,
}

impl Row {
    pub fn refuse(&mut self, column: impl Into<Option<Column>>, invalid: Invalid) {
        self.problems.push(Problem { column: column.into(), invalid });
    }

    /// The cell's value. `None` when it is blank or wrong, and the latter is noted.
    pub(super) fn read<T>(&mut self, column: Column, parse: impl Fn(&str) -> Result<T, Invalid>) -> Option<T> {
        parse(self.cells.get(&column)?).map_err(|invalid| self.refuse(column, invalid)).ok()
    }

    pub(super) fn optional<T: FromStr<Err = Invalid>>(&mut self, column: Column) -> Option<T> {
        self.read(column, str::parse)
    }

    pub(super) fn require(&mut self, column: Column) {
        if !self.cells.contains_key(&column) {
            self.refuse(column, Invalid::Required);
        }
    }
}

/// Each record with its row's number. The reader passes over empty lines, which a spreadsheet counts.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    // Excel obeys such a first line, and does not show it.
    let (mut number, hidden) = (0, u64::from(text.trim_start_matches('"').starts_with("sep=")));
    std::iter::from_fn(move || {
        let (start, mut record) = (reader.position().byte() as usize, csv::StringRecord::new());
        reader.read_record(&mut record).ok().filter(|found| *found)?;
        number += 1 + text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count() as u64;
        Some((number - hidden, record))
    })
}

/// Where each column is, if this record is a header.
fn columns(record: &csv::StringRecord) -> Option<Result<Vec<(Column, usize)>, Invalid>> {
    let names: Vec<_> = record.iter().map(folded).collect();
    let place = |(column, known): &(Column, &[&str])| {
        Some((*column, known.iter().find_map(|known| names.iter().position(|name| name == known))?))
    };
    let found: Vec<_> = HEADERS.iter().filter_map(place).collect();
    found.iter().find(|(column, _)| *column == Column::Email)?;
    let repeated = found.iter().any(|(_, at)| names[at + 1..].contains(&names[*at]));
    Some(if repeated { Err(Invalid::RepeatedColumn) } else { Ok(found) })
}

/// A cell without the spaces around it, and without the apostrophe that keeps an export from being a formula.
fn cleaned(cell: &str) -> &str {
    let cell = cell.trim();
    // The reader takes quotes as text when a space comes before them.
    let cell =
        cell.strip_prefix('"').and_then(|it| it.strip_suffix('"')).filter(|it| !it.contains('"')).unwrap_or(cell);
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(cell).trim()
}

/// The rows below the header, without the blank ones. The error is what is wrong with the file as a whole.
pub fn read(bytes: &[u8]) -> Result<Vec<Row>, Invalid> {
    let text = decode(bytes)?;
    let header = |delimiter: u8| {
        let found =
            |(number, record): (u64, csv::StringRecord)| Some((columns(&record)?, number, record.len(), delimiter));
        records(&text, delimiter).take(ROWS_BEFORE_HEADER).find_map(found)
    };
    // With one column, no delimiter shows in the header, and the last of these is taken.
    let best = b"|\t,;"
        .iter()
        .copied()
        .filter_map(header)
        .max_by_key(|(found, _, width, _)| (found.as_ref().map_or(0, Vec::len), *width));
    let (columns, header_row, width, delimiter) = best.ok_or(Invalid::NoHeader)?;
    let (columns, mut rows) = (columns?, Vec::new());
    for (number, record) in records(&text, delimiter).filter(|(number, _)| *number > header_row) {
        if record.iter().all(|cell| cleaned(cell).is_empty()) {
            continue;
        }
        if rows.len() == MAX_ROWS {
            return Err(Invalid::Over10000Rows);
        }
        let cell = |&(column, at): &(Column, usize)| Some((column, cleaned(record.get(at)?).to_owned()));
        let cells = columns.iter().filter_map(cell).filter(|(_, text)| !text.is_empty()).collect();
        let mut row = Row { number, cells, problems: Vec::new() };
        // Such a quote swallows the rows after it, which must not go missing unseen.
        if record.iter().any(|cell| {
            cell.lines().skip(1).any(|line| line.contains('@') && (width == 1 || line.contains(delimiter as char)))
        }) {
            row.refuse(None, Invalid::UnclosedQuote);
        } else if record.iter().skip(width).any(|cell| !cleaned(cell).is_empty()) {
            row.refuse(None, Invalid::ExtraCells);
        }
        rows.push(row);
    }
    if rows.is_empty() { Err(Invalid::NoRows) } else { Ok(rows) }
}
