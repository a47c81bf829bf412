"""Progress, Ctrl-C, other threads, plugins and the command."""

import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import evenkeel
import pytest

Job = dict[str, Any]
CRATES = Path(__file__).parents[2]
COMMAND = str(Path(sys.executable).with_name("evenkeel"))
JOB_FILE = "bin = [{ length = 4, width = 2 }]\nitem = [{ name = 'crate', length = 1.9, width = 0.9, quantity = 3 }]"


def plugin(place: str) -> str:
    source, include = CRATES / "evenkeel/tests/plugins/faulty.c", CRATES / "rule/include"
    subprocess.run(["cc", "-shared", "-fPIC", f"-I{include}", f"-DPLACE={place}", source, "-o", "rule.so"], check=True)
    return "./rule.so"


def test_progress_is_heard_on_the_callers_thread_and_at_the_end(job: Job) -> None:
    heard: list[tuple[evenkeel.Progress, int]] = []
    evenkeel.pack(job, mode="construct", progress=lambda it: heard.append((it, threading.get_ident())))
    last, thread = heard[-1]
    assert (last.done, last.bins, last.unplaced, last.cost, thread) == (1, 3, 0, 3, threading.get_ident())


def test_a_callback_can_stop_the_search_or_fail(endless: Job) -> None:
    def stop(progress: evenkeel.Progress) -> None:
        assert progress.done < 1
        raise StopIteration

    assert evenkeel.check(endless, evenkeel.pack(endless, time=600, progress=stop))
    with pytest.raises(ZeroDivisionError):
        evenkeel.pack(endless, time=600, progress=lambda _: 1 / 0)


def test_another_thread_runs_during_the_search_and_ctrl_c_stops_it(endless: Job) -> None:
    # With no callback the solver runs no Python, so the timer fires only if the GIL is released.
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    with pytest.raises(evenkeel.Interrupted) as raised:
        evenkeel.pack(endless, time=600)
    signal.signal(signal.SIGINT, earlier)
    assert evenkeel.check(endless, raised.value.plan)


def test_a_forked_worker_packs_after_its_parent_has(job: Job) -> None:
    program = f"""
import evenkeel, multiprocessing
job = {job} | {{"solver": {{"iterations": 5}}}}
plan = evenkeel.pack(job)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply(evenkeel.pack, [job]) == plan
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=120)


def test_a_plugin_makes_the_first_plan(job: Job, capsys: pytest.CaptureFixture[str]) -> None:
    rule = plugin('puts("chatter"); return fit(offer, position)')
    for choice in ({"rule": rule}, {"rule": "faulty", "plugin_dirs": "."}):
        settings: Job = {"iterations": 5, **choice}
        plan = evenkeel.pack(job, **settings)
        assert (plan.to_dict()["rule"], len(plan.rows())) == ("faulty", 9)
    printed = capsys.readouterr()
    assert "chatter" in printed.err and not printed.out


def test_a_plugin_that_crashes_raises_and_the_interpreter_lives(job: Job) -> None:
    with pytest.raises(evenkeel.Failed, match=r'^job: rule "faulty" \(.*rule.so\) crashed .* placing "crate"'):
        evenkeel.pack(job, rule=plugin("crash()"))


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def test_the_command_writes_what_the_module_does_and_says_the_same() -> None:
    Path("job.toml").write_text(JOB_FILE)
    assert run("--version").stdout.split() == ["evenkeel", evenkeel.__version__]
    written = json.loads(run("pack", "job.toml", "--iterations=20", "--json").stdout)
    files = evenkeel.pack("job.toml", iterations=20).write("mine")
    assert [file.name for file in files] == written["files"]
    assert Path("mine/bin-1.svg").read_text() == Path("out/job/bin-1.svg").read_text()

    Path("job.toml").write_text(JOB_FILE.replace("width = 0.9", "widht = 0.9"))
    with pytest.raises(evenkeel.BadInput) as raised:
        evenkeel.pack("job.toml")
    refused = run("pack", "job.toml")
    assert (refused.returncode, refused.stderr) == (2, f"error: {raised.value}\n")


def test_the_command_serves_the_editor_until_ctrl_c() -> None:
    Path("job.toml").write_text(JOB_FILE)
    edit = [COMMAND, "edit", "job.toml", "--no-open", "--iterations=1"]
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(edit, stdout=subprocess.PIPE, text=True) as server:
        signal.signal(signal.SIGINT, earlier)
        try:
            assert server.stdout
            address = urlsplit(server.stdout.readline().strip())
            assert address.hostname == "127.0.0.1"
            with closing(HTTPConnection(address.netloc, timeout=60)) as connection:
                connection.request("GET", address._replace(scheme="", netloc="").geturl())
                response = connection.getresponse()
                assert response.status == 200 and b"<script" in response.read()
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()


@pytest.mark.parametrize(
    ("fault", "words"), [("crash()", "crashed"), ("recurse(NULL)", "crashed"), ("hang()", "did not return")]
)
def test_the_command_survives_a_faulty_plugin(fault: str, words: str) -> None:
    Path("job.toml").write_text(JOB_FILE)
    ran = run("pack", "job.toml", "--time=0.2", "--json", "--rule", plugin(f'puts("chatter"); {fault}'))
    assert (ran.returncode, ran.stdout) == (1, "") and words in ran.stderr and '"crate"' in ran.stderr
