//! Works out what kind of number a file with no header holds, from the fact that terrain is smooth.
//!
//! Read as the wrong kind of number or in the wrong byte order, neighbours differ about as much as
//! any two samples do. So excerpts of the file are read in every way, and the smoothest wins.

use std::collections::HashSet;
use std::io::{Read, Seek, SeekFrom};

use super::input::InputFile;
use crate::formats::grid::mean;
use crate::formats::import::error::FileError;
use crate::formats::import::nodata;
use crate::formats::import::note::Note;
use crate::formats::import::options::{ByteOrder, ImportOptions};

/// Data whose neighbours differ by more than this share of what any two samples do is noise.
const NOISE: f64 = 0.6;
/// Fewer samples than this are rough even when they are right.
const ENOUGH_SAMPLES: usize = 256;
/// With fewer different values than this, either byte order can look the smoother.
const ENOUGH_VALUES: usize = 16;
/// No height on Earth is further from zero.
const EARTHLY_M: f32 = 12_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F32,
    F64,
}

impl NumberType {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::U8 => "8-bit",
            Self::I8 => "8-bit signed",
            Self::U16 => "16-bit",
            Self::I16 => "16-bit signed",
            Self::U32 => "32-bit",
            Self::I32 => "32-bit signed",
            Self::F32 => "32-bit float",
            Self::F64 => "64-bit float",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleFormat {
    pub number: NumberType,
    pub order: ByteOrder,
}

impl SampleFormat {
    pub fn decode_onto(self, values: &mut Vec<f32>, bytes: &[u8]) {
        match self.number {
            NumberType::U8 => self.each(values, bytes, |[byte]| byte.into()),
            NumberType::U16 => self.each(values, bytes, |b| u16::from_le_bytes(b).into()),
            NumberType::I16 => self.each(values, bytes, |b| i16::from_le_bytes(b).into()),
            NumberType::I8 => self.each(values, bytes, |b| i8::from_le_bytes(b).into()),
            NumberType::U32 => self.each(values, bytes, |b| u32::from_le_bytes(b) as f32),
            NumberType::I32 => self.each(values, bytes, |b| i32::from_le_bytes(b) as f32),
            NumberType::F32 => self.each(values, bytes, f32::from_le_bytes),
            NumberType::F64 => self.each(values, bytes, |b| f64::from_le_bytes(b) as f32),
        }
    }

    fn each<const N: usize>(
        self,
        to: &mut Vec<f32>,
        bytes: &[u8],
        little: impl Fn([u8; N]) -> f32,
    ) {
        to.extend(bytes.as_chunks().0.iter().copied().map(|mut sample: [u8; N]| {
            if self.order == ByteOrder::Big {
                sample.reverse();
            }
            little(sample)
        }));
    }
}

/// How the excerpts read in one format.
struct Candidate {
    format: SampleFormat,
    /// The heights, leaving out markers of missing ones.
    values: Vec<f32>,
    /// The mean difference between neighbours; infinite if the numbers cannot be heights.
    step: f64,
    /// That as a share of the mean difference between any two.
    roughness: f64,
}

impl Candidate {
    fn is_varied(&self) -> bool {
        let mut seen = HashSet::new();
        self.values.iter().any(|value| seen.insert(value.to_bits()) && seen.len() > ENOUGH_VALUES)
    }

    fn is_noise(&self) -> bool {
        let changes = self.values.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let is_busy = self.values.len() >= ENOUGH_SAMPLES && 2 * changes > self.values.len();
        self.step.is_infinite() || is_busy && self.roughness > NOISE
    }

    fn is_earthly(&self) -> bool {
        self.values.iter().all(|value| value.abs() < EARTHLY_M)
    }

