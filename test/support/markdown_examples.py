"""Run the fenced blocks of a Markdown page, in order, as a reader would.

| Fence | What happens |
|---|---|
| `python` | Runs, sharing its names with the page's other blocks. With `>>>` prompts it is a doctest |
| `sh`, `bash` | Each line that starts with `kinematics` runs; other programs are left alone |
| `console` | The same for `$ kinematics` lines, and the text below each must be what it prints |
| any, with `title="NAME"` | The block is saved as that file |

In expected text, `...` stands for anything and the amount of white space is free. A command must exit
with 0, or with N if its line ends in `# exits N`.
"""

import contextlib
import doctest
import io
import os
import re
import shlex
from pathlib import Path

from kinematics_ros.cli.main import main

_FENCE = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
_LENIENT = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_examples(page, folder):
    """Run them inside `folder`, and return how many ran. Raises AssertionError at the first that fails."""
    page = Path(page).resolve()
    text, names, count, before = page.read_text(encoding="utf-8"), {}, 0, os.getcwd()
    os.chdir(folder)
    try:
        for fence in _FENCE.finditer(text):
            language, attributes, body = fence.groups()
            line = text.count("\n", 0, fence.start(3))
            if title := re.search(r'title="(.+?)"', attributes):
                Path(title[1]).write_text(body, encoding="utf-8")
            elif language == "python":
                _run_python(body, names, page, line)
                count += 1
            elif language in ("sh", "bash", "console"):
                count += _run_commands(body, language == "console", f"{page.name}, line {line}")
    finally:
        os.chdir(before)
    return count


def _run_python(body, names, page, line):
    if ">>>" not in body:
        exec(compile("\n" * line + body, str(page), "exec"), names)
        return
    test, report = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), line), []
    runner = doctest.DocTestRunner(verbose=False, optionflags=_LENIENT)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    names.update(test.globs)


def _run_commands(body, with_output, where):
    body = body.replace("\\\n", " ")
    entries = re.split(r"^\$ ", body, flags=re.MULTILINE)[1:] if with_output else body.splitlines()
    entries = [entry for entry in entries if entry.startswith("kinematics ")]
    for entry in entries:
        command, _, expected = entry.partition("\n")
        printed, wanted = io.StringIO(), re.search(r"# exits (\d+)$", command)
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            status = main(shlex.split(command, comments=True)[1:])
        report = f"{where}: `{command}` exited with {status} and printed:\n{printed.getvalue()}"
        assert status == (int(wanted[1]) if wanted else 0), report
        assert not expected or doctest.OutputChecker().check_output(expected, printed.getvalue(), _LENIENT), (
            report
        )
    return len(entries)
