//! Every texture of the landscape, painted from noise at start-up. They are the layers of one array.

mod field;
mod materials;

use std::sync::LazyLock;

use glam::{DVec2, UVec2, Vec2, Vec4};
use rayon::prelude::*;

use field::{Field, SIDE};

use crate::gpu::{Gpu, Region, Shader, Sheet};
use crate::world::Material;

/// The slope that a texture's highest code stands for.
const STEEPEST: f32 = 2.0;
/// The standard deviation of a noise or a height, as a share of the range of codes.
const SPREAD: f32 = 0.16;
/// How much of the map [`PATCHES`] spans.
pub const PATCHES_M: f64 = 1024.0;

/// Four unrelated noises, which fray the borders between materials.
pub static PATCHES: LazyLock<Texture> = LazyLock::new(|| {
    let noises = [(0.9, 90), (0.68, 91), (0.75, 92), (0.8, 93)]
        .map(|(gain, salt)| Field::fractal([4, 4], 7, gain, salt));
    Texture::from_fn(|i| Vec4::from(noises.each_ref().map(|noise| 0.5 + SPREAD * noise[i])))
});

/// The broad texture of rock, reduced to what a mesh can follow.
pub static LEDGES: LazyLock<Texture> =
    LazyLock::new(|| (1..LEDGES_MIP).fold(CRAGS.halved(), |texture, _| texture.halved()));
const LEDGES_MIP: u32 = 3;
static CRAGS: LazyLock<Texture> = LazyLock::new(|| materials::broad(Material::Rock));

/// Kept, so that another world or preset opens without painting them again.
static PAINTED: LazyLock<Vec<Texture>> =
    LazyLock::new(|| Picture::all().into_par_iter().map(Picture::paint).collect());

#[derive(Clone, Copy, PartialEq)]
enum Picture {
    Close(Material),
    Broad(Material),
    Patches,
    Clouds,
    Waves,
}

impl Picture {
    fn all() -> Vec<Self> {
        let materials =
            Material::ALL.map(Self::Close).into_iter().chain(Material::ALL.map(Self::Broad));
        materials.chain([Self::Patches, Self::Clouds, Self::Waves]).collect()
    }

    fn paint(self) -> Texture {
        match self {
            Self::Close(material) => materials::close(material),
            Self::Broad(Material::Rock) => CRAGS.clone(),
            Self::Broad(material) => materials::broad(material),
            Self::Patches => PATCHES.clone(),
            Self::Clouds => clouds(),
            Self::Waves => waves(),
        }
    }
}

/// A square RGBA image that tiles.
#[derive(Clone)]
pub struct Texture {
    side: usize,
    texels: Vec<[u8; 4]>,
}

impl Texture {
    /// As a sampler filters it. `uv` is in whole textures.
    pub fn sample(&self, uv: DVec2) -> Vec4 {
        let at = uv.fract_gl() * self.side as f64 + (self.side as f64 - 0.5);
        let (first, along) = (at.as_uvec2(), at.fract().as_vec2());
        let texel = |x: u32, y: u32| {
            Vec4::from(
                self.texels[y as usize % self.side * self.side + x as usize % self.side]
                    .map(f32::from),
            )
        };
        let row = |y| texel(first.x, y).lerp(texel(first.x + 1, y), along.x);
        row(first.y).lerp(row(first.y + 1), along.y) / 255.0
    }

    fn from_fn(texel: impl Fn(usize) -> Vec4) -> Self {
        Self {
            side: SIDE,
            texels: (0..SIDE * SIDE)
                .map(|i| (texel(i) * 255.0 + 0.5).to_array().map(|v| v as u8))
                .collect(),
        }
    }

    /// Slope in red and green, shade in blue and height in alpha. `slope` and `contrast` are typical values.
    fn surface(height: Field, slope: f32, shade: Field, contrast: f32) -> Self {
        let (height, shade) = (height.standardised(), shade.standardised());
        let typical =
            ((0..SIDE * SIDE).step_by(7).map(|i| height.slope(i).length_squared()).sum::<f32>()
                * 7.0)
                .sqrt()
                / SIDE as f32;
        Self::from_fn(|i| {
            let slope = height.slope(i) * (slope / typical / STEEPEST / 2.0);
            Vec4::new(slope.x, slope.y, contrast * shade[i], SPREAD * height[i]) + 128.0 / 255.0
        })
    }

