//! Trees and bushes: limbs, and flat sprays of leaves at their ends.
//!
//! A crown is lit as one soft ball with lumps on it, whichever way each spray faces. That hides the
//! flatness of the sprays, and lets a tree's impostor be lit just as the tree is.

use std::f32::consts::TAU;

use glam::{FloatExt, Quat, Vec2, Vec3, vec2, vec3};

use super::Image;
use super::dice::{Dice, GOLDEN_RAD};
use super::mesh::{Joint, Mesh, Point};
use crate::world::Species;

/// A lump of a crown.
#[derive(Clone, Copy)]
struct Lobe {
    centre: Vec3,
    radius_m: f32,
}

/// A sheet of leaves: points along its spine, and the way from the spine to its edge on each side.
struct Spray {
    spine: Vec<Vec3>,
    edges: [Vec3; 2],
    image: Image,
    /// The middle of the lobe that it belongs to.
    within: Vec3,
}

struct Grower {
    mesh: Mesh,
    dice: Dice,
    sprays: Vec<Spray>,
    bark: Image,
    bark_colour: Vec3,
}

pub fn grow(species: Species, shape: u8) -> Mesh {
    let (bark, bark_colour) = match species {
        Species::Birch => (Image::BirchBark, Vec3::ONE),
        Species::Palm => (Image::PalmBark, Vec3::ONE),
        Species::Pine => (Image::Bark, vec3(1.2, 0.9, 0.75)),
        Species::Grass | Species::Bush | Species::Oak | Species::Willow => (Image::Bark, Vec3::ONE),
    };
    let dice = Dice::new(100 + 8 * species as u32 + u32::from(shape));
    let mut grower = Grower { mesh: Mesh::default(), dice, sprays: Vec::new(), bark, bark_colour };
    let breadth = [1.0, 0.82, 1.15][usize::from(shape)];
    match species {
        Species::Grass | Species::Bush => grower.bush(breadth),
        Species::Pine if shape == 2 => grower.scots_pine(),
        Species::Pine => grower.spruce(breadth),
        Species::Oak => grower.oak(breadth),
        Species::Birch => grower.birch(breadth),
        Species::Willow => grower.willow(breadth),
        Species::Palm => grower.palm(breadth),
    }
    grower.finish()
}

fn outward(angle_rad: f32) -> Vec3 {
    vec3(angle_rad.cos(), 0.0, angle_rad.sin())
}

/// The point of a trunk at a height.
fn on_trunk(trunk: &[Joint], y: f32) -> Joint {
    let above = trunk.iter().position(|joint| joint.centre.y > y).unwrap_or(trunk.len() - 1).max(1);
    let (low, high) = (trunk[above - 1], trunk[above]);
    let share = ((y - low.centre.y) / (high.centre.y - low.centre.y)).clamp(0.0, 1.0);
    Joint {
        centre: low.centre.lerp(high.centre, share),
        radius_m: low.radius_m.lerp(high.radius_m, share),
    }
}

impl Grower {
    /// It flares at the ground and goes on below it, so that it meets a slope. `lean` is its top's offset.
    fn trunk(&mut self, height_m: f32, radii_m: [f32; 2], lean: Vec3, crook_m: f32) -> Vec<Joint> {
        let foot = |y, flare: f32| Joint { centre: Vec3::Y * y, radius_m: flare * radii_m[0] };
        let mut joints = vec![foot(-0.7, 1.9), foot(0.55, 1.05)];
        for share in [0.3, 0.55, 0.8, 1.0] {
            let crook = (self.dice.direction() * crook_m).with_y(0.0);
            let centre = Vec3::Y * (height_m * share) + lean * (share * share) + crook;
            joints.push(Joint { centre, radius_m: radii_m[0].lerp(radii_m[1], share) });
        }
        self.mesh.limb(&joints, 7, self.bark, self.bark_colour);
        joints
    }

    /// A limb that leaves the trunk outward and turns up toward its end.
    fn branch(&mut self, from: Joint, to: Vec3) {
        let (way, radius_m) = (to - from.centre, 0.55 * from.radius_m);
        let elbow =
            from.centre + way * vec3(0.6, 0.4, 0.6) + self.dice.direction() * (0.08 * way.length());
        let joints = [(from.centre, 1.0), (elbow, 0.65), (to, 0.2)]
            .map(|(centre, taper)| Joint { centre, radius_m: radius_m * taper });
        self.mesh.limb(&joints, 4, self.bark, 0.8 * self.bark_colour);
    }

