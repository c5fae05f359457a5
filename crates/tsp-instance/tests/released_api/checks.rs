//! Helpers that the `released_api` tests of all the crates share.
#![allow(unused_macros, reason = "not every crate has an enum with names")]

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that plain data has. A new private field can silently remove one.
pub trait Plain: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

/// Compiles only if the type has these traits, for any lifetime `'a` and any distance `D`.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {{
        fn has_traits<D: tsp_core::Distance, T: $($traits)+>() {}
        fn check<'a, D: tsp_core::Distance>() {
            has_traits::<D, $type>();
        }
    }};
}

/// Checks all that an enum of named choices offers, and that each variant still has its name.
macro_rules! named {
    ($type:ty: $($variant:ident = $name:literal,)+) => {
        implements!($type: crate::checks::Plain + Copy + Eq + std::hash::Hash);
        implements!($type: serde::Serialize + serde::de::DeserializeOwned);
        implements!($type: std::str::FromStr<Err = tsp_core::ParseNameError>);
        implements!($type: TryFrom<String, Error = tsp_core::ParseNameError>);
        let _: [fn($type) -> &'static str; 2] = [<$type>::name, <$type>::summary];
        let all: &'static [$type] = <$type>::ALL;
        for (variant, name) in [$((<$type>::$variant, $name)),+] {
            assert_eq!((variant.name(), variant.to_string().as_str()), (name, name));
            assert_eq!(name.parse::<$type>().unwrap(), variant);
            assert!(all.contains(&variant), "{name}");
        }
    };
}
