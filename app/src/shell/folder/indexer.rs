//! The thread that builds a folder's index, and keeps it up as files change.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use radicand_converters::notes::{Listing, Targets};
use radicand_model::Registry;

use crate::STACK_SIZE;
use crate::folder::Index;
use crate::panics;
use crate::parallel::cores;
use crate::shell::workers::Post;

/// How long further changes are waited for, so that a save or a checkout is taken in at once.
const SETTLING: Duration = Duration::from_millis(60);

/// With more changed paths than this, going through the whole folder is quicker.
const MAX_SINGLE_CHANGES: usize = 200;

/// Linux watches each folder by itself anyway, so there the hidden ones can be left out.
const WATCHES_EACH_FOLDER: bool = cfg!(target_os = "linux");

type Work = Box<dyn FnOnce(&Index, &Post) + Send>;

enum Task {
    Refresh(String),
    /// Work that needs the index as the disk is now.
    Use(Work),
    Stop,
}

pub(super) struct Indexer(Sender<Task>);

impl Indexer {
    pub fn start(root: &Path, registry: &Registry, post: Post) -> io::Result<Indexer> {
        let (sender, tasks) = channel();
        let (root, registry, events) = (root.to_owned(), registry.clone(), sender.clone());
        std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            match Index::list(&root) {
                Ok(index) => {
                    let watcher = watcher(&root, events);
                    let keeper = Keeper {
                        index,
                        registry,
                        post: post.clone(),
                        watcher,
                        watched: BTreeSet::new(),
                    };
                    if let Err(error) = panics::contain(|| keeper.run(&tasks)) {
                        post.send(move |shell| shell.fail(error));
                    }
                }
                Err(error) => post.send(move |shell| shell.fail_to_list(&root, error)),
            }
        })?;
        Ok(Indexer(sender))
    }

    pub fn refresh(&self, path: &str) {
        self.0.send(Task::Refresh(path.into())).ok();
    }

    pub fn with_fresh_index(&self, work: impl FnOnce(&Index, &Post) + Send + 'static) {
        self.0.send(Task::Use(Box::new(work))).ok();
    }
}

impl Drop for Indexer {
    fn drop(&mut self) {
        self.0.send(Task::Stop).ok();
    }
}

fn watcher(root: &Path, tasks: Sender<Task>) -> notify::Result<RecommendedWatcher> {
    // Some systems tell of real paths, whatever path is watched.
    let roots: Vec<PathBuf> = [root.into()].into_iter().chain(root.canonicalize()).collect();
    notify::recommended_watcher(move |event: notify::Result<Event>| {
        let paths = match event {
            Ok(event) if event.kind.is_access() => return,
            Ok(event) if !event.need_rescan() => event.paths,
            _ => roots[..1].to_vec(),
        };
        let inside = |path: PathBuf| roots.iter().find_map(|root| Targets::path_from(root, &path));
        for path in
            paths.into_iter().filter_map(inside).filter(|it| !it.split('/').any(Listing::hides))
        {
            tasks.send(Task::Refresh(path)).ok();
        }
    })
}

struct Keeper {
    index: Index,
    registry: Registry,
    post: Post,
    watcher: notify::Result<RecommendedWatcher>,
    watched: BTreeSet<Arc<str>>,
}

impl Keeper {
    fn run(mut self, tasks: &Receiver<Task>) {
        self.publish(false);
        self.catch_up(BTreeSet::new(), true);
        while let Ok(first) = tasks.recv() {
            let (mut paths, mut works, until) =
                (BTreeSet::new(), Vec::new(), Instant::now() + SETTLING);
            let later = || tasks.recv_timeout(until.checked_duration_since(Instant::now())?).ok();
            for task in [first].into_iter().chain(std::iter::from_fn(later)) {
                match task {
                    Task::Refresh(path) => _ = paths.insert(path),
                    Task::Use(work) => works.push(work),
                    Task::Stop => return,
                }
            }
            if paths.len() > MAX_SINGLE_CHANGES || !works.is_empty() {
                paths = BTreeSet::from([String::new()]);
            }
            self.catch_up(paths, false);
            for work in works {
                if let Err(error) = panics::contain(|| work(&self.index, &self.post)) {
                    self.post.send(move |shell| shell.fail(error));
                }
            }
        }
    }

    fn catch_up(&mut self, paths: BTreeSet<String>, mut has_changed: bool) {
        for path in &paths {
            has_changed |= self.index.refresh(path);
            // A folder that was removed and made again has lost its watch.
            if !path.is_empty() {
                self.watched.remove(path.as_str());
            }
        }
        // What came into a folder before it was watched shows only in another listing.
        while self.watch_new_folders() {
            has_changed |= self.index.refresh("");
        }
        if has_changed {
            // One core is left to the window.
            self.index.read_notes(&self.registry, cores() - 1);
            self.publish(true);
        }
    }

    /// Whether there were any.
    fn watch_new_folders(&mut self) -> bool {
        let below = self.index.folders().filter(|_| WATCHES_EACH_FOLDER).cloned();
        let wanted: BTreeSet<Arc<str>> = below.chain(["".into()]).collect();
        let mode = if WATCHES_EACH_FOLDER {
            RecursiveMode::NonRecursive
        } else {
            RecursiveMode::Recursive
        };
        let place = |folder: &str| self.index.root.join(folder);
        let failure = match &mut self.watcher {
            Ok(watcher) => {
                self.watched.difference(&wanted).for_each(|gone| _ = watcher.unwatch(&place(gone)));
                let watched =
                    wanted.difference(&self.watched).map(|new| watcher.watch(&place(new), mode));
                let is_limit =
                    |error: &notify::Error| matches!(error.kind, notify::ErrorKind::MaxFilesWatch);
                watched.filter_map(Result::err).find(is_limit).map(|error| error.to_string())
            }
            Err(error) => self.watched.is_empty().then(|| error.to_string()),
        };
        if let Some(cause) = failure {
            let message =
                format!("Changes by other programs show only on returning to the window: {cause}");
            self.post.send(move |shell| shell.say(message));
        }
        let has_new = !wanted.is_subset(&self.watched);
        self.watched = wanted;
        has_new
    }

    fn publish(&self, is_read: bool) {
        let index = self.index.clone();
        self.post.send(move |shell| shell.take_index(index, is_read));
    }
}
