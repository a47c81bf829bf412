//! Which elements of a document are drawn, and what they are called.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use crate::error::{Result, shortened};
use crate::limits::{ELEMENT_NESTING, ENTITIES, JOB_VERTICES};
use crate::xml::Xml;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// Elements that draw nothing where they stand.
const DEFINITIONS: &str = "clipPath defs desc filter font linearGradient marker mask metadata pattern radialGradient script style symbol title";

pub(super) struct Tree<'a> {
    xml: &'a Xml<'a>,
    by_id: HashMap<&'a str, Node<'a, 'a>>,
}

/// The children that may draw something. Those of other namespaces are editors' own notes.
pub(super) fn drawn_children<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    let is_svg =
        |child: &Node<'_, '_>| child.is_element() && child.tag_name().namespace().is_none_or(|name| name == SVG);
    node.children().filter(is_svg).filter(|child| !DEFINITIONS.split(' ').any(|name| name == child.tag_name().name()))
}

/// Whether it is for a reader in English with no extensions.
pub(super) fn meets_conditions(node: Node<'_, '_>) -> bool {
    let is_english = |tag: &str| tag.trim().split('-').next().is_some_and(|first| first.eq_ignore_ascii_case("en"));
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}

pub(super) fn label<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let title = || node.children().find(|child| child.has_tag_name("title"))?.text();
    let label = node.attribute((INKSCAPE, "label")).or_else(title).or_else(|| node.attribute("id"));
    label.map(str::trim).filter(|label| !label.is_empty())
}

/// Whether it is text that was turned into paths, as Cairo, MuPDF and Inkscape name them.
pub(super) fn is_lettering(node: Node<'_, '_>) -> bool {
    let id = node.attribute("id").unwrap_or_default();
    let name = id.trim_end_matches(|letter: char| letter.is_ascii_digit() || "-_".contains(letter));
    name.len() < id.len() && (["glyph", "font"].contains(&name) || name == "text" && node.has_attribute("aria-label"))
}

impl<'a> Tree<'a> {
    /// It refuses a document that would be too large with every `<use>` expanded.
    pub(super) fn new(xml: &'a Xml<'a>) -> Result<Self> {
        let mut tree = Self { xml, by_id: HashMap::new() };
        for node in xml.document.descendants() {
            node.attribute("id").map(|id| tree.by_id.entry(id).or_insert(node));
        }
        tree.expanded_size(xml.document.root_element(), 0, &mut HashMap::new())?;
        Ok(tree)
    }

    /// What a `<use>` names.
    pub(super) fn target(&self, node: Node<'a, 'a>) -> Result<Node<'a, 'a>, String> {
        let link = node.attribute("href").or_else(|| node.attribute((XLINK, "href"))).unwrap_or_default();
        let target = link.trim().strip_prefix('#').and_then(|id| self.by_id.get(id));
        target.copied().ok_or_else(|| format!("{:?} is not in this file", shortened(link)))
    }

    /// The elements, and roughly the vertices.
    fn expanded_size(
        &self,
        node: Node<'a, 'a>,
        depth: usize,
        known: &mut HashMap<NodeId, [usize; 2]>,
    ) -> Result<[usize; 2]> {
        const MOST_BYTES_IN_A_VERTEX: usize = 100;
        if let Some(&size) = known.get(&node.id()) {
            return Ok(size);
        }
        let refuse = |cause: String| self.xml.error(node, cause);
        ELEMENT_NESTING.check(depth).map_err(|cause| refuse(cause + ", or a <use> holds itself"))?;
        let mut size = [1, node.attributes().map(|each| each.value().len()).sum::<usize>() / MOST_BYTES_IN_A_VERTEX];
        if node.has_tag_name("image") {
            size[1] = 0;
        }
        let target = node.has_tag_name("use").then(|| self.target(node).ok()).flatten();
        for child in drawn_children(node).chain(target) {
            let [elements, vertices] = self.expanded_size(child, depth + 1, known)?;
            size = [size[0] + elements, size[1] + vertices];
            ENTITIES.check(size[0]).and(JOB_VERTICES.check(size[1])).map_err(refuse)?;
        }
        known.insert(node.id(), size);
        Ok(size)
    }
}
