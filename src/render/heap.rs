//! Tells glibc's allocator when to give memory back. Other allocators need no telling.

/// Compiling shaders and painting textures leave tens of megabytes free in the heaps, which keep
/// them unless they are told not to.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::malloc_trim(0);
}

/// Lavapipe allocates megabytes for each frame's triangles, and frees them. Giving them back to the
/// system each time, and faulting them in again, would take a twentieth of a frame.
pub fn keep_a_frame_of_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        glibc::mallopt(glibc::M_TOP_PAD, 12 << 20);
        // Tiles are mapped by themselves, so that those which are let go leave no holes in a heap.
        glibc::mallopt(glibc::M_MMAP_THRESHOLD, 256 << 10);
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::ffi::c_int;

    /// The free bytes that a heap keeps at its top.
    pub const M_TOP_PAD: c_int = -2;
    /// The size from which a block is mapped by itself.
    pub const M_MMAP_THRESHOLD: c_int = -3;

    #[expect(unsafe_code, reason = "glibc's allocator has no safe interface for this")]
    // SAFETY: these are the functions' signatures in `malloc.h`, and they have no preconditions.
    unsafe extern "C" {
        pub safe fn malloc_trim(pad: usize) -> c_int;
        pub safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
}
