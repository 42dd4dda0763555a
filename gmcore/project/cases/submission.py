"""The study's submission: its sets of waves, and the Design page's ground under them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gmcore.design import MotionSet
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.errors import InputError
from gmcore.ground.files import free_name
from gmcore.language import join, message, translate
from gmcore.progress import Progress
from gmcore.project.cases import ground, soil
from gmcore.project.inputs import Switch
from gmcore.project.settings import Reader
from gmcore.project.study import Study
from gmcore.scenario import Run, Scenario, Submission, run, submit
from gmcore.scenario.sources.base import MotionSource
from gmcore.site import Method, Profile

NAME, ONE_SET = message("Submission"), message("One set")
SHOWN = Switch(message("Show"), "design_shows", [ONE_SET, NAME])


@dataclass(frozen=True)
class Asked:
    sets: tuple[Scenario, ...]
    profile: Profile | None
    method: Method
    foundation: float | None

    def made(
        self, progress: Progress | None = None, run: Callable[[Scenario, Progress | None], Run] = run
    ) -> Submission:
        sources = {each.name: each.source for each in self.sets}
        return submit(sources, self.profile, self.method, self.foundation, progress, _run=run)


def name_of(made: MotionSet) -> str:
    """A set's target, or else its records with their largest PGV."""
    if made.target:
        return made.target.name
    sensors = join(", ", dict.fromkeys(motion[0].sensor for motion in made.originals))
    return message("{sensors} at {pgv:.3g} cm/s", sensors=sensors, pgv=made.measures()["PGV (cm/s)"].max())


def add(study: Study, sets: Mapping[str, MotionSource]) -> None:
    """A set that is there already is not added again."""
    for name, source in sets.items():
        if source not in (each.source for each in study.submission):
            taken = {each.name: each for each in study.submission}
            study.submission.append(
                Scenario(source, name=free_name(name if name not in taken else translate(name), taken, Counter()))
            )


def asked(read: Reader) -> Asked:
    """What the study and the settings give, or a refusal."""
    if not (sets := tuple(read.own("submission", read.study.submission))):
        raise InputError("The submission has no waves yet.")
    if (name := read(ground.DESIGN_GROUND)) == ground.NO_SOIL:
        return Asked(sets, None, soil.method(read), None)
    profile = soil.with_curves(read, ground.profile(read, name, CODE_BEDROCK_VS))
    return Asked(sets, profile, soil.method(read), read(soil.FOUNDATION))
