//! The menus: a stack of screens, each a panel over the paused game.

mod add_stamp;
mod browser;
mod card;
mod challenges;
mod chooser;
mod export;
mod file_list;
mod help;
mod import;
mod map;
mod new_world;
mod pause;
mod preview;
mod screen;
mod settings;
mod stack;
mod tools;
mod unsaved;
mod working;
mod world;

pub use browser::Browser;
pub use challenges::{Victory, ask_to_restart};
pub use help::Help;
pub use import::Import;
pub use map::Map;
pub use pause::Pause;
pub use screen::{Destination, Panel, Request, Screen, ScreenContext};
use screen::{FULL, Mode};
pub use stack::Screens;
pub use tools::Tools;
pub use unsaved::Unsaved;
pub use working::{Message, Working};
