//! Writers for the layouts that Loam reads but does not write.

use png::{BitDepth, ColorType};
use tiff::encoder::compression::{CompressionAlgorithm, Deflate, Lzw, Packbits};

use super::GridSize;

pub fn png(size: GridSize, colour: ColorType, depth: BitDepth, pixels: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size.columns as u32, size.rows as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        // Reversed, so that an index is not its own grey.
        encoder.set_palette((0..=255).rev().flat_map(|grey| [grey; 3]).collect::<Vec<u8>>());
    }
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    bytes
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
    U16,
    I16,
    F32,
    F64,
}

#[derive(Clone, Debug)]
pub enum Field {
    Shorts(Vec<u16>),
    Longs(Vec<u32>),
    Doubles(Vec<f64>),
    Text(String),
}

/// A TIFF laid out by hand, from the specification.
#[derive(Clone, Debug)]
pub struct Tiff {
    pub sample: Sample,
    pub compression: u16,
    pub predictor: u16,
    pub tiled: bool,
    pub big_endian: bool,
    pub big_tiff: bool,
    pub tags: Vec<(u16, Field)>,
}

impl Tiff {
    const TILE_SIDE: usize = 32;
    const STRIP_ROWS: usize = 7;

    /// Plain float strips, with their corner and cell in the units of the system that `keys` give.
    pub fn on_map([x, y]: [f64; 2], [dx, dy]: [f64; 2], keys: &[[u16; 2]]) -> Self {
        let entries = keys.iter().flat_map(|&[id, code]| [id, 0, 1, code]);
        let tags = vec![
            (33550, Field::Doubles(vec![dx, dy, 0.0])),
            (33922, Field::Doubles(vec![0.0, 0.0, 0.0, x, y, 0.0])),
            (
                34735,
                Field::Shorts([1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect()),
            ),
        ];
        let (tiled, big_endian, big_tiff) = (false, false, false);
        Self {
            sample: Sample::F32,
            compression: 1,
            predictor: 1,
            tiled,
            big_endian,
            big_tiff,
            tags,
        }
    }

    pub fn in_metres(corner: [f64; 2]) -> Self {
        Self::on_map(corner, [30.0, 20.0], &[[1024, 1], [3072, 32619]])
    }

    pub fn with(mut self, tag: u16, field: Field) -> Self {
        self.tags.push((tag, field));
        self
    }

    pub fn write(&self, size: GridSize, values: &[f32]) -> Vec<u8> {
        let chunk = match self.tiled {
            true => GridSize::new(Self::TILE_SIDE, Self::TILE_SIDE),
            false => GridSize::new(size.columns, Self::STRIP_ROWS),
        };
        let (mut file, mut offsets, mut lengths) = (vec![0; 16], Vec::new(), Vec::new());
        for top in (0..size.rows).step_by(chunk.rows) {
            for left in (0..size.columns).step_by(chunk.columns) {
                let bottom =
                    if self.tiled { top + chunk.rows } else { size.rows.min(top + chunk.rows) };
                let rows = (top..bottom).flat_map(|z| {
                    let at = |x| {
                        if x < size.columns && z < size.rows {
                            values[z * size.columns + x]
                        } else {
                            0.0
                        }
                    };
                    self.row((left..left + chunk.columns).map(at))
                });
                let data = self.compress(rows.collect());
                offsets.push(file.len() as u32);
                lengths.push(data.len() as u32);
                file.extend(data);
            }
        }
        let long = |number: usize| Field::Longs(vec![number as u32]);
        let short = |number: u16| Field::Shorts(vec![number]);
        let format = match self.sample {
            Sample::U16 => 1,
            Sample::I16 => 2,
            Sample::F32 | Sample::F64 => 3,
        };
        let mut tags = vec![(256, long(size.columns)), (257, long(size.rows)), (262, short(1))];
        tags.extend(
            [
                (258, 8 * self.width() as u16),
                (259, self.compression),
                (317, self.predictor),
                (339, format),
            ]
            .map(|(tag, n)| (tag, short(n))),
        );
        let (offsets, lengths) = (Field::Longs(offsets), Field::Longs(lengths));
        tags.extend(match self.tiled {
            true => vec![
                (322, long(chunk.columns)),
                (323, long(chunk.rows)),
                (324, offsets),
                (325, lengths),
            ],
            false => vec![(273, offsets), (278, long(chunk.rows)), (279, lengths)],
        });
        self.finish(file, tags.into_iter().chain(self.tags.clone()).collect())
    }

    fn width(&self) -> usize {
        match self.sample {
            Sample::U16 | Sample::I16 => 2,
            Sample::F32 => 4,
            Sample::F64 => 8,
        }
    }

    fn number(&self, bits: u64, width: usize) -> Vec<u8> {
        match self.big_endian {
            true => bits.to_be_bytes()[8 - width..].to_vec(),
            false => bits.to_le_bytes()[..width].to_vec(),
        }
    }

    fn row(&self, values: impl Iterator<Item = f32>) -> Vec<u8> {
        let bits = values.map(|value| match self.sample {
            Sample::U16 | Sample::I16 => value as i64 as u64,
            Sample::F32 => value.to_bits().into(),
            Sample::F64 => f64::from(value).to_bits(),
        });
        let (bits, mut last): (Vec<u64>, u64) = (bits.collect(), 0);
        let mut change = |next: u64| next.wrapping_sub(std::mem::replace(&mut last, next));
        match self.predictor {
            2 => bits.into_iter().flat_map(|b| self.number(change(b), self.width())).collect(),
            3 => {
                let planes = (0..self.width())
                    .rev()
                    .flat_map(|byte| bits.iter().map(move |b| b >> (8 * byte)));
                planes.map(|byte| change(byte) as u8).collect()
            }
            _ => bits.into_iter().flat_map(|b| self.number(b, self.width())).collect(),
        }
    }

    fn compress(&self, plain: Vec<u8>) -> Vec<u8> {
        let mut packed = Vec::new();
        match self.compression {
            5 => Lzw.write_to(&mut packed, &plain).unwrap(),
            8 => Deflate::default().write_to(&mut packed, &plain).unwrap(),
            32773 => Packbits.write_to(&mut packed, &plain).unwrap(),
            _ => return plain,
        };
        packed
    }

    /// Adds the directory, and the header that points to it. Of two tags alike, the later holds.
    fn finish(&self, mut file: Vec<u8>, tags: std::collections::BTreeMap<u16, Field>) -> Vec<u8> {
        let word = if self.big_tiff { 8 } else { 4 };
        let mut directory = self.number(tags.len() as u64, if self.big_tiff { 8 } else { 2 });
        for (tag, field) in tags {
            let (kind, width, items): (u64, usize, Vec<u64>) = match field {
                Field::Shorts(all) => (3, 2, all.into_iter().map(u64::from).collect()),
                Field::Longs(all) => (4, 4, all.into_iter().map(u64::from).collect()),
                Field::Doubles(all) => (12, 8, all.into_iter().map(f64::to_bits).collect()),
                Field::Text(text) => (2, 1, text.bytes().chain([0]).map(u64::from).collect()),
            };
            let mut value: Vec<u8> =
                items.iter().flat_map(|&item| self.number(item, width)).collect();
            if value.len() > word {
                let offset = self.number(file.len() as u64, word);
                file.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(word, 0);
            let count = self.number(items.len() as u64, word);
            directory
                .extend([self.number(tag.into(), 2), self.number(kind, 2), count, value].concat());
        }
        let mut header = if self.big_endian { b"MM" } else { b"II" }.to_vec();
        let version: &[u64] = if self.big_tiff { &[43, 8, 0] } else { &[42] };
        header.extend(version.iter().flat_map(|&number| self.number(number, 2)));
        header.extend(self.number(file.len() as u64, word));
        file[..header.len()].copy_from_slice(&header);
        [file, directory, vec![0; word]].concat()
    }
}
