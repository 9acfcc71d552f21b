//! Loads imports, finds their cycles, and checks each stale file after those that it imports.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Source, TextRange};
use sympool_intern::Pool;
use sympool_scope::{FileId, Suggester};

use super::module::Module;
use super::resolve::{self, Surroundings};
use super::{Analysis, Loader, ScopeKind};
use crate::syntax::SyntaxTree;
use crate::syntax::ast::Statement;

#[derive(Debug)]
pub(super) enum Change {
    Open(Source),
    Close,
    Reload,
}

#[derive(Debug)]
pub(super) struct File {
    pub(super) name: String,
    is_open: bool,
    pub(super) content: Content,
    pub(super) imports: Vec<ImportEdge>,
    /// `None` while the file is stale, and if it has no tree.
    pub(super) module: Option<Module>,
}

#[derive(Debug)]
pub(super) enum Content {
    NotLoaded,
    NotParsed(Source),
    Parsed(SyntaxTree),
    /// The loader failed, for this reason.
    Unreadable(String),
}

#[derive(Debug)]
pub(super) struct ImportEdge {
    /// The string that holds the path.
    pub(super) path: TextRange,
    pub(super) statement: TextRange,
    /// The file, or why the loader could not name one.
    pub(super) target: Result<FileId, String>,
}

/// The files whose imports are being visited, each imported by the one before it.
#[derive(Default)]
pub(super) struct ImportChain {
    /// Each file, and how many of its imports were followed.
    files: Vec<(FileId, usize)>,
    positions: FxHashMap<FileId, usize>,
}

impl File {
    pub(super) fn tree(&self) -> Option<&SyntaxTree> {
        if let Content::Parsed(tree) = &self.content { Some(tree) } else { None }
    }
}

impl ImportChain {
    /// The files from `file` to the end of the chain, if it is on it.
    pub(super) fn since(&self, file: FileId) -> Option<impl ExactSizeIterator<Item = FileId>> {
        Some(self.files[*self.positions.get(&file)?..].iter().map(|&(file, _)| file))
    }

    fn push(&mut self, file: FileId) {
        self.positions.insert(file, self.files.len());
        self.files.push((file, 0));
    }

    fn pop(&mut self) {
        if let Some((file, _)) = self.files.pop() {
            self.positions.remove(&file);
        }
    }
}

impl Analysis {
    pub(super) fn apply_changes(&mut self) {
        let mut stale: FxHashSet<FileId> = FxHashSet::default();
        for (name, change) in std::mem::take(&mut self.changes) {
            let id = self.file_id(name);
            let file = self.file_mut(id);
            (file.is_open, file.content) = match change {
                Change::Open(source) => (true, Content::NotParsed(source)),
                Change::Reload if file.is_open => continue,
                Change::Close | Change::Reload => (false, Content::NotLoaded),
            };
            file.imports.clear();
            if stale.insert(id) {
                stale.extend(self.symbols.file(id).dependents().map(|dependent| dependent.id()));
            }
        }
        // A file in a cycle is checked before one that it imports, whose old names must be gone.
        for id in stale {
            self.symbols.build(id).finish();
            self.file_mut(id).module = None;
        }
    }

    pub(super) fn check_stale_files(
        &mut self,
        pool: &mut Pool,
        loader: &mut dyn Loader,
    ) -> Vec<String> {
        let mut roots: Vec<FileId> = self.by_name.values().copied().collect();
        roots.retain(|id| self.files[id].is_open);
        let mut reached: FxHashSet<FileId> = FxHashSet::default();
        let mut suggester = Suggester::new();
        let mut checked = Vec::new();

        // A loop with its own stack, because a chain of imports can be any length.
        let mut chain = ImportChain::default();
        for root in roots {
            let mut next = Some(root);
            loop {
                if let Some(id) = next.take().filter(|&id| reached.insert(id)) {
                    self.load(id, pool, loader);
                    chain.push(id);
                }
                let Some((id, followed)) = chain.files.last_mut() else { break };
                if let Some(import) = self.files[id].imports.get(*followed) {
                    *followed += 1;
                    next = import.target.as_ref().ok().copied();
                } else {
                    let id = *id;
                    checked.extend(self.check_if_stale(id, &chain, pool, &mut suggester));
                    chain.pop();
                }
            }
        }

        self.by_name.retain(|_, id| reached.contains(id));
        for (id, _) in self.files.extract_if(|id, _| !reached.contains(id)) {
            self.symbols.remove_file(id);
        }
        checked
    }

    /// A file and all that it imports, each after its own imports.
    pub(super) fn closure(&self, root: FileId) -> Vec<FileId> {
        let mut reached = FxHashSet::from_iter([root]);
        let mut order = Vec::new();
        let mut chain = vec![(root, self.files[&root].imports.iter())];
        while let Some((id, imports)) = chain.last_mut() {
            let mut targets = imports.filter_map(|import| import.target.as_ref().ok().copied());
            match targets.find(|&target| reached.insert(target)) {
                Some(target) => chain.push((target, self.files[&target].imports.iter())),
                None => {
                    order.push(*id);
                    chain.pop();
                }
            }
        }
        order
    }

    fn load(&mut self, id: FileId, pool: &mut Pool, loader: &mut dyn Loader) {
        let file = self.file_mut(id);
        let loaded = match &file.content {
            Content::Parsed(_) | Content::Unreadable(_) => return,
            Content::NotParsed(source) => Ok(source.clone()),
            Content::NotLoaded => loader.load(&file.name),
        };
        let tree = match loaded {
            Ok(source) => SyntaxTree::parse(&source, pool),
            Err(error) => return file.content = Content::Unreadable(error.to_string()),
        };

        let importer = file.name.clone();
        let mut imports = Vec::new();
        resolve::each_declaration(&tree, &mut |statement| {
            if let Statement::Import(import) = statement
                && let Some(token) = import.path()
                && let Some(path) = token.unquoted()
            {
                let located = loader.locate(&importer, &path).map_err(|error| error.to_string());
                let target = located.map(|name| self.file_id(name));
                imports.push(ImportEdge { path: token.range(), statement: import.range(), target });
            }
        });
        let file = self.file_mut(id);
        (file.content, file.imports) = (Content::Parsed(tree), imports);
    }

    /// Returns the file's name if it was checked.
    fn check_if_stale(
        &mut self,
        id: FileId,
        chain: &ImportChain,
        pool: &mut Pool,
        suggester: &mut Suggester,
    ) -> Option<String> {
        let file = &self.files[&id];
        let tree = file.tree().filter(|_| file.module.is_none())?;
        let surroundings = Surroundings {
            files: &self.files,
            host: (self.host, self.host_module.as_ref()?),
            chain,
            infers_operations: self.options.inference,
        };
        let builder = self.symbols.build(id);
        let module = resolve::resolve(tree, &file.imports, surroundings, builder, pool, suggester);
        let file = self.file_mut(id);
        file.module = Some(module);
        Some(file.name.clone())
    }

    fn file_id(&mut self, name: String) -> FileId {
        *self.by_name.entry(name).or_insert_with_key(|name| {
            let id = self.symbols.add_file(ScopeKind::File);
            let (name, content) = (name.clone(), Content::NotLoaded);
            let file = File { name, is_open: false, content, imports: Vec::new(), module: None };
            self.files.insert(id, file);
            id
        })
    }

    fn file_mut(&mut self, id: FileId) -> &mut File {
        self.files.get_mut(&id).expect("ids come from `file_id`, and files go only after an update")
    }
}
