//! Pandoc's `{#label .class name="value"}`, and the options of an R Markdown chunk.

/// What stands between the braces. The texts are slices of it.
#[derive(Default)]
pub(super) struct Attributes<'a> {
    pub label: Option<&'a str>,
    pub classes: Vec<&'a str>,
    /// The words with no sign before them.
    pub words: Vec<&'a str>,
    values: Vec<(&'a str, &'a str)>,
}

impl<'a> Attributes<'a> {
    /// The attributes in braces that `text` starts with, and their length.
    pub fn at_start(text: &'a str) -> Option<(Attributes<'a>, usize)> {
        let (mut attributes, mut rest) = (Attributes::default(), text.strip_prefix('{')?);
        loop {
            rest = rest.trim_start_matches([' ', '\t', ',']);
            if let Some(after) = rest.strip_prefix('}') {
                return Some((attributes, text.len() - after.len()));
            }
            let (word, after) = rest.split_at(rest.find([' ', '\t', ',', '=', '}', '{', '\n'])?);
            rest = after;
            if word.is_empty() {
                return None;
            } else if let Some(value) = after.trim_start_matches(' ').strip_prefix('=') {
                let (value, after) = value_at_start(value.trim_start_matches(' '))?;
                attributes.values.push((word, value));
                rest = after;
            } else if let Some(label) = word.trim_start_matches('-').strip_prefix('#') {
                attributes.label = Some(label).filter(|label| !label.is_empty());
            } else if let Some(class) = word.strip_prefix('.') {
                attributes.classes.push(class);
            } else if word == "-" {
                attributes.classes.push("unnumbered");
            } else {
                attributes.words.push(word);
            }
        }
    }

    /// The value of the first of `names` that has one.
    pub fn value(&self, names: &[&str]) -> Option<&'a str> {
        self.values.iter().find(|(name, _)| names.contains(name)).map(|(_, value)| *value)
    }

    /// Whether they are attributes by Pandoc's rules, and not a set such as `{a, b}` or `{.5}`.
    pub fn are_pandocs(&self) -> bool {
        let is_name = |name: &&str| name.starts_with(char::is_alphabetic);
        let has_any = self.label.is_some() || !self.classes.is_empty() || !self.values.is_empty();
        has_any && self.words.is_empty() && self.classes.iter().all(is_name)
    }
}

/// The quoted or bare value that `text` starts with, and what follows it.
pub(super) fn value_at_start(text: &str) -> Option<(&str, &str)> {
    let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'')) else {
        let mut depth = 0usize;
        let end = text.find(|c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            matches!(c, '}' | '\n') || depth == 0 && matches!(c, ' ' | '\t' | ',')
        })?;
        return Some(text.split_at(end));
    };
    let mut is_escaped = false;
    let length = text[1..].find(|c| {
        let ends = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    })?;
    Some((&text[1..=length], &text[length + 2..]))
}
