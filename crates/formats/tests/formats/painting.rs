//! What an SVG drawing paints, by our own sums and by `usvg`, which is a renderer's reading.

use std::f64::consts::PI;

use evenkeel_geometry::{Point, Segment};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use usvg::tiny_skia_path::PathSegment;

use crate::folder::{assert_noted, assert_refused, import, polygon};
use crate::shapes::assert_areas;

/// A page of 100 by 60 metres.
fn page(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='10000cm' height='6000cm' viewBox='0 0 100 60'>\n{body}</svg>"
    )
}

const RING: &str = "M10 10h20v20h-20z M15 15v10h10v-10z";
const SQUARE: &str = "x='50' y='10' width='10' height='10'";

/// Drawings, and the areas of their items.
fn kinds() -> Vec<(String, Vec<f64>)> {
    let hiding = |css: &str| (format!("{css}<rect width='5' height='4'/><rect class='a b' {SQUARE}/>"), vec![20.0]);
    vec![
        (format!("<path d='{RING}'/>"), vec![300.0]),
        ("<path d='M10 10h20v20h-20z M15 15h10v10h-10z'/>".into(), vec![400.0]),
        ("<g fill-rule='evenodd'><path d='M10 10h20v20h-20z M15 15h10v10h-10z'/></g>".into(), vec![300.0]),
        (format!("<path d='{RING}'/><rect x='20' y='18' width='20' height='4'/>"), vec![360.0]),
        (format!("<path d='{RING}'/><circle cx='20' cy='20' r='2'/>"), vec![300.0, 4.0 * PI]),
        ("<rect x='10' y='10' width='20' height='20'/><circle cx='20' cy='20' r='4' fill='white'/>".into(), vec![400.0]),
        ("<path d='M10 10h20v10h-20'/><polyline points='40 10 50 10 50 20'/>".into(), vec![200.0, 50.0]),
        (format!("<rect width='70' height='40' fill='none'/><rect width='80' height='50' fill-opacity='0'/><rect {SQUARE}/>"), vec![100.0]),
        (format!("<g opacity='0'><rect width='70' height='40'/></g><rect {SQUARE} fill='rgba(0,0,0,0.5)'/>"), vec![100.0]),
        ("<defs><svg id='a' viewBox='0 0 2 1' width='4' height='2'><rect width='2' height='1'/></svg></defs><use href='#a' width='20' height='10'/>".into(), vec![200.0]),
        ("<symbol id='a'><rect width='100%' height='100%'/></symbol><use href='#a' x='5' width='12' height='8'/>".into(), vec![96.0]),
        ("<svg x='10' y='10' width='10' height='10'><circle r='6'/><circle cx='30' r='2'/></svg>".into(), vec![9.0 * PI]),
        ("<svg x='10' y='10' width='10' height='10' overflow='visible'><circle r='6'/></svg>".into(), vec![36.0 * PI]),
        ("<svg width='20' height='10' viewBox='0 0 1 1' preserveAspectRatio='xMidYMid slice'><rect width='1' height='1'/></svg>".into(), vec![200.0]),
        (format!("<switch><circle systemLanguage='fr, de' r='3'/><rect systemLanguage='de, en-GB' {SQUARE}/><circle r='9'/></switch>"), vec![100.0]),
        (format!("<g display='none'><use href='#gone'/></g><rect {SQUARE}/>"), vec![100.0]),
        hiding("<style>@import 'x.css'; .a { fill: red } /* } */ rect.b { display: none !important }</style>"),
        hiding("<style>.b { fill: none } .a { fill: transparent }</style>"),
    ]
}

#[test]
fn each_kind_of_paint_has_its_area() {
    for (body, areas) in kinds() {
        println!("{body}");
        assert_areas(import("a.svg", page(&body), ""), &areas);
    }
}

#[test]
fn css_goes_on_after_what_it_cannot_parse() {
    for style in ["font: 12px/1.2 'a;b'; display: none", "*zoom: 1; x: {;}; DISPLAY: NONE", "fill: none; fill: plaid"] {
        let inline = format!("<rect width='5' height='4'/><rect style=\"{style}\" {SQUARE}/>");
        let sheet = format!(
            "<style>a::b {{ c: d }} #x {{ {style} }}</style><rect width='5' height='4'/><rect id='x' {SQUARE}/>"
        );
        [inline, sheet].iter().for_each(|body| drop(assert_areas(import("a.svg", page(body), ""), &[20.0])));
    }
}