    fn is_smoother_than(&self, other: &Self) -> bool {
        self.step < NOISE * other.step && (other.step.is_infinite() || self.is_varied())
    }
}

/// Excerpts of a file.
pub struct Excerpts {
    bytes: Vec<u8>,
    file_bytes: u64,
    nodata: Option<f32>,
}

impl Excerpts {
    /// Runs of bytes from all over the file, each starting a multiple of 8 after `first_byte`.
    pub fn of(input: &InputFile, first_byte: u64, nodata: Option<f64>) -> Result<Self, FileError> {
        const RUNS: u64 = 64;
        const RUN_BYTES: u64 = 4096;
        let (mut file, mut bytes) = (input.open()?, Vec::new());
        let spacing = (input.bytes / RUNS / 8 * 8).max(RUN_BYTES);
        for run in 0..RUNS {
            file.seek(SeekFrom::Start(first_byte + run * spacing))?;
            file.by_ref().take(RUN_BYTES).read_to_end(&mut bytes)?;
        }
        Ok(Self { bytes, file_bytes: input.bytes, nodata: nodata.map(|value| value as f32) })
    }

    /// The smoothest of these kinds of number, in `order` or else in either. The first wins a tie.
    pub fn smoothest(&self, numbers: &[NumberType], order: Option<ByteOrder>) -> SampleFormat {
        let orders = order.map_or(vec![ByteOrder::Little, ByteOrder::Big], |order| vec![order]);
        let mut candidates = Vec::new();
        for &number in numbers {
            candidates.extend(orders.iter().map(|&order| self.read_as(number, order)));
        }
        let best = candidates.into_iter().min_by(|a, b| a.step.total_cmp(&b.step));
        best.expect("there is at least one kind of number").format
    }

    /// Whether the bytes, alone or in pairs, are far smoother than any text is.
    pub fn are_smooth_codes(&self) -> bool {
        let is_smooth = |number| self.read_as(number, ByteOrder::Little).roughness < NOISE / 2.0;
        is_smooth(NumberType::U8) || is_smooth(NumberType::U16)
    }

    pub fn looks_like_srtm(&self) -> bool {
        let [little, big] =
            [ByteOrder::Little, ByteOrder::Big].map(|o| self.read_as(NumberType::I16, o));
        big.is_earthly() && big.is_smoother_than(&little)
    }

    /// The likeliest format.
    pub fn format(
        &self,
        extension: &str,
        options: &ImportOptions,
        notes: &mut Vec<Note>,
    ) -> Result<SampleFormat, FileError> {
        let named = if matches!(extension, "r32" | "f32" | "flt") {
            NumberType::F32
        } else {
            NumberType::U16
        };
        let mut choices: Vec<_> =
            [NumberType::U16, NumberType::F32, NumberType::U8, NumberType::F64]
                .into_iter()
                .filter(|number| self.file_bytes.is_multiple_of(number.bytes() as u64))
                .map(|number| self.best_order(number, options))
                .collect();
        choices.sort_by(|(a, _), (b, _)| self.cost(a, named).total_cmp(&self.cost(b, named)));
        let (candidate, note) = match options.samples {
            None => &choices[0],
            Some(size) => {
                let (best, _) = &choices[0];
                let fits = |candidate: &Candidate| {
                    (size.count() * candidate.format.number.bytes()) as u64 == self.file_bytes
                        && (!candidate.is_noise()
                            || best.is_noise()
                            || candidate.format.number == named)
                };
                let sample_bytes = if best.is_noise() { named } else { best.format.number }.bytes();
                let wrong = FileError::WrongSamples { size, sample_bytes, bytes: self.file_bytes };
                choices.iter().find(|(candidate, _)| fits(candidate)).ok_or(wrong)?
            }
        };
        let is_float = matches!(candidate.format.number, NumberType::F32 | NumberType::F64);
        let order_is_known = is_float && candidate.step.is_finite() || options.byte_order.is_some();
        let is_settled = order_is_known
            || candidate.format.number == NumberType::U8 && options.samples.is_some();
        if candidate.is_noise() && !is_settled {
            return Err(FileError::UnknownByteOrder);
        }
        if let Some(note) = note {
            notes.push(note.clone());
        }
        Ok(candidate.format)
    }

