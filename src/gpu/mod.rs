//! The device, shader assembly and transfers.
