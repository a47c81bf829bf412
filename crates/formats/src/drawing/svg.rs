//! SVG: the geometry of what is displayed.

mod context;
mod css;
mod look;
mod painter;
mod path;
mod shapes;
mod style;
mod tree;
mod viewport;

use std::rc::Rc;

use evenkeel_geometry::Bounds;
use roxmltree::Node;

use super::affine::Affine;
use super::clip::clip;
use super::sketch::{Sketch, is_named, wants_all_layers, wants_everything};
use super::stroke::{BlockCopy, Origin};
use super::vocabulary::meaning;
use crate::error::Result;
use crate::import::Options;
use crate::limits::ELEMENT_NESTING;
use crate::xml::Xml;
use context::Context;
use look::Look;
use style::Styles;
use tree::{INKSCAPE, Tree, drawn_children, is_lettering, label, meets_conditions};
use viewport::Lengths;

pub(super) fn sketch(text: &str, options: &Options) -> Result<Sketch> {
    let xml = Xml::parse(text)?;
    let root = xml.document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(xml.error(root, "this is not an SVG drawing"));
    }
    let page = viewport::page(root).map_err(|cause| xml.error(root, cause))?;
    let bounds = page.size.map(|size| Bounds::around([page.lower_left, page.lower_left + [size.x, -size.y].into()]));
    let sketch =
        Sketch { scale: page.scale, origin: page.lower_left, y_is_down: true, page: bounds, ..Sketch::default() };
    let sheets = style::sheets(root);
    let styles = Styles::new(&sheets).map_err(|cause| xml.error(root, cause))?;
    let mut reader = Reader { xml: &xml, tree: Tree::new(&xml)?, styles, options, sketch };
    let context = Context {
        map: Affine::IDENTITY,
        viewport: page.size,
        is_on_page: true,
        origin: Origin::default(),
        look: Look::INITIAL,
        is_chosen: wants_all_layers(options),
        is_named: false,
        not_cargo: None,
        overflows: false,
        depth: 0,
    };
    reader.read(root, &context, None)?;
    Ok(reader.sketch)
}

struct Reader<'a> {
    xml: &'a Xml<'a>,
    tree: Tree<'a>,
    styles: Styles<'a>,
    options: &'a Options,
    sketch: Sketch,
}

impl<'a> Reader<'a> {
    /// `user` is the `<use>` that names the element.
    fn read(&mut self, node: Node<'a, 'a>, outer: &Context, user: Option<Lengths<'a>>) -> Result<()> {
        let Some(context) = self.enter(node, outer).map_err(|cause| self.xml.error(node, cause))? else {
            self.sketch.ignore("hidden");
            return Ok(());
        };
        let lengths = Lengths { node, viewport: context.viewport };
        match node.tag_name().name() {
            "svg" | "symbol" if outer.depth > 0 => self.read_viewport(lengths, user, context),
            "svg" | "g" | "a" => drawn_children(node).try_for_each(|child| self.read(child, &context, None)),
            "switch" => {
                let first = drawn_children(node).find(|&child| meets_conditions(child));
                first.map_or(Ok(()), |child| self.read(child, &context, None))
            }
            "use" => self.read_use(lengths, context),
            _ if context.is_chosen && context.look.is_visible => {
                painter::add_shape(&mut self.sketch, self.xml, lengths, &context, self.options)
            }
            _ => {
                self.sketch.ignore(if context.is_chosen { "hidden" } else { "outside the chosen layers" });
                Ok(())
            }
        }
    }

