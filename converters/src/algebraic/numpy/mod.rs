//! Python that computes with NumPy: a function for a formula, and a module for a note's definitions.

mod expression;

use std::collections::{BTreeMap, BTreeSet};

use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat};
use radicand_icons::{ConvertError, Converter, Scope, Writing};
use radicand_model::{Expr, Fact, Registry};
use smol_str::SmolStr;

use self::expression::{Code, identifier};
use super::lower::{Warnings, lower};
use super::term::{Head, Term};

pub(super) const NAME: &str = "numpy";
const TITLE: &str = "Python (NumPy)";

pub(super) fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Converter>>(NAME, Box::new(NumPy));
    registry.add::<Box<dyn NoteFormat>>("py", Box::new(NumPy));
}

/// Gives a quantity as a number of SI's base units, with those units in words. With one in the
/// registry, NumPy code has that number for a definition such as `d := 5 km`.
pub struct InBaseUnits(pub fn(&Expr, &Scope) -> Option<(f64, String)>);

struct NumPy;

impl Converter for NumPy {
    fn title(&self) -> &str {
        TITLE
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        let (mut module, mut warnings) = (Module::default(), Warnings::new(TITLE));
        let term = lower(expr, scope, NAME, &mut warnings)?;
        let is_list = term.head == Head::Infix(',');
        for statement in if is_list { &term.args } else { std::slice::from_ref(&term) } {
            module.statement(statement)?;
        }
        Ok(Writing { text: module.finish(), warnings: warnings.messages })
    }
}

impl NoteFormat for NumPy {
    fn title(&self) -> &str {
        TITLE
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        let mut module = Module::default();
        for (at, fact) in note.statements_in(0..note.block_count()) {
            let scope = note.scope_at(at, &context.registry);
            let mut warnings = Warnings::new(TITLE);
            match module.definition(fact, &scope, &mut warnings) {
                Ok(()) => warnings.messages.into_iter().for_each(|warning| context.warn(warning)),
                Err(error) => {
                    let name = scope.write("unicode", &fact.name)?.text;
                    let remark = format!("{name} is left out: {error}");
                    module
                        .items
                        .push(Item::Line(format!("# {}", remark.replace(char::is_control, " "))));
                    context.warn(remark);
                }
            }
        }
        if module.items.is_empty() {
            context.warn("the note defines nothing with `:=`");
        }
        Ok((module.finish() + "\n").into_bytes())
    }
}

enum Item {
    Line(String),
    Function {
        name: SmolStr,
        parameters: Vec<SmolStr>,
        body: String,
        /// The definitions that it uses, each with the index of its item.
        uses: BTreeMap<SmolStr, usize>,
    },
}

/// What a name was last defined as.
struct Defined {
    item: usize,
    /// The names without a value that it depends on, which it takes after its own parameters.
    open: Vec<SmolStr>,
    is_function: bool,
}

#[derive(Default)]
struct Module {
    items: Vec<Item>,
    defined: BTreeMap<SmolStr, Defined>,
    /// The modules and helpers that the items need.
    needs: BTreeSet<&'static str>,
}

impl Module {
    fn definition(
        &mut self,
        fact: &Fact,
        scope: &Scope,
        warnings: &mut Warnings,
    ) -> Result<(), ConvertError> {
        let Some(definition) = fact.definition.as_ref().filter(|it| !it.body.is_hole()) else {
            return Ok(());
        };
        // A definition is not in force in itself, but its name must be spelled as it is after.
        let mut own = scope.clone();
        own.names = scope.names.with([fact.clone()]);
        let mut name_of = |name: &Expr| match lower(name, &own, NAME, warnings)?.head {
            Head::Name(name) => Ok(SmolStr::from(name.trim_start_matches('%'))),
            _ => Err(ConvertError::new("its name is no variable")),
        };
        let name = name_of(&fact.name);
        let parameters =
            definition.parameters.as_ref().map(|all| all.iter().map(&mut name_of).collect());
        let (name, parameters) = (name?, parameters.transpose());
        let outcome = parameters.and_then(|parameters| {
            let mut measures = scope.registry.all::<InBaseUnits>().filter(|_| parameters.is_none());
            if let Some((value, unit)) = measures.find_map(|(_, it)| it.0(&definition.body, scope))
            {
                let item = self.items.len();
                let line = format!("{} = {value:?}  # {unit}", identifier(&name));
                self.items.push(Item::Line(line.trim_end_matches([' ', '#']).into()));
                self.defined
                    .insert(name.clone(), Defined { item, open: Vec::new(), is_function: false });
                return Ok(());
            }
            self.define(&name, parameters, &lower(&definition.body, scope, NAME, warnings)?)
        });
        // What follows must not take an earlier value for this one.
        outcome.inspect_err(|_| drop(self.defined.remove(&name)))
    }

