//! What is drawn over the land in play. It is kept small, since every pixel of it costs on a
//! software adapter.

mod challenge;
mod frame_time;
mod hints;
mod labels;
mod layout;
mod lessons;
mod notices;
mod off_screen;
mod panels;
mod photo;
mod prompts;
mod radar;
mod readout;
mod river_watch;
mod thumbnails;
mod tool_buttons;
mod toolbar;
mod varieties;

pub use frame_time::FrameStats;
pub use off_screen::OffScreenHud;
pub use panels::{Hud, crosshair};
pub use photo::{Photo, PhotoResponse};
pub use radar::{RadarMode, player_marker};
