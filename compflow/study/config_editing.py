"""Add to a study's config.yaml, leaving what the user wrote there as it is."""

import io
from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, YAMLError

from compflow.errors import CompflowError
from compflow.files import replacing
from compflow.parsing import settings
from compflow.parsing.text import decode, read_bytes
from compflow.study.config import Config


def with_entries(path: Path, sections: Mapping[str, Mapping[str, Any]], replace: bool) -> str:
    """The config's text, with these entries under `models` and `fits`.

    An entry that is replaced keeps its comments and its other keys, but for those given as None.
    """
    text = decode(read_bytes(path), path)[0].replace("\xa0", " ") if path.exists() else ""
    if not (path.exists() and settings.Document(path).data):  # comments alone would be lost
        text = f"{text.rstrip()}\nformat: 1\n".lstrip()
    editor = YAML()
    editor.preserve_quotes, editor.width, editor.default_flow_style = True, 120, None
    try:
        content = editor.load(text)
    except YAMLError as error:
        raise CompflowError(f"{path}: cannot be edited safely ({error}); add the fit by hand") from None
    for section, entries in sections.items():
        for name, entry in entries.items():
            if not content.get(section):
                content[section] = {}
            if name in content[section] and not replace:
                raise CompflowError(f"{path}: {section} has '{name}' already; give another --name, or --replace it")
            if not content[section].get(name):
                content[section][name] = {}
            _update(content[section][name], entry)
            settings.validate(Config, {section: {name: content[section][name]}})
    editor.dump(content, edited := io.StringIO())
    return edited.getvalue()


def _update(old: MutableMapping[str, Any], new: Mapping[str, Any]) -> None:
    """In place, since the comments hang on the old mappings."""
    for key, value in new.items():
        if value is None:
            old.pop(key, None)
        elif isinstance(value, Mapping) and isinstance(old.get(key), MutableMapping):
            _update(old[key], dict.fromkeys(old[key]) | dict(value))
        elif old.get(key) != value:
            old[key] = value


def write(path: Path, text: str) -> None:
    with replacing(path.resolve()) as partial:
        partial.write_text(text, encoding="utf-8")
