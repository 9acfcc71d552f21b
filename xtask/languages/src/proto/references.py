"""Prints each reference to a type in a descriptor set, in the order of the text: its file, its line and its target."""

import sys

from google.protobuf.descriptor_pb2 import FileDescriptorSet


def references(file):
    """Yields the path of each reference among the file's locations, and its target."""

    def fields(path, fields, entries):
        for index, field in enumerate(fields):
            if field.extendee:
                yield (*path, index, 2), field.extendee
            # A map's type is made up. What is written is the type of its values.
            target = entries.get(field.type_name, field.type_name)
            if target and field.type != field.TYPE_GROUP:
                yield (*path, index, 6), target

    def messages(path, scope, all_messages):
        for index, message in enumerate(all_messages):
            if not message.options.map_entry:
                name = f"{scope}.{message.name}"
                maps = (inner for inner in message.nested_type if inner.options.map_entry)
                entries = {f"{name}.{entry.name}": entry.field[1].type_name for entry in maps}
                yield from fields((*path, index, 2), message.field, entries)
                yield from fields((*path, index, 6), message.extension, {})
                yield from messages((*path, index, 3), name, message.nested_type)

    yield from messages((4,), f".{file.package}" if file.package else "", file.message_type)
    yield from fields((7,), file.extension, {})
    for index, service in enumerate(file.service):
        for number, method in enumerate(service.method):
            yield (6, index, 2, number, 2), method.input_type
            yield (6, index, 2, number, 3), method.output_type


def end(span):
    """A span leaves out its last line if that is its first."""
    return span[2 if len(span) == 4 else 0], span[-1]


with open(sys.argv[1], "rb") as descriptors:
    for file in FileDescriptorSet.FromString(descriptors.read()).file:
        spans = {tuple(location.path): location.span for location in file.source_code_info.location}
        # The fields of one `extend` share its reference.
        ends = {(*end(spans[path]), target) for path, target in references(file)}
        for line, _, target in sorted(ends):
            print(file.name, line + 1, target[1:])
