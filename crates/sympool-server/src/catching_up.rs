//! Keeping the names in step with the editor: the first load, and each update after it.

use std::collections::BTreeSet;
use std::mem;
use std::ops::ControlFlow;
use std::time::Duration;

use serde_json::{Value, json};
use sympool_workspace::{Change, Depth, Questions, Work};

use crate::mailbox::Post;
use crate::protocol::Answer;
use crate::settings::Settings;
use crate::state::{Load, Phase};
use crate::{Context, Refusal};

/// A look at the files that is as quick as this comes before every check.
const QUICK_LOOK: Duration = Duration::from_millis(1);

const CREATE_PROGRESS: &str = "window/workDoneProgress/create";
const LOAD_TOKEN: &str = "load";

/// The progress of the first load, in an editor that shows it.
struct Meter {
    percentage: usize,
}

impl<Q: Questions> Context<'_, Q> {
    /// Applies all changes, and publishes what comes of them.
    pub(crate) fn catch_up(&mut self) {
        if self.state.phase != Phase::Running || self.post.is_leaving(0) {
            return self.post.mailbox.replies.clear();
        }
        if self.state.load == Load::NotYet {
            self.load_first();
        }
        let edited = self.note_changes();
        if self.run(Depth::Open, &edited, None).is_ok() {
            self.publish();
        }
    }

    /// Applies what the questions have been told. That is needed in any case, so it goes on even if the request in hand
    /// is cancelled.
    pub(crate) fn update(&mut self, depth: Depth) -> Answer<()> {
        if depth != Depth::Open {
            self.resume_load()?;
        }
        self.run(depth, &BTreeSet::new(), None)
    }

    /// Loads all files, if that was put off.
    pub(crate) fn resume_load(&mut self) -> Answer<()> {
        if self.state.load != Load::PutOff {
            return Ok(());
        }
        self.set_load(Load::All);
        self.state.has_changes = true;
        self.update(Depth::Open)
    }

    /// Does some work that serves only the request in hand.
    pub(crate) fn work<T>(&mut self, work: impl FnOnce(&mut Q, Work<'_>) -> T) -> T {
        let (questions, files) = self.state.questions_and_files();
        work(questions, Work::new(&files, &mut |_, _| stop_if(self.post.is_cancelled())))
    }

    fn load_first(&mut self) {
        if self.state.client.has("/window/workDoneProgress") {
            self.post.ask(CREATE_PROGRESS, json!({ "token": LOAD_TOKEN }));
        }
        self.post.wait_for_replies();
        let is_granted =
            self.post.mailbox.replies.iter().any(|(method, _)| method == CREATE_PROGRESS);
        let mut meter = is_granted.then(|| Meter::begin(&mut self.post, self.state.traits.name));
        self.note_changes();
        self.set_load(Load::All);
        // The editor has been told nothing yet that it would have to ask for again.
        self.state.has_changes = false;
        if self.run(Depth::Open, &BTreeSet::new(), meter.as_mut()).is_err() {
            log::info!("the load is given up");
            self.set_load(Load::PutOff);
        }
        if meter.is_some() {
            tell(&mut self.post, json!({ "kind": "end" }));
        }
    }

    fn set_load(&mut self, load: Load) {
        self.state.load = load;
        for name in &self.state.host.files() {
            let change = if load == Load::All { Change::Add(name) } else { Change::Remove(name) };
            self.state.questions.note(change);
        }
    }

    /// Tells the questions of all that has changed, and gives the names of the edited documents.
    fn note_changes(&mut self) -> BTreeSet<String> {
        for (method, mut result) in mem::take(&mut self.post.mailbox.replies) {
            if let Some(settings) =
                result.get_mut(0).filter(|it| it.is_object() && method == Settings::REQUEST)
            {
                self.state.settings.later = Settings::own(settings.take(), self.state.traits.name);
            }
        }
        if self.state.needs_look || self.state.host.look_time() < QUICK_LOOK {
            self.look(&[]);
        }
        self.renew_setup();
        let edited = self.state.documents.settle(&mut self.state.questions);
        self.state.has_news |= !edited.is_empty();
        edited
    }

    /// It fails if it is stopped. The editor asks again by itself about the documents that it has `edited`.
    fn run(
        &mut self,
        depth: Depth,
        edited: &BTreeSet<String>,
        mut meter: Option<&mut Meter>,
    ) -> Answer<()> {
        let (questions, files) = self.state.questions_and_files();
        let mut steps = 0;
        let mut progress = |done: usize, total: usize| {
            steps += 1;
            stop_if(self.post.is_leaving(steps))?;
            let Some(meter) = &mut meter else { return ControlFlow::Continue(()) };
            meter.report(&mut self.post, done * 100 / total.max(1));
            stop_if(self.post.mailbox.is_load_cancelled)
        };
        let checked = questions
            .catch_up(depth, Work::new(&files, &mut progress))
            .ok_or_else(Refusal::cancelled)?;
        if !checked.is_empty() {
            log::debug!("files checked: {}", checked.len());
            self.state.has_news = true;
        }
        if mem::take(&mut self.state.has_changes) {
            let is_outdated = |name: &String| {
                self.state.documents.uri_of(name).is_some() && !edited.contains(name)
            };
            self.state.needs_refresh |= checked.iter().any(is_outdated);
        }
        Ok(())
    }
}

impl Meter {
    fn begin(post: &mut Post<'_>, language: &str) -> Meter {
        let title = format!("Loading {language} files");
        tell(
            post,
            json!({ "kind": "begin", "title": title, "percentage": 0, "cancellable": true }),
        );
        Meter { percentage: 0 }
    }

    /// The total grows as imports are found, but what is shown never goes back.
    fn report(&mut self, post: &mut Post<'_>, percentage: usize) {
        if percentage > self.percentage {
            self.percentage = percentage;
            tell(post, json!({ "kind": "report", "percentage": percentage }));
        }
    }
}

fn tell(post: &mut Post<'_>, progress: Value) {
    post.notify("$/progress", json!({ "token": LOAD_TOKEN, "value": progress }));
}

pub(crate) fn stop_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
