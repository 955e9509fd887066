//! Expressions as a flat table in which equal parts appear once.

use radicand_icons::note::NoteError;
use radicand_model::Expr;
use rustc_hash::FxHashMap;

use super::schema::Node;

/// The nodes of some expressions, each after its children.
#[derive(Default)]
pub(super) struct NodeTable<'a> {
    pub nodes: Vec<Node>,
    by_identity: FxHashMap<usize, usize>,
    by_content: FxHashMap<Node, usize>,
    /// An identity names a node only while the expression lives.
    expressions: std::marker::PhantomData<&'a Expr>,
}

impl<'a> NodeTable<'a> {
    /// The index of `expr`, which is added if need be.
    pub fn add(&mut self, expr: &'a Expr) -> usize {
        if let Some(&index) = self.by_identity.get(&expr.identity()) {
            return index;
        }
        let children = expr.children().iter().map(|child| self.add(child)).collect();
        let node =
            Node { kind: expr.kind().clone(), spelling: expr.spelling().map(Into::into), children };
        let index = *self.by_content.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        });
        self.by_identity.insert(expr.identity(), index);
        index
    }
}

/// The expression of each node.
pub(super) fn expressions(nodes: Vec<Node>) -> Result<Vec<Expr>, NoteError> {
    let mut built: Vec<Expr> = Vec::with_capacity(nodes.len());
    for Node { kind, spelling, children } in nodes {
        let damaged = |cause: String| {
            NoteError::Invalid(format!("the file is damaged: node {} {cause}", built.len()))
        };
        if let Some(arity) = kind.arity().filter(|&arity| arity != children.len()) {
            return Err(damaged(format!(
                "is a {} with {} parts, not {arity}",
                kind.name(),
                children.len()
            )));
        }
        let child = |&index: &usize| {
            built.get(index).cloned().ok_or_else(|| {
                damaged(format!("refers to node {index}, which does not come before it"))
            })
        };
        let expr = Expr::new(kind, children.iter().map(child).collect::<Result<Vec<_>, _>>()?);
        let expr = expr
            .within_limits()
            .map_err(|error| NoteError::Invalid(format!("node {}: {error}", built.len())))?;
        built.push(spelling.map_or_else(|| expr.clone(), |spelling| expr.spelled(spelling)));
    }
    Ok(built)
}
