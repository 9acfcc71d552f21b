//! Records the names in options. Most depend on a type, and are left open.

use sympool::scope::{ReferenceId, Use};

use super::{Element, Walk};
use crate::Wanted;
use crate::options::{Options, Role, Step, Within};
use crate::syntax::Kind;

/// It declares the built-in options, and need not be imported for them.
const DESCRIPTOR: &str = "google/protobuf/descriptor.proto";

impl Walk<'_> {
    /// The `option` statements in a node. `message` names the one that has the built-in options for such a node.
    pub(super) fn settings(&mut self, node: Element<'_>, message: &'static str) {
        for setting in node.children().filter(|child| child.kind() == Kind::Setting) {
            self.bracketed_options(setting, message, None);
        }
    }

    /// `field_type` is for the option `default`.
    pub(super) fn bracketed_options(
        &mut self,
        node: Element<'_>,
        message: &'static str,
        field_type: Option<ReferenceId>,
    ) {
        for option in node.children().filter(|child| child.kind() == Kind::Option) {
            // These two are written as options, but are declared nowhere.
            let name = option.children().next().map_or("", Element::text);
            if message == "FieldOptions" && matches!(name, "default" | "json_name") {
                if let (Some(path), Some(value)) = (field_type, option.child(Kind::Constant)) {
                    let within = self.step(path, Role::Resolved, Within::Nothing);
                    self.open(value, Role::Value, within);
                }
            } else {
                self.parts(option, Within::Options(message));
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

    /// Each part of a name is looked for in the type of the one before it, and so are the values after the last.
    fn parts(&mut self, node: Element<'_>, mut within: Within) {
        for part in node.children() {
            match part.kind() {
                Kind::FieldName => within = self.open(part, Role::Field, within),
                Kind::OptionPath => within = self.resolved(part, Wanted::Extension),
                Kind::AnyPath => within = self.resolved(part, Wanted::Message),
                Kind::ExtensionPath => within = self.extension_path(part, within),
                Kind::Constant => {
                    self.open(part, Role::Value, within);
                }
                Kind::Aggregate => {
                    for entry in part.children().filter(|child| child.kind() == Kind::Entry) {
                        self.parts(entry, within);
                    }
                }
                _ => {}
            }
        }
    }

    fn resolved(&mut self, path: Element<'_>, wanted: Wanted) -> Within {
        match self.refer(path, wanted) {
            Some(last) => self.step(last, Role::Resolved, Within::Nothing),
            None => Within::Nothing,
        }
    }

    /// protoc looks it up from the message that it extends, and not from where it is written.
    fn extension_path(&mut self, path: Element<'_>, mut within: Within) -> Within {
        let mut is_first = true;
        for segment in path.children() {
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

    fn open(&mut self, node: Element<'_>, role: Role, within: Within) -> Within {
        let Some(name) = node.child(Kind::Name).and_then(Element::symbol) else {
            return Within::Nothing;
        };
        let usage = self.file.names.record(Use::new((), name, node.range()).open());
        self.step(usage, role, within)
    }

    fn step(&mut self, usage: ReferenceId, role: Role, within: Within) -> Within {
        self.options.steps.push(Step { usage, role, within });
        Within::Step(self.options.steps.len() - 1)
    }
}
