//! The `radicand` program.

fn main() -> std::process::ExitCode {
    radicand::run(radicand::registry())
}
