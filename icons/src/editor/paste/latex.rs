//! LaTeX that was cut from its surroundings: where its formulas start and end.

const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];

/// How Wikipedia's formulas start in plain text.
const WIKIPEDIA: [&str; 2] = ["{\\displaystyle ", "{\\textstyle "];

/// What stands between the delimiters of a lone formula.
pub(super) fn enclosed(source: &str) -> Option<&str> {
    DELIMITERS.iter().find_map(|(open, close)| {
        source.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(open))
    })
}

/// Whether `source` has delimited formulas or running words, outside any braces.
pub(super) fn is_prose(source: &str) -> bool {
    let mut depth = 0_usize;
    let is_outside = |&character: &char| {
        depth = (depth + usize::from(character == '{')).saturating_sub((character == '}').into());
        depth == 0
    };
    let outside: String = source.chars().filter(is_outside).collect();
    let length = |word: &str| {
        let word = word.trim_end_matches(['.', ',', ':', ';', '!', '?']);
        let is_word = word.chars().all(char::is_alphabetic)
            && radicand_model::Function::named(word).is_none()
            && radicand_model::greek_letter(word).is_none()
            && !["sqrt", "or", "and", "dx", "dy", "dz", "dt"].contains(&word);
        if is_word { word.chars().count() } else { 0 }
    };
    let lengths: Vec<_> = outside.split_whitespace().map(length).collect();
    let unbroken = outside.replace("\\\\", "").replace("\\$", "");
    ["$", "\\(", "\\["].iter().any(|delimiter| unbroken.contains(delimiter))
        || lengths.windows(2).any(|pair| pair[0].min(pair[1]) >= 2 && pair[0].max(pair[1]) >= 3)
}

/// Whether a formula says that it stands on a line of its own.
pub(super) fn is_display(source: &str) -> bool {
    let tag = source.split('>').next().filter(|tag| tag.starts_with('<'));
    let environment = source.strip_prefix("\\begin{").unwrap_or_default();
    tag.is_some_and(|tag| tag.replace('\'', "\"").contains("display=\"block\""))
        || ["align", "equation", "gather", "multline", "eqnarray", "flalign"]
            .iter()
            .any(|name| environment.starts_with(name))
}

