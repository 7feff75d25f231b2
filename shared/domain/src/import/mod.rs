//! Lists of people from a spreadsheet.

mod encoding;
mod people;
mod sheet;

pub use people::{Action, MemberRow, SignerRow, members, readers, signers};
pub use sheet::{Column, MAX_BYTES, Problem, Row, read};
