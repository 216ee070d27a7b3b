"""From a workspace to a snapshot and back: kept designs, shared links and lessons all open this way."""

from collections.abc import Callable
from functools import partial

from relcore.front.answers import seed_or_drawn
from relcore.front.scenarios import InputError, quoted
from relgui.state.desk import Desk
from relgui.state.document import checked_choices
from relgui.state.edits import placed
from relgui.state.question import Lesson, QuestionPage
from relgui.state.remembered import Remembered
from relgui.state.results import Run
from relgui.state.run_settings import with_defaults
from relgui.state.snapshot import MOST_LINK_BYTES, Snapshot, unpack
from relgui.state.workspace import Workspace

_MOST_SELECTED = 100  # a larger selection is an edit under way, and not something on show


def lessons_of(workspace: Workspace) -> dict[str, tuple[Lesson, QuestionPage]]:
    questions = workspace.questions.values()
    return {lesson.name: (lesson, question) for question in questions for lesson in question.lessons}


def snapshot_to_keep(workspace: Workspace) -> Snapshot:
    document, desk, settings = workspace.document, workspace.desk, workspace.run_settings
    lesson = workspace.lesson or Lesson()
    return Snapshot(
        scenario=document.scenario,
        settings=settings.values(),
        question=document.question.key,
        choices=document.choices,
        view=workspace.view,
        lesson=lesson.name,
        note="" if lesson.name else lesson.look_for,
        own_settings=settings.own,
        designs=document.designs,
        prices=document.prices,
        notes=desk.notes,
        entries=desk.entries.values,
        looks=desk.looks.values,
        selection=tuple(sorted(document.selection)) if len(document.selection) <= _MOST_SELECTED else (),
        runs=desk.results.runs(document.problem),
    )


def snapshot_to_share(workspace: Workspace) -> Snapshot:
    """Where the methods are on show but have not been run, the link runs them."""
    kept = snapshot_to_keep(workspace)
    runs = tuple(kept.runs or ())
    if workspace.tab.section == "Methods" and not any(run.compares for run in runs):
        runs = (workspace.new_run(compares=True), *runs)
    return kept._replace(own_settings={}, runs=runs)


def resume(
    workspace: Workspace, snapshot: Snapshot, is_own: bool, borrowed: bool = False, undoable: bool = True
) -> None:
    """Open all of it in one step. With `borrowed`, its settings last only as long as its network is open."""
    question = workspace.questions.get(snapshot.question) or workspace.question_for(snapshot.scenario)
    lesson, _ = lessons_of(workspace).get(snapshot.lesson, (Lesson(look_for=snapshot.note), question))
    desk = Desk(tuple(snapshot.notes), Remembered(snapshot.entries), Remembered(snapshot.looks))
    desk.lesson = lesson if lesson.look_for else None
    sections = {tab.key: tab.section for tab in question.tabs}
    desk.view = snapshot.view or lesson.view
    if desk.view not in sections:
        desk.view = question.first_view(snapshot.scenario)
    own = workspace.run_settings.own_values()
    if borrowed or lesson.name or snapshot.own_settings:
        desk.settings = with_defaults({**lesson.settings, **snapshot.settings})
        desk.own_settings = {**own, **snapshot.own_settings}
    else:
        desk.settings = {**own, **snapshot.settings}
    if snapshot.runs is not None:
        desk.results.waiting = [run for run in snapshot.runs if question.has_methods or not run.compares]
    elif (borrowed or lesson.name) and sections[desk.view] != "Learn":
        # A lesson compares its methods whichever view it opens on.
        compares = question.has_methods and (bool(lesson.name) or sections[desk.view] == "Methods")
        desk.results.waiting = [
            Run({**desk.settings, "seed": seed_or_drawn(desk.settings["seed"])}, compares)
        ]
    workspace.document.open(
        snapshot.scenario,
        question,
        choices=snapshot.choices,
        designs=snapshot.designs,
        prices=snapshot.prices,
        desk=desk,
        selection=snapshot.selection,
        is_own=is_own,
        undoable=undoable,
    )
    if workspace.run_settings.missing_methods and workspace.compares_methods:
        workspace.say(f"{workspace.run_settings.missing_text} All the rest is open.")


def read(workspace: Workspace, text: str, subject: str, most_bytes: int) -> Snapshot:
    """As `unpack`, and refuses a question or a choice that this release does not have."""
    snapshot = unpack(text, subject, most_bytes)
    if snapshot.question and snapshot.question not in workspace.questions:
        raise InputError(f"{subject} asks {quoted(snapshot.question)}, which needs a newer relgui.")
    question = workspace.questions.get(snapshot.question) or workspace.question_for(snapshot.scenario)
    return snapshot._replace(choices=checked_choices(question, snapshot.choices))


def follow_link(workspace: Workspace, text: str) -> None:
    # Whatever else a link holds, it changes none of the visitor's own settings.
    _present(
        workspace,
        lambda: read(workspace, text, "This link", MOST_LINK_BYTES)._replace(own_settings={}),
        is_own=True,
    )


def begin_lesson(workspace: Workspace, name: str) -> None:
    if name not in (lessons := lessons_of(workspace)):
        workspace.view = "lessons"
        workspace.complain(f"There is no lesson {quoted(name)}. Choose one from the list.")
        return
    lesson, question = lessons[name]
    _present(
        workspace,
        lambda: Snapshot(placed(lesson.scenario()), {}, question.key, lesson.choices, lesson=name),
        is_own=False,
    )


def _present(workspace: Workspace, make: Callable[[], Snapshot], is_own: bool) -> None:
    """Open it as one step that undo takes back."""
    show = partial(resume, workspace, is_own=is_own, borrowed=True)
    workspace.opener.start(lambda _control: make(), show)
