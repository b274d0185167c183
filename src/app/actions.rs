//! From actions to the game's commands.

use crate::game::challenge::{Attempt, Goal};
use crate::game::{CameraMode, Command, Game, Switch, Tool};
use crate::ui::brush::{self, BrushParameter, detail_modes, detail_name};
use crate::ui::input::Action;
use crate::world::Layer;

const ZOOM_STEP: f64 = 1.25;

/// Nothing for an action that is held down, or that is for the application rather than the game.
pub fn command_for(action: Action, game: &Game) -> Option<Command> {
    use Action::*;
    let toolbox = game.toolbox();
    let flip = |switch| Command::Set(switch, !game.is_on(switch));
    let places = if matches!(action, NextTool | NextStamp) { 1 } else { -1 };
    Some(match action {
        Jump => Command::Jump,
        Overview => Command::Camera(match (game.camera_mode(), game.is_driving()) {
            (CameraMode::First, true) => CameraMode::Chase,
            (CameraMode::First, false) => CameraMode::Overview,
            (CameraMode::Overview | CameraMode::Chase, _) => CameraMode::First,
        }),
        ZoomIn => Command::Zoom(1.0 / ZOOM_STEP),
        ZoomOut => Command::Zoom(ZOOM_STEP),
        LayPath if game.tool_in_hand() == Some(Tool::Path) => Command::LayPath,
        BrushLock => flip(Switch::BrushLock),
        Contours => flip(Switch::Contours),
        Fly if game.is_driving() => Command::RightTruck,
        Fly => Command::Fly(!game.player().is_flying()),
        Larger | Smaller => BrushParameter::Size.step(toolbox, action == Larger),
        Stronger | Weaker => BrushParameter::Strength.step(toolbox, action == Stronger),
        RotateRight | RotateLeft => BrushParameter::Rotation.step(toolbox, action == RotateRight),
        Harder | Softer => BrushParameter::Hardness.step(toolbox, action == Harder),
        Layer => Command::Layer(other_layer(game)),
        Mirror => Command::Mirror(!toolbox.is_mirrored()),
        PickHeight => Command::PickHeight,
        Undo => Command::Undo,
        Redo => Command::Redo,
        Take(tool) => Command::Tool(tool),
        NextTool | PreviousTool => {
            Command::Tool(brush::after(&game.allowed_tools(), toolbox.tool(), places))
        }
        NextStamp | PreviousStamp => brush::next_variety(game, places),
        BrushAway => flip(Switch::Stamps),
        Footprints => flip(Switch::Footprints),
        Rain => flip(Switch::Rain),
        Erosion => flip(Switch::Erosion),
        Hurry => flip(Switch::Hurry),
        Wireframe => flip(Switch::Wireframe),
        Hud => flip(Switch::Hud),
        Action::DetailMode => Command::Detail(brush::after(&detail_modes(), game.detail(), 1)),
        _ => return None,
    })
}

/// Gets in behind the chase camera, or out and on foot.
pub fn truck_commands(game: &Game) -> [Command; 2] {
    let mode = if game.is_driving() { CameraMode::First } else { CameraMode::Chase };
    [Command::Drive(!game.is_driving()), Command::Camera(mode)]
}

/// Sets the view and the tools for a world that has just been opened.
pub fn opening_commands(game: &Game) -> Vec<Command> {
    let attempt = game.open_attempt();
    let mut commands = attempt.map_or(Vec::new(), |attempt| challenge_commands(game, attempt));
    if game.is_driving() {
        commands.push(Command::Camera(CameraMode::Chase));
    }
    commands
}

/// A challenge opens in the overview, with its marks in view and its first tool in hand.
fn challenge_commands(game: &Game, Attempt { challenge, .. }: &Attempt) -> Vec<Command> {
    let has_heights = challenge.goals.iter().any(|goal| goal.heights_m().is_some());
    let reach_m = |goal: &Goal| goal.centre.distance(game.player().place()) + goal.radius_m;
    let distance_m = 2.0 * challenge.goals.iter().map(reach_m).fold(40.0, f64::max);
    let view = [
        Command::Camera(CameraMode::Overview),
        Command::Distance(distance_m),
        Command::Set(Switch::Contours, has_heights),
    ];
    let brushes =
        challenge.tools.iter().rev().flat_map(|&tool| {
            [Command::Tool(tool), Command::Size(0.8 * challenge.largest_brush_m)]
        });
    view.into_iter().filter(|_| !game.is_driving()).chain(brushes).collect()
}

fn other_layer(game: &Game) -> Layer {
    if game.toolbox().layer() == Layer::Ground { Layer::Detail } else { Layer::Ground }
}

/// What to say of a command whose effect might not be seen at once.
pub fn notice_for(command: Command, game: &Game) -> Option<String> {
    let state = |on| if on { "on" } else { "off" };
    let tool = game.toolbox().tool();
    Some(match command {
        Command::Set(Switch::Stamps, _) | Command::Set(Switch::Hud | Switch::Hurry, true) => {
            return None;
        }
        Command::Set(Switch::Hud, false) => {
            "The interface is hidden. The same key brings it back".into()
        }
        Command::Set(Switch::BrushLock, true) => "The brush keeps its size on the ground".into(),
        Command::Set(Switch::BrushLock, false) => "The brush keeps its size on screen".into(),
        Command::PathKind(kind) => format!("Laying a {}", kind.name()),
        Command::Set(switch, on) => format!("{} {}", switch.name(), state(on)),
        Command::Fly(flying) => if flying { "Flying" } else { "Walking" }.into(),
        Command::Mirror(on) => format!("Mirror {}", state(on)),
        Command::Layer(_) if !tool.has_layers() => format!("{} has no detail layer", tool.name()),
        Command::Layer(Layer::Detail) => "Detail layer: marks from 5 cm across".into(),
        Command::Layer(_) => "Ground layer: landforms from 1 m across".into(),
        Command::Detail(mode) => format!("Detail mode: {}", detail_name(mode).to_lowercase()),
        _ => return None,
    })
}
