//! Reading the operators of linear algebra, analysis and probability, which are notation of their
//! own and no calls: `Aᵀ`, `u⋅v`, `∇×F`, `f|ₓ₌₂`, `𝓛{f}`, `Γ(x)` and `X ∼ 𝒩(0, 1)`.

use radicand_model::{Alphabet, Class, Expr, Kind, Meaning, Sort, flatten, group};

use super::vocabulary::{Chance, DIRAC, Family, HEAVISIDE, operation_named, spelled};
use super::{Op, Reader, Term};

fn is_space(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Space(_))
}

fn significant(parts: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    parts.into_iter().filter(|part| !is_space(part)).collect()
}

/// The character of a symbol, through any macro, font or arrow on it.
fn undressed(token: &Expr) -> Option<char> {
    let bare = token.bare();
    match bare.kind() {
        Kind::Font(_) | Kind::Accent { mark: '\u{20D7}', .. } => undressed(bare.child(0)),
        Kind::Delimiter(delimiter) => delimiter.character,
        _ => bare.character(),
    }
}

pub(super) fn sign_of(token: &Expr) -> Option<char> {
    undressed(token).filter(|sign| matches!(sign, '⋅' | '×'))
}

/// What stands between the commas in a slot.
pub(super) fn items(content: &Expr) -> Vec<Expr> {
    match content.meaning() {
        Meaning::List(items) if *content.kind() == Kind::List => items,
        _ => vec![content.clone()],
    }
}

pub(super) fn in_brackets<'a>(token: &'a Expr, openers: &str) -> Option<&'a Expr> {
    let Kind::Brackets(pair) = token.kind() else { return None };
    openers.contains(pair.open.character?).then(|| token.child(0))
}

/// `∇`, or `∇²` if it is squared.
pub(super) fn nabla(part: &Expr) -> Option<bool> {
    let is_squared = *part.kind() == Kind::Power && spelled(part.child(1)) == "2";
    (undressed(if is_squared { part.child(0) } else { part }) == Some('∇')).then_some(is_squared)
}

/// The letters of the name that `tokens` start with, whether `−1` is set on it, and what follows.
fn head(tokens: &[Expr]) -> (&[Expr], bool, &[Expr]) {
    let is_letter = |token: &&Expr| match token.kind() {
        Kind::Function { .. } | Kind::OperatorName { .. } | Kind::Text(_) => true,
        _ => {
            undressed(token).is_some_and(char::is_alphabetic)
                || matches!(token.kind(), Kind::Font(_))
        }
    };
    let (letters, rest) = tokens.split_at(tokens.iter().take_while(is_letter).count());
    match rest.split_first() {
        Some((script, rest))
            if matches!(script.kind(), Kind::Superscript(_)) && spelled(script) == "−1" =>
        {
            (letters, true, rest)
        }
        _ => (letters, false, rest),
    }
}

pub(super) fn is_laplace(letter: &Expr) -> bool {
    let bare = letter.bare();
    let is_script = matches!(bare.kind(), Kind::Font(Alphabet::Calligraphic | Alphabet::Script));
    matches!(undressed(&bare), Some('ℒ' | '𝓛')) || is_script && undressed(&bare) == Some('L')
}

/// `body` with `u(t−a)`, `H(t−a)`, `θ(t−a)` and `δ(t−a)` as the step and the impulse.
fn with_switches(body: &Expr) -> Expr {
    let mut tokens: Vec<Expr> = Vec::new();
    for token in flatten(body) {
        let is_delay = |content: &&Expr| content.token(0).and_then(Expr::character) == Some('t');
        let name = in_brackets(&token, "(").filter(is_delay).and_then(|content| {
            match undressed(tokens.last()?)? {
                'δ' => Some(DIRAC),
                'H' | 'θ' | 'Θ' => Some(HEAVISIDE),
                'u' | 'U' if content.width() > 1 => Some(HEAVISIDE),
                _ => None,
            }
        });
        match name {
            Some(name) => {
                tokens.pop();
                tokens.push(Expr::new(Kind::Named(name.into()), [token.child(0).clone()]));
            }
            None if in_brackets(&token, "([").is_some() => {
                tokens.push(token.with_child(0, with_switches(token.child(0))))
            }
            None => tokens.push(token),
        }
    }
    group(&tokens)
}

