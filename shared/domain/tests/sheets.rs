//! However a spreadsheet saves a list, it reads the same.
#![allow(clippy::unwrap_used)]

use proptest::{prelude::*, test_runner::RngSeed};
use rubrica_domain::import::{Column, read};
use rubrica_evidence::Invalid;

fn encoded(text: &str, encoding: u8) -> Vec<u8> {
    match encoding {
        0 => text.into(),
        1 => format!("\u{feff}{text}").into(),
        2 => encoding_rs::WINDOWS_1252.encode(text).0.into(),
        _ => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn every_way_of_saving_gives_the_same_rows(
        names in prop::collection::vec(("[A-ZÁÇ][a-zãçé]{1,6}([ ,;\"’]{1,2}[A-Za-zõ]{1,5}){0,2}", 0..3u64), 1..6),
        delimiter in prop::sample::select(vec![",", ";", "\t"]),
        newline in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        header in prop::sample::select(vec![["name", "email"], [" Nome Completo", "Endereço de E-mail "]]),
        (encoding, title, declared, filled) in (0..4u8, any::<bool>(), any::<bool>(), any::<bool>()),
    ) {
        let (mut lines, mut expected) = (Vec::new(), Vec::new());
        lines.extend(title.then(|| "Relação de pessoas, 2026".to_owned()));
        lines.push(header.join(delimiter));
        for (index, (name, blanks)) in names.iter().enumerate() {
            lines.extend((0..*blanks).map(|_| if filled { delimiter.to_owned() } else { String::new() }));
            lines.push(format!("\"{}\"{delimiter} p{index}@example.com", name.replace('"', "\"\"")));
            expected.push((lines.len() as u64, name.clone(), format!("p{index}@example.com")));
        }
        lines.splice(..0, declared.then(|| format!("sep={delimiter}")));
        let rows = read(&encoded(&lines.join(newline), encoding)).unwrap();
        prop_assert!(rows.iter().all(|row| row.problems.is_empty()));
        let found = rows.iter().map(|row| (row.number, row.cells[&Column::Name].clone(), row.cells[&Column::Email].clone()));
        prop_assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn nobody_goes_missing_unseen() {
    let problem = |text: &str| read(text.as_bytes()).unwrap()[0].problems[0].invalid;
    assert_eq!(problem("email,note\na@example.com,\"oops\nb@example.com,\n"), Invalid::UnclosedQuote);
    assert_eq!(problem("email,name\na@example.com,Souza, Ana\n"), Invalid::ExtraCells);
    assert_eq!(read(b"Ana,a@example.com\n"), Err(Invalid::NoHeader));
    assert_eq!(read(b"email,E-mail\na,b\n"), Err(Invalid::RepeatedColumn));
    assert_eq!(read(b"email\n\n"), Err(Invalid::NoRows));
    assert_eq!(read(format!("email\n{}", "a\n".repeat(10_001)).as_bytes()), Err(Invalid::Over10000Rows));
}

#[test]
fn a_stray_byte_does_not_garble_the_rest_of_its_line() {
    let rows = read(&["name,email\nNôvé d".as_bytes(), b"\x92Arc,a@example.com\n"].concat()).unwrap();
    assert_eq!(rows[0].cells[&Column::Name], "Nôvé d’Arc");
}
