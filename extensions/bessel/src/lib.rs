//! Bessel functions of the first and second kind: the worked example of a new expression kind.
//!
//! A kind is a description in the registry. From that alone it is typed (`\besselj`), offered in
//! the palette, laid out, selected, copied in every syntax, differentiated, plotted and saved.

use std::sync::Arc;

use radicand_algebra::{Algebra, Guard, PatternRule, Task};
use radicand_icons::editor::{Change, Command, Outcome, Request, Suggester, Suggestion};
use radicand_icons::{ConvertError, Scope};
use radicand_model::{Expr, Meaning, NamedKind, Registry};

/// Past this order the recurrence behind the values is too slow to plot.
const MAX_ORDER: f64 = 10_000.0;

struct Family {
    /// The kind's stable name, which is also its LaTeX command and its name in the text syntax.
    name: &'static str,
    title: &'static str,
    letter: char,
    value: fn(i32, f64) -> f64,
}

const FAMILIES: [Family; 2] = [
    Family {
        name: "besselj",
        title: "Bessel function of the first kind",
        letter: 'J',
        value: libm::jn,
    },
    Family {
        name: "bessely",
        title: "Bessel function of the second kind",
        letter: 'Y',
        value: libm::yn,
    },
];

/// Adds both functions to `registry`, which must already know the `latex` and `text` syntaxes.
pub fn register(registry: &mut Registry) {
    for family in &FAMILIES {
        family.register(registry).expect("the formulas in this file are well formed");
    }
    // The recurrence could go on for ever, so it is a command that the user asks for, not a rule.
    const TITLE: &str = "Lower the Bessel Order";
    registry.add("bessel-recurrence", Command::rewrite(TITLE, lower_order));
    let suggest = |request: &Request| {
        Vec::from_iter(lower_order(request).ok().map(|done| Suggestion::new(TITLE, done)))
    };
    registry.add("bessel-recurrence", Suggester(suggest));
}

impl Family {
    fn register(&self, registry: &mut Registry) -> Result<(), ConvertError> {
        let Family { name, letter, .. } = *self;
        let mut kind = self.kind();
        // The formulas below use the kind, so the text syntax has to know its name first.
        registry.add(name, kind.clone());
        let mut scope = Scope::new(registry);
        let mut read =
            |syntax, source: String| scope.read(syntax, &source).map(|reading| reading.expr);

        // A template is written with letters, which then become its parameters.
        let arguments @ [order, _] = &['n', 'x'].map(Expr::symbol);
        kind.notation = Some(read("latex", format!("{letter}_n(x)"))?.template(arguments));
        let by_argument = read("text", format!("({name}(n-1, x) - {name}(n+1, x))/2"))?;
        kind.derivatives = vec![None, Some(by_argument.template(arguments))];

        // A rule applies wherever its pattern matches, also in `simplify` and `collapse`.
        let reflection = PatternRule::new(
            format!("For whole n, {letter}₋ₙ = (−1)ⁿ {letter}ₙ"),
            read("text", format!("{name}(-n, x)"))?,
            read("text", format!("(-1)^n*{name}(n, x)"))?,
            arguments.to_vec(),
        );
        registry
            .add(&format!("{name}-reflection"), reflection.guarded(order.clone(), Guard::Integer));
        registry.add(name, kind);
        Ok(())
    }

    fn kind(&self) -> NamedKind {
        let (letter, value) = (self.letter, self.value);
        let mut kind = NamedKind::default();
        kind.title = self.title.into();
        kind.arity = 2;
        kind.spellings = vec![
            ("maxima".into(), format!("bessel_{}", letter.to_ascii_lowercase()).into()),
            ("maple".into(), format!("Bessel{letter}").into()),
        ];
        kind.value = Some(Arc::new(move |arguments| match *arguments {
            [order, x] if order.fract() == 0.0 && order.abs() <= MAX_ORDER => {
                value(order as i32, x)
            }
            _ => f64::NAN,
        }));
        kind
    }
}

/// `Jₙ(x)` becomes `2(n−1)/x Jₙ₋₁(x) − Jₙ₋₂(x)`, and likewise `Yₙ(x)`.
fn lower_order(request: &Request) -> Result<Outcome, String> {
    let (name, arguments) = match request.expr.meaning() {
        Meaning::Call(name, arguments) if FAMILIES.iter().any(|family| family.name == name) => {
            (name, arguments)
        }
        _ => return Err("select a Bessel function".into()),
    };
    let [_, x] = &arguments[..] else {
        return Err("a Bessel function has an order and an argument".into());
    };
    let source = format!("2*(n-1)/x*{name}(n-1, x) - {name}(n-2, x)");
    let recurrence =
        request.scope.clone().read("text", &source).map_err(|error| error.message)?.expr;
    let lowered = recurrence.template(&['n', 'x'].map(Expr::symbol)).instantiate(&arguments);
    let mut algebra = Algebra::new(&request.scope.registry);
    algebra.options.merge_fractions = false;
    let tidied = algebra.run(Task::Simplify, &lowered).map_err(|error| error.to_string())?.result;
    let x = request.scope.write("text", x).map_err(|error| error.message)?.text;
    Ok(Outcome::from(Change::Replace(tidied)).saying(format!("for {x} ≠ 0")))
}
