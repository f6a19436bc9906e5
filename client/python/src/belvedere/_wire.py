"""The messages of belvedere.v1, from the descriptors that protoc wrote when the package was built.

Unlike generated modules, descriptors are not tied to one release of the protobuf runtime, and they
stay out of its default pool, where a program may have its own stubs of the same files.
"""

from importlib import resources
from typing import Any, TypeAlias

from google.protobuf import descriptor_pb2, message_factory

Message: TypeAlias = Any

_FILES = descriptor_pb2.FileDescriptorSet.FromString(
    resources.files("belvedere").joinpath("service.binpb").read_bytes()
)
_CLASSES = message_factory.GetMessages(list(_FILES.file))


def message_class(name: str) -> Any:
    return _CLASSES[f"belvedere.v1.{name}"]


def message(name: str, /, **fields: object) -> Message:
    return message_class(name)(**fields)
