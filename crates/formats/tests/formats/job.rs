use evenkeel_formats::{parse_job, read_job, starter_job, write_job};
use evenkeel_model::Floor;

use crate::folder::{assert_noted, assert_refused};

const BIN: &str = "[[bin]]\nlength = 10\nwidth = 2\n";
const ITEM: &str = "[[item]]\nname = \"a\"\ndiameter = 1\n";

#[test]
fn a_fault_in_an_item_names_its_line_and_cause() {
    // The item's own keys start at line 6.
    for (keys, line, cause) in [
        ("diameter = 1\nweigth = 3", 7, "unknown key `weigth`; did you mean `weight`?"),
        ("diameter = 1\nrotation = [0]", 7, "did you mean `rotations`?"),
        ("diameter = 1\nzzz = 1", 7, "choose from `name`, `preset`"),
        ("diameter = \"1\"", 6, "diameter: expected a number, but found the text \"1\""),
        ("diameter = 1\nquantity = 1.5", 7, "quantity: expected a whole number"),
        ("diameter = 1\nquantity = -2", 7, "a whole number that is not negative"),
        ("diameter = 1\nquantity = 0", 7, "at least 1"),
        ("diameter = 1\nweight = -3", 7, "weight must not be negative"),
        ("diameter = 1\nweight = nan", 7, "finite"),
        ("length = 1\nwidth = -1", 7, "width must not be negative"),
        ("length = inf\nwidth = 1", 6, "length must be a finite number"),
        ("length = 1e200\nwidth = 1", 6, "the limit is 1e30"),
        ("length = 1", 6, "no width"),
        ("weight = 1", 4, "it has no shape"),
        ("length = 1\nwidth = 1\ndiameter = 1", 8, "length and diameter both give its shape"),
        ("outline = [[0, 0], [2, 2], [2, 0], [0, 2]]", 6, "crosses itself at (1, 1)"),
        ("outline = [[0, 0], [1, 1], [2, 2]]", 6, "no area"),
        ("outline = [\n[0, 0],\n[1,5, 0],\n[0, 1]]", 8, "outline: a point is two numbers, [x, y], not 3"),
        ("length = 1\nwidth = 1\nholes = [[[2, 2], [3, 2], [3, 3]]]", 8, "a hole outside the outline"),
        ("diameter = 1\nrotations = \"all\"", 7, "or \"any\""),
        ("diameter = 1\nfixed = { bin = \"bin2\", x = 1, y = 1 }", 7, "did you mean `bin1`?"),
        ("diameter = 1\nfixed = { x = 1 }", 7, "the key `y` is missing"),
        ("diameter = 1\nfixed = { x = 20, y = 1 }", 7, "cannot be fixed there"),
        ("diameter = 1\nunit = \"mm\"", 7, "applies only to a drawing"),
        ("file = \"absent.dxf\"", 6, "cannot read absent.dxf"),
        ("diameter = 1\n[[item]]\ndiameter = 2\nname = \"a\"", 9, "used twice"),
        ("diameter = 1\n[[item]]\nname = \"b\"\ndiameter = 2\nweight = 1", 4, "give every item a weight, or none"),
        ("diameter = 1,5", 6, "decimal point"),
        ("diameter = 1 m", 6, "without its unit"),
        ("diameter = 1\ngroup = “fuel”", 7, "straight quotes"),
        ("diameter = 1\ndiameter = 2", 7, "duplicate key"),
    ] {
        assert_refused(parse_job(&format!("{BIN}[[item]]\nname = \"a\"\n{keys}\n"), "job.toml"), line, cause);
    }
}

