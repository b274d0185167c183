//! Map coordinate systems, which Loam holds as GeoTIFF's keys (OGC 19-008).

mod definition;
mod ground_cell;
mod keys;
mod mapping;
mod prj;
mod projection;
mod tags;
mod units;
mod vertical;

pub use ground_cell::{CellBasis, ground_cell};
pub use keys::{
    degree_keys, metre_keys, names_no_system, tie_point_shift, utm_keys, web_mercator_keys,
};
pub use mapping::{Bounds, GridMapping};
pub use prj::keys_of_prj;
pub use tags::{GDAL_METADATA, KeyTags};
pub use units::{EQUATOR_M, may_have_heights_in_feet, named_unit_m};
pub use vertical::{
    has_vertical_system, take_vertical_axis, with_heights_in_metres, without_vertical_system,
};

#[cfg(test)]
mod tests;
