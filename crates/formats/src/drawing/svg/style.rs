//! The few properties that hide, move or paint an element, from attributes and from CSS.

use std::collections::HashMap;

use evenkeel_geometry::Point;
use roxmltree::Node;
use simplecss::{AttributeOperator, Element, PseudoClass, Selector};

use super::css::{self, Declaration};
use crate::drawing::affine::Affine;
use crate::error::shortened;
use crate::limits::{SELECTOR_STEPS, STYLE_RULES};

const PROPERTIES: [&str; 19] = [
    "clip-path",
    "display",
    "fill",
    "fill-opacity",
    "fill-rule",
    "marker-end",
    "marker-start",
    "mask",
    "opacity",
    "overflow",
    "stroke",
    "stroke-dasharray",
    "stroke-linecap",
    "stroke-opacity",
    "stroke-width",
    "transform",
    "transform-origin",
    "vector-effect",
    "visibility",
];

/// An element's declarations, the one that prevails last.
pub(super) struct Style(Vec<Declaration>);

impl Style {
    /// The prevailing value among those that `read` understands; `None` if there is none, or it is inherited.
    pub(super) fn get<'a, T>(&'a self, name: &str, read: impl Fn(&'a str) -> Option<T>) -> Option<T> {
        let values =
            self.0.iter().rev().filter(|declared| declared.name == name).map(|declared| declared.value.as_str());
        values
            .take_while(|value| !["inherit", "unset"].contains(value))
            .filter(|value| !value.is_empty())
            .find_map(read)
    }
}

/// The rules of the document's style sheets that bear on footprints: their selectors, and what they declare.
pub(super) fn sheets(root: Node<'_, '_>) -> Vec<(String, Vec<Declaration>)> {
    let text =
        |sheet: Node<'_, '_>| sheet.children().filter(Node::is_text).filter_map(|part| part.text()).collect::<String>();
    let rules = root.descendants().filter(|node| node.has_tag_name("style")).flat_map(|sheet| css::rules(&text(sheet)));
    rules.map(|(selectors, block)| (selectors, known(&block))).filter(|(_, declared)| !declared.is_empty()).collect()
}

/// Of several declarations of a property, only the last few are kept.
fn known(block: &str) -> Vec<Declaration> {
    let mut declarations = css::declarations(block);
    declarations.retain(|declared| PROPERTIES.contains(&declared.name.as_str()));
    declarations.split_off(declarations.len().saturating_sub(4 * PROPERTIES.len()))
}

pub(super) struct Styles<'a> {
    /// From the weakest to the strongest.
    rules: Vec<(Selector<'a>, &'a [Declaration])>,
    /// The indices of the rules whose selector is just a class, of which there may be one for each element.
    by_class: HashMap<&'a str, Vec<usize>>,
    others: Vec<usize>,
}

impl<'a> Styles<'a> {
    pub(super) fn new(sheets: &'a [(String, Vec<Declaration>)]) -> Result<Self, String> {
        let mut rules = Vec::new();
        for (selectors, declarations) in sheets {
            for text in css::split(selectors, b',') {
                SELECTOR_STEPS.check(text.split_whitespace().filter(|word| !["+", ">"].contains(word)).count())?;
                rules.extend(Selector::parse(text).map(|selector| (text, selector, &declarations[..])));
            }
        }
        rules.sort_by_cached_key(|(_, selector, _)| selector.specificity());
        let mut styles = Self { rules: Vec::new(), by_class: HashMap::new(), others: Vec::new() };
        for (index, (text, selector, declarations)) in rules.into_iter().enumerate() {
            let is_name = |name: &&str| name.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter));
            let list = text.strip_prefix('.').filter(is_name).map(|class| styles.by_class.entry(class).or_default());
            let list = list.unwrap_or(&mut styles.others);
            list.push(index);
            STYLE_RULES.check(list.len())?;
            styles.rules.push((selector, declarations));
        }
        Ok(styles)
    }

    pub(super) fn of(&self, node: Node<'a, 'a>) -> Style {
        let attributes =
            node.attributes().filter(|each| each.namespace().is_none() && PROPERTIES.contains(&each.name()));
        let attributes = attributes.map(|each| Declaration {
            name: each.name().to_owned(),
            value: each.value().trim().to_owned(),
            is_important: false,
        });
        let classes = node.attribute("class").unwrap_or_default().split_whitespace();
        let mut matching: Vec<usize> =
            classes.filter_map(|class| self.by_class.get(class)).flatten().copied().collect();
        matching.extend(self.others.iter().filter(|&&rule| self.rules[rule].0.matches(&Styled(node))));
        matching.sort_unstable();
        matching.dedup();
        let from_rules = matching.into_iter().flat_map(|rule| self.rules[rule].1.iter().cloned());
        let mut declarations: Vec<_> =
            attributes.chain(from_rules).chain(known(node.attribute("style").unwrap_or_default())).collect();
        declarations.sort_by_key(|declaration| declaration.is_important);
        Style(declarations)
    }
}

pub(super) fn transform(style: &Style) -> Result<Affine, String> {
    let Some(text) = style.get("transform", Some).filter(|&text| text != "none") else { return Ok(Affine::IDENTITY) };
    let is_corner =
        |origin: &str| origin.split_whitespace().eq(["0", "0"]) || origin.split_whitespace().eq(["0px", "0px"]);
    if style.get("transform-origin", Some).is_some_and(|origin| !is_corner(origin)) {
        return Err("transform-origin is not supported: save the drawing as plain SVG".to_owned());
    }
    // CSS writes the units that an attribute leaves out.
    let svgtypes::Transform { a, b, c, d, e, f } = (text.replace("px", "").replace("deg", "").parse())
        .map_err(|error| format!("cannot read the transform {:?}: {error}", shortened(text)))?;
    // The sine of a half turn is not quite 0 in binary, and would tilt every edge.
    let noise = 1e-15 * (a.abs() + b.abs() + c.abs() + d.abs());
    let [a, b, c, d] = [a, b, c, d].map(|value| if value.abs() < noise { 0.0 } else { value });
    Ok(Affine { x: Point::new(a, b), y: Point::new(c, d), offset: Point::new(e, f) })
}

struct Styled<'a>(Node<'a, 'a>);

impl Element for Styled<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
