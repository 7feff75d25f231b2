//! Writes CSV that a spreadsheet shows as text.

pub(super) struct Sheet(csv::Writer<Vec<u8>>);

impl Sheet {
    pub(super) const CONTENT_TYPE: &str = "text/csv; charset=utf-8";

    /// Without the mark, Excel reads UTF-8 as its own code page. Where it splits at semicolons, quotes keep a cell whole.
    pub(super) fn new() -> Self {
        Self(csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer("\u{feff}".as_bytes().to_vec()))
    }

    pub(super) fn row<const N: usize>(&mut self, cells: [&str; N]) -> Result<(), csv::Error> {
        self.0.write_record(cells.map(inert))
    }

    pub(super) fn finish(self) -> Result<Vec<u8>, csv::Error> {
        self.0.into_inner().map_err(|error| error.into_error().into())
    }
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn inert(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{cell}") } else { cell.to_owned() }
}