impl Reader {
    /// `expr` as an operation, if it is written as one.
    pub(super) fn operation(&mut self, expr: &Expr) -> Option<Term> {
        let bare = expr.bare();
        match bare.kind() {
            Kind::Power | Kind::Scripted => self.turned(&bare).or_else(|| self.at_point(&bare)),
            Kind::Row => self.at_point(&bare),
            Kind::Application => self.applied(&flatten(&bare)),
            Kind::Product => self.with_operators(&significant(bare.children().to_vec())),
            Kind::Relation => {
                let [name, sign, law] = &significant(bare.children().to_vec())[..] else {
                    return None;
                };
                let law = (undressed(sign) == Some('∼')).then(|| self.law(law))??;
                Some(Term::relation(self.term(name), '∼', law))
            }
            _ => None,
        }
    }

    /// The distribution that the note gives the random variable `name`.
    fn law_of(&mut self, name: &Expr) -> Option<Term> {
        let Sort::Random(Some(law)) = self.names.get(name).sort else { return None };
        self.under(self.names.hiding([name]), |reader| reader.law(&law))
    }

    /// A question about random variables, with the distribution of each as a further argument. While
    /// such an argument stays as it is, it is not written.
    pub(super) fn with_laws(&mut self, term: Term) -> Term {
        let is_given = |arg: &Term| arg.as_relation().is_some_and(|(_, sign, _)| sign == '∼');
        if Chance::of(&term).is_none() || term.args().iter().any(is_given) {
            return term;
        }
        let statement = |variable: Term| {
            let law = self.law_of(variable.source()?)?;
            Some(Term::relation(variable, '∼', law).written_as(Expr::hole()))
        };
        let statements: Vec<_> = term.variables().into_iter().filter_map(statement).collect();
        match statements.is_empty() {
            true => term,
            false => Term::new(term.op().clone(), [term.args(), &statements].concat()),
        }
    }

    /// `f_X(x)`, `p_X(k)`, `F_X(x)` or `F_X⁻¹(p)`, where the distribution of `X` is known.
    fn of_distribution(&mut self, tokens: &[Expr]) -> Option<Term> {
        let [letter, script, rest @ .., brackets] = tokens else { return None };
        let name = match (letter.character()?, rest) {
            ('f' | 'p', []) => "pdf",
            ('F', []) => "cdf",
            ('F', [power]) if spelled(power) == "−1" => "quantile",
            _ => return None,
        };
        let is_own = !self.names.get(&group(&tokens[..2])).is_stated();
        let law = self.law_of(
            Some(script).filter(|it| is_own && matches!(it.kind(), Kind::Subscript(_)))?.child(0),
        )?;
        Some(Term::function(name, vec![law, self.term(in_brackets(brackets, "(")?)]))
    }

    /// A call of the operation that is spelled `word`.
    pub(super) fn named_operation(&mut self, word: &str, arguments: &[Expr]) -> Option<Term> {
        let name = operation_named(word)?;
        let takes_law = matches!(name, "pdf" | "cdf" | "quantile");
        let argument = |(place, argument): (usize, &Expr)| {
            (takes_law && place == 0)
                .then(|| self.law(argument).or_else(|| self.law_of(&argument.to_name()?)))
                .flatten()
                .unwrap_or_else(|| self.term(argument))
        };
        Some(Term::function(name, arguments.iter().enumerate().map(argument).collect()))
    }

