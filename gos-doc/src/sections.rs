//! The parts of the document, in order.

use gos_sema::model::{Declaration, Entity, Predicate};
use gos_sema::{FileId, Role, Span, SymbolKind};
use gos_syntax::SyntaxKind;

use crate::math::finish;
use crate::{Writer, text};

/// Notation that a reader may not know.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Note {
    Members,
    Range,
    List,
    Length,
    Repeats,
    EveryIndex,
    Slice,
    Brackets,
    Truth,
    Iverson,
    Division,
    Modulo,
    Undefined,
    Outside,
    Quotation,
    PaidOnce,
    Production,
    Derives,
}

impl Note {
    fn text(self) -> &'static str {
        match self {
            Self::Members => "A set's members have an order. As a number, a member is its position, from 0.",
            Self::Modulo => r"The number $a \bmod b$ has the sign of $b$.",
            Self::Outside => "A truth value at an unknown index is false if the index is outside its list.",
            Self::Quotation => r"In a quoted text, $\{x\}$ stands for the value of $x$.",
            Self::PaidOnce => "A soft group of constraints costs its weight once, however many of them fail.",
            Self::Production => {
                r"In a rule, $[x]$ is one symbol of the word and $\varepsilon$ is none. A new name stands for whatever is at its place."
            }
            Self::Derives => {
                r"The formula $\mathsf{r} \Rightarrow^{*} w$ says that the rule derives the whole word $w$."
            }
            Self::Range => r"The range $a, \dots, b$ rises in steps of 1, and is empty if $b < a$.",
            Self::List => r"Angle brackets enclose a list.",
            Self::Length => r"The list $x$ has $\operatorname{len}(x)$ elements.",
            Self::Repeats => r"Over a list, $\in$ takes each element as often as it occurs.",
            Self::EveryIndex => r"An index without limits runs over the whole list.",
            Self::Slice => r"The index $\ast$ gives a list with an element for each value of that index.",
            Self::Brackets => r"A long index is in brackets: $x[i]$ is $x_i$.",
            Self::Truth => r"As a number, true is 1 and false is 0.",
            Self::Iverson => r"The number $\iverson p\closeiverson$ is 1 if $p$ holds, and 0 otherwise.",
            Self::Undefined => "A comparison is false if it divides by zero or has an index outside its list.",
            Self::Division => {
                r"The quotient $a \intdiv b$ is rounded toward zero, and the remainder
$a \intrem b$ has the sign of $a$."
            }
        }
    }
}

