//! Bind groups whose layout follows from what is bound.

use std::marker::PhantomData;

use bytemuck::Pod;

use super::{Gpu, Texture};

const STAGES: wgpu::ShaderStages =
    wgpu::ShaderStages::VERTEX_FRAGMENT.union(wgpu::ShaderStages::COMPUTE);

/// One entry of a bind group. Its place in the list is its binding number.
#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Uniform(&'a wgpu::Buffer),
    Texture(&'a Texture),
    Sampler(&'a wgpu::Sampler),
    /// A sampler that does not filter, which is the only kind that can gather 32-bit floats.
    PointSampler(&'a wgpu::Sampler),
}

pub struct Bindings {
    pub layout: wgpu::BindGroupLayout,
    pub group: wgpu::BindGroup,
}

impl Bindings {
    /// wgpu treats equal layouts as one, so any group made from the same kinds of entry fits the same pipelines.
    pub fn new(gpu: &Gpu, label: &str, bindings: &[Binding]) -> Self {
        let entries = bindings.iter().map(|binding| match *binding {
            Binding::Uniform(buffer) => (uniform(false), buffer.as_entire_binding()),
            Binding::Texture(texture) => {
                (texture.binding_type(), wgpu::BindingResource::TextureView(&texture.view))
            }
            Binding::Sampler(sampler) => sampling(wgpu::SamplerBindingType::Filtering, sampler),
            Binding::PointSampler(sampler) => {
                sampling(wgpu::SamplerBindingType::NonFiltering, sampler)
            }
        });
        Self::of_entries(gpu, label, entries)
    }

    fn of_entries<'a>(
        gpu: &Gpu,
        label: &str,
        entries: impl IntoIterator<Item = (wgpu::BindingType, wgpu::BindingResource<'a>)>,
    ) -> Self {
        let numbered = (0..).zip(entries).map(|(binding, (ty, resource))| {
            let kind = wgpu::BindGroupLayoutEntry { binding, visibility: STAGES, ty, count: None };
            (kind, wgpu::BindGroupEntry { binding, resource })
        });
        let (kinds, entries): (Vec<_>, Vec<_>) = numbered.unzip();
        let label = Some(label);
        let layout = gpu
            .device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &kinds });
        let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &layout,
            entries: &entries,
        });
        Self { layout, group }
    }
}

fn uniform(has_dynamic_offset: bool) -> wgpu::BindingType {
    wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset,
        min_binding_size: None,
    }
}

fn sampling(
    kind: wgpu::SamplerBindingType,
    sampler: &wgpu::Sampler,
) -> (wgpu::BindingType, wgpu::BindingResource<'_>) {
    (wgpu::BindingType::Sampler(kind), wgpu::BindingResource::Sampler(sampler))
}

/// A uniform with one value for each draw of a submission, in a bind group of its own.
pub struct PerDraw<T> {
    buffer: wgpu::Buffer,
    bindings: Bindings,
    staged: Vec<u8>,
    value: PhantomData<T>,
}

impl<T: Pod> PerDraw<T> {
    /// The default limit on the alignment of a dynamic offset.
    const STRIDE: usize = size_of::<T>().next_multiple_of(256);

    pub fn new(gpu: &Gpu) -> Self {
        Self::with_capacity(gpu, 16)
    }

    fn with_capacity(gpu: &Gpu, draws: usize) -> Self {
        let buffer = gpu.buffer("per draw", draws * Self::STRIDE, wgpu::BufferUsages::UNIFORM);
        let size = wgpu::BufferSize::new(size_of::<T>().next_multiple_of(16) as u64);
        let window =
            wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &buffer, offset: 0, size });
        let bindings = Bindings::of_entries(gpu, "per draw", [(uniform(true), window)]);
        Self { buffer, bindings, staged: Vec::new(), value: PhantomData }
    }

    pub fn layout(&self) -> &wgpu::BindGroupLayout {
        &self.bindings.layout
    }

    /// Replaces the values. Call it once a submission, before recording any of its draws.
    pub fn upload(&mut self, gpu: &Gpu, values: impl ExactSizeIterator<Item = T>) {
        if (values.len() * Self::STRIDE) as u64 > self.buffer.size() {
            *self = Self::with_capacity(gpu, values.len().next_power_of_two());
        }
        self.staged.clear();
        for value in values {
            self.staged.extend_from_slice(bytemuck::bytes_of(&value));
            self.staged.resize(self.staged.len().next_multiple_of(Self::STRIDE), 0);
        }
        gpu.queue.write_buffer(&self.buffer, 0, &self.staged);
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass, group: u32, draw: usize) {
        pass.set_bind_group(group, &self.bindings.group, &[(draw * Self::STRIDE) as u32]);
    }
}

impl Gpu {
    pub fn indices(&self, label: &str, indices: &[u16]) -> wgpu::Buffer {
        let buffer = self.buffer(label, size_of_val(indices), wgpu::BufferUsages::INDEX);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(indices));
        buffer
    }

    /// Vertices that never change.
    pub fn vertices<T: Pod>(&self, label: &str, vertices: &[T]) -> wgpu::Buffer {
        let buffer = self.buffer(label, size_of_val(vertices), wgpu::BufferUsages::VERTEX);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(vertices));
        buffer
    }

    /// A buffer that the queue can write.
    pub fn buffer(&self, label: &str, bytes: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: bytes.next_multiple_of(16) as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    /// Replaces a buffer's contents, and the buffer too if they outgrow it.
    pub fn refill<T: Pod>(&self, buffer: &mut wgpu::Buffer, values: &[T]) {
        if size_of_val(values) as u64 > buffer.size() {
            *buffer = self.buffer("refilled", 2 * size_of_val(values), buffer.usage());
        }
        if !values.is_empty() {
            self.queue.write_buffer(buffer, 0, bytemuck::cast_slice(values));
        }
    }

    /// A smooth sampler for a texture that repeats. An `anisotropy` above 1 needs linear `mips`.
    pub fn mipmapped_sampler(
        &self,
        mips: wgpu::MipmapFilterMode,
        anisotropy: u16,
    ) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: mips,
            anisotropy_clamp: anisotropy,
            ..Default::default()
        })
    }

    /// A sampler that takes the nearest mip level.
    pub fn sampler(&self, edges: wgpu::AddressMode, filter: wgpu::FilterMode) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: edges,
            address_mode_v: edges,
            mag_filter: filter,
            min_filter: filter,
            ..Default::default()
        })
    }
}
