//! The comments, strings, numbers and keywords of a block of code, for colouring.
//!
//! One pass with a row of a table for each family of languages. It runs on every key typed in code
//! and before the first page shows, so it loads no grammar and compiles no pattern.

use std::ops::Range;

/// What a stretch of code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodeToken {
    /// A comment.
    Comment,
    /// A string or a character.
    String,
    /// A number.
    Number,
    /// A word of the language, or a command of TeX.
    Keyword,
    /// A name that is called.
    Function,
}

struct Language {
    names: &'static str,
    /// What starts a comment and what ends it.
    comments: &'static [(&'static str, &'static str)],
    /// The marks around strings, the longer first.
    quotes: &'static [&'static str],
    keywords: &'static str,
}

const HASH: &[(&str, &str)] = &[("#", "\n")];
const SLASHES: &[(&str, &str)] = &[("//", "\n"), ("/*", "*/")];
const BOTH: &[&str] = &["\"", "'"];
const DOUBLE: &[&str] = &["\""];

const LANGUAGES: [Language; 14] = [
    Language {
        names: "python py python3 ipython ipython3 pycon sage",
        comments: HASH,
        quotes: &["\"\"\"", "'''", "\"", "'"],
        keywords: "False None True and as assert async await break class continue def del elif \
            else except finally for from global if import in is lambda nonlocal not or pass raise \
            return try while with yield",
    },
    Language {
        names: "c cpp c++ cc h hpp java cs csharp kotlin scala swift go cuda glsl stan rcpp",
        comments: SLASHES,
        quotes: BOTH,
        keywords: "auto bool boolean break case catch char class const constexpr continue default \
            define delete do double else enum extends false final float for fun func if implements \
            import include inline int interface let long namespace new null nullptr operator \
            package private protected public return short signed sizeof static struct switch \
            template this throw true try typedef typename unsigned using val var virtual void while",
    },
    Language {
        names: "javascript js typescript ts jsx tsx ojs json jsonc dataviewjs",
        comments: SLASHES,
        quotes: &["\"", "'", "`"],
        keywords: "async await break case catch class const continue default delete do else export \
            extends false finally for from function if import in instanceof interface let new null \
            of return switch this throw true try type typeof undefined var while yield",
    },
    Language {
        names: "rust rs ron",
        comments: SLASHES,
        quotes: DOUBLE,
        keywords: "as async await break const continue crate dyn else enum false fn for if impl in \
            let loop match mod move mut pub ref return self Self static struct super trait true \
            type unsafe use where while",
    },
    Language {
        names: "r",
        comments: HASH,
        quotes: BOTH,
        keywords: "FALSE Inf NA NULL NaN TRUE break else for function if in next repeat while",
    },
    Language {
        names: "julia jl",
        comments: &[("#=", "=#"), ("#", "\n")],
        quotes: &["\"\"\"", "\""],
        keywords: "begin break catch const continue do else elseif end export false finally for \
            function global if import in let local macro module mutable return struct true try \
            using where while",
    },
    Language {
        names: "matlab octave",
        comments: &[("%{", "%}"), ("%", "\n")],
        quotes: BOTH,
        keywords: "break case catch classdef continue else elseif end for function global if \
            otherwise parfor return switch try while",
    },
    Language {
        names: "sh bash zsh shell console yaml yml toml ruby rb perl make makefile dockerfile",
        comments: HASH,
        quotes: BOTH,
        keywords: "case def do done elif else end esac export false fi for function if in local \
            null return then true until while",
    },
    Language {
        names: "tex latex tikz bibtex",
        comments: &[("%", "\n")],
        quotes: &[],
        keywords: "",
    },
    Language {
        names: "sql",
        comments: &[("--", "\n"), ("/*", "*/")],
        quotes: BOTH,
        keywords: "AND AS BY CREATE DELETE DISTINCT FROM GROUP HAVING IN INSERT INTO JOIN LEFT LIMIT \
            NOT NULL ON OR ORDER SELECT SET TABLE UNION UPDATE VALUES WHERE WITH",
    },
    Language {
        names: "haskell hs lean lean4 lua",
        comments: &[("--", "\n"), ("{-", "-}"), ("/-", "-/")],
        quotes: DOUBLE,
        keywords: "by case class data def deriving do else end for fun function have if import in \
            instance lemma let local match module of return then theorem type where while with",
    },
    Language {
        names: "fortran f90 f95",
        comments: &[("!", "\n")],
        quotes: BOTH,
        keywords: "call contains do else end function if implicit integer intent logical module \
            none parameter print program real return subroutine then use while",
    },
    Language {
        names: "mathematica wolfram wl maxima ocaml",
        comments: &[("(*", "*)"), ("/*", "*/")],
        quotes: DOUBLE,
        keywords: "False True do else false for fun if in let match rec then thru true while with",
    },
    Language {
        names: "html xml svg css",
        comments: &[("<!--", "-->"), ("/*", "*/")],
        quotes: DOUBLE,
        keywords: "",
    },
];

