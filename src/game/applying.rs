//! What each command does.

use glam::DVec2;

use super::path_draft::PathDraft;
use super::player::heading_of;
use super::{CameraMode, Command, Event, Game, Switch, Tool};
use crate::terrain::path::{Path, PathKind};
use crate::world::{CellRect, Layer, Place};

impl Game {
    pub fn apply(&mut self, command: Command) {
        let is_use = matches!(command, Command::Dab { .. } | Command::Stroke { .. })
            || matches!(command, Command::Press(pressure) if pressure != 0.0);
        let tool = command.own_tool().or(is_use.then(|| self.toolbox.tool()));
        if tool.is_none_or(|tool| self.permits(tool)) {
            self.carry_out(command);
        }
        self.fit_brush();
        self.publish_events();
    }

    fn carry_out(&mut self, command: Command) {
        match command {
            Command::Move(motion) => self.mover().hold(motion),
            Command::Turn { heading_deg, pitch_deg } => self.mover().turn(heading_deg, pitch_deg),
            Command::Look { heading_deg, pitch_deg } => self.mover().look(heading_deg, pitch_deg),
            Command::Teleport { place, eye_y } => {
                if self.camera_mode() == CameraMode::Overview {
                    self.wait_for_ground(place.in_reach());
                }
                self.mover().teleport(place, eye_y);
                self.tools().end_stroke();
                self.arrive();
            }
            Command::Jump if self.camera_mode() == CameraMode::Overview => {}
            Command::Jump => self.player.jump(),
            Command::Fly(flying) => self.mover().set_flying(flying),
            Command::WalkTo(place) => {
                self.mover().get_out();
                self.player.walk_to(place);
            }
            Command::FlyTo(eye) => {
                self.mover().set_flying(true);
                self.player.fly_to(eye);
            }
            Command::Drive(true) => self.get_in(self.player.heading_deg()),
            Command::Drive(false) => {
                self.mover().get_out();
                self.arrive();
            }
            Command::DriveTo(place) => {
                self.get_in(heading_of(place - self.player.place()));
                if let Some(truck) = &mut self.truck {
                    truck.drive_to(place);
                }
            }
            Command::RightTruck => self.mover().right_truck(),

            Command::Camera(mode) => {
                self.mover().set_camera(mode);
                self.arrive();
            }
            Command::Pan(shares) => {
                self.mover().pan(shares);
                self.arrive();
            }
            Command::Zoom(factor) => {
                let toward = self.aimed();
                self.mover().zoom(factor, toward);
                self.arrive();
            }
            Command::Distance(distance_m) => self.viewpoint.set_distance(distance_m),

            Command::Aim(ray) => self.tool_state.aim.set_ray(ray),
            Command::Press(pressure) => {
                let is_in_hand = self.tool_in_hand().is_some();
                self.tools().press(if is_in_hand { pressure.clamp(-1.0, 1.0) } else { 0.0 });
            }
            Command::Dab { place, opposite } => self.tools().dab(place.in_reach(), opposite),
            Command::Stroke { from, to, seconds, opposite } => {
                self.tools().begin_line(from, to, seconds, opposite);
            }
            Command::Ramp { from, to } => self.tools().ramp(from, to),
            Command::LayPath => {
                let points = self.tool_state.draft.points().to_vec();
                if self.lay_path(self.toolbox.path_kind(), &points) {
                    self.tool_state.draft = PathDraft::default();
                }
            }
            Command::PickHeight => self.tools().pick_height(),
            Command::Undo => {
                self.tools().end_stroke();
                self.editor.undo();
            }
            Command::Redo => {
                self.tools().end_stroke();
                self.editor.redo();
            }

            Command::Tool(_) | Command::Stamp(_) | Command::PinStamp(_) | Command::Layer(_) => {
                self.tools().end_stroke();
                self.toolbox.apply(command, &self.stamps);
            }
            Command::Size(_)
            | Command::Strength(_)
            | Command::PinSize(_)
            | Command::PinStrength(_)
            | Command::Rotation(_)
            | Command::Hardness(_)
            | Command::Mirror(_)
            | Command::Material(_)
            | Command::Species(_)
            | Command::PathKind(_)
            | Command::Height(_)
            | Command::Rise(_) => self.toolbox.apply(command, &self.stamps),

            Command::Set(switch, on) => self.set(switch, on),
            Command::Time(hours) => self.time_h = hours.rem_euclid(24.0),
            Command::Detail(mode) => self.detail = mode,
            Command::FieldOfView(degrees) => self.field_of_view_deg = degrees,

            Command::Pour { place, volume_m3 } => self.tools().pour(place.in_reach(), volume_m3),
            Command::Drain { place, volume_m3 } => self.tools().pour(place.in_reach(), -volume_m3),
            Command::Spring { place, rate_m3_s } => {
                self.tools().spring(place.in_reach(), rate_m3_s)
            }
            Command::Blast(place) => self.tools().blast(place.in_reach()),
            Command::Throw => self.tools().throw(),
        }
    }

