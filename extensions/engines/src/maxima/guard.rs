//! The one gate between a request and Maxima.
//!
//! It trusts nothing about the text that it is given. Numbers, arithmetic signs and the functions
//! listed here pass. Every other name gets a prefix that no name of Maxima's has, and any other
//! character is refused. So a request cannot name a function that is not listed, not even as the
//! argument of one that is.

use radicand_model::Function;

use crate::Error;

const PREFIX: &str = "v_";

/// Pure functions, beside the elementary ones. None of them evaluates text, assigns, or touches a file or a process.
const FUNCTIONS: &str = "sqrt signum ceiling round min max mod gcd lcm atan2 \
    factorial double_factorial binomial gamma beta zeta erf erfc erfi gamma_incomplete lambert_w fresnel_s fresnel_c \
    bessel_j bessel_y bessel_i bessel_k airy_ai airy_bi elliptic_e elliptic_f elliptic_kc elliptic_ec \
    expintegral_e expintegral_e1 expintegral_ei expintegral_li expintegral_si expintegral_ci \
    realpart imagpart carg conjugate rectform polarform \
    matrix matrixexp determinant transpose invert rank charpoly union intersection setdifference \
    diff integrate limit sum product taylor laplace ilt residue ode2 ic1 ic2 bc2 \
    expand factor gfactor partfrac ratsimp radcan trigsimp trigexpand trigreduce logcontract \
    subst lhs rhs num denom coeff quotient remainder resultant primep fib float";

/// The tasks and functions that Maxima has under another name, or that the prelude does for it.
const RENAMED: [(&str, &str); 17] = [
    ("dot", "radicand_dot"),
    ("cross", "radicand_cross"),
    ("adjoint", "radicand_adjoint"),
    ("eig", "radicand_eigenvalues"),
    ("inverse_laplace", "ilt"),
    ("gcd", "radicand_gcd"),
    ("lcm", "radicand_lcm"),
    ("approximate", "radicand_approximate"),
    ("simplify", "radicand_simplify"),
    ("collect", "radicand_collect"),
    ("together", "ratsimp"),
    ("cancel", "ratsimp"),
    ("apart", "partfrac"),
    ("rationalize", "radicand_rationalize"),
    ("solve", "radicand_solve"),
    ("series", "taylor"),
    ("ode", "radicand_ode"),
];

const WORDS: [&str; 10] = ["%pi", "%e", "%i", "inf", "minf", "plus", "minus", "if", "then", "else"];
const SIGNS: &str = "+-*/^.,()[]{}<>=# ";

pub(super) fn allows(function: &str) -> bool {
    // Maxima's own `sign` is a query, not the function.
    let is_elementary = |known: &Function| known.name == function && function != "sign";
    Function::all().iter().any(is_elementary)
        || FUNCTIONS.split(' ').any(|allowed| allowed == function)
}

/// `text` as runs of word characters and single other characters, each with what follows it.
fn pieces(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let word = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '%');
        let piece = text.split_at(word.unwrap_or(text.len()).max(first.len_utf8()));
        text = piece.1;
        Some(piece)
    })
}

/// What may be sent for `text`, which is in Maxima's syntax.
pub(super) fn admit(text: &str) -> Result<String, Error> {
    let refused = |what: &str| Err(Error::Failed(format!("{what} cannot be sent to Maxima")));
    let mut request = String::with_capacity(text.len());
    let mut open_conditions = 0;
    for (piece, rest) in pieces(text) {
        let is_called = rest.starts_with('(');
        let renamed = RENAMED.iter().find(|row| is_called && row.0 == piece);
        open_conditions += i64::from(piece == "if") - i64::from(piece == "then");
        match piece {
            // Maxima would decide it by comparing the two sides as they are written.
            "=" | "#" if open_conditions > 0 && !request.ends_with(['<', '>']) => {
                return refused("a case whose condition is an equation");
            }
            "and" | "or" if open_conditions > 0 => {}
            "'" if rest.starts_with("diff(") && !request.ends_with('\'') => {}
            "li" if rest.starts_with('[') => {}
            "/" if rest.starts_with('*') => return refused("a comment"),
            _ if piece.bytes().all(|byte| byte.is_ascii_digit()) => {}
            _ if piece.len() == 1 && SIGNS.contains(piece) => {}
            _ if renamed.is_some()
                || if is_called { allows(piece) } else { WORDS.contains(&piece) } => {}
            _ if piece.starts_with(|c: char| c.is_ascii_alphabetic()) => request.push_str(PREFIX),
            _ => return refused(&format!("`{piece}`")),
        }
        request.push_str(renamed.map_or(piece, |row| row.1));
    }
    Ok(request)
}