#[test]
fn lines_enclose_floor_and_an_outline_on_its_fill_changes_nothing() {
    let read = |body: &str| import("a.svg", page(&format!("<g stroke='black' stroke-width='0.1'>{body}</g>")), "");
    let outlines = "<path fill='none' d='M10 10h20v20h-20z'/><path fill='none' d='M15 15v10h10v-10z'/>";
    assert_areas(read(outlines), &[300.0]);
    assert_areas(read(&format!("<path d='{RING}'/>{outlines}<rect x='25' y='18' width='15' height='4'/>")), &[340.0]);
    assert_areas(read(&format!("{outlines}<rect x='15' y='15' width='10' height='10'/>")), &[400.0]);
    assert_areas(read("<path d='M10 10h20' fill='none' stroke-width='4'/>"), &[80.0]);
    assert_refused(read("<path fill='none' d='M0 0H20V10H0'/>"), 2, "a gap of 10 from (0, 0) to (0, 10)");
}

#[test]
fn backgrounds_and_page_frames_are_left_out_but_a_machine_may_fill_its_page() {
    let read =
        |first: &str, keys: &str| import("a.svg", page(&format!("{first}<circle cx='50' cy='30' r='10'/>")), keys);
    for sheet in [
        "<rect width='100' height='60' fill='#f8f8f8'/>",
        "<path d='M0 0H100V60H0z' fill='white' stroke='white'/>",
        "<rect x='-5' y='-5' width='110' height='70' fill='navy'/>",
        "<rect x='2' y='2' width='96' height='56' fill='none' stroke='black'/>",
        "<g id='Title block'><rect x='70' y='50' width='20' height='5'/></g>",
    ] {
        assert_noted(&assert_areas(read(sheet, ""), &[100.0 * PI]), "layers = [\"*\"] brings back");
        assert!(read(sheet, "layers = [\"*\"]").unwrap().job.items[0].shape.area() != 100.0 * PI);
    }
    assert_noted(&assert_areas(read("<rect width='100' height='60' fill='navy'/>", ""), &[6000.0]), "fills the page");
    let plate =
        "<g fill='none' stroke='black'><rect width='100' height='60'/><rect x='9' y='9' width='30' height='30'/></g>";
    assert_areas(import("a.svg", page(plate), ""), &[5100.0]);
}

/// Whether a renderer fills `at`, which is in the page's pixels.
fn is_filled(group: &usvg::Group, at: Point) -> bool {
    let in_path = |path: &usvg::Path, map: usvg::Transform| {
        let Some(fill) = path.fill().filter(|fill| fill.opacity().get() > 0.0 && path.is_visible()) else {
            return false;
        };
        let rings = rings(&path.data().clone().transform(map).unwrap());
        let turn = |edge: Segment| {
            let (rises, is_left) = (edge.end.y > at.y, edge.direction().cross(at - edge.start) > 0.0);
            i32::from((edge.start.y > at.y) != rises && is_left == rises) * if rises { 1 } else { -1 }
        };
        let winding: i32 = rings.iter().flat_map(|ring| Segment::around(ring)).map(turn).sum();
        if fill.rule() == usvg::FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 }
    };
    let shows = |node: &usvg::Node| match node {
        usvg::Node::Group(group) => is_filled(group, at),
        usvg::Node::Path(path) => in_path(path, path.abs_transform()),
        _ => false,
    };
    let in_clip = |node: &usvg::Node| matches!(node, usvg::Node::Path(path) if in_path(path, group.abs_transform()));
    group.opacity().get() > 0.0
        && group.clip_path().is_none_or(|clip| clip.root().children().iter().any(in_clip))
        && group.children().iter().any(shows)
}

