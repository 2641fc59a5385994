"""The files in which a run saves refitted constants, for `predict` and `duct` to load."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from compflow.errors import CompflowError, warn
from compflow.files import replacing
from compflow.models.model import Model, Refitted
from compflow.parsing import settings
from compflow.parsing.settings import Format, Number, Settings, Words
from compflow.study.config import Interval, ModelSettings
from compflow.study.folder import Study
from compflow.study.published import check_refit

REFITS = "refits"


class SavedConstants(Settings):
    format: Format = 1
    model: str
    constants: dict[str, Number]
    note: str = ""
    verdict: dict[str, str] = {}  # by quantity
    caveats: Words = []
    range: dict[str, Interval] = {}  # of the fitted rows
    definition: ModelSettings | None = None  # of a formula that no config holds

    def as_defined(self) -> ModelSettings:
        """The formula as a config would hold it: with these constants, and limited to the fitted rows."""
        return (self.definition or ModelSettings.model_construct()).model_copy(
            update={"constants": self.constants, "range": self.range}
        )

    def refitted(self, model: Model) -> Refitted:
        unranged = "no range was saved with them, so use outside the fitted rows is not flagged; fit them again"
        caveats = self.caveats + [unranged] * bool(self.note and not self.verdict)
        return Refitted(model.values(self.constants), self.range, [f"refitted {self.model}: {c}" for c in caveats])


def save(path: Path, saved: SavedConstants) -> None:
    content = {"format": saved.format, **saved.model_dump(mode="json", exclude_defaults=True)}
    text = yaml.safe_dump(content, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")


def model_in(path: Path, study: Path) -> Model:
    """The fitted formula that a file holds."""
    saved = settings.load(SavedConstants, path)
    if saved.definition is None or saved.definition.python:
        raise CompflowError(
            f"{path} holds constants for {saved.model}; name that model, and give this as its constants"
        )
    model = saved.as_defined().build(saved.model, path.parent)
    for caveat in saved.refitted(model).caveats:
        warn(caveat)
    return Study(study).dated(model, saved.definition)


def resolve(model: Model, source: Any, folder: Path) -> dict[str, float]:
    """All of a model's constants. `source` is None, a mapping, a file, a fit's name, or "refit" for the default fit."""
    if isinstance(source, Refitted):
        return source
    if source is None or isinstance(source, Mapping):
        return model.values(source)
    if str(source) == "published":
        return model.values()
    by_name = folder / "results" / REFITS / f"{model.name if source == 'refit' else source}.yaml"
    path = next((path for path in (folder / source, Path(source), by_name) if path.is_file()), None)
    if path is None:
        raise CompflowError(
            f"no constants '{source}': it is not a file, and there is no {by_name}. "
            "A run saves one for each fit that could refit a constant"
        )
    if path == by_name and path != Path(source):
        check_refit(folder, path.name.removesuffix(".yaml"))
    saved = settings.load(SavedConstants, path)
    if saved.model != model.name:
        raise CompflowError(f"{path}: these constants are for {saved.model}, not for {model.name}")
    return saved.refitted(model)
