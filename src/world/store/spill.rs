//! Unsaved tiles that wait in a temporary file for the next checkpoint.
//!
//! A changed tile normally leaves memory only once a checkpoint holds it. While an undo is part done
//! no checkpoint may be taken, and the undo may be larger than memory. Its tiles are then *spilled*:
//! they load as if they were stored, and the next checkpoint writes them along with the rest.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex};

use crate::world::mutex::locked;
use crate::world::{Tile, TileKey};

/// Where a tile lies in the file, which lasts for as long as any of these does.
#[derive(Clone)]
pub struct SpilledTile {
    file: Arc<Mutex<File>>,
    start: u64,
    bytes: usize,
    pub untouched_checksum: Option<u32>,
}

pub type Spill = BTreeMap<TileKey, SpilledTile>;

impl SpilledTile {
    /// Appends a tile to the file of `beside`, or to a new one.
    pub fn write(
        tile: &Tile,
        untouched_checksum: Option<u32>,
        beside: Option<&Self>,
    ) -> io::Result<Self> {
        let file = match beside {
            Some(other) => other.file.clone(),
            None => Arc::new(Mutex::new(tempfile::tempfile()?)),
        };
        let packed = lz4_flex::compress(bytemuck::cast_slice(tile.codes()));
        let mut open = locked(&file);
        let start = open.seek(SeekFrom::End(0))?;
        open.write_all(&packed)?;
        drop(open);
        Ok(Self { file, start, bytes: packed.len(), untouched_checksum })
    }

    pub fn read(&self, key: TileKey) -> io::Result<Tile> {
        let mut packed = vec![0; self.bytes];
        let mut open = locked(&self.file);
        open.seek(SeekFrom::Start(self.start))?;
        open.read_exact(&mut packed)?;
        drop(open);
        let mut tile = Tile::zeroed(key.layer);
        let unpacked =
            lz4_flex::decompress_into(&packed, bytemuck::cast_slice_mut(tile.codes_mut()));
        if unpacked.ok() != Some(Tile::bytes(key.layer)) {
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(tile)
    }
}
