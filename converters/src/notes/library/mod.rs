//! What a note takes from the folder that it is in: its dialect and macros, its pictures, the notes
//! that it embeds, the labels of the other chapters, and the works that it cites.
//!
//! The files of other programs are read as data. Nothing in them is ever run.

mod bibliography;
mod chapters;
mod embedding;
mod macros;
mod project;
mod script;
mod settings;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bibliography::Bibliography;
use embedding::Embedding;
use project::Project;
use radicand_icons::Macros;
use radicand_icons::note::{
    Block, Container, ContainerKind, Dialect, Division, FileForm, FormatContext, Icon, Image,
    Markup, Note, Purpose,
};
use settings::Settings;

use super::encoding::decode;
use super::file::read_file;
use super::markdown::{self, Citation, icon_markup};
use super::{Targets, address};

/// Settings, bibliographies and embedded notes are read only up to this size.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// The folder of one note while that is read.
pub(super) struct Library<'a, 'b> {
    context: &'a mut FormatContext<'b>,
    project: Project,
    /// The note's front matter, and then the folder's settings.
    settings: [Settings; 2],
    macros: Macros,
    targets: OnceCell<Targets>,
    bibliography: OnceCell<Bibliography>,
    embedding: Embedding,
}

/// The text of a file that is small enough, whatever its encoding.
fn text_of(path: &Path) -> Option<String> {
    path.metadata().ok().filter(|file| file.is_file() && file.len() <= MAX_FILE_BYTES)?;
    Some(decode(&read_file(path).ok()?).ok()?.text)
}

impl<'a, 'b> Library<'a, 'b> {
    /// Reads Markdown in the dialect of its folder, with all that it takes from there.
    pub fn read(context: &mut FormatContext, file: &Arc<str>, mut form: FileForm) -> Note {
        let registry = context.registry.clone();
        Library::read_with(context, file, |flavour, macros| {
            (form.dialect, form.keeps_line_ends) = (flavour.dialect, flavour.keeps_line_ends);
            markdown::read(file, form.clone(), macros, &registry)
        })
    }

    /// The note that `read` makes, given the folder's form and macros, and completed from the
    /// folder. `start` is text that may begin with front matter.
    pub fn read_with(
        context: &mut FormatContext,
        start: &str,
        mut read: impl FnMut(&FileForm, &Macros) -> Note,
    ) -> Note {
        let mut library = Library::new(context, start);
        library.macros = macros::of_folder(&library.project, &library.settings, library.context);
        let first = library.macros.clone();
        let mut note = library.complete(read(&library.project.form, &first), None);
        // Its own formulas may use the macros of the notes that it embeds.
        if library.macros != first {
            library.embedding = Embedding::default();
            note = library.complete(read(&library.project.form, &library.macros), None);
        }
        library.with_other_chapters(note)
    }

    /// `note`, which was not read from Markdown, with what it embeds.
    pub fn embed_into(context: &mut FormatContext, note: Note) -> Note {
        if !note.icons().any(|(_, icon)| matches!(icon, Icon::Transclusion(_))) {
            return note;
        }
        let mut library = Library::new(context, "");
        library.macros = note.preamble().clone();
        library.complete(note, None)
    }

    fn new(context: &'a mut FormatContext<'b>, start: &str) -> Library<'a, 'b> {
        let project = Project::of(context);
        Library {
            settings: [Settings::of_front_matter(start, &project), Settings::of_folder(&project)],
            context,
            project,
            macros: Macros::default(),
            targets: OnceCell::new(),
            bibliography: OnceCell::new(),
            embedding: Embedding::default(),
        }
    }

    fn targets(&self) -> &Targets {
        self.targets.get_or_init(|| self.project.root().map(Targets::scan).unwrap_or_default())
    }

    /// `note` with its pictures, embedded notes and citations looked up. `from` is its path from the
    /// root if it is itself embedded.
    fn complete(&mut self, note: Note, from: Option<&str>) -> Note {
        if self.project.root().is_none() {
            return note;
        }
        // The blocks of one figure share their division, so each is looked up once.
        let mut figure: Option<(Arc<Division>, ContainerKind)> = None;
        changed_blocks(note, |block| {
            let mut containers = None::<Vec<Container>>;
            for (depth, container) in block.containers().iter().enumerate() {
                let ContainerKind::Division(division) = &container.kind else { continue };
                if container.opens && !division.pictures.is_empty() {
                    let mut found = Division::clone(division);
                    for picture in &mut found.pictures {
                        *picture = self.picture(picture, from).unwrap_or_else(|| picture.clone());
                    }
                    figure = Some((division.clone(), found.into()));
                }
                if let Some((_, found)) = figure.as_ref().filter(|it| Arc::ptr_eq(&it.0, division))
                {
                    containers.get_or_insert_with(|| block.containers().into())[depth].kind =
                        found.clone();
                }
            }
            with_icons(block, containers, |icon| match icon {
                Icon::Image(image) => self.picture(image, from).map(Icon::Image),
                Icon::Transclusion(it) => Some(Icon::Transclusion(self.embedded(it, from).into())),
                Icon::Markup(markup) if matches!(markup.purpose, Purpose::Citation(_)) => {
                    self.citation(markup).map(|markup| Icon::Markup(markup.into()))
                }
                _ => None,
            })
        })
    }

