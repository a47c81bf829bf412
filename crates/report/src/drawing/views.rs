//! A bin's plan with all that lines up with it: ruler, doors, side views, supports and the weight along the length.

use evenkeel_geometry::Bounds;

use super::annotation::{self, Annotation};
use super::block::Block;
use super::cargo::{Lettering, Unsaid, top_view};
use super::element::{at, group};
use super::scene::Scene;
use super::view::View;
use super::{elevation, overlay, profile, walls};

/// What is drawn around the plan.
#[derive(Clone, Copy)]
pub(super) struct Trim {
    /// The loader measures from the front wall, and has the sizes, weights and limits in tables.
    pub for_loader: bool,
    /// The most height that the side views take together.
    pub side_room: f64,
    pub with_supports: bool,
    pub with_profile: bool,
}

impl Trim {
    /// The plan's left edge is this far in.
    pub(super) fn gutter(self) -> f64 {
        if self.for_loader { 26.0 } else { 40.0 }
    }
}

/// What the plan needs to its right, for the rear door.
pub(super) const TAIL: f64 = 14.0;

pub(super) fn views(scene: &Scene, view: &View, trim: Trim) -> (Block, Unsaid) {
    let (plan, unsaid) = top_view(scene, view, if trim.for_loader { Lettering::Steps } else { Lettering::Numbers });
    let names_sides = trim.for_loader || walls::has_side_door(scene);
    let side_band = if names_sides { walls::SIDE_BAND } else { 0.0 };
    let (band, size) = (side_band + overlay::quadrant_band(scene), view.size());
    let mut bounds = Bounds { min: at(-trim.gutter(), 0.0), max: size + at(TAIL, band) };
    let mut layers = vec![plan];
    let mut add = |annotation: Option<Annotation>| {
        if let Some((element, extent)) = annotation {
            layers.push(element);
            bounds = bounds.union(extent);
        }
        bounds.max.y
    };
    add(Some(if trim.for_loader {
        annotation::ruler(scene, view, -band - 2.0, scene.floor.bounds().min.x)
    } else {
        annotation::dimensions(scene, view, -band - 7.0)
    }));
    let quadrants = overlay::quadrant_weights(scene, view, side_band);
    add(quadrants.map(|(labels, end)| (labels, Bounds::around([at(end, 0.0)]))));
    let foot = add(Some(walls::walls(scene, view, names_sides)));
    let drop = if trim.for_loader { 0.0 } else { 6.0 };
    let foot =
        add(elevation::has_heights(scene).then(|| elevation::side_views(scene, view, foot + drop, trim.side_room)));
    let foot =
        add(annotation::supports(scene, view, foot + 1.0, -trim.gutter(), !trim.for_loader)
            .filter(|_| trim.with_supports));
    add(trim.with_profile.then(|| profile::weight_profile(scene, view, foot + 4.0)));
    bounds.max.y += 2.0;
    (Block::around(group(layers), bounds), unsaid)
}
