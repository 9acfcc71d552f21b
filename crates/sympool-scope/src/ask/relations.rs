//! Which bindings override, extend or have the type of which.

use crate::describe::{Language, Place, Relation};
use crate::remember::Relatives;
use crate::table::{Binding, Scope, SymbolTable};

impl<'t, L: Language> Binding<'t, L> {
    /// The bindings that this one stands in a relation to: what it directly overrides, its direct bases, or its type.
    /// They are those that the language has named in its answers, or else those that are implied.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let [point, origin] = ["Point", "origin"].map(|name| pool.intern(name));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let (file, range) = (table.add_file(()), TextRange::default());
    /// // struct Point; let origin: Point
    /// let mut builder = table.build(file);
    /// let class = builder.declare(Declaration::new((), point, range, ())).unwrap();
    /// let written = builder.record(Use::new((), point, range));
    /// let value = builder.declare(Declaration::new((), origin, range, ()).with_members(written)).unwrap();
    /// builder.finish();
    ///
    /// let (class, value) = (table.binding(class), table.binding(value));
    /// assert_eq!(value.related(Relation::HasType), [class]);
    /// assert_eq!(class.related_by(Relation::HasType), [value]);
    /// ```
    #[doc(alias("supertypes", "bases"))]
    pub fn related(self, relation: Relation) -> Vec<Self> {
        let given = self.file.given_relations();
        let from_here = &given[given.partition_point(|given| given.from < self.idx)..];
        let mut related = Vec::new();
        for given in from_here.iter().take_while(|given| given.from == self.idx) {
            if given.relation == relation {
                related.extend(self.file.table.heir(given.to));
            }
        }
        if related.is_empty() { self.implied(relation) } else { related }
    }

    /// The other way from [`related`](Self::related), in no set order: what directly overrides this binding, its direct
    /// subtypes, or the values that have it as their type.
    ///
    /// The first call after an edit goes through the whole table.
    #[doc(alias("subtypes", "implementations"))]
    pub fn related_by(self, relation: Relation) -> Vec<Self> {
        let table = self.file.table;
        let find = |relatives: &Relatives| {
            let ids = relatives.get(&(self.identity(), relation)).into_iter().flatten();
            ids.map(|&id| table.binding(id)).collect()
        };
        if table.memory.is_building {
            return find(&table.relatives());
        }
        let known = &table.memory.until_change().relatives[usize::from(table.shows_answers())];
        find(known.get_or_init(|| table.relatives()))
    }

    fn implied(self, relation: Relation) -> Vec<Self> {
        let named_by = |place: Place| match place {
            Place::Path(path) => self.file.table.try_reference(path)?.found(),
            _ => None,
        };
        match relation {
            Relation::Overrides => Vec::new(),
            Relation::Extends => {
                let edges = self.owned_scope().into_iter().flat_map(Scope::edges);
                edges
                    .filter(|edge| edge.is_passed_on())
                    .filter_map(|edge| named_by(edge.target))
                    .collect()
            }
            Relation::HasType => self.details().members.and_then(named_by).into_iter().collect(),
        }
    }
}

impl<L: Language> SymbolTable<L> {
    fn relatives(&self) -> Relatives {
        let mut relatives = Relatives::default();
        for binding in self.files().flat_map(|file| file.bindings()) {
            for relation in [Relation::Overrides, Relation::Extends, Relation::HasType] {
                for other in binding.related(relation) {
                    relatives.entry((other.identity(), relation)).or_default().push(binding.id());
                }
            }
        }
        relatives
    }
}
