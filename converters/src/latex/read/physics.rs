//! The `physics` package, whose commands change with their stars, options and number of arguments.
//!
//! Each form is read as a macro with that form's template, so its arguments are edited as slots.
//! Names that mean something else without the package count only once it is loaded.

use radicand_icons::Macro;
use radicand_model::Expr;

use super::macros::substitute;
use super::{Reader, Step, parameter_count};
use crate::latex::scanner::{Fault, Scanner, UNCLOSED};

/// The macro whose being defined says that the package is loaded. No command can have its name.
pub(super) const LOADED: &str = "package physics";

const ONLY_IF_LOADED: &str = "div Re Im braket var op ip cp ev pb pv dp";

/// Names, and their templates from the fewest arguments to the most. `#9` is the option, as a
/// power. A star takes the growth from brackets, and sets a fraction on one line.
#[rustfmt::skip]
const COMMANDS: &[(&str, &[&str])] = &[
    ("dv derivative", &[r"\frac{\mathrm{d}#9}{\mathrm{d}#1#9}", r"\frac{\mathrm{d}#9#1}{\mathrm{d}#2#9}"]),
    ("pdv pderivative partialderivative", &[r"\frac{\partial#9}{\partial#1#9}", r"\frac{\partial#9#1}{\partial#2#9}",
        r"\frac{\partial^2#1}{\partial#2\partial#3}"]),
    ("fdv fderivative functionalderivative", &[r"\frac{\delta#9}{\delta#1#9}", r"\frac{\delta#9#1}{\delta#2#9}"]),
    ("dd differential", &[r"\mathrm{d}#9", r"\,\mathrm{d}#9#1"]),
    ("var variation", &[r"\delta#9", r"\delta#9#1"]),
    ("vb vectorbold", &[r"\mathbf{#1}"]), ("vb* vectorbold*", &[r"\boldsymbol{#1}"]),
    ("va vectorarrow", &[r"\vec{\mathbf{#1}}"]), ("va* vectorarrow*", &[r"\vec{\boldsymbol{#1}}"]),
    ("vu vectorunit", &[r"\hat{\mathbf{#1}}"]), ("vu* vectorunit*", &[r"\hat{\boldsymbol{#1}}"]),
    ("vdot dotproduct dp", &[r"\cdot"]), ("cross crossproduct cp", &[r"\times"]),
    ("grad gradient", &[r"\nabla", r"\nabla#1"]), ("curl", &[r"\nabla\times", r"\nabla\times#1"]),
    ("div divergence", &[r"\nabla\cdot", r"\nabla\cdot#1"]), ("divisionsymbol", &["÷"]),
    ("laplacian", &[r"\nabla^2", r"\nabla^2#1"]),
    ("qty quantity Bqty", &[r"\left\{#1\right\}"]), ("pqty", &[r"\left(#1\right)"]),
    ("bqty", &[r"\left[#1\right]"]), ("vqty absolutevalue", &[r"\left|#1\right|"]),
    ("eval evaluated", &[r"\left.#1\vphantom{\int}\right|"]), ("order", &[r"\mathcal{O}\left(#1\right)"]),
    ("comm commutator", &[r"\left[#1,#2\right]"]),
    ("acomm anticommutator pb poissonbracket", &[r"\left\{#1,#2\right\}"]),
    ("flatfrac", &[r"\left.#1\middle/#2\right."]),
    ("bra*", &[r"\langle#1\rvert"]), ("ket*", &[r"\lvert#1\rangle"]),
    ("braket innerproduct ip", &[r"\left\langle#1\middle|#1\right\rangle", r"\left\langle#1\middle|#2\right\rangle"]),
    ("dyad outerproduct op", &[r"\left|#1\middle\rangle\!\middle\langle#1\right|", r"\left|#1\middle\rangle\!\middle\langle#2\right|"]),
    ("expval expectationvalue ev", &[r"\left\langle#1\right\rangle", r"\left\langle#2\middle|#1\middle|#2\right\rangle"]),
    ("mel matrixel matrixelement", &[r"\left\langle#1\middle|#2\middle|#3\right\rangle"]),
    ("tr trace", &[r"\operatorname{tr}"]), ("Tr Trace", &[r"\operatorname{Tr}"]),
    ("rank", &[r"\operatorname{rank}"]), ("erf", &[r"\operatorname{erf}"]), ("Res", &[r"\operatorname{Res}"]),
    ("pv principalvalue", &[r"\mathcal{P}"]), ("PV", &[r"\operatorname{P.V.}"]),
    ("Re", &[r"\operatorname{Re}", r"\operatorname{Re}\left\{#1\right\}"]), ("real", &["ℜ"]),
    ("Im", &[r"\operatorname{Im}", r"\operatorname{Im}\left\{#1\right\}"]), ("imaginary", &["ℑ"]),
    ("qq qqtext", &[r"\quad\text{#1}\quad"]), ("qq* qqtext*", &[r"\text{#1}\quad"]),
    ("qc qcomma", &[r",\quad"]), ("qcc", &[r"\quad\text{c.c.}\quad"]),
];

