//! ESICUP's nesting XML. Its no-fit polygons and stored solutions are not needed.

use std::collections::HashMap;

use evenkeel_geometry::{Point, Polygon};
use evenkeel_model::{BinType, Floor, Item, Rotations, figure};
use roxmltree::Node;

use super::shapes::{note_once, polygon, united};
use crate::error::{Result, shortened};
use crate::import::{Cargo, Contents};
use crate::limits::{JOB_VERTICES, ROTATIONS};
use crate::xml::Xml;

/// The elements that this path of names leads to.
fn elements<'a>(node: Node<'a, 'a>, path: &[&str]) -> Vec<Node<'a, 'a>> {
    path.iter().fold(vec![node], |parents, &name| {
        parents.iter().flat_map(Node::children).filter(|child| child.has_tag_name(name)).collect()
    })
}

struct Reader<'a> {
    xml: &'a Xml<'a>,
    polygons: HashMap<&'a str, Node<'a, 'a>>,
    factor: f64,
    vertices: usize,
}

pub(crate) fn read(text: &str, factor: f64, notes: &mut Vec<String>) -> Result<Contents> {
    let xml = Xml::parse(text)?;
    let root = xml.document.root_element();
    if !root.has_tag_name("nesting") {
        return Err(xml.error(root, "this is not an ESICUP instance, which is a <nesting> element"));
    }
    let polygons = elements(root, &["polygons", "polygon"]).into_iter();
    let polygons = polygons.filter_map(|node| Some((node.attribute("id")?.trim(), node))).collect();
    let (mut reader, mut contents) = (Reader { xml: &xml, polygons, factor, vertices: 0 }, Contents::default());
    for (index, board) in elements(root, &["problem", "boards", "piece"]).into_iter().enumerate() {
        let [floor] = <[Polygon; 1]>::try_from(reader.components(board)?)
            .map_err(|_| xml.error(board, "a board must be exactly one polygon"))?;
        let mut bin = BinType::new(name(board, "board", index), Floor::Closed(floor));
        bin.count = Some(reader.attribute(board, "quantity", Some(1))?);
        contents.bins.push(bin);
    }
    if let [bin @ BinType { count: Some(1), .. }] = &mut contents.bins[..]
        && let Floor::Closed(floor) = &bin.floor
        && floor.is_rectangle()
        && floor.bounds().min == Point::ZERO
    {
        let Point { x: length, y: width } = floor.bounds().max;
        bin.floor = Floor::Open { width };
        let note = format!("its one board is taken as a strip of open length, not {} long", figure(length));
        contents.bin_notes.push(note);
    }
    for (index, piece) in elements(root, &["problem", "lot", "piece"]).into_iter().enumerate() {
        let shape = united(reader.components(piece)?, notes).map_err(|cause| xml.error(piece, cause))?;
        let mut item = Item::new(name(piece, "piece", index), shape);
        item.quantity = reader.attribute(piece, "quantity", Some(1))?;
        item.rotations = reader.rotations(piece, notes)?;
        contents.cargo.push(Cargo { item, weighed: false, place: xml.place(piece) });
    }
    Ok(contents)
}

fn name(piece: Node<'_, '_>, kind: &str, index: usize) -> String {
    piece.attribute("id").map_or_else(|| format!("{kind}{index}"), |id| id.trim().to_owned())
}

impl<'a> Reader<'a> {
    fn attribute<T: std::str::FromStr>(&self, node: Node<'a, 'a>, name: &str, default: Option<T>) -> Result<T> {
        let Some(text) = node.attribute(name) else {
            return default.ok_or_else(|| self.xml.error(node, format!("{name} is missing")));
        };
        text.trim().parse().map_err(|_| self.xml.error(node, format!("cannot read {name}={:?}", shortened(text))))
    }

    fn components(&mut self, piece: Node<'a, 'a>) -> Result<Vec<Polygon>> {
        elements(piece, &["component"]).into_iter().map(|component| self.component(component)).collect()
    }

    fn component(&mut self, component: Node<'a, 'a>) -> Result<Polygon> {
        let id = component.attribute("idPolygon").unwrap_or_default().trim();
        let missing = || self.xml.error(component, format!("there is no polygon {:?}", shortened(id)));
        let node = *self.polygons.get(id).ok_or_else(missing)?;
        let segments = elements(node, &["lines", "segment"]);
        self.vertices += segments.len();
        JOB_VERTICES.check(self.vertices).map_err(|cause| self.xml.error(component, cause))?;
        let offset = |name| self.attribute(component, name, Some(0.0));
        let (x, y): (f64, f64) = (offset("xOffset")?, offset("yOffset")?);
        let mut outline = Vec::new();
        for (&segment, &next) in segments.iter().zip(segments.iter().cycle().skip(1)) {
            let point = |node, [x, y]: [&str; 2]| {
                Ok(Point::new(self.attribute(node, x, None)?, self.attribute(node, y, None)?))
            };
            let (start, end) = (point(segment, ["x0", "y0"])?, point(segment, ["x1", "y1"])?);
            let following = point(next, ["x0", "y0"])?;
            if end.distance(following) > 1e-6 * end.distance(start) {
                return Err(self
                    .xml
                    .error(segment, format!("it ends at {end}, but the next one starts at {following}")));
            }
            outline.push([start.x + x, start.y + y]);
        }
        polygon(&outline, &[], self.factor).map_err(|cause| self.xml.error(node, cause))
    }

    fn rotations(&self, piece: Node<'a, 'a>, notes: &mut Vec<String>) -> Result<Rotations> {
        let mut angles = Vec::new();
        for choice in elements(piece, &["orientation"]).iter().flat_map(Node::children).filter(Node::is_element) {
            if choice.has_tag_name("enumeration") {
                angles.push(self.attribute(choice, "angle", None)?);
            } else {
                note_once(notes, "ignored orientations other than <enumeration>: only the listed angles are used");
            }
        }
        ROTATIONS.check(angles.len()).map_err(|cause| self.xml.error(piece, cause))?;
        Ok(Rotations::Listed(if angles.is_empty() { vec![0.0] } else { angles }))
    }
}
