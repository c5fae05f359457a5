//! The ways to choose the AB-cycles of a child.

/// Which AB-cycles make a child: the way to choose an E-set, in the terms of [`eax`](crate::eax).
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, Default, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CycleSet {
    /// Each child takes a different single cycle, so it is a small change to parent A.
    #[default]
    Single,
    /// Each child takes each cycle with probability 1/2, so it is far from both parents.
    Random,
    /// Each child takes a central cycle and those around it that leave few subtours, so it follows
    /// B in long blocks. Each child has a different centre, starting with the largest cycle.
    Block2,
    /// There is one child, which takes every cycle. It is parent B itself, with its subtours merged
    /// if it has any.
    All,
}
