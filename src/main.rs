fn main() -> std::process::ExitCode {
    loam::run(std::env::args_os())
}
