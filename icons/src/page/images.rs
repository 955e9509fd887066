//! The local pictures that a note shows. Nothing is ever fetched.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use base64::Engine;
use radicand_views::Image;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// A larger file shows as a placeholder.
const MAX_FILE_BYTES: u64 = 64 << 20;
/// The pictures are read anew once those remembered have this many pixels in all.
const MAX_REMEMBERED_PIXELS: u64 = 16_000_000;

#[derive(Clone, Default)]
pub(super) struct Images {
    pub folder: Option<PathBuf>,
    known: Arc<Mutex<FxHashMap<SmolStr, Image>>>,
}

impl Images {
    pub fn new(folder: Option<PathBuf>) -> Images {
        Images { folder, known: Arc::default() }
    }

    pub fn get(&self, target: &str) -> Option<Image> {
        let mut known = self.known.lock().ok()?;
        if let Some(image) = known.get(target) {
            return Some(image.clone());
        }
        let image = match target.strip_prefix("data:").and_then(|it| it.split_once(";base64,")) {
            Some((_, data)) => {
                Image::new(base64::prelude::BASE64_STANDARD.decode(data).ok()?).ok()?
            }
            None => {
                let folder = self.folder.as_deref().filter(|_| !target.contains("://"))?;
                read(&folder.join(target)).or_else(|| read(&folder.join(unescape(target))))?
            }
        };
        let pixels = |image: &Image| u64::from(image.size().0) * u64::from(image.size().1);
        if known.values().map(pixels).sum::<u64>() > MAX_REMEMBERED_PIXELS {
            known.clear();
        }
        known.insert(target.into(), image.clone());
        Some(image)
    }
}

fn read(path: &Path) -> Option<Image> {
    // A device or a pipe could be read for ever.
    path.metadata().ok().filter(|file| file.is_file() && file.len() <= MAX_FILE_BYTES)?;
    Image::new(std::fs::read(path).ok()?).ok()
}

/// Undoes the `%20` of an address.
fn unescape(target: &str) -> String {
    let mut parts = target.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([&[byte], &part.as_bytes()[2..]].concat()),
            None => bytes.extend([b"%", part.as_bytes()].concat()),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
