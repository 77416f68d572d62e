//! Refusing the parts of a regular expression that need Unicode's tables.
//!
//! The parser has those only if some other crate of a program asks for them. What a pattern does
//! must not depend on that.

use alloc::vec::Vec;

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, Flags, Visitor};

/// The offset of the first part of `tree` that needs the tables.
pub(super) fn first_need(tree: &Ast) -> Option<usize> {
    ast::visit(tree, Scopes::default()).err()
}

#[derive(Default)]
struct Scopes {
    is_unicode: bool,
    ignores_case: bool,
    /// For each open group, the values that `is_unicode` and `ignores_case` had outside it.
    outer: Vec<(bool, bool)>,
}

impl Scopes {
    fn set(&mut self, flags: &Flags) {
        self.is_unicode = flags.flag_state(Flag::Unicode).unwrap_or(self.is_unicode);
        self.ignores_case = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case);
    }
}

impl Visitor for Scopes {
    type Output = ();
    type Err = usize;

    fn finish(self) -> Result<(), usize> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), usize> {
        let has_need = match tree {
            Ast::Flags(set) => {
                self.set(&set.flags);
                false
            }
            Ast::Group(group) => {
                self.outer.push((self.is_unicode, self.ignores_case));
                if let Some(flags) = group.flags() {
                    self.set(flags);
                }
                false
            }
            Ast::ClassUnicode(_) => true,
            Ast::ClassPerl(_) => self.is_unicode,
            Ast::Literal(_) | Ast::ClassBracketed(_) => self.is_unicode && self.ignores_case,
            _ => false,
        };
        if has_need { Err(tree.span().start.offset) } else { Ok(()) }
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<(), usize> {
        if let Ast::Group(_) = tree {
            (self.is_unicode, self.ignores_case) = self.outer.pop().unwrap_or_default();
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), usize> {
        let has_need = matches!(item, ClassSetItem::Unicode(_))
            || (self.is_unicode && matches!(item, ClassSetItem::Perl(_)));
        if has_need { Err(item.span().start.offset) } else { Ok(()) }
    }
}
