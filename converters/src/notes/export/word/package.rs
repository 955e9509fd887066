//! The parts of a `.docx` file, and the relations between them.

use std::io::{Cursor, Write};

use radicand_icons::note::NoteError;
use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::story::{field, run};
use super::{CONTENTS_DEPTH, Document, escaped, twips};
use crate::notation::omml::NAMESPACES;
use crate::pages::Sheet;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const TYPES: &str = "application/vnd.openxmlformats";

/// Word 2013's layout, the two footnotes that are only separators, and the font of equations.
const SETTINGS: &str = concat!(
    r#"<w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr><w:compat>"#,
    r#"<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>"#,
    r#"</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/></m:mathPr>"#
);
const SEPARATORS: &str = concat!(
    r#"<w:footnote w:type="separator" w:id="-1"><w:p><w:r><w:separator/></w:r></w:p></w:footnote>"#,
    r#"<w:footnote w:type="continuationSeparator" w:id="0"><w:p><w:r><w:continuationSeparator/></w:r></w:p></w:footnote>"#
);

/// The addresses and pictures that the body and the footnotes refer to, each once.
#[derive(Default)]
pub(super) struct Relations {
    entries: String,
    links: FxHashMap<String, String>,
    /// The file name of each picture, which is also the name of its relation.
    media: FxHashMap<Vec<u8>, String>,
}