    /// How unlikely a candidate is. That is its roughness, and a little more if it is not the size
    /// of number that the file's extension has `named`, or if its samples make no square.
    fn cost(&self, candidate: &Candidate, named: NumberType) -> f64 {
        /// Added to the roughness, so that the factors still count where that is zero.
        const LEAST_ROUGHNESS: f64 = 1e-3;
        /// Bytes that come in equal pairs are 16-bit samples, each an 8-bit code times 257.
        const IF_DOUBLED_BYTES: f64 = 10.0;
        /// Bytes are favoured: they are noise in any other kind of file, whereas pairs of them look
        /// smooth in an 8-bit one.
        const IF_BYTES: f64 = 1.0 / 1.5;
        const IF_NOT_AS_NAMED: f64 = 1.4;
        const IF_NOT_SQUARE: f64 = 1.5;

        let bytes = candidate.format.number.bytes();
        let for_number = match bytes {
            1 if self.has_doubled_bytes() => IF_DOUBLED_BYTES,
            1 => IF_BYTES,
            _ if bytes == named.bytes() => 1.0,
            _ => IF_NOT_AS_NAMED,
        };
        let count = self.file_bytes / bytes as u64;
        let for_shape = if count.isqrt().pow(2) == count { 1.0 } else { IF_NOT_SQUARE };
        (candidate.roughness + LEAST_ROUGHNESS) * for_number * for_shape
    }

    fn has_doubled_bytes(&self) -> bool {
        let is_level = self.bytes.iter().all(|&byte| byte == self.bytes[0]);
        !is_level && self.bytes.as_chunks().0.iter().all(|[low, high]| low == high)
    }

    /// The better candidate of one size of number, and what there is to say about its byte order.
    fn best_order(&self, number: NumberType, options: &ImportOptions) -> (Candidate, Option<Note>) {
        let read = |order| {
            let plain = self.read_as(number, order);
            if number != NumberType::U16 || options.range_m.is_some() {
                return plain;
            }
            let signed = self.read_as(NumberType::I16, order);
            let is_seabed = signed.is_varied() && signed.values.iter().all(|&height| height < 0.0);
            let is_signed = signed.is_earthly() && (signed.is_smoother_than(&plain) || is_seabed);
            if is_signed { signed } else { plain }
        };
        if let Some(order) = options.byte_order {
            return (read(order), None);
        }
        let (little, big) = (read(ByteOrder::Little), read(ByteOrder::Big));
        // With one byte always zero, the other could as well be the high one as the low one.
        let lacks_a_byte = number == NumberType::U16
            && [0, 1].iter().any(|&byte| self.bytes.iter().skip(byte).step_by(2).all(|&b| b == 0));
        let settled = |candidate: Candidate| {
            let note = Note::ByteOrder(candidate.format.order);
            (candidate, Some(note))
        };
        if little.values == big.values && little.step == big.step {
            (little, None)
        } else if !lacks_a_byte && big.is_smoother_than(&little) {
            settled(big)
        } else if !lacks_a_byte && little.is_smoother_than(&big) {
            settled(little)
        } else {
            (little, Some(Note::UsualByteOrder(ByteOrder::Little)))
        }
    }

    fn read_as(&self, number: NumberType, order: ByteOrder) -> Candidate {
        let (format, mut values) = (SampleFormat { number, order }, Vec::new());
        format.decode_onto(&mut values, &self.bytes);
        let is_unsigned = matches!(number, NumberType::U8 | NumberType::U16);
        values.retain(|&v| Some(v) != self.nodata && (is_unsigned || !nodata::is_marker(v)));
        // Swapped or mistaken bytes make floats of every magnitude, or else all next to zero.
        let huge = values.iter().filter(|v| v.abs() > 1e7).count();
        let sizeable = values.iter().filter(|v| v.abs() > 1e-6).count();
        let is_blank = self.bytes.iter().all(|&byte| byte == 0);
        if 50 * huge > values.len() || sizeable == 0 && !is_blank {
            return Candidate { format, values, step: f64::INFINITY, roughness: f64::INFINITY };
        }
        let step = mean(values.windows(2).map(|pair| (pair[1] - pair[0]).abs().into()));
        let middle = mean(values.iter().map(|&value| value.into()));
        // For an even spread, two samples differ by 4/3 of one's distance from the mean.
        let spread =
            4.0 / 3.0 * mean(values.iter().map(|&value| (f64::from(value) - middle).abs()));
        Candidate {
            format,
            values,
            step,
            roughness: if spread > 0.0 { step / spread } else { 0.0 },
        }
    }
}
