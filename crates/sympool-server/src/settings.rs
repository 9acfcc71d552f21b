//! The editor's settings, and making the front end again when what it is made from changes.

use serde_json::{Map, Value, json};
use sympool_workspace::{Questions, catch_panic};

use crate::setup::Watched;
use crate::state::State;
use crate::{Context, Setup};

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) initial: Map<String, Value>,
    pub(crate) later: Map<String, Value>,
    /// What the front end was last made from. The first is `None` if it must be made again in any case.
    pub(crate) applied: Option<Map<String, Value>>,
    pub(crate) watched: Vec<Watched>,
}

impl Settings {
    /// The method by which the server asks for them.
    pub(crate) const REQUEST: &str = "workspace/configuration";

    /// The editor may send its settings for this server alone, or those for all under their names.
    pub(crate) fn own(mut settings: Value, name: &str) -> Map<String, Value> {
        let own = settings.get_mut(name).filter(|it| it.is_object()).map(Value::take);
        match own.unwrap_or(settings) {
            Value::Object(settings) => settings,
            _ => Map::new(),
        }
    }

    pub(crate) fn merged(&self) -> Map<String, Value> {
        let later = self.later.iter().filter(|(_, value)| !value.is_null());
        self.initial.iter().chain(later).map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}

impl<Q: Questions> Context<'_, Q> {
    /// Has the front end made again if it is outdated, and tells whether it was.
    pub(crate) fn renew_setup(&mut self) -> bool {
        let State { questions, host, projects, settings, warnings, .. } = &mut *self.state;
        let merged = settings.merged();
        if settings.applied.as_ref() == Some(&merged) {
            return false;
        }
        log::info!("setting up for the folders {:?}, with {}", projects.folders, json!(merged));
        let mut setup = Setup::new(&**host, &projects.folders);
        setup.settings = merged;
        let configure =
            || (self.configure)(&mut setup, questions).map_err(|error| error.to_string());
        if let Err(error) = catch_panic(configure).flatten() {
            warnings.push(format!("the old settings stay in use: {error}"));
        }
        (settings.applied, settings.watched) = (Some(setup.settings), setup.watched);
        self.state.traits = self.state.questions.traits();
        self.state.has_changes = true;
        true
    }
}
