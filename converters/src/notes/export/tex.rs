//! A LaTeX document that needs only the packages of a small TeX installation.

use std::collections::BTreeSet;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use radicand_icons::note::{FormatContext, Image, Note, NoteError, NoteFormat};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::{Alignment, Expr};

use super::{Element, Equation, Language, Picture, body, hex, marks};
use crate::latex::{PREAMBLE, portable};
use crate::notes::Volume;
use crate::notes::html::tags::unscripted;
use crate::pages::Sheet;

/// How deep LaTeX lets lists nest. Deeper ones are set as paragraphs.
const MAX_LIST_DEPTH: usize = 4;

/// A line may break inside a word that has more characters than this.
const LONGEST_WORD: usize = 30;
/// Code is indented by at most this many spaces.
const DEEPEST_CODE: usize = 40;

/// The end of Unicode's blocks of Latin letters.
const LAST_LATIN: char = '\u{24f}';

pub(in crate::notes) struct Tex;

impl NoteFormat for Tex {
    fn title(&self) -> &str {
        "LaTeX"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(write(&Volume::of(note, context), context)?.into_bytes())
    }
}

pub(in crate::notes) fn write(
    volume: &Volume,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let (sheet, mut content) = (Sheet::of(volume, context)?, String::new());
    if let Some(title) = volume.cover(&sheet) {
        content += r"\begin{center}\Huge ";
        push_text(&mut content, title);
        content += "\\end{center}\n\n";
    }
    if sheet.has_contents {
        content += "\\notecontentstrue{\\setlength{\\parskip}{0pt}\\tableofcontents}\n\n";
    }
    for chapter in 0..volume.chapters.len() {
        if !volume.is_one_note() {
            content += "\\clearpage\\setcounter{equation}{0}\\setcounter{footnote}{0}\n";
        }
        body(&Latex { prefix: volume.prefix(chapter) }, volume, chapter, context, &mut content)?;
    }
    let Sheet { width, height, side, top, .. } = sheet;
    let geometry = format!(
        "\\usepackage[papersize={{{width:.2}bp,{height:.2}bp}},hmargin={side:.2}bp,vmargin={top:.2}bp]{{geometry}}\n"
    );
    let tikz = if content.contains("\\begin{tikzpicture}") { "\\usepackage{tikz}\n" } else { "" };
    let head = [include_str!("head.tex"), &stand_ins(&content, context)].concat();
    // A document with nothing in it makes no page.
    let content = if content.is_empty() { "\\null\n" } else { &content };
    Ok(format!(
        "\\documentclass[11pt]{{article}}\n{geometry}{PREAMBLE}{tikz}{head}\n\\begin{{document}}\n\n{content}\\end{{document}}\n"
    ))
}

struct Latex {
    /// What the labels of this note's equations start with.
    prefix: String,
}

impl Language for Latex {
    const HAS_FOOTNOTES: bool = true;
    const PICTURES: &str = "tikz";

