//! The window, devices turned into commands, and the screens.
