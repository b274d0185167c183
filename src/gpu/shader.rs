//! Shaders are files of `shaders/` joined end to end, after a preamble of constants written from Rust.

use std::fmt::Write;

use super::Gpu;

/// The named files of `shaders/`, embedded and joined.
macro_rules! wgsl {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $file, ".wgsl"))),+)
    };
}
pub(crate) use wgsl;

/// WGSL on its way to being a module.
///
/// Choices that cost time per pixel are constants rather than uniforms, because a software adapter
/// runs both sides of a branch.
#[derive(Clone)]
pub struct Shader {
    label: &'static str,
    preamble: String,
    body: &'static str,
}

impl Shader {
    pub fn new(label: &'static str, body: &'static str) -> Self {
        Self { label, preamble: String::new(), body }
    }

    /// Declares `const name = value`. Floats, integers and booleans print as WGSL reads them.
    pub fn constant(mut self, name: &str, value: impl std::fmt::Debug) -> Self {
        writeln!(self.preamble, "const {name} = {value:?};")
            .expect("writing to a string cannot fail");
        self
    }

    pub fn source(&self) -> String {
        format!("{}{}", self.preamble, self.body)
    }

    pub fn compile(&self, gpu: &Gpu) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(self.source().into());
        gpu.device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(self.label), source })
    }

    #[cfg(test)]
    pub fn validated(&self) -> wgpu::naga::Module {
        use wgpu::naga::{front, valid};
        let source = self.source();
        let module = front::wgsl::parse_str(&source)
            .unwrap_or_else(|e| panic!("{}", e.emit_to_string(&source)));
        valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::default())
            .validate(&module)
            .unwrap_or_else(|e| panic!("{}", e.emit_to_string(&source)));
        module
    }

    /// The offset of each member of one of its structs, then its size.
    #[cfg(test)]
    pub fn layout_of(&self, name: &str) -> Vec<(String, usize)> {
        use wgpu::naga;
        let module = self.validated();
        let found = module.types.iter().find(|(_, t)| t.name.as_deref() == Some(name));
        let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, t)| &t.inner) else {
            panic!("{} has no struct {name}", self.label)
        };
        let offsets =
            members.iter().map(|m| (m.name.clone().unwrap_or_default(), m.offset as usize));
        offsets.chain([("size".into(), span.next_multiple_of(16) as usize)]).collect()
    }
}

/// Asserts that a Rust struct and the WGSL struct of the same name have these members at the same offsets.
#[cfg(test)]
macro_rules! assert_same_layout {
    ($shader:expr, $name:ident { $($member:ident),+ $(,)? }) => {
        let rust = [
            $((stringify!($member).to_string(), std::mem::offset_of!($name, $member)),)+
            ("size".to_string(), size_of::<$name>().next_multiple_of(16)),
        ];
        assert_eq!($shader.layout_of(stringify!($name)), rust);
    };
}
#[cfg(test)]
pub(crate) use assert_same_layout;