    fn turned(&mut self, bare: &Expr) -> Option<Term> {
        let mut parts = bare.children().to_vec();
        let script = parts
            .remove(parts.iter().position(|part| matches!(part.kind(), Kind::Superscript(_)))?);
        let (base, mark) = (group(&parts), spelled(&script));
        let sort = || self.names.sort_of(&base);
        let is_written_out = || base.any(|part| matches!(part.kind(), Kind::Table(_)));
        let name = match mark.as_str() {
            _ if !matches!(
                mark.trim_start_matches('−'),
                "T" | "⊤" | "⊺" | "𝖳" | "†" | "∗" | "H"
            ) =>
            {
                return None;
            }
            _ if bare.to_name().is_some_and(|name| self.names.get(&name).definition.is_some()) => {
                return None;
            }
            "†" => "adjoint",
            "H" | "∗" if matches!(sort(), Sort::Matrix(_)) || is_written_out() => "adjoint",
            "−T" | "−⊤" if !sort().commutes() => {
                return Some(self.term(&base).call("transpose").powi(-1));
            }
            _ => self.names.transposed(bare).map(|_| "transpose")?,
        };
        let marks = &mut self.notation.marks;
        *if name == "adjoint" { &mut marks.adjoint } else { &mut marks.transpose } =
            mark.chars().next();
        Some(self.term(&base).call(name))
    }

    /// `f|ₓ₌ₐ`, with a bar of any size or in square brackets, and with one value or several.
    fn at_point(&mut self, bare: &Expr) -> Option<Term> {
        let tokens = significant(flatten(bare));
        let (script, rest) =
            tokens.split_last().filter(|(last, _)| matches!(last.kind(), Kind::Subscript(_)))?;
        let body = match rest {
            [only] => match only.kind() {
                Kind::Brackets(pair) if matches!(pair.open.character, None | Some('[')) => {
                    only.child(0).clone()
                }
                _ => return None,
            },
            [body @ .., bar] if undressed(bar) == Some('|') => group(body),
            _ => return None,
        };
        let value = |item: &Expr| match item.meaning() {
            Meaning::Relation(name, links) if links.len() == 1 && links[0].0 == '=' => {
                Some((name.to_name()?, links[0].1.clone()))
            }
            _ => None,
        };
        let values: Vec<_> = match script.child(0).meaning() {
            Meaning::Enclosed('(', point, ')') => {
                ['x', 'y', 'z'].map(Expr::symbol).into_iter().zip(point).collect()
            }
            _ => items(script.child(0)).iter().map(value).collect::<Option<_>>()?,
        };
        let body = self.term(&body);
        let values: Vec<_> =
            values.iter().map(|(name, value)| (self.term(name), self.term(value))).collect();
        // In `y|ₓ₌₂`, the letter must depend on `x` in a way that is not known.
        let explicit = body.is_constant() || values.iter().any(|(name, _)| body.depends_on(name));
        let at = |body, (name, value)| Term::new(Op::At { explicit }, vec![body, name, value]);
        values.iter().all(|(name, _)| name.is_variable()).then(|| values.into_iter().fold(body, at))
    }

