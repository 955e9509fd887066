//! MathCAT, on a thread of its own: it reads its rules once for each thread that calls it.

use std::panic;
use std::sync::LazyLock;
use std::sync::mpsc::{Sender, channel};

use libmathcat::errors::Result;

/// MathCAT recurses deeply for each level of a formula.
const STACK_SIZE: usize = 64 << 20;

/// MathML, and where to send its braille.
type Order = (String, Sender<Result<String>>);

static ORDERS: LazyLock<Sender<Order>> = LazyLock::new(|| {
    let (orders, received) = channel::<Order>();
    let serve = move || {
        if prepare().is_ok() {
            for (mathml, reply) in received {
                let set = libmathcat::set_mathml(mathml);
                reply.send(set.and_then(|_| libmathcat::get_braille(""))).ok();
            }
        }
    };
    // Without the thread, each order fails.
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(serve).ok();
    orders
});

fn prepare() -> Result<()> {
    // MathCAT installs a hook, once, that would silence every panic of the program.
    let hook = panic::take_hook();
    libmathcat::init_panic_handler();
    panic::set_hook(hook);
    libmathcat::set_rules_dir("Rules")?;
    libmathcat::set_preference("BrailleCode", "Nemeth")
}

/// The braille cells for a `math` element, or why there are none.
pub(crate) fn transcribe(mathml: String) -> Result<String, String> {
    let (reply, answer) = channel();
    ORDERS.send((mathml, reply)).ok();
    let answer = answer.recv().map_err(|_| "the rules of braille cannot be read")?;
    answer.map_err(|error| error.root_cause().to_string().lines().take(1).collect())
}
