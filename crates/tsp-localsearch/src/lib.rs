//! 2-opt, Or-opt, 3-opt, Lin-Kernighan and chained Lin-Kernighan.
