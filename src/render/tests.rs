use super::*;
use crate::world::generator::{Generator, Landscape};
#[test]
fn shot() {
    let gpu = Gpu::for_test();
    let generator = Generator::new(Landscape::DEFAULT, 1);
    let (_dir, mut world) = World::for_test(generator);
    let start = generator.start();
    let cell = start.place.on_grid(0.5).0;
    let y = world
        .read_waiting(crate::world::Layer::Ground, 0, crate::world::CellRect::sized(cell, 1, 1))
        .codes[0] as f64
        / 256.0;
    let scene = Scene::seen_by(Camera {
        eye: start.place.at_height(y + 1.7),
        heading_deg: start.heading_deg,
        pitch_deg: -6.0,
        field_of_view_deg: 60.0,
    });
    let size = UVec2::new(1024, 768);
    for q in Quality::ALL {
        let t = std::time::Instant::now();
        let mut r = Renderer::new(&gpu, &world, q, Renderer::PICTURE_FORMAT);
        println!("new {:?}", t.elapsed());
        r.load_view(&mut world, &scene);
        gpu.wait();
        println!("load {:?}", t.elapsed());
        for i in 0..4 {
            let t = std::time::Instant::now();
            let p = Picture::take(&gpu, size, |v| r.draw(&mut world, &scene, v, size))
                .unwrap_or_else(|e| panic!("{e}"));
            println!("frame {:?} {:?}", t.elapsed(), r.stats());
            if i == 0 {
                std::fs::write(format!("/tmp/loam/shots/{}.png", q.name()), p.to_png()).unwrap();
            }
        }
    }
}
