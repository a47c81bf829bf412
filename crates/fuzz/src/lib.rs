//! What the fuzz targets do with their input. Each function says whether the input was accepted, and panics if a reader
//! does, if an error names no cause, or if an accepted job changes when it is written and read again.

mod containers;

use std::path::PathBuf;

use evenkeel_formats::{JobFile, ReadError, parse_job, read_job, read_solution, write_job};
use evenkeel_model::verify;
use tempfile::TempDir;

const TRAILER: &str =
    "units = { length = \"m\", weight = \"kg\" }\n[[bin]]\nname = \"trailer\"\nlength = 13.6\nwidth = 2.48\n";
const CARGO: &str = "[[item]]\nname = \"crate\"\nlength = 1.2\nwidth = 0.8\nquantity = 3\nrotations = \"any\"\n";

thread_local! {
    static FOLDER: TempDir = tempfile::tempdir().expect("a temporary folder");
}

fn saved(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.with(|folder| folder.path().join(name));
    std::fs::write(&path, bytes).expect("a writable folder");
    path
}

/// The first byte that is printable ASCII, which is past any byte-order mark.
fn first_mark(bytes: &[u8]) -> u8 {
    bytes.iter().copied().find(u8::is_ascii_graphic).unwrap_or(0)
}

fn survives(read: Result<JobFile, ReadError>) -> bool {
    match &read {
        Ok(read) => assert_eq!(parse_job(&write_job(&read.job), "again.toml").expect("a valid job").job, read.job),
        Err(error) => assert!(!error.cause().is_empty() && !error.to_string().is_empty()),
    }
    read.is_ok()
}

/// SVG, and DXF in text or binary. The input's length chooses how the job uses it.
pub fn drawings(bytes: &[u8]) -> bool {
    let name = if first_mark(bytes) == b'<' { "a.svg" } else { "a.dxf" };
    let keys = match bytes.len() % 8 {
        0 => "footprint = \"silhouette\"",
        1 => "layers = [\"*\"]",
        _ => "",
    };
    let job = saved(name, bytes).with_file_name("job.toml");
    if bytes.len() % 8 == 2 {
        survives(parse_job(&format!("[[bin]]\nfile = \"{name}\"\n{CARGO}"), &job));
    }
    let read = parse_job(&format!("{TRAILER}[[import]]\nfile = \"{name}\"\nunit = \"m\"\n{keys}"), &job);
    if let (Ok(read), 3) = (&read, bytes.len() % 8) {
        assert!(!matches!(read.preview(), Ok(None)));
    }
    survives(read)
}

/// Jobs, solutions, and the three formats of benchmark instances.
pub fn documents(bytes: &[u8]) -> bool {
    let name = match first_mark(bytes) {
        b'{' if bytes.windows(10).any(|word| word == b"placements") => {
            let job = parse_job(&format!("{TRAILER}{CARGO}"), "job.toml").expect("a valid job").job;
            return read_solution(saved("solution.json", bytes), &job)
                .is_ok_and(|read| verify(&job, read.plan).is_ok());
        }
        b'{' => "a.json",
        b'<' => "a.xml",
        b'0'..=b'9' => "a.txt",
        _ => "job.toml",
    };
    survives(read_job(saved(name, bytes)))
}

/// Cargo lists as delimited text, with their headings and numbers.
pub fn lists(bytes: &[u8]) -> bool {
    let job = saved("a.csv", bytes).with_file_name("job.toml");
    survives(parse_job(&format!("{TRAILER}[[import]]\nfile = \"a.csv\""), job))
}

/// The XML of an XLSX or an ODS sheet, the records of an XLS workbook, or else a whole file.
pub fn workbooks(bytes: &[u8]) -> bool {
    let file = match bytes {
        [b'<', b'w', ..] => containers::xlsx(bytes),
        [b'<', ..] => containers::ods(bytes),
        [0x09, 0x08, ..] => containers::xls(bytes),
        _ => bytes.to_vec(),
    };
    let job = saved("a.xlsx", &file).with_file_name("job.toml");
    survives(parse_job(&format!("{TRAILER}[[import]]\nfile = \"a.xlsx\""), job))
}
