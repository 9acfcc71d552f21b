//! What a front end is made from.

use std::error::Error;
use std::fmt;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sympool_diagnostics::Source;
use sympool_workspace::Loader;

/// Makes the front end of `Q` anew.
pub(crate) type Configure<'a, Q> =
    dyn FnMut(&mut Setup<'_>, &mut Q) -> Result<(), Box<dyn Error>> + 'a;

/// The name of a file that was read, and its bytes if it had any.
pub(crate) type Watched = (String, Option<Vec<u8>>);

/// What a front end is made from: the project's folders and files, and the editor's settings. In a server it is made
/// again when any of those changes.
///
/// ```
/// # use std::{collections::HashMap, error::Error};
/// use sympool_server::Setup;
///
/// #[derive(Default, serde::Deserialize)]
/// #[serde(default)]
/// struct Settings {
///     strict: bool,
/// }
///
/// fn is_strict(setup: &mut Setup<'_>) -> Result<bool, Box<dyn Error>> {
///     let settings: Settings = setup.settings()?;
///     Ok(settings.strict || setup.read(&setup.folders()[0], "strict.txt")?.is_some())
/// }
///
/// let files = HashMap::from([("/project/strict.txt".to_owned(), String::new())]);
/// assert!(is_strict(&mut Setup::new(&files, &["/project".to_owned()]))?);
/// # Ok::<(), Box<dyn Error>>(())
/// ```
pub struct Setup<'a> {
    loader: &'a dyn Loader,
    folders: &'a [String],
    pub(crate) settings: Map<String, Value>,
    pub(crate) watched: Vec<Watched>,
}

impl<'a> Setup<'a> {
    /// A setup with no settings.
    pub fn new(loader: &'a dyn Loader, folders: &'a [String]) -> Setup<'a> {
        Setup { loader, folders, settings: Map::new(), watched: Vec::new() }
    }

    /// The [project folders](Loader::project_folder). A command has one, which is empty and means the working folder. A
    /// server has none until the editor has named a folder or opened a file.
    pub fn folders(&self) -> &'a [String] {
        self.folders
    }

    /// The editor's settings: its `initializationOptions`, with each key that its later settings have replaced. A
    /// command has an empty object, so give each field a default.
    ///
    /// # Errors
    ///
    /// When they do not fit the type.
    pub fn settings<T: DeserializeOwned>(&self) -> Result<T, Box<dyn Error>> {
        T::deserialize(&self.settings)
            .map_err(|error| format!("the settings are not valid: {error}").into())
    }

    /// The text of the file at a path in a folder, or `None` if there is none. It is [watched](Setup::watch).
    ///
    /// # Errors
    ///
    /// When it is there, and cannot be read or decoded. The message names it.
    pub fn read(&mut self, folder: &str, path: &str) -> Result<Option<Source>, Box<dyn Error>> {
        let whole = if folder.is_empty() { path.to_owned() } else { format!("{folder}/{path}") };
        let name = self.watch(&whole)?;
        if !self.loader.exists(&name) {
            return Ok(None);
        }
        let source =
            self.loader.load(&name).map_err(|error| format!("cannot read {whole}: {error}"))?;
        Ok(Some(Source::new(whole, source.text())))
    }

    /// Has the front end made again when the saved file at a path changes, appears or goes. It gives the file's name.
    ///
    /// # Errors
    ///
    /// When the path can mean no file.
    pub fn watch(&mut self, path: &str) -> Result<String, Box<dyn Error>> {
        let name = self.loader.locate("", path)?;
        self.watched.push((name.clone(), self.loader.load_bytes(&name).ok()));
        Ok(name)
    }
}

impl fmt::Debug for Setup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setup")
            .field("folders", &self.folders)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
