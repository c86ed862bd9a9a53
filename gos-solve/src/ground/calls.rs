//! Predicates and their calls.

use std::ops::Range;

use gos_sema::instance::{self, lay_out};
use gos_sema::model::{Declaration, Expr, ExprKind, Predicate};
use gos_sema::{Fault, STACK_SIZE, Span, SymbolId};

use super::machine::Machine;
use super::natives::Native;
use super::scalar::Scalar;
use super::statements::Block;
use super::values::{List, Load};
use super::{Code, Compiler, Site};
use crate::flat::Domain;
use crate::stop::{Outcome, Stop};

const MAX_CALL_DEPTH: usize = 10_000;

pub(super) struct Body {
    formals: Range<usize>,
    /// The slots of its locals and its loop names.
    others: Range<usize>,
    locals: Vec<Local>,
    block: Block,
    memos: Range<usize>,
    native: Option<Native>,
}

impl Body {
    fn run(&self, m: &mut Machine) -> Outcome {
        if let Some(native) = self.native
            && native.write(m, self.formals.start)?
        {
            return Ok(());
        }
        self.locals.iter().try_for_each(|local| local.declare(m))?;
        self.block.run(m)
    }

    /// The slots that a call saves, in the order it saves them.
    pub(super) fn slots(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.formals.clone().chain(self.others.clone())
    }
}

struct Local {
    symbol: SymbolId,
    sizes: Vec<(Scalar, Site)>,
    domain: Option<Code<Domain>>,
    site: Site,
}

/// A call in progress.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) site: Site,
    pub(super) predicate: usize,
    /// Whether it saved the slots of a call of the same predicate that is still in progress.
    pub(super) saves: bool,
    /// Where the machine's own stack stood.
    stack: usize,
}

impl Compiler<'_> {
    pub(super) fn predicate(&mut self, predicate: &Predicate) -> Body {
        let first = predicate.formals.first().map_or(0, |formal| formal.symbol.index());
        let first_memo = self.memos;
        Body {
            formals: first..first + predicate.formals.len(),
            others: predicate.slots.clone(),
            locals: predicate.locals.iter().map(|local| self.local(local)).collect(),
            block: self.block(&predicate.body),
            memos: first_memo..self.memos,
            // A conflict is made of the statements of the body.
            native: Native::of(self.model, predicate).filter(|_| self.grounds_everything()),
        }
    }

    fn local(&mut self, local: &Declaration) -> Local {
        let symbol = self.model.symbol(local.symbol);
        self.scope = symbol.outer;
        Local {
            symbol: local.symbol,
            sizes: local.sizes.iter().map(|size| (self.scalar(size), self.site(size.span))).collect(),
            domain: local.domain.as_ref().map(|domain| self.domain(domain)),
            site: self.site(symbol.declaration),
        }
    }

    fn domain(&mut self, list: &Expr) -> Code<Domain> {
        // A range may have more values than a list can.
        if let ExprKind::Range(ends) = &list.kind {
            let (first, last) = (self.scalar(&ends[0]), self.scalar(&ends[1]));
            return Box::new(move |m| Ok(Domain::range(first.get(m)?.into(), last.get(m)?.into())));
        }
        let list = self.list(list);
        Box::new(move |m| match list(m)? {
            List { load: Load::Itself, first, length, .. } => {
                Ok(Domain::range(first.into(), i128::from(first) + i128::from(length) - 1))
            }
            list => Ok(Domain::of(m.collect(list)?.into_iter().map(i128::from))),
        })
    }

    pub(super) fn call(&mut self, predicate: u32, arguments: &[Expr], span: Span) -> Code<()> {
        let (predicate, site) = (predicate as usize, self.site(span));
        let formals = &self.model.predicates[predicate].formals;
        let arguments: Vec<_> =
            arguments.iter().zip(formals).map(|(argument, formal)| self.scalar_as(argument, formal.ty.base)).collect();
        Box::new(move |m| {
            let (mark, axes, start) = (m.mark(), m.axes.len(), m.scratch.len());
            m.tick()?;
            arguments.iter().try_for_each(|argument| argument.get(m).map(|value| m.scratch.push(value)))?;
            // Calls within the limit on depth could still exhaust the stack, if each sits in deeply nested blocks.
            let stack = std::ptr::from_ref(&start).addr();
            let used = m.frames.first().map_or(0, |outermost| outermost.stack.abs_diff(stack));
            if m.frames.len() >= MAX_CALL_DEPTH || used > STACK_SIZE / 4 * 3 {
                return Err(m.fault(Fault::CallsTooDeep(m.frames.len()), site));
            }
            let predicates = m.predicates.clone();
            let (body, saves) = (&predicates[predicate], m.calling[predicate]);
            if saves {
                m.saved.extend(body.slots().map(|slot| m.slots[slot]));
            }
            body.formals.clone().zip(m.scratch.drain(start..)).for_each(|(slot, value)| m.slots[slot] = value);
            m.calling[predicate] = true;
            m.frames.push(Frame { site, predicate, saves, stack });
            let outcome = body.run(m);
            m.frames.pop();
            m.calling[predicate] = saves;
            if saves {
                body.slots().rev().for_each(|slot| m.slots[slot] = m.saved.pop().unwrap_or_default());
                m.memos[body.memos.clone()].fill(Default::default());
            }
            m.axes.truncate(axes);
            m.release(mark);
            outcome
        })
    }
}

impl Local {
    fn declare(&self, m: &mut Machine) -> Outcome {
        m.slots[self.symbol.index()] = self.allocate(m).map_err(|stop| m.locate(stop, self.site))?;
        Ok(())
    }

    fn allocate(&self, m: &mut Machine) -> Outcome<i64> {
        let size = |(size, site): &(Scalar, Site)| match size.get(m)? {
            size @ ..0 => Err(m.fault(Fault::NegativeSize(size), *site)),
            size => Ok(size),
        };
        let sizes = self.sizes.iter().map(size).collect::<Outcome<Vec<_>>>()?;
        let axis = m.axes.len() as u32;
        let count = lay_out(&sizes, m.element_limit(), &mut m.axes).ok_or(Stop::Elements)?;
        let start = match &self.domain {
            None => m.builder.fresh_block(count as u64)?.into(),
            Some(domain) => {
                let domain = domain(m)?;
                let start = m.terms.len() as i64;
                (0..count)
                    .try_for_each(|_| m.tick().and_then(|()| m.declare_integer(self.symbol, &domain)).map(drop))?;
                start
            }
        };
        Ok(match sizes.len() {
            0 => start,
            rank => m.keep_list(m.array(instance::Block { start, axis }, rank as u8, Load::Itself)),
        })
    }
}
