//! What a drawing has besides its cargo: layers, frames, dimensions and clipped blocks.

use std::f64::consts::PI;

use evenkeel_formats::{JobFile, ReadError};

use crate::dxf::drawing;
use crate::folder::{assert_noted, assert_refused, extent, import};
use crate::shapes::{assert_areas, circle, contour, line, loose_lines, on, read, rectangle};

/// An L with an area of 3.
fn machine() -> String {
    contour(&[1.0, 1.0, 3.0, 1.0, 3.0, 2.0, 2.0, 2.0, 2.0, 3.0, 1.0, 3.0])
}

fn section(name: &str, records: &str) -> String {
    format!("0 SECTION 2 {name} {records} 0 ENDSEC").split_whitespace().map(|word| format!("{word}\n")).collect()
}

const EVERYTHING: &str = "layers = [\"*\"]";

#[test]
fn a_layer_is_left_out_by_its_name_and_can_be_brought_back() {
    let with_layer = |layer: &str, keys: &str| read(&[machine(), on(layer, &[rectangle(2.0, 2.0, 3.0, 3.0)])], keys);
    for layer in ["DIMENSIONS", "A-ANNO-DIMS", "Bemaßung", "Defpoints", "Center_Lines", "Title-Block", "02_Cotas"] {
        assert_noted(&assert_areas(with_layer(layer, ""), &[3.0]), &format!("left out as not cargo: layer {layer:?}"));
        assert_areas(with_layer(layer, EVERYTHING), &[4.0]);
        assert_areas(with_layer(layer, &format!("layers = [\"0\", {layer:?}]")), &[4.0]);
    }
    for layer in ["CENTER_SECTION", "FRAME", "Textile", "GUIDES", "BORDER", "1"] {
        assert_areas(with_layer(layer, ""), &[4.0]);
    }
    assert_areas(read(&[on("TEXT", &[machine()])], ""), &[3.0]);
}

#[test]
fn centre_lines_enclose_nothing() {
    let axes = [line(2.5, 0.5, 2.5, 3.5), line(0.5, 2.5, 3.5, 2.5)];
    assert_areas(read(&[machine(), axes.concat()], ""), &[3.25]);
    assert_areas(read(&[machine(), axes.clone().map(|axis| axis + "6 CENTER2 ").concat()], ""), &[3.0]);
    assert_areas(read(&[machine(), on("Achsen", &axes)], ""), &[3.0]);
}

#[test]
fn an_exploded_dimension_is_known_by_its_arrowheads() {
    let head = |tip: f64, base: f64| format!("0 SOLID 10 {tip} 20 0.5 11 {base} 21 0.48 12 {base} 22 0.52 ");
    for start in [1.0, 0.97] {
        let lines = line(1.0, start, 1.0, 0.45) + &line(3.0, start, 3.0, 0.45) + &line(1.0, 0.5, 3.0, 0.5);
        let read = read(&[machine(), lines, head(1.0, 1.1), head(3.0, 2.9)], "");
        assert_noted(&assert_areas(read, &[3.0]), "dimensions (5 lines or shapes)");
    }
}

#[test]
fn a_frame_needs_a_name_a_title_block_or_the_size_of_a_sheet() {
    let frame = rectangle(0.0, 0.0, 6.0, 4.0);
    let cells = loose_lines(&[4.0, 0.0, 4.0, 0.6, 6.0, 0.6]) + &line(4.0, 0.3, 6.0, 0.3) + &circle(5.8, 0.15, 0.1);
    let texts = "0 TEXT 10 4.1 20 0.1 0 TEXT 10 4.1 20 0.4 ";
    let sheet = rectangle(0.0, 0.0, 5.94, 4.2) + &rectangle(0.4, 0.2, 5.74, 4.0) + &line(3.0, 0.0, 3.0, 0.3);
    for sheet in [on("Border", std::slice::from_ref(&frame)), frame.clone() + &cells + texts, sheet] {
        let entities = [sheet, machine()];
        assert_noted(&assert_areas(read(&entities, ""), &[3.0]), "the sheet's frame and title block");
        assert!(read(&entities, EVERYTHING).unwrap().job.items[0].shape.bounds().size().x > 5.9);
    }
    assert_areas(read(&[frame.clone(), machine()], ""), &[21.0]);
    assert_areas(read(&[on("FRAME", std::slice::from_ref(&frame)), machine()], ""), &[21.0]);
    assert_areas(read(&[frame.clone(), cells, machine()], ""), &[24.0]);
    assert_areas(read(&[on("Border", &[frame]), circle(1.0, 1.0, 0.05)], ""), &[24.0 - PI * 0.0025]);
}

