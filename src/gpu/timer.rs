//! Times the steps of a frame on the GPU, by timestamps that are read back without waiting.

use std::sync::{Arc, OnceLock};

use super::Gpu;

/// One for the start of a frame, and one for each of its steps.
const MOST_STAMPS: u32 = 32;
const STAMP_BYTES: u32 = wgpu::QUERY_SIZE;

#[derive(Clone, Copy, Debug)]
pub struct StepTime {
    pub name: &'static str,
    pub ms: f32,
}

pub struct GpuTimer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    /// The steps of the frame that is being timed.
    names: Vec<&'static str>,
    state: State,
    times: Vec<StepTime>,
}

enum State {
    Idle,
    Recording,
    /// Set to whether the buffer could be mapped. Frames go untimed until then.
    Reading(Arc<OnceLock<bool>>),
}

impl GpuTimer {
    /// None if the adapter has no timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        if !gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return None;
        }
        let queries = gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
            label: Some("timer"),
            ty: wgpu::QueryType::Timestamp,
            count: MOST_STAMPS,
        });
        let bytes = (MOST_STAMPS * STAMP_BYTES) as usize;
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        Some(Self {
            queries,
            resolved: gpu.buffer("timer", bytes, usage),
            readable: gpu.buffer("timer", bytes, wgpu::BufferUsages::MAP_READ),
            names: Vec::new(),
            state: State::Idle,
            times: Vec::new(),
        })
    }

    /// Of the latest frame whose timestamps have come back.
    pub fn times(&self) -> &[StepTime] {
        &self.times
    }

    pub fn begin_frame(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        self.collect(gpu);
        if matches!(self.state, State::Idle) {
            self.state = State::Recording;
            self.names.clear();
            self.stamp(encoder);
        }
    }

    /// Names what has been recorded since the last call, or since the frame began.
    pub fn end_step(&mut self, encoder: &mut wgpu::CommandEncoder, name: &'static str) {
        if matches!(self.state, State::Recording) {
            self.names.push(name);
            self.stamp(encoder);
        }
    }

    /// Call it last, before submitting.
    pub fn end_frame(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if !matches!(self.state, State::Recording) {
            return;
        }
        let stamps = self.names.len() as u32 + 1;
        encoder.resolve_query_set(&self.queries, 0..stamps, &self.resolved, 0);
        let bytes = u64::from(stamps * STAMP_BYTES);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, bytes);
        let is_mapped = Arc::new(OnceLock::new());
        self.state = State::Reading(is_mapped.clone());
        encoder.map_buffer_on_submit(&self.readable, wgpu::MapMode::Read, .., move |result| {
            let _ = is_mapped.set(result.is_ok());
        });
    }

    /// An empty compute pass is the one place for a timestamp that needs no further feature.
    fn stamp(&self, encoder: &mut wgpu::CommandEncoder) {
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("timestamp"),
            timestamp_writes: Some(wgpu::ComputePassTimestampWrites {
                query_set: &self.queries,
                beginning_of_pass_write_index: None,
                end_of_pass_write_index: Some(self.names.len() as u32),
            }),
        });
    }

    fn collect(&mut self, gpu: &Gpu) {
        let State::Reading(is_mapped) = &self.state else { return };
        let Some(&is_mapped) = is_mapped.get() else { return };
        self.state = State::Idle;
        if !is_mapped {
            return;
        }
        if let Ok(bytes) = self.readable.get_mapped_range(..) {
            let stamps: Vec<u64> = bytes
                .chunks_exact(STAMP_BYTES as usize)
                .map(bytemuck::pod_read_unaligned)
                .collect();
            let ms_per_tick = gpu.queue.get_timestamp_period() / 1e6;
            self.times.clear();
            for (&name, ends) in self.names.iter().zip(stamps.windows(2)) {
                let ms = ends[1].saturating_sub(ends[0]) as f32 * ms_per_tick;
                self.times.push(StepTime { name, ms });
            }
        }
        self.readable.unmap();
    }
}
