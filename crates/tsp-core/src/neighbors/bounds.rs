//! Axis-aligned bounding boxes.

pub(super) type Point = [f64; 3];

/// An axis-aligned box that includes its boundary.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub const EVERYWHERE: Self = Self { low: [f64::NEG_INFINITY; 3], high: [f64::INFINITY; 3] };

    pub fn around(points: impl Iterator<Item = Point>) -> Self {
        let mut bounds = Self { low: Self::EVERYWHERE.high, high: Self::EVERYWHERE.low };
        for point in points {
            bounds.low = by_axis(|i| smaller(bounds.low[i], point[i]));
            bounds.high = by_axis(|i| larger(bounds.high[i], point[i]));
        }
        bounds
    }

    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.intersects(&Self { low: point, high: point })
    }

    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        // `&` in place of `&&` makes all six comparisons, and so needs no branch.
        let overlaps = |axis: usize| {
            (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        };
        overlaps(0) & overlaps(1) & overlaps(2)
    }

    pub fn widest_axis(&self) -> usize {
        let width = |axis: usize| self.high[axis] - self.low[axis];
        let mut widest = 0;
        for axis in 1..3 {
            if width(axis) > width(widest) {
                widest = axis;
            }
        }
        widest
    }
}

// This replaces `array::map`, which is not always inlined. A call would cost more than the work
// itself.
#[inline(always)]
pub(super) fn by_axis(value: impl Fn(usize) -> f64) -> Point {
    [value(0), value(1), value(2)]
}

// Unlike `f64::min` and `f64::max`, these two functions compile to one instruction. They need not
// handle NaN, because the coordinates are finite.
#[inline(always)]
pub(super) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
