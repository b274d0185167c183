use glam::Vec2;

use super::course::{Course, Mouth, Origin};
use super::land::{Land, origin_of};
use super::layout::ProvinceId;
use super::province::Hydrology;
use crate::world::{Cell, CellRect, Layer, Place};

/// One province of each seed, some of them at the ends of the world. `LOAM_SEEDS` sets how many.
fn provinces(usually: u64) -> impl Iterator<Item = (Land, ProvinceId, Hydrology)> {
    let seeds = std::env::var("LOAM_SEEDS").map_or(usually, |count| count.parse().unwrap());
    (0..seeds).map(|seed| {
        let id = ProvinceId {
            column: [0, -1, 400][seed as usize % 3],
            row: [0, -400][seed as usize % 2],
        };
        (Land { seed, relief: 1.0 }, id, Hydrology::of(seed, id))
    })
}

/// The ground and the water of a square of water cells.
struct Patch {
    rect: CellRect,
    ground: Vec<i32>,
    water: Vec<i32>,
}

impl Patch {
    fn around(land: Land, id: ProvinceId, place: Vec2, reach: i64) -> Self {
        let rect = CellRect::sized(cell_at(id, place), 1, 1).grown(reach);
        let (mut ground, mut water) = (vec![0; rect.area()], vec![0; 4 * rect.area()]);
        land.fill_ground(1, rect, &mut ground);
        land.fill_water(0, rect, &mut water);
        Self { rect, ground, water }
    }

    fn ground_m(&self, cell: Cell) -> f64 {
        f64::from(self.ground[self.rect.index_of(cell)]) * Layer::Ground.step()
    }

    fn water(&self, plane: usize, cell: Cell) -> f64 {
        f64::from(self.water[plane * self.rect.area() + self.rect.index_of(cell)])
            * Layer::Water.step()
    }

    fn surface_m(&self, cell: Cell) -> f64 {
        self.ground_m(cell).max(0.0) + self.water(0, cell)
    }
}

fn cell_at(id: ProvinceId, place: Vec2) -> Cell {
    let place: Place = origin_of(id) + (place + 0.5).as_dvec2();
    place.on_grid(1.0).0
}

#[test]
fn every_river_falls_all_the_way_to_the_sea_or_a_lake_and_keeps_its_water() {
    for (land, id, Hydrology { network, lakes, drainage }) in provinces(50) {
        let (courses, about) = (&network.courses, format!("seed {}", land.seed));
        let mut arriving_m3_s = 0.0;
        for (nth, course) in courses.iter().enumerate() {
            let Course { stations, mouth, origin, .. } = course;
            let has_delta = |station: usize| {
                let forks_here = |other: &Course| matches!(other.origin, Origin::Fork(at) if (at.course, at.station) == (nth, station));
                courses.iter().any(forks_here)
            };
            for (station, pair) in stations.windows(2).enumerate() {
                assert!(
                    pair[1].level_m <= pair[0].level_m,
                    "{about}: river {nth} climbs at {station}"
                );
                assert!(
                    pair[1].discharge_m3_s >= pair[0].discharge_m3_s || has_delta(station),
                    "{about}"
                );
                assert!(pair[0].place != pair[1].place && pair[1].speed_m_s() < 6.0, "{about}");
            }
            if let Origin::Lake(lake) = *origin {
                assert_eq!(stations[0].level_m, lakes.all[lake].level_m, "{about}");
            }
            let last = stations[stations.len() - 1];
            match *mouth {
                Mouth::River(at) => {
                    let joined = courses[at.course].stations[at.station];
                    assert!(at.course < nth, "{about}");
                    assert_eq!(
                        (last.place, last.level_m),
                        (joined.place, joined.level_m),
                        "{about}"
                    );
                    assert!(joined.discharge_m3_s >= last.discharge_m3_s, "{about}");
                }
                Mouth::Lake(lake) => {
                    assert!(lakes.all[lake].distance_m(last.place) < 0.0, "{about}");
                    assert_eq!(last.level_m, lakes.all[lake].level_m, "{about}");
                    if drainage.basin.is_some_and(|node| lakes.at[node] == Some(lake as u16)) {
                        arriving_m3_s += last.discharge_m3_s;
                    }
                }
                Mouth::Sea => {
                    let mouth = Patch::around(land, id, last.place, 0);
                    assert!(mouth.ground_m(mouth.rect.min) < 0.0, "{about}: river {nth} ends dry");
                    assert!(
                        drainage.heights.at(last.place).value < 12.0,
                        "{about}: river {nth} ends inland"
                    );
                    arriving_m3_s += last.discharge_m3_s;
                }
            }
        }
        let given_m3_s: f32 = network.springs.len() as f32 * super::course::SPRING_M3_S;
        assert!(
            (arriving_m3_s - given_m3_s).abs() < 0.01,
            "{about}: {arriving_m3_s} of {given_m3_s}"
        );
    }
}

