"""From a workspace to a snapshot and back: kept designs, shared links and lessons all open this way."""

from collections.abc import Callable

from relcore.front.scenarios import InputError, quoted
from relgui.state.document import checked_choices
from relgui.state.edits import placed
from relgui.state.question import Lesson, QuestionPage
from relgui.state.snapshot import MOST_LINK_BYTES, Snapshot, unpack
from relgui.state.workspace import Workspace


def lessons_of(workspace: Workspace) -> dict[str, tuple[Lesson, QuestionPage]]:
    questions = workspace.questions.values()
    return {lesson.name: (lesson, question) for question in questions for lesson in question.lessons}


def snapshot_to_keep(workspace: Workspace) -> Snapshot:
    lesson, settings = workspace.lesson or Lesson(), workspace.run_settings
    return Snapshot(
        workspace.scenario,
        settings.values(),
        workspace.question.key,
        workspace.document.choices,
        workspace.view if workspace.lesson else "",
        lesson.name,
        "" if lesson.name else lesson.look_for,
        settings.own,
        workspace.designs.kept,
    )


def snapshot_to_share(workspace: Workspace, note: str, seed: int) -> Snapshot:
    kept = snapshot_to_keep(workspace)
    return kept._replace(
        settings={**kept.settings, "seed": seed},
        view=workspace.view,
        lesson="" if note else kept.lesson,
        note=note,
        own_settings={},
        designs=(),
    )


def resume(
    workspace: Workspace, snapshot: Snapshot, is_own: bool, borrowed: bool = False, undoable: bool = True
) -> None:
    """With `borrowed`, its settings last only as long as its network is open."""
    question = workspace.questions.get(snapshot.question) or workspace.question_for(snapshot.scenario)
    lesson, _ = lessons_of(workspace).get(snapshot.lesson, (Lesson(look_for=snapshot.note), question))
    workspace.document.open(snapshot.scenario, question, snapshot.choices, is_own, undoable)
    if borrowed or lesson.name or snapshot.own_settings:
        workspace.run_settings.param.update(snapshot.own_settings)
        workspace.run_settings.borrow({**lesson.settings, **snapshot.settings})
    else:
        workspace.run_settings.param.update(snapshot.settings)
    if snapshot.designs:
        workspace.designs.replace(*snapshot.designs)
    workspace.lesson = lesson if lesson.look_for else None
    view = snapshot.view or lesson.view
    workspace.view = (
        view if any(tab.key == view for tab in question.tabs) else question.first_view(snapshot.scenario)
    )


def read(workspace: Workspace, text: str, subject: str, most_bytes: int) -> Snapshot:
    """As `unpack`, and refuses a question or a choice that this release does not have."""
    snapshot = unpack(text, subject, most_bytes)
    if snapshot.question and snapshot.question not in workspace.questions:
        raise InputError(f"{subject} asks {quoted(snapshot.question)}, which needs a newer relgui.")
    question = workspace.questions.get(snapshot.question) or workspace.question_for(snapshot.scenario)
    return snapshot._replace(choices=checked_choices(question, snapshot.choices))


def follow_link(workspace: Workspace, text: str) -> None:
    # Whatever else a link holds, it changes neither the visitor's own settings nor their baselines.
    _present(
        workspace,
        lambda: read(workspace, text, "This link", MOST_LINK_BYTES)._replace(own_settings={}, designs=()),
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
    """Open it as one step that undo takes back, and run it."""

    def show(snapshot: Snapshot) -> None:
        resume(workspace, snapshot, is_own, borrowed=True)
        if not workspace.obstacle and workspace.tab.section != "Learn":
            workspace.run(as_lesson=bool(snapshot.lesson))

    workspace.opener.start(lambda _control: make(), show)