    /// Adds `name = body` or `name(parameters) = body` as that, and anything else as a function.
    fn statement(&mut self, term: &Term) -> Result<(), ConvertError> {
        let name_of = |term: &Term| match &term.head {
            Head::Name(name) if !name.starts_with('%') => Some(name.clone()),
            _ => None,
        };
        if let (Head::Relation(signs), [left, body, ..]) = (&term.head, &term.args[..])
            && matches!(signs[0], '=' | '≔')
        {
            let parameters = left.args.iter().map(name_of).collect::<Option<Vec<_>>>();
            match (&left.head, name_of(left)) {
                (_, Some(name)) if !mentions(body, &name) => return self.define(&name, None, body),
                (Head::Call(name), _) if parameters.is_some() && !expression::is_known(name) => {
                    return self.define(name, parameters, body);
                }
                _ => {}
            }
        }
        let code = Code::of(term, &[], &self.defined)?;
        if code.open.is_empty() {
            self.needs.extend(code.needs);
            self.items.push(Item::Line(code.text));
            return Ok(());
        }
        let names =
            std::iter::once("f".into()).chain((2..).map(|count| format!("f{count}").into()));
        let is_free = |name: &SmolStr| !mentions(term, name) && !self.defined.contains_key(name);
        let name = names.into_iter().find(is_free).unwrap_or_default();
        self.define(&name, None, term)
    }

    fn define(
        &mut self,
        name: &SmolStr,
        parameters: Option<Vec<SmolStr>>,
        body: &Term,
    ) -> Result<(), ConvertError> {
        let own = parameters.as_deref().unwrap_or_default();
        let mut code = Code::of(body, own, &self.defined)?;
        let is_function = parameters.is_some();
        if is_function && code.open.contains(name) {
            return Err(ConvertError::new(
                "NumPy works out every case of a formula, so a recursion would not end",
            ));
        }
        let open = Vec::from_iter(std::mem::take(&mut code.open));
        let item = self.items.len();
        self.needs.extend(code.needs);
        self.items.push(match is_function || !open.is_empty() {
            false => Item::Line(format!("{} = {}", identifier(name), code.text)),
            true => Item::Function {
                name: name.clone(),
                parameters: [own, &open].concat(),
                body: code.text,
                uses: code.uses,
            },
        });
        self.defined.insert(name.clone(), Defined { item, open, is_function });
        Ok(())
    }

    fn finish(&self) -> String {
        let imports = self.needs.iter().filter(|need| need.starts_with("import"));
        let mut parts = vec![imports.copied().collect::<Vec<_>>().join("\n")];
        parts.extend(
            self.needs.iter().filter(|need| !need.starts_with("import")).map(|it| it.to_string()),
        );
        let is_line = |item: &Item| matches!(item, Item::Line(_));
        for run in self.items.chunk_by(|a, b| is_line(a) && is_line(b)) {
            parts.push(run.iter().map(|item| self.source(item)).collect::<Vec<_>>().join("\n"));
        }
        parts.retain(|part| !part.is_empty());
        let is_function = |part: &str| part.starts_with("def ");
        let mut out = String::new();
        for (index, part) in parts.iter().enumerate() {
            out += match index.checked_sub(1) {
                Some(before) if is_function(part) || is_function(&parts[before]) => "\n\n\n",
                Some(_) => "\n\n",
                None => "",
            };
            out += part;
        }
        out
    }

    fn source(&self, item: &Item) -> String {
        match item {
            Item::Line(line) => line.clone(),
            Item::Function { name, parameters, body, uses } => {
                let mut parameters: Vec<_> = parameters.iter().map(|it| identifier(it)).collect();
                // Python would look the name up at the call, after it has been defined anew.
                let is_replaced = |used: &(&SmolStr, &usize)| {
                    self.defined.get(used.0).is_none_or(|last| last.item != *used.1)
                };
                let kept = uses
                    .iter()
                    .filter(is_replaced)
                    .map(|used| format!("{0}={0}", identifier(used.0)));
                parameters.extend(kept);
                format!("def {}({}):\n    return {body}", identifier(name), parameters.join(", "))
            }
        }
    }
}

fn mentions(term: &Term, name: &str) -> bool {
    matches!(&term.head, Head::Name(own) | Head::Call(own) if own == name)
        || term.args.iter().any(|arg| mentions(arg, name))
}