    fn marks(&self, element: &Element, depth: usize) -> (String, String) {
        let environment = |name: &str| match depth < MAX_LIST_DEPTH {
            true => (format!("\\begin{{{name}}}\n"), format!("\\end{{{name}}}\n\n")),
            false => marks("", ""),
        };
        match *element {
            Element::Title => marks("\\begin{center}\\LARGE ", "\\end{center}\n\n"),
            Element::Paragraph => marks("", "\n\n"),
            Element::Heading { level: level @ 1..=3, anchor } => {
                let name = "sub".repeat(usize::from(level) - 1) + "section";
                (format!("\\noteheading{{{name}}}{{{}}}{{", key(anchor)), "}\n\n".into())
            }
            Element::Heading { anchor, .. } => {
                let target = format!("\\hypertarget{{{}}}{{}}", key(anchor));
                (format!("{{\\bfseries{target}"), "}\\nopagebreak\n\n".into())
            }
            Element::CalloutTitle(color) => (
                format!("{{\\leavevmode\\color[HTML]{{{}}}\\bfseries ", hex(color)),
                "}\\nopagebreak\n\n".into(),
            ),
            Element::Caption => marks("{\\centering\\small ", "\\par}\n\n"),
            Element::Anchor(anchor) => {
                (format!("\\hypertarget{{{}}}{{}}", key(anchor)), String::new())
            }
            Element::Highlight => marks("\\notehighlight{", "}"),
            Element::Rule => {
                marks("\\begin{center}\\rule{0.5\\linewidth}{0.4pt}", "\\end{center}\n\n")
            }
            Element::Quote | Element::Callout(..) | Element::Indent => environment("quote"),
            Element::List(first) => {
                environment(if first.is_some() { "enumerate" } else { "itemize" })
            }
            Element::Item { number, task } => {
                let label = match (task, number) {
                    (Some(done), _) => {
                        Some(if done { "$\\boxtimes$" } else { "$\\square$" }.into())
                    }
                    (None, number) => number.map(|number| format!("{number}.")),
                };
                let open = match label {
                    _ if depth >= MAX_LIST_DEPTH => {
                        format!("{}\\ ", label.as_deref().unwrap_or("\\textbullet"))
                    }
                    Some(label) => format!("\\item[{label}] "),
                    None => "\\item ".into(),
                };
                (open, String::new())
            }
            Element::Table { columns, wide } => {
                // An item needs a line of its own for its label.
                let start = if depth == 0 { "" } else { "\\leavevmode" };
                let columns: String = columns
                    .iter()
                    .map(|&alignment| column(alignment, wide.then_some(columns.len())))
                    .collect();
                (
                    format!("{start}\\begin{{longtable}}{{{columns}}}\n\\hline\n"),
                    "\\hline\n\\end{longtable}\n\n".into(),
                )
            }
            Element::Row { header } => marks(
                "",
                if header { " \\tabularnewline\n\\hline\n" } else { " \\tabularnewline\n" },
            ),
            // The end of the row before would take a `*` or a `[` for its own.
            Element::Cell { column, .. } => marks(if column > 0 { " & " } else { "{}" }, ""),
            Element::Footnote => marks("\\notefootnote{", "}"),
            Element::Endnote(label) => {
                let mut open = "\\textsuperscript{".to_owned();
                self.text(&mut open, label);
                (open + "}", String::new())
            }
            Element::FootnoteMark(_) => marks("\\textsuperscript{", "}"),
            Element::Bold => marks("\\textbf{", "}"),
            Element::Italic => marks("\\emph{", "}"),
            Element::Strike => marks("\\notestrike{", "}"),
            Element::Code => marks("\\texttt{", "}"),
            Element::Aside => marks("", ""),
            Element::Jump(anchor) => (format!("\\hyperlink{{{}}}{{", key(anchor)), "}".into()),
            Element::Link(address) => {
                let address = address
                    .replace('%', "\\%")
                    .replace('#', "\\#")
                    .replace('&', "\\&")
                    .replace('~', "\\%7E");
                (format!("\\href{{{address}}}{{"), "}".into())
            }
        }
    }

    fn text(&self, out: &mut String, text: &str) {
        push_text(out, text);
    }

    /// Code is escaped as prose is, since a verbatim environment fails inside a footnote.
    fn code_block(&self, out: &mut String, _: &str, code: &str) {
        out.push_str("\\begin{notecode}\n");
        for line in code.replace('\t', "    ").lines() {
            let words = line.trim_start_matches(' ');
            out.push_str(&format!(
                "\\codeline{{{}}}{{",
                (line.len() - words.len()).min(DEEPEST_CODE)
            ));
            for (index, word) in words.split(' ').enumerate() {
                out.push_str(if index > 0 { "\\ " } else { "" });
                push_word(out, word, true);
            }
            out.push_str("}\n");
        }
        out.push_str("\\end{notecode}\n\n");
    }

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError> {
        let mut writing = portable(&equation.labelled(&self.prefix), scope)?;
        if equation.starts_subequations == Some(true) {
            writing.text.insert_str(0, "\\stepcounter{equation}");
        }
        // Braces keep the spaces in a formula from `\notestrike`.
        match scope.display {
            true => writing.text = format!("%\n{}%\n", writing.text),
            false if writing.text.contains([' ', '\n']) => {
                writing.text = format!("{{{}}}", writing.text)
            }
            false => {}
        }
        Ok(writing)
    }

    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>) {
        let is_usable = |picture: &Picture| {
            let extension = picture.path.extension().unwrap_or_default().to_ascii_lowercase();
            matches!(
                (picture.media_type, extension.to_str()),
                ("image/png", Some("png")) | ("image/jpeg", Some("jpg" | "jpeg"))
            )
        };
        let path = picture
            .filter(is_usable)
            .and_then(|picture| picture.path.into_os_string().into_string().ok());
        let path = path
            .filter(|path| path.chars().all(|c| c.is_alphanumeric() || " /._-+,:()".contains(c)));
        out.push_str(&path.as_ref().map_or("{[".into(), |path| format!("\\noteimage{{{path}}}{{")));
        self.text(out, &image.name());
        out.push_str(if path.is_some() { "}" } else { "]}" });
    }

    fn embed(&self, out: &mut String, _: &str, picture: &str) {
        out.extend(["\\begin{center}\n", picture, "\n\\end{center}\n"]);
    }
}

