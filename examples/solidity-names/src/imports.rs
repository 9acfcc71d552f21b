//! From the path of an import to a file.

use std::io;
use std::path::Path;
use std::str::FromStr;

use sympool::workspace::Locator;

use crate::Solidity;

/// As solc has it: `CONTEXT:PREFIX=TARGET`, or `PREFIX=TARGET` for all files.
#[derive(Clone, Debug)]
pub struct Remapping {
    /// The start of the names of the files in which it holds.
    context: String,
    prefix: String,
    target: String,
    /// The folder of the only project in which it holds.
    project: Option<String>,
}

impl FromStr for Remapping {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Remapping, Self::Err> {
        let (start, target) = text.split_once('=').ok_or("a remapping is written PREFIX=TARGET")?;
        let (context, prefix) = start.split_once(':').unwrap_or(("", start));
        if prefix.is_empty() {
            return Err("the prefix of a remapping cannot be empty");
        }
        Ok(Remapping {
            context: context.into(),
            prefix: prefix.into(),
            target: target.into(),
            project: None,
        })
    }
}

impl Remapping {
    /// The same, for the files of one project.
    #[must_use]
    pub fn for_project(self, folder: &str) -> Remapping {
        Remapping { project: Some(folder.to_owned()), ..self }
    }

    /// An editor names files by their whole paths, and the context starts at the project's folder.
    fn holds_in(&self, files: &Locator<'_>) -> bool {
        let importer = files.importer();
        let project = files.project_folder();
        let path = importer.strip_prefix(project).unwrap_or(importer);
        let path = path.trim_start_matches("./").trim_start_matches('/');
        self.project.as_ref().is_none_or(|own| own == project)
            && (importer.starts_with(&self.context) || path.starts_with(&self.context))
    }
}

impl Solidity {
    /// A path that is not relative is looked for in the project's folder, in the folders of the settings, and in each
    /// `node_modules` from the importer's folder upwards.
    pub(crate) fn find_import(&self, path: &str, files: &mut Locator<'_>) -> io::Result<String> {
        if path.starts_with("./") || path.starts_with("../") {
            return files.beside(path);
        }
        let path = self.remap(files, path);
        let mut folders = vec![String::new()];
        if !Path::new(&path).has_root() {
            folders.extend(self.folders.iter().cloned());
            let importer = files.importer();
            for (slash, _) in importer.rmatch_indices('/') {
                folders.push(format!("{}/node_modules", &importer[..slash]));
            }
            folders.push("node_modules".to_owned());
        }
        files.search(&folders, &path)
    }

    /// The longest context wins, then the longest prefix, and then the last remapping.
    fn remap(&self, files: &Locator<'_>, path: &str) -> String {
        let fitting = self
            .remappings
            .iter()
            .filter(|remapping| remapping.holds_in(files) && path.starts_with(&remapping.prefix));
        match fitting.max_by_key(|remapping| (remapping.context.len(), remapping.prefix.len())) {
            Some(remapping) => format!("{}{}", remapping.target, &path[remapping.prefix.len()..]),
            None => path.to_owned(),
        }
    }
}
