//! Typed views of the flat tree.

use crate::{Element, Syntax};

/// A typed view of some kinds of [`Element`]. [`views!`](crate::views) implements this.
pub trait View<'t>: Copy {
    /// The language's kinds.
    type Kind: Syntax;

    /// The view of an element, if it is of the right kind.
    fn cast(element: Element<'t, Self::Kind>) -> Option<Self>;
}

/// Declares typed views with their accessors, after the name of an enum of [`kinds!`](crate::kinds).
///
/// A `struct` views the nodes or tokens of the kind with its name, and an `enum` any of some other views. Each derefs
/// to its [`Element`]. Any part of broken code can be missing, so no accessor promises a child.
///
/// | accessor | gives |
/// | --- | --- |
/// | `body: Block` | the first child that is a `Block`, as an `Option` |
/// | `right: Expression[1]` | the second child that is an `Expression`, as an `Option` |
/// | `items: [Item]` | an iterator over all that are an `Item` |
/// | `step: Expression = STEP` | the first `Expression` that has this [`Label`](crate::Label), as an `Option` |
/// | `items: [Item] = ITEMS` | an iterator over all that have it |
/// | `public: bool = PUBLIC` | whether any child has it |
///
/// ```
/// # use sympool_syntax::{Operators, Tree, kinds, views};
/// # kinds! { enum Kind { #[regex("[a-z]+")] Name, #[token("-")] Minus, Difference } }
/// # impl sympool_lex::TokenKind for Kind {
/// #     const ERROR: Kind = Kind::Unknown;
/// #     fn is_name(self) -> bool { self == Kind::Name }
/// # }
/// # let (source, mut pool) = (sympool_diagnostics::Source::new("a", "a-b-c"), sympool_intern::Pool::new());
/// # let tree = Tree::parse(&source, &mut pool, |parser| {
/// #     parser.expression(&[Operators::Left(&["-"], Kind::Difference)], |parser| _ = parser.expect(Kind::Name));
/// # });
/// views! { Kind;
///     enum Expression { Difference, Name }
///     struct Difference { left: Expression, right: Expression[1] }
///     struct Name {}
/// }
///
/// // a-b-c
/// let whole: Difference = tree.root().views().next().unwrap();
/// assert!(matches!(whole.left(), Some(Expression::Difference(_))));
/// assert_eq!(whole.right().unwrap().text(), "c");
/// ```
#[macro_export]
macro_rules! views {
    ($kinds:ty; $($(#[$attribute:meta])* $visibility:vis $sort:ident $name:ident { $($body:tt)* })*) => {
        $($crate::__view! { $kinds; $(#[$attribute])* $visibility $sort $name { $($body)* } })*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($kinds:ty; $(#[$attribute:meta])* $visibility:vis struct $name:ident {
        $($(#[$doc:meta])* $accessor:ident: $child:tt $([$nth:literal])? $(= $label:path)?),* $(,)?
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name<'t>($crate::Element<'t, $kinds>);

        impl<'t> $name<'t> {
            $($crate::__view! { @accessor $(#[$doc])* $visibility $accessor $child $($nth)? $(= $label)? })*
        }

        impl<'t> $crate::View<'t> for $name<'t> {
            type Kind = $kinds;

            #[inline]
            fn cast(element: $crate::Element<'t, $kinds>) -> ::core::option::Option<Self> {
                (element.kind() == <$kinds>::$name).then_some($name(element))
            }
        }

        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $crate::Element<'t, $kinds>;

            #[inline]
            fn deref(&self) -> &$crate::Element<'t, $kinds> {
                &self.0
            }
        }
    };
    ($kinds:ty; $(#[$attribute:meta])* $visibility:vis enum $name:ident {
        $($(#[$doc:meta])* $choice:ident),* $(,)?
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        $visibility enum $name<'t> {
            $($(#[$doc])* $choice($choice<'t>),)*
        }

        impl<'t> $crate::View<'t> for $name<'t> {
            type Kind = $kinds;

            #[inline]
            fn cast(element: $crate::Element<'t, $kinds>) -> ::core::option::Option<Self> {
                ::core::option::Option::None$(.or_else(|| <$choice<'t> as $crate::View<'t>>::cast(element).map(Self::$choice)))*
            }
        }

        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $crate::Element<'t, $kinds>;

            #[inline]
            fn deref(&self) -> &$crate::Element<'t, $kinds> {
                match self {
                    $(Self::$choice(view) => view,)*
                }
            }
        }
    };
    (@accessor $(#[$doc:meta])* $visibility:vis $accessor:ident bool = $label:path) => {
        $(#[$doc])*
        $visibility fn $accessor(self) -> bool {
            self.0.labelled::<$crate::Element<'t, _>>($label).next().is_some()
        }
    };
    (@accessor $(#[$doc:meta])* $visibility:vis $accessor:ident [$child:ident] = $label:path) => {
        $(#[$doc])*
        $visibility fn $accessor(self) -> impl ::core::iter::Iterator<Item = $child<'t>> {
            self.0.labelled($label)
        }
    };
    (@accessor $(#[$doc:meta])* $visibility:vis $accessor:ident $child:ident = $label:path) => {
        $(#[$doc])*
        $visibility fn $accessor(self) -> ::core::option::Option<$child<'t>> {
            self.0.labelled($label).next()
        }
    };
    (@accessor $(#[$doc:meta])* $visibility:vis $accessor:ident [$child:ident]) => {
        $(#[$doc])*
        $visibility fn $accessor(self) -> impl ::core::iter::Iterator<Item = $child<'t>> {
            self.0.views()
        }
    };
    (@accessor $(#[$doc:meta])* $visibility:vis $accessor:ident $child:ident $($nth:literal)?) => {
        $(#[$doc])*
        $visibility fn $accessor(self) -> ::core::option::Option<$child<'t>> {
            self.0.views()$(.skip($nth))?.next()
        }
    };
}
