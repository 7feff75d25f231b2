//! However a spreadsheet saves a list, it reads the same.
#![allow(clippy::unwrap_used)]

use encoding_rs::{GBK, MACINTOSH, WINDOWS_1251, WINDOWS_1252};
use proptest::{prelude::*, test_runner::RngSeed};
use rubrica_domain::import::{Column, read};
use rubrica_evidence::Invalid;
use yore::code_pages::CP850;

fn encoded(text: &str, encoding: u8) -> Vec<u8> {
    match encoding {
        0 => text.into(),
        1 => format!("\u{feff}{text}").into(),
        2 => WINDOWS_1252.encode(text).0.into(),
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

    #[test]
    fn portuguese_in_windows_1252_is_never_taken_for_another_code_page(
        names in prop::collection::vec("[A-ZÁÂÇÉÊÍÓÔÚ]([a-záâãçéêíóôõú]{1,8}|[A-ZÁÂÃÇÉÊÍÓÔÕÚ]{1,8})", 1..4),
        raised in any::<bool>(),
    ) {
        let name = if raised { names.join(" ").to_ascii_uppercase() } else { names.join(" ") };
        let rows = read(&WINDOWS_1252.encode(&format!("name,email\n{name},a@example.com")).0).unwrap();
        prop_assert_eq!(&rows[0].cells[&Column::Name], &name);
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

#[test]
fn each_of_excels_code_pages_is_told_from_the_others() {
    let name_in = |bytes: &[u8]| read(bytes).map(|rows| rows[0].cells[&Column::Name].clone());
    let sheet = |name| format!("Nome;E-mail\r\n{name};a@example.com\r\n");
    for name in [
        "João Conceição",
        "José",
        "Mônica Araújo",
        "Cláudia Simões Gonçalves",
        "GONÇALVES",
        "Inês Müller Brandão",
        "Fábio Antônio",
    ] {
        let text = sheet(name);
        for bytes in [WINDOWS_1252.encode(&text).0, MACINTOSH.encode(&text).0, CP850.encode(&text).unwrap()] {
            assert_eq!(name_in(&bytes).unwrap(), name);
        }
    }
    // In the other two, most of these bytes are Portuguese letters.
    for name in [
        "Ana\u{a0}Lima",
        "D’Arc",
        "Lima – RH",
        "Acme™",
        "Šarka",
        "Loïc",
        "Søren",
        "Nuñez",
        "Lima ¯¯¯¯",
        "ROGéRIO ANDRéA",
        "INêS GONçALVES",
        "JOSé JOãO CéLIA",
        "Çelik",
        "“o chefe”",
    ] {
        assert_eq!(name_in(&WINDOWS_1252.encode(&sheet(name)).0).unwrap(), name);
    }
    assert_eq!(name_in(&MACINTOSH.encode(&sheet("Cláudia Sá")).0).unwrap(), "Cláudia Sá");
    let salaries = sheet("José").replace(".com", &format!(".com{}", ";£1,200;€ 900;2k€".repeat(20)));
    assert_eq!(name_in(&WINDOWS_1252.encode(&salaries).0).unwrap(), "José");
    for (encoding, name) in [(GBK, "张三"), (GBK, "李伟"), (WINDOWS_1251, "Иван")] {
        assert_eq!(name_in(&encoding.encode(&sheet(name)).0), Err(Invalid::NotCsv));
    }
}
