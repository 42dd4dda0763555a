"""A project as the library gives it: its records, borings and settings, and the cases that they make."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import IO, TypeVar

from gmcore.design import MotionSet
from gmcore.emp import Coefficients
from gmcore.errors import InputError, tell
from gmcore.ground import Boring
from gmcore.io.output import as_path, save
from gmcore.io.sources import Readable, as_file
from gmcore.progress import Progress, part
from gmcore.project.cases import design, scenario, submission
from gmcore.project.files import FORMAT, read_study, study_bytes
from gmcore.project.inputs import Setting
from gmcore.project.settings import Reader
from gmcore.project.study import Study
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario import Run, Scenario, Submission
from gmcore.scenario.chain import run_on
from gmcore.scenario.sources.design import on_the_bedrock
from gmcore.site import Calibration

Case = TypeVar("Case")
_SHARE_OF_MATCHING = 0.7  # of a design's work


@public
@dataclass(frozen=True, eq=False, repr=False)
class Project:
    """A saved study. Change one with `dataclasses.replace`, which keeps all else that its file holds.

    Attributes:
        records: The user's records, ticked or not.
        borings: Their borings as they were loaded. Edits and typed water tables stay apart, and go into the cases.
        settings: The value of each input of the dashboard, by its key in a page's address. An input that is left out
            has its usual value.
        version: The format of the file that it was read from.
    """

    records: Sequence[Record] = ()
    borings: Sequence[Boring] = ()
    settings: Mapping[str, Setting] = field(default_factory=dict)
    version: int = FORMAT
    _rest: Study = field(default_factory=Study)

    def __post_init__(self) -> None:
        object.__setattr__(self, "records", tuple(self.records))
        object.__setattr__(self, "borings", tuple(self.borings))
        object.__setattr__(self, "settings", MappingProxyType(dict(self.settings)))
        for kind, things in ((Record, self.records), (Boring, self.borings)):
            if wrong := [each for each in things if not isinstance(each, kind)]:
                raise InputError(
                    "A project takes a {kind} here, not {wrong!r:.40}.", kind=kind.__name__, wrong=wrong[0]
                )
        for key, value in self.settings.items():
            if not (isinstance(key, str) and _is_setting(value)):
                raise InputError(
                    "The setting {key!r:.40} must be a finite number, text, a list of texts, True, False or None.",
                    key=key,
                )
        if len({boring.name for boring in self.borings}) < len(self.borings):
            raise InputError("Two of the borings have the same name. Give each its own.")

    def __repr__(self) -> str:
        return f"Project(records: {len(self.records)}, borings: {len(self.borings)}, settings: {len(self.settings)})"

    @property
    def calibrations(self) -> Mapping[str, Calibration]:
        """The profiles that were fitted to borehole records, by station."""
        return MappingProxyType(self._rest.calibrations)

    @property
    def coefficients(self) -> Coefficients | None:
        """The user's own EMP coefficients, if they have any."""
        return self._rest.coefficients

    def scenario(self) -> Scenario:
        """Build the Scenario page's case.

        Returns:
            The scenario, ready for `gm.scenario.run`.
        """
        return self._case("Scenario", scenario.scenario)

    def design(self, progress: Progress | None = None) -> MotionSet | Run:
        """Make the Design page's motions.

        Args:
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            The set with its checks or, where a ground is chosen, the run of that set through it. If the ground is
            refused, a warning says why, and the set comes alone.
        """
        made = self._case("Design", design.recipe).made(part(progress, 0, _SHARE_OF_MATCHING))
        try:
            case = self._case("Design", design.through_the_soil)
            return run_on(on_the_bedrock(made), case, part(progress, _SHARE_OF_MATCHING, 1)) if case else made
        except InputError as error:
            tell(f"The motions were not sent through the ground. {error}")
            return made

    def submission(self, progress: Progress | None = None) -> Submission:
        """Make the submission's waves, and send them through the Design page's ground.

        Args:
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            The submission. A project without one is refused.
        """
        return self._case("Design", submission.asked).made(progress)

    def _case(self, page: str, build: Callable[[Reader], Case]) -> Case:
        reader = Reader(self._study(), page)
        case = build(reader)
        for complaint in dict.fromkeys(reader.complaints):
            tell(complaint)
        return case

    def _study(self) -> Study:
        """A study of its own, with what the public fields now hold."""
        rest, shelf = self._rest, copy(self._rest.shelf)
        staying, known = set(self.records), set(shelf.kept.values())
        shelf.remove({label for label, record in shelf.kept.items() if record not in staying})
        for record in self.records:
            if record not in known:
                shelf.keep(record)
        borings = {boring.name: boring for boring in self.borings}
        owners, aside = dict(rest.owners), deepcopy(rest.put_aside)
        return replace(rest, settings=dict(self.settings), owners=owners, put_aside=aside, shelf=shelf, borings=borings)


def _is_setting(value: object) -> bool:
    if isinstance(value, list):
        return all(isinstance(each, str) for each in value)
    return math.isfinite(value) if isinstance(value, float) else isinstance(value, int | str | None)


@public
def read(source: Readable) -> Project:
    """Open a project of any release. A damaged file, or one of a later format, is refused.

    Args:
        source: The path or open file of what the Project page or `write` saved.

    Returns:
        The project.
    """
    study, version = read_study(as_file(source))
    return Project(tuple(study.shelf.kept.values()), tuple(study.borings.values()), study.settings, version, study)


@public
def write(project: Project, target: str | os.PathLike[str] | IO[bytes], *, overwrite: bool = False) -> None:
    """Save a project in the newest format, for the dashboard's Project page and for `gmcore run`.

    Args:
        project: The project.
        target: A path, whose name usually ends in .gmcore, or a file that is open for writing bytes.
        overwrite: Whether to replace a file that exists.
    """
    data = study_bytes(project._study())
    if isinstance(target, str | os.PathLike):
        save({as_path(target): data}, overwrite)
    else:
        target.write(data)
