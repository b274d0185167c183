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
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("stamps");
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|w| LIBRARY.iter().all(|(name, _)| name != w)) {
        let known = LIBRARY.map(|(name, _)| name).join(", ");
        return Err(format!("no stamp is called {unknown}; choose from {known}").into());
    }
    for (name, recipe) in LIBRARY {
        if wanted.is_empty() || wanted.iter().any(|w| w == name) {
            println!("{}", recipe().save(&folder, name)?.display());
        }
    }
    Ok(())
}
