//! `import "NAME"` gives a recipe's functions and exported constants, and does not run the recipe.

use crate::{Outcome, Shelf};
use rhai::{AST, ASTFlags, Engine, EvalAltResult, Module, ModuleResolver, Position, Scope, Shared, Stmt};
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

const DEEPEST: usize = 16;

pub struct Resolver {
    shelf: Shelf,
    /// None while it is being loaded.
    loaded: Mutex<HashMap<String, Option<Shared<Module>>>>,
}

/// The functions and imports of a script.
pub fn declarations(script: &AST) -> AST {
    with_statements(script, |statement| matches!(statement, Stmt::Import(..)))
}

/// The same, and the constants that it exports.
fn exports(script: &AST) -> AST {
    with_statements(script, |statement| match statement {
        Stmt::Import(..) => true,
        Stmt::Var(_, flags, _) => flags.contains(ASTFlags::EXPORTED),
        _ => false,
    })
}

fn with_statements(script: &AST, is_kept: fn(&Stmt) -> bool) -> AST {
    AST::new(script.statements().iter().filter(|statement| is_kept(statement)).cloned(), script.shared_lib().clone())
}

impl Resolver {
    pub fn new(shelf: Shelf) -> Self {
        Self { shelf, loaded: Mutex::default() }
    }
}

impl ModuleResolver for Resolver {
    fn resolve(&self, engine: &Engine, _: Option<&str>, name: &str, position: Position) -> Outcome<Shared<Module>> {
        let loaded = || self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let refused = |reason: String| Box::new(EvalAltResult::ErrorRuntime(reason.into(), position));
        let known = loaded().get(name).cloned();
        match known {
            Some(Some(module)) => return Ok(module),
            Some(None) => return Err(refused(format!("`{name}` imports itself, by way of other recipes or directly"))),
            None if loaded().values().filter(|it| it.is_none()).count() >= DEEPEST => {
                return Err(refused(format!("imports go more than {DEEPEST} deep")));
            }
            None => {}
        }
        let code = self.shelf.code(name).map_err(|error| refused(error.to_string()))?;
        loaded().insert(name.to_owned(), None);
        let module = engine.compile(code).map_err(Box::<EvalAltResult>::from).and_then(|compiled| {
            let mut script = exports(&compiled);
            Module::eval_ast_as_new(Scope::new(), script.set_source(name), engine).map(Shared::new)
        });
        loaded().remove(name);
        let module =
            module.map_err(|error| Box::new(EvalAltResult::ErrorInModule(name.to_owned(), error, position)))?;
        loaded().insert(name.to_owned(), Some(module.clone()));
        Ok(module)
    }
}
