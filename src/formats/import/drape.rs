//! Lays a picture over an import.
//!
//! A picture with coordinates is redrawn on the import's own grid, at about its own resolution,
//! which both reprojects it and crops it to the land. The new pixels are lined up with the old, so
//! a picture on the same map is copied exactly. Any other picture is stretched over the whole area.

use glam::{DVec2, Vec4};
use rayon::prelude::*;

use super::note::Note;
use super::read::Picture;
use crate::formats::geo::{Bounds, GridMapping};
use crate::formats::grid::GridSize;
use crate::world::Place;
use crate::world::raster::{Drape, Georeference, RasterSpec};

const UNPROJECTABLE: &str = "Loam cannot relate its coordinate system to that of the heights";
const ELSEWHERE: &str = "by its coordinates it lies somewhere else";

pub fn lay(picture: Picture, spec: &RasterSpec, notes: &mut Vec<Note>) -> Drape {
    let land = Bounds::of(GridSize::new(spec.columns as usize, spec.rows as usize));
    let (image, bounds) = match (&picture.map, &spec.georeference) {
        (Some(picture_map), Some(land_map)) => {
            match redraw(&picture.image, picture_map, land_map, land) {
                Ok(redrawn) => {
                    notes.push(Note::DrapePlaced);
                    redrawn
                }
                Err(reason) => {
                    notes.push(Note::DrapeMisplaced(reason));
                    (picture.image, land)
                }
            }
        }
        (None, _) | (_, None) => {
            notes.push(Note::DrapeStretched);
            (picture.image, land)
        }
    };
    let place = |sample: DVec2| Place::new(sample.x * spec.cell_x_m, sample.y * spec.cell_z_m);
    Drape { north_west: place(bounds.min), south_east: place(bounds.max), ..image }
}

/// The redrawn picture, and its outer edges among the import's samples.
fn redraw(
    image: &Drape,
    picture_map: &Georeference,
    land_map: &Georeference,
    land: Bounds,
) -> Result<(Drape, Bounds), &'static str> {
    let (bounds, size) = canvas(image, picture_map, land_map, land)?;
    let pixel = (bounds.max - bounds.min) / size.as_dvec2();
    let canvas_map = land_map.starting_at(bounds.min + pixel / 2.0).with_steps_scaled(pixel);
    let to_picture = GridMapping::new(&canvas_map, picture_map).ok_or(UNPROJECTABLE)?;
    let to_picture = to_picture.wrapped_near(size_in_pixels(image).last_sample() / 2.0);
    let edges = Bounds::of(size_in_pixels(image));

    let mut rgba = vec![[0; 4]; size.count()];
    rgba.par_chunks_mut(size.columns).enumerate().for_each(|(row, pixels)| {
        for (pixel, at) in pixels.iter_mut().zip(to_picture.row(row, size.columns)) {
            if let Some(at) = at.filter(|&at| edges.contains(at)) {
                *pixel = bilinear(image, at);
            }
        }
    });
    if rgba.iter().all(|pixel| pixel[3] == 0) {
        return Err(ELSEWHERE);
    }
    let (width, height) = (size.columns as u32, size.rows as u32);
    Ok((Drape { width, height, rgba: rgba.into_flattened(), ..*image }, bounds))
}

/// The outer edges of the redrawn picture among the import's samples, and its size in pixels.
fn canvas(
    image: &Drape,
    picture_map: &Georeference,
    land_map: &Georeference,
    land: Bounds,
) -> Result<(Bounds, GridSize), &'static str> {
    /// A share of a pixel that is put down to rounding.
    const ROUNDING: f64 = 1e-3;
    /// A picture that is this many times as wide as the land counts as large.
    const LARGE_PICTURE: f64 = 4.0;
    let (picture_size, centre) = (size_in_pixels(image), land.min.midpoint(land.max));
    let to_picture = GridMapping::new(land_map, picture_map).ok_or(UNPROJECTABLE)?;
    let to_picture = to_picture.wrapped_near(picture_size.last_sample() / 2.0);
    let at = |offset: DVec2| to_picture.sample(centre + offset).ok_or(ELSEWHERE);
    let at_centre = at(DVec2::ZERO)?;
    // The size of one of the picture's pixels, in the import's samples.
    let pixel =
        1.0 / DVec2::new(at(DVec2::X)?.distance(at_centre), at(DVec2::Y)?.distance(at_centre));

    // A small picture keeps its detail by covering only its own part of the land. A large one's
    // outline is not projected, since it may reach past where the land's projection is valid.
    let mut covered = land;
    let reach = picture_size.as_dvec2() * pixel;
    if reach.min_element() < LARGE_PICTURE * (land.max - land.min).max_element() {
        let to_land = GridMapping::new(picture_map, land_map).ok_or(UNPROJECTABLE)?;
        if let Some(own) = to_land.wrapped_near(centre).bounds(picture_size) {
            covered = Bounds { min: own.min.max(land.min), max: own.max.min(land.max) };
        }
    }
    let pixel_corner = centre + (at_centre.round() - at_centre - 0.5) * pixel;
    let first = ((covered.min - pixel_corner) / pixel + ROUNDING).floor();
    let end = ((covered.max - pixel_corner) / pixel - ROUNDING).ceil();
    let bounds = Bounds { min: pixel_corner + first * pixel, max: pixel_corner + end * pixel };
    if !(bounds.min.is_finite() && bounds.max.is_finite() && covered.min.cmplt(covered.max).all()) {
        return Err(ELSEWHERE);
    }
    let pixels = (end - first).min(DVec2::splat(Drape::LONGEST_SIDE.into()));
    // Pixels that are larger than the land itself would reach far past it.
    let bounds = if pixels.min_element() <= 2.0 { covered } else { bounds };
    let pixels = pixels.max(DVec2::ONE);
    Ok((bounds, GridSize::new(pixels.x as usize, pixels.y as usize)))
}

fn size_in_pixels(image: &Drape) -> GridSize {
    GridSize::new(image.width as usize, image.height as usize)
}

/// Colour is weighed by alpha, so that clear pixels leave no dark fringe.
fn bilinear(image: &Drape, at: DVec2) -> [u8; 4] {
    let pixels = image.rgba.as_chunks::<4>().0;
    let mut sum = Vec4::ZERO;
    for (index, weight) in size_in_pixels(image).bilinear_taps(at) {
        let colour = Vec4::from(pixels[index].map(f32::from));
        sum += colour.with_w(1.0) * colour.w * weight as f32;
    }
    let straight = (sum / sum.w.max(f32::MIN_POSITIVE)).with_w(sum.w);
    straight.to_array().map(|channel| (channel + 0.5) as u8)
}
