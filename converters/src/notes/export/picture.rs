//! The picture files that a note's images name. Nothing is ever fetched.

use std::path::{Path, PathBuf};

use base64::Engine;

use crate::notes::address::percent_decoded;
use crate::notes::file::read_file;

/// A file that is a picture by its content, so that no other file can be drawn into an export.
pub(in crate::notes) struct Picture {
    pub path: PathBuf,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Picture {
    pub const SVG: &str = "image/svg+xml";

    pub(super) fn find(folder: &Path, target: &str) -> Option<Picture> {
        let path = [target.to_owned(), percent_decoded(target)]
            .into_iter()
            .map(|name| folder.join(name))
            .find(|path| path.is_file())?;
        Picture::of(read_file(&path).ok()?, path)
    }

    /// The picture that a `data:` address holds, as a notebook's outputs do. It has no path.
    pub(super) fn in_address(address: &str) -> Option<Picture> {
        let (_, data) = address.strip_prefix("data:")?.split_once(";base64,")?;
        Picture::of(base64::engine::general_purpose::STANDARD.decode(data).ok()?, PathBuf::new())
    }

    fn of(bytes: Vec<u8>, path: PathBuf) -> Option<Picture> {
        let media_type = match &bytes[..] {
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            [b'G', b'I', b'F', b'8', ..] => "image/gif",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
            _ if std::str::from_utf8(&bytes)
                .is_ok_and(|text| text.trim_end().ends_with("</svg>")) =>
            {
                Picture::SVG
            }
            _ => return None,
        };
        Some(Picture { path, media_type, bytes })
    }

    /// Appends a `data:` address that holds `bytes`.
    pub fn push_address(out: &mut String, media_type: &str, bytes: &[u8]) {
        out.extend(["data:", media_type, ";base64,"]);
        base64::engine::general_purpose::STANDARD.encode_string(bytes, out);
    }
}