/// Puts dollars around each `{\displaystyle …}`, in text that has none of its own.
pub(super) fn with_wikipedia_formulas(text: &str) -> String {
    if text.contains('$') || enclosed(text.trim()).is_some() {
        return text.into();
    }
    let (mut done, mut start, mut depth, mut is_escaped) = (String::new(), None, 0_usize, false);
    for (index, character) in text.char_indices() {
        done.push(character);
        match character {
            _ if is_escaped => {}
            '{' => {
                let opener = WIKIPEDIA.iter().find(|opener| text[index..].starts_with(**opener));
                let stands_apart = index == 0 || text[..index].ends_with(char::is_whitespace);
                if depth == 0 && stands_apart {
                    start = opener.map(|opener| (done.len() - 1, index + opener.len()));
                }
                depth += 1;
            }
            '}' => {
                depth = depth.saturating_sub(1);
                if let Some((outer, inner)) = start.take_if(|_| depth == 0) {
                    done.replace_range(outer.., &format!("${}$", text[inner..index].trim()));
                }
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    // Other commands show that all of it is one formula.
    let has_more_latex = done.split('$').step_by(2).any(|prose| prose.contains('\\'));
    if has_more_latex { text.into() } else { done }
}

/// Whether the backslashes of `source` part the folders of a Windows path.
pub(super) fn is_path(source: &str) -> bool {
    let after_drive = source.strip_prefix(|c: char| c.is_ascii_uppercase());
    let rest =
        after_drive.and_then(|rest| rest.strip_prefix(":\\")).or(source.strip_prefix("\\\\"));
    rest.is_some_and(|rest| {
        rest.contains('\\') && !rest.contains(['{', '^', '=']) && !rest.contains(" \\")
    })
}

/// Whether each of several lines is a whole formula, and none goes on with another.
pub(super) fn has_separate_lines(source: &str) -> bool {
    const JOINING: &str = "=+-*/<>&,^_";
    const COMMANDS: [&str; 6] = ["\\le", "\\ge", "\\approx", "\\cdot", "\\times", "\\quad"];
    let is_whole = |line: &str| {
        let count = |mark: &str| line.matches(mark).count();
        let pairs = [("{", "}"), ("\\begin", "\\end"), ("\\left(", "\\right)")];
        let is_command = |word: Option<&str>| {
            word.is_some_and(|it| COMMANDS.contains(&it.trim_end_matches('q')))
        };
        pairs.iter().all(|(open, close)| count(open) == count(close))
            && !line.starts_with(|c| c != '-' && JOINING.contains(c))
            && !line.starts_with("- ")
            && !line.ends_with(|c| c != ',' && JOINING.contains(c) || c == '\\')
            && !is_command(line.split(' ').next())
            && !is_command(line.rsplit(' ').next())
    };
    source.contains('\n') && source.lines().map(str::trim).all(is_whole)
}

/// Whether `source` is cells with no environment around them.
pub(super) fn is_bare_cells(source: &str) -> bool {
    (source.replace("\\&", "").contains('&') || source.contains("\\\\"))
        && !source.contains("\\begin")
        && !source.contains("\\substack")
}

/// Makes LaTeX stand alone: bare cells get their environment, and a per cent sign after a digit is
/// no comment.
pub(super) fn as_whole(source: &str) -> String {
    let mut whole = String::new();
    for character in source.chars() {
        if character == '%' && whole.ends_with(|c: char| c.is_ascii_digit()) {
            whole.push('\\');
        }
        whole.push(character);
    }
    match is_bare_cells(&whole) {
        true if whole.contains('=') => format!("\\begin{{aligned}}{whole}\\end{{aligned}}"),
        true => format!("\\begin{{matrix}}{whole}\\end{{matrix}}"),
        false => whole,
    }
}

/// Chat assistants' Markdown can lose the backslashes of `\[` and `\(`. A `[` and a `]` on lines of
/// their own, around LaTeX, show that, and then the formulas get their dollars.
pub(super) fn with_chat_formulas(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').collect();
    let (mut done, mut at, mut has_display) = (Vec::new(), 0, false);
    while let Some(line) = lines.get(at) {
        let inside = lines[at + 1..].iter().take_while(|it| !matches!(it.trim(), "" | "[" | "]"));
        let end = at + 1 + if line.trim() == "[" { inside.count() } else { 0 };
        let inside = &lines[at + 1..end];
        let is_latex = inside.iter().any(|it| it.contains(['\\', '^', '_', '=']))
            && !inside.iter().any(|it| it.contains('"'));
        if is_latex && lines.get(end).is_some_and(|it| it.trim() == "]") {
            done.push(line.replace('[', "$$"));
            done.extend(inside.iter().map(|it| it.to_string()));
            done.push(lines[end].replace(']', "$$"));
            (at, has_display) = (end + 1, true);
        } else {
            done.push(with_bracketed_formulas(line));
            at += 1;
        }
    }
    if has_display && !text.contains(['$', '`']) { done.join("\n") } else { text.into() }
}

/// `line` with dollars in the place of the round brackets around each piece of LaTeX.
fn with_bracketed_formulas(line: &str) -> String {
    let (mut done, mut depth, mut start) = (String::new(), 0_usize, None);
    for character in line.chars() {
        if character == '('
            && depth == 0
            && !done.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ']')
        {
            start = Some(done.len());
        }
        done.push(character);
        depth = (depth + usize::from(character == '(')).saturating_sub((character == ')').into());
        if let Some(start) = start.take_if(|_| depth == 0) {
            let inside = done[start + 1..done.len() - 1].trim().to_owned();
            if inside.contains(['\\', '^', '_', '=']) && !is_prose(&inside) {
                done.replace_range(start.., &format!("${inside}$"));
            }
        }
    }
    done
}