    fn halved(&self) -> Self {
        Self { side: self.side / 2, texels: halved(&self.texels, self.side) }
    }
}

/// The next mip level of an image.
pub fn halved(texels: &[[u8; 4]], width: usize) -> Vec<[u8; 4]> {
    let half = width / 2;
    let mean = |i: usize| {
        let first = 2 * (i / half * width + i % half);
        let four = [0, 1, width, width + 1].map(|step| texels[first + step]);
        // Halves round up and down in turn, or each level would be brighter than the last.
        std::array::from_fn(|c| {
            ((four.iter().map(|texel| u16::from(texel[c])).sum::<u16>() + 1 + (i & 1) as u16) / 4)
                as u8
        })
    };
    (0..half * (texels.len() / width / 2)).map(mean).collect()
}

/// Alpha holds the clouds' thickness, and blue their billows alone. The slope that lights them is
/// that of the banks and only the largest billows.
fn clouds() -> Texture {
    let banks = Field::fractal([5, 5], 3, 0.62, 95);
    let [large, middle, small] = [26, 60, 130].map(|count| {
        Field::cells([count; 2], count as u32, |_| Vec2::ZERO, |_, at| -at.offset.length_squared())
            .standardised()
    });
    let billows = Field::from_fn(|i, _| large[i] + 0.7 * middle[i] + 0.45 * small[i]);
    let heaps = Field::from_fn(|i, _| banks[i] + 0.06 * large[i]);
    let mut texture = Texture::surface(heaps, 0.8, billows.clone(), SPREAD);
    for (i, texel) in texture.texels.iter_mut().enumerate() {
        texel[3] = (128.5 + 255.0 * SPREAD * (banks[i] + 0.17 * billows[i])) as u8;
    }
    texture
}

/// Blue holds the pattern of foam.
fn waves() -> Texture {
    let (swell, froth) =
        (Field::fractal([9, 15], 5, 0.45, 98), Field::fractal([12, 12], 5, 0.75, 99));
    Texture::surface(swell, 0.6, Field::from_fn(|i, _| -froth[i].abs()), SPREAD)
}

pub fn upload(gpu: &Gpu) -> Sheet {
    let (pictures, mips) = (&*PAINTED, SIDE.ilog2() + 1);
    let sheet = Sheet::layered(
        gpu,
        "textures",
        wgpu::TextureFormat::Rgba8Unorm,
        UVec2::splat(SIDE as u32),
        pictures.len() as u32,
        mips,
    );
    pictures.par_iter().enumerate().for_each(|(layer, picture)| {
        let mut texture = picture.clone();
        for mip in 0..mips {
            sheet.write(
                gpu,
                Region {
                    mip,
                    ..Region::sized(UVec2::splat(texture.side as u32)).in_layer(layer as u32)
                },
                &texture.texels,
            );
            texture = texture.halved();
        }
    });
    sheet
}

/// Tells a shader what the array holds.
pub fn describe(shader: Shader) -> Shader {
    let layer = |wanted| {
        Picture::all()
            .iter()
            .position(|&picture| picture == wanted)
            .expect("every picture has a layer")
    };
    let shader = Material::ALL.iter().fold(shader, |shader, &material| {
        shader.constant(&material.name().to_uppercase(), material as u8)
    });
    shader
        .constant("BROAD", layer(Picture::Broad(Material::ALL[0])))
        .constant("PATCHES", layer(Picture::Patches))
        .constant("CLOUDS", layer(Picture::Clouds))
        .constant("WAVES", layer(Picture::Waves))
        .constant("TEXTURE_SIDE", SIDE as f32)
        .constant("TEXTURE_STEEPEST", STEEPEST)
        .constant("PATCHES_M", PATCHES_M)
        .constant("LEDGES_MIP", LEDGES_MIP as f32)
}
