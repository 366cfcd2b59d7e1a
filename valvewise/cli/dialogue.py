"""The interview as a conversation, in a terminal or through a pipe."""

import importlib.util
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from valvewise.domain.errors import InputError
from valvewise.domain.fluids.library import library
from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Severity
from valvewise.engine.interview.outcomes import Outcome
from valvewise.engine.interview.plant_questions import FAIL, IN_ORDER, REFINE
from valvewise.engine.interview.process_questions import cases_in
from valvewise.engine.interview.questions import Question, Section
from valvewise.engine.interview.reasoning import Conclusion
from valvewise.engine.interview.replies import choice_number
from valvewise.engine.interview.session import Interview
from valvewise.engine.interview.shorthand import fellow_cases
from valvewise.reports.wording.labels import joined

_WIDEST = 100
_WHY = {"?", "why", "why?", "why do you ask", "why do you ask?", "por que", "porque", "por que?", "¿por que?"}
_BACK = {"back", "<", "atras", "volver"}
_ANSWERS = {"answers", "respuestas"}
_MORE = {"more", "mas"}
_HELP = {"help", "ayuda"}
_QUIT = {"quit", "exit", "salir"}
_CHANGE = re.compile(r"(?:change|cambiar)(?: +([0-9]{1,3}))?")
_STYLES = {Severity.NOTE: "green", Severity.CAUTION: "yellow", Severity.QUERY: "yellow", Severity.DEVIATION: "red"}
_COMMANDS = (
    (msg("Enter"), msg("I don't know: take the assumption shown, where there is one")),
    (msg("why"), msg("why do you ask?")),
    (msg("back"), msg("withdraw the last answer")),
    (msg("answers"), msg("list your answers, with their numbers")),
    (msg("change N"), msg("change answer number N")),
    (msg("more"), msg("give your own value for something that is not asked")),
    (msg("quit"), msg("stop for now; the answers are saved")),
)


def _complete_from(names: Sequence[str]) -> None:
    """Tab completes the line, or its last item, from these names. Importing readline also gives input() the arrow keys."""
    with suppress(ImportError):
        import readline

        def complete(typed: str, number: int) -> str | None:
            start = typed.lstrip()
            # What was typed is kept as it is: readline would cut it back to where "Agua" and "agua" differ.
            found = sorted({typed + name[len(start) :] for name in names if plain(name).startswith(plain(start))})
            return found[number] if number < len(found) else None

        readline.set_completer_delims(",")
        readline.set_completer(complete)
        readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")


