//! Drafts of unsaved work, which outlive a crash.
//!
//! Each running window keeps its drafts in a folder of its own, and holds a lock on that folder's
//! `lock` file. A folder whose lock is free was left by a window that died.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use anyhow::{Context, Result};
use radicand_converters::notes;
use radicand_icons::note::{FormatContext, Note};
use radicand_model::Registry;
use serde::{Deserialize, Serialize};

use super::Shell;
use super::document::{Document, Id};
use super::workers::Post;
use crate::STACK_SIZE;
use crate::panics;

/// The first line of a draft. The note follows it.
#[derive(Serialize, Deserialize)]
struct Header {
    name: String,
    path: Option<PathBuf>,
    /// The fingerprint of the file that the work started from.
    print: Option<u64>,
    format: String,
    /// The note's own encoding and byte-order mark. The draft is in UTF-8, which holds any text.
    encoding: (String, bool),
}

/// The drafts that a dead window left. Holding its lock keeps other windows from offering them.
struct Orphan {
    folder: PathBuf,
    drafts: Vec<(PathBuf, Header)>,
    _lock: File,
}

type Task = Box<dyn FnOnce(&mut Store) -> Result<()> + Send>;

#[derive(Default)]
pub(super) struct Recovery {
    writer: Option<(Sender<Task>, JoinHandle<()>)>,
    orphans: Vec<Orphan>,
}

/// This window's folder of drafts, which is made when it is first needed.
struct Store {
    root: PathBuf,
    own: Option<(PathBuf, File)>,
}

