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

/// The mark in the names of fonts whose ideographs have the forms that the user's locale expects.
fn ideograph_region() -> &'static str {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].iter().find_map(|name| std::env::var(name).ok());
    let regions = [("ja", "jp"), ("ko", "kr"), ("zh_TW", "tc"), ("zh_HK", "hk")];
    let is_local =
        |(prefix, _): &(&str, &str)| locale.as_ref().is_some_and(|it| it.starts_with(prefix));
    regions.into_iter().find(is_local).map_or("sc", |(_, region)| region)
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
        let region = format!("CJK{}", ideograph_region());
        faces.sort_by_cached_key(|face| {
            let name = &face.post_script_name;
            // Prose has serifs.
            let design = (!name.contains("Serif"), name.contains("CJK") && !name.contains(&region));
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
