//! What is found in a text only to be shown: the tokens of code, and the tags of a vault.

use std::sync::Arc;

use radicand_views::Color;

use crate::note::{CodeToken, Link, Style, Text, code_language, code_tokens};
use crate::page::Theme;

impl Theme {
    /// The colour of a token of code.
    pub fn token_color(&self, token: CodeToken) -> Color {
        match token {
            CodeToken::Comment => self.muted,
            CodeToken::String => self.confirmed,
            CodeToken::Number => self.curve(1),
            CodeToken::Keyword => self.curve(3),
            CodeToken::Function => self.link,
        }
    }
}

/// The text of a block of code with its tokens marked, if it has any.
pub(super) fn coloured(text: &Text, info: &str) -> Option<Text> {
    let (code, mut coloured) = (text.as_str(), Text::default());
    for (range, token) in code_tokens(code_language(info), code) {
        coloured.push_str(&code[coloured.len()..range.start], &Style::default());
        coloured.push_str(&code[range], &Style { token: Some(token), ..Style::default() });
    }
    let rest = text.slice(coloured.len()..text.len());
    (!coloured.is_empty() && text.icons().next().is_none()).then(|| {
        coloured.append(&rest);
        coloured
    })
}

/// `text` with each `#tag` as a link to it, if it has any.
pub(super) fn with_tags(text: &Text) -> Option<Text> {
    let (string, mut tagged) = (text.as_str(), None::<Text>);
    for (at, _) in string.match_indices('#') {
        let rest = &string[at + 1..];
        let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_-/".contains(c));
        let (name, style) = (&rest[..rest.len() - after.len()], text.style(at));
        let starts_word = string[..at].chars().next_back().is_none_or(char::is_whitespace);
        if starts_word
            && name.contains(|c: char| !c.is_numeric())
            && !style.code
            && style.link.is_none()
        {
            let link = Some(Arc::new(Link::to_tag(name)));
            let source = tagged.as_ref().unwrap_or(text);
            tagged =
                Some(source.restyled(at..at + 1 + name.len(), |style| style.link = link.clone()));
        }
    }
    tagged
}