class Dialogue:
    """`save` is given the interview after every change."""

    def __init__(
        self, interview: Interview, locale: Locale, save: Callable[[Interview], None], *, to_stderr: bool = False
    ) -> None:
        self.interview, self.locale, self.save = interview, locale, save
        self.console = Console(stderr=to_stderr, highlight=False, markup=False, emoji=False)
        self.console.width = min(self.console.width, _WIDEST)
        self._typed = sys.stdin is not None and sys.stdin.isatty()
        self._line_editing = self._typed and self.console.is_terminal and not to_stderr
        self._told: tuple[Conclusion, ...] = ()
        self._section: Section | None = None
        self._outcome: Outcome | None = None
        self._withdrawn: dict[str, str] = {}

    def run(self) -> bool:
        """Ask until nothing is left to ask. False if the user quits; EOFError if the input ends."""
        self.say(msg("Let us choose a control valve. Write each figure with its unit, in any unit you like."), "bold")
        self._help()
        if self.interview.steps:
            self._answers()
        while question := self.interview.question:
            self._conclusions()
            self._leader()
            self._ask(question)
            if self._line_editing:
                _complete_from(self._completions(question))
            current = self.interview
            while self.interview is current:
                line = self._read()
                if plain(line) in _QUIT:
                    return False
                self._take(question, line)
        self._leader()
        return True

    def _completions(self, question: Question) -> list[str]:
        if question.path[-1:] == ("name",):
            return [self.locale.text(entry.label) for entry in library().values()]
        return [self.locale.text(choice.label) for choice in question.choices]

    def say(self, text: object, style: str = "", indent: int = 0) -> None:
        self.console.print(Padding(Text(self.locale.text(text), style), (0, 0, 0, indent), expand=False))

    def _grid(self, rows: list[tuple[object, ...]], *styles: str) -> None:
        table = Table.grid(padding=(0, 2))
        for style in styles:
            table.add_column(style=style, overflow="fold")
        for row in rows:
            table.add_row(*(Text(self.locale.text(cell or "")) for cell in row))
        self.console.print(Padding(table, (0, 0, 0, 2), expand=False))

    def _read(self) -> str:
        if self._line_editing:
            return input("> ").strip()
        self.console.print("> ", end="")
        if self._typed:
            raw = sys.stdin.readline()
        else:
            # A file of answers is UTF-8 or, if it cannot be, in the Western code page.
            data = sys.stdin.buffer.readline(100_000) if sys.stdin else b""
            try:
                raw = data.decode("utf-8-sig")
            except UnicodeDecodeError:
                raw = data.decode("cp1252", "replace")
            self.console.print(Text("".join(filter(str.isprintable, raw))))
        if not raw:
            raise EOFError
        return raw.strip()

    def _take(self, question: Question, line: str) -> None:
        word = plain(line)
        if word in _WHY:
            self._why(question)
        elif word in _HELP:
            self._help()
        elif word in _MORE:
            self._more()
        elif word in _BACK:
            self._back()
        elif change := _CHANGE.fullmatch(word):
            self._change(int(change[1] or 0))
        elif word in _ANSWERS:
            self._answers()
        else:
            self._answer(question, line)

    def _answer(self, question: Question, line: str) -> None:
        slow = self.console.is_terminal and question.path[-1:] == ("name",)
        try:
            with self.console.status(self.locale.text(msg("Looking it up"))) if slow else nullcontext():
                after = self.interview.answer(line, self.locale)
        except InputError as error:
            for problem in error.problems:
                self.say(problem.message, "red", 2)
            return
        new = [key for key, text in after.answers.items() if self.interview.answers.get(key) != text]
        given = after.answers.get(question.key)
        if len(new) > 1 or (given and not question.choices and given != line):
            self._read_as(after, new)
        elif given == "" and not question.many and (fallback := self.interview.fallback(question)):
            self.say(msg("Taken: {value}", value=fallback.value), "dim", 2)
            if fallback.reason:
                self.say(fallback.reason, "dim", 2)
        self._move_to(after)

    def _read_as(self, after: Interview, keys: list[str]) -> None:
        """How a reply with no unit, or with several answers, was taken."""
        cases = {f"case.{name}": name for name in cases_in(after.answers)}
        labels = {each.key: each.label for each in (*IN_ORDER, *(step.question for step in after.steps))}
        shown = (key for key in keys if after.answers[key] and key != "cases")
        self._grid(
            [(labels.get(key) or cases.get(key.rpartition(".")[0]), after.answers[key]) for key in shown], "dim", "dim"
        )

    def _more(self) -> None:
        if self.interview.left_out:
            self.interview = self.interview.at(REFINE.key)
        else:
            self.say(msg("First give the cases and the pipe."), "yellow", 2)

    def _move_to(self, interview: Interview) -> None:
        self.interview = interview
        self.save(interview)

    def _back(self) -> None:
        if (step := self.interview.previous) is None:
            self.say(msg("This is the first question."), "yellow", 2)
            return
        self._withdrawn = {step.question.key: step.answer}
        self._move_to(self.interview.without(step.question.key))

    def _change(self, number: int) -> None:
        steps = self.interview.steps
        if 1 <= number <= len(steps):
            self.interview = self.interview.at(steps[number - 1].question.key)
        else:
            self._answers()
            self.say(msg("Write change and the number of an answer, as in: change 2"), "yellow", 2)

    def _ask(self, question: Question) -> None:
        interview = self.interview
        self.console.print()
        if question.section is not self._section:
            self._section = question.section
            self.console.rule(Text(self.locale.text(question.section), "cyan"), align="left", style="dim")
        if question.key == FAIL.key and (assumed := interview.assumed()):
            self.say(msg("These are assumed, and not asked. To give your own value, write more."), "dim")
            self._grid([(each.label, fallback.value) for each, fallback in assumed], "dim", "dim")
        if interview.remark:
            self.say(interview.remark, "yellow")
        self.say(self._prompt(question), "bold")
        self.say(question.explanation, indent=2)
        if question.choices:
            numbers = (str(choice_number(question, place)) for place in range(len(question.choices)))
            rows = zip(numbers, question.choices, strict=True)
            self._grid([(number, choice.label, choice.hint) for number, choice in rows], "cyan", "", "dim")
        if question.key == REFINE.key:
            self.say(msg("Give their numbers, such as 1, 3, or write all."), "dim", 2)
        elif question.many:
            self.say(msg("Give their numbers, such as 1, 3, or write none."), "dim", 2)
        elif question.examples or question.choices:
            self.say(msg("For example: {example}", example=question.example(self.locale.units)), "dim", 2)
        if question.path == ("cases", 0, "flow") and "cases" not in interview.answers:
            self.say(msg("For a surer choice give the smallest, normal and largest flows: 20 / 60 / 80 m3/h"), "dim", 2)
        if unit := interview.unit(question):
            self.say(msg("A bare number is in {unit}.", unit=unit), "dim", 2)
        if fallback := interview.fallback(question):
            self.say(msg("If you don't know, press Enter: {value}", value=fallback.value), "dim", 2)
        if earlier := interview.earlier_answer or self._withdrawn.pop(question.key, None):
            labels = tuple(choice.label for choice in question.chosen(earlier))
            self.say(msg("Your earlier answer: {value}", value=labels or earlier), "dim", 2)
        for problem in interview.problems:
            self.say(problem.message, "red", 2)

    def _prompt(self, question: Question) -> Message:
        prompt = question.prompt
        if names := fellow_cases(question, self.interview.answers):
            prompt = Message(prompt.template, (("case", " / ".join(names)),))
            prompt = msg("{question} Give one figure for all, or one for each.", question=prompt)
        return prompt

    def _leader(self) -> None:
        """The leading valve when it first appears, and then what each answer changes in it."""
        now, before = self.interview.outcome, self._outcome
        if now and not before:
            self._tell(msg("Leading so far"), msg("{value}", value=now.headline), "cyan")
        elif now and before and (changes := now.changes_from(before)):
            self._tell(msg("That changes the leading valve"), joined("\n", *changes), "cyan")
        self._outcome = now or before

    def _why(self, question: Question) -> None:
        rule = self.interview.rule(question)
        self.say(msg("Rule {id} needs it: {statement}", id=rule.id, statement=rule.statement), "cyan", 2)
        self.say(msg("Source: {source}", source=rule.source), "dim", 2)
        for answer, changes in self.interview.stakes(question):
            self.say(msg("If the answer is {answer}:", answer=answer), "cyan", 2)
            for change in changes:
                self.say(change, indent=4)
        fallback = self.interview.fallback(question)
        if fallback and fallback.reason:
            self.say(msg("{value} ({reason})", value=fallback.value, reason=fallback.reason), "dim", 2)

    def _help(self) -> None:
        tab = (
            [("Tab", msg("complete the name of a fluid, or a choice"))]
            if self._line_editing and importlib.util.find_spec("readline")
            else []
        )
        self._grid([*_COMMANDS, *tab], "cyan", "dim")

    def _answers(self) -> None:
        self.console.print()
        steps = enumerate(self.interview.steps, 1)
        self._grid([(str(n), step.question.label, self.interview.shown(step)) for n, step in steps], "cyan", "dim", "")

    def _conclusions(self) -> None:
        """What the last answer has added or withdrawn. One that only changed its figures is told again."""
        now = self.interview.conclusions
        standing = {(each.finding.rule, each.headline or each.finding.case) for each in now}
        rules = {each.finding.rule for each in now}
        for finding, headline in self._told:
            if (finding.rule, headline) not in standing if headline else finding.rule not in rules:
                self.say(msg("Withdrawn: {conclusion}", conclusion=headline or finding.message), "dim", 2)
        for finding, headline in (each for each in now if each not in self._told):
            self._tell(headline, finding.message, _STYLES[finding.severity])
        self._told = now

    def _tell(self, headline: Message | None, text: Message, style: str) -> None:
        line = Text.assemble((f"{self.locale.text(headline)}\n" if headline else "", "bold"), self.locale.text(text))
        table = Table.grid(padding=(0, 1))
        table.add_row(Text("=>"), line, style=style)
        self.console.print(Padding(table, (0, 0, 0, 2), expand=False))
