//! The rules: `Command`, the fixed tick, the player, tools, undo and scripts.
