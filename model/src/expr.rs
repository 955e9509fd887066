use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashSet, FxHasher};
use smol_str::SmolStr;

use crate::{Brackets, Class, Kind, List, Placement, Symbol};

/// How deep readers let structures (fractions, brackets, scripts) nest in one another.
pub const MAX_NESTING: usize = 100;

/// How deep a tree may be, phrases included. Code may recurse over a tree within this limit.
pub const MAX_DEPTH: usize = 400;

/// Trees up to this unfolded size are walked without remembering the parts already seen.
pub(crate) const SMALL_TREE: u64 = 256;

/// An expression is nested beyond [`MAX_NESTING`] or [`MAX_DEPTH`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formula is nested too deeply: the limit is {MAX_NESTING} levels")]
pub struct TooDeep;

/// A cheap handle on an immutable node. Equality is by content and exact, spelling included.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    kind: Kind,
    spelling: Option<SmolStr>,
    children: List,
    hash: u64,
    size: u64,
    width: usize,
    depth: u32,
}

static HOLE: LazyLock<Expr> = LazyLock::new(|| Expr::leaf(Kind::Hole));
static ASCII: LazyLock<Vec<Expr>> = LazyLock::new(|| {
    (0..128).map(|code| Expr::leaf(Kind::Symbol(Symbol::new(char::from(code))))).collect()
});

impl Expr {
    /// A node of any kind. Missing slots are filled with holes, and surplus ones are dropped.
    ///
    /// Phrases should come from [`group`](crate::group) or from a [`Meaning`](crate::Meaning).
    pub fn new(kind: Kind, children: impl Into<List>) -> Expr {
        Expr::assemble(kind, None, children.into())
    }

    /// A node whose slots, if it has any, are holes.
    pub fn leaf(kind: Kind) -> Expr {
        Expr::assemble(kind, None, List::default())
    }

    fn assemble(kind: Kind, spelling: Option<SmolStr>, mut children: List) -> Expr {
        if let Some(arity) = kind.arity().filter(|&arity| arity != children.len()) {
            let mut slots = children.to_vec();
            slots.resize_with(arity, Expr::hole);
            children = slots.into();
        }
        let mut hasher = FxHasher::default();
        kind.hash(&mut hasher);
        spelling.hash(&mut hasher);
        let (mut size, mut width, mut depth) = (1u64, 0usize, 0);
        children.for_each(|child| {
            hasher.write_u64(child.0.hash);
            size = size.saturating_add(child.0.size);
            width = width.saturating_add(child.0.width);
            depth = depth.max(child.0.depth);
        });
        if !kind.is_phrase() {
            width = usize::from(kind != Kind::Hole);
        }
        Expr(Arc::new(Node {
            kind,
            spelling,
            children,
            hash: hasher.finish(),
            size,
            width,
            depth: depth + 1,
        }))
    }

    /// An unfilled slot.
    pub fn hole() -> Expr {
        HOLE.clone()
    }

    /// A character with its usual spacing class. A hyphen becomes the minus sign.
    #[inline]
    pub fn symbol(character: char) -> Expr {
        match ASCII.get(character as usize) {
            Some(shared) => shared.clone(),
            None => Expr::leaf(Kind::Symbol(Symbol::new(character))),
        }
    }

    /// A character with the given spacing class.
    pub fn classed_symbol(character: char, class: Class) -> Expr {
        Expr::leaf(Kind::Symbol(Symbol { class, ..Symbol::new(character) }))
    }

    /// An ordinary fraction.
    pub fn fraction(numerator: Expr, denominator: Expr) -> Expr {
        Expr::new(Kind::Fraction(Default::default()), [numerator, denominator])
    }

    /// The token that raises `script` on whatever stands before it.
    pub fn superscript(script: Expr) -> Expr {
        Expr::new(Kind::Superscript(Placement::Auto), [script])
    }

    /// The token that lowers `script` on whatever stands before it.
    pub fn subscript(script: Expr) -> Expr {
        Expr::new(Kind::Subscript(Placement::Auto), [script])
    }

    /// `content` between two delimiters, which grow if it is tall.
    pub fn enclosed(open: char, content: Expr, close: char) -> Expr {
        Expr::new(Kind::Brackets(Box::new(Brackets::fitting(open, close, &content))), [content])
    }

    /// This expression in round brackets.
    pub fn bracketed(self) -> Expr {
        Expr::enclosed('(', self, ')')
    }

    /// Upright prose inside a formula.
    pub fn text(text: &str) -> Expr {
        let characters: Vec<_> = text.chars().map(|c| Expr::leaf(Kind::Character(c))).collect();
        Expr::new(Kind::Text(Default::default()), [crate::group(&characters)])
    }

    /// The same node, remembering which of several equivalent commands its author wrote.
    pub fn spelled(&self, spelling: impl Into<SmolStr>) -> Expr {
        Expr::assemble(self.0.kind.clone(), Some(spelling.into()), self.0.children.clone())
    }

    /// The same node with other children.
    pub fn with_children(&self, children: impl Into<List>) -> Expr {
        Expr::assemble(self.0.kind.clone(), self.0.spelling.clone(), children.into())
    }

