"""Has a plugin make the first plan in another process, so that a faulty one cannot end the interpreter."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from evenkeel._errors import BadInput, Failed
from evenkeel._native import Job

PlanSource = tuple[str | os.PathLike[str], str | None]


def construct(job: Job, start: PlanSource | None, flags: list[str]) -> tuple[str, str, list[str]]:
    """Runs the command with `flags` in construct mode. Gives the solution's text, the rule's name and the notes."""
    with tempfile.TemporaryDirectory(prefix="evenkeel-") as folder:
        job_file, start_file = Path(folder, "job.toml"), Path(folder, "start.json")
        job_file.write_text(job.to_toml(), encoding="utf-8")
        if start and start[1] is not None:
            start_file.write_text(start[1], encoding="utf-8")
        if start:
            flags = [*flags, f"--from={os.fspath(start[0]) if start[1] is None else start_file}"]
        # The package comes from where this one did, and never from the working directory.
        program = (
            f"import sys; sys.path[0] = {str(Path(__file__).parents[1])!r}; import evenkeel.__main__ as m; m.main()"
        )
        pack = ["pack", str(job_file), "--mode=construct", "--files=solution", "--json", f"--out={folder}", *flags]
        ran = subprocess.run(
            [sys.executable, "-c", program, *pack],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env={**os.environ, "NO_COLOR": "1"},
            check=False,
        )
    remarks = ran.stderr.decode(errors="replace").replace(str(job_file), str(job.path))
    printed, *labelled = re.split(r"(?m)^(error|warning|note): ", remarks.replace(str(start_file), "plan"))
    said = list(zip(labelled[::2], labelled[1::2], strict=True))
    sys.stderr.write(printed)
    if ran.returncode not in (0, 3):
        message = next((text for label, text in reversed(said) if label == "error"), f"status {ran.returncode}")
        raise (BadInput if ran.returncode == 2 else Failed)(message.strip())
    notes = [text.partition("\n") for _, text in said]
    # The plan itself lists what is unplaced. Any other lines after a note are the rule's own.
    notes = [note for note in notes if not note[0].endswith(" unplaced")]
    sys.stderr.writelines(rest for _, _, rest in notes)
    return ran.stdout.decode(), json.loads(ran.stdout)["rule"], [first for first, _, _ in notes]
