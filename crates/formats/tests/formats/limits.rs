//! Each input here would take far too much memory, time or stack if it were not refused first.

use evenkeel_formats::{parse_job, read_job};

use crate::dxf::drawing;
use crate::folder::{TRAILER, assert_refused, import};
use crate::svg::page;

#[test]
fn a_huge_file_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(100_000_001).unwrap();
    assert_refused(read_job(&file), None, "limit of 100000000 bytes");
}

#[test]
fn a_solution_may_be_larger_since_that_of_a_million_copies_is() {
    let job = evenkeel_formats::parse_job(
        "bin = [{ length = 2, width = 2 }]\nitem = [{ diameter = 1, name = 'a' }]",
        "a.toml",
    )
    .unwrap()
    .job;
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(500_000_001).unwrap();
    let error = evenkeel_formats::read_solution(&file, &job).unwrap_err();
    assert!(error.cause().contains("limit of 500000000 bytes in a solution"), "{error}");
}

#[test]
fn copies_and_vertices_are_counted() {
    let item = |keys: &str| parse_job(&format!("{TRAILER}[[item]]\nname = \"a\"\n{keys}"), "job.toml");
    assert!(item("diameter = 1\nquantity = 1_000_000").is_ok());
    assert_refused(item("diameter = 1\nquantity = 1_000_001"), 8, "limit of 1000000 copies");
    assert_refused(item(&format!("outline = [{}]", "[0,0],".repeat(100_001))), 7, "limit of 100000 vertices");
    assert_refused(import("a.csv", "qty,dia\n1e30,1", ""), 2, "copies");
    assert_refused(import("a.csv", "qty,dia\n600000,1\n600001,1", ""), 3, "copies");
    assert_refused(import("a.txt", "1 9 9\n4000000000 0 0", "unit = \"m\""), 2, "vertices");
}

/// 6,000 items of three lines each, after the four lines of the trailer.
fn large_job() -> String {
    TRAILER.to_owned()
        + &(0..6000).map(|index| format!("[[item]]\nname = \"{index}\"\ndiameter = 1.{index}\n")).collect::<String>()
}

#[test]
fn a_large_job_reads_the_same_in_pieces_and_names_the_same_lines() {
    let job = large_job() + "[solver]\nseed = 7\n";
    let read = |text: &str| parse_job(text, "job.toml");
    let whole = read(&job.replace("[[item]]", "[[ item ]]")).unwrap();
    assert_eq!((whole.job.items.len(), whole.job.solver.seed), (6000, 7));
    let among = large_job().replace("1.3000\n", "1.3000\n[solver]\nseed = 7\n");
    for text in
        [&job, &among, &job.replacen("[[item]]", "[[ item ]]", 1), &job.replace("1.70\n[[item]]", "1.70\n[[item]] # a")]
    {
        assert!(read(text).unwrap() == whole);
    }
    for index in [0, 3000, 5998, 5999] {
        for (fault, cause) in [("-1", "negative"), ("true", "diameter: expected a number"), ("1 m", "not valid TOML")] {
            assert_refused(
                read(&job.replace(&format!("= 1.{index}\n"), &format!("= {fault}\n"))),
                7 + 3 * index,
                cause,
            );
        }
    }
    assert_refused(read(&job.replace("seed = 7", "threads = 0")), 18_006, "threads");
}

#[test]
fn a_large_job_is_counted_before_it_is_parsed() {
    // Each ends in what is not TOML, which is never reached.
    let with = |keys: &str| parse_job(&format!("{}[[item]]\n{keys}\n?", large_job()), "job.toml");
    assert_refused(with("quantity = 994_001"), 18_006, "limit of 1000000 copies");
    assert_refused(with("quantity = 994_000"), 18_007, "not valid TOML");
    assert_refused(with(&format!("rotations = [{}0]", "0,".repeat(3601))), 18_006, "limit of 3600 rotations");
    assert_refused(with(&format!("rotations = [{}]", "0,".repeat(3600))), 18_007, "not valid TOML");
    let outline = format!("outline = [{}]", "[0,0],".repeat(100_000));
    assert_refused(with(&format!("{outline}\n[[item]]\n").repeat(51)), 18_106, "limit of 5000000 vertices");
    assert_refused(with("name = \"\\\" quantity = 2000000\" # quantity = 2000000"), 18_007, "not valid TOML");
}

#[test]
fn blocks_are_measured_before_they_are_expanded() {
    let cause =
        |blocks: &str, insert: &str| import("a.dxf", drawing(blocks, insert), "").unwrap_err().cause().to_owned();
    assert!(cause("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A").contains("limit of 32 levels of block nesting"));
    assert!(cause("0 BLOCK 2 A 0 ENDBLK", "0 INSERT 2 A 70 30000 71 30000").contains("limit of 1000000 entities"));
    let level =
        |level: u32| format!("0 BLOCK 2 B{level} {} 0 ENDBLK ", format!("0 INSERT 2 B{} ", level + 1).repeat(9));
    let blocks = (0..20).map(level).collect::<String>() + "0 BLOCK 2 B20 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK";
    assert!(cause(&blocks, "0 INSERT 2 B0").contains("limit of 1000000 entities"));
}

#[test]
fn markup_is_measured_before_it_is_expanded() {
    assert_refused(import("a.svg", page(&"<g a='/>'>".repeat(100_000)), ""), 2, "levels of element nesting");
    assert_refused(import("a.svg", page("<g id='a'><use href='#a'/></g>"), ""), 2, "holds itself");
    let level = |level: u32| format!("<g id='g{level}'>{}</g>", format!("<use href='#g{}'/>", level + 1).repeat(9));
    let groups = (0..20).map(level).collect::<String>() + "<circle id='g20' r='1'/>";
    assert_refused(import("a.svg", page(&groups), ""), 2, "limit of 1000000 entities");
    let entities = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>{}", "x".repeat(50_000), page(&"&a;".repeat(50_000)));
    assert_refused(import("a.svg", entities, ""), None, "limit of 100000000 bytes");
    let squares: String =
        (1..200).map(|side| format!("<rect x='-{side}' y='-{side}' width='{0}' height='{0}'/>", 2 * side)).collect();
    assert_eq!(import("a.svg", page(&squares), "layers = [\"*\"]").unwrap().job.items.len(), 1);
    let grid: String = (0..1100).map(|at| format!("<path d='M{at} -1v1200M-1 {at}h1200'/>")).collect();
    assert_refused(import("a.svg", page(&grid), ""), 2, "limit of 1000000 crossings");
}

#[test]
fn deep_brackets_do_not_overflow_the_stack() {
    assert!(parse_job(&format!("a = {}", "[".repeat(100_000)), "job.toml").is_err());
    assert!(
        import("a.json", format!("{{\"items\": [{{\"shape\": {{\"data\": {}", "[".repeat(100_000)), "unit = \"m\"")
            .is_err()
    );
    assert_refused(
        import("a.csv", format!("name,wkt\na,{}", "GEOMETRYCOLLECTION(".repeat(100_000)), ""),
        2,
        "one WKT polygon",
    );
}
