//! Walks outwards from a function, resolving only the calls that it meets.

use crate::{Edge, Graph, Resolution, Result};
use foldhash::{HashMap, HashSet};
use inquest_index::{UnitId, UnitRef};
use inquest_syntax::CallKind;
use rayon::prelude::*;

/// A function of the code, or a name that it calls and does not define.
#[derive(Clone)]
pub enum Node<'a> {
    Unit(UnitRef<'a>),
    Outside(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Unit(UnitId),
    Outside(String),
}

impl<'a> Node<'a> {
    pub fn unit(&self) -> Option<UnitRef<'a>> {
        match self {
            Self::Unit(unit) => Some(*unit),
            Self::Outside(_) => None,
        }
    }

    fn key(&self) -> Key {
        match self {
            Self::Unit(unit) => Key::Unit(unit.id),
            Self::Outside(name) => Key::Outside(name.rsplit(['.', ':']).next().unwrap_or(name).to_lowercase()),
        }
    }
}

/// Whether a walk goes to what a function calls, or to what calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Callees,
    Callers,
}

/// Which edges a walk follows.
#[derive(Clone, Copy)]
pub struct Reach {
    pub direction: Direction,
    /// Also to each candidate of an ambiguous call.
    pub ambiguous: bool,
    /// Also where a function is passed or stored.
    pub references: bool,
    /// Also to names that lead nowhere in the code.
    pub outside: bool,
}

/// A node, and the call by which a walk came to it.
#[derive(Clone)]
pub struct Step<'a> {
    pub node: Node<'a>,
    pub edge: Edge<'a>,
    /// From the step before, by position; none from the start.
    pub parent: Option<usize>,
    pub depth: u32,
    /// It is expanded elsewhere in the tree.
    pub repeated: bool,
}

impl<'a> Graph<'a> {
    /// Each neighbour once, by its surest call.
    fn neighbours(&self, node: &Node<'a>, reach: Reach) -> Result<Vec<(Node<'a>, Edge<'a>)>> {
        let mut edges = match (node, reach.direction) {
            (Node::Outside(_), Direction::Callees) => Vec::new(),
            (Node::Outside(name), Direction::Callers) => self.outside_callers(name)?,
            (Node::Unit(unit), Direction::Callers) => self.callers(&[*unit])?,
            (Node::Unit(unit), Direction::Callees) => [self.callees(*unit)?, self.dispatch(*unit)?].concat(),
        };
        edges.retain(|edge| reach.references || !edge.is_reference());

        let mut found = Vec::<(Node, Edge)>::new();
        let mut places = HashMap::<Key, usize>::default();
        for edge in edges {
            let nodes: Vec<Node> = match (reach.direction, edge.resolution) {
                (Direction::Callers, Resolution::Ambiguous) if !reach.ambiguous && !edge.is_dispatch => Vec::new(),
                (Direction::Callers, _) => vec![Node::Unit(edge.caller)],
                (_, Resolution::Unresolved) => vec![Node::Outside(edge.name.clone())],
                (_, Resolution::Ambiguous) if !reach.ambiguous && !edge.is_dispatch => {
                    vec![Node::Outside(edge.name.clone())]
                }
                _ => edge
                    .targets
                    .iter()
                    .copied()
                    .filter(|&unit| self.corpus.filter.admits(unit))
                    .map(Node::Unit)
                    .collect(),
            };
            for node in nodes.into_iter().filter(|node| reach.outside || matches!(node, Node::Unit(_))) {
                match places.get(&node.key()) {
                    Some(&place) if edge.resolution < found[place].1.resolution => found[place].1 = edge.clone(),
                    Some(_) => {}
                    None => {
                        places.insert(node.key(), found.len());
                        found.push((node, edge.clone()));
                    }
                }
            }
        }
        Ok(found)
    }

    /// A call to a method may run any that overrides it.
    fn dispatch(&self, method: UnitRef<'a>) -> Result<Vec<Edge<'a>>> {
        let edge = |target: UnitRef<'a>| Edge {
            caller: method,
            name: target.name().to_owned(),
            at: method.span().start,
            kind: CallKind::Member,
            resolution: Resolution::Ambiguous,
            targets: vec![target],
            origin: String::new(),
            is_dispatch: true,
            is_virtual: true,
        };
        Ok(self.overriders(method)?.into_iter().map(edge).collect())
    }

    /// Breadth first, so each node is expanded where it is nearest the start. `is_done` ends the walk after a level.
    pub fn walk(
        &self,
        start: &[Node<'a>],
        reach: Reach,
        depth: u32,
        is_done: impl Fn(&Step) -> bool,
    ) -> Result<Vec<Step<'a>>> {
        let mut steps = Vec::<Step>::new();
        let mut seen = start.iter().map(Node::key).collect::<HashSet<_>>();
        let mut frontier: Vec<(Option<usize>, Node)> = start.iter().map(|node| (None, node.clone())).collect();
        for depth in 1..=depth {
            let found =
                frontier.par_iter().map(|(_, node)| self.neighbours(node, reach)).collect::<Result<Vec<_>>>()?;
            let before = steps.len();
            for ((parent, _), neighbours) in std::mem::take(&mut frontier).into_iter().zip(found) {
                for (node, edge) in neighbours {
                    let is_leaf = matches!(node, Node::Outside(_));
                    let repeated = !is_leaf && !seen.insert(node.key());
                    if !repeated && !is_leaf {
                        frontier.push((Some(steps.len()), node.clone()));
                    }
                    steps.push(Step { node, edge, parent, depth, repeated });
                }
            }
            if frontier.is_empty() || steps[before..].iter().any(&is_done) {
                break;
            }
        }
        Ok(steps)
    }

    /// A shortest chain of calls from one function to another: by sure calls if there is one, else by any.
    pub fn path(&self, from: UnitRef<'a>, to: &Node<'a>, depth: u32) -> Result<Vec<Step<'a>>> {
        let is_end = |step: &Step| {
            step.node.key() == to.key()
                && (matches!(to, Node::Unit(_)) || step.edge.resolution == Resolution::Unresolved)
        };
        for is_generous in [false, true] {
            let reach =
                Reach { direction: Direction::Callees, ambiguous: is_generous, references: is_generous, outside: true };
            let steps = self.walk(&[Node::Unit(from)], reach, depth, is_end)?;
            if let Some(end) = steps.iter().position(is_end) {
                let backwards: Vec<_> = std::iter::successors(Some(end), |&at| steps[at].parent).collect();
                let linked = backwards
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(position, &at)| Step { parent: position.checked_sub(1), ..steps[at].clone() });
                return Ok(linked.collect());
            }
        }
        Ok(Vec::new())
    }
}

/// The positions of a walk's steps in the order of a tree, each parent before its children.
pub fn in_tree_order(steps: &[Step]) -> Vec<usize> {
    let mut children: HashMap<Option<usize>, Vec<usize>> = HashMap::default();
    for (position, step) in steps.iter().enumerate().rev() {
        children.entry(step.parent).or_default().push(position);
    }
    let mut waiting = children.remove(&None).unwrap_or_default();
    let mut order = Vec::new();
    while let Some(position) = waiting.pop() {
        order.push(position);
        waiting.extend(children.remove(&Some(position)).unwrap_or_default());
    }
    order
}
