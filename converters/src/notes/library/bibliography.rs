//! The entries of `.bib` files. Each is parsed only when it is cited, so a long file costs little,
//! and a fault in one entry hides no other.

use std::path::PathBuf;

use biblatex::{ChunksExt, Person};
use radicand_icons::note::Work;
use rustc_hash::FxHashMap;

use super::text_of;

/// A list of references names no more authors than this.
const MAX_AUTHORS: usize = 8;

#[derive(Default)]
pub(super) struct Bibliography {
    /// The source of each entry, by its key.
    sources: FxHashMap<String, String>,
    /// The `@string` definitions.
    abbreviations: String,
}

pub(super) struct Entry {
    /// The authors as a citation names them.
    pub authors: String,
    pub year: String,
    pub work: Work,
}

impl Bibliography {
    pub fn of(files: &[PathBuf]) -> Bibliography {
        let mut bibliography = Bibliography::default();
        for text in files.iter().filter_map(|path| text_of(path)) {
            let starts_line = |at: &usize| {
                text[..*at]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| c == '\n')
            };
            let starts = text.match_indices('@').map(|(at, _)| at).filter(starts_line);
            let bounds: Vec<_> = starts.chain([text.len()]).collect();
            bounds.windows(2).for_each(|pair| bibliography.add(&text[pair[0]..pair[1]]));
        }
        bibliography
    }

    fn add(&mut self, source: &str) {
        let Some((kind, rest)) = source.split_once('{') else { return };
        if kind.trim().eq_ignore_ascii_case("@string") {
            self.abbreviations.push_str(source);
        } else if let Some((key, _)) = rest.split_once(',') {
            self.sources.entry(key.trim().into()).or_insert_with(|| source.into());
        }
    }

    pub fn entry(&self, key: &str) -> Option<Entry> {
        let source = [self.abbreviations.as_str(), self.sources.get(key)?].concat();
        let entry = biblatex::Bibliography::parse(&source).ok()?.into_vec().pop()?;
        let field = |names: &[&str]| {
            let found = names.iter().find_map(|name| entry.get(name));
            found.map(ChunksExt::format_verbatim).unwrap_or_default()
        };
        let people =
            ["author", "editor"].iter().find_map(|it| entry.get_as::<Vec<Person>>(it).ok());
        let people = people.unwrap_or_default();
        let family =
            |person: &Person| format!("{} {}", person.prefix, person.name).trim().to_owned();
        let title = field(&["title"]);
        let authors = match &people[..] {
            [] => title.clone(),
            [one] => family(one),
            [one, other] if other.name != "others" => {
                format!("{} and {}", family(one), family(other))
            }
            [first, ..] => format!("{} et al.", family(first)),
        };
        let year: String =
            field(&["year", "date"]).chars().take_while(char::is_ascii_digit).collect();
        let year = if year.is_empty() { "n.d.".into() } else { year };
        let listed = |person: &Person| {
            let initials =
                person.given_name.split_whitespace().filter_map(|name| name.chars().next());
            let initials: String = initials.flat_map(|initial| [' ', initial, '.']).collect();
            match person.name.as_str() {
                "others" => "et al.".into(),
                _ if initials.is_empty() => family(person),
                _ => format!("{},{initials}", family(person)),
            }
        };
        let mut names: Vec<_> = people.iter().take(MAX_AUTHORS).map(listed).collect();
        names.extend((people.len() > MAX_AUTHORS).then(|| "et al.".into()));
        let place =
            field(&["journal", "journaltitle", "booktitle", "publisher", "school", "institution"]);
        let parts = [place, field(&["volume"]), field(&["pages"])];
        let mut work = Work::default();
        work.byline = format!("{} ({year})", names.join(", ")).trim_start().into();
        work.source = parts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ");
        work.address = match field(&["doi"]) {
            doi if doi.starts_with("10.") => format!("https://doi.org/{doi}"),
            _ => field(&["url"]),
        };
        (work.key, work.title) = (key.into(), title);
        Some(Entry { authors, year, work })
    }
}
