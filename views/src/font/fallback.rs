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
    bundled.iter().map(|font| font()).find(has).or_else(|| {
        SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).find(character, like.bold)
    })
}

impl System {
    fn find(&mut self, character: char, bold: bool) -> Option<Font> {
        if let Some(&known) = self.found.get(&(character, bold)) {
            return known;
        }
        let weight = if bold { Weight::BOLD } else { Weight::NORMAL };
        let mut faces: Vec<&FaceInfo> = self.database.faces().collect();
        // Fonts in use come first, so that one script keeps to one font.
        faces.sort_by_key(|face| {
            let is_new = !self.loaded.contains_key(&face.id);
            let look = (face.style != Style::Normal, face.weight.0.abs_diff(weight.0));
            (look, is_new, face.monospaced, &face.post_script_name)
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
