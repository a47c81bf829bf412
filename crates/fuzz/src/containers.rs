//! Wraps the contents of a workbook in a sound container, since a mutated one would fail its checksums unread.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const IN_MEMORY: &str = "a file in memory";

fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        archive.start_file(*name, options).expect(IN_MEMORY);
        archive.write_all(bytes).expect(IN_MEMORY);
    }
    archive.finish().expect(IN_MEMORY).into_inner()
}

pub(crate) fn ods(content: &[u8]) -> Vec<u8> {
    archive(&[("content.xml", content)])
}

/// `parts` is a sheet, and may go on to a form feed and its styles.
pub(crate) fn xlsx(parts: &[u8]) -> Vec<u8> {
    let mut parts = parts.splitn(2, |&byte| byte == 0x0c);
    let link = |kind: &str, target: &str| {
        format!("<Relationships><Relationship Id='a' Type='{RELATIONS}/{kind}' Target='{target}'/></Relationships>")
    };
    let book =
        format!("<workbook xmlns:r='{RELATIONS}'><sheets><sheet name='A' sheetId='1' r:id='a'/></sheets></workbook>");
    archive(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml").as_bytes()),
        ("xl/worksheets/a.xml", parts.next().unwrap_or_default()),
        ("xl/styles.xml", parts.next().unwrap_or(b"<styleSheet></styleSheet>")),
    ])
}

pub(crate) fn xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).expect(IN_MEMORY);
    file.create_stream("Workbook")
        .and_then(|mut stream| stream.write_all(records).and(stream.flush()))
        .expect(IN_MEMORY);
    file.into_inner().into_inner()
}
