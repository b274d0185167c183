//! The two ways of drawing the ground, of which a preset takes one.

use super::baked_terrain::BakedTerrain;
use super::clipmap::ClipmapBlock;
use super::colour_map::ColourMap;
use super::context::RenderContext;
use super::terrain::Terrain;
use super::view::View;
use super::warm::WarmUp;
use super::windows::{Allowance, Windows};

pub enum Ground {
    /// Materials and light are worked out for each pixel.
    Lit(Box<Terrain>),
    Baked(Box<BakedTerrain>),
}

impl Ground {
    pub fn new(context: &RenderContext) -> Self {
        if context.preset.is_rich {
            Self::Lit(Box::new(Terrain::new(context)))
        } else {
            Self::Baked(Box::new(BakedTerrain::new(context)))
        }
    }

    pub fn colour_map(&mut self) -> Option<&mut ColourMap> {
        match self {
            Self::Lit(_) => None,
            Self::Baked(terrain) => Some(&mut terrain.colour),
        }
    }

    pub fn is_current(&self) -> bool {
        match self {
            Self::Lit(_) => true,
            Self::Baked(terrain) => terrain.colour.is_current(),
        }
    }

    pub fn prepare(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        view: &View,
        windows: &Windows,
        blocks: &[ClipmapBlock],
        allowance: Allowance,
    ) {
        match self {
            Self::Lit(terrain) => terrain.prepare(context, view, blocks),
            Self::Baked(terrain) => {
                let squares = allowance.colour_squares;
                terrain.colour.bake(context, encoder, view, windows, blocks, squares);
                terrain.prepare(context, view, windows, blocks);
            }
        }
    }

    pub fn warm(&mut self, context: &RenderContext, warm_up: &mut WarmUp) {
        match self {
            Self::Lit(terrain) => terrain.warm(context, warm_up),
            Self::Baked(terrain) => terrain.warm(context, warm_up),
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        match self {
            Self::Lit(terrain) => terrain.draw(pass),
            Self::Baked(terrain) => terrain.draw(pass),
        }
    }

    pub fn triangles(&self) -> usize {
        match self {
            Self::Lit(terrain) => terrain.triangles(),
            Self::Baked(terrain) => terrain.triangles(),
        }
    }
}