    /// A name and one pair of brackets, where the name is that of an operation or a special function.
    pub(super) fn applied(&mut self, tokens: &[Expr]) -> Option<Term> {
        let (letters, is_inverse, rest) = head(tokens);
        if let [letter] = letters
            && is_laplace(letter)
        {
            return self.transform(is_inverse, rest);
        }
        let [brackets] = rest else { return self.of_distribution(tokens) };
        let (content, word) = (in_brackets(brackets, "([{")?, spelled(&group(letters)));
        let is_free = |letter: &Expr| !self.names.get(letter).is_stated();
        if !group(letters).to_name().is_none_or(|name| is_free(&name))
            || !letters.iter().any(is_free)
        {
            return None;
        }
        let arguments = items(content);
        let is_plain = letters.len() == 1 && letters[0].character().is_some();
        match (word.as_str(), &arguments[..], is_inverse) {
            ("Γ", [x], false) if is_plain => Some(self.term(x).call("Gamma")),
            ("Φ", [x], _) if is_plain => Some(self.term(x))
                .filter(Term::is_scalar)
                .map(|x| x.call(if is_inverse { "probit" } else { "Phi" })),
            // `B(0, 1)` is a ball, and `B(x, y)` may be anything.
            ("B" | "Β", [a, b], false) => {
                let beta = Term::function("Beta", vec![self.term(a), self.term(b)]);
                let is_upright = *letters[0].kind() == Kind::Font(Alphabet::Upright) || word == "Β";
                let are_shapes =
                    beta.args().iter().all(|it| it.is_number() && !it.is_zero() && !it.has_minus());
                (is_upright || is_plain && are_shapes).then_some(beta)
            }
            (_, [event], false) if Chance::named(&word) == Some(Chance::Probability) => {
                let bar = event.tokens().position(|token| undressed(token) == Some('|'))?;
                let mut tokens = flatten(event);
                tokens[bar] = Expr::classed_symbol('∣', Class::Relation);
                let event = Some(group(&tokens))
                    .filter(|it| *it.kind() == Kind::Relation && it.children().len() > 5)?;
                Some(self.term(&group(&[group(letters), brackets.with_child(0, event)])))
            }
            // Two letters are more likely two factors, unless a matrix follows.
            (_, [matrix], false)
                if matches!(word.as_str(), "LU" | "QR" | "tr")
                    && matches!(self.names.sort_of(matrix), Sort::Matrix(_)) =>
            {
                self.named_operation(&word, &arguments)
            }
            (_, _, false) if word.chars().count() > 2 || letters.len() == 1 && !is_plain => {
                self.named_operation(&word, &arguments)
            }
            _ => None,
        }
    }

    /// What follows `𝓛` or `𝓛⁻¹`: the function in braces, and perhaps where its transform is taken.
    fn transform(&mut self, inverse: bool, rest: &[Expr]) -> Option<Term> {
        let [own, other] = if inverse { ['s', 't'] } else { ['t', 's'] }.map(Term::letter);
        let (brackets, place) = rest.split_first()?;
        let body = in_brackets(brackets, "{[(")
            .filter(|body| !body.is_hole() && *body.kind() != Kind::List)?;
        let body = self.term(&if inverse { body.clone() } else { with_switches(body) });
        // `𝓛(θ)` is more often a likelihood or a loss.
        let is_transform =
            in_brackets(brackets, "{").is_some() || body.depends_on(&own) && !body.is_variable();
        let place = match place {
            [] => other,
            [place] => self.term(in_brackets(place, "(")?),
            _ => return None,
        };
        is_transform.then(|| Term::new(Op::Transform { inverse }, vec![body, own, place]))
    }

    /// A distribution, such as `𝒩(0, 1)`, `Bin(n, p)`, `t₅` or `χ²₃`.
    pub(crate) fn law(&mut self, expr: &Expr) -> Option<Term> {
        let mut tokens = significant(flatten(&expr.bare().expand_macros()));
        if let [named] = &tokens[..]
            && let Kind::Named(name) = named.kind()
        {
            let family = Family::spelled(name, named.children().len())?;
            return Some(family.with(named.children().iter().map(|it| self.term(it)).collect()));
        }
        let holds_parameters =
            |token: &Expr| matches!(token.kind(), Kind::Subscript(_) | Kind::Brackets(_));
        let parameters = items(tokens.remove(tokens.iter().rposition(holds_parameters)?).child(0));
        let family =
            Family::spelled(&tokens.iter().map(spelled).collect::<String>(), parameters.len())?;
        let law = family.with(parameters.iter().map(|parameter| self.term(parameter)).collect());
        Some(law.written_as(expr.clone()))
    }
}
