//! Plane geometry in `f64`, with y up and angles in degrees, anticlockwise.

mod bounds;
mod edge_index;
mod point;
mod polygon;
mod region;
mod segment;
mod shape;
mod sweep;
mod transform;
mod validity;

pub use bounds::Bounds;
pub use point::Point;
pub use polygon::Polygon;
pub use region::Region;
pub use segment::Segment;
pub use shape::Shape;
pub use transform::Transform;
pub use validity::PolygonError;
