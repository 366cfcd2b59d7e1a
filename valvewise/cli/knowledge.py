"""`rules` and `policy`: the knowledge base and its thresholds, readable."""

from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.output import print_bytes, refuse_overwriting, write_file
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem, msg


def rules(
    id: Annotated[str | None, typer.Argument(metavar="[ID]", help="A rule's id, or a topic such as noise.")] = None,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    policy: o.PolicyFile = None,
) -> None:
    """Show the knowledge base: each rule with its thresholds and its source."""
    import difflib

    from valvewise.engine.rule_list import list_rules
    from valvewise.intake.policies import load_policy
    from valvewise.reports.rule_pages import print_rules

    listed = list_rules(load_policy(policy) if policy else None)
    if id:
        wanted, ids = id.lower(), [rule.id for rule in listed.rules]
        found = [rule for rule in listed.rules if rule.id == wanted]
        found = found or [rule for rule in listed.rules if wanted in (rule.topic, rule.id.partition(".")[0])]
        if not found:
            guesses = tuple(difflib.get_close_matches(wanted, ids, 3, 0))
            raise InputError.of(
                msg('There is no rule or topic "{id}". The nearest are: {guesses}.', id=id, guesses=guesses)
            )
        listed = listed.model_copy(update={"rules": tuple(found)})
    if format is o.Format.JSON:
        print_bytes(listed.to_json(lang))
    else:
        print_rules(listed.rules, Locale(lang, units))


def policy(
    format: o.FormatOption = o.Format.TABLE,
    output: o.Output = None,
    lang: o.Lang = Language.EN,
    policy: o.PolicyFile = None,
) -> None:
    """Print the policy in force, as a file to edit."""
    import json

    from valvewise.intake.policies import load_policy, policy_text
    from valvewise.kb.tables.policy import default_policy

    in_force = load_policy(policy) if policy else default_policy()
    as_json = format is o.Format.JSON or (output and output.suffix.lower() == ".json")
    text = json.dumps(in_force.as_data(), indent=2) + "\n" if as_json else policy_text(in_force)
    if output:
        refuse_overwriting([output], [policy] if policy else [])
        write_file(output, text.encode())
    else:
        print_bytes(text.encode())
