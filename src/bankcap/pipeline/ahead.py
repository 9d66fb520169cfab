"""The stage that runs every notebook that is due, on all cores. DVC runs one stage at a time.

No stage depends on this one, so it runs only when the whole pipeline does. It is never needed: a
stage that finds nothing parked for it does its own work.
"""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from dvc.repo import Repo

from bankcap.pipeline import commands, parking
from bankcap.pipeline.crew import Crew, Job, longest_first
from bankcap.pipeline.parking import Run, Ticket
from bankcap.pipeline.settings import Settings

_OURS = "python -m bankcap.pipeline "

Stage = Any  # DVC's


def _arguments(stage: Stage) -> list[str]:
    """None, for a stage that is frozen or that runs some other program."""
    ours = isinstance(stage.cmd, str) and stage.cmd.startswith(_OURS) and not stage.frozen
    return stage.cmd.removeprefix(_OURS).split() if ours else []


def _ticket(stage: Stage) -> Ticket:
    return Ticket(
        stage=stage.addressing,
        deps=[dep.def_path for dep in stage.deps if dep not in stage.params],
        params=[key for file in stage.params for key in file.params],
        outs=[out.def_path for out in stage.outs if not out.persist],
        persistent=[out.def_path for out in stage.outs if out.persist],
    )


@dataclass
class _Walk:
    """A walk over DVC's graph, which runs each stage that DVC would."""

    repo: Repo
    settings: Settings
    run: Run
    crew: Crew
    ready: dict[Stage, bool] = field(default_factory=dict)
    finished: list[tuple[Ticket, str]] = field(default_factory=list)

    def visit(self, stage: Stage) -> bool:
        """Bring a stage up to date, after those before it. False if they cannot yet be read."""
        if stage not in self.ready:
            before = [self.visit(other) for other in self.repo.index.graph.successors(stage)]
            self.ready[stage] = all(before) and (not self._due(stage) or self._start(stage))
        return self.ready[stage]

    def _due(self, stage: Stage) -> bool:
        with self.repo.lock:
            return self.run.forced or stage.changed()

    def _start(self, stage: Stage) -> bool:
        if not (arguments := _arguments(stage)):
            return False
        ticket = _ticket(stage)
        work = partial(self._perform, arguments, ticket, ticket.inputs())
        if parking.collect(ticket.stage, self.run):
            self.finished.append((ticket, ticket.inputs()))
        elif notebook := commands.notebook_of(arguments):
            commands.check(notebook, self.settings)
            self.crew.start(notebook, work)
            return False
        else:
            work(Job())
        return True

    def _perform(self, arguments: list[str], ticket: Ticket, inputs: str, job: Job) -> None:
        commands.perform(arguments, self.settings, job)
        self.finished.append((ticket, inputs))


def run_ahead(settings: Settings, run: Run) -> None:
    """What finishes is parked even if something else fails, so the next run need not repeat it."""
    with Repo() as repo:
        stages = {commands.notebook_of(_arguments(stage)): stage for stage in repo.index.stages}
        notebooks = longest_first(filter(None, stages))
        walk = _Walk(repo, settings, run, Crew(len(notebooks)))
        try:
            with walk.crew:
                for notebook in notebooks:
                    walk.visit(stages[notebook])
        finally:
            for ticket, inputs in walk.finished:
                parking.park(ticket, inputs, run)
