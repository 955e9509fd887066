//! The two classes of ATK object, with text and without. gtk-rs cannot subclass ATK's.

// Each function here is called by ATK with a live object of these classes, and with places for its
// results that may be null. Strings and objects that are returned are owned as ATK's manual says.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int};
use std::ptr::null_mut;
use std::sync::LazyLock;

use accesskit::{Action, NodeId};
use accesskit_consumer::common_filter;
use gtk::atk::{self, StateType, ffi::*};
use gtk::glib::ffi::{GType, g_malloc, g_slist_prepend, gboolean, gpointer};
use gtk::glib::gobject_ffi::*;
use gtk::glib::translate::*;
use gtk::prelude::*;

use super::text_class::init_text;
use super::{ask, awaken, extents, facts, has_focus, object, point, with_node};
use crate::shell::WINDOW;

#[repr(C)]
struct Instance {
    parent: AtkObject,
    node: NodeId,
}

type Init = unsafe extern "C" fn(gpointer, gpointer);

/// The class without text, and the one with it.
static CLASSES: LazyLock<[GType; 2]> = LazyLock::new(|| unsafe {
    let register = |parent, name: &CStr, interfaces: &[(GType, Init)]| {
        let [class, instance] =
            [size_of::<AtkObjectClass>(), size_of::<Instance>()].map(|it| it as u32);
        let own = g_type_register_static_simple(
            parent,
            name.as_ptr(),
            class,
            Some(init_object),
            instance,
            None,
            0,
        );
        for &(interface, init) in interfaces {
            let info = GInterfaceInfo {
                interface_init: Some(init),
                interface_finalize: None,
                interface_data: null_mut(),
            };
            g_type_add_interface_static(own, interface, &info);
        }
        own
    };
    let common =
        [(atk_component_get_type(), init_component as Init), (atk_action_get_type(), init_action)];
    let plain = register(atk_object_get_type(), c"RadicandNode", &common);
    [plain, register(plain, c"RadicandText", &[(atk_text_get_type(), init_text)])]
});

/// Has GTK take the tree's root for the drawing area's object. It must come before the window.
pub(in crate::window::gtk) fn install() {
    unsafe extern "C" fn root(_: *mut gtk::ffi::GtkWidget) -> *mut AtkObject {
        object(WINDOW).as_ptr()
    }
    unsafe {
        let class = g_type_class_ref(gtk::ffi::gtk_drawing_area_get_type());
        (*class.cast::<gtk::ffi::GtkWidgetClass>()).get_accessible = Some(root);
    }
}

pub(super) fn new_object(node: NodeId, has_text: bool) -> atk::Object {
    unsafe {
        let made = g_object_new(CLASSES[usize::from(has_text)], std::ptr::null());
        (*made.cast::<Instance>()).node = node;
        from_glib_full(made.cast::<AtkObject>())
    }
}

/// The node of an object that [`new_object`] has made.
pub(super) fn node_of(object: &atk::Object) -> NodeId {
    id(object.as_ptr())
}

pub(super) fn id<T>(object: *mut T) -> NodeId {
    unsafe { (*object.cast::<Instance>()).node }
}

pub(super) fn signal_state(object: &atk::Object, state: StateType, is_set: bool) {
    object.notify_state_change(state.into_glib() as atk::State, is_set);
}

pub(super) fn signal_child(
    parent: &atk::Object,
    change: &str,
    index: usize,
    child: Option<&atk::Object>,
) {
    let child: gpointer = child.map_or(null_mut(), |child| child.as_ptr().cast());
    let change = gtk::glib::Quark::from_str(change);
    parent.emit_by_name_with_details::<()>("children-changed", change, &[&(index as u32), &child]);
}

/// Writes each value to its place, unless that is null.
pub(super) fn put<const N: usize>(places: [*mut c_int; N], values: [c_int; N]) {
    for (place, value) in places.into_iter().zip(values).filter(|it| !it.0.is_null()) {
        unsafe { place.write(value) };
    }
}