    /// The same children and spelling under another kind.
    pub fn with_kind(&self, kind: Kind) -> Expr {
        Expr::assemble(kind, self.0.spelling.clone(), self.0.children.clone())
    }

    /// The same node with one child changed. Panics if there is no such child.
    pub fn with_child(&self, index: usize, child: Expr) -> Expr {
        self.with_children(self.0.children.spliced(index..index + 1, vec![child]))
    }

    /// What this node is, with its own data.
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The command that the author wrote, where it was not the usual one. It changes no
    /// meaning, and the look only where two commands share a character, as `\varnothing` does.
    pub fn spelling(&self) -> Option<&str> {
        self.0.spelling.as_deref()
    }

    /// The subexpressions.
    pub fn children(&self) -> &List {
        &self.0.children
    }

    /// The child at `index`. Panics if there is none; a kind's arity says which exist.
    #[inline]
    pub fn child(&self, index: usize) -> &Expr {
        &self.0.children[index]
    }

    /// Which children of a token a user can enter: all of them, except a macro's template.
    #[inline]
    pub fn slots(&self) -> Range<usize> {
        let count = self.children().len();
        match self.kind() {
            Kind::Macro(_) => count.min(1)..count,
            kind if kind.is_phrase() => 0..0,
            _ => 0..count,
        }
    }

    /// Whether this is an unfilled slot.
    pub fn is_hole(&self) -> bool {
        matches!(self.kind(), Kind::Hole)
    }

    /// The character, if this is a symbol that is not struck through.
    #[inline]
    pub fn character(&self) -> Option<char> {
        match self.kind() {
            Kind::Symbol(symbol) if !symbol.negated => Some(symbol.character),
            _ => None,
        }
    }

    /// Whether this is one of the digits 0 to 9.
    #[inline]
    pub fn is_digit(&self) -> bool {
        self.character().is_some_and(|character| character.is_ascii_digit())
    }

    /// The number of tokens in the row that this expression flattens to.
    pub fn width(&self) -> usize {
        self.0.width
    }

    /// The number of nodes with shared parts counted each time, saturating. Check it before any
    /// walk that unfolds the tree.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The number of nodes on the longest way down.
    pub fn depth(&self) -> usize {
        self.0.depth as usize
    }

    /// This expression, unless it is deeper than [`MAX_DEPTH`]. Everything that reads or builds
    /// from user input ends with this.
    pub fn within_limits(self) -> Result<Expr, TooDeep> {
        if self.depth() <= MAX_DEPTH { Ok(self) } else { Err(TooDeep) }
    }

    /// Whether both handles name the very same node.
    pub fn is_same(&self, other: &Expr) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The node's address: a cache key for as long as a handle on it is kept.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether any node passes `test`. A shared part is visited once.
    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            if node.size() > SMALL_TREE && !seen.insert(node.identity()) {
                continue;
            }
            if test(node) {
                return true;
            }
            pending.extend(node.children().iter().rev());
        }
        false
    }

    /// Whether brackets of ordinary size would look too small around this expression.
    pub fn is_tall(&self) -> bool {
        self.size() > SMALL_TREE * SMALL_TREE
            || match self.kind() {
                Kind::Fraction(_) | Kind::Table(_) | Kind::Brace { .. } => true,
                Kind::Symbol(symbol) => symbol.class == Class::Large,
                Kind::Subscript(_) | Kind::Superscript(_) => false,
                _ => self.children().iter().any(Expr::is_tall),
            }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        fn equal(a: &Expr, b: &Expr, proven: &mut FxHashSet<(usize, usize)>) -> bool {
            if a.is_same(b) {
                return true;
            }
            let (x, y) = (&*a.0, &*b.0);
            if x.hash != y.hash || x.kind != y.kind || x.spelling != y.spelling {
                return false;
            }
            // One difference ends the whole comparison, so a pair that was met before is equal.
            if x.size > SMALL_TREE && !proven.insert((a.identity(), b.identity())) {
                return true;
            }
            x.children.len() == y.children.len()
                && x.children.iter().zip(y.children.iter()).all(|(a, b)| equal(a, b, proven))
        }
        equal(self, other, &mut FxHashSet::default())
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Node {
    /// Takes a tree that is too deep apart level by level, so that refusing it cannot overflow.
    fn drop(&mut self) {
        if self.depth as usize <= MAX_DEPTH {
            return;
        }
        let mut pending = std::mem::take(&mut self.children).to_vec();
        while let Some(child) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(child.0) {
                pending.extend(std::mem::take(&mut node.children).to_vec());
            }
        }
    }
}

/// Prints the tree as `(sum a + (product 2 b))`.
impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind() {
            _ if self.size() > SMALL_TREE * SMALL_TREE => write!(f, "({} …)", self.kind().name()),
            Kind::Hole => f.write_str("□"),
            Kind::Symbol(symbol) if !symbol.negated => write!(f, "{}", symbol.character),
            Kind::Character(character) => write!(f, "{character:?}"),
            Kind::Function { name, .. } => f.write_str(name),
            kind if self.children().is_empty() => write!(f, "{kind:?}"),
            kind => {
                write!(f, "({}", kind.name())?;
                self.children().iter().try_for_each(|child| write!(f, " {child:?}"))?;
                f.write_str(")")
            }
        }
    }
}
