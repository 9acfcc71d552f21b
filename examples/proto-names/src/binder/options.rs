//! Records the names in options. Most depend on a type, and are left open.

use sympool::scope::{ReferenceId, Use};
use sympool::syntax::View;

use super::Walk;
use crate::Wanted;
use crate::options::{Options, Role, Step, Within};
use crate::syntax::Untyped;
use crate::syntax::tree::{self, OptionPart};

/// It declares the built-in options, and need not be imported for them.
const DESCRIPTOR: &str = "google/protobuf/descriptor.proto";

impl Walk<'_> {
    /// `message` names the one that has the built-in options for such a place.
    pub(super) fn settings<'t>(
        &mut self,
        settings: impl Iterator<Item = tree::Option<'t>>,
        message: &'static str,
    ) {
        self.options(settings.filter_map(|setting| setting.option()), message, None);
    }

    /// `field_type` is for the option `default`.
    pub(super) fn options<'t>(
        &mut self,
        options: impl Iterator<Item = tree::Assignment<'t>>,
        message: &'static str,
        field_type: Option<ReferenceId>,
    ) {
        for option in options {
            // These two are written as options, but are declared nowhere.
            let name = option.parts().next().map_or("", |part| part.text());
            let mut within = Within::Options(message);
            if message == "FieldOptions" && matches!(name, "default" | "json_name") {
                within = self.resolved(field_type);
            } else {
                // Each part of the name is looked for in the type of the one before it, and so is the value.
                for part in option.parts() {
                    within = match part {
                        OptionPart::Name(name) => self.open(name, Role::Field, within),
                        OptionPart::Extension(extension) => {
                            let last = extension
                                .path()
                                .and_then(|path| self.refer(path, Wanted::Extension));
                            self.resolved(last)
                        }
                    };
                }
            }
            if let Some(value) = option.value() {
                self.value(value, within);
            }
        }
    }

    pub(super) fn finish_options(mut self) -> Options {
        let is_built_in =
            |step: &Step| step.role == Role::Field && matches!(step.within, Within::Options(_));
        if self.options.steps.iter().any(is_built_in) {
            self.options.descriptor = self.file.imports.add_implied(DESCRIPTOR);
        }
        self.options.steps.shrink_to_fit();
        self.options
    }

    fn value(&mut self, value: Untyped<'_>, within: Within) {
        if let Some(name) = tree::Name::cast(value) {
            // The `default` of a scalar, such as `inf`, is no name of anything.
            if !matches!(within, Within::Nothing) {
                self.open(name, Role::Value, within);
            }
        } else if let Some(text) = tree::Text::cast(value) {
            self.check_escapes(text);
        }
        for entry in value.views() {
            self.entry(entry, within);
        }
    }

    fn entry(&mut self, entry: tree::Entry<'_>, outer: Within) {
        let within = match (entry.name(), entry.paths().last()) {
            (Some(name), _) => self.open(name, Role::Field, outer),
            (None, Some(path)) if entry.paths().count() == 1 => self.extension_path(path, outer),
            (None, Some(path)) => {
                let last = self.refer_from(path, true, Wanted::Message);
                self.resolved(last)
            }
            (None, None) => Within::Nothing,
        };
        for value in entry.value() {
            self.value(value, within);
        }
    }

    fn resolved(&mut self, path: Option<ReferenceId>) -> Within {
        match path {
            Some(last) => self.step(last, Role::Resolved, Within::Nothing),
            None => Within::Nothing,
        }
    }

    /// protoc looks it up from the message that it extends, and not from where it is written.
    fn extension_path(&mut self, path: tree::Path<'_>, mut within: Within) -> Within {
        let mut is_first = true;
        for segment in path.segments() {
            let Some(name) = segment.symbol() else { continue };
            let is_last = segment.range().end() == path.range().end();
            let usage = Use::new((), name, segment.range()).open();
            let usage = self.file.names.record(usage.tag(if is_last {
                Wanted::Extension as u32
            } else {
                0
            }));
            within =
                self.step(usage, if is_first { Role::FirstSegment } else { Role::Segment }, within);
            is_first = false;
        }
        within
    }

    fn open(&mut self, name: tree::Name<'_>, role: Role, within: Within) -> Within {
        let Some(symbol) = name.symbol() else { return Within::Nothing };
        let usage = self.file.names.record(Use::new((), symbol, name.range()).open());
        self.step(usage, role, within)
    }

    fn step(&mut self, usage: ReferenceId, role: Role, within: Within) -> Within {
        self.options.steps.push(Step { usage, role, within });
        Within::Step(self.options.steps.len() - 1)
    }
}
