"""Whether the datasets that some constants were fitted to are still as they were."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from compflow.errors import CompflowError

if TYPE_CHECKING:
    from compflow.study.folder import Entry


class Changes(NamedTuple):
    edited: list[str]
    gone: list[str]
    renamed: dict[str, str]  # the new name of each that is otherwise the same

    def in_words(self, expects_them: bool) -> str:
        """To follow "the constants were fitted"; or nothing. A file taken to another study expects no datasets."""
        edited = f"before a change to the data in {', '.join(self.edited)}"
        gone = f"to {', '.join(self.gone)}, which the study does not have, under that name or another"
        return ", and ".join([edited] * bool(self.edited) + [gone] * bool(self.gone and expects_them))


def changes(digests: Mapping[str, str], entries: Mapping[str, Entry]) -> Changes:
    """A dataset that cannot be read counts as unchanged here, since it says so where it is used."""
    edited = [name for name in digests if name in entries and _digest(entries[name]) not in (None, digests[name])]
    missing = [name for name in digests if name not in entries]
    names = {_digest(entry): name for name, entry in entries.items()} if missing else {}
    renamed = {name: names[digests[name]] for name in missing if digests[name] in names}
    return Changes(edited, [name for name in missing if name not in renamed], renamed)


def _digest(entry: Entry) -> str | None:
    try:
        return entry.digest()
    except (CompflowError, OSError):
        return None