    /// Sprays that lie round a lobe like scales, each tilted at random. `squash` flattens the lobe.
    fn foliage(&mut self, lobe: Lobe, count: u32, image: Image, squash: f32) {
        let turn = Quat::from_rotation_y(self.dice.between(0.0, TAU));
        for nth in 0..count {
            let y = 1.0 - 1.7 * (nth as f32 + 0.5) / count as f32;
            let out = turn * (outward(GOLDEN_RAD * nth as f32) * (1.0 - y * y).sqrt()).with_y(y);
            let facing = (out + 0.65 * self.dice.direction()).normalize();
            let along = (out + self.dice.direction()).reject_from(facing).normalize();
            let half_m = lobe.radius_m * self.dice.between(0.72, 0.9);
            let middle = lobe.centre + out * vec3(1.0, squash, 1.0) * (0.52 * lobe.radius_m);
            let [along, edge] = [along, along.cross(facing)]
                .map(|way| way * vec3(1.0, squash.sqrt(), 1.0) * half_m);
            let spine = vec![middle - along, middle + along];
            self.sprays.push(Spray { spine, edges: [-edge, edge], image, within: lobe.centre });
        }
    }

    /// Lobes over a dome, each on a branch of its own. Returns them.
    fn dome(
        &mut self,
        trunk: &[Joint],
        middle_y: f32,
        size_m: Vec2,
        count: u32,
        lobe_m: f32,
    ) -> Vec<Lobe> {
        let lobes = (0..count).map(|nth| {
            let y = 1.0 - 1.45 * nth as f32 / (count - 1) as f32;
            let out =
                outward(GOLDEN_RAD * nth as f32 + self.dice.within(0.4)) * (1.0 - y * y).sqrt();
            let centre =
                (out * size_m.x * self.dice.between(0.75, 1.15)).with_y(middle_y + y * size_m.y);
            self.branch(on_trunk(trunk, 0.55 * centre.y), centre);
            Lobe { centre, radius_m: lobe_m * self.dice.between(0.8, 1.15) }
        });
        lobes.collect()
    }

    fn oak(&mut self, breadth: f32) {
        let trunk = self.trunk(7.0, [0.45, 0.26], Vec3::ZERO, 0.22);
        for lobe in self.dome(&trunk, 7.6, vec2(3.5 * breadth, 3.9), 10, 2.5) {
            self.foliage(lobe, 8, Image::OakLeaves, 0.8);
        }
    }

    fn birch(&mut self, breadth: f32) {
        let lean = outward(self.dice.between(0.0, TAU)) * 0.8;
        let trunk = self.trunk(13.0, [0.19, 0.04], lean, 0.16);
        for nth in 0..10 {
            let up = nth as f32 / 9.0;
            let reach_m = breadth * 1.9 * (1.0 - up * up) * self.dice.between(0.7, 1.2);
            let joint = on_trunk(&trunk, 4.2.lerp(12.0, up));
            let centre = joint.centre + outward(GOLDEN_RAD * nth as f32) * reach_m + Vec3::Y * 1.4;
            self.branch(joint, centre);
            self.foliage(Lobe { centre, radius_m: 1.8 - 0.4 * up }, 6, Image::BirchLeaves, 1.25);
        }
    }

    fn willow(&mut self, breadth: f32) {
        let lean = outward(self.dice.between(0.0, TAU)) * 0.6;
        let trunk = self.trunk(4.5, [0.38, 0.25], lean, 0.15);
        for lobe in self.dome(&trunk, 6.0, vec2(2.9 * breadth, 2.6), 8, 1.9) {
            self.foliage(lobe, 3, Image::BirchLeaves, 0.7);
            for nth in 0..5 {
                let out = outward(TAU * nth as f32 / 5.0 + self.dice.within(0.5));
                let (top, drop_m) =
                    (lobe.centre + Vec3::Y * 1.2, self.dice.between(0.55, 0.8) * lobe.centre.y);
                let spine = vec![
                    top,
                    top + out * 1.5 - Vec3::Y * 1.1,
                    top + out * 1.9 - Vec3::Y * (1.1 + drop_m),
                ];
                let edge = out.cross(Vec3::Y) * 1.5;
                self.sprays.push(Spray {
                    spine,
                    edges: [-edge, edge],
                    image: Image::WillowLeaves,
                    within: lobe.centre,
                });
            }
        }
    }

    /// Boughs of uneven length, each folded down along its spine so that it shows from the side.
    fn spruce(&mut self, breadth: f32) {
        const BOUGHS: u32 = 52;
        let trunk = self.trunk(17.0, [0.3, 0.03], Vec3::ZERO, 0.06);
        for nth in 0..BOUGHS {
            let up = (nth as f32 / (BOUGHS - 1) as f32).powf(0.9);
            let root = on_trunk(&trunk, 3.6.lerp(16.8, up)).centre;
            let out = outward(GOLDEN_RAD * nth as f32 + self.dice.within(0.4));
            let length_m = breadth * 4.1.lerp(0.9, up) * self.dice.between(0.65, 1.15);
            let tip = root
                + (out + Vec3::Y * ((-0.5).lerp(0.15, up * up) + self.dice.within(0.15)))
                    * length_m;
            let (across, hang) =
                (out.cross(Vec3::Y) * 0.36 * length_m, Vec3::NEG_Y * 0.3 * length_m);
            let within = root.lerp(tip, 0.5) + 1.2 * hang;
            self.sprays.push(Spray {
                spine: vec![root, tip],
                edges: [hang - across, hang + across],
                image: Image::Needles,
                within,
            });
        }
        for edge in [Vec3::X, Vec3::Z].map(|way| 0.5 * way) {
            let spine =
                vec![on_trunk(&trunk, 16.0).centre, on_trunk(&trunk, 17.0).centre + Vec3::Y * 1.2];
            self.sprays.push(Spray {
                within: spine[0],
                spine,
                edges: [-edge, edge],
                image: Image::Needles,
            });
        }
    }