impl Writer<'_> {
    pub(crate) fn document(mut self) -> String {
        let model = self.model;
        let name = model.sources[FileId::MAIN].name();
        self.line(concat!(include_str!("preamble.tex"), r"\begin{document}"));
        self.line(&format!(r"{{\centering\LARGE {}\par}}\medskip", text::plain(&name)));
        let sections = self.headers();
        sections.first().into_iter().for_each(|&(_, span)| self.prose(span, 0));
        let introduce = |this: &mut Self, wanted| {
            sections.iter().skip(1).filter(|&&(kind, _)| kind == wanted).for_each(|&(_, span)| this.prose(span, 0));
        };

        introduce(&mut self, SyntaxKind::ViewpointSection);
        let is_enum = |one: &&Declaration| matches!(model.symbol(one.symbol).role, Role::Enum(_));
        let (enums, others): (Vec<_>, Vec<_>) = model.viewpoint.iter().partition(is_enum);
        self.section("Sets", |this| this.table(&enums, false));
        for (title, kind) in
            [("Parameters", SymbolKind::Param), ("Variables", SymbolKind::Variable), ("Records", SymbolKind::Record)]
        {
            let rows = Vec::from_iter(others.iter().copied().filter(|one| model.symbol(one.symbol).kind == kind));
            self.section(title, |this| this.table(&rows, false));
        }
        self.section("Entities", |this| model.entities.iter().for_each(|entity| this.entity(entity)));

        let is_built_in = |one: &&Predicate| model.sources[model.symbol(one.symbol).span.file].is_built_in();
        let own = Vec::from_iter(model.predicates.iter().filter(|one| !is_built_in(one) && one.rule.is_none()));
        let title = match own.iter().filter(|one| one.function.is_some()).count() {
            0 => "Predicates",
            functions if functions == own.len() => "Functions",
            _ => "Predicates and functions",
        };
        self.section(title, |this| {
            if !own.is_empty() || model.predicates.iter().all(|one| one.rule.is_none()) {
                introduce(this, SyntaxKind::PredicatesSection);
            }
            own.iter().for_each(|one| this.predicate(one));
        });
        self.section("Grammar", |this| {
            if own.is_empty() && model.predicates.iter().any(|one| one.rule.is_some()) {
                introduce(this, SyntaxKind::PredicatesSection);
            }
            for (predicate, rule) in model.predicates.iter().filter_map(|one| Some((one, one.rule.as_ref()?))) {
                this.rule(predicate, rule);
            }
        });
        self.section("Constraints", |this| {
            introduce(this, SyntaxKind::ConstraintsSection);
            this.statements(&model.constraints, 0);
        });
        self.section("Objective", |this| this.objective(&model.constraints));
        self.section("From the standard library", |this| {
            let called = std::mem::take(&mut this.called);
            let called = model.predicates.iter().filter(|one| called.contains(&one.symbol));
            called.filter(is_built_in).for_each(|one| this.signature(one));
        });
        self.section("Notation", |this| {
            if model.symbols.iter().any(|symbol| symbol.ty.rank > 0) {
                this.line("Indices count from 0.");
            }
            std::mem::take(&mut this.notes).into_iter().for_each(|note| this.line(note.text()));
        });
        self.line(r"\end{document}");
        self.out
    }

    /// The sections of the model's own file.
    fn headers(&self) -> Vec<(SyntaxKind, Span)> {
        let sections = self.model.sources[FileId::MAIN].parse().syntax().children();
        let sections = sections.filter(|section| section.kind() != SyntaxKind::Library);
        sections.map(|section| (section.kind(), Span { range: section.text_range(), ..Span::START })).collect()
    }

    /// A section with nothing in it is left out.
    fn section(&mut self, title: &str, write: impl FnOnce(&mut Self)) {
        let start = self.out.len();
        write(self);
        if self.out.len() > start {
            self.out.insert_str(start, &format!("\n\\section*{{{title}}}\n"));
        }
    }

    pub(crate) fn heading(&mut self, text: &str) {
        self.line(&format!("\n\\subsection*{{\\raggedright${}$}}", finish(text, 40).concat()));
    }

    fn entity(&mut self, entity: &Entity) {
        let symbol = self.model.symbol(entity.symbol);
        self.heading(&self.name_in(r"\mathsf", &symbol.name));
        self.prose(symbol.declaration, 0);
        self.table(&Vec::from_iter(&entity.fields), true);
        if !entity.constraints.is_empty() {
            self.line(r"\prose{0}{In every such record:}\nopagebreak");
            self.statements(&entity.constraints, 0);
        }
    }

    fn with_formals(&self, predicate: &Predicate) -> String {
        let name = self.name_in(r"\mathsf", &self.model.symbol(predicate.symbol).name);
        let formals = Vec::from_iter(predicate.formals.iter().map(|formal| self.name(formal.symbol)));
        format!("{name}({})", formals.join(&self.comma()))
    }

    fn signature(&mut self, predicate: &Predicate) {
        self.heading(&self.with_formals(predicate));
        self.prose(self.model.symbol(predicate.symbol).declaration, 0);
        self.table(&Vec::from_iter(&predicate.formals), true);
    }

    fn predicate(&mut self, predicate: &Predicate) {
        self.signature(predicate);
        if let Some(value) = predicate.function.and_then(|id| self.model.functions[id as usize].value.as_ref()) {
            let definition = format!("{} :={}{}", self.with_formals(predicate), self.gap(), self.expr(value).text);
            return self.formula(0, false, &definition);
        }
        if !predicate.locals.is_empty() {
            self.line(r"\prose{0}{Each use has its own variables:}\nopagebreak");
            self.table(&Vec::from_iter(&predicate.locals), false);
        }
        self.statements(&predicate.body, 0);
        if predicate.body.is_empty() {
            self.formula(0, false, r"\mathrm{true}");
        }
    }
}