unsafe extern "C" fn init_object(class: gpointer, _: gpointer) {
    extern "C" fn child_count(own: *mut AtkObject) -> c_int {
        awaken();
        facts(id(own)).children.len() as c_int
    }
    extern "C" fn child(own: *mut AtkObject, index: c_int) -> *mut AtkObject {
        awaken();
        facts(id(own)).children.get(index as usize).map(|&child| object(child)).to_glib_full()
    }
    extern "C" fn index(own: *mut AtkObject) -> c_int {
        let found = match facts(id(own)).parent {
            Some(parent) => facts(parent).children.iter().position(|&child| child == id(own)),
            None => object(WINDOW).parent().filter(|_| id(own) == WINDOW).and_then(|column| {
                let mut children =
                    (0..column.n_accessible_children()).map(|at| column.ref_accessible_child(at));
                children.position(|child| child.is_some_and(|child| child.as_ptr() == own))
            }),
        };
        found.map_or(-1, |index| index as c_int)
    }
    extern "C" fn states(own: *mut AtkObject) -> *mut AtkStateSet {
        let (set, own) = (atk::StateSet::new(), id(own));
        let is_gone = own != WINDOW && with_node(own, |_| ()).is_none();
        let passing = [(StateType::Focused, has_focus(own)), (StateType::Defunct, is_gone)];
        facts(own).states.iter().for_each(|&state| _ = set.add_state(state));
        passing.iter().filter(|it| it.1).for_each(|it| _ = set.add_state(it.0));
        set.to_glib_full()
    }
    extern "C" fn attributes(own: *mut AtkObject) -> *mut AtkAttributeSet {
        facts(id(own)).attributes.iter().fold(null_mut(), |list, (name, value)| unsafe {
            let attribute = g_malloc(size_of::<AtkAttribute>());
            let (name, value) = (name.to_glib_full(), value.to_string().to_glib_full());
            attribute.cast::<AtkAttribute>().write(AtkAttribute { name, value });
            g_slist_prepend(list, attribute)
        })
    }
    let class = unsafe { &mut *class.cast::<AtkObjectClass>() };
    class.get_n_children = Some(child_count);
    class.ref_child = Some(child);
    class.get_index_in_parent = Some(index);
    class.ref_state_set = Some(states);
    class.get_attributes = Some(attributes);
}

unsafe extern "C" fn init_component(interface: gpointer, _: gpointer) {
    type Out = *mut c_int;
    extern "C" fn bounds(
        own: *mut AtkComponent,
        x: Out,
        y: Out,
        width: Out,
        height: Out,
        coordinates: AtkCoordType,
    ) {
        put(
            [x, y, width, height],
            extents(with_node(id(own), |it| it.bounding_box()).flatten(), coordinates),
        );
    }
    extern "C" fn child_at(
        own: *mut AtkComponent,
        x: c_int,
        y: c_int,
        coordinates: AtkCoordType,
    ) -> *mut AtkObject {
        let at = point(x, y, coordinates);
        let found = with_node(id(own), |node| {
            let mut children = node.filtered_children(common_filter);
            children
                .rfind(|it| it.bounding_box().is_some_and(|it| it.contains(at)))
                .map(|it| it.locate().0)
        });
        found.flatten().map(object).to_glib_full()
    }
    extern "C" fn focus(own: *mut AtkComponent) -> gboolean {
        ask(id(own), Action::Focus, None);
        facts(id(own)).states.contains(&StateType::Focusable).into()
    }
    extern "C" fn reveal(own: *mut AtkComponent, _: AtkScrollType) -> gboolean {
        ask(id(own), Action::ScrollIntoView, None);
        true.into()
    }
    let interface = unsafe { &mut *interface.cast::<AtkComponentIface>() };
    interface.get_extents = Some(bounds);
    interface.ref_accessible_at_point = Some(child_at);
    interface.grab_focus = Some(focus);
    interface.scroll_to = Some(reveal);
}

unsafe extern "C" fn init_action(interface: gpointer, _: gpointer) {
    extern "C" fn count(own: *mut AtkAction) -> c_int {
        facts(id(own)).is_clickable.into()
    }
    extern "C" fn name(_: *mut AtkAction, _: c_int) -> *const c_char {
        c"click".as_ptr()
    }
    extern "C" fn act(own: *mut AtkAction, index: c_int) -> gboolean {
        (0..count(own)).contains(&index).then(|| ask(id(own), Action::Click, None)).is_some().into()
    }
    let interface = unsafe { &mut *interface.cast::<AtkActionIface>() };
    interface.get_n_actions = Some(count);
    interface.get_name = Some(name);
    interface.do_action = Some(act);
}
