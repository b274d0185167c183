//! The images and the models of all that stands on the land. They are made at start-up, from seeds.

mod canvas;
mod dice;
mod images;
mod impostor;
mod mesh;
mod props;
mod trees;
mod truck;

use std::ops::Range;
use std::sync::LazyLock;

use glam::{UVec2, Vec2, vec3};
use rayon::prelude::*;

use canvas::Canvas;
pub use images::Image;
use mesh::Mesh;
pub use mesh::Vertex;

use crate::gpu::{Binding, Bindings, Gpu, Region, Texture};
use crate::terrain::plants::{PlantKind, SHAPES};
use crate::world::Species;

pub const IMAGE_SIDE: usize = canvas::SIDE;
/// The mip of the images from which impostors are drawn.
const IMPOSTOR_SOURCE_MIP: usize = 2;
/// Every species but grass.
const WOODY: &[Species] = Species::ALL.split_at(1).1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelId {
    /// A kind of plant, and one of its shapes.
    Plant(PlantKind, u8),
    Bird,
    Truck,
    Wheel,
    SandBall,
    SoilBall,
    WaterBall,
}

impl ModelId {
    const OTHERS: [Self; 6] =
        [Self::Bird, Self::Truck, Self::Wheel, Self::SandBall, Self::SoilBall, Self::WaterBall];

    /// Those that have impostors come first.
    fn all() -> Vec<Self> {
        let kinds = WOODY.iter().map(|&species| PlantKind::Woody(species));
        let kinds = kinds.chain([PlantKind::Stone, PlantKind::Log]);
        let plants = kinds.flat_map(|kind| (0..SHAPES).map(move |shape| Self::Plant(kind, shape)));
        plants.chain(Self::OTHERS).collect()
    }

    fn index(self) -> usize {
        let shaped = |kind: usize, shape: u8| kind * usize::from(SHAPES) + usize::from(shape);
        match self {
            Self::Plant(PlantKind::Woody(species), shape) => shaped(species as usize - 1, shape),
            Self::Plant(PlantKind::Stone, shape) => shaped(WOODY.len(), shape),
            Self::Plant(PlantKind::Log, shape) => shaped(WOODY.len() + 1, shape),
            Self::Bird
            | Self::Truck
            | Self::Wheel
            | Self::SandBall
            | Self::SoilBall
            | Self::WaterBall => {
                shaped(WOODY.len() + 2, 0)
                    + Self::OTHERS.iter().take_while(|&&other| other != self).count()
            }
        }
    }

    fn build(self) -> Mesh {
        match self {
            Self::Plant(PlantKind::Woody(species), shape) => trees::grow(species, shape),
            Self::Plant(PlantKind::Stone, shape) => props::stone(shape),
            Self::Plant(PlantKind::Log, shape) => props::log(shape),
            Self::Bird => props::bird(),
            Self::Truck => truck::body(),
            Self::Wheel => truck::wheel(),
            Self::SandBall => props::ball(vec3(2.0, 1.5, 0.9), 0.03, Image::Stone),
            Self::SoilBall => props::ball(vec3(0.8, 0.5, 0.28), 0.05, Image::Stone),
            Self::WaterBall => props::ball(vec3(0.08, 0.3, 0.55), 0.01, Image::Plain),
        }
    }
}

/// Where a model lies in the buffers.
#[derive(Clone)]
pub struct Model {
    /// Its solid parts come first, and then its leaves, the most telling first.
    pub indices: Range<u32>,
    pub leaves_from: u32,
    pub first_vertex: i32,
    /// How far it reaches from its upright axis, and how high.
    pub size_m: Vec2,
    /// The layer of its picture from the side, if it is woody.
    pub impostor: u8,
}

pub struct Art {
    /// The images, for bind group 1.
    pub bindings: Bindings,
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    models: Vec<Model>,
}

static MESHES: LazyLock<Vec<Mesh>> =
    LazyLock::new(|| ModelId::all().into_iter().map(ModelId::build).collect());

impl Art {
    pub fn new(gpu: &Gpu) -> Self {
        let (mut vertices, mut indices, mut models) = (Vec::new(), Vec::new(), Vec::new());
        for mesh in MESHES.iter() {
            let first = indices.len() as u32;
            indices.extend(mesh.solid.iter().chain(&mesh.leaves));
            models.push(Model {
                indices: first..indices.len() as u32,
                leaves_from: first + mesh.solid.len() as u32,
                first_vertex: vertices.len() as i32,
                size_m: mesh.size_m(),
                impostor: (Image::ALL.len() + models.len()) as u8,
            });
            vertices.extend(mesh.vertices());
        }
        let (images, smooth) = (upload_images(gpu), image_sampler(gpu));
        Self {
            bindings: Bindings::new(
                gpu,
                "art",
                &[Binding::Texture(&images), Binding::Sampler(&smooth)],
            ),
            vertices: gpu.vertices("models", &vertices),
            indices: gpu.indices("models", &indices),
            models,
        }
    }

    pub fn model(&self, id: ModelId) -> &Model {
        &self.models[id.index()]
    }
}

fn upload_images(gpu: &Gpu) -> Texture {
    let woody = &MESHES[..WOODY.len() * usize::from(SHAPES)];
    let (layers, mips) = (Image::ALL.len() + woody.len(), IMAGE_SIDE.ilog2() + 1);
    let (format, side) = (wgpu::TextureFormat::Rgba8Unorm, UVec2::splat(IMAGE_SIDE as u32));
    let texture = Texture::layered(gpu, "art", format, side, layers as u32, mips);
    // Returns the mip that an impostor is drawn from.
    let upload = |layer: usize, mut canvas: Canvas| {
        canvas.fill_gaps();
        let halve = |canvas: &Canvas| (canvas.side > 1).then(|| canvas.halved());
        let mut chain = Vec::from_iter(std::iter::successors(Some(canvas), halve));
        for (mip, canvas) in (0..mips).zip(&chain) {
            let region = Region { mip, ..Region::sized(side >> mip).in_layer(layer as u32) };
            texture.write(gpu, region, &canvas.codes());
        }
        chain.swap_remove(IMPOSTOR_SOURCE_MIP)
    };
    let small: Vec<_> =
        Image::ALL.par_iter().map(|&image| upload(image as usize, image.paint())).collect();
    woody.par_iter().enumerate().for_each(|(nth, mesh)| {
        upload(Image::ALL.len() + nth, impostor::draw(mesh, &small));
    });
    texture
}

/// A software adapter is far quicker when it does not blend two mips.
fn image_sampler(gpu: &Gpu) -> wgpu::Sampler {
    use wgpu::MipmapFilterMode::{Linear, Nearest};
    gpu.mipmapped_sampler(if gpu.is_software() { Nearest } else { Linear }, 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_is_found_where_it_was_put_and_no_two_shapes_are_alike() {
        for (nth, id) in ModelId::all().into_iter().enumerate() {
            assert_eq!(id.index(), nth);
            assert!(
                MESHES[..nth].iter().all(|other| other.size_m() != MESHES[nth].size_m()),
                "{id:?}"
            );
        }
    }
}
