mod contraction;
mod swap;

fn main() -> std::process::ExitCode {
    let mut registry = radicand::registry();
    contraction::register(&mut registry);
    swap::register(&mut registry);
    radicand::run(registry)
}
