"""The `evenkeel` command."""

import os
import signal
import sys
import sysconfig

from evenkeel._native import main as run_command


def main() -> None:
    # Python's handler would only set a flag, which nothing reads until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The running program is the interpreter, so "beside the command" must be said.
    folders = [os.environ.get("EVENKEEL_PLUGIN_PATH", ""), os.path.join(sysconfig.get_path("scripts"), "plugins")]
    os.environ["EVENKEEL_PLUGIN_PATH"] = os.pathsep.join(folders)
    sys.exit(run_command(["evenkeel", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
