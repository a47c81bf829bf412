//! From strokes to footprints.
//!
//! Loose strokes are joined into contours where they do not fork. Contours that nest cleanly are outlines and holes,
//! and are flattened outwards. Anything else is a tangle: it is cut where it crosses, and gives all that it encloses.

mod bulge;
pub(super) mod chords;
pub(super) mod cluster;
mod faces;
pub(super) mod flatten;
pub(super) mod footprint;
pub(super) mod gap;
pub(super) mod join;
mod links;
mod nest;
mod paint;
pub(super) mod silhouette;
mod solid;
mod tangle;
