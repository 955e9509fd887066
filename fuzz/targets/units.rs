#![no_main]

use radicand_algebra::{Algebra, Task};
use radicand_icons::Scope;
use radicand_model::Registry;

libfuzzer_sys::fuzz_target!(|latex: &str| {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_units::register(&mut registry);
    let Ok(reading) = Scope::new(&registry).read("latex", latex) else { return };
    let mut algebra = Algebra::new(&registry);
    algebra.budget = 20_000;
    if let Some(read) = algebra.interpreted(&reading.expr) {
        algebra.written(&read);
        let _ = algebra.run(Task::Evaluate, &read);
    }
});
