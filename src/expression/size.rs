//! The limits on a list's size. They refuse it before building it has taken much time or memory.

use alloc::{vec, vec::Vec};

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, Flags, Visitor};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::PatternError;

/// The most memory that a list's compiled patterns may take.
const MAX_MEMORY: usize = 512 << 20;
/// Translating a pattern copies a table of some kilobytes for each of Unicode's classes. Far fewer
/// than this many are too large to compile.
const MAX_TABLES: usize = 4096;
/// Translating a class under `(?i)` looks at each of its characters. This many take about two
/// seconds.
const MAX_FOLDED: u64 = 1 << 30;

/// About how many characters `\w` has, and how many any class can have.
const WORD_CHARACTERS: u64 = 150_000;
const ALL_CHARACTERS: u64 = char::MAX as u64;

/// What the rest of a list may still take.
pub(super) struct Allowance {
    memory: usize,
    folded: u64,
}

impl Allowance {
    pub(super) fn new() -> Self {
        Self { memory: MAX_MEMORY, folded: MAX_FOLDED }
    }

    /// Charges for a pattern that has been compiled.
    pub(super) fn spend_memory(&mut self, index: usize, bytes: usize) -> Result<(), PatternError> {
        self.memory = self.memory.checked_sub(bytes).ok_or(PatternError::ListTooLargeAt(index))?;
        Ok(())
    }

    /// Charges for translating the classes of a pattern.
    pub(super) fn spend_on_classes(
        &mut self,
        index: usize,
        ast: &Ast,
        is_unicode: bool,
    ) -> Result<(), PatternError> {
        let modes = vec![Modes { is_unicode, ignores_case: false }];
        let Ok(Classes { tables, folded, .. }) =
            ast::visit(ast, Classes { modes, tables: 0, folded: 0 });
        if tables > MAX_TABLES || folded > MAX_FOLDED {
            return Err(PatternError::TooLargeAt(index));
        }
        self.folded = self.folded.checked_sub(folded).ok_or(PatternError::ListTooLargeAt(index))?;
        Ok(())
    }
}

/// About how much memory `hir` takes.
pub(super) fn memory_of(hir: &Hir) -> usize {
    let own = match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => size_of_val(class.ranges()),
        HirKind::Class(Class::Bytes(class)) => size_of_val(class.ranges()),
        other => other.subs().iter().map(memory_of).sum(),
    };
    size_of::<Hir>() + hir.properties().memory_usage() + own
}

#[derive(Clone, Copy)]
struct Modes {
    is_unicode: bool,
    ignores_case: bool,
}

/// Counts what translating a pattern's classes would take.
struct Classes {
    /// The modes of each group that is open, the innermost last.
    modes: Vec<Modes>,
    tables: usize,
    folded: u64,
}

impl Classes {
    fn set(&mut self, flags: &Flags) {
        if let Some(modes) = self.modes.last_mut() {
            modes.is_unicode = flags.flag_state(Flag::Unicode).unwrap_or(modes.is_unicode);
            modes.ignores_case =
                flags.flag_state(Flag::CaseInsensitive).unwrap_or(modes.ignores_case);
        }
    }

    fn add(&mut self, tables: usize, characters: u64) {
        if let Some(Modes { is_unicode: true, ignores_case }) = self.modes.last() {
            self.tables += tables;
            self.folded += if *ignores_case { characters } else { 0 };
        }
    }
}

impl Visitor for Classes {
    type Output = Self;
    type Err = core::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Group(group) => {
                self.modes.extend(self.modes.last().copied());
                if let Some(flags) = group.flags() {
                    self.set(flags);
                }
            }
            Ast::Flags(set) => self.set(&set.flags),
            Ast::ClassPerl(class) => {
                self.add(usize::from(class.kind == ast::ClassPerlKind::Word), 0)
            }
            Ast::ClassUnicode(_) => self.add(1, ALL_CHARACTERS),
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(_) = ast {
            self.modes.pop();
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Range(range) => {
                self.add(0, u64::from(range.end.c) - u64::from(range.start.c))
            }
            ClassSetItem::Perl(class) => {
                let is_word = class.kind == ast::ClassPerlKind::Word;
                let characters = if is_word { WORD_CHARACTERS } else { 0 };
                self.add(is_word.into(), if class.negated { ALL_CHARACTERS } else { characters });
            }
            ClassSetItem::Unicode(_) => self.add(1, ALL_CHARACTERS),
            // A class within another is folded again with the rest of that one.
            ClassSetItem::Bracketed(_) => self.add(0, ALL_CHARACTERS),
            ClassSetItem::Ascii(class) if class.negated => self.add(0, ALL_CHARACTERS),
            _ => {}
        }
        Ok(())
    }
}