    /// The context within an element; `None` if it is not displayed.
    fn enter(&mut self, node: Node<'a, 'a>, outer: &Context) -> Result<Option<Context>, String> {
        let mut context = Context { depth: outer.depth + 1, ..outer.clone() };
        ELEMENT_NESTING.check(outer.depth)?;
        context.origin.place = self.xml.place(node);
        let is_group = node.has_tag_name("g");
        let is_layer = is_group && (outer.depth == 1 || node.has_attribute((INKSCAPE, "groupmode")));
        let name = label(node).filter(|_| outer.depth > 0);
        let is_named = is_group && name.is_some_and(|name| is_named(self.options, name));
        (context.is_chosen, context.is_named) = (outer.is_chosen || is_named, outer.is_named || is_named);
        self.sketch.layers.extend(name.filter(|_| is_layer || is_named).map(str::to_owned));
        context.origin.name = name.map(Rc::from).or(context.origin.name);
        if is_named {
            context.not_cargo = None;
        } else if let Some(name) = name.filter(|_| is_group && !wants_everything(self.options)) {
            // Within a machine, a group such as "guides" or "centre" may well be a part of it.
            let meaning = meaning(name);
            let is_annotation = meaning.is_annotation && (is_layer || outer.depth <= 2) && !outer.is_named;
            context.not_cargo = context.not_cargo.or(is_annotation.then(|| format!("the group {name:?}").into()));
            context.origin.frame_hint = context.origin.frame_hint.max(meaning.frame_hint);
        }

        let style = self.styles.of(node);
        let is = |name: &str, word: &str| style.get(name, |value| Some(value.eq_ignore_ascii_case(word)));
        let is_displayed = is("display", "none") != Some(true) || is_named || node.has_tag_name("symbol");
        if !is_displayed || !meets_conditions(node) {
            return Ok(None);
        }
        context.look = outer.look.with(&style);
        context.origin.is_dashed = context.look.is_dashed && !context.look.is_filled();
        if is_lettering(node) && !context.is_named && !wants_everything(self.options) {
            context.not_cargo = context.not_cargo.or(Some("text that is drawn as outlines".into()));
        }
        context.overflows = ["visible", "auto"].iter().any(|word| is("overflow", word) == Some(true));
        if ["clip-path", "mask"].iter().any(|name| is(name, "none") == Some(false)) {
            self.sketch.notes.insert("ignored clip paths and masks: each shape is taken whole");
        }
        match style::transform(&style) {
            Ok(map) => context.map = map.then(outer.map),
            Err(cause) if matters(&context) || node.has_children() => return Err(cause),
            Err(_) => {}
        }
        Ok(Some(context))
    }

    fn read_use(&mut self, lengths: Lengths<'a>, mut context: Context) -> Result<()> {
        let (target, corner) = match self.tree.target(lengths.node).and_then(|at| Ok((at, lengths.point("x", "y")?))) {
            Ok(found) => found,
            // A viewer draws nothing, but the cargo would be missing.
            Err(cause) if matters(&context) => return Err(self.xml.error(lengths.node, cause)),
            Err(_) => return Ok(()),
        };
        context.map = Affine::shift(corner).then(context.map);
        context.origin.instance = self.sketch.next_number();
        let of = (target.attribute("id").unwrap_or_default().into(), context.map.is_mirrored());
        context.origin.copy.get_or_insert(BlockCopy { of, number: context.origin.instance });
        self.read(target, &context, Some(lengths))
    }

    fn read_viewport(&mut self, lengths: Lengths<'a>, user: Option<Lengths<'a>>, outer: Context) -> Result<()> {
        let inner = viewport::nested(lengths, user).map_err(|cause| self.xml.error(lengths.node, cause))?;
        let (map, first) = (inner.map.then(outer.map), self.sketch.strokes.len());
        let context = Context { map, viewport: inner.size, is_on_page: false, ..outer.clone() };
        drawn_children(lengths.node).try_for_each(|child| self.read(child, &context, None))?;
        match inner.window.filter(|_| !outer.overflows) {
            Some(window) => clip(&mut self.sketch, first, &window.corners().map(|at| outer.map.apply(at))),
            None => Ok(()),
        }
    }
}

/// Whether a fault in an element could change a footprint.
fn matters(context: &Context) -> bool {
    context.is_chosen && context.look.is_visible && context.not_cargo.is_none()
}
