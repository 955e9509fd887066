//! Finds a font for a character that the chosen one lacks.

use std::sync::{LazyLock, Mutex, PoisonError};

use fontdb::{Database, FaceInfo, ID, Style, Weight};
use rustc_hash::FxHashMap;
use ttf_parser::Face;

use super::{Family, Font, Typeface};

struct System {
    database: Database,
    loaded: FxHashMap<ID, Option<Font>>,
    found: FxHashMap<(char, bool), Option<Font>>,
}

static SYSTEM: LazyLock<Mutex<System>> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    Mutex::new(System { database, loaded: FxHashMap::default(), found: FxHashMap::default() })
});

/// A font that has `character`. The system's fonts are listed only if no bundled one has it.
pub(crate) fn fallback(character: char, like: Typeface) -> Option<Font> {
    let family = |family| Typeface { family, ..like }.font();
    let has = |font: &Font| font.glyph(character).is_some();
    let bundled: [&dyn Fn() -> Font; 4] =
        [&|| family(Family::Serif), &Font::math, &|| family(Family::Modern), &|| {
            family(Family::Sans)
        }];
    let bundled = || bundled.iter().map(|font| font()).find(has);
    let system =
        || SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).find(character, like.bold);
    if needs_own_font(character) { system().or_else(bundled) } else { bundled().or_else(system) }
}

/// Whether it is of an Indic script, whose letters the bundled fonts have but cannot join.
fn needs_own_font(character: char) -> bool {
    matches!(character, '\u{900}'..='\u{dff}')
}

/// Ideographs have other forms in each region. These are the locales of each, and the marks in the
/// names of its fonts on Linux and on Windows. The last serves every other locale too.
#[rustfmt::skip]
const REGIONS: [(&[&str], &[&str]); 5] = [
    (&["ja"], &["CJKjp", "YuGothic", "YuMincho", "Meiryo", "MS-"]),
    (&["ko"], &["CJKkr", "Malgun", "Batang", "Gulim", "Dotum", "Gungsuh"]),
    (&["zh-HK"], &["CJKhk", "HKSCS"]),
    (&["zh-TW", "zh-Hant"], &["CJKtc", "JhengHei", "MingLiU"]),
    (&[""], &["CJKsc", "YaHei", "SimSun"]),
];

/// Whether the font with this name is made for another region than that of `locale`.
fn is_foreign(font: &str, locale: &str) -> bool {
    let own = REGIONS.iter().position(|it| it.0.iter().any(|start| locale.starts_with(start)));
    let made_for = REGIONS.iter().position(|it| it.1.iter().any(|mark| font.contains(mark)));
    made_for.is_some() && made_for != own
}

/// The system's fonts.
pub(crate) fn system_fonts() -> Database {
    SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).database.clone()
}

impl System {
    fn find(&mut self, character: char, bold: bool) -> Option<Font> {
        if let Some(&known) = self.found.get(&(character, bold)) {
            return known;
        }
        let weight = if bold { Weight::BOLD } else { Weight::NORMAL };
        let mut faces: Vec<&FaceInfo> = self.database.faces().collect();
        // Fonts in use come first, so that one script keeps to one font.
        let locale = sys_locale::get_locale().unwrap_or_default();
        faces.sort_by_cached_key(|face| {
            let name = &face.post_script_name;
            // Prose has serifs.
            let design = (!name.contains("Serif"), is_foreign(name, &locale));
            let is_new = !self.loaded.contains_key(&face.id);
            let look = (face.style != Style::Normal, face.weight.0.abs_diff(weight.0));
            (look, is_new, face.monospaced, design, name)
        });
        let id = faces.iter().map(|face| face.id).find(|&id| self.draws(id, character));
        let font = id.and_then(|id| {
            let load = |data: &[u8], index| Font::load(data.to_vec().leak(), index);
            *self.loaded.entry(id).or_insert_with(|| self.database.with_face_data(id, load)?)
        });
        self.found.insert((character, bold), font);
        font
    }

    /// Whether the face has an outline for the character, which a bitmap font has not.
    fn draws(&self, id: ID, character: char) -> bool {
        let test = |face: &Face| {
            let glyph = face.glyph_index(character)?;
            (character.is_whitespace() || face.glyph_bounding_box(glyph).is_some()).then_some(())
        };
        match self.loaded.get(&id) {
            Some(font) => font.and_then(|font| test(font.face())),
            None => self
                .database
                .with_face_data(id, |data, index| test(&Face::parse(data, index).ok()?))
                .flatten(),
        }
        .is_some()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ideographs_come_from_the_fonts_of_the_users_region() {
        let fonts = ["NotoSerifCJKjp-Regular", "YuGothic-Regular", "MicrosoftYaHei", "Arial"];
        let foreign = |locale| fonts.map(|font| super::is_foreign(font, locale));
        assert_eq!(foreign("ja-JP"), [false, false, true, false]);
        assert_eq!(foreign("en-US"), [true, true, false, false]);
    }
}
