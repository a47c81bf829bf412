//! The one place where files are opened and their bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Place, Result};
use crate::limits::{FILE_BYTES, Limit};

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    read_within(path, FILE_BYTES)
}

pub(crate) fn read_within(path: &Path, limit: Limit) -> Result<Vec<u8>> {
    let refuse = |cause: String| Place::File.error(cause).in_file(path);
    let unreadable = |error: std::io::Error| refuse(format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    limit.check(usize::try_from(size).unwrap_or(usize::MAX)).map_err(refuse)?;
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    file.take(limit.most as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limit.check(bytes.len()).map_err(refuse)?;
    Ok(bytes)
}

/// Text with `\n` line ends, and no byte-order mark.
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// What to tell the user, if the code page had to be assumed.
    pub(crate) assumption: Option<String>,
}

/// Reads Unicode in any of its forms, and other bytes in `code_page`, or else as Windows-1252.
pub(crate) fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> Result<Decoded> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let (text, assumed) = match (utf32(bytes), marked, str::from_utf8(bytes)) {
        (Some(text), ..) => (text, false),
        (None, None, Ok(text)) => (text.to_owned(), false),
        (None, Some(encoding), _) => (strictly(encoding, bytes)?, false),
        (None, None, Err(_)) if code_page.is_none() && is_mostly_utf8(bytes) => (strictly(UTF_8, bytes)?, false),
        (None, None, Err(_)) => (strictly(code_page.unwrap_or(WINDOWS_1252), bytes)?, code_page.is_none()),
    };
    let text = tidied(&text);
    if let Some(offset) = text.find('\0') {
        return Err(Place::of_offset(&text, offset).error("this is not a text file: it holds a zero byte"));
    }
    let assumption = text
        .lines()
        .position(|line| assumed && !line.is_ascii())
        .map(|index| format!("line {} is not UTF-8, so the file was read in the code page Windows-1252", index + 1));
    Ok(Decoded { text, assumption })
}

/// Without a byte-order mark or the end-of-file mark of DOS, and with `\n` for every line end.
pub(crate) fn tidied(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if !damaged {
        return Ok(text.into_owned());
    }
    let place = Place::of_offset(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
    Err(place.error(format!("this is not valid {} text: save the file again as {}", encoding.name(), UTF_8.name())))
}

/// Such a file is damaged, and a code page would garble all its accents.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let wide = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    wide.count() > bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Figures and line ends are ASCII, so UTF-16 has a zero in many of its odd bytes, or of its even ones.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 4 && even < odd / 4 => Some(UTF_16LE),
        (even, odd) if even > head.len() / 4 && odd < even / 4 => Some(UTF_16BE),
        _ => None,
    }
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let number = match bytes {
        [0xff, 0xfe, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff, ..] => u32::from_be_bytes,
        _ => return None,
    };
    let (letters, []) = bytes.as_chunks::<4>() else { return None };
    letters.iter().map(|&letter| char::from_u32(number(letter))).collect()
}
