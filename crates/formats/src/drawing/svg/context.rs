//! What an element takes from those around it.

use std::rc::Rc;

use evenkeel_geometry::Point;

use super::look::Look;
use crate::drawing::affine::Affine;
use crate::drawing::stroke::Origin;

#[derive(Clone)]
pub(super) struct Context {
    pub map: Affine,
    /// What percentages refer to.
    pub viewport: Option<Point>,
    /// Whether that is the page.
    pub is_on_page: bool,
    pub origin: Origin,
    pub look: Look,
    /// Whether `layers` lets it be read, and whether it does so by name.
    pub is_chosen: bool,
    pub is_named: bool,
    /// What it is, if that is not cargo.
    pub not_cargo: Option<Rc<str>>,
    /// Whether an inner `<svg>` or a `<symbol>` shows what is outside its viewport.
    pub overflows: bool,
    pub depth: usize,
}
