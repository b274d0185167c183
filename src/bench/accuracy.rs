//! How near each detail mode's picture comes to that of a mesh fine enough to need none.

use super::harness::Bench;
use super::report::Figure::{Ms, Number, Ratio};
use super::rig::{BenchResult, Rig, SIZE};
use crate::game::Command;
use crate::game::DetailMode;
use crate::render::{Edges, Picture, Preset, Quality};
use crate::world::generator::Landscape;

/// Neighbouring pixels whose distances differ by this share show different slopes.
const DEPTH_STEP: f32 = 0.04;
/// The radius of a ring that has a vertex at every sample that is shaded.
const FULL_CELLS: f64 = 312.0;

const MARKS: &str = "
    set time 9
    layer detail
    stamp cobbles\nsize 3\nstrength 0.06\ndab -1.4 -2.4\ndab 1.5 -5.5
    stamp crater\nsize 2.4\nstrength 0.15\ndab 1.3 -2.4\ndab -1.8 -5.5
    stamp boot\nsize 0.36\nstrength 0.03\ndab 0.1 -1.3\ndab -0.1 -2\ndab 0.1 -2.7
    look 0 -30";

struct Shot {
    picture: Picture,
    distances_m: Vec<f32>,
}

pub fn all(bench: &mut Bench) -> BenchResult {
    // Ledges, smoothed edges and shading from vertices would differ between meshes for reasons of their own.
    let preset = Preset {
        edges: Edges::Jagged,
        ledges_m: 1e-3,
        edge_on_px: 0.0,
        ..Quality::Medium.preset()
    };
    let mut rig = Rig::new(&bench.gpu, Landscape::Flat, preset)?;
    // The clouds must stand still.
    (rig.shows_hud, rig.frame_s) = (false, 0.0);
    rig.run_script(MARKS)?;
    let reference = shoot(&mut rig, DetailMode::Mesh)?;
    compare(bench, &mut rig, &reference, "marks", &DetailMode::ALL[1..])?;

    let with_rings = |cells| Preset { ring_cells: [cells; 2], ..preset };
    let mut rig = Rig::new(&bench.gpu, Landscape::DEFAULT, with_rings(FULL_CELLS))?;
    (rig.shows_hud, rig.frame_s) = (false, 0.0);
    let ahead = (20..60).map(|step| rig.beyond_start(100.0 * f64::from(step), 0.0));
    let summit =
        ahead.max_by(|&a, &b| rig.ground_m(a).total_cmp(&rig.ground_m(b))).unwrap_or_default();
    let (place, eye_y) =
        (summit + (rig.start.place - summit).normalize() * 1500.0, rig.ground_m(summit) + 500.0);
    rig.run_script(&format!(
        "teleport {} {} {eye_y}\nlook {} -32",
        place.x, place.z, rig.start.heading_deg
    ))?;
    let reference = shoot(&mut rig, DetailMode::Normal)?;
    for cells in [20, 40, 80] {
        rig.use_preset(with_rings(cells.into()));
        rig.prepare()?;
        let triangles = Number(rig.session.renderer().stats().triangles as f64);
        bench.report.add(
            format!("accuracy.far{cells}.triangles"),
            format!("far{cells}: triangles"),
            triangles,
        );
        compare(bench, &mut rig, &reference, &format!("far{cells}"), &DetailMode::ALL[1..6])?;
    }
    Ok(())
}

/// The first of `modes` is the bare mesh, which the others are measured against.
fn compare(
    bench: &mut Bench,
    rig: &mut Rig,
    reference: &Shot,
    scene: &str,
    modes: &[DetailMode],
) -> BenchResult {
    let mut bare = None;
    for &mode in modes {
        let shot = shoot(rig, mode)?;
        let errors = mean_squared_errors(&shot, reference);
        let bare = *bare.get_or_insert(errors);
        let (key, name) = (format!("accuracy.{scene}.{}", mode.name()), mode.name());
        let times = bench.frames(rig, 0.8)?;
        bench.report.add(format!("{key}.ms"), format!("{scene}: {name}"), Ms(times.median_ms()));
        for (i, (part, label)) in
            [("all", "all ground"), ("inner", "without silhouettes")].into_iter().enumerate()
        {
            bench.report.add(
                format!("{key}.mse_{part}"),
                format!("  mean squared error, {label}"),
                Number(errors[i]),
            );
            if errors[i] > 0.0 && mode != modes[0] {
                bench.report.add(
                    format!("{key}.gain_{part}"),
                    "    times lower than the bare mesh",
                    Ratio(bare[i] / errors[i]),
                );
            }
        }
    }
    Ok(())
}

fn shoot(rig: &mut Rig, mode: DetailMode) -> BenchResult<Shot> {
    rig.session.game.apply(Command::Detail(Some(mode)));
    rig.prepare()?;
    Ok(Shot { picture: rig.picture()?, distances_m: rig.session.renderer().read_distances_m()? })
}

/// Of 8-bit sRGB codes: over every pixel that is ground in either shot, then over those that are away
/// from the silhouettes of both, and not between the two versions of one.
fn mean_squared_errors(shot: &Shot, reference: &Shot) -> [f64; 2] {
    let width = SIZE.x as usize;
    let is_step = |a: f32, b: f32| a.min(b) < (1.0 - DEPTH_STEP) * a.max(b);
    let is_near_edge = |distances_m: &[f32], i: usize| {
        let neighbours =
            [1, 2, width, 2 * width].into_iter().flat_map(|step| [i.wrapping_sub(step), i + step]);
        neighbours.filter_map(|j| distances_m.get(j)).any(|&other| is_step(distances_m[i], other))
    };
    let (mut sums, mut counts) = ([0.0; 2], [0.0; 2]);
    let pixels = shot.picture.rgba.chunks_exact(4).zip(reference.picture.rgba.chunks_exact(4));
    for (i, (own, other)) in pixels
        .enumerate()
        .filter(|&(i, _)| shot.distances_m[i].min(reference.distances_m[i]).is_finite())
    {
        let error = (0..3).map(|c| f64::from(own[c].abs_diff(other[c])).powi(2)).sum::<f64>() / 3.0;
        let is_silhouette = is_step(shot.distances_m[i], reference.distances_m[i])
            || is_near_edge(&shot.distances_m, i)
            || is_near_edge(&reference.distances_m, i);
        for part in 0..if is_silhouette { 1 } else { 2 } {
            sums[part] += error;
            counts[part] += 1.0;
        }
    }
    [0, 1].map(|part| sums[part] / counts[part])
}
