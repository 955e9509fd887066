//! The macros in the settings of MathJax or KaTeX, in JavaScript, JSON or Python.
//!
//! Only object literals are read, of strings, numbers and lists of those. Whatever would have to be
//! run to be known is passed over.

/// Each macro's name, with its body and then any number of arguments and default.
pub(super) fn macros(script: &str) -> Vec<(String, Vec<String>)> {
    let (mut found, mut rest) = (Vec::new(), script);
    while let Some((_, after)) = rest.split_once("acros") {
        let object = after.trim_start_matches(['"', '\'', ']', ' ']).strip_prefix([':', '=']);
        rest = after;
        if let Some(inside) = object.and_then(|object| object.trim_start().strip_prefix('{')) {
            let mut input = Input { rest: inside };
            input.object(&mut found);
            rest = input.rest;
        }
    }
    found
}

struct Input<'a> {
    rest: &'a str,
}

enum Token {
    /// A string, a name or a number.
    Value(String),
    Sign(char),
}

impl Input<'_> {
    /// Reads to the end of an object whose brace has been read.
    fn object(&mut self, found: &mut Vec<(String, Vec<String>)>) {
        let (mut values, mut depth) = (Vec::<String>::new(), 0usize);
        let (mut is_data, mut is_joined) = (true, false);
        while let Some(token) = self.token() {
            match token {
                Token::Value(value) => match values.last_mut().filter(|_| is_joined) {
                    Some(last) => last.push_str(&value),
                    None => values.push(value),
                },
                Token::Sign(sign @ (',' | '}')) if depth == 0 => {
                    if let Some((name, values)) = values.split_first().filter(|_| is_data) {
                        found.extend(values.first().map(|_| (name.clone(), values.into())));
                    }
                    (values, is_data) = (Vec::new(), true);
                    if sign == '}' {
                        return;
                    }
                }
                Token::Sign(sign @ ('[' | '{' | '(')) => {
                    (depth, is_data) = (depth + 1, is_data && sign == '[')
                }
                Token::Sign(']' | '}' | ')') => depth = depth.saturating_sub(1),
                Token::Sign('+') => {
                    is_joined = true;
                    continue;
                }
                Token::Sign(sign) => is_data &= matches!(sign, ':' | ','),
            }
            is_joined = false;
        }
    }

    fn token(&mut self) -> Option<Token> {
        const COMMENTS: [(&str, &str); 3] = [("//", "\n"), ("#", "\n"), ("/*", "*/")];
        loop {
            self.rest = self.rest.trim_start();
            let Some((_, end)) = COMMENTS.iter().find(|it| self.rest.starts_with(it.0)) else {
                break;
            };
            self.rest = self.rest.split_once(end)?.1;
        }
        let after = self.rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
        let word = &self.rest[..self.rest.len() - after.len()];
        let mut characters = after.chars();
        self.rest = after;
        match characters.next()? {
            quote @ ('"' | '\'' | '`') => {
                self.rest = characters.as_str();
                self.string(quote, matches!(word, "r" | "String.raw")).map(Token::Value)
            }
            _ if !word.is_empty() => Some(Token::Value(word.into())),
            sign => {
                self.rest = characters.as_str();
                Some(Token::Sign(sign))
            }
        }
    }

    fn string(&mut self, quote: char, is_raw: bool) -> Option<String> {
        let (mut value, mut characters) = (String::new(), self.rest.chars());
        loop {
            match characters.next()? {
                '\\' => match characters.next()? {
                    escaped if !is_raw && (escaped == '\\' || escaped == quote) => {
                        value.push(escaped)
                    }
                    // A backslash that its author did not double is still meant for TeX.
                    other => value.extend(['\\', other]),
                },
                end if end == quote => break,
                character => value.push(character),
            }
        }
        self.rest = characters.as_str();
        Some(value)
    }
}
