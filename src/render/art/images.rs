//! Bark, sprays of leaves, and tufts. A spray or a tuft grows from the middle of its lower edge.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3, vec2, vec3};

use super::canvas::{Canvas, Stroke};
use super::dice::{Dice, GOLDEN_RAD};
use crate::terrain::{lattice_value, smoothstep};
use crate::world::listed_enum;

listed_enum! {
    /// The order is that of the texture's layers.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Image {
        // These two are grey, and take the colour of the meadow.
        Grass,
        TallGrass,
        Daisies,
        Buttercups,
        Cornflowers,
        Fern,
        Reeds,
        OakLeaves,
        BirchLeaves,
        WillowLeaves,
        BushLeaves,
        Needles,
        Frond,
        Bark,
        BirchBark,
        PalmBark,
        Stone,
        /// White, for what has only the colour of its vertices.
        Plain,
    }
}

const FOOT: Vec2 = vec2(0.5, 0.99);
const TWIG: Vec3 = vec3(0.06, 0.045, 0.028);
const STALK: Vec3 = vec3(0.085, 0.135, 0.035);

const BLADE: fn(f32) -> f32 = |along| 1.0 - along * along;
const STEM: fn(f32) -> f32 = |along| 1.0 - 0.6 * along;
const OVAL: fn(f32) -> f32 = |along| (PI * along).sin().max(0.0).sqrt();
const POINTED: fn(f32) -> f32 = |along| (PI * along.sqrt()).sin();
const LOBED: fn(f32) -> f32 =
    |along| OVAL(along) * (0.6 + 0.4 * along) * (0.85 + 0.15 * (20.0 * along).sin());

/// The leaves of a broadleaf.
#[derive(Clone, Copy)]
struct Leaves {
    length: f32,
    half_width: f32,
    outline: fn(f32) -> f32,
    /// The darkest and the lightest.
    colours: [Vec3; 2],
    per_twig: u32,
}

struct Painter {
    canvas: Canvas,
    dice: Dice,
}

impl Image {
    pub fn paint(self) -> Canvas {
        let mut painter = Painter { canvas: Canvas::empty(), dice: Dice::new(self as u32) };
        match self {
            Self::Grass => painter.blades(90, 0.011, 0.42, Vec3::splat(0.5)),
            Self::TallGrass => painter.tall_grass(),
            Self::Daisies => painter.flowers(vec3(0.8, 0.8, 0.74), vec3(0.7, 0.45, 0.03), 10),
            Self::Buttercups => painter.flowers(vec3(0.75, 0.55, 0.02), vec3(0.6, 0.35, 0.02), 5),
            Self::Cornflowers => painter.flowers(vec3(0.17, 0.16, 0.62), vec3(0.2, 0.05, 0.3), 8),
            Self::Fern => painter.fern(),
            Self::Reeds => painter.reeds(),
            Self::OakLeaves => painter.spray(Leaves {
                length: 0.07,
                half_width: 0.026,
                outline: LOBED,
                colours: [vec3(0.04, 0.075, 0.018), vec3(0.105, 0.165, 0.035)],
                per_twig: 11,
            }),
            Self::BirchLeaves => painter.spray(Leaves {
                length: 0.05,
                half_width: 0.017,
                outline: POINTED,
                colours: [vec3(0.075, 0.125, 0.025), vec3(0.17, 0.235, 0.05)],
                per_twig: 12,
            }),
            Self::BushLeaves => painter.spray(Leaves {
                length: 0.075,
                half_width: 0.023,
                outline: OVAL,
                colours: [vec3(0.04, 0.075, 0.022), vec3(0.115, 0.17, 0.045)],
                per_twig: 9,
            }),
            Self::WillowLeaves => painter.strands(),
            Self::Needles => painter.bough(),
            Self::Frond => painter.frond(),
            Self::Bark => return bark(),
            Self::BirchBark => return birch_bark(),
            Self::PalmBark => return palm_bark(),
            Self::Stone => return stone(),
            Self::Plain => return Canvas::solid(|_| Vec3::ONE),
        }
        painter.canvas
    }
}

