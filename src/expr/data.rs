//! Declared data types. They are interned like names, so that a constructor fits in a node.

use std::sync::{LazyLock, PoisonError, RwLock};

use super::{Symbol, Type, TypeKind};

const PARAMETER_BITS: u32 = 4;
const CONSTRUCTOR_BITS: u32 = 8;
const MOST_DECLARATIONS: usize = (1 << 16) - 1;

/// `data Name A … = K(F, …) | …`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: Symbol,
    pub parameters: Vec<Symbol>,
    /// Each with the types of its fields, in which `Data::itself` stands for the declared type.
    pub constructors: Vec<(Symbol, Vec<Type>)>,
}

/// A data type: the number of its declaration, and of its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Data(u32);

/// A data type, and a place among its constructors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor(pub(super) u32);

static DECLARATIONS: LazyLock<RwLock<Vec<&'static Declaration>>> =
    LazyLock::new(|| RwLock::new(built_in().map(|declaration| &*Box::leak(Box::new(declaration))).to_vec()));

/// In the order of the constants of `Data`.
fn built_in() -> [Declaration; 7] {
    let [a, b] = ["A", "B"].map(|name| Type::new([TypeKind::Atom(Symbol::new(name))]));
    let list = Type::new([TypeKind::Data(Data::itself(1), None), a.root().kind()]);
    let declare = |name, parameters: &[&str], constructors: &[(&str, &[&Type])]| Declaration {
        name: Symbol::new(name),
        parameters: parameters.iter().map(|name| Symbol::new(name)).collect(),
        constructors: (constructors.iter())
            .map(|(name, fields)| (Symbol::new(name), fields.iter().map(|&field| field.clone()).collect()))
            .collect(),
    };
    [
        declare("Int", &[], &[]),
        declare("bot", &[], &[]),
        declare("top", &[], &[("Unit", &[])]),
        declare("Bool", &[], &[("True", &[]), ("False", &[])]),
        declare("Pair", &["A", "B"], &[("Pair", &[&a, &b])]),
        declare("Either", &["A", "B"], &[("Inl", &[&a]), ("Inr", &[&b])]),
        declare("List", &["A"], &[("Nil", &[]), ("Cons", &[&a, &list])]),
    ]
}

impl Data {
    pub const MOST_PARAMETERS: usize = (1 << PARAMETER_BITS) - 1;
    pub const MOST_CONSTRUCTORS: usize = 1 << CONSTRUCTOR_BITS;

    /// It has no constructors, and no `case` either.
    pub const INT: Self = Self::numbered(0, 0);
    /// What `case {}` takes apart. As a type it is written with the atom ⊥.
    pub const VOID: Self = Self::numbered(1, 0);
    pub const UNIT: Self = Self::numbered(2, 0);
    pub const BOOL: Self = Self::numbered(3, 0);
    pub const AND: Self = Self::numbered(4, 2);
    pub const OR: Self = Self::numbered(5, 2);
    pub const LIST: Self = Self::numbered(6, 1);
    pub const BUILT_IN: [Self; 6] = [Self::INT, Self::UNIT, Self::BOOL, Self::AND, Self::OR, Self::LIST];

    const fn numbered(number: usize, parameters: usize) -> Self {
        Self((number << PARAMETER_BITS | parameters) as u32)
    }

    /// A type within its own declaration.
    pub const fn itself(parameters: usize) -> Self {
        Self::numbered(MOST_DECLARATIONS, parameters)
    }

    /// The type that is declared so. `None` if the process has declared too many.
    pub fn declared(declaration: Declaration) -> Option<Self> {
        let mut all = DECLARATIONS.write().unwrap_or_else(PoisonError::into_inner);
        let parameters = declaration.parameters.len();
        let number = all.iter().position(|known| **known == declaration).unwrap_or(all.len());
        if number == all.len() && number < MOST_DECLARATIONS {
            all.push(Box::leak(Box::new(declaration)));
        }
        (number < MOST_DECLARATIONS).then(|| Self::numbered(number, parameters))
    }

    pub fn declaration(self) -> &'static Declaration {
        DECLARATIONS.read().unwrap_or_else(PoisonError::into_inner)[(self.0 >> PARAMETER_BITS) as usize]
    }

    pub fn name(self) -> Symbol {
        self.declaration().name
    }

    pub fn parameter_count(self) -> usize {
        self.0 as usize & Self::MOST_PARAMETERS
    }

    pub fn is_itself(self) -> bool {
        self == Self::itself(self.parameter_count())
    }

    /// Whether it has a mode.
    pub fn has_fields(self) -> bool {
        self.is_itself() || self.declaration().constructors.iter().any(|(_, fields)| !fields.is_empty())
    }

    /// Whether its values can hold values of the same type, or of another such.
    pub fn is_recursive(self) -> bool {
        let fields = self.declaration().constructors.iter().flat_map(|(_, fields)| fields);
        let mut kinds = fields.flat_map(|field| field.root().kinds());
        let (mut pending, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        pending.extend(&mut kinds);
        while let Some(kind) = pending.pop() {
            match kind {
                TypeKind::Data(data, _) if data.is_itself() => return true,
                TypeKind::Data(data, _) if seen.insert(data) => {
                    let fields = data.declaration().constructors.iter().flat_map(|(_, fields)| fields);
                    pending.extend(fields.flat_map(|field| field.root().kinds()));
                }
                TypeKind::Data(..) | TypeKind::Atom(_) | TypeKind::Arrow(_) | TypeKind::Monad => {}
            }
        }
        false
    }

    const fn constructor(self, index: usize) -> Constructor {
        Constructor(self.0 << CONSTRUCTOR_BITS | index as u32)
    }

    pub fn constructors(self) -> impl Iterator<Item = Constructor> {
        (0..self.declaration().constructors.len()).map(move |index| self.constructor(index))
    }
}

impl Constructor {
    pub const UNIT: Self = Data::UNIT.constructor(0);
    pub const TRUE: Self = Data::BOOL.constructor(0);
    pub const FALSE: Self = Data::BOOL.constructor(1);
    pub const PAIR: Self = Data::AND.constructor(0);
    pub const INL: Self = Data::OR.constructor(0);
    pub const INR: Self = Data::OR.constructor(1);
    pub const NIL: Self = Data::LIST.constructor(0);
    pub const CONS: Self = Data::LIST.constructor(1);

    pub fn of_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn data(self) -> Data {
        Data(self.0 >> CONSTRUCTOR_BITS)
    }

    pub fn index(self) -> usize {
        self.0 as usize % Data::MOST_CONSTRUCTORS
    }

    pub fn name(self) -> Symbol {
        self.data().declaration().constructors[self.index()].0
    }

    pub fn fields(self) -> &'static [Type] {
        &self.data().declaration().constructors[self.index()].1
    }
}
