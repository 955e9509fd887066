//! The shell's tree as ATK objects, which GTK serves over AT-SPI with its menus and dialogs.
//!
//! AccessKit's own adapter would show as a second program, and lacks the calls by which the Orca
//! of Debian 12 reads text.

mod class;
mod facts;
mod text;
mod text_class;

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use accesskit::{Action, ActionData, ActionRequest, NodeId, Point, Rect, TreeId, TreeUpdate};
use accesskit_consumer::{NodeRef, Tree, TreeChangeHandler};
use gtk::prelude::*;
use gtk::{atk, glib};
use rustc_hash::FxHashMap;

pub(super) use self::class::install;
use self::facts::Facts;
use crate::panics;
use crate::shell::{Input, Voice, WINDOW};
use crate::window::host::Host;

#[derive(Default)]
struct Mirror {
    host: OnceCell<Rc<Host>>,
    /// Whether anybody has asked what the drawing area holds. Until then there is no tree.
    is_wanted: Cell<bool>,
    tree: RefCell<Option<Tree>>,
    /// The objects that have been asked for, each with what was last said of it.
    objects: RefCell<FxHashMap<NodeId, (atk::Object, Rc<Facts>)>>,
    /// The object that was last said to have the keyboard.
    focus: Cell<Option<NodeId>>,
}

thread_local! {
    // ATK's calls bring no context, and come on GTK's thread. They also come back in answer to a
    // signal, so none is sent while anything here is borrowed. They may come until the very end.
    static MIRROR: ManuallyDrop<Mirror> = ManuallyDrop::default();
}

/// Changes are found by comparing [`Facts`] instead.
struct Unobserved;

impl TreeChangeHandler for Unobserved {
    fn node_added(&mut self, _: &NodeRef) {}
    fn node_updated(&mut self, _: &NodeRef, _: &NodeRef) {}
    fn focus_moved(&mut self, _: Option<&NodeRef>, _: Option<&NodeRef>) {}
    fn node_removed(&mut self, _: &NodeRef) {}
}

pub(super) fn connect(host: &Rc<Host>) {
    MIRROR.with(|mirror| mirror.host.set(host.clone()).ok());
    let widgets = &host.native.widgets;
    widgets.column.accessible().iter().for_each(|parent| object(WINDOW).set_parent(parent));
    let follow = || _ = glib::idle_add_local_once(follow_focus);
    widgets.area.connect_grab_notify(move |_, _| follow());
    widgets.window.connect_is_active_notify(move |_| follow());
    // GTK gives the focus to the drawing area as a whole, and ours must come after that.
    object(WINDOW).connect_state_change(Some("focused"), move |_, _, is_focused| {
        if is_focused {
            MIRROR.with(|mirror| mirror.focus.take());
            follow();
        }
    });
}

/// Takes in what `expose` makes, if anybody has asked for the tree.
pub(super) fn tell(expose: impl FnOnce(bool, Voice) -> TreeUpdate) {
    MIRROR.with(|mirror| {
        if !mirror.is_wanted.get() {
            return;
        }
        let earlier = mirror.tree.take();
        let update = expose(earlier.is_none(), Voice::Description);
        let focus = earlier.as_ref().map(|tree| tree.state().focus_in_tree().locate().0);
        if update.nodes.is_empty() && focus == Some(update.focus) {
            return drop(mirror.tree.replace(earlier));
        }
        // After a panic there is no tree, and the next is made whole.
        let updated = panics::contain(|| match earlier {
            Some(mut tree) => {
                tree.update_and_process_changes(update, &mut Unobserved);
                tree
            }
            None => Tree::new(update, true),
        });
        mirror.tree.replace(updated.ok());
        signal_changes(mirror);
        follow_focus();
    })
}

fn signal_changes(mirror: &Mirror) {
    let (mut changed, mut gone) = (Vec::new(), Vec::new());
    mirror.objects.borrow_mut().retain(|&id, (object, facts)| {
        let Some(now) = with_node(id, Facts::of).or((id == WINDOW).then(Facts::default)) else {
            gone.push(object.clone());
            return false;
        };
        if now != **facts {
            let before = std::mem::replace(facts, Rc::new(now));
            changed.push((object.clone(), before, facts.clone()));
        }
        true
    });
    changed.iter().for_each(|(object, before, now)| now.signal_changes(before, object, &gone));
    gone.iter().for_each(|object| class::signal_state(object, atk::StateType::Defunct, true));
}