#[test]
fn the_samples_of_a_river_are_wet_and_fall_and_its_banks_hold_it() {
    let (mut edges, mut hanging, mut steps, mut climbs, mut worst_m) = (0, 0, 0, 0, 0.0_f64);
    for (land, id, survey) in provinces(50) {
        for course in survey.network.courses.iter().step_by(9) {
            // Its head, its mouth, and places between.
            let last = course.stations.len() - 2;
            for nth in (0..last).step_by(40).chain(last.saturating_sub(2)..=last) {
                let [from, to] = [nth, nth + 1].map(|nth| course.stations[nth].place);
                let patch = Patch::around(land, id, from, from.distance(to).max(12.0) as i64 + 2);
                let [from, to] = [from, to].map(|place| cell_at(id, place));
                let is_wet = |cell| patch.water(0, cell) > 0.0 || patch.ground_m(cell) < 0.0;
                assert!(is_wet(from), "seed {}: dry at {from:?}", land.seed);
                let climb_m = patch.surface_m(to) - patch.surface_m(from);
                (steps, climbs) = (steps + 1, climbs + usize::from(climb_m > 0.01));
                worst_m = worst_m.max(climb_m);
                for cell in patch.rect.grown(-1).cells().filter(|&cell| patch.water(0, cell) > 0.0)
                {
                    let sides =
                        [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(dx, dz)| cell.offset(dx, dz));
                    for bank in sides.into_iter().filter(|&bank| patch.water(0, bank) == 0.0) {
                        edges += 1;
                        hanging += usize::from(patch.surface_m(cell) > patch.surface_m(bank) + 0.5);
                    }
                }
            }
        }
    }
    println!(
        "{hanging} of {edges} edges hang; {climbs} of {steps} reaches climb 1 cm, at worst {worst_m:.3} m"
    );
    assert!(hanging * 500 < edges, "{hanging} of {edges}");
    assert!(climbs * 200 < steps && worst_m < 0.05, "{climbs} of {steps}, at worst {worst_m} m");
}

#[test]
fn what_crosses_a_line_of_samples_is_the_rivers_discharge() {
    let mut errors = Vec::new();
    for (land, id, survey) in provinces(3) {
        let reaches = survey.network.courses.iter().flat_map(|course| course.stations.windows(2));
        for pair in reaches.filter(|pair| pair[0].half_width_m > 3.0).step_by(25) {
            let (middle, way) =
                (pair[0].place.midpoint(pair[1].place), pair[1].place - pair[0].place);
            if way.x.abs() > 2.0 * way.y.abs() {
                let patch =
                    Patch::around(land, id, middle, (1.5 * pair[0].half_width_m) as i64 + 1);
                let column = patch.rect.cells().filter(|cell| cell.x == cell_at(id, middle).x);
                let crossing: f64 =
                    column.map(|cell| patch.water(0, cell) * patch.water(1, cell)).sum();
                errors.push((crossing.abs() / f64::from(pair[0].discharge_m3_s) - 1.0).abs());
            }
        }
    }
    errors.sort_by(f64::total_cmp);
    assert!(errors[errors.len() * 3 / 4] < 0.03, "{errors:?}");
}

#[test]
fn provinces_meet_without_a_step() {
    let land = Land { seed: 4, relief: 1.0 };
    let mut worst_m = 0.0_f64;
    // Each line of samples crosses two borders or more, and a border lies on a line of nodes.
    for (line, node) in (0..6).flat_map(|line| (0..450).map(move |node| (line, node))) {
        let (along, across) = (256 * node - 2, 9_001 * line);
        for rect in [
            CellRect::sized(Cell::new(along, across), 4, 1),
            CellRect::sized(Cell::new(across, along), 1, 4),
        ] {
            let mut h = [0; 4];
            land.fill_ground(0, rect, &mut h);
            worst_m = worst_m
                .max(f64::from((h[3] - 3 * h[2] + 3 * h[1] - h[0]).abs()) * Layer::Ground.step());
        }
    }
    assert!(worst_m < 0.6, "{worst_m}");
}
