//! The text of a CSV file, which does not say how it is encoded.

use std::{borrow::Cow, collections::HashSet};

use encoding_rs::{MACINTOSH, WINDOWS_1252};
use rubrica_evidence::{Invalid, json};
use yore::code_pages::CP850;

type CodePage = fn(&[u8]) -> Cow<'_, str>;

/// What Excel in Brazil writes for "CSV".
const ANSI: CodePage = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
/// And for "CSV (MS-DOS)" and "CSV (Macintosh)".
const RARER: [CodePage; 2] = [|bytes| CP850.decode(bytes), |bytes| MACINTOSH.decode_without_bom_handling(bytes).0];

const PORTUGUESE: &str = "áàâãçéêíóôõúüÁÀÂÃÇÉÊÍÓÔÕÚÜºª";
const PUNCTUATION: &str = "\u{a0}‘’“”«»–—…•·´°§™®©";

/// UTF-8 or UTF-16, and failing those one of Excel's code pages for Brazil.
pub(super) fn decode(bytes: &[u8]) -> Result<String, Invalid> {
    let text = match json::decode(bytes) {
        Some(text) => text,
        None => decode_lines(bytes)?.into(),
    };
    if text.contains('\0') || text.starts_with("PK\x03\x04") || text.starts_with("%PDF-") {
        return Err(Invalid::NotCsv);
    }
    Ok(text.trim_end_matches('\x1a').replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n"))
}

/// A file that one editor saved and another added to has lines of both kinds.
fn decode_lines(bytes: &[u8]) -> Result<String, Invalid> {
    let lines = || bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let legacy: Vec<u8> = lines().filter(|line| !is_mostly_utf8(line)).flatten().copied().collect();
    let code_page = likeliest(&legacy);
    if is_another_script(&code_page(&legacy)) {
        return Err(Invalid::NotCsv);
    }
    let mut text = String::new();
    for line in lines() {
        if is_mostly_utf8(line) {
            text.extend(line.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), code_page(chunk.invalid())]));
        } else {
            text += &code_page(line);
        }
    }
    Ok(text)
}

/// Bytes of a code page hardly ever spell an accented letter of UTF-8, so a line with one is UTF-8 but for stray bytes.
fn is_mostly_utf8(line: &[u8]) -> bool {
    str::from_utf8(line).is_ok() || line.utf8_chunks().any(|chunk| chunk.valid().contains(|c| ('À'..='ÿ').contains(&c)))
}

/// Windows-1252, unless it gives nonsense where another code page gives nearly all in Portuguese.
fn likeliest(bytes: &[u8]) -> CodePage {
    // Only words tell, and each once: a column of "£1,200" must not outvote the names.
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let words: HashSet<_> = words.filter(|word| !word.is_ascii() && word.iter().any(u8::is_ascii)).collect();
    let nonsense =
        |code_page: CodePage, is_word: fn(&str) -> bool| words.iter().filter(|it| !is_word(&code_page(it))).count();
    let in_ansi = nonsense(ANSI, is_western);
    let rarer = RARER.map(|code_page| (nonsense(code_page, is_portuguese), code_page));
    let best = rarer.into_iter().min_by_key(|(nonsense, _)| *nonsense);
    let clearly = |(nonsense, _): &(usize, CodePage)| nonsense * 2 < in_ansi && nonsense * 10 <= words.len();
    best.filter(clearly).map_or(ANSI, |(_, code_page)| code_page)
}

fn pairs(word: &str) -> impl Iterator<Item = (char, char)> {
    word.chars().zip(word.chars().skip(1).chain([' ']))
}

/// It allows "GONçALVES": payroll systems raise the letters of ASCII alone.
fn is_western(word: &str) -> bool {
    pairs(word).all(|(c, next)| {
        (PUNCTUATION.contains(c) || (c.is_alphabetic() && !"ƒˆµ".contains(c)))
            && !(c.is_lowercase() && next.is_uppercase() && !next.is_ascii())
            && !("™—“".contains(c) && next.is_lowercase())
    })
}

fn is_portuguese(word: &str) -> bool {
    pairs(word).all(|(c, next)| {
        (c.is_ascii() || PORTUGUESE.contains(c))
            && !(c.is_lowercase() && next.is_uppercase() && !(c.is_ascii() && next.is_ascii()))
            && (!"çÇ".contains(c) || "aouáãóõúAOUÁÃÓÕÚ".contains(next))
    })
}

/// No word in Latin letters has four accented ones in a row. Chinese, Cyrillic or Greek in a code page has little else.
fn is_another_script(text: &str) -> bool {
    let runs = || text.split(|c: char| c.is_ascii());
    let is_foreign =
        |run: &&str| run.chars().count() >= 4 && run.contains(|c: char| c.is_alphabetic() && !PORTUGUESE.contains(c));
    runs().filter(is_foreign).flat_map(str::chars).count() * 2 > runs().flat_map(str::chars).count()
}
