//! Shaders are files of `shaders/` joined end to end, after a preamble of constants written from Rust.

use std::fmt::Write;

use wgpu::naga;

use super::{EditedShaders, Gpu};

/// An embedded file of `shaders/`.
pub struct ShaderFile {
    pub name: &'static str,
    pub text: &'static str,
}

/// The named files of `shaders/`, embedded.
macro_rules! wgsl {
    ($($file:literal),+) => {
        &[$($crate::gpu::ShaderFile {
            name: $file,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $file, ".wgsl")),
        }),+]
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
    files: &'static [ShaderFile],
}

impl Shader {
    pub fn new(label: &'static str, files: &'static [ShaderFile]) -> Self {
        Self { label, preamble: String::new(), files }
    }

    /// Declares `const name = value`. Floats, integers and booleans print as WGSL reads them.
    pub fn constant(mut self, name: &str, value: impl std::fmt::Debug) -> Self {
        writeln!(self.preamble, "const {name} = {value:?};")
            .expect("writing to a string cannot fail");
        self
    }

    /// Declares `const name = vec2f(x, y)`.
    pub fn pair(self, name: &str, [x, y]: [f32; 2]) -> Self {
        self.constant(name, format_args!("vec2f({x:?}, {y:?})"))
    }

    pub fn source(&self) -> String {
        let edited = EditedShaders::latest();
        let mut source = self.preamble.clone();
        for file in self.files {
            source += edited.texts.get(file.name).map_or(file.text, String::as_str);
        }
        source
    }

    pub fn compile(&self, gpu: &Gpu) -> wgpu::ShaderModule {
        #[cfg(test)]
        self.dump();
        let source = wgpu::ShaderSource::Wgsl(self.source().into());
        gpu.device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(self.label), source })
    }

    /// Fails with the compiler's message, which quotes the faulty line.
    pub fn validate(&self) -> Result<(naga::Module, naga::valid::ModuleInfo), String> {
        use naga::valid::{Capabilities, ValidationFlags, Validator};
        let source = self.source();
        let module = naga::front::wgsl::parse_str(&source)
            .map_err(|error| error.emit_to_string_with_path(&source, self.label))?;
        let info = Validator::new(ValidationFlags::all(), Capabilities::default())
            .validate(&module)
            .map_err(|error| error.emit_to_string_with_path(&source, self.label))?;
        Ok((module, info))
    }

    #[cfg(test)]
    pub fn check(&self) {
        self.validated();
        self.dump();
    }

    /// Leaves the source in the folder that `LOAM_DUMP_SHADERS` names, for `scripts/check-systems`.
    #[cfg(test)]
    fn dump(&self) {
        if let Some(folder) = std::env::var_os("LOAM_DUMP_SHADERS") {
            let source = self.source();
            let name = format!("{}-{:08x}.wgsl", self.label, crc32fast::hash(source.as_bytes()));
            std::fs::write(std::path::Path::new(&folder).join(name), source).unwrap();
        }
    }

    #[cfg(test)]
    pub fn validated(&self) -> naga::Module {
        self.validate().unwrap_or_else(|message| panic!("{message}")).0
    }

    /// The offset of each member of one of its structs, then its size.
    #[cfg(test)]
    pub fn layout_of(&self, name: &str) -> Vec<(String, usize)> {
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