    fn scots_pine(&mut self) {
        let trunk = self.trunk(15.0, [0.3, 0.12], Vec3::X * 0.7, 0.2);
        for nth in 0..9 {
            let up = nth as f32 / 8.0;
            let joint = on_trunk(&trunk, 8.0.lerp(15.0, up));
            let reach_m = 2.9 * (1.0 - up * up * up) * self.dice.between(0.6, 1.15);
            let centre = joint.centre + outward(GOLDEN_RAD * nth as f32) * reach_m + Vec3::Y;
            self.branch(joint, centre);
            self.foliage(Lobe { centre, radius_m: 2.0 }, 8, Image::Needles, 0.5);
        }
    }

    fn palm(&mut self, breadth: f32) {
        const FRONDS: u32 = 20;
        let trunk = self.trunk(8.5, [0.2, 0.13], Vec3::X * (7.0 * (breadth - 0.85)), 0.03);
        let top = trunk[trunk.len() - 1].centre;
        for nth in 0..FRONDS {
            let out = outward(GOLDEN_RAD * nth as f32);
            let mut rise_rad = 1.35.lerp(-0.25, nth as f32 / FRONDS as f32);
            let mut spine = vec![top];
            for piece in 0..3 {
                spine.push(spine[piece] + (out * rise_rad.cos() + Vec3::Y * rise_rad.sin()) * 1.25);
                rise_rad -= self.dice.between(0.35, 0.6);
            }
            let (across, hang) = (out.cross(Vec3::Y) * 0.8, Vec3::NEG_Y * 0.45);
            self.sprays.push(Spray {
                spine,
                edges: [hang - across, hang + across],
                image: Image::Frond,
                within: top - Vec3::Y,
            });
        }
    }

    fn bush(&mut self, breadth: f32) {
        for nth in 0..3 {
            let out = outward(GOLDEN_RAD * nth as f32) * breadth * self.dice.between(0.25, 0.55);
            let lobe = Lobe { centre: out.with_y(0.4 + 0.22 * nth as f32), radius_m: 0.75 };
            self.foliage(lobe, 7, Image::BushLeaves, 0.9);
        }
    }

    /// Turns the sprays into sheets, lit by where they lie in the crown.
    fn finish(mut self) -> Mesh {
        let spines = || self.sprays.iter().flat_map(|spray| spray.spine.iter().copied());
        let (low, high) =
            (spines().fold(Vec3::MAX, Vec3::min), spines().fold(Vec3::MIN, Vec3::max));
        let (middle, radii) = (low.midpoint(high), (high - low) / 2.0);
        // A preset may leave out the last sprays, so those come from all over the crown.
        let mut order = Vec::from_iter(self.sprays.iter().enumerate());
        order.sort_by_key(|(nth, _)| nth % 7 % 3);
        for (_, Spray { spine, edges, image, within }) in order {
            let is_flat = edges[0] == -edges[1];
            let columns: &[(Vec3, f32)] = &[(edges[0], 0.0), (edges[1], 1.0)];
            let folded = [columns[0], (Vec3::ZERO, 0.5), columns[1]];
            let columns = if is_flat { columns } else { &folded };
            let tint = Vec3::ONE + vec3(0.14, 0.08, 0.0) * self.dice.within(1.0);
            let mut points = Vec::new();
            for (row, &on_spine) in spine.iter().enumerate() {
                let along = row as f32 / (spine.len() - 1) as f32;
                for &(edge, u) in columns {
                    let position = on_spine + edge;
                    let (in_crown, in_lobe) =
                        ((position - middle) / radii, (position - within).normalize_or_zero());
                    let shade = (0.5 + 0.5 * in_crown.length().min(1.1)) * (1.0 + 0.38 * in_lobe.y);
                    points.push(Point {
                        position,
                        normal: (in_crown + 0.45 * in_lobe + 0.25 * Vec3::Y).normalize(),
                        uv: vec2(u, 1.0 - along),
                        colour: tint * shade,
                        flex: along,
                        image: *image,
                        is_leaf: true,
                        glows: false,
                    });
                }
            }
            self.mesh.sheet(columns.len(), points);
        }
        self.mesh
    }
}