/// The words that `\qif` and its kin set between quads.
const WORDS: &str = "if then else otherwise unless given using assume since let for all even odd \
    integer and or as in";

/// Commands that are matrices, with their environments. The others take theirs from their brackets.
const MATRICES: [(&str, &str); 9] = [
    ("mqty matrixquantity", "matrix"),
    ("pmqty Pmqty", "pmatrix"),
    ("bmqty", "bmatrix"),
    ("vmqty mdet matrixdeterminant", "vmatrix"),
    ("smqty smallmatrixquantity", "smallmatrix"),
    ("spmqty sPmqty", "psmallmatrix"),
    ("sbmqty", "bsmallmatrix"),
    ("svmqty", "vsmallmatrix"),
    ("smdet", "vsmallmatrix"),
];

fn has(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// The commands for the editor to complete, each with its usual number of arguments.
pub(in crate::latex) fn words() -> impl Iterator<Item = (&'static str, u8)> {
    let rows =
        COMMANDS.iter().flat_map(|(names, forms)| names.split(' ').map(move |name| (name, forms)));
    let usual = rows.filter(|(name, _)| !has(ONLY_IF_LOADED, name) && !name.ends_with('*'));
    usual.filter(|(name, _)| *name != "qty").map(|(name, forms)| {
        let takes_none = parameter_count(&forms[0].replace("#9", "")) == 0;
        (
            name,
            if takes_none {
                0
            } else {
                parameter_count(&forms[1.min(forms.len() - 1)].replace("#9", ""))
            },
        )
    })
}

fn starred(template: &str) -> String {
    match template.strip_prefix(r"\frac{").and_then(|rest| rest.strip_suffix('}')) {
        Some(parts) => parts.replacen("}{", "/", 1),
        None => [r"\left.", r"\left", r"\middle", r"\right.", r"\right"]
            .iter()
            .fold(template.into(), |template: String, command| template.replace(command, " ")),
    }
}

/// Takes what stands between `(` and its `)`, or between other brackets, and gives it with both.
fn bracketed<'a>(
    input: &mut Scanner<'a>,
    ends_at_bar: bool,
) -> Option<Result<[&'a str; 3], Fault>> {
    let (open, close) =
        [("(", ")"), ("[", "]"), ("|", "|")].into_iter().find(|it| input.take_visible(it.0))?;
    let close = if ends_at_bar { "|" } else { close };
    let (start, mut depth) = (input.at, 0usize);
    while let Some(byte) = input.peek() {
        let inside = input.since(start);
        if depth == 0 && input.take(close) {
            return Some(Ok([open, inside, close]));
        } else if input.command().is_none() && (byte != b'{' || input.argument().is_err()) {
            depth = (depth + usize::from(b"([".contains(&byte)))
                .saturating_sub(b")]".contains(&byte).into());
            input.next_char();
        }
    }
    Some(Err(UNCLOSED))
}

/// The cells that `\imat{2}` or one of its kin stands for, or else `cells` as they are.
fn filled(cells: &str) -> String {
    const MAX_SIZE: usize = 20;
    let mut input = Scanner::new(cells.trim());
    let (name, is_indexed) = (input.command().unwrap_or_default(), input.take("*"));
    let option = input.optional().ok().flatten().unwrap_or_default();
    let arguments: Vec<_> = std::iter::from_fn(|| input.argument().ok()).take(4).collect();
    let size = |text: &str| text.trim().parse().map_or(0, |size: usize| size.min(MAX_SIZE));
    let grid = |rows: usize, columns: usize, cell: &dyn Fn(usize, usize) -> String| {
        let row = |row| (1..=columns).map(|column| cell(row, column)).collect::<Vec<_>>().join("&");
        (1..=rows).map(row).collect::<Vec<_>>().join(r"\\")
    };
    match (name, &arguments[..]) {
        ("imat", [n]) => grid(size(n), size(n), &|row, column| u8::from(row == column).to_string()),
        ("zmat", [n, m]) => grid(size(n), size(m), &|_, _| "0".into()),
        ("xmat", [x, n, m]) => grid(size(n), size(m), &|row, column| {
            let indices = [(row, n), (column, m)].into_iter().filter(|(_, count)| size(count) > 1);
            let indices: String = indices.map(|(index, _)| index.to_string()).collect();
            if is_indexed { format!("{x}_{{{indices}}}") } else { (*x).into() }
        }),
        ("dmat" | "admat", [list]) => {
            let list: Vec<_> = list.split(',').take(MAX_SIZE).collect();
            let place = |row| if name == "dmat" { row } else { list.len() + 1 - row };
            grid(list.len(), list.len(), &|row, column| {
                if place(row) == column { list[row - 1] } else { option }.into()
            })
        }
        ("pmat", ["0"]) => r"1&0\\0&1".into(),
        ("pmat", ["1" | "x"]) => r"0&1\\1&0".into(),
        ("pmat", ["2" | "y"]) => r"0&-i\\i&0".into(),
        ("pmat", ["3" | "z"]) => r"1&0\\0&-1".into(),
        _ => cells.into(),
    }
}

