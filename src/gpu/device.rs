//! Finding an adapter, and noticing when its device is lost.

use std::sync::{Arc, LazyLock, OnceLock};

/// The device and its queue. Clones share them.
///
/// Only wgpu's default limits are asked for, and no optional feature is needed, so what runs on one
/// adapter runs on all. Timestamps are taken where they are offered.
#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    fault: Arc<OnceLock<String>>,
    #[cfg(test)]
    pub(super) pipelines_built: Arc<std::sync::atomic::AtomicUsize>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum GpuError {
    #[error("no graphics adapter was found. {}", driver_advice(std::env::consts::OS))]
    NoAdapter,
    #[error("the graphics adapter {adapter} would not start: {cause}. A newer driver may help")]
    Refused { adapter: String, cause: String },
    #[error("the graphics device failed: {0}")]
    Lost(String),
}

/// `os` is as in [`std::env::consts::OS`].
fn driver_advice(os: &str) -> &'static str {
    match os {
        "windows" => {
            "Loam needs DirectX 12 or Vulkan. Install the latest driver from your GPU's maker"
        }
        "macos" => "Loam needs Metal, which a virtual machine may not offer",
        "linux" => {
            "Install a Vulkan driver for your GPU; on Debian or Ubuntu, \
             `sudo apt-get install mesa-vulkan-drivers libvulkan1` also brings one that needs no GPU"
        }
        _ => "Install a Vulkan driver for your GPU",
    }
}

impl Gpu {
    pub fn instance() -> wgpu::Instance {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags = wgpu::InstanceFlags::empty();
        wgpu::Instance::new(descriptor.with_env())
    }

    pub fn off_screen() -> Result<Self, GpuError> {
        Self::new(&Self::instance(), None)
    }

    pub fn new(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface>,
    ) -> Result<Self, GpuError> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| GpuError::NoAdapter)?;
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                GpuError::Refused { adapter: adapter.get_info().name, cause: error.to_string() }
            })?;

        // wgpu panics on an error by default, which would skip the last save.
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            drop(on_error.set(error.to_string()))
        }));
        device.set_device_lost_callback(move |reason, why| {
            drop(on_loss.set(format!("{reason:?} {why}")))
        });
        Ok(Self {
            adapter,
            device,
            queue,
            fault,
            #[cfg(test)]
            pipelines_built: Arc::default(),
        })
    }

    pub fn name(&self) -> String {
        self.adapter.get_info().name
    }

    /// Whether the adapter draws on the CPU.
    ///
    /// With `LOAM_AS_GPU=1` no adapter does, so that a software driver can test the paths that
    /// otherwise only GPUs take, such as multisampling and anisotropic filtering.
    pub fn is_software(&self) -> bool {
        static AS_GPU: LazyLock<bool> =
            LazyLock::new(|| std::env::var_os("LOAM_AS_GPU").is_some_and(|value| value == "1"));
        !*AS_GPU && self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// Fails for good once the device has reported an error or been lost.
    pub fn health(&self) -> Result<(), GpuError> {
        self.fault.get().map_or(Ok(()), |cause| Err(GpuError::Lost(cause.clone())))
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
    }

    /// Lands the read-backs that have finished.
    pub fn poll(&self) {
        self.maintain(wgpu::PollType::Poll);
    }

    /// Blocks until everything submitted has finished.
    pub fn wait(&self) {
        self.maintain(wgpu::PollType::wait_indefinitely());
    }

    /// Blocks until this submission has finished, and lands the read-backs up to it.
    pub fn wait_for(&self, submission: wgpu::SubmissionIndex) {
        self.maintain(wgpu::PollType::Wait { submission_index: Some(submission), timeout: None });
    }

    fn maintain(&self, how: wgpu::PollType) {
        if self.health().is_ok()
            && let Err(error) = self.device.poll(how)
        {
            let _ = self.fault.set(error.to_string());
        }
    }

    #[cfg(test)]
    pub fn pipelines_built(&self) -> usize {
        self.pipelines_built.load(std::sync::atomic::Ordering::Relaxed)
    }

    /// A device for one test. With no adapter the test fails.
    #[cfg(test)]
    pub fn for_test() -> Self {
        static INSTANCE: LazyLock<wgpu::Instance> = LazyLock::new(Gpu::instance);
        Self::new(&INSTANCE, None).unwrap_or_else(|error| panic!("{error}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_gets_advice_that_it_can_follow() {
        for (os, word) in [("windows", "DirectX 12"), ("macos", "Metal"), ("freebsd", "Vulkan")] {
            assert!(driver_advice(os).contains(word) && !driver_advice(os).contains("apt"), "{os}");
        }
        assert!(driver_advice("linux").contains("apt-get install"));
    }
}
