//! Makes the images in `stamps/`: `cargo run --example stamps [NAME...]`.

mod erosion;
mod landforms;
mod noise;
mod patterns;
mod prints;
mod relief;
mod shapes;

use std::error::Error;
use std::path::Path;

use relief::Relief;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/stamps");

type Recipe = fn() -> Relief;

const LIBRARY: [(&str, Recipe); 22] = [
    ("peak", landforms::peak),
    ("ridge", landforms::ridge),
    ("volcano", landforms::volcano),
    ("crater", landforms::crater),
    ("mesa", landforms::mesa),
    ("buttes", landforms::buttes),
    ("dunes", landforms::dunes),
    ("canyon", landforms::canyon),
    ("hills", landforms::hills),
    ("boot", prints::boot),
    ("paw", prints::paw),
    ("hoof", prints::hoof),
    ("hand", prints::hand),
    ("bird", prints::bird),
    ("tyre", prints::tyre),
    ("tracks", prints::tracks),
    ("rake", patterns::rake),
    ("ripples", patterns::ripples),
    ("cobbles", patterns::cobbles),
    ("bricks", patterns::bricks),
    ("cracks", patterns::cracks),
    ("spiral", patterns::spiral),
];

fn main() -> Result<(), Box<dyn Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|w| LIBRARY.iter().all(|(name, _)| name != w)) {
        let known = LIBRARY.map(|(name, _)| name).join(", ");
        return Err(format!("no stamp is called {unknown}; choose from {known}").into());
    }
    for (name, recipe) in LIBRARY {
        if wanted.is_empty() || wanted.iter().any(|w| w == name) {
            let image = recipe().into_image(name);
            image.save(Path::new(FOLDER))?;
            println!("{FOLDER}/{}", image.file_name);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    /// The recipes call the system's sines and powers, whose last bit can move a stream's bed.
    const MEAN_DIFFERENCE: f64 = 0.000_1;

    #[test]
    fn every_file_is_what_its_recipe_makes() {
        assert_eq!(std::fs::read_dir(FOLDER).unwrap().count(), LIBRARY.len());
        LIBRARY.par_iter().for_each(|(name, recipe)| {
            let made = recipe().into_image(name);
            let file = std::fs::read(Path::new(FOLDER).join(&made.file_name)).unwrap();
            let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
            assert_eq!(reader.info().size(), made.size, "{name}");
            assert_eq!(reader.info().bit_depth, png::BitDepth::Sixteen, "{name}");
            let mut bytes = vec![0; 2 * made.codes.len()];
            reader.next_frame(&mut bytes).unwrap();
            let stored = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
            let total: f64 = stored.zip(&made.codes).map(|(a, &b)| f64::from(a.abs_diff(b))).sum();
            let mean = total / 65_535.0 / made.codes.len() as f64;
            assert!(mean < MEAN_DIFFERENCE, "{name} differs by {mean}: make it again");
        });
    }
}
