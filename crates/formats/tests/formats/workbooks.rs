use std::io::{Cursor, Write};

use crate::folder::{assert_noted, assert_refused, extent, import};
use crate::lists::{CLEAN, clean_items};
use crate::xlsx::{sheet, workbook};

#[test]
fn the_sheet_with_a_list_is_read_without_binary_noise() {
    let list = sheet(&format!("Title\n\n{}", CLEAN.replace("2.4", "2.4000000000000004").replace("1850", "1.85 t")));
    let book = workbook(&[("Cover", sheet("Read me").as_bytes()), ("Cargo", list.as_bytes())]);
    let read = import("list.xlsx", book, "").unwrap();
    assert_eq!(read.job.items, clean_items());
    assert_noted(&read, "read the sheet \"Cargo\", and ignored \"Cover\"");
}

#[test]
fn of_two_lists_one_must_be_chosen() {
    let book = workbook(&[("Monday", sheet("name,dia\na,1").as_bytes()), ("Tuesday", sheet(CLEAN).as_bytes())]);
    assert_refused(import("list.xlsx", &book, ""), None, "choose one with sheet");
    assert_refused(import("list.xlsx", &book, "sheet = \"Tusday\""), None, "did you mean `Tuesday`?");
    assert_eq!(import("list.xlsx", &book, "sheet = \"tuesday\"").unwrap().job.items, clean_items());
}

#[test]
fn a_cell_in_the_last_corner_is_cheap_and_a_failed_formula_is_refused() {
    let far = sheet(CLEAN) + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
    assert_eq!(import("list.xlsx", workbook(&[("A", far.as_bytes())]), "").unwrap().job.items, clean_items());
    let failed = sheet(CLEAN).replace("><v>210.5", " t='e'><v>#DIV/0!");
    assert_refused(import("list.xlsx", workbook(&[("A", failed.as_bytes())]), ""), 3, "\"#DIV/0!\" is not a number");
    assert_refused(import("list.xlsx", CLEAN, ""), None, "not an XLSX workbook");
}

fn merged(cells: &str, ranges: &[&str]) -> Vec<u8> {
    let ranges: String = ranges.iter().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    workbook(&[("A", format!("{}</sheetData><mergeCells>{ranges}</mergeCells>", sheet(cells)).as_bytes())])
}

/// One invented sheet, saved by LibreOffice in each format. It has a merged header, a merged order number with leading
/// zeros, units that only its number formats show, and a total by formula.
#[test]
fn every_format_gives_its_merged_cells_and_number_formats() {
    for name in ["machines.xlsx", "machines.xls", "machines.ods"] {
        let job = import(name, std::fs::read(format!("tests/samples/{name}")).unwrap(), "").unwrap().job;
        let read: Vec<_> =
            job.items.iter().map(|item| (&*item.name, item.quantity, extent(item), item.weight)).collect();
        assert_eq!(
            read,
            [("Lathe & chuck", 2, [0.0, 0.0, 2.4, 1.1], 1850.0), ("Press", 1, [0.0, 0.0, 1.5, 1.5], 3200.0)],
            "{name}"
        );
        assert!(job.items.iter().all(|item| item.reference.as_deref() == Some("004711")), "{name}");
    }
}

#[test]
fn rows_that_share_a_merged_package_are_one_item() {
    let cells = "name,cartons,length,width,total kg\nmugs,2,0.6,0.4,20\nplates,,,,10\nbowls,1,0.5,0.4,9";
    let job = import("list.xlsx", merged(cells, &["B2:B3", "C2:C3", "D2:D3"]), "").unwrap().job;
    assert_eq!(job.items.iter().map(|item| (item.quantity, item.weight)).collect::<Vec<_>>(), [(2, 15.0), (1, 9.0)]);
    let cells = "name,cartons,length,width,total kg\nmugs,2,0.6,0.4,20\nplates,3,0.6,0.4,";
    assert_refused(import("list.xlsx", merged(cells, &["E2:E3"]), ""), 3, "merged over several rows");
}

#[test]
fn a_formula_that_was_never_computed_is_refused() {
    for saved in ["<f>1+2</f><v/>", "<f>1+2</f>", "<f>1+2</f><v>0</v>"] {
        let rows = sheet(CLEAN).replace("<v>3</v>", saved);
        assert_refused(
            import("list.xlsx", workbook(&[("A", rows.as_bytes())]), ""),
            3,
            "cell B3, column \"quantity\": its formula",
        );
    }
}

#[test]
fn a_repeated_cell_is_counted_before_it_is_spelled_out() {
    let book = |cell: &str| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
        let text = |text: &str| format!("<table-cell><p>{text}</p></table-cell>");
        let rows = format!(
            "<table-row>{}</table-row><table-row number-rows-repeated='2'>{}</table-row>",
            text("dia"),
            text("1")
        );
        let rest = format!(
            "<table-row number-rows-repeated='1000000'><table-cell number-columns-repeated='16000'>{cell}</table-cell></table-row>"
        );
        write!(archive, "<document><table name='A'>{rows}{rest}</table></document>").unwrap();
        archive.finish().unwrap().into_inner()
    };
    assert_eq!(import("list.ods", book(""), "").unwrap().job.copies(), 2);
    assert_refused(import("list.ods", book("<p>x</p>"), ""), None, "limit of 5000000 filled cells");
}
