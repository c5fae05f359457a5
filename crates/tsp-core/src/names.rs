//! Enums whose variants have names on the command line and in settings files.

/// The error for a name that matches none of an enum's choices.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("there is no {kind} named `{name}`; the choices are {choices}")]
pub struct ParseNameError {
    kind: &'static str,
    name: String,
    choices: String,
}

impl ParseNameError {
    /// Creates the error for a `name` that is not among the `choices`. `kind` says what was being
    /// chosen.
    #[doc(hidden)]
    pub fn new(kind: &'static str, name: &str, choices: &[&str]) -> Self {
        Self { kind, name: name.to_owned(), choices: choices.join(", ") }
    }
}

/// Defines an enum with `ALL`, `name`, `summary`, `Display`, `FromStr` and serde by name.
///
/// This macro is for the toolkit's own crates, which must depend on serde. It is not part of the
/// stable interface.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        pub enum $type:ident as $kind:literal {
            $($(#[$variant_meta:meta])* $variant:ident = $name:literal: $summary:literal,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(try_from = "String")]
        #[non_exhaustive]
        pub enum $type {
            $(
                #[doc = concat!("`", $name, "`: ", $summary, ".\n")]
                $(#[$variant_meta])*
                #[serde(rename = $name)]
                $variant,
            )+
        }

        impl $type {
            /// All the variants, in the order of their declaration.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// Returns the name that is used on the command line and in settings files.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            /// Returns a one-line description.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary),+ }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl ::std::str::FromStr for $type {
            type Err = $crate::ParseNameError;

            /// Parses a name, ignoring letter case and treating `_` as `-`.
            fn from_str(name: &str) -> ::std::result::Result<Self, Self::Err> {
                let plain = |text: &str| text.to_ascii_lowercase().replace('_', "-");
                let wanted = plain(name);
                let found = Self::ALL.iter().find(|choice| plain(choice.name()) == wanted);
                found.copied().ok_or_else(|| $crate::ParseNameError::new($kind, name, &[$($name),+]))
            }
        }

        impl ::std::convert::TryFrom<String> for $type {
            type Error = $crate::ParseNameError;

            fn try_from(name: String) -> ::std::result::Result<Self, $crate::ParseNameError> {
                name.parse()
            }
        }
    };
}
