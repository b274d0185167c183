//! The uniform that every pass of the scene reads.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, Mat4, Vec2, Vec3, Vec4};

use super::atmosphere::Daylight;
use super::view::View;
use super::windows::Windows;
use crate::game::Scene;
use crate::terrain::smoothstep;
use crate::world::Place;

/// The newest this many are drawn.
pub const SHOCKWAVES: usize = 8;
/// Whatever the clock moves repeats over this time, so the GPU's clock can wrap and stay precise.
const CLOCK_PERIOD_S: f64 = 4096.0;
/// The truck's lamps come on between these hours from noon.
const LAMPS_ON_H: [f32; 2] = [5.7, 6.5];
/// How fast the clouds drift, in repeats of their texture.
const WIND_PER_S: DVec2 = DVec2::new(1.0 / 1400.0, 1.0 / 4000.0);

/// `shaders/frame.wgsl` explains the members.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Frame {
    pub clip_from_eye: Mat4,
    pub right: Vec3,
    pub view_m: f32,
    pub up: Vec3,
    pub sea_level_m: f32,
    pub forward: Vec3,
    pub clock_s: f32,
    pub eye: Vec3,
    pub lofted_m: f32,
    pub anchor: Vec2,
    pub cloud_drift: Vec2,
    pub to_light: Vec3,
    pub night: f32,
    pub sunlight: Vec3,
    pub overcast: f32,
    pub skylight: Vec3,
    pub submerged: f32,
    pub climate: Vec3,
    pub pixel_rad: f32,
    pub ground_focus: Vec4,
    pub detail_focus: Vec4,
    pub paint_focus: Vec4,
    pub water_focus: Vec4,
    pub detail_span_m: Vec2,
    pub detail_m: f32,
    pub ledges_m: f32,
    pub drape: Vec4,
    pub lowest_sky: f32,
    pub lamps: f32,
    padding: Vec2,
    pub flora: Vec4,
    pub clearing: Vec4,
    pub plants_focus: Vec4,
    pub walker: Vec3,
    pub contours_m: f32,
    pub truck: Vec4,
    pub shockwaves: [Vec4; 2 * SHOCKWAVES],
}

impl Frame {
    pub fn new(
        scene: &Scene,
        view: &View,
        daylight: &Daylight,
        windows: &Windows,
        drape: Vec4,
    ) -> Self {
        let (axes, spread) = (scene.camera.world_from_view(), view.spread);
        let mut shockwaves = [Vec4::ZERO; 2 * SHOCKWAVES];
        let crests =
            scene.shockwaves.iter().rev().map(|wave| (view.offset_of(wave.centre), wave.crest()));
        for (pair, (centre, crest)) in
            shockwaves.chunks_exact_mut(2).zip(crests.filter(|(_, crest)| crest.height_m > 0.0))
        {
            pair.copy_from_slice(&[
                centre.extend(crest.radius_m).extend(crest.height_m),
                Vec4::splat(crest.half_width_m),
            ]);
        }
        Self {
            clip_from_eye: view.clip_from_eye,
            right: axes.x_axis * spread.x,
            view_m: view.reach_m as f32,
            up: axes.y_axis * spread.y,
            sea_level_m: view.sea_level_m,
            forward: axes.z_axis,
            clock_s: (scene.clock_s % CLOCK_PERIOD_S) as f32,
            eye: (view.eye - view.anchor.at_height(0.0)).as_vec3(),
            lofted_m: view.lofted_m as f32,
            anchor: view.wrapped_anchor(),
            cloud_drift: (WIND_PER_S * scene.clock_s).fract().as_vec2(),
            to_light: daylight.to_light,
            night: daylight.night,
            sunlight: daylight.sunlight,
            overcast: f32::from(u8::from(scene.rain)),
            skylight: daylight.skylight,
            submerged: f32::from(u8::from(view.is_submerged)),
            climate: Vec3::new(
                view.climate.sand_below_m,
                view.climate.grass_below_m,
                view.climate.snow_above_m,
            ),
            pixel_rad: view.pixel_rad as f32,
            ground_focus: windows.ground.stack.focus.uniform(),
            detail_focus: windows.detail.stack.focus.uniform(),
            paint_focus: windows.paint.stack.focus.uniform(),
            water_focus: windows.water.stack.focus.uniform(),
            detail_span_m: Vec2::new(view.detail_span.low, view.detail_span.high),
            detail_m: view.detail_m as f32,
            ledges_m: view.ledges_m as f32,
            drape,
            lowest_sky: view.lowest_sky,
            lamps: lamps(scene),
            padding: Vec2::ZERO,
            flora: view.flora.uniform(scene.shows_plants),
            clearing: view.flora.clearing_uniform(),
            plants_focus: windows.plants.stack.focus.uniform(),
            walker: (scene.feet - view.eye).as_vec3(),
            contours_m: scene.contours_m.unwrap_or(1.0) as f32,
            truck: scene.truck.map_or(Vec4::ZERO, |pose| {
                let (place, forward) = (
                    view.offset_of(Place::under(pose.centre)),
                    (pose.turn * DVec3::NEG_Z).as_vec3(),
                );
                Vec4::from((place, Vec2::new(forward.x, forward.z).normalize_or(Vec2::X)))
            }),
            shockwaves,
        }
    }
}

/// How brightly the truck's lamps burn, from 0 to 1. They come on at dusk, while it is driven.
pub fn lamps(scene: &Scene) -> f32 {
    let is_driven = scene.truck.is_some_and(|pose| pose.is_driven);
    let from_noon_h = (scene.time_h - 12.0).abs() as f32;
    if is_driven { smoothstep(LAMPS_ON_H[0], LAMPS_ON_H[1], from_noon_h) } else { 0.0 }
}
