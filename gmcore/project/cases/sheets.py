"""Where a study keeps each of its editable tables."""

from collections.abc import Sequence
from dataclasses import dataclass

from gmcore.io.tables.columns import Column
from gmcore.project.settings import Reader
from gmcore.project.study import Study
from gmcore.project.tables import Rows, Table


@dataclass(frozen=True)
class Sheet:
    """The table under `key`, which is `first` until the user loads or types another. `kind` is one of OWN_DATA."""

    key: str
    kind: str
    columns: Sequence[Column]
    first: Table

    @classmethod
    def of(cls, key: str, kind: str, columns: Sequence[Column], example: Rows) -> "Sheet":
        return cls(key, kind, columns, Table.of(columns, example, is_example=True))

    def table(self, read: Reader) -> Table:
        return read.own(self.kind, read.study.tables.get(self.key)) or self.first

    def load(self, study: Study, rows: Rows, is_example: bool = False, cautions: tuple[str, ...] = ()) -> None:
        study.tables[self.key] = Table.of(self.columns, rows, is_example, cautions)
