"""Compiles the .proto files into the package, and ships them in a source distribution."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent


def proto_folder() -> Path:
    """The copy in a source distribution, or else the repository's."""
    for folder in (HERE / "proto", HERE.parent.parent / "proto"):
        if (folder / "belvedere/v1/service.proto").is_file():
            return folder
    raise SystemExit("no proto/ folder: build from a whole checkout or a source distribution")


class BuildWithDescriptors(build_py):
    def run(self) -> None:
        super().run()
        package = (HERE / "src" if self.editable_mode else Path(self.build_lib)) / "belvedere"
        protoc = os.environ.get("PROTOC")
        subprocess.run(
            [
                *([protoc] if protoc else [sys.executable, "-m", "grpc_tools.protoc"]),
                f"--proto_path={proto_folder()}",
                f"--descriptor_set_out={package / 'service.binpb'}",
                "--include_imports",
                "belvedere/v1/service.proto",
            ],
            check=True,
        )


class SourceWithProtos(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for source in proto_folder().rglob("*.proto"):
            copy = Path(base_dir, "proto", source.relative_to(proto_folder()))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)


setup(cmdclass={"build_py": BuildWithDescriptors, "sdist": SourceWithProtos})