#[test]
fn a_frozen_layer_hides_a_whole_block_and_one_that_is_off_only_its_own() {
    let tables = section("TABLES", "0 LAYER 2 Off 62 -7 0 LAYER 2 Frozen 70 1 0 LAYER 2 Aid 290 0");
    let blocks = format!(
        "0 BLOCK 2 B {}{} 0 ENDBLK",
        on("Parts", &[rectangle(5.0, 0.0, 6.0, 1.0)]),
        rectangle(7.0, 0.0, 9.0, 1.0)
    );
    let inserted_on = |layer: &str, keys: &str| {
        let entities = format!("{} 0 INSERT 2 B 8 {layer}", on("Parts", &[machine()]));
        import("a.dxf", tables.clone() + &drawing(&blocks, &entities), keys)
    };
    assert_areas(inserted_on("Shown", ""), &[3.0, 1.0, 2.0]);
    assert_areas(inserted_on("Off", ""), &[3.0, 1.0]);
    assert_areas(inserted_on("Aid", ""), &[3.0, 1.0]);
    assert_areas(inserted_on("Frozen", ""), &[3.0]);
    assert_areas(inserted_on("Frozen", "layers = [\"Parts\"]"), &[3.0]);
    assert_areas(inserted_on("Frozen", "layers = [\"Frozen\"]"), &[2.0]);
}

#[test]
fn what_cannot_be_read_matters_only_on_a_layer_that_is_read() {
    let blocks = format!("0 BLOCK 2 XREF 70 4 0 ENDBLK 0 BLOCK 2 B {} 0 ENDBLK", machine());
    for (entity, cause) in [
        ("INSERT 2 XREF", "in another file"),
        ("INSERT 2 GONE", "no block"),
        ("INSERT 2 B 210 1 230 0", "x-y plane"),
        ("LOFTEDSURFACE", "cannot be read"),
        ("NURBSURFACE", "cannot be read"),
        ("CIRCLE 10 0", "is missing"),
    ] {
        let read = |layer: &str, keys: &str| {
            import("a.dxf", drawing(&blocks, &format!("{} 0 {entity} 8 {layer}", machine())), keys)
        };
        assert!(read("Site", "").unwrap_err().cause().contains(cause), "{entity}");
        assert_areas(read("Site", "layers = [\"0\"]"), &[3.0]);
        assert_areas(read("Notes", ""), &[3.0]);
    }
}

fn clipped(content: &str, filter: &str) -> Result<JobFile, ReadError> {
    // The reference was at (10, 0) when it was clipped.
    let matrices: String = [1, 0, 0, -10, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
        .map(|at| format!("40 {at} "))
        .concat();
    let objects = format!(
        "0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C 0 SPATIAL_FILTER 5 C {filter} {matrices}"
    );
    let text = drawing(&format!("0 BLOCK 2 B {content} 0 ENDBLK"), "0 INSERT 360 A 2 B 10 20 20 0");
    import("a.dxf", section("OBJECTS", &objects) + &text, "")
}

#[test]
fn a_clipped_reference_shows_what_is_within_its_boundary() {
    let both = machine() + &circle(6.0, 0.0, 1.0);
    assert_noted(&assert_areas(clipped(&both, "10 10 20 0 10 14 20 4 71 1"), &[3.0]), "1 clipped away");
    assert_areas(clipped(&both, "10 10 20 0 10 14 20 4 71 0"), &[3.0, PI]);
    assert_areas(clipped(&both, "10 16 20 -2 10 19 20 0 10 16 20 2 71 1"), &[PI / 2.0]);
    let sides = loose_lines(&[0.0, 0.0, 4.0, 0.0, 4.0, 1.0, 0.0, 1.0, 0.0, 0.0, 4.0, 1.0]);
    let cut = assert_areas(clipped(&sides, "10 9 20 -1 10 13 20 4 71 1"), &[3.0]);
    assert_eq!(extent(&cut.job.items[0]), [20.0, 0.0, 23.0, 1.0]);
    assert_refused(clipped(&both, "10 0 20 0"), 22, "boundary is not complete");
}