#[test]
fn a_fault_elsewhere_names_its_line_and_cause() {
    for (start, line, cause) in [
        ("name = \"x\"\nformat = 2\nfuture = true", 2, "in format 2, but this release reads formats up to 1"),
        ("clearence = 1", 1, "did you mean `clearance`?"),
        ("\nclearance = -1", 2, "must not be negative"),
        ("units = { weight = \"ton\" }", 1, "ambiguous"),
        ("units = { length = \"kg\" }", 1, "not a unit of length"),
        ("[solver]\nmode = \"serach\"", 2, "did you mean `search`?"),
        ("[solver]\nseed = 1\ntime = 0", 3, "more than 0"),
        ("[solver]\nrule = \"./librule.so\"", 2, "not give its path"),
        ("[solver.options]\nwhen = 2020-01-01", 1, "the option \"when\""),
        ("[output]\nfiles = [\"svgs\"]", 2, "did you mean `svg`?"),
        ("[separate]\ndistance = 1", 1, "write [[separate]]"),
        ("[[separate]]\ndistance = 1\ngroups = [\"a\"]", 3, "two groups"),
        ("[[separate]]\ngroups = [\"a\", \"b\"]\ndistance = -inf", 3, "finite"),
        ("[[bin]]\nwidth = 1\nlength = \"long\"", 3, "a number or \"open\""),
        ("[[bin]]\nwidth = 1\nlength = \"open\"", 3, "the job's only bin type"),
        ("[[bin]]\nwidth = 1\nlength = 1\nsupports = [{ x = 0 }]", 4, "exactly two"),
        ("[[bin]]\nwidth = 1\nlength = 1\ntarget = [5, 5]", 4, "outside the bin"),
        ("[[bin]]\nwidth = 1\nlength = 1\n[bin.tare]\nwieght = 1", 5, "did you mean `weight`?"),
        ("[[import]]\nfile = \"Cargo.toml\"", 2, "its name must end in"),
        ("[[import]]\nfile = \"src\"", 2, "it is not a file"),
        ("[[import]]\nfile = \"tests/samples/press-binary.dxf\"\nsheet = \"A\"", 3, "only to an XLSX"),
    ] {
        assert_refused(parse_job(&format!("{start}\n{BIN}{ITEM}"), "job.toml"), line, cause);
    }
}

#[test]
fn an_error_shows_the_file_and_the_line_without_control_codes() {
    let error = parse_job(&format!("{BIN}\"\\u001b[2J\" = 1 # \u{9b}\n"), "a/job.toml").unwrap_err().to_string();
    assert!(error.starts_with("a/job.toml:4: unknown key `\\u{1b}[2J`"), "{error}");
    assert!(error.ends_with("\n  line 4 | \"\\u001b[2J\" = 1 # \\u{9b}"), "{error}");
}

#[test]
fn a_job_reads_the_same_however_it_is_saved() {
    let text = format!("{BIN}{}", ITEM.replace("\"a\"", "\"Générateur\""));
    let wide = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.toml");
    let expected = parse_job(&text, &path).unwrap().job;
    assert_eq!(expected.name, "run");
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("{text}\u{1a}").into_bytes(),
        text.chars().map(|letter| letter as u8).collect(),
        wide(u16::to_le_bytes, &format!("\u{feff}{text}")),
        wide(u16::to_be_bytes, &format!("\u{feff}{text}")),
        wide(u16::to_le_bytes, &text),
        wide(u16::to_be_bytes, &text),
        format!("\u{feff}{text}").chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
    ] {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(read_job(&path).unwrap().job, expected);
    }
}

#[test]
fn awkward_names_and_figures_survive_writing() {
    let text = "name = \"a \\\"b\\\"\\n\\\\ \\u009b\"\n[solver]\nseed = 18446744073709551615\n\
                [[bin]]\nlength = \"open\"\nwidth = 1e21\n\
                [[item]]\nname = \"x\"\noutline = [[0.1, 1e-9], [0.30000000000000004, 0], [0, 0.7]]\n";
    let job = parse_job(text, "job.toml").unwrap().job;
    assert_eq!((&job.bins[0].floor, job.items[0].weight), (&Floor::Open { width: 1e21 }, job.items[0].shape.area()));
    let written = write_job(&job);
    assert!(!written.contains("weight") && !written.contains('\u{9b}'), "{written}");
    assert_eq!(parse_job(&written, "other.toml").unwrap().job, job);
}

#[test]
fn a_separation_of_a_group_that_no_item_has_is_noted() {
    let text = format!("{BIN}{ITEM}group = \"fuel\"\n[[separate]]\ngroups = [\"fuel\", \"Fuel\"]\ndistance = 1\n");
    assert_noted(&parse_job(&text, "job.toml").unwrap(), "\"Fuel\", which no item is in; did you mean `fuel`?");
}

#[test]
fn the_starter_job_reads_under_any_name_and_with_its_comments_taken_up() {
    let text = starter_job("my \"first\"");
    assert_eq!(parse_job(&text, "first.toml").unwrap().job.name, "my \"first\"");
    let bare = ["time", "mode", "count", "target", "tare", "supports"]
        .into_iter()
        .fold(text, |text, key| text.replace(&format!("# {key} ="), &format!("{key} =")));
    assert!(parse_job(&bare, "first.toml").unwrap().job.bins[0].supports.is_some());
}