/// `request` with its decimals as big floats if a float could not hold them, and the digits to show.
pub(super) fn with_precision(request: &str) -> (String, usize) {
    const FLOAT_DIGITS: usize = 15;
    let is_digits = |piece: &str| piece.bytes().all(|byte| byte.is_ascii_digit());
    let all: Vec<_> = pieces(request).map(|(piece, _)| piece).collect();
    let decimal = |end: usize| match all[..=end] {
        [.., whole, ".", fraction] if is_digits(whole) && is_digits(fraction) => {
            Some(format!("{whole}{fraction}").trim_start_matches('0').len())
        }
        _ => None,
    };
    let is_extreme = |end: usize| match all[..=end] {
        [.., "^", power] | [.., "^", "(", "-", power] => power.len() > 2 && is_digits(power),
        _ => false,
    };
    let digits = (0..all.len()).filter_map(decimal).max().unwrap_or(0);
    if digits <= FLOAT_DIGITS && !(0..all.len()).any(is_extreme) {
        return (request.into(), FLOAT_DIGITS);
    }
    let marked = |(end, piece)| [piece, if decimal(end).is_some() { "b0" } else { "" }];
    (all.iter().copied().enumerate().flat_map(marked).collect(), FLOAT_DIGITS.max(digits + 1))
}

/// A line of Maxima's with the user's own names.
pub(super) fn plain(line: &str) -> String {
    pieces(line.trim()).map(|(piece, _)| piece.strip_prefix(PREFIX).unwrap_or(piece)).collect()
}

/// The `result` of `request` with the user's own names, and unused ones for Maxima's constants.
pub(super) fn restore(result: &str, request: &str) -> Result<String, Error> {
    let is_used = |letter: &&str| {
        let base = |name| str::split(name, '_').nth(1);
        pieces(request).any(|(piece, _)| piece.starts_with(PREFIX) && base(piece) == Some(letter))
    };
    let free = |letters: [&'static str; 4]| {
        letters.into_iter().find(|l| !is_used(l)).unwrap_or("constant")
    };
    let (constant, whole) = (free(["C", "K", "c", "A"]), free(["n", "k", "m", "N"]));
    let failed = |cause: &str| Err(Error::Failed(cause.into()));
    if result.contains("#<") {
        return failed("the result is too large for a float");
    }
    let mut numbered: Vec<&str> = Vec::new();
    let mut text = String::with_capacity(result.len());
    for (piece, _) in pieces(result) {
        match piece.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "und" | "ind" => return failed("this has no value: the limit does not exist"),
            "infinity" => {
                return failed("this is unbounded and has no sign; try a one-sided limit");
            }
            "%c" if piece == "%c" => text.push_str(constant),
            stem @ ("%c" | "%k" | "%r" | "%z") => {
                let number = numbered.iter().position(|seen| *seen == piece).unwrap_or_else(|| {
                    numbered.push(piece);
                    numbered.len() - 1
                });
                text += &format!("{}_{}", if stem == "%z" { whole } else { constant }, number + 1);
            }
            _ => text.push_str(piece.strip_prefix(PREFIX).unwrap_or(piece)),
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_listed_functions_keep_their_names() {
        assert_eq!(admit("sin(x)+sin*2.5-%pi").unwrap(), "sin(v_x)+v_sin*2.5-%pi");
        assert_eq!(
            admit("subst(load, f, system(f))").unwrap(),
            "subst(v_load, v_f, v_system(v_f))"
        );
        assert_eq!(admit("solve(x = 1 or y)").unwrap(), "radicand_solve(v_x = 1 v_or v_y)");
        assert_eq!(admit("radicand_run(x)").unwrap(), "v_radicand_run(v_x)");
    }

    #[test]
    fn everything_that_is_not_arithmetic_is_refused() {
        for text in [
            "\"a\"",
            "a;b",
            "a$",
            "a: 1",
            "?print(1)",
            "a\\b",
            "a\nb",
            "''diff(x)",
            "%th(1)",
            "_",
            "1b",
            "é",
            "/*",
        ] {
            assert!(admit(text).is_err(), "{text}");
        }
    }

    #[test]
    fn constants_get_names_that_are_free() {
        assert_eq!(restore("v_y = %k1*v_x+%k2", "f(v_y)").unwrap(), "y = C_1*x+C_2");
        assert_eq!(restore("%c*v_C_1+%z7", "v_C_1").unwrap(), "K*C_1+n_1");
    }
}
