"""A stand-in for a notebook in JupyterLab: run its cells, restart it, save it and grade it."""

import json
import os
import time
from types import SimpleNamespace

from lessonkit import kernel
from lessonkit.checking import notes, saved, sheet, unsaved
from lessonkit.checking.key import load_key
from lessonkit.grading.results import Result, Rules

KEY = """
from sirkit.worksheet import Choice, Key, Number, Question, Words

WHY = "Nobody ever enters S in this model, and so it can only fall."
QUESTIONS = [
    Question("1", "1/γ", Number(8), hints=["First nudge.", "Second nudge."]),
    Question("2", "Twice", Number(16), points=2, uses=["1"], redo=lambda days: 2 * days),
    Question("3", "Guess", Choice("A", {"B": "S only falls."}), remark="So.", prediction=True),
    Question("4", "Why", Words(WHY)),
]
KEY = Key("demo", "A demo", QUESTIONS, {"n": range(100, 900)}, lambda n: [
    Question("5", "Your n", Number(n))
])
"""
SET_UP = 'import sirkit as sk\nws = sk.Worksheet("demo", team={}, key="demo.py")'
ANSWER_CELLS = {
    "1": 'days = ...\nws.check("1", days)',
    "2": 'twice = ...\nws.check("2", twice)',
    "3": 'choice = "..."\nws.predict("3", choice)',
    "4": 'words = r"""\n...\n"""\nws.check("4", words)',
    "5": 'n = ...\nws.check("5", n)',
}


class Page:
    """The worksheet above, with its set-up cell run. An answer cell has its question's id."""

    def __init__(self, folder, monkeypatch):
        self.folder = folder
        self.monkeypatch = monkeypatch
        self.cells = {}
        monkeypatch.chdir(folder)
        monkeypatch.setenv("JPY_SESSION_NAME", str(folder / "demo.ipynb"))
        monkeypatch.setattr(kernel, "shell", lambda: self.shell)
        monkeypatch.setattr(notes, "display", self._display)
        self.write_key(KEY)
        for id, code in ANSWER_CELLS.items():
            self.type(f"ask-{id}", f"**Question {id}** (1 point) What?", "markdown")
            self.type(id, code)
        self.save()
        self.restart()
        self.set_up(["Ross", "Hudson"])

    def write_key(self, text):
        (self.folder / "demo.py").write_text(text, encoding="utf-8")

    def restart(self):
        self.names = {}
        self.after = []
        events = SimpleNamespace(
            callbacks={"post_run_cell": self.after},
            register=lambda _, action: self.after.append(action),
        )
        self.shell = SimpleNamespace(kernel=None, events=events, parent_header={})
        self.monkeypatch.setattr(sheet, "_open", {})
        for name, empty in [("_cells", {}), ("_finished", {}), ("_outputs", [])]:
            self.monkeypatch.setattr(unsaved, name, empty)

    def type(self, id, source, kind="code"):
        cell = self.cells.setdefault(id, {"id": id, "outputs": []})
        cell.update(source=source, cell_type=kind)

    def run(self, id, source=None):
        """Returns the text of the cell's notes."""
        self.type(id, source or self.cells[id]["source"])
        code = self.cells[id]["source"]
        self.outputs = self.cells[id]["outputs"] = []
        self.shell.parent_header = {"content": {"code": code}, "metadata": {"cellId": id}}
        self.error = None
        try:
            exec(code, self.names)
        except Exception as error:
            self.error = error
        for action in self.after:
            action(SimpleNamespace(error_before_exec=None, error_in_exec=self.error))
        return "\n".join(output["data"]["text/plain"] for output in self.outputs)

    def _display(self, bundle, raw, metadata, display_id, update):
        self.outputs.append({"data": bundle, "metadata": metadata})

    def set_up(self, team):
        return self.run("set-up", SET_UP.format(team))

    def answer(self, id, typed):
        return self.run(id, ANSWER_CELLS[id].replace("...", str(typed)))

    def progress(self):
        return self.run("progress", "ws.progress()")

    def text(self):
        return json.dumps({"cells": list(self.cells.values())})

    def save(self, seconds_later=0):
        path = self.folder / "demo.ipynb"
        path.write_text(self.text(), encoding="utf-8")
        when = time.time() + seconds_later
        os.utime(path, (when, when))

    def grade(self, **options):
        return graded(json.loads(self.text()), load_key(self.folder / "demo.py"), **options)


def graded(notebook, key=None, anonymous=False, skip=(), worksheet=None):
    result = Result("a.ipynb", "", "", anonymous=anonymous)
    rules = Rules({key.name: key} if key else {}, [], worksheet, set(skip), False, 0, anonymous)
    result.judge(saved.read(notebook), rules)
    return result


def points(result):
    return {id: mark.points for (_, id), mark in result.marks.items()}
