//! Writes small workbooks, for the tests and the benchmark.

use std::io::{Cursor, Write};

/// The rows of a sheet with these comma-separated cells. What reads as a number is stored as one.
pub(crate) fn sheet(cells: &str) -> String {
    let row = |(number, line): (usize, &str)| {
        let cell = |(column, text): (char, &str)| match text.parse::<f64>() {
            Ok(_) => format!("<c r='{column}{number}'><v>{text}</v></c>"),
            Err(_) => format!("<c r='{column}{number}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        format!("<row r='{number}'>{}</row>", ('A'..).zip(line.split(',')).map(cell).collect::<String>())
    };
    (1..).zip(cells.lines()).map(row).collect()
}

/// A workbook of sheets, each a name and its rows in XML, which may go on to its merged cells.
pub(crate) fn workbook(sheets: &[(&str, &[u8])]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, pieces: &[&[u8]]| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&pieces.concat()).unwrap();
    };
    let (mut entries, mut links) = (String::new(), String::new());
    for (number, (name, rows)) in (1..).zip(sheets) {
        entries += &format!("<sheet name='{name}' sheetId='{number}' r:id='s{number}'/>");
        links +=
            &format!("<Relationship Id='s{number}' Type='{RELATIONS}/worksheet' Target='worksheets/{number}.xml'/>");
        let end: &[u8] = if rows.ends_with(b"</mergeCells>") { b"</worksheet>" } else { b"</sheetData></worksheet>" };
        add(&format!("xl/worksheets/{number}.xml"), &[b"<worksheet><sheetData>", rows, end]);
    }
    let root = format!("<Relationship Id='w' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>");
    add("_rels/.rels", &[b"<Relationships>", root.as_bytes(), b"</Relationships>"]);
    add(
        "xl/workbook.xml",
        &[format!("<workbook xmlns:r='{RELATIONS}'><sheets>{entries}</sheets></workbook>").as_bytes()],
    );
    add("xl/_rels/workbook.xml.rels", &[b"<Relationships>", links.as_bytes(), b"</Relationships>"]);
    archive.finish().unwrap().into_inner()
}