/// Makes a folder that only its owner can read.
pub(super) fn create_private(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

impl Store {
    fn draft(&mut self, id: Id) -> io::Result<PathBuf> {
        let (folder, _) = match &mut self.own {
            Some(own) => own,
            empty => {
                create_private(&self.root)?;
                let folder =
                    tempfile::Builder::new().prefix("window-").tempdir_in(&self.root)?.keep();
                // It gets its name only once it is locked, so that no other window takes it first.
                let lock = tempfile::NamedTempFile::new_in(&folder)?;
                lock.as_file().lock()?;
                let lock = lock.persist(folder.join("lock"))?;
                empty.insert((folder, lock))
            }
        };
        Ok(folder.join(format!("{}.draft", id.0)))
    }
}

impl Recovery {
    pub fn new(state: &Path, post: Post) -> Recovery {
        let mut store = Store { root: state.join("drafts"), own: None };
        let folders = fs::read_dir(&store.root).into_iter().flatten().flatten();
        let orphans = folders.filter_map(|entry| Orphan::claim(entry.path())).collect();
        let (sender, tasks) = channel::<Task>();
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            for task in tasks {
                if let Err(error) = panics::contain(|| task(&mut store)).flatten() {
                    post.send(move |shell| {
                        shell.fail(error.context("Cannot keep a draft of unsaved work"))
                    });
                }
            }
        });
        Recovery { writer: thread.ok().map(|thread| (sender, thread)), orphans }
    }

    fn queue(&self, task: impl FnOnce(&mut Store) -> Result<()> + Send + 'static) {
        if let Some((sender, _)) = &self.writer {
            sender.send(Box::new(task)).ok();
        }
    }

    fn write(&self, document: &Document, registry: &Registry) {
        let (id, mut note, registry) =
            (document.id, document.editor.note().clone(), registry.clone());
        let path = document.path.clone().filter(|path| path.to_str().is_some());
        let exact = path
            .as_ref()
            .is_some_and(|path| path.extension().is_some_and(|e| e == "rad" || e == "ipynb"));
        let encoding = set_encoding(&mut note, ("UTF-8".into(), false));
        let mut header = Header {
            name: document.name.clone(),
            path,
            print: document.print,
            format: "md".into(),
            encoding,
        };
        self.queue(move |store| {
            // Markdown keeps the file's own spelling, but some notes are too large for it.
            let mut context = FormatContext::new(&registry);
            let body = match (!exact).then(|| context.write("md", &note)) {
                Some(Ok(markdown)) => markdown,
                _ => {
                    header.format = "rad".into();
                    context.write("rad", &note)?
                }
            };
            let bytes = [ron::to_string(&header)?.as_bytes(), b"\n", &body].concat();
            Ok(notes::write_atomically(&store.draft(id)?, &bytes)?)
        });
    }

    pub fn forget(&self, id: Id) {
        self.queue(move |store| {
            if store.own.is_some() {
                fs::remove_file(store.draft(id)?).ok();
            }
            Ok(())
        });
    }

    /// Removes this window's drafts, once the user has dealt with every note.
    pub fn finish(&mut self) {
        self.queue(|store| Ok(store.own.take().map_or(Ok(()), |own| fs::remove_dir_all(own.0))?));
        self.stop();
    }

    fn stop(&mut self) {
        if let Some((sender, thread)) = self.writer.take() {
            drop(sender);
            thread.join().ok();
        }
    }

    /// The names of the notes that can be restored.
    pub fn offered(&self) -> Vec<&str> {
        self.orphans
            .iter()
            .flat_map(|orphan| &orphan.drafts)
            .map(|draft| draft.1.name.as_str())
            .collect()
    }

    pub fn discard_offered(&mut self) {
        for orphan in self.orphans.drain(..) {
            fs::remove_dir_all(orphan.folder).ok();
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Sets a note's encoding and byte-order mark, and returns those that it had.
fn set_encoding(note: &mut Note, (encoding, mark): (String, bool)) -> (String, bool) {
    let mut form = note.form().clone();
    let before = (form.encoding.to_string(), form.byte_order_mark);
    (form.encoding, form.byte_order_mark) = (encoding.into(), mark);
    note.set_form(form);
    before
}

impl Orphan {
    fn claim(folder: PathBuf) -> Option<Orphan> {
        let lock = File::open(folder.join("lock")).ok().filter(|lock| lock.try_lock().is_ok())?;
        let files = fs::read_dir(&folder).ok()?.flatten().map(|entry| entry.path());
        let mut files: Vec<_> =
            files.filter(|path| path.extension().is_some_and(|e| e == "draft")).collect();
        if files.is_empty() {
            fs::remove_dir_all(&folder).ok();
        }
        files.sort();
        let header = |path: PathBuf| {
            let line = io::BufRead::lines(io::BufReader::new(File::open(&path).ok()?)).next()?;
            Some((path, ron::from_str(&line.ok()?).ok()?))
        };
        let drafts: Vec<_> = files.into_iter().filter_map(header).collect();
        (!drafts.is_empty()).then_some(Orphan { folder, drafts, _lock: lock })
    }
}

impl Shell {
    pub(super) fn write_drafts(&mut self) {
        for document in self.documents.iter_mut().filter(|document| document.needs_draft()) {
            document.drafted = document.is_unsaved().then(|| document.editor.note().clone());
            match document.drafted {
                Some(_) => self.recovery.write(document, &self.registry),
                None => self.recovery.forget(document.id),
            }
        }
    }

    pub(super) fn restore_drafts(&mut self) {
        for mut orphan in std::mem::take(&mut self.recovery.orphans) {
            for (file, header) in std::mem::take(&mut orphan.drafts) {
                match self.restore(&file, header) {
                    // It moves, so that there is no moment without a draft.
                    Ok(id) => {
                        self.recovery.queue(move |store| Ok(fs::rename(file, store.draft(id)?)?))
                    }
                    Err(error) => {
                        self.fail(error.context(format!("Cannot restore {}", file.display())))
                    }
                }
            }
            self.recovery.queue(move |_| {
                drop(orphan);
                Ok(())
            });
        }
    }

    fn restore(&mut self, file: &Path, header: Header) -> Result<Id> {
        let bytes = fs::read(file)?;
        let body = bytes.splitn(2, |&byte| byte == b'\n').nth(1).context("it is cut short")?;
        let mut context = FormatContext::new(&self.registry);
        context.folder = header.path.as_ref().and_then(|path| Some(path.parent()?.into()));
        context.file.clone_from(&header.path);
        let mut note = context.read(&header.format, body)?;
        set_encoding(&mut note, header.encoding);

        if let Some(path) = header.path.as_ref().filter(|path| path.is_file()) {
            self.open(path);
        }
        let tab = header.path.as_ref().and_then(|path| self.tab_of(path));
        match (tab, header.path) {
            (Some(index), _) if !self.documents[index].is_edited() => {
                self.activate(index);
                self.document_mut().print = header.print;
            }
            (None, Some(path)) => self.add_document(Note::new([]), "").set_file(path, header.print),
            _ => drop(self.add_document(Note::new([]), &format!("{} (restored)", header.name))),
        }
        let document = self.document_mut();
        document.replace_note(note);
        document.drafted = Some(document.editor.note().clone());
        let id = document.id;
        self.check_files();
        self.say("Restored the unsaved work. Save to keep it.");
        Ok(id)
    }
}
