//! `world.toml`: everything about a world that is not a tile.

use serde::{Deserialize, Serialize};

use super::generator::{self, Generator};
use super::play_state::within;
use super::raster::RasterSpec;
use super::store::ShardSet;
use super::{Climate, Layer, PlayState, text};

/// The world format that this version writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// How finely the detail layer is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "i64", into = "i64")]
pub enum DetailBits {
    Eight,
    #[default]
    Sixteen,
}

impl DetailBits {
    /// Every code of `layer` is a multiple of this.
    pub fn quantum(self, layer: Layer) -> i32 {
        if (layer, self) == (Layer::Detail, Self::Eight) { 256 } else { 1 }
    }
}

impl TryFrom<i64> for DetailBits {
    type Error = String;

    fn try_from(bits: i64) -> Result<Self, String> {
        match bits {
            8 => Ok(Self::Eight),
            16 => Ok(Self::Sixteen),
            _ => Err(format!("detail_bits must be 8 or 16, not {bits}")),
        }
    }
}

impl From<DetailBits> for i64 {
    fn from(bits: DetailBits) -> Self {
        match bits {
            DetailBits::Eight => 8,
            DetailBits::Sixteen => 16,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub detail_bits: DetailBits,
    /// All ground below this height is under water.
    pub sea_level_m: Option<f64>,
    /// Makes the land, or with an import the land around it.
    pub generator: Generator,
    pub import: Option<RasterSpec>,
    pub climate: Climate,
    pub play: PlayState,
}

/// Why a text is not a usable manifest.
#[derive(Debug, PartialEq)]
pub(super) enum Fault {
    /// Cut short or garbled, as a failing disk leaves a file.
    Garbled(String),
    /// Whole, but with a value that is not allowed, as a person's edit leaves a file.
    Invalid(String),
    Newer {
        what: &'static str,
        found: u64,
        known: u32,
    },
}

/// The file's last table. Being required and last, it also shows that the file was not cut short.
#[derive(Serialize, Deserialize)]
struct Ending {
    index: IndexTable,
}

#[derive(Serialize, Deserialize)]
struct IndexTable {
    shards: ShardSet,
}

impl Manifest {
    /// A world of generated land that nobody has played yet.
    pub fn generated(generator: Generator) -> Self {
        Self {
            format: FORMAT,
            detail_bits: DetailBits::default(),
            sea_level_m: generator.sea_level_m(),
            generator,
            import: None,
            climate: generator.climate(),
            play: PlayState::starting_at(generator.start()),
        }
    }

    pub(super) fn to_toml(&self, shards: ShardSet) -> String {
        let tables = toml::to_string(self).expect("a manifest holds only what TOML can");
        let ending = toml::to_string(&Ending { index: IndexTable { shards } });
        format!("{tables}\n{}", ending.expect("a string is TOML"))
    }

    pub(super) fn parse(bytes: &[u8]) -> Result<(Self, ShardSet), Fault> {
        let text = text::decode_lossy(bytes);
        let explain = |error: toml::de::Error| match error.span() {
            Some(span) if !span.is_empty() => {
                let before = text.bytes().take(span.start);
                format!("line {}: {}", before.filter(|&b| b == b'\n').count() + 1, error.message())
            }
            _ => error.message().to_owned(),
        };
        refuse_newer_format(&text)?;
        let ending: Ending = toml::from_str(&text).map_err(|e| Fault::Garbled(explain(e)))?;
        refuse_newer_generator(&text)?;
        let manifest: Self = toml::from_str(&text).map_err(|error| {
            let lacks_a_key = error.message().starts_with("missing field");
            if lacks_a_key {
                Fault::Garbled(explain(error))
            } else {
                Fault::Invalid(explain(error))
            }
        })?;
        manifest.validate().map_err(Fault::Invalid)?;
        Ok((manifest, ending.index.shards))
    }

    /// The first key that play never changes and on which two manifests differ.
    pub(super) fn disagreement(&self, other: &Self) -> Option<&'static str> {
        [
            ("generator", self.generator == other.generator),
            ("import", self.import == other.import),
            ("detail_bits", self.detail_bits == other.detail_bits),
        ]
        .into_iter()
        .find_map(|(key, agrees)| (!agrees).then_some(key))
    }

    /// Whether Loam wrote this file, whatever its version and values. Other programs use the name.
    pub(super) fn is_loams(bytes: &[u8]) -> bool {
        toml::from_str::<Ending>(&text::decode_lossy(bytes)).is_ok()
    }

    /// Refuses values that Loam never writes, naming the key and its allowed range.
    pub(super) fn validate(&self) -> Result<(), String> {
        let Self { generator, climate, .. } = self;
        within("format", [self.format.into()], 1.0..=FORMAT.into())?;
        within("sea_level_m", self.sea_level_m, -32_768.0..=32_768.0)?;
        within("generator.version", [generator.version.into()], 1.0..=generator::VERSION.into())?;
        let (least, most) = Generator::RELIEF.into_inner();
        within("generator.relief", [generator.relief.into()], least.into()..=most.into())?;
        for (key, line_m) in [
            ("climate.sand_below_m", climate.sand_below_m),
            ("climate.grass_below_m", climate.grass_below_m),
            ("climate.snow_above_m", climate.snow_above_m),
        ] {
            within(key, [line_m.into()], -100_000.0..=100_000.0)?;
        }
        self.import.as_ref().map_or(Ok(()), RasterSpec::validate)?;
        self.play.validate()
    }
}

/// Reads the one line alone, since the rest of a later format may be anything.
fn refuse_newer_format(text: &str) -> Result<(), Fault> {
    #[derive(Deserialize)]
    struct Line {
        format: u64,
    }
    let lines = text.lines().map(str::trim_start);
    let mut top = lines.take_while(|line| !line.starts_with('['));
    match top.find_map(|line| toml::from_str(line).ok()) {
        Some(Line { format }) if format > FORMAT.into() => {
            Err(Fault::Newer { what: "world format", found: format, known: FORMAT })
        }
        _ => Ok(()),
    }
}

fn refuse_newer_generator(text: &str) -> Result<(), Fault> {
    #[derive(Deserialize)]
    struct File {
        generator: Versioned,
    }
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let known = generator::VERSION;
    match toml::from_str(text) {
        Ok(File { generator: Versioned { version } }) if version > known.into() => {
            Err(Fault::Newer { what: "generator version", found: version, known })
        }
        _ => Ok(()),
    }
}
