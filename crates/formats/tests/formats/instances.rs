use evenkeel_formats::{JobFile, ReadError, read_job};
use evenkeel_model::{Floor, Rotations};

use crate::folder::{assert_noted, assert_refused, extent, import};

pub(crate) const ESICUP: &str = r#"<?xml version="1.0"?>
<nesting xmlns="urn:nesting"><problem>
<boards><piece id="roll" quantity="1"><component idPolygon="p0"/></piece></boards>
<lot><piece id="sail" quantity="3"><orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
<component idPolygon="p1" xOffset="1" yOffset="0"/></piece></lot></problem><polygons>
<polygon id="p0"><lines><segment x0="0" y0="0" x1="90" y1="0"/><segment x0="90" y0="0" x1="90" y1="5"/>
<segment x0="90" y0="5" x1="0" y1="5"/><segment x0="0" y0="5" x1="0" y1="0"/></lines></polygon>
<polygon id="p1"><lines><segment x0=" 0.0" y0="0" x1="4" y1="0"/><segment x0="4" y0="0" x1="0" y1="3"/>
<segment x0="0" y0="3" x1="0" y1="0"/></lines></polygon></polygons></nesting>"#;

pub(crate) const JAGUA: &str = r#"{"min_item_separation": 0.1, "items": [
{"id": 4, "demand": 2, "allowed_orientations": [0, 90],
 "shape": {"type": "polygon", "data": {"outer": [[0,0],[4,0],[4,4],[0,4]], "inner": [[[1,1],[2,1],[2,2],[1,2]]]}}},
{"id": 5, "demand": 1, "shape": {"type": "rectangle", "data": {"x_min": 1, "y_min": 0, "width": 2, "height": 1}}},
{"id": 6, "demand": 1, "orientation": {"rotation": {"mode": "stepped", "step": 120}, "reflection_axes": [0]},
 "shape": {"type": "multi_polygon", "data": [{"outer": [[0,0],[1,0],[0,1]]}, {"outer": [[2,0],[3,0],[3,1]]}]}}],
"bins": [{"id": 0, "stock": 2, "cost": 7,
 "shape": {"type": "polygon", "data": {"outer": [[0,0],[20,0],[20,9],[0,9]], "inner": [[[-1,1],[1,1],[1,2]]]}},
 "zones": [{"quality": 1, "shape": {"type": "simple_polygon", "data": [[5,5],[6,5],[5,6],[5,5]]}}]}]}"#;

pub(crate) const TERASHIMA: &str = " 2\r 10 8\r 3 0 0 4 0 0 3\r 4 0 0 2 0 2 2 0 2\r";

fn open(name: &str, text: &str) -> Result<JobFile, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    read_job(folder.path().join(name))
}

#[test]
fn one_esicup_board_is_a_strip_and_several_are_bins() {
    let read = open("sails.xml", ESICUP).unwrap();
    assert_noted(&read, "open length, not 90 long");
    let (job, sail) = (&read.job, &read.job.items[0]);
    assert_eq!((&*job.name, &job.bins[0].floor), ("sails", &Floor::Open { width: 5.0 }));
    assert_eq!((&*sail.name, sail.quantity, sail.weight, extent(sail)), ("sail", 3, 6.0, [1.0, 0.0, 5.0, 3.0]));
    assert_eq!(sail.rotations, Rotations::Listed(vec![0.0, 180.0]));
    let job = open("sails.xml", &ESICUP.replace("quantity=\"1\"", "quantity=\"4\"")).unwrap().job;
    assert_eq!((job.bins[0].floor_at(None).area(), job.bins[0].count), (450.0, Some(4)));
}

#[test]
fn what_jagua_has_beyond_our_model_is_taken_on_the_safe_side() {
    let read = open("hides.json", JAGUA).unwrap();
    let found: Vec<_> =
        read.job.items.iter().map(|item| (&*item.name, item.shape.area(), item.rotations.clone())).collect();
    let (two, three) = (Rotations::Listed(vec![0.0, 90.0]), Rotations::Listed(vec![0.0, 120.0, 240.0]));
    assert_eq!(found, [("item4", 15.0, two), ("item5", 2.0, Rotations::Any), ("item6", 3.0, three)]);
    let bin = &read.job.bins[0];
    assert_eq!((bin.count, bin.cost, bin.keep_out.len(), bin.margin, read.job.clearance), (Some(2), 7.0, 2, 0.1, 0.1));
    ["quality zones", "holes that meet", "convex hull", "never mirrored"]
        .iter()
        .for_each(|note| assert_noted(&read, note));

    let strip = format!("{}\"strip_height\": 6}}", JAGUA.split_once("\"bins\"").unwrap().0);
    assert_eq!(open("strip.json", &strip).unwrap().job.bins[0].floor, Floor::Open { width: 6.0 });
}

#[test]
fn several_jagua_strips_are_as_many_bins_as_needed() {
    let strips =
        format!("{}\"strips\": {{\"height\": 6, \"max_width\": 20}}}}", JAGUA.split_once("\"bins\"").unwrap().0);
    let read = open("strips.json", &strips).unwrap();
    assert_noted(&read, "bins of their greatest length");
    let [bin] = &read.job.bins[..] else { panic!("one type of bin") };
    assert_eq!((bin.floor_at(None).bounds().max, bin.count, bin.margin), ([20.0, 6.0].into(), None, 0.1));
}

#[test]
fn an_import_keeps_the_jobs_bins_and_asks_for_a_unit() {
    assert_eq!(open("jigsaw.txt", TERASHIMA).unwrap().job.bins[0].floor_at(None).area(), 80.0);
    assert_refused(import("jigsaw.txt", TERASHIMA, ""), None, "unit = \"mm\"");
    let job = import("jigsaw.txt", TERASHIMA, "unit = \"dm\"\nname = \"tile\"").unwrap().job;
    assert_eq!((job.bins.len(), &*job.bins[0].name), (1, "bin1"));
    assert_eq!((&*job.items[1].name, extent(&job.items[1])), ("tile (2)", [0.0, 0.0, 0.2, 0.2]));
}

#[test]
fn a_fault_names_its_line_and_cause() {
    assert_refused(open("a.txt", &TERASHIMA.replacen('2', "3", 1)), 4, "the file ends before");
    assert_refused(open("a.txt", &TERASHIMA.replacen('2', "1", 1)), 4, "more after the 1 pieces");
    assert_refused(open("a.xml", &ESICUP.replace("id=\"p1\"", "id=\"p2\"")), 5, "no polygon \"p1\"");
    assert_refused(open("a.xml", &ESICUP.replace("x1=\"4\"", "x1=\"5\"")), 8, "it ends at (5, 0)");
    assert_refused(open("a.xml", &ESICUP.replace("quantity=\"3\"", "quantity=\"0\"")), 4, "at least 1");
    assert_refused(open("a.json", &JAGUA.replace("\"demand\": 2", "\"demand\": -2")), 2, "expected a count");
    assert_refused(
        open("a.json", &JAGUA.replace("[4,0],[4,4]", "[4,4],[4,0]")),
        None,
        "item4: its outline crosses itself",
    );
    assert_refused(open("a.csv", "name,diameter\na,1"), None, "it holds no bins");
}