fn rings(path: &usvg::tiny_skia_path::Path) -> Vec<Vec<Point>> {
    let point = |at: usvg::tiny_skia_path::Point| Point::new(at.x.into(), at.y.into());
    let mut rings: Vec<Vec<Point>> = Vec::new();
    for segment in path.segments() {
        let controls = match segment {
            PathSegment::MoveTo(at) => {
                rings.push(vec![point(at)]);
                continue;
            }
            PathSegment::LineTo(at) => vec![at],
            PathSegment::QuadTo(a, b) => vec![a, b],
            PathSegment::CubicTo(a, b, c) => vec![a, b, c],
            PathSegment::Close => continue,
        };
        let ring = rings.last_mut().unwrap();
        let controls: Vec<Point> = ring.last().copied().into_iter().chain(controls.into_iter().map(point)).collect();
        for share in (1..=24).map(|step| f64::from(step) / 24.0) {
            let step =
                |points: Vec<Point>, _| points.windows(2).map(|ends| ends[0] + (ends[1] - ends[0]) * share).collect();
            ring.push((1..controls.len()).fold(controls.clone(), step)[0]);
        }
    }
    rings
}

/// At each point of a grid that is not on an edge, there is a footprint just where `usvg` paints.
#[track_caller]
fn assert_as_rendered(body: &str) {
    let text = page(body);
    let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();
    let (items, pixels) =
        (import("a.svg", &text, "").unwrap().job.items.clone(), f64::from(tree.size().width()) / 100.0);
    let mut painted = 0;
    for at in
        (0..50 * 30).map(|index| Point::new(f64::from(index % 50), f64::from(index / 50)) * 2.0 + Point::new(0.7, 0.9))
    {
        let upright = Point::new(at.x, 60.0 - at.y);
        if items.iter().flat_map(|item| polygon(item).edges()).all(|edge| edge.nearest(upright).distance(upright) > 0.1)
        {
            let is_cargo = items.iter().any(|item| polygon(item).contains(upright));
            assert_eq!(is_cargo, is_filled(tree.root(), at * pixels), "at {at} in {body}");
            painted += usize::from(is_cargo);
        }
    }
    assert!(painted > 0, "{body}");
}

#[test]
fn each_kind_of_paint_is_where_usvg_has_it() {
    kinds().iter().for_each(|(body, _)| assert_as_rendered(body));
}

#[test]
fn shapes_in_random_transforms_and_viewports_are_where_usvg_has_them() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let shapes = [
        "<rect x='5%' y='2' width='80%' height='14' rx='3'/>",
        "<ellipse cx='10' cy='50%' rx='12' ry='6'/>",
        "<circle cx='9' cy='9' r='30%'/>",
        "<path d='M2 2c5-4 12 4 16 0s4 10 0 14q-8 6-12 0t-4-6'/>",
        "<path fill-rule='evenodd' d='M1 10a9 7 20 1 1 18 0l-9 9zM8 8h4v4h-4z'/>",
    ];
    let aspects = ["none", "xMinYMax", "xMidYMid", "xMaxYMin slice", "xMidYMid slice"];
    for _ in 0..40 {
        let (shape, aspect) = (shapes.choose(&mut random).unwrap(), aspects.choose(&mut random).unwrap());
        let [width, height, turn, skew] = [18..36, 14..26, 0..360, -20..20].map(|range| random.random_range(range));
        let (view, size) = (
            format!("viewBox='-1 1 20 18' preserveAspectRatio='{aspect}'"),
            format!("width='{width}' height='{height}'"),
        );
        let placed = match random.random_range(0..3) {
            0 => format!("<svg x='-10' y='-10' {size} {view}>{shape}</svg>"),
            // In a symbol, usvg takes percentages of the size of the use, where the standard says of the viewBox.
            1 if !shape.contains('%') => {
                format!("<symbol id='a' {view}>{shape}</symbol><use href='#a' x='-10' y='-10' {size}/>")
            }
            _ => format!(
                "<defs><svg id='a' width='3' height='3' {view}>{shape}</svg></defs><use href='#a' x='-10' y='-10' {size}/>"
            ),
        };
        assert_as_rendered(&format!(
            "<g transform='translate(50 30) rotate({turn}) skewX({skew}) scale(-1 1)'>{placed}</g>"
        ));
    }
}
