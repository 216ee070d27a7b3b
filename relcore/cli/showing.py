"""What a command found, as text, JSON or CSV."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from relcore.cli import parameters as given
from relcore.cli.opening import print_assumptions
from relcore.cli.output import plain, print_aside, print_facts, print_json, print_line, print_table
from relcore.cli.sharing import offers
from relcore.formats.notes import counted
from relcore.messages import Message, kind_of, of_kind, without_kind
from relcore.presenting.listings import Fact, Listing
from relcore.presenting.names import Names
from relcore.presenting.results import figure_facts, run_facts
from relcore.questions.question import Answer, Question
from relcore.runs.wording import number_text
from relcore.tabular import as_plain

if TYPE_CHECKING:
    from relcore.formats.reading import Imported

_STYLES = {"strong": "bold", "good": "green", "checked": "cyan", "warn": "bold yellow", "bad": "bold red"}
_FOR_METHODS = ("relative_error", "wnrv")


class Account(NamedTuple):
    heading: str
    data: Any  # for --json
    facts: Sequence[Fact] = ()
    listings: Sequence[Listing] = ()
    warnings: Sequence[str] = ()  # they stand beside the facts
    notes: Sequence[str] = ()  # for standard error
    records: Sequence[Mapping[str, Any]] | None = None  # for --csv, in place of the listings' rows


@dataclass(frozen=True)
class Showing:
    as_json: given.AsJson = False
    csv: given.CsvPath = None

    def show(self, account: Account, *read: "Imported", most_rows: int | None = None) -> None:
        """Each check is printed once: with the notes of the file that was `read`, or else where it comes."""
        said = print_assumptions(*read)

        def unsaid(messages: Iterable[str]) -> list[str]:
            fresh = [text for text in dict.fromkeys(messages) if _subject(text) not in said]
            said.update(map(_subject, fresh))
            return fresh

        if self.as_json:
            print_json(as_plain(account.data))
        else:
            _print_account(account._replace(warnings=unsaid(account.warnings)), most_rows)
        for note in unsaid(account.notes):
            print_aside(note, is_warning=kind_of(note) in ("check", "contrast", "stopped"))
        if self.csv is not None:
            write_csv(self.csv, _records(account.listings) if account.records is None else account.records)


shows = offers("showing", Showing)


def heading(question: Question, names: Names) -> str:
    """Return a command's first line, which names its question."""
    scenario = names.scenario
    size = [counted(len(scenario.nodes), "node"), counted(len(scenario.links), "link")]
    if scenario.shocks:
        size.append(counted(len(scenario.shocks), "shock"))
    return f"{scenario.name or 'Network'}: {', '.join(size)}. {question.heading(names)}"


def answer_account(
    answer: Answer, names: Names, data: Any, target: float | None = None, with_variance: bool = False
) -> Account:
    """`target` takes the place of the scenario's own."""
    question, result, scenario = answer.question, answer.result, names.scenario
    target = (target or scenario.target) if question.downtime else None
    facts = figure_facts(result, question.quantity, question.downtime) + answer.facts(names)
    if target:
        facts.append(answer.graded(target).fact)
    if scenario.depends_on_epsilon:
        facts.append(Fact("ε", number_text(result.epsilon)))
    facts += run_facts(result, with_variance) + [Fact("Note", note) for note in result.notes]
    listings = answer.listings(names, target)
    return Account(heading(question, names), data, facts, listings, result.warnings, answer.notes)


def for_planners(records: Iterable[Mapping[str, Any]], has_epsilon: bool) -> list[dict[str, Any]]:
    """Return results without the columns that compare methods, and without an ε that nothing depends on."""
    unwanted = _FOR_METHODS if has_epsilon else (*_FOR_METHODS, "epsilon")
    return [{key: value for key, value in record.items() if key not in unwanted} for record in records]


def write_csv(path: str, records: Iterable[Mapping[str, Any]]) -> None:
    from relcore.files import write_whole
    from relcore.formats.writing import results_csv

    write_whole(Path(path).expanduser(), results_csv(records))


def _subject(text: str) -> str:
    return text.subject if isinstance(text, Message) and text.kind == "check" else text


def _records(listings: Sequence[Listing]) -> list[dict[str, Any]]:
    if len(listings) == 1:
        return listings[0].records()
    return [{"table": listing.title, **record} for listing in listings for record in listing.records()]


def _print_account(account: Account, most_rows: int | None) -> None:
    print_line(account.heading, "bold")
    for alarm in of_kind(account.warnings, "alarm"):
        print_line(alarm, "bold red")
    facts = [(fact.name, plain(fact.text, _STYLES.get(fact.look, ""))) for fact in account.facts]
    facts += [("Warning", plain(warning, "yellow")) for warning in without_kind(account.warnings, "alarm")]
    if facts:
        print_facts(facts)
    for listing in account.listings:
        if listing.rows:
            print_line()
            _print_listing(listing, most_rows, has_title=len(account.listings) > 1)


def _print_listing(listing: Listing, most_rows: int | None, has_title: bool) -> None:
    columns, cells = listing.table(most_rows)
    shown = [at for at, column in enumerate(columns) if column.kind != "bar"]
    if has_title:
        print_line(listing.title, "bold")
    rows = ([columns[at].text(row[at]) for at in shown] for row in cells.values())
    print_table([columns[at].title for at in shown], rows)
    about = listing.about
    if len(cells) < len(listing.rows):
        about += f" These are the first {len(cells):,} of {len(listing.rows):,}."
    if about:
        print_line(about.strip(), "dim")