    /// `image` with the path of its file from the note's folder, if it was written otherwise.
    fn picture(&self, image: &Arc<Image>, from: Option<&str>) -> Option<Arc<Image>> {
        let is_embed = image.source.as_ref().is_some_and(|source| source.starts_with("![["));
        let is_as_written =
            self.project.form.dialect == Dialect::Plain && from.is_none() && !is_embed;
        if is_as_written || address::is_remote(&image.target) || image.target.starts_with("data:") {
            return None;
        }
        let from = from.unwrap_or(&self.project.note);
        let beside = |name: String| {
            let path = self.project.root()?.join(from).parent()?.join(name);
            path.is_file().then_some(path)
        };
        let anywhere = || {
            let path = self.targets().resolve(from, &image.target)?;
            Some(self.project.root()?.join(path))
        };
        let found = beside(image.target.to_string())
            .or_else(|| beside(address::percent_decoded(&image.target)))
            .or_else(anywhere)?;
        let target = match self.project.inside(&found) {
            Some(path) => self.project.path_from_note(&path),
            None if is_embed => format!("{} (outside the folder)", image.target),
            None => found.to_str()?.into(),
        };
        let mut moved = Image::clone(image);
        moved.source = Some(icon_markup(&Icon::Image(image.clone())));
        moved.target = target.into();
        (moved.target != image.target).then(|| moved.into())
    }

    fn citation(&self, markup: &Markup) -> Option<Markup> {
        let citation = Citation::at_start(&markup.source)?;
        let bibliography =
            self.bibliography.get_or_init(|| Bibliography::of(&self.bibliographies()));
        let entries: Vec<_> =
            citation.works.iter().flat_map(|it| bibliography.entry(it.key)).collect();
        let find = |key: &str| {
            let entry = entries.iter().find(|entry| entry.work.key == key)?;
            Some((entry.authors.clone(), entry.year.clone()))
        };
        let mut cited = Markup::new(markup.source.clone(), citation.words(find));
        cited.purpose = Purpose::Citation(entries.iter().map(|entry| entry.work.clone()).collect());
        (!entries.is_empty()).then_some(cited)
    }

    /// The `.bib` files that the settings name, and those from the note's folder up to the root.
    fn bibliographies(&self) -> Vec<PathBuf> {
        let is_bibliography = |path: &PathBuf| path.extension().is_some_and(|it| it == "bib");
        let named = self.settings.iter().flat_map(|settings| {
            settings
                .entries
                .iter()
                .filter(|it| it.value.ends_with(".bib"))
                .flat_map(|it| settings.file(&it.value))
        });
        let mut paths: Vec<_> = named.filter(|path| self.project.may_read(path)).collect();
        let beside = self.project.folders().flat_map(project::files_in);
        paths.extend(beside.filter(is_bibliography));
        if let Some(root) =
            self.project.root().filter(|_| paths.is_empty() && self.project.is_marked)
        {
            let files = super::Listing::of(root).unwrap_or_default().files;
            paths.extend(files.iter().map(|file| root.join(file)).filter(is_bibliography));
        }
        paths
    }
}

/// `note` with the blocks that `change` gives others for.
fn changed_blocks(note: Note, mut change: impl FnMut(&Block) -> Option<Block>) -> Note {
    let changes = note.blocks().enumerate().filter_map(|(at, block)| Some((at, change(block)?)));
    let changes: Vec<_> = changes.collect();
    let mut note = note;
    changes.into_iter().for_each(|(index, block)| note.set_block(index, block));
    note
}

/// `block` with other containers or icons, if there are any. It does not count as edited.
pub(super) fn with_icons(
    block: &Block,
    containers: Option<Vec<Container>>,
    mut change: impl FnMut(&Icon) -> Option<Icon>,
) -> Option<Block> {
    let changes: Vec<_> = block.icons().map(|(.., icon)| change(icon)).collect();
    if containers.is_none() && changes.iter().all(Option::is_none) {
        return None;
    }
    let mut changes = changes.into_iter();
    let mut changed = |icon: &Icon| changes.next().flatten().unwrap_or_else(|| icon.clone());
    let cells = block.cells().iter().map(|text| text.with_icons(&mut changed)).collect();
    let containers = containers.unwrap_or_else(|| block.containers().into());
    Some(Block::from_parts(block.kind().clone(), containers, cells, block.source().cloned()))
}