    /// Whether the challenge, if there is one, allows a tool. If not, the player is told.
    pub(super) fn permits(&mut self, tool: Tool) -> bool {
        let Some(attempt) = &self.attempt else { return true };
        if attempt.allows(tool) {
            return true;
        }
        let names: Vec<_> = attempt.challenge.tools.iter().map(|tool| tool.name()).collect();
        self.new_events.push(Event::Warning(format!(
            "this challenge does not allow {}, only {}",
            tool.name(),
            names.join(", ")
        )));
        false
    }

    /// Has the brush follow the overview's zoom, or keep within a challenge's limit.
    pub(super) fn fit_brush(&mut self) {
        let limit_m = self.open_attempt().map(|attempt| attempt.challenge.largest_brush_m);
        self.toolbox.limit_size(limit_m);
        if self.viewpoint.distance_m().is_none() || limit_m.is_some() {
            self.toolbox.follow_zoom(None);
        } else if !self.is_on(Switch::BrushLock) {
            self.toolbox.follow_zoom(self.viewpoint.distance_m());
        }
    }

    /// Waits for the ground along it. False, with a warning, if there is no such path.
    pub(super) fn lay_path(&mut self, kind: PathKind, points: &[Place]) -> bool {
        let toolbox = self.toolbox.holding(Tool::Path);
        let width_m = toolbox.size_m().min(*toolbox.sizes_m().end());
        let ground_m = |place: Place| {
            let cells = CellRect::around(place, DVec2::ONE, Layer::Ground.cell_m(0));
            self.world.read_waiting(Layer::Ground, 0, cells).between(0, Layer::Ground, place)
        };
        let Some(path) = Path::through(kind, points, width_m.into(), ground_m) else {
            let longest_km = Path::LONGEST_M / 1000.0;
            self.new_events.push(Event::Warning(format!(
                "a path needs two points or more, and can be {longest_km} km long"
            )));
            return false;
        };
        self.tools().lay_path(path);
        true
    }

    fn get_in(&mut self, heading_deg: f64) {
        self.tools().end_stroke();
        if let Some(point) = self.aimed().filter(|_| self.camera_mode() == CameraMode::Overview) {
            self.player.teleport(Place::under(point), None);
        }
        // In a challenge the player goes to the truck, or calling it would be a way to arrive.
        if self.open_attempt().is_some()
            && let Some(truck) = &self.truck
        {
            self.player.teleport(truck.place(), None);
        }
        self.wait_for_ground(self.player.place());
        self.mover().get_in(heading_deg);
        self.arrive();
    }

    fn set(&mut self, switch: Switch, on: bool) {
        self.switches.set(switch, on);
        if switch == Switch::Stamps && !on {
            self.tools().end_stroke();
        }
    }
}
