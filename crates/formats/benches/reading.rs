//! Reads each kind of file at two sizes, one ten times the other, and prints the ratio of the times.

#[path = "../tests/formats/xlsx.rs"]
mod xlsx;

use std::time::Instant;

const SMALL: usize = 1_000;
const REPEATS: usize = 3;
const BIN: &str = "[[bin]]\nlength = 100\nwidth = 100\n";

/// One piece of text for each of `count` items, from its number and its place on a grid.
fn each(count: usize, piece: impl Fn(usize, usize, usize) -> String) -> String {
    (0..count).map(|index| piece(index, index % 200 * 10, index / 200 * 10)).collect()
}

fn list(count: usize) -> String {
    "Name,Qty,Length (mm),Width (mm),Weight\n".to_owned()
        + &each(count, |index, x, y| format!("item {index},2,1{x},8{y},42.5\n"))
}

fn dxf(entities: &str) -> String {
    format!("0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF ").replace(' ', "\n")
}

fn contents(name: &str, count: usize) -> Vec<u8> {
    let text = match name {
        "job.toml" => {
            let item =
                |index, _, _| format!("[[item]]\nname = \"{index}\"\noutline = [[0, 0], [3, 0], [3, 1], [0, 2]]\n");
            BIN.to_owned() + &each(count, item)
        }
        "list.csv" => list(count),
        "list.xlsx" => return xlsx::workbook(&[("Cargo", xlsx::sheet(&list(count)).as_bytes())]),
        "loose-lines.dxf" => dxf(&each(count, |_, x, y| {
            let line =
                |[a, b, c, d]: [usize; 4]| format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", x + a, y + b, x + c, y + d);
            [[0, 0, 8, 0], [0, 8, 8, 0], [0, 0, 0, 8]].map(line).concat()
        })),
        "arcs-and-holes.dxf" => dxf(&each(count, |_, x, y| {
            let (right, top) = (x + 8, y + 8);
            let hole = format!("0 CIRCLE 10 {} 20 {} 40 1 ", x + 2, y + 2);
            format!("0 LWPOLYLINE 70 1 10 {x} 20 {y} 10 {right} 20 {y} 42 0.4 10 {x} 20 {top} {hole}")
        })),
        "machines.dxf" => dxf(&each(count, |_, x, y| {
            let (right, top, axis) = (x + 6, y + 8, y + 4);
            let body = format!("0 LWPOLYLINE 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top}");
            format!("{body} 0 CIRCLE 10 {right} 20 {axis} 40 2 0 LINE 10 {x} 20 {axis} 11 {} 21 {axis} ", x + 9)
        })),
        "one-machine.dxf" => {
            let detail = |index: usize, _, _| match 1000.0 * index as f64 / count as f64 {
                x if index.is_multiple_of(2) => format!("0 LINE 10 {x} 20 0 11 {} 21 1000 ", x + 10.0),
                x => format!("0 CIRCLE 10 {} 20 {} 40 2 ", 2.0 * x, index * 7919 % 1000),
            };
            dxf(&format!(
                "0 LWPOLYLINE 70 1 10 0 20 0 10 2000 20 0 10 2000 20 1000 10 0 20 1000 {}",
                each(count, detail)
            ))
        }
        "overlaps.svg" => {
            let machine =
                |_, x, y| format!("<path d='M{x} {y}h6v8h-6z'/><circle cx='{}' cy='{}' r='2'/>\n", x + 6, y + 4);
            format!("<svg>{}</svg>", each(count, machine))
        }
        "paths.svg" => format!("<svg>{}</svg>", each(count, |_, x, y| format!("<path d='M{x} {y}h8q0 8-8 8z'/>\n"))),
        "esicup.xml" => {
            let piece = |index, _, _| format!("<piece id='{index}'><component idPolygon='{index}'/></piece>\n");
            let side = |[a, b, c, d]: [u8; 4]| format!("<segment x0='{a}' y0='{b}' x1='{c}' y1='{d}'/>");
            let sides = [[0, 0, 8, 0], [8, 0, 0, 8], [0, 8, 0, 0]].map(side).concat();
            let polygons =
                each(count, |index, _, _| format!("<polygon id='{index}'><lines>{sides}</lines></polygon>\n"));
            format!(
                "<nesting><problem><lot>{}</lot></problem><polygons>{polygons}</polygons></nesting>",
                each(count, piece)
            )
        }
        "jagua.json" => {
            let item = r#"{"demand": 1, "shape": {"type": "simple_polygon", "data": [[0, 0], [8, 0], [0, 8]]}}"#;
            format!("{{\"items\": [{}]}}", vec![item; count].join(",\n"))
        }
        _ => format!("{count} 100 100\n{}", "3 0 0 8 0 0 8\n".repeat(count)),
    };
    text.into_bytes()
}

/// The seconds that this thread has run, on Linux. Other work on the machine does not add to them.
fn processor_seconds() -> Option<f64> {
    // The kernel brings the figure up to date when the thread yields.
    std::thread::yield_now();
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    statistics.split(' ').next()?.parse().ok().filter(|&nanoseconds| nanoseconds > 0.0).map(|time: f64| time / 1e9)
}

/// The least of a few times for one reading. A small file is read ten times over, so that both take about as long.
fn seconds(name: &str, count: usize) -> f64 {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (name, bytes) in
        [("job.toml", format!("{BIN}[[import]]\nfile = \"{name}\"").into_bytes()), (name, contents(name, count))]
    {
        std::fs::write(folder.path().join(name), bytes).expect("a writable folder");
    }
    let readings = 10 * SMALL / count;
    let once = |_| {
        let (started, used) = (Instant::now(), processor_seconds());
        for _ in 0..readings {
            let read = evenkeel_formats::read_job(folder.path().join("job.toml")).expect("a valid job");
            assert_eq!(read.job.items.len(), if name == "one-machine.dxf" { 1 } else { count });
        }
        processor_seconds().zip(used).map_or(started.elapsed().as_secs_f64(), |(now, before)| now - before)
            / readings as f64
    };
    (0..REPEATS).map(once).fold(f64::INFINITY, f64::min)
}

/// An argument chooses the files whose names hold it.
fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("| File | {SMALL} items | {} items | Ratio |\n|---|---|---|---|", 10 * SMALL);
    for name in [
        "job.toml",
        "list.csv",
        "list.xlsx",
        "loose-lines.dxf",
        "arcs-and-holes.dxf",
        "machines.dxf",
        "one-machine.dxf",
        "paths.svg",
        "overlaps.svg",
        "esicup.xml",
        "jagua.json",
        "terashima.txt",
    ] {
        if !wanted.is_empty() && !wanted.iter().any(|part| name.contains(part)) {
            continue;
        }
        let (small, large) = (seconds(name, SMALL), seconds(name, 10 * SMALL));
        println!("| {name} | {:.1} ms | {:.1} ms | {:.1} |", small * 1e3, large * 1e3, large / small);
    }
}
