use std::env;

fn main() -> std::process::ExitCode {
    quieten_mesa();
    loam::run(env::args_os())
}

/// Outside a desktop session, Mesa's layer for choosing among GPUs looks for Wayland and prints a
/// line that begins "error:", though nothing is wrong. Unless the user has a choice to make, it is
/// switched off there.
#[expect(unsafe_code, reason = "the Vulkan loader takes this setting only from the environment")]
fn quieten_mesa() {
    let has_use = ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"];
    if cfg!(target_os = "linux") && has_use.iter().all(|name| env::var_os(name).is_none()) {
        // SAFETY: this is the first thing that `main` does, so no other thread exists.
        unsafe { env::set_var("NODEVICE_SELECT", "1") };
    }
}