/// The direction at this angle from straight up.
fn heading(angle_rad: f32) -> Vec2 {
    vec2(angle_rad.sin(), -angle_rad.cos())
}

impl Painter {
    fn draw(
        &mut self,
        from: Vec2,
        way: Vec2,
        bow: f32,
        half_width: f32,
        outline: fn(f32) -> f32,
        colours: [Vec3; 2],
    ) -> Stroke {
        let alpha = self.dice.between(0.62, 1.0);
        let stroke = Stroke { from, to: from + way, bow, half_width, outline, colours, alpha };
        self.canvas.stroke(stroke);
        stroke
    }

    /// A stalk from near the foot that leans outward, and stays within the image.
    fn stalk(
        &mut self,
        tallest: f32,
        spread: f32,
        half_width: f32,
        outline: fn(f32) -> f32,
        colour: Vec3,
    ) -> Stroke {
        let root = self.dice.within(0.27);
        let tip = (root + self.dice.within(0.6 * spread) + 0.5 * spread * root).clamp(-0.44, 0.44);
        let height = tallest * self.dice.between(0.4, 1.0) * (1.0 - 1.2 * tip * tip);
        let colour = colour * self.dice.between(0.75, 1.25);
        let tip_colour = colour * vec3(self.dice.between(1.1, 1.6), 1.25, 1.05);
        let way = vec2(tip - root, -height);
        self.draw(
            FOOT + Vec2::X * root,
            way,
            -0.35 * way.x,
            half_width,
            outline,
            [0.62 * colour, tip_colour],
        )
    }

    fn blades(&mut self, count: u32, half_width: f32, spread: f32, colour: Vec3) {
        for _ in 0..count {
            self.stalk(0.96, spread, half_width, BLADE, colour);
        }
    }

    fn tall_grass(&mut self) {
        for _ in 0..50 {
            self.stalk(0.6, 0.4, 0.008, BLADE, Vec3::splat(0.5));
        }
        for _ in 0..16 {
            let stalk = self.stalk(0.85, 0.3, 0.003, STEM, vec3(0.7, 0.6, 0.6));
            let way = (stalk.to - stalk.at(0.9)).normalize() * 0.12;
            self.draw(stalk.to, way, 0.05, 0.011, OVAL, [vec3(1.0, 0.72, 1.0); 2]);
        }
    }

    fn flowers(&mut self, petal: Vec3, heart: Vec3, petals: u32) {
        for _ in 0..45 {
            self.stalk(0.6, 0.4, 0.009, BLADE, STALK);
        }
        for _ in 0..9 {
            let head = self.stalk(0.9, 0.35, 0.004, STEM, STALK).to;
            let (size, tilt) = (self.dice.between(0.04, 0.055), self.dice.between(0.55, 1.0));
            for nth in 0..petals {
                let way = heading(TAU * nth as f32 / petals as f32) * vec2(size, size * tilt);
                self.draw(head, way, 0.0, 2.2 * size / petals as f32, OVAL, [0.8 * petal, petal]);
            }
            self.draw(head + vec2(0.0, 0.011), vec2(0.0, -0.022), 0.0, 0.012, OVAL, [heart; 2]);
        }
    }

    fn reeds(&mut self) {
        self.blades(42, 0.007, 0.25, vec3(0.11, 0.15, 0.045));
        for _ in 0..6 {
            let stalk = self.stalk(0.9, 0.1, 0.003, STEM, vec3(0.16, 0.16, 0.06));
            self.draw(stalk.to, vec2(0.0, -0.085), 0.0, 0.011, OVAL, [vec3(0.075, 0.04, 0.02); 2]);
        }
    }

