//! What each word and operator of the language means.

/// A word, how it is used, and what it does.
pub(crate) const KEYWORDS: &[(&str, &str, &str)] = &[
    ("entities", "entities:", "Defines kinds of records that group params and variables."),
    (
        "viewpoint",
        "viewpoint:",
        "Declares the params, which the data gives, and the variables, which the solver decides.",
    ),
    ("predicates", "predicates:", "Defines named groups of constraints, and includes files of them."),
    ("constraints", "constraints:", "Holds the statements that a solution must satisfy."),
    ("output", "output:", "Each expression here is printed for a solution, on a line of its own."),
    ("var", "var name[size];", "An unknown that the solver decides: a bool, or with `var int` an int from a domain."),
    ("param", "param int name[size];", "A value that is known before solving, from the data file or from `:=`."),
    ("int", "int", "A whole number of 64 bits."),
    ("bool", "bool", "True or false."),
    ("include", "include \"path.bup\";", "Reads the predicates of another file. The path is relative to this one."),
    (
        "forall",
        "forall(name in list) { … };",
        "Adds its statements once for each element. The first generator is the outermost loop.",
    ),
    (
        "if",
        "if (condition) { … } else { … };",
        "Adds statements only where a known condition holds. For a variable, use `->`.",
    ),
    ("else", "if (condition) { … } else { … };", "Adds its statements where no earlier condition holds."),
    ("in", "name in list", "Walks a list, or gives the values that an int may take."),
    ("where", "[element | name in list where condition]", "Keeps only the elements for which a known condition holds."),
    ("true", "true", "The known bool that holds."),
    ("false", "false", "The known bool that does not hold."),
    ("not", "not condition", "Negates a known bool. In a formula, write `!`."),
    ("and", "a and b", "Both known bools hold; it stops at the first that does not. In a formula, write `&`."),
    ("or", "a or b", "One of the known bools holds; it stops at the first that does. In a formula, write `|`."),
    ("EO", "EO(literals)", "Exactly one of the literals is true."),
    ("AMO", "AMO(literals)", "At most one of the literals is true."),
    ("ALO", "ALO(literals)", "At least one of the literals is true."),
    ("EK", "EK(literals, k)", "Exactly k of the literals are true."),
    ("AMK", "AMK(literals, k)", "At most k of the literals are true."),
    ("ALK", "ALK(literals, k)", "At least k of the literals are true."),
    ("PB", "PB(weights, literals, k)", "The weights of the true literals add up to at most k."),
    ("all_different", "all_different(ints)", "No two of the ints are equal."),
    ("minimize", "minimize value;", "Asks for a solution in which this int is least."),
    ("maximize", "maximize value;", "Asks for a solution in which this int is greatest."),
    ("length", "length(list)", "How many elements a list has."),
    ("sizeof", "sizeof(list)", "How many elements a list has."),
    ("sum", "sum(ints)", "The total of a list. A bool or a literal counts as 0 or 1."),
    ("min", "min(ints)", "The least of a list, or of two ints."),
    ("max", "max(ints)", "The greatest of a list, or of two ints."),
    ("abs", "abs(value)", "An int without its sign."),
    ("sqrt", "sqrt(value)", "The square root of a known int, rounded down."),
    ("land", "land(bools)", "Whether all of a list of known bools hold."),
    ("lor", "lor(bools)", "Whether any of a list of known bools holds."),
    ("&&", "&&(formulas)", "All of a list hold. That is true of an empty list."),
    ("||", "||(clauses)", "At least one of a list holds. That is false of an empty list."),
    ("@", "constraint @ weight;", "A soft constraint: a solution may break it, at this cost."),
    ("::", "constraint :: name;", "Chooses how the constraint becomes clauses. The solutions stay the same."),
    (":=", "param int name := value;", "Defines a param in the model, so that the data need not."),
    ("_", "array[_]", "Every index of this dimension, in order."),
];

/// The built-ins that are statements.
pub(crate) const CONSTRAINTS: [&str; 8] = ["EO", "AMO", "ALO", "EK", "AMK", "ALK", "PB", "all_different"];
/// The built-ins that have a value.
pub(crate) const FUNCTIONS: [&str; 11] =
    ["length", "sum", "min", "max", "abs", "sqrt", "sizeof", "land", "lor", "&&", "||"];

pub(crate) fn is_built_in(word: &str) -> bool {
    CONSTRAINTS.contains(&word) || FUNCTIONS.contains(&word)
}

/// How a word is used, and what it does.
pub(crate) fn explain(word: &str) -> Option<(&'static str, &'static str)> {
    KEYWORDS.iter().find(|entry| entry.0 == word).map(|&(_, usage, meaning)| (usage, meaning))
}

/// The names that may follow `::`.
pub(crate) const ANNOTATIONS: &[(&str, &str)] = &[
    ("reify", "Lifts the shape rules for this statement, at the price of helper variables."),
    ("pairwise", "At most one: a clause for each pair, and no helpers."),
    ("ladder", "At most one: a chain of helpers, linear in the length."),
    ("bitwise", "At most one: each literal forces its own pattern on a few helper bits."),
    ("commander", "At most one: small groups, each with a helper that stands for it."),
    ("totalizer", "A count: a tree of counters in unary."),
    ("sorter", "A count: a network that sorts the literals."),
    ("bdd", "A weighted sum: a decision diagram."),
    ("gte", "A weighted sum: a tree with a helper for each partial sum."),
    ("adder", "A weighted sum: binary addition, the smallest for large numbers."),
];
