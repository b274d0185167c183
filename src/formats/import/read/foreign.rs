//! Formats that Loam knows by sight but does not read, and what to do with each.

use std::path::Path;

use super::input::{InputFile, has_at};
use crate::formats::import::error::FileError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ForeignFormat {
    name: &'static str,
    advice: Advice,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Advice {
    Translate,
    SaveAsImage,
    Unpack,
    MakeGrid,
    /// No conversion gives heights, so none is suggested.
    None,
}

use Advice::{MakeGrid, SaveAsImage, Translate, Unpack};

/// Each format's name and advice, and the bytes that it has at an offset.
const BINARY: &[(&str, Advice, usize, &[u8])] = &[
    ("a Binary Terrain file", Translate, 0, b"binterr"),
    ("an Erdas Imagine file", Translate, 0, b"EHFA_HEADER_TAG"),
    ("a Surfer grid", Translate, 0, b"DSAA\r"),
    ("a Surfer grid", Translate, 0, b"DSAA\n"),
    ("a Surfer grid", Translate, 0, b"DSBB"),
    ("a Surfer grid", Translate, 0, b"DSRB"),
    ("a NetCDF file", Translate, 0, b"CDF\x01"),
    ("a NetCDF file", Translate, 0, b"CDF\x02"),
    ("a NetCDF file", Translate, 0, b"CDF\x05"),
    ("a NetCDF or HDF5 file", Translate, 0, b"\x89HDF"),
    ("an HDF4 file", Translate, 0, b"\x0E\x03\x13\x01"),
    ("a GRIB file", Translate, 0, b"GRIB"),
    ("a FITS file", Translate, 0, b"SIMPLE  ="),
    ("a PDS image", Translate, 0, b"PDS_VERSION_ID"),
    ("an ISIS cube", Translate, 0, b"Object = IsisCube"),
    ("an HF2 heightfield", Translate, 0, b"HF2\0"),
    ("a Leveller heightfield", Translate, 0, b"trrn"),
    ("a PCIDSK file", Translate, 0, b"PCIDSK  "),
    ("a PCRaster map", Translate, 0, b"RUU CROSS SYSTEM"),
    ("a NITF file", Translate, 0, b"NITF0"),
    ("an ArcInfo binary grid", Translate, 0, b"GRID1.2\0"),
    ("an ArcInfo binary grid", Translate, 0, b"\0\0\x27\x0A\xFF\xFF"),
    ("a GeoPackage or other SQLite file", Translate, 0, b"SQLite format 3"),
    ("a JPEG 2000 image", Translate, 0, b"\0\0\0\x0CjP"),
    ("a JPEG 2000 image", Translate, 0, b"\xFF\x4F\xFF\x51"),
    ("a GIF image", SaveAsImage, 0, b"GIF87a"),
    ("a GIF image", SaveAsImage, 0, b"GIF89a"),
    ("a Photoshop image", SaveAsImage, 0, b"8BPS\0"),
    ("a GIMP image", SaveAsImage, 0, b"gimp xcf"),
    ("a DDS texture", SaveAsImage, 0, b"DDS \x7C\0"),
    ("a KTX texture", SaveAsImage, 0, b"\xABKTX "),
    ("a QOI image", SaveAsImage, 0, b"qoif\0"),
    ("a Radiance image", SaveAsImage, 0, b"#?RADIANCE"),
    ("a Radiance image", SaveAsImage, 0, b"#?RGBE"),
    ("a PFM image", SaveAsImage, 0, b"Pf\n"),
    ("a PFM image", SaveAsImage, 0, b"PF\n"),
    ("a PAM image", SaveAsImage, 0, b"P7\nWIDTH"),
    ("a JPEG XL image", SaveAsImage, 0, b"\0\0\0\x0CJXL "),
    ("an AVIF image", SaveAsImage, 4, b"ftypavi"),
    ("a HEIF image", SaveAsImage, 4, b"ftyphei"),
    ("a tar archive", Unpack, 257, b"ustar"),
    ("a 7-Zip archive", Unpack, 0, b"7z\xBC\xAF"),
    ("a RAR archive", Unpack, 0, b"Rar!\x1A"),
    ("an xz archive", Unpack, 0, b"\xFD7zXZ"),
    ("a bzip2 archive", Unpack, 4, b"1AY&SY"),
    ("a Zstandard archive", Unpack, 0, b"\x28\xB5\x2F\xFD"),
    ("a LAS point cloud", MakeGrid, 0, b"LASF"),
    ("a shapefile", MakeGrid, 0, b"\0\0\x27\x0A\0\0"),
    ("a glTF mesh", Advice::None, 0, b"glTF\x02\0"),
    ("an FBX mesh", Advice::None, 0, b"Kaydara FBX"),
    ("a Blender scene", Advice::None, 0, b"BLENDER"),
    ("a NumPy array", Advice::None, 0, b"\x93NUMPY"),
    ("a LERC tile with no TIFF around it", Advice::None, 0, b"Lerc2 "),
    ("a PDF document", Advice::None, 0, b"%PDF-"),
];

/// Each text format's name and advice, and how it begins, in lower case.
const TEXT: &[(&str, Advice, &str)] = &[
    ("a GRASS ASCII grid", Translate, "north:"),
    ("a GDAL virtual raster", Translate, "<vrtdataset"),
    ("a web page, as a failed download often is", Advice::None, "<!doctype html"),
    ("a web page, as a failed download often is", Advice::None, "<html"),
    ("a Git LFS pointer, not the file that it stands for", Advice::None, "version https://git-lfs"),
];

/// Each headerless format's name, its own extension, and that of the header beside it.
const WITH_HEADER_FILE: &[(&str, &str, &str)] =
    &[("a SAGA grid", "sdat", "sgrd"), ("an Idrisi raster", "rst", "rdc")];

/// `text` is `head` decoded, in lower case.
pub fn recognise(head: &[u8], text: &str) -> Option<ForeignFormat> {
    for &(name, advice, offset, signature) in BINARY {
        if has_at(head, offset, signature) {
            return Some(ForeignFormat { name, advice });
        }
    }
    for &(name, advice, start) in TEXT {
        if text.trim_start().starts_with(start) {
            return Some(ForeignFormat { name, advice });
        }
    }
    if is_usgs_dem(head) {
        return Some(ForeignFormat { name: "a USGS DEM", advice: Translate });
    }
    None
}

/// It has no signature. Its first record is one long line with fixed columns, in which six bytes
/// from 144 hold a level from 1 to 4, and the next six hold 1 for a regular grid.
fn is_usgs_dem(head: &[u8]) -> bool {
    let has_level = has_at(head, 144, b"     ") && matches!(head.get(149), Some(b'1'..=b'4'));
    has_level && has_at(head, 150, b"     1") && !head[..156].contains(&b'\n')
}

/// A format with no signature, which would otherwise be read as RAW, upside down and unplaced.
pub fn recognise_by_header_file(input: &InputFile) -> Option<ForeignFormat> {
    let extension = input.extension();
    let &(name, _, header) = WITH_HEADER_FILE.iter().find(|format| format.1 == extension)?;
    // GDAL cannot convert it without its header.
    let advice = if input.sibling(header).is_some() { Translate } else { Advice::None };
    Some(ForeignFormat { name, advice })
}

impl ForeignFormat {
    pub fn refusal(self, input: &InputFile) -> FileError {
        let advice = match self.advice {
            Translate if input.is_unpacked() => {
                format!("; unpack it, and convert it with {}", command(input.name().as_ref()))
            }
            Translate => format!("; convert it with {}", command(&input.path)),
            SaveAsImage => "; save it as PNG, TIFF or OpenEXR".to_owned(),
            Unpack => "; unpack it first".to_owned(),
            MakeGrid => "; make a GeoTIFF of its heights in a GIS first".to_owned(),
            Advice::None => String::new(),
        };
        FileError::unsupported(format!("it is {}, which Loam does not read{advice}", self.name))
    }
}

fn command(file: &Path) -> String {
    let quoted = |path: &Path| {
        let text = path.to_string_lossy();
        let is_plain = text.chars().all(|c| c.is_alphanumeric() || "._-/\\:".contains(c));
        if is_plain { text.into_owned() } else { format!("\"{text}\"") }
    };
    format!("`gdal_translate {} {}`", quoted(file), quoted(&file.with_added_extension("tif")))
}
