//! What a control does in place of its usual action, in the overview, in the truck and with some tools.

use super::{Action, Control, Device};
use crate::game::{CameraMode, Game, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Situation {
    pub is_overhead: bool,
    pub is_driving: bool,
    pub tool: Option<Tool>,
}

impl Situation {
    pub fn of(game: &Game) -> Self {
        Self {
            is_overhead: game.camera_mode() == CameraMode::Overview,
            is_driving: game.is_driving(),
            tool: game.tool_in_hand(),
        }
    }

    pub fn action(self, usual: Action, control: Control) -> Action {
        let is_on_wheel =
            self.is_overhead && matches!(control, Control::WheelUp | Control::WheelDown);
        let is_on_pad = control.device() == Device::Pad;
        match usual {
            Action::Larger if is_on_wheel => Action::ZoomIn,
            Action::Smaller if is_on_wheel => Action::ZoomOut,
            Action::RotateRight if is_on_wheel && self.tool != Some(Tool::Stamp) => Action::Larger,
            Action::RotateLeft if is_on_wheel && self.tool != Some(Tool::Stamp) => Action::Smaller,
            Action::PickHeight if self.is_overhead && matches!(control, Control::Mouse(_)) => {
                Action::Pan
            }
            Action::Layer if self.tool == Some(Tool::Path) => Action::LayPath,
            Action::Layer if is_on_pad && matches!(self.tool, Some(Tool::Paint | Tool::Plant)) => {
                Action::NextStamp
            }
            Action::Apply if self.is_driving && is_on_pad => Action::Forward,
            Action::Opposite if self.is_driving && is_on_pad => Action::Backward,
            Action::Crouch if self.is_driving => Action::Truck,
            other => other,
        }
    }
}