fn follow_focus() {
    let has_keyboard =
        |host: &Host| host.native.widgets.window.is_active() && gtk::grab_get_current().is_none();
    let focus = with_node(WINDOW, |root| root.tree_state.focus_in_tree().locate().0);
    let focus = focus.filter(|_| with_host(|host| has_keyboard(host)) == Some(true));
    let earlier = MIRROR.with(|mirror| mirror.focus.replace(focus));
    if earlier != focus {
        let earlier = earlier.filter(|&id| with_node(id, |_| ()).is_some());
        for (id, has_it) in [(earlier, false), (focus, true)] {
            id.iter()
                .for_each(|&id| class::signal_state(&object(id), atk::StateType::Focused, has_it));
        }
    }
}

/// Makes the tree, the first time that it is asked for.
fn awaken() {
    if !MIRROR.with(|mirror| mirror.is_wanted.replace(true)) {
        with_host(|host| panics::contain(|| host.tell_reader()));
    }
}

fn with_host<T>(work: impl FnOnce(&Rc<Host>) -> T) -> Option<T> {
    MIRROR.with(|mirror| mirror.host.get().map(work))
}

/// Nothing if the node is gone. No panic gets out, since C is calling.
fn with_node<T>(id: NodeId, work: impl FnOnce(&NodeRef) -> T) -> Option<T> {
    MIRROR.with(|mirror| {
        let tree = mirror.tree.borrow();
        let node = tree.as_ref()?.state().node_by_tree_local_id(id, TreeId::ROOT)?;
        panics::contain(|| work(&node)).ok()
    })
}

fn facts(id: NodeId) -> Rc<Facts> {
    MIRROR
        .with(|mirror| mirror.objects.borrow().get(&id).map(|it| it.1.clone()))
        .unwrap_or_default()
}

fn has_focus(id: NodeId) -> bool {
    MIRROR.with(|mirror| mirror.focus.get() == Some(id))
}

/// The object of a node, which is made when it is first needed.
fn object(id: NodeId) -> atk::Object {
    if let Some((known, _)) = MIRROR.with(|mirror| mirror.objects.borrow().get(&id).cloned()) {
        return known;
    }
    let facts = Rc::new(with_node(id, Facts::of).unwrap_or_default());
    let made = class::new_object(id, facts.text.is_some());
    made.set_role(with_node(id, facts::role).unwrap_or(atk::Role::Filler));
    made.set_name(&facts.name);
    made.set_description(&facts.description);
    MIRROR.with(|mirror| mirror.objects.borrow_mut().insert(id, (made.clone(), facts.clone())));
    facts.parent.iter().for_each(|&parent| made.set_parent(&object(parent)));
    made
}

/// Has the shell do something to a node, once the present call has been answered.
fn ask(target_node: NodeId, action: Action, data: Option<ActionData>) {
    let request = ActionRequest { action, target_tree: TreeId::ROOT, target_node, data };
    glib::idle_add_local_once(move || _ = with_host(|host| host.send(Input::Assist(request))));
}

/// Where the drawing area is in these coordinates, and the device pixels to each of theirs.
fn frame(coordinates: atk::ffi::AtkCoordType) -> (Point, f64) {
    let find = |host: &Rc<Host>| {
        let (window, area) = (&host.native.widgets.window, &host.native.widgets.area);
        let (x, y) = match coordinates {
            atk::ffi::ATK_XY_SCREEN => area.window()?.root_coords(0, 0),
            _ => area.translate_coordinates(window, 0, 0)?,
        };
        Some((Point::new(x.into(), y.into()), area.scale_factor().into()))
    };
    with_host(find).flatten().unwrap_or((Point::ZERO, 1.0))
}

/// The left, top, width and height of a rectangle of the tree's. Out of view, each is -1.
fn extents(rect: Option<Rect>, coordinates: atk::ffi::AtkCoordType) -> [i32; 4] {
    let (origin, scale) = frame(coordinates);
    rect.map_or([-1; 4], |rect| {
        [
            origin.x + rect.x0 / scale,
            origin.y + rect.y0 / scale,
            rect.width() / scale,
            rect.height() / scale,
        ]
        .map(|measure| measure.round() as i32)
    })
}

/// A point in the tree's coordinates.
fn point(x: i32, y: i32, coordinates: atk::ffi::AtkCoordType) -> Point {
    let (origin, scale) = frame(coordinates);
    Point::new((f64::from(x) - origin.x) * scale, (f64::from(y) - origin.y) * scale)
}
