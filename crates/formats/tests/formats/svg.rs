use std::f64::consts::PI;

use evenkeel_geometry::Point;
use evenkeel_model::Item;

use crate::folder::{assert_contains, assert_noted, assert_refused, ellipse, extent, import, polygon};

/// A page on which one unit is a metre, and a point (x, y) becomes (x, -y).
pub(crate) fn page(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='1000cm' height='1000cm' viewBox='0 -10 10 10'>\n{body}</svg>"
    )
}

fn items(body: &str) -> Vec<Item> {
    import("a.svg", page(body), "").unwrap().job.items.clone()
}

#[test]
fn the_shape_is_as_it_looks_and_not_mirrored() {
    let text = "<svg width='300mm' height='200mm' viewBox='0 0 30 20'><path id='L' d='M0 0h10v10h20v10H0z'/></svg>";
    let item = &import("a.svg", text, "").unwrap().job.items[0];
    assert_eq!((&*item.name, extent(item)), ("L", [0.0, 0.0, 0.3, 0.2]));
    assert!(polygon(item).contains(Point::new(0.25, 0.05)) && !polygon(item).contains(Point::new(0.25, 0.15)));
}

#[test]
fn the_page_or_the_import_gives_the_unit() {
    let size = |root: &str, keys: &str| {
        import("a.svg", format!("<svg {root}><rect width='96' height='48'/></svg>"), keys)
            .map(|read| read.job.items[0].shape.bounds().size())
    };
    for (root, keys, expected) in [
        ("width='2in' height='1in'", "", [0.0254, 0.0127]),
        ("width='72pt' viewBox='0 0 96 96'", "", [0.0254, 0.0127]),
        ("width='200mm' height='100mm' viewBox='0 0 100 100'", "", [0.096, 0.048]),
        ("width='200mm' height='100mm' viewBox='0 0 100 100' preserveAspectRatio='none'", "", [0.192, 0.048]),
        ("width='100%' viewBox='0 0 100 100'", "unit = \"cm\"", [0.96, 0.48]),
        ("", "unit = \"px\"", [0.0254, 0.0127]),
    ] {
        assert!(size(root, keys).unwrap().distance(expected.into()) < 1e-12, "{root}");
    }
    assert!(size("width='96px' height='48'", "").unwrap_err().cause().contains("unit = \"mm\""));
}

#[test]
fn curves_are_contained() {
    let round =
        |item: &Item, area, radii, start, end| assert_contains(item, area, ellipse([0.0; 2], radii, start, end));
    round(&items("<ellipse rx='2' ry='1'/>")[0], 2.0 * PI, [2.0, 1.0], 0.0, 360.0);
    round(&items("<circle r='1' transform='rotate(90) scale(1 2)'/>")[0], 2.0 * PI, [2.0, 1.0], 0.0, 360.0);
    round(&items("<path d='M2 0A2 1 0 0 0 0-1V0z'/>")[0], PI / 2.0, [2.0, 1.0], 0.0, 90.0);
    round(&items("<path d='M2 0A1 2 90 1 1 0-1V0z'/>")[0], 1.5 * PI, [2.0, 1.0], 90.0, 360.0);
    round(&items("<path d='M1 0a.1 .1 0 0 1-2 0z'/>")[0], PI / 2.0, [1.0, 1.0], 180.0, 360.0);
    round(&items("<rect x='-1' y='-1' width='4' height='2' rx='1'/>")[0], 4.0 + PI, [1.0, 1.0], 90.0, 270.0);
    let dip = |at: f64| Point::new(2.0 + 2.0 * at, -4.0 * at * (1.0 - at));
    assert_contains(&items("<path d='M0 0q1-2 2 0t2 0v2H0z'/>")[0], 8.0, dip);
    let dip = |at: f64| Point::new(3.0 + 3.0 * at, -3.0 * at * (1.0 - at));
    assert_contains(&items("<path d='M0 0c1-1 2-1 3 0s2 1 3 0v2H0z'/>")[0], 12.0, dip);
}

#[test]
fn uses_symbols_and_inner_viewports_are_placed() {
    let read = items(
        "<defs><polygon id='wedge' points='0,0 2,0 0,-1'/></defs>
         <symbol id='box' viewBox='0 0 10 10'><rect width='10' height='5'/></symbol>
         <g transform='scale(2)'><use href='#wedge' x='1'/></g>
         <use href='#box' y='2' width='4' height='2'/>
         <svg x='20' width='1' height='1' viewBox='0 0 2 2'><rect width='50%' height='2'/></svg>
         <g id='loose'><line x1='30' x2='31'/><polyline points='30 0 30 1 31 0'/></g>",
    );
    let found: Vec<_> = read.iter().map(|item| (&*item.name, extent(item))).collect();
    let expected = [
        ("wedge", [2.0, 0.0, 6.0, 2.0]),
        ("box", [1.0, -3.0, 3.0, -2.0]),
        ("a", [20.0, -1.0, 20.5, 0.0]),
        ("loose", [30.0, -1.0, 31.0, 0.0]),
    ];
    assert_eq!(found, expected);
}

#[test]
fn what_is_hidden_or_not_chosen_is_noted() {
    let text = page(
        "<style>.off { display: none }</style><rect width='100%' height='100%'/>
         <g id='parts'><circle r='1'/><circle class='off' r='2'/><text>A</text></g>
         <g id='old' style='visibility:hidden'><circle r='3'/></g><g id='more'><circle cx='5' r='1'/></g>",
    );
    let read = import("a.svg", &text, "").unwrap();
    assert_eq!(read.job.items.len(), 2);
    assert_noted(&read, "ignored 1 <text>, 2 hidden");
    assert_noted(&read, "left out as not cargo: the background");
    let read = import("a.svg", &text, "layers = [\"more\"]").unwrap();
    assert_eq!(read.job.items.iter().map(extent).collect::<Vec<_>>(), [[4.0, -1.0, 6.0, 1.0]]);
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (body, cause) in [
        ("<path d='M0 0H2V1L'/>", "cannot read its path data"),
        ("<polygon points='0 0 1 0 1 1 0'/>", "has no y"),
        ("<rect width='1,5' height='1'/>", "cannot read width"),
        ("<rect width='-1' height='1'/>", "must not be negative"),
        ("<circle r='1em'/>", "relative to a font"),
        ("<circle r='1' transform='spin(2)'/>", "cannot read the transform"),
        ("<use href='other.svg#a'/>", "is not in this file"),
        ("<g>", "not valid XML"),
    ] {
        assert_refused(import("a.svg", page(body), ""), 2, cause);
    }
}
