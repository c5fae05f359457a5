//! A list of edges under a key, as in the node-link form of networkx and D3.

use serde::de::MapAccess;

use super::lists::{List, UnlessNull};
use super::points::Points;
use super::stream::{Small, Visit};
use super::unused::Unused;
use crate::common::{Kind, Options};
use crate::{Input, Layout, ReadError};

#[derive(Debug)]
pub(super) struct Graph<'a> {
    options: &'a Options,
    edges: Option<Points<'a>>,
    nodes: List<()>,
    is_directed: Option<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, edges: None, nodes: List::new("`nodes`", drop), is_directed: None }
    }

    /// Reads the member with this normalised `key` if it belongs to a graph, and returns whether it
    /// did.
    pub fn read_member<'de, A: MapAccess<'de>>(
        &mut self,
        key: &str,
        members: &mut A,
    ) -> Result<bool, A::Error> {
        match key {
            "edges" | "links" => {
                let edges = UnlessNull(&mut self.edges, || Points::of_edges(self.options));
                members.next_value_seed(Visit(edges))?;
            }
            "nodes" => members.next_value_seed(Visit(&mut self.nodes))?,
            "directed" => self.is_directed = members.next_value::<Small>()?.0.as_bool(),
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn has_edges(&self) -> bool {
        self.edges.as_ref().is_some_and(|edges| edges.item_count() > 0)
    }

    pub fn take_input(&mut self) -> Result<Input, ReadError> {
        let is_directed = self.options.is_directed.or(self.is_directed);
        let options = Options { is_directed, layout: Some(Layout::Edges), ..self.options.clone() };
        let input = self.edges.take().expect("there are edges").finish_with(&options)?;
        if input.kind != Kind::Edges {
            return Err(ReadError::new("expected each edge to have a `source` and a `target`"));
        }
        let cities = input.instance.city_count();
        match self.nodes.take() {
            Ok(Some(nodes)) if nodes.len() != cities => Err(ReadError::new(format!(
                "there are {} nodes, but the edges join {cities} cities",
                nodes.len()
            ))),
            _ => Ok(input),
        }
    }

    pub fn report_unused(&self, unused: &mut Unused) {
        if self.has_edges() {
            unused.add_constraint("edges");
            unused.add_key("edges");
        }
        if self.nodes.is_given() {
            unused.add_key("nodes");
        }
    }
}