/// What shows in the place of each character of `content` that the engine has no glyph for.
fn stand_ins(content: &str, context: &mut FormatContext) -> String {
    let foreign: BTreeSet<char> = content.chars().filter(|&c| c > 'ÿ').collect();
    let mut out = String::new();
    for character in foreign {
        let code = format!("{:04X}", u32::from(character));
        let by_code = format!("\\unicodecharacter{{{code}}}");
        let command = command_for(character);
        if command.is_none() && character.is_alphabetic() && character > LAST_LATIN {
            context.warn("TeX's own fonts lack some of the letters: choose a font with \\setmainfont, and compile with LuaLaTeX");
        }
        out += &format!(
            "\\notecharacter{{{character}}}{{{code}}}{{{}}}\n",
            command.unwrap_or(by_code)
        );
    }
    out
}

/// LaTeX in ASCII that shows `character` in prose.
fn command_for(character: char) -> Option<String> {
    let script =
        |(raised, name)| Some(format!("\\text{name}script{{{}}}", unscripted(character, raised)?));
    [(true, "super"), (false, "sub")].into_iter().find_map(script).or_else(|| {
        let text = Expr::text(character.encode_utf8(&mut [0; 4]));
        let command = portable(&text, &Scope::default()).ok()?.text;
        (command.is_ascii() && !command.contains("\\unicodecharacter")).then_some(command)
    })
}

/// An anchor in the characters that `hyperref` takes.
fn key(anchor: &str) -> String {
    utf8_percent_encode(anchor, NON_ALPHANUMERIC).to_string().replace("%2D", "-").replace('%', ".")
}

/// A column's specification: of its natural width, or an equal one of so many `shares` of the line.
fn column(alignment: Alignment, shares: Option<usize>) -> String {
    let (natural, ragged) = match alignment {
        Alignment::Left => ("l", "raggedright"),
        Alignment::Center => ("c", "centering"),
        Alignment::Right => ("r", "raggedleft"),
    };
    shares.map_or(natural.into(), |shares| {
        format!(">{{\\{ragged}}}p{{\\dimexpr\\linewidth/{shares}-2\\tabcolsep}}")
    })
}

fn push_text(out: &mut String, text: &str) {
    text.split_inclusive(' ').for_each(|word| push_word(out, word, false));
}

fn push_word(out: &mut String, word: &str, is_code: bool) {
    let is_long = word.chars().nth(LONGEST_WORD).is_some();
    for character in word.chars() {
        match character {
            '\n' => out.push_str("\\leavevmode\\newline{}"),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', character]),
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '|' => out.push_str("\\textbar{}"),
            '`' => out.push_str("\\textasciigrave{}"),
            '\'' if is_code => out.push_str("\\textquotesingle{}"),
            // It would be taken for the optional argument of `\item` or of an environment.
            '[' if out.ends_with("\\item ") || out.ends_with('\n') => out.push_str("{[}"),
            // Doubled, these would make a ligature.
            '-' | '\'' | ',' if out.ends_with(character) => out.extend(['{', '}', character]),
            '\u{a0}' => out.push('~'),
            _ if character.is_control() || character.is_whitespace() => out.push(' '),
            _ => out.push(character),
        }
        if is_long && (is_code || character.is_ascii_punctuation()) {
            out.push_str("\\allowbreak{}");
        }
    }
}