/// The language that the info string of a fence names: `python` for `python`, `{.python}`,
/// `{python, echo=FALSE}` and `{code-cell} python`.
pub fn code_language(info: &str) -> &str {
    let line = info.lines().next().unwrap_or_default();
    let mut words =
        line.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '+' | '-' | '_'));
    let mut named = || words.find(|word| !word.is_empty());
    match named().unwrap_or_default() {
        "code-cell" => named().unwrap_or("python"),
        "code-block" | "code" | "sourcecode" => named().unwrap_or_default(),
        word => word,
    }
}

/// The stretches of `code` that have a colour, in order. An unknown language has none.
pub fn code_tokens(language: &str, code: &str) -> Vec<(Range<usize>, CodeToken)> {
    let is_named = |it: &&Language| it.names.split(' ').any(|it| it.eq_ignore_ascii_case(language));
    let Some(language) = LANGUAGES.iter().find(is_named) else { return Vec::new() };
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < code.len() {
        let (length, token) = language.token(&code[..at], &code[at..]);
        tokens.extend(token.map(|token| (at..at + length, token)));
        at += length;
    }
    tokens
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Language {
    /// The length of what `rest` starts with, and what that is.
    fn token(&self, before: &str, rest: &str) -> (usize, Option<CodeToken>) {
        let run = |from: usize, goes_on: fn(char) -> bool| {
            rest.len() - rest[from..].trim_start_matches(goes_on).len()
        };
        let first = rest.chars().next().unwrap_or_default();
        if let Some((open, close)) = self.comments.iter().find(|it| rest.starts_with(it.0)) {
            let end = rest[open.len()..].find(close).map(|at| open.len() + at);
            let length = end.map_or(rest.len(), |end| end + close.trim().len());
            return (length, Some(CodeToken::Comment));
        }
        // After a name or a bracket, an apostrophe is a transpose or part of a word.
        let is_prime = first == '\''
            && before.ends_with(|c| is_in_name(c) || matches!(c, ')' | ']' | '.'))
            && !before.trim_end_matches(['f', 'r', 'b']).ends_with(['(', ' ', '=', '[']);
        let quote = self.quotes.iter().find(|quote| rest.starts_with(**quote) && !is_prime);
        if let Some(length) = quote.and_then(|quote| string_length(rest, quote)) {
            return (length, Some(CodeToken::String));
        }
        if first == '\\' && self.quotes.is_empty() {
            let name = run(1, char::is_alphabetic).max(rest.ceil_char_boundary(2));
            return (name, Some(CodeToken::Keyword));
        }
        if first.is_ascii_digit() {
            return (run(0, |c| is_in_name(c) || c == '.'), Some(CodeToken::Number));
        }
        let (name, after) = rest.split_at(run(0, is_in_name));
        match name {
            "" => (first.len_utf8(), None),
            _ if self.keywords.split(' ').any(|it| it == name) => {
                (name.len(), Some(CodeToken::Keyword))
            }
            _ => (name.len(), after.starts_with('(').then_some(CodeToken::Function)),
        }
    }
}

/// The length of the string that `text` starts with. Only tripled quotes hold several lines.
fn string_length(text: &str, quote: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '\n' if quote.len() == 1 => return None,
            _ if text[at..].starts_with(quote) => return Some(at + quote.len()),
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::CodeToken::{Comment, Function, Keyword, Number};
    use super::*;

    fn tokens<'a>(info: &str, code: &'a str) -> Vec<(&'a str, CodeToken)> {
        let found = code_tokens(code_language(info), code).into_iter();
        found.map(|(range, token)| (&code[range], token)).collect()
    }

    #[test]
    fn code_is_cut_into_tokens() {
        assert_eq!(
            tokens("{code-cell} ipython3\n:tags: [a]", "if f('#é\\''): 1.5 # x\nx1"),
            [
                ("if", Keyword),
                ("f", Function),
                ("'#é\\''", CodeToken::String),
                ("1.5", Number),
                ("# x", Comment)
            ]
        );
        assert_eq!(tokens("matlab", "A' * B' % c"), [("% c", Comment)]);
        assert_eq!(tokens("tex", "\\%\\é"), [("\\%", Keyword), ("\\é", Keyword)]);
        assert_eq!(tokens("{r, echo=FALSE}", "NA"), [("NA", Keyword)]);
        assert_eq!(tokens("", "if"), []);
    }
}