impl Relations {
    /// The name of the relation to an address.
    pub fn link(&mut self, address: &str) -> String {
        let id = format!("link{}", self.links.len() + 1);
        let add = || {
            self.entries +=
                &relation(&id, "hyperlink", &escaped(address), r#" TargetMode="External""#);
            id
        };
        self.links.entry(address.into()).or_insert_with(add).clone()
    }

    /// The name of the relation to a picture.
    pub fn medium(&mut self, extension: &str, bytes: &[u8]) -> String {
        let name = format!("image{}.{extension}", self.media.len() + 1);
        let add = || {
            self.entries += &relation(&name, "image", &format!("media/{name}"), "");
            name
        };
        self.media.entry(bytes.into()).or_insert_with(add).clone()
    }
}

fn relation(id: &str, kind: &str, target: &str, mode: &str) -> String {
    format!(r#"<Relationship Id="{id}" Type="{OFFICE}/{kind}" Target="{target}"{mode}/>"#)
}

fn relations(entries: &str) -> String {
    format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{entries}</Relationships>"#)
}

fn root(name: &str, content: &str) -> String {
    format!(r#"<w:{name}{NAMESPACES} xmlns:r="{OFFICE}">{content}</w:{name}>"#)
}

fn paragraph(style: &str, content: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{content}</w:p>"#)
}

/// Only a word processor knows the pages, so the field is marked for Word to bring up to date.
fn contents(document: &Document) -> String {
    let start = format!(
        r#"<w:r><w:fldChar w:fldCharType="begin" w:dirty="true"/></w:r><w:r><w:instrText xml:space="preserve"> TOC \o "1-{CONTENTS_DEPTH}" \h \z </w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>"#
    );
    let (mut out, mut start) = (paragraph("TOCHeading", &run("Contents")), Some(start));
    for (level, words, bookmark) in &document.headings {
        let entry = format!(r#"<w:hyperlink w:anchor="{bookmark}">{}</w:hyperlink>"#, run(words));
        out += &paragraph(&format!("TOC{level}"), &(start.take().unwrap_or_default() + &entry));
    }
    out + &paragraph("AfterTable", r#"<w:r><w:fldChar w:fldCharType="end"/></w:r>"#)
}

/// The pages of one note, which counts its footnotes anew and has no heading on its first page.
pub(super) fn section(sheet: &Sheet) -> String {
    let [width, height, side, top] = [sheet.width, sheet.height, sheet.side, sheet.top].map(twips);
    format!(
        r#"<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/><w:footerReference w:type="first" r:id="footer"/><w:footnotePr><w:numRestart w:val="eachSect"/></w:footnotePr><w:pgSz w:w="{width}" w:h="{height}"/><w:pgMar w:top="{top}" w:right="{side}" w:bottom="{top}" w:left="{side}" w:header="{0}" w:footer="{0}" w:gutter="0"/><w:titlePg/></w:sectPr>"#,
        top / 2
    )
}

fn body(document: &Document, sheet: &Sheet) -> String {
    let section = section(sheet);
    let (title, rest) = document.story.blocks.split_at(document.title_end);
    let has_contents = sheet.has_contents && !document.headings.is_empty();
    let contents = if has_contents { contents(document) } else { String::new() };
    let rest = if document.story.blocks.is_empty() { "<w:p/>" } else { rest };
    format!("<w:body>{title}{contents}{rest}{section}</w:body>")
}

/// The name and content of each XML file.
fn parts(document: &Document, sheet: &Sheet) -> Vec<(String, String)> {
    let title = sheet.title.as_deref().unwrap_or_default();
    let footnote = |(id, blocks)| format!(r#"<w:footnote w:id="{id}">{blocks}</w:footnote>"#);
    let footnotes: String = (1..).zip(&document.footnotes).map(footnote).collect();
    let styles = include_str!("styles.xml").replace("TEXT-WIDTH", &document.width.to_string());
    let related = [
        ("styles", root("styles", &styles)),
        ("settings", root("settings", SETTINGS)),
        ("numbering", root("numbering", &document.lists.definitions())),
        ("footnotes", root("footnotes", &[SEPARATORS, &footnotes].concat())),
        ("header", root("hdr", &paragraph("Header", &run(title)))),
        ("footer", root("ftr", &paragraph("Footer", &field("PAGE", "1")))),
    ];
    let mut types = format!(
        r#"<Default Extension="rels" ContentType="{TYPES}-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>"#
    );
    for (extension, name) in [("png", "png"), ("jpeg", "jpeg"), ("gif", "gif"), ("svg", "svg+xml")]
    {
        types += &format!(r#"<Default Extension="{extension}" ContentType="image/{name}"/>"#);
    }
    let word_type = |name: &str, kind: &str| {
        format!(
            r#"<Override PartName="/word/{name}.xml" ContentType="{TYPES}-officedocument.wordprocessingml.{kind}+xml"/>"#
        )
    };
    types += &word_type("document", "document.main");
    types.extend(related.iter().map(|(name, _)| word_type(name, name)));
    types += &format!(
        r#"<Override PartName="/docProps/core.xml" ContentType="{TYPES}-package.core-properties+xml"/>"#
    );
    let own: String =
        related.iter().map(|(name, _)| relation(name, name, &format!("{name}.xml"), "")).collect();
    let outermost = relation("document", "officeDocument", "word/document.xml", "")
        + &format!(
            r#"<Relationship Id="core" Type="{PACKAGE}/relationships/metadata/core-properties" Target="docProps/core.xml"/>"#
        );
    let properties = format!(
        r#"<cp:coreProperties xmlns:cp="{PACKAGE}/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></cp:coreProperties>"#,
        escaped(title)
    );
    let shared = &document.relations.entries;
    let fixed = [
        (
            "[Content_Types].xml",
            format!(r#"<Types xmlns="{PACKAGE}/content-types">{types}</Types>"#),
        ),
        ("_rels/.rels", relations(&outermost)),
        ("docProps/core.xml", properties),
        ("word/document.xml", root("document", &body(document, sheet))),
        ("word/_rels/document.xml.rels", relations(&(own + shared))),
        ("word/_rels/footnotes.xml.rels", relations(shared)),
    ];
    let related = related.map(|(name, content)| (format!("word/{name}.xml"), content));
    fixed.map(|(name, content)| (name.into(), content)).into_iter().chain(related).collect()
}

pub(super) fn zipped(document: Document, sheet: &Sheet) -> Result<Vec<u8>, NoteError> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let packed = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (name, content) in parts(&document, sheet) {
        archive.start_file(name, packed).map_err(std::io::Error::from)?;
        archive.write_all(DECLARATION.as_bytes())?;
        archive.write_all(content.as_bytes())?;
    }
    let mut media: Vec<_> = document.relations.media.into_iter().collect();
    media.sort_by(|a, b| a.1.cmp(&b.1));
    for (bytes, name) in media {
        let stored = packed.compression_method(CompressionMethod::Stored);
        let options = if name.ends_with("svg") { packed } else { stored };
        archive.start_file(format!("word/media/{name}"), options).map_err(std::io::Error::from)?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish().map_err(std::io::Error::from)?.into_inner())
}
