//! Worlds on disk: making, listing, checking, and surviving a kill.