    /// Leaflets on both sides of a stem. `length` gives theirs at each share of the stem's.
    fn feather(
        &mut self,
        stem: Stroke,
        pairs: u32,
        length: impl Fn(f32) -> f32,
        angle_rad: f32,
        half_width: f32,
        colour: Vec3,
    ) {
        for nth in 0..2 * pairs {
            let along = 0.1.lerp(0.99, nth as f32 / (2 * pairs) as f32);
            let ahead = (stem.at(along + 0.01) - stem.at(along)).normalize();
            let turn_rad =
                (angle_rad + self.dice.within(0.12)) * if nth % 2 == 0 { 1.0 } else { -1.0 };
            let way = Vec2::from_angle(turn_rad).rotate(ahead)
                * length(along)
                * self.dice.between(0.85, 1.0);
            let colour = colour * self.dice.between(0.75, 1.25);
            self.draw(
                stem.at(along),
                way,
                0.05 * turn_rad,
                half_width,
                BLADE,
                [0.8 * colour, 1.25 * colour],
            );
        }
    }

    fn fern(&mut self) {
        for angle_rad in [-0.8_f32, 0.8, -0.5, 0.45, -0.15, 0.15] {
            let way = heading(angle_rad) * (0.95 - 0.5 * angle_rad.abs());
            let stem = self.draw(FOOT, way, -0.14 * angle_rad, 0.004, STEM, [STALK; 2]);
            self.feather(
                stem,
                17,
                |along| 0.115 * POINTED(along) + 0.012,
                1.3,
                0.012,
                vec3(0.065, 0.125, 0.03),
            );
        }
    }

    fn frond(&mut self) {
        let stem = self.draw(FOOT, vec2(0.0, -0.9), 0.0, 0.018, STEM, [vec3(0.16, 0.19, 0.05); 2]);
        let length = |along: f32| 0.54 * OVAL(0.08 + 0.9 * along) * (1.0 - 0.55 * along * along);
        self.feather(stem, 30, length, 1.2, 0.011, vec3(0.075, 0.135, 0.028));
    }

    /// A fir's bough: side shoots, and needles on all of them.
    fn bough(&mut self) {
        let stem = self.draw(FOOT, vec2(0.0, -0.93), 0.02, 0.009, STEM, [TWIG; 2]);
        for nth in 0..26 {
            let along = 0.08 + 0.84 * nth as f32 / 26.0;
            let side = if nth % 2 == 0 { 1.0 } else { -1.0 };
            let length = (0.52 * POINTED(0.1 + 0.8 * along)) * self.dice.between(0.65, 1.0);
            let way = heading(side * self.dice.between(0.7, 1.05)) * length;
            let shoot = self.draw(stem.at(along), way, -0.08 * side, 0.004, STEM, [TWIG; 2]);
            let colour = vec3(0.03, 0.062, 0.03)
                .lerp(vec3(0.062, 0.105, 0.038), self.dice.between(0.0, 1.0));
            self.feather(
                shoot,
                (90.0 * length) as u32 + 3,
                |along| 0.06 - 0.03 * along,
                0.8,
                0.005,
                colour,
            );
        }
        self.feather(stem, 60, |_| 0.045, 0.7, 0.005, vec3(0.05, 0.09, 0.035));
    }

    /// Twigs that fan out to a ragged disc.
    fn spray(&mut self, leaves: Leaves) {
        let stem = self.draw(FOOT, vec2(0.0, -0.7), 0.04, 0.008, STEM, [TWIG; 2]);
        let mut twigs = Vec::new();
        for nth in 0..34 {
            // A golden spiral spreads their tips evenly.
            let reach = 0.42 * ((nth as f32 + 0.5) / 34.0).sqrt() * self.dice.between(0.8, 1.0);
            let tip = vec2(0.5, 0.48) + heading(GOLDEN_RAD * nth as f32) * reach;
            let from = stem.at(((FOOT.y - tip.y - 0.2) / 0.7).clamp(0.1, 1.0));
            let bow = self.dice.within(0.12);
            twigs.push(self.draw(from, tip - from, bow, 0.003, STEM, [TWIG; 2]));
        }
        for twig in twigs {
            let light = self.dice.between(0.0, 0.6);
            for _ in 0..leaves.per_twig {
                let from = twig.at(self.dice.between(0.5, 1.0));
                let turn = Vec2::from_angle(self.dice.within(1.7));
                let way = turn.rotate((twig.to - twig.from).normalize())
                    * leaves.length
                    * self.dice.between(0.75, 1.1);
                let colour =
                    leaves.colours[0].lerp(leaves.colours[1], light + self.dice.between(0.0, 0.4));
                self.draw(
                    from,
                    way,
                    0.05,
                    leaves.half_width,
                    leaves.outline,
                    [0.85 * colour, 1.1 * colour],
                );
            }
        }
    }

