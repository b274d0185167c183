//! The ground on the GPU.
