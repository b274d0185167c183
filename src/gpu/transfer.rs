//! Textures, and rectangles of them going to and from the GPU.

use std::sync::{Arc, OnceLock};

use bytemuck::Pod;
use glam::UVec2;

use super::{Gpu, GpuError};

/// A rectangle of texels in one layer and mip level of a texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub min: UVec2,
    pub size: UVec2,
    pub layer: u32,
    pub mip: u32,
}

impl Region {
    pub fn new(min: UVec2, size: UVec2) -> Self {
        Self { min, size, ..Self::default() }
    }

    pub fn sized(size: UVec2) -> Self {
        Self::new(UVec2::ZERO, size)
    }

    pub fn in_layer(self, layer: u32) -> Self {
        Self { layer, ..self }
    }

    /// Draws `cover_target`'s triangle over these texels alone.
    pub fn cover(self, pass: &mut wgpu::RenderPass) {
        pass.set_scissor_rect(self.min.x, self.min.y, self.size.x, self.size.y);
        pass.draw(0..3, 0..1);
    }

    fn extent(self) -> wgpu::Extent3d {
        wgpu::Extent3d { width: self.size.x, height: self.size.y, depth_or_array_layers: 1 }
    }
}

/// A 2D texture or texture array that can be sampled, drawn to and copied, with a view of all of it.
#[derive(Clone)]
pub struct Texture {
    pub raw: wgpu::Texture,
    pub view: wgpu::TextureView,
    is_array: bool,
}

impl Texture {
    pub fn new(gpu: &Gpu, label: &str, format: wgpu::TextureFormat, size: UVec2) -> Self {
        Self::layered(gpu, label, format, size, 1, 1)
    }

    /// With more than one layer, shaders see it as an array.
    pub fn layered(
        gpu: &Gpu,
        label: &str,
        format: wgpu::TextureFormat,
        size: UVec2,
        layers: u32,
        mips: u32,
    ) -> Self {
        let size = wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: layers };
        Self::described(gpu, label, format, size, mips, 1)
    }

    /// With more than one sample, it can only be drawn to.
    pub fn multisampled(
        gpu: &Gpu,
        label: &str,
        format: wgpu::TextureFormat,
        size: UVec2,
        samples: u32,
    ) -> Self {
        Self::described(gpu, label, format, Region::sized(size).extent(), 1, samples)
    }

    fn described(
        gpu: &Gpu,
        label: &str,
        format: wgpu::TextureFormat,
        size: wgpu::Extent3d,
        mip_level_count: u32,
        sample_count: u32,
    ) -> Self {
        use wgpu::TextureUsages as Usage;
        let reading = Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST;
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size,
            mip_level_count,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT
                | if sample_count == 1 { reading } else { Usage::empty() },
            view_formats: &[],
        });
        Self {
            view: texture.create_view(&Default::default()),
            raw: texture,
            is_array: size.depth_or_array_layers > 1,
        }
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.raw.width(), self.raw.height())
    }

    /// The same texture seen as one of its layers, so that a pass can read one and draw to another.
    pub fn layer(&self, layer: u32) -> Self {
        let view = self.raw.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        });
        Self { raw: self.raw.clone(), view, is_array: false }
    }

    /// Queues `texels`, row by row, to land before the next submission runs.
    pub fn write<T: Pod>(&self, gpu: &Gpu, region: Region, texels: &[T]) {
        let layout = rows_of(region.size.x * self.texel_bytes());
        gpu.queue.write_texture(
            self.at(region),
            bytemuck::cast_slice(texels),
            layout,
            region.extent(),
        );
    }

    /// Copies a region to the same texels of another texture.
    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, other: &Self, region: Region) {
        encoder.copy_texture_to_texture(self.at(region), other.at(region), region.extent());
    }

    /// Copies a region to its own place in a buffer that could hold the whole texture.
    pub fn copy_to_buffer(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        row_bytes: u32,
        region: Region,
    ) {
        let offset = u64::from(region.min.y * row_bytes + region.min.x * self.texel_bytes());
        let layout = wgpu::TexelCopyBufferLayout { offset, ..rows_of(row_bytes) };
        let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(self.at(region), destination, region.extent());
    }

    /// Ends `encoder` with a copy of a region, and submits it.
    pub fn read_after(
        &self,
        gpu: &Gpu,
        mut encoder: wgpu::CommandEncoder,
        region: Region,
    ) -> Readback {
        let row_bytes = (region.size.x * self.texel_bytes()) as usize;
        let pitch = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let buffer =
            gpu.buffer("read-back", pitch * region.size.y as usize, wgpu::BufferUsages::MAP_READ);
        let destination =
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: rows_of(pitch as u32) };
        encoder.copy_texture_to_buffer(self.at(region), destination, region.extent());
        gpu.submit(encoder);
        let mapped = Arc::new(OnceLock::new());
        let report = mapped.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(report.set(result)));
        Readback { buffer, row_bytes, pitch, mapped }
    }

    /// Reads a region, waiting for the GPU.
    pub fn read<T: Pod>(&self, gpu: &Gpu, region: Region) -> Result<Vec<T>, GpuError> {
        let readback = self.read_after(gpu, gpu.encoder("read"), region);
        gpu.wait();
        gpu.health()?;
        readback.take()
    }

    pub(super) fn binding_type(&self) -> wgpu::BindingType {
        wgpu::BindingType::Texture {
            sample_type: self
                .raw
                .format()
                .sample_type(None, None)
                .expect("a texture has one aspect"),
            view_dimension: if self.is_array {
                wgpu::TextureViewDimension::D2Array
            } else {
                wgpu::TextureViewDimension::D2
            },
            multisampled: false,
        }
    }

    fn texel_bytes(&self) -> u32 {
        self.raw.format().block_copy_size(None).expect("a texture has one aspect")
    }

    fn at(&self, region: Region) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x: region.min.x, y: region.min.y, z: region.layer };
        wgpu::TexelCopyTextureInfo { mip_level: region.mip, origin, ..self.raw.as_image_copy() }
    }
}

fn rows_of(bytes: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(bytes), rows_per_image: None }
}

/// Texels on their way back from the GPU. They land during [`Gpu::poll`] or [`Gpu::wait`].
pub struct Readback {
    buffer: wgpu::Buffer,
    row_bytes: usize,
    pitch: usize,
    mapped: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    pub fn has_landed(&self) -> bool {
        self.mapped.get().is_some()
    }

    /// The texels, row by row. Fails if they never landed.
    pub fn take<T: Pod>(self) -> Result<Vec<T>, GpuError> {
        let bytes =
            self.buffer.get_mapped_range(..).map_err(|error| GpuError::Lost(error.to_string()))?;
        let mut texels = Vec::with_capacity(bytes.len() / size_of::<T>());
        for row in bytes.chunks_exact(self.pitch) {
            texels.extend_from_slice(bytemuck::cast_slice(&row[..self.row_bytes]));
        }
        Ok(texels)
    }
}