    /// A willow's long shoots, side by side. The model hangs them upside down.
    fn strands(&mut self) {
        for _ in 0..20 {
            let shoot = self.stalk(0.97, 0.2, 0.002, STEM, vec3(0.12, 0.12, 0.035));
            let colour =
                vec3(0.085, 0.135, 0.04).lerp(vec3(0.16, 0.21, 0.07), self.dice.between(0.0, 1.0));
            self.feather(
                shoot,
                (24.0 * shoot.from.distance(shoot.to)) as u32,
                |_| 0.065,
                0.55,
                0.009,
                colour,
            );
        }
    }
}

/// Value noise from -1 to 1 that repeats over the image, in three octaves.
fn noise(at: Vec2, cells: Vec2, salt: u32) -> f32 {
    let octave = |cells: Vec2| {
        let (point, along) = ((at * cells).floor(), (at * cells).fract());
        let value = |step: Vec2| {
            let corner = (point + step).rem_euclid(cells).as_ivec2();
            lattice_value(corner.x, corner.y, salt)
        };
        let row = |y| value(vec2(0.0, y)).lerp(value(vec2(1.0, y)), smoothstep(0.0, 1.0, along.x));
        row(0.0).lerp(row(1.0), smoothstep(0.0, 1.0, along.y))
    };
    0.6 * octave(cells) + 0.3 * octave(2.0 * cells) + 0.2 * octave(5.0 * cells)
}

fn bark() -> Canvas {
    Canvas::solid(|at| {
        let ridge = smoothstep(0.0, 0.3, noise(at, vec2(16.0, 3.0), 1).abs());
        let moss = smoothstep(0.1, 0.6, noise(at, vec2(3.0, 3.0), 2));
        let colour = vec3(0.17, 0.135, 0.1).lerp(vec3(0.125, 0.135, 0.085), moss);
        colour * (0.4 + 0.6 * ridge) * (1.0 + 0.4 * noise(at, vec2(24.0, 20.0), 3))
    })
}

fn birch_bark() -> Canvas {
    Canvas::solid(|at| {
        let scars = smoothstep(0.32, 0.45, noise(at, vec2(4.0, 9.0), 4));
        let pores = smoothstep(0.35, 0.55, noise(at, vec2(7.0, 48.0), 5));
        vec3(0.56, 0.54, 0.48).lerp(vec3(0.05, 0.045, 0.04), scars.max(0.6 * pores))
    })
}

fn palm_bark() -> Canvas {
    Canvas::solid(|at| {
        let ring = (10.0 * at.y + 0.3 * noise(at, vec2(3.0, 5.0), 6)).rem_euclid(1.0);
        vec3(0.25, 0.195, 0.13)
            * (0.5 + 0.6 * ring.sqrt())
            * (1.0 + 0.35 * noise(at, vec2(30.0, 6.0), 7))
    })
}

fn stone() -> Canvas {
    Canvas::solid(|at| {
        let lichen = smoothstep(0.3, 0.4, noise(at, vec2(7.0, 7.0), 8));
        let crack = smoothstep(0.0, 0.04, noise(at, vec2(2.0, 3.0), 9).abs());
        let colour = vec3(0.2, 0.19, 0.17).lerp(vec3(0.25, 0.255, 0.16), lichen);
        colour * (0.65 + 0.35 * crack) * (1.0 + 0.5 * noise(at, vec2(22.0, 22.0), 10))
    })
}