impl Reader<'_, '_> {
    /// Whether the package changes what the built-in command `name` means here.
    pub(super) fn is_changed_by_physics(&self, name: &str) -> bool {
        match name {
            "div" | "Re" | "Im" | "braket" => self.context.scope.macros.get(LOADED).is_some(),
            "bra" | "ket" => self.input.peek() == Some(b'*'),
            _ => false,
        }
    }

    /// Reads on from the command `name`, and gives whether it is one of the package.
    pub(super) fn physics(&mut self, name: &str, start: usize, row: &mut Vec<Expr>) -> Step<bool> {
        if has(ONLY_IF_LOADED, name) && self.context.scope.macros.get(LOADED).is_none() {
            return Ok(false);
        }
        if let Some(text) = self.physics_in_brackets(name)? {
            row.push(self.read_as(name, start, &text)?);
            return Ok(true);
        }
        let mut ahead = self.input;
        let name = if ahead.take("*") { format!("{name}*") } else { name.into() };
        let find =
            |name: &str| COMMANDS.iter().find(|(names, _)| has(names, name)).map(|row| row.1);
        let forms: Vec<String> =
            match (find(&name), find(name.trim_end_matches('*')), name.strip_prefix('q')) {
                (Some(forms), ..) => forms.iter().map(|&form| form.into()).collect(),
                (_, Some(forms), _) => forms.iter().map(|form| starred(form)).collect(),
                (.., Some(word)) if has(WORDS, word) => vec![format!(r"\quad\text{{{word}}}\quad")],
                _ => return Ok(false),
            };
        self.input = ahead;
        let has_option = forms[0].contains("#9") && matches!(ahead.optional(), Ok(Some(_)));
        let mut group = || { ahead }.take_visible("{").then(|| ahead.argument().ok())?;
        let given = std::iter::from_fn(&mut group).take(3).count();
        let count = |form: &String| parameter_count(&form.replace("#9", ""));
        let form =
            forms.iter().rfind(|form| usize::from(count(form)) <= given).unwrap_or(&forms[0]);
        let mut definition = Macro::default();
        definition.parameters = count(form) + u8::from(has_option);
        definition.default = has_option.then(Default::default);
        definition.body = match has_option {
            true => substitute(form, &["#2", "#3", "#4", "", "", "", "", "", "^{#1}"]),
            false => form.replace("#9", ""),
        }
        .into();
        self.call_built_in(&name, &definition, start, row).map(|()| true)
    }

    /// Takes the argument of a command that has it in brackets, or that is a matrix, and gives the
    /// LaTeX that both stand for.
    fn physics_in_brackets(&mut self, name: &str) -> Step<Option<String>> {
        let grown = |[open, inside, close]: [&str; 3]| format!(r"\left{open}{inside}\right{close}");
        let input = &mut self.input;
        if let Some((_, environment)) = MATRICES.iter().find(|(names, _)| has(names, name)) {
            let matrix =
                |cells| format!(r"\begin{{{environment}}}{}\end{{{environment}}}", filled(cells));
            input.take("*");
            return Ok(Some(match bracketed(input, false).transpose()? {
                Some([open, cells, close]) => grown([open, &matrix(cells), close]),
                None => matrix(input.argument()?),
            }));
        }
        if !matches!(name, "qty" | "quantity" | "eval" | "evaluated") {
            return Ok(None);
        }
        let mut ahead = *input;
        let sizes = ["big", "Big", "bigg", "Bigg"];
        sizes.iter().any(|size| ahead.take_command(size));
        let found = bracketed(&mut ahead, name.starts_with('e')).transpose()?;
        *input = if found.is_some() { ahead } else { *input };
        Ok(found.map(grown))
    }
}
