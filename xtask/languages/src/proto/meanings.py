"""Compiles the files that `names` lists, from the working folder or else from the one that is given.

It prints each file with a digest of its descriptor, in which every name is left out and every reference is a position.
The values of options are numbered already.
"""

import hashlib
import sys

from google.protobuf.descriptor_pb2 import FileDescriptorSet
from grpc_tools import protoc

with open("names") as names:
    arguments = ["-I.", "-I" + sys.argv[1], "--include_imports", "--retain_options", "-o", "set", *names.read().split()]
if protoc.main(["protoc", *arguments]) != 0:
    sys.exit(1)
with open("set", "rb") as descriptors:
    files = FileDescriptorSet.FromString(descriptors.read()).file

positions, values, fields, methods = {}, {}, [], []


def take_names(scope, position, messages, enums):
    for index, enum in enumerate(enums):
        name = f"{scope}.{enum.name}"
        positions[name], enum.name = f"{position} enum {index}", ""
        for number, value in enumerate(enum.value):
            values[name, value.name], value.name = str(number), ""
    for index, message in enumerate(messages):
        name = f"{scope}.{message.name}"
        positions[name], message.name = f"{position} {index}", ""
        fields.extend([*message.field, *message.extension])
        for oneof in message.oneof_decl:
            oneof.name = ""
        take_names(name, positions[name], message.nested_type, message.enum_type)


for file in files:
    take_names(f".{file.package}" if file.package else "", file.name, file.message_type, file.enum_type)
    file.package = ""
    fields.extend(file.extension)
    for service in file.service:
        service.name = ""
        methods.extend(service.method)
for field in fields:
    if field.type == field.TYPE_ENUM and field.default_value:
        field.default_value = values[field.type_name, field.default_value]
    field.name = field.json_name = ""
    field.type_name = field.type_name and positions[field.type_name]
    field.extendee = field.extendee and positions[field.extendee]
for method in methods:
    method.name = ""
    method.input_type, method.output_type = positions[method.input_type], positions[method.output_type]
for file in files:
    print(file.name, hashlib.sha256(file.SerializeToString(deterministic=True)).hexdigest())
