//! Loam, a sandbox game on ground that remembers.
//!
//! The library exists for the `loam` binary, and [`run`] is all of its public interface. Each
//! module imports only from those listed after it:
//!
//! | Module | Its job |
//! |---|---|
//! | `cli` | Arguments, and one file per subcommand |
//! | `bench` | Measures the game, through the same paths as play |
//! | `app` | The window, devices turned into commands, the screens |
//! | `game` | `Command`, the fixed tick, the player, tools, undo and scripts |
//! | `render` | The frame, one file per pass |
//! | `terrain` | The ground on the GPU: view windows, stamping and flowing water |
//! | `formats`, `gpu` | Other tools' files; the device, shaders and transfers |
//! | `world` | Layers, tiles, the generator, the cache and the store on disk |
//! | `console` | Lines for standard error |

mod app;
mod bench;
mod cli;
mod console;
mod formats;
mod game;
mod gpu;
mod render;
mod terrain;
mod world;

pub use cli::run;
