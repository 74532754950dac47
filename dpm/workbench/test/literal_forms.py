"""Forms that a table would take for its own signs, or lose the edge of."""

from __future__ import annotations

from dpm.workbench.test.expectations import Expectation
from dpm.workbench.test.testbeds import Testbed


def as_printed(bed: Testbed, row: Expectation) -> Expectation:
    """A cell that is a generated form stands for it, though it be ~a or -, or have lost a space."""
    resources = bed.resources
    names = [row.spelling] if row.spelling in resources.spellings else resources.spellings
    for name in names:
        own = bed.session.parser.characters[name]
        signed = row.written != row.form and row.written[:1] in own
        if signed or any(map(str.isspace, own)):
            forms = [r.form for r in bed.generate(row.root, row.category, name)]
            alike = [form for form in forms if form.strip() == row.written]
            if alike:
                return row._replace(form=min(alike, key=len), forbidden=False)
    return row
