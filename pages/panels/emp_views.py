"""What the two EMP pages share: the inputs of a set of motions, and every view of it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation.laws.law import UNITS
from gmcore.emp.fitting import fit_pulses, record_pulses
from gmcore.emp.tables import peak_table, spectrum_table
from gmcore.io.sources import File
from gmcore.language import join, message
from gmcore.plots import emp, motions, spectra, style
from gmcore.project.cases import emp as case
from gmcore.project.inputs import Number
from gmcore.signal.filters import split_bands
from gmcore.signal.sets import Spread, peak_spreads
from pages.panels import motion_views, shelf
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity, spread_card
from pages.widgets.results import Views, answer, download_menu, download_motions, download_table, show
from pages.widgets.uploads import take_files

MOTION = Number(
    message("Motion no."), "motion", 1, 1, 100, 1, message("Which of the set to show and to offer to other pages.")
)
_EDGES = (0.1, 0.5, 1, 2, 4, 7, 10.5)


def set_inputs() -> tuple[int, int, float]:
    """The number of motions, the seed and the frequency step."""
    count, seed = inputs.side_by_side(case.COUNT, case.SEED)
    return count, seed, case.STEPS[inputs.draw(case.STEP)]


def _take_coefficients(file: File) -> None:
    case.use_coefficients(reader(), gm.emp.read_coefficients(file))


def coefficients() -> gm.emp.Coefficients:
    """The paper's coefficients, or the visitor's: regressed on the page EMP fit, or loaded from a file."""
    own = study().coefficients
    with ui.expander(message("Coefficients"), own is not None):
        take_files(
            message("Load coefficients"), "coefficients", _take_coefficients, message("As the page EMP fit saves them.")
        )
        if own:
            inputs.draw(case.coefficients_choice(own))
    chosen = case.coefficients(reader())
    if chosen is own:
        (visit().drawing.notices or st).info(as_text(message("Using {name}, not the paper's.", name=own.name)))
    return chosen


def outcrop_note(record: gm.Record) -> None:
    place = {
        True: message("This record is from a borehole. "),
        False: message("This record is from the ground's surface. "),
        None: "",
    }
    vertical = message(" It is vertical, and the model is for horizontal motion.") if record.component == "UD" else ""
    ui.info(
        message(
            "{place}The prediction is for a bedrock outcrop, which neither a record on soil nor a borehole record is: "
            "soil amplifies, and a borehole sensor lacks the free surface's doubling.{vertical}",
            place=place[record.within],
            vertical=vertical,
        )
    )


@dataclass
class Simulation:
    """A spectrum's set of motions, with the user's record and what gives further curves to draw beside it."""

    spectrum: gm.emp.Spectrum
    count: int
    seed: int
    damping: float
    record: gm.Record | None
    references: Callable[[], list[spectra.Curve]]

    def __post_init__(self) -> None:
        self.motions = remember(self.spectrum.simulate, self.count, self.seed)
        self.peaks: dict[str, Spread] = remember(peak_spreads, self.motions)
        self.index = min(inputs.value(MOTION), self.count) - 1
        self.sets: list[motion_views.Named] = [(message("Simulated"), self.motions, style.MODEL)]
        self.shown, self.title = self.motions[self.index], message("Simulated, no. {index}", index=self.index + 1)
        self.waves = [(self.title, self.shown, style.MODEL)]
        if self.record:
            self.sets.append((self.record.label, [self.record], style.RECORD))
            self.waves.append((self.record.label, self.record, style.RECORD))
        shelf.offer({message("simulated motion"): self.shown})

    @property
    def curves(self) -> list[spectra.Curve]:
        return motion_views.response_curves(self.sets, self.damping) + self.references()

    def peak_card(self, name: str, remark: str = "") -> Card:
        """The median of "PGA", "PGV" or "PGD", with its spread."""
        if name != "PGA":
            remark = join("\n", filter(None, [remark, ABOVE_LOW_CUT]))
        return spread_card(
            message("Median {name}", name=name), self.peaks[name], UNITS[name], message("Phases alone"), remark
        )

    def record_cards(self) -> list[Card]:
        """A card for the visitor's record, if there is one."""
        if self.record is None:
            return []
        ratio = self.record.peak / self.peaks["PGA"].median
        return [
            Card(
                message("Your record's PGA"),
                quantity(self.record.peak, "gal", 4),
                message("{ratio:.2f} times the median", ratio=ratio),
            )
        ]

    def answer(self, cards: list[Card]) -> None:
        figure = spectra.overview(self.waves, self.curves, self.damping)
        answer([*cards, *self.record_cards()], self.spectrum.cautions, figure, message("Motion and response spectrum"))

    def views(self, caption: str = "") -> Views:
        return {
            message("Waveforms"): self._waveforms,
            message("Response spectra"): lambda: motion_views.response_view(self.curves, self.damping, caption),
            message("Fourier spectra"): lambda: motion_views.fourier_view(self.sets),
            message("Evolutionary spectrum"): self._evolutionary,
            "αm, tp, ts": self._parameters,
            message("Band by band"): self._build_up,
        }

    def _waveforms(self) -> None:
        with st.container(width=180):
            inputs.draw(MOTION)
        figure = motions.waveform_chart(*(record for _, record, _ in self.waves))
        show(figure, message("Waveforms"), message("Velocity and displacement leave out what lies below 0.1 Hz."))

    def _evolutionary(self) -> None:
        panels = [(message("Model"), self.spectrum.evolutionary, motions.strong_part(self.motions[0]))]
        if self.record:
            measured = remember(gm.signal.evolutionary_spectrum, self.record)
            panels.append((self.record.label, measured, motions.strong_part(self.record)))
        figure = motions.evolutionary_chart(panels, motion_views.relative_toggle())
        show(
            figure,
            message("Evolutionary spectrum"),
            message("How the motion's power G is spread over time and frequency."),
        )

    def _parameters(self) -> None:
        pulses = self.spectrum.pulses
        named = [(message("Model"), pulses)]
        if isinstance(self.spectrum, gm.emp.FiniteFault):
            named = [(message("Fitted to the cells' sum"), fit_pulses(self.spectrum.evolutionary))]
        if self.record:
            named.append((self.record.label, remember(record_pulses, self.record, np.geomspace(0.13, 10.03, 80))))
        show(
            emp.parameters(named),
            message("Parameters"),
            message("Each frequency sets in at ts, and takes tp to rise to its peak αm."),
        )

    def _build_up(self) -> None:
        edges = (*_EDGES[:-1], 25.5 if self.spectrum.frequencies[-1] > _EDGES[-1] else _EDGES[-1])
        notches = inputs.Notches(
            message("Add the bands up to (Hz)"), "bands", [f"{edge:g}" for edge in edges[1:]], first=2
        )
        shown = float(inputs.draw(notches, width=500))
        columns = [(self.title, remember(self.spectrum.bands, edges, self.seed, self.index))]
        if self.record:
            columns.append((self.record.label, remember(split_bands, self.record, edges)))
        caption = message(
            "The wave is a sum of cosines, each under its own envelope. Here they are gathered into bands."
        )
        show(motions.build_up(edges, edges.index(shown), *columns), message("Band by band"), caption)

    def buttons(self) -> None:
        with download_menu():
            download_motions(self.motions, self.spectrum.name)
            download_table(
                message("Response spectra (CSV)"), "spectra", lambda: spectrum_table(self.motions, self.damping)
            )
            download_table(message("Peaks (CSV)"), message("Peaks"), lambda: peak_table(self.peaks))
        shelf.use_in(self.motions[self.index :] + self.motions[: self.index])
